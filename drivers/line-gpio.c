// SPDX-License-Identifier: GPL-2.0
/* A line that is a GPIO. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "line-gpio.h"

static struct gpio_desc *auo_desc_of(struct auo_line *line)
{
	return container_of(line, struct auo_gpio, line)->desc;
}

static int auo_gpio_sense(struct auo_line *line)
{
	return gpiod_get_value_cansleep(auo_desc_of(line));
}

static int auo_gpio_drive(struct auo_line *line, bool on)
{
	/* The line was requested as found, and may still be an input. */
	return gpiod_direction_output(auo_desc_of(line), on);
}

static const struct auo_line_ops auo_gpio_ops = {
	.sense = auo_gpio_sense,
	.drive = auo_gpio_drive,
};

/* The line stays unwired if the device tree does not have the property. */
int auo_gpio_request(struct auo_gpio *gpio, struct device *dev, const char *id,
		     const char *property)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, id, GPIOD_ASIS);

	if (IS_ERR(desc))
		return dev_err_probe(dev, PTR_ERR(desc), "cannot get %s\n", property);
	if (!desc)
		return 0;

	auo_line_wire(&gpio->line, &auo_gpio_ops, dev, property);
	gpio->desc = desc;

	return 0;
}
