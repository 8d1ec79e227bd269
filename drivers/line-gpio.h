/* SPDX-License-Identifier: GPL-2.0 */
/* A line that is a GPIO. */
#ifndef PANEL_AUO_LINE_GPIO_H
#define PANEL_AUO_LINE_GPIO_H

#include "line.h"
#include "order.h"

/**
 * struct auo_gpio - a line that is a GPIO
 * @line: the line
 * @desc: what switches it
 * @order: keeps its controller awake until the panel has suspended
 */
struct auo_gpio {
	struct auo_line line;
	struct gpio_desc *desc;
	struct auo_order order;
};

int auo_gpio_request(struct auo_gpio *gpio, struct device *dev, const char *id,
		     const char *property);

#endif
