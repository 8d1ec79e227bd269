// SPDX-License-Identifier: GPL-2.0
/*
 * Which of two devices suspends first.
 *
 * VDD drops when the host suspends, and a GPIO expander that is asleep by then
 * only caches the write. So the host has to go before the panel, and the panel
 * before its providers. The links are stateless: they unbind and defer nothing.
 *
 * We hold no reference to the first device. A host does work as its device is
 * released, which has to be when the host goes. The core then drops the link.
 */

#include "order.h"

/* The core refuses a cycle, as when the panel is the host's child. The old order then stays. */
void auo_order_set(struct auo_order *order, struct device *first, struct device *second)
{
	struct device_link *link;

	if (order->first != first)
		auo_order_clear(order);

	/* Even for the same address, which may by now be another device's. */
	link = device_link_add(first, second, DL_FLAG_STATELESS);
	if (!link) {
		auo_order_clear(order);
	} else if (!order->first) {
		order->first = first;
		order->second = get_device(second);
	} else if (kref_read(&link->kref) > 1) {
		/* It is the link that we had, and the core has counted us twice. */
		device_link_del(link);
	}
}

void auo_order_clear(struct auo_order *order)
{
	if (!order->first)
		return;

	/* This only compares the first pointer, and does nothing if the link is gone. */
	device_link_remove(order->first, order->second);
	put_device(order->second);
	order->first = NULL;
}
