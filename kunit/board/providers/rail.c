// SPDX-License-Identifier: GPL-2.0
/* A fixed regulator with a switch. */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "providers.h"

static int vb_rail_enable(struct regulator_dev *rdev)
{
	return vb_line_set(vb_wires, rdev_get_id(rdev), true);
}

static int vb_rail_disable(struct regulator_dev *rdev)
{
	return vb_line_set(vb_wires, rdev_get_id(rdev), false);
}

static int vb_rail_is_enabled(struct regulator_dev *rdev)
{
	return vb_line_get(vb_wires, rdev_get_id(rdev));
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
static int vb_set_lock_class(struct device *regulator, void *unused)
{
#ifdef CONFIG_PM
	INIT_WORK(&regulator->power.work, regulator->power.work.func);
#endif
	return 0;
}

/* For a rail under any driver, before it is unbound. */
void vb_rail_set_lock_class(struct device *dev)
{
	device_for_each_child(dev, NULL, vb_set_lock_class);
}

int vb_rail_probe(struct device *dev)
{
	struct regulator_desc *desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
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

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}
