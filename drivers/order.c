// SPDX-License-Identifier: GPL-2.0
/*
 * Which of two devices suspends first.
 *
 * VDD drops when the host suspends, and a GPIO expander that is asleep by then
 * only caches the write. So the host has to go before the panel, and the panel
 * before its providers. The links are stateless: they unbind and defer nothing.
 */

#include "order.h"

/* The core refuses a cycle, as when the panel is the host's child. The old order then stays. */
void auo_order_set(struct auo_order *order, struct device *first, struct device *second)
{
	if (order->first == first)
		return;

	auo_order_clear(order);
	if (device_link_add(first, second, DL_FLAG_STATELESS))
		*order = (struct auo_order){ get_device(first), get_device(second) };
}

void auo_order_clear(struct auo_order *order)
{
	if (!order->first)
		return;

	/* Not device_link_del(): the link is gone already if either device is. */
	device_link_remove(order->first, order->second);
	put_device(order->first);
	put_device(order->second);
	order->first = NULL;
}
