// SPDX-License-Identifier: GPL-2.0
/* A GPIO controller. */

#include <linux/gpio/driver.h>

#include "providers.h"

static int vb_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	int level = vb_wires->gpios_write_only ? -EIO : vb_line_get(vb_wires, offset);

	return level < 0 ? level : level ^ vb_wires->wiring->gpios_inverted;
}

static int vb_gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	return vb_fault(vb_wires, offset);
}

static int vb_gpio_drive(unsigned int offset, bool high)
{
	return vb_line_set(vb_wires, offset, high != vb_wires->wiring->gpios_inverted);
}

static int vb_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	if (vb_wires->wiring->gpios == VB_GPIOS_DIRECTION_ONLY)
		return 0;

	return vb_gpio_drive(offset, value);
}

static VB_GPIO_SET_RESULT vb_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	return (VB_GPIO_SET_RESULT)vb_gpio_drive(offset, value);
}

int vb_gpio_probe(struct device *dev)
{
	struct gpio_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->base = -1;
	/* A tree may give VLED's switch to a fixed regulator. */
	chip->ngpio = VB_LINE_VLED + 1;
	/* As on an I2C expander, which not every bridge's driver puts up with. */
	chip->can_sleep = !vb_wires->chip || !vb_wires->chip->needs_fast_gpio;
	chip->get = vb_gpio_get;
	chip->set = vb_gpio_set;
	chip->direction_input = vb_gpio_input;
	chip->direction_output = vb_gpio_output;

	return devm_gpiochip_add_data(dev, chip, NULL);
}
