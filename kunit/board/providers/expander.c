// SPDX-License-Identifier: GPL-2.0
/* An I2C bus with a PCA9554 on it, for mainline's gpio-pca953x. Its pins are the board's GPIOs. */

#include "providers.h"

enum { PCA_INPUT, PCA_OUTPUT, PCA_POLARITY, PCA_IS_INPUT };

static u8 vb_expander_pins(struct vb_wires *wires)
{
	unsigned int pin;
	u8 pins = 0;

	for (pin = 0; pin < VB_NR_GPIOS; pin++)
		pins |= (vb_line_get(wires, pin) > 0) << pin;

	return pins;
}

/* The board pulls a pin low while it is an input. */
static void vb_expander_write(struct vb_wires *wires, u8 reg, u8 value)
{
	u8 *regs = wires->expander;
	u8 changed = regs[PCA_OUTPUT] & ~regs[PCA_IS_INPUT], high;
	unsigned int pin;

	regs[reg] = value;
	high = regs[PCA_OUTPUT] & ~regs[PCA_IS_INPUT];
	changed ^= high;

	for (pin = 0; pin < VB_NR_GPIOS; pin++)
		if (changed & BIT(pin))
			vb_line_set(wires, pin, high & BIT(pin));
}

/* A register's number, and then its value in either direction. */
static int vb_expander_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_wires *wires = vb_wires;
	u8 reg = msgs[0].buf[0] % sizeof(wires->expander);

	vb_sleep_us((2 + count) * VB_I2C_BYTE_US);

	if (count == 1)
		vb_expander_write(wires, reg, msgs[0].buf[1]);
	else
		msgs[1].buf[0] = reg == PCA_INPUT ? vb_expander_pins(wires) : wires->expander[reg];

	return count;
}

int vb_expander_bus_probe(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = vb_expander_transfer,
		.functionality = vb_i2c_functionality,
	};
	struct vb_wires *wires = vb_wires;

	/* As at reset, but for the pins that a bootloader has raised. */
	wires->expander[PCA_OUTPUT] = 0xff;
	wires->expander[PCA_IS_INPUT] = ~vb_expander_pins(wires) | BIT(VB_LINE_HPD);

	return vb_i2c_probe(dev, &algorithm);
}
