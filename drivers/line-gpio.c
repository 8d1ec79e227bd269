// SPDX-License-Identifier: GPL-2.0
/* A line that is a GPIO. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "compat.h"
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
	int err = gpiod_direction_output(auo_desc_of(line), on);

	/* Some controllers ignore that value: always, or once the pin is an output. */
	if (!err)
		gpiod_set_value_cansleep(auo_desc_of(line), on);

	return err;
}

static const struct auo_line_ops auo_gpio_ops = {
	.sense = auo_gpio_sense,
	.drive = auo_gpio_drive,
};

static void auo_gpio_unlink(void *order)
{
	auo_order_clear(order);
}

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

	/* fw_devlink misses a panel on the AUX bus, which on older kernels has no fwnode. */
	auo_order_set(&gpio->order, dev, auo_compat_gpio_provider(desc));

	return devm_add_action_or_reset(dev, auo_gpio_unlink, &gpio->order);
}
