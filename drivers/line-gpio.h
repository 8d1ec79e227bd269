/* SPDX-License-Identifier: GPL-2.0 */
/* A line that is a GPIO. */
#ifndef PANEL_AUO_LINE_GPIO_H
#define PANEL_AUO_LINE_GPIO_H

#include "line.h"

/**
 * struct auo_gpio - a line that is a GPIO
 * @line: the line
 * @desc: what switches it
 */
struct auo_gpio {
	struct auo_line line;
	struct gpio_desc *desc;
};

int auo_gpio_request(struct auo_gpio *gpio, struct device *dev, const char *id,
		     const char *property);

#endif
