// SPDX-License-Identifier: GPL-2.0
/* The board's regulators, GPIOs, PWM and I2C buses. Any of their calls can be made to fail. */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

/* Every provider call asks here first. */
int vb_fault(struct vb_board *board, enum vb_line line)
{
	struct vb_fault *fault = &board->fault;

	if (fault->fired && fault->lasting && fault->line == line)
		return -EIO;

	if (!fault->countdown || --fault->countdown)
		return 0;

	fault->fired = true;
	fault->line = line;

	return -EIO;
}

static int vb_line_set(struct vb_board *board, enum vb_line line, bool high)
{
	const struct vb_wiring *wiring = &board->wiring;
	const bool *lines = board->lines;
	int err = vb_fault(board, line);

	if (err || lines[line] == high)
		return err;

	board->lines[line] = high;
	board->enabled_without_rail |= lines[VB_LINE_ENABLE] && !lines[VB_LINE_VDD];

	if (line == VB_LINE_VDD || line == VB_LINE_ENABLE) {
		high = lines[VB_LINE_VDD] && (lines[VB_LINE_ENABLE] || !wiring->enable_gpio);
		vb_panel_supply(&board->panel, VB_VDD, high ? wiring->vdd_mv : 0);
	} else if (line == VB_LINE_VLED) {
		vb_panel_supply(&board->panel, VB_VLED, high ? wiring->vled_mv : 0);
	} else if (line == VB_LINE_LED_EN) {
		vb_panel_drive(&board->panel, VB_LED_EN, high);
	} else if (line == VB_LINE_BRIDGE_EN) {
		vb_bridge_enable_pin(board, high);
	}

	return 0;
}

static int vb_line_get(struct vb_board *board, enum vb_line line)
{
	if (vb_fault(board, line))
		return -EIO;

	return line == VB_LINE_HPD ? vb_panel_is_high(&board->panel, VB_HPD) : board->lines[line];
}

static int vb_rail_enable(struct regulator_dev *rdev)
{
	return vb_line_set(vb_board, rdev_get_id(rdev), true);
}

static int vb_rail_disable(struct regulator_dev *rdev)
{
	return vb_line_set(vb_board, rdev_get_id(rdev), false);
}

static int vb_rail_is_enabled(struct regulator_dev *rdev)
{
	return vb_line_get(vb_board, rdev_get_id(rdev));
}

static const struct regulator_ops vb_rail_ops = {
	.enable = vb_rail_enable,
	.disable = vb_rail_disable,
	.is_enabled = vb_rail_is_enabled,
};

/*
 * Lockdep takes all devices' runtime PM work for one lock. The regulator core
 * flushes a departing rail's under a mutex that a bridge's own work needs, which
 * then looks like a deadlock. A rail's work never runs: give it a class of its own.
 */
static void vb_rail_set_lock_class(struct regulator_dev *rdev)
{
#ifdef CONFIG_PM
	INIT_WORK(&rdev->dev.power.work, rdev->dev.power.work.func);
#endif
}

static int vb_rail_probe(struct device *dev)
{
	struct regulator_desc *desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct regulator_dev *rdev;
	u32 line = 0;

	if (!desc)
		return -ENOMEM;

	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);
	if (!config.init_data)
		return -ENOMEM;

	of_property_read_u32(dev->of_node, "test,line", &line);
	of_property_read_u32(dev->of_node, "off-on-delay-us", &desc->off_on_delay);
	desc->id = line;
	desc->name = dev_name(dev);
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &vb_rail_ops;
	desc->n_voltages = 1;
	desc->fixed_uV = config.init_data->constraints.min_uV;

	rdev = devm_regulator_register(dev, desc, &config);
	if (IS_ERR(rdev))
		return PTR_ERR(rdev);

	vb_rail_set_lock_class(rdev);

	return 0;
}

static int vb_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	return vb_board->gpios_write_only ? -EIO : vb_line_get(vb_board, offset);
}

static int vb_gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	return vb_fault(vb_board, offset);
}

static int vb_gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	return vb_line_set(vb_board, offset, value);
}

static void vb_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	vb_gpio_output(chip, offset, value);
}

static int vb_gpio_probe(struct device *dev)
{
	struct gpio_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->base = -1;
	chip->ngpio = VB_NR_GPIOS;
	/* As on an I2C expander, which not every kernel's ti-sn65dsi86 puts up with. */
	chip->can_sleep = vb_board->wiring.bridge != VB_SN65DSI86;
	chip->get = vb_gpio_get;
	chip->set = vb_gpio_set;
	chip->direction_input = vb_gpio_input;
	chip->direction_output = vb_gpio_output;

	return devm_gpiochip_add_data(dev, chip, NULL);
}

/* Like most hardware it rests low when stopped. An inverted wiring has an inverter after it. */
static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	struct vb_board *board = vb_board;
	u64 high_ns = 0;

	if (vb_fault(board, VB_LINE_PWM))
		return -EIO;

	if (state->enabled)
		high_ns = state->polarity == PWM_POLARITY_NORMAL ?
			  state->duty_cycle : state->period - state->duty_cycle;
	if (board->wiring.pwm_inverted)
		high_ns = state->period - high_ns;

	board->pwm = *state;
	board->lines[VB_LINE_PWM] = high_ns;
	vb_panel_pwm(&board->panel, state->period, high_ns);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	*state = vb_board->pwm;

	return 0;
}

static const struct pwm_ops vb_pwm_ops = {
	.apply = vb_pwm_apply,
	.get_state = vb_pwm_get_state,
};

static int vb_pwm_probe(struct device *dev)
{
	return auo_compat_add_pwmchip(dev, &vb_pwm_ops);
}

/* On eDP this bus stands for a host's I2C-over-AUX adapter, so using it is AUX traffic. */
static bool vb_ddc_reaches_eeprom(struct vb_board *board)
{
	struct vb_panel *panel = &board->panel;

	if (board->wiring.sheet->link == VB_EDP) {
		vb_panel_drive(panel, VB_AUX, true);
		vb_panel_drive(panel, VB_AUX, false);
		return vb_panel_is_high(panel, VB_HPD);
	}

	switch (board->wiring.vedid) {
	case VB_VEDID_TIED_ON:
		return true;
	case VB_VEDID_SWITCHED:
		return board->lines[VB_LINE_VEDID];
	default:
		return vb_panel_is_high(panel, VB_VDD);
	}
}

static int vb_ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_board *board = vb_board;
	int i, err = vb_fault(board, VB_LINE_BUS);

	for (i = 0; !err && i < count; i++) {
		if (!vb_ddc_reaches_eeprom(board) || msgs[i].addr != VB_EDID_ADDRESS)
			return -ENXIO;

		err = vb_panel_eeprom(&board->panel, msgs[i].flags & I2C_M_RD, msgs[i].buf,
				      msgs[i].len);
	}

	return err ?: count;
}

/* A write starts with the register's number, which then counts up. */
static int vb_bridge_bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_board *board = vb_board;
	struct i2c_msg *msg;
	unsigned int i;
	u8 reg = 0;

	if (!board->lines[VB_LINE_VCC] || !board->lines[VB_LINE_BRIDGE_EN])
		return -ENXIO;

	for (msg = msgs; msg < msgs + count; msg++) {
		for (i = 0; i < msg->len; i++) {
			if (msg->flags & I2C_M_RD)
				msg->buf[i] = vb_bridge_read(board, reg++);
			else if (i)
				vb_bridge_write(board, reg++, msg->buf[i]);
			else
				reg = msg->buf[i];
		}
	}

	return count;
}

static u32 vb_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int vb_i2c_probe(struct device *dev, const struct i2c_algorithm *algorithm)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));
	adapter->algo = algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, adapter);
}

static int vb_ddc_probe(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = vb_ddc_transfer,
		.functionality = vb_i2c_functionality,
	};

	return vb_i2c_probe(dev, &algorithm);
}

static int vb_bridge_bus_probe(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = vb_bridge_bus_transfer,
		.functionality = vb_i2c_functionality,
	};

	return vb_i2c_probe(dev, &algorithm);
}

static int vb_provider_probe(struct platform_device *pdev)
{
	int (*probe)(struct device *dev) = device_get_match_data(&pdev->dev);

	return probe(&pdev->dev);
}

static const struct of_device_id vb_provider_match[] = {
	{ .compatible = "test,vb-rail", .data = vb_rail_probe },
	{ .compatible = "test,vb-gpio", .data = vb_gpio_probe },
	{ .compatible = "test,vb-pwm", .data = vb_pwm_probe },
	{ .compatible = "test,vb-ddc", .data = vb_ddc_probe },
	{ .compatible = "test,vb-bridge-bus", .data = vb_bridge_bus_probe },
	{ }
};

struct platform_driver vb_provider_driver = {
	.probe = vb_provider_probe,
	.driver = {
		.name = "vb-provider",
		.of_match_table = vb_provider_match,
	},
};
