/* SPDX-License-Identifier: GPL-2.0 */
/* Which of two devices suspends first. */
#ifndef PANEL_AUO_ORDER_H
#define PANEL_AUO_ORDER_H

#include <linux/device.h>

/**
 * struct auo_order - two devices, linked so that one suspends before the other
 * @first: suspends and shuts down first, and resumes last; NULL for no link.
 *	It may have been freed, so it is only ever compared.
 * @second: the other
 */
struct auo_order {
	void *first;
	struct device *second;
};

void auo_order_set(struct auo_order *order, struct device *first, struct device *second);
void auo_order_clear(struct auo_order *order);

/* If so, the first device is asleep or gone by the time that the second suspends. */
static inline bool auo_order_is_set(const struct auo_order *order)
{
	return order->first;
}

#endif
