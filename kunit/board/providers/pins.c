// SPDX-License-Identifier: GPL-2.0
/* A pin controller with one pin, which either carries the PWM or is pulled low. */

#include <linux/of.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>

#include "providers.h"

enum { VB_PIN_PWM, VB_PIN_LOW };

static const char * const vb_functions[] = { [VB_PIN_PWM] = "pwm", [VB_PIN_LOW] = "low" };
static const char * const vb_groups[] = { "dimming" };
static const struct pinctrl_pin_desc vb_pin = PINCTRL_PIN(0, "dimming");

static int vb_count_groups(struct pinctrl_dev *pins)
{
	return ARRAY_SIZE(vb_groups);
}

static const char *vb_name_group(struct pinctrl_dev *pins, unsigned int group)
{
	return vb_groups[group];
}

static int vb_group_pins(struct pinctrl_dev *pins, unsigned int group, const unsigned int **numbers,
			 unsigned int *count)
{
	*numbers = &vb_pin.number;
	*count = 1;

	return 0;
}

/* A state's node is named for its function. */
static int vb_make_map(struct pinctrl_dev *pins, struct device_node *np, struct pinctrl_map **map,
		       unsigned int *count)
{
	*map = kzalloc(sizeof(**map), GFP_KERNEL);
	if (!*map)
		return -ENOMEM;

	(*map)->type = PIN_MAP_TYPE_MUX_GROUP;
	(*map)->data.mux.function = np->full_name;
	*count = 1;

	return 0;
}

static void vb_free_map(struct pinctrl_dev *pins, struct pinctrl_map *map, unsigned int count)
{
	kfree(map);
}

static int vb_count_functions(struct pinctrl_dev *pins)
{
	return ARRAY_SIZE(vb_functions);
}

static const char *vb_name_function(struct pinctrl_dev *pins, unsigned int function)
{
	return vb_functions[function];
}

static int vb_function_groups(struct pinctrl_dev *pins, unsigned int function,
			      const char * const **groups, unsigned int *count)
{
	*groups = vb_groups;
	*count = ARRAY_SIZE(vb_groups);

	return 0;
}

static int vb_set_mux(struct pinctrl_dev *pins, unsigned int function, unsigned int group)
{
	vb_pwm_connect(vb_wires, function == VB_PIN_PWM);

	return 0;
}

int vb_pins_probe(struct device *dev)
{
	static const struct pinctrl_ops ops = {
		.get_groups_count = vb_count_groups,
		.get_group_name = vb_name_group,
		.get_group_pins = vb_group_pins,
		.dt_node_to_map = vb_make_map,
		.dt_free_map = vb_free_map,
	};
	static const struct pinmux_ops mux_ops = {
		.get_functions_count = vb_count_functions,
		.get_function_name = vb_name_function,
		.get_function_groups = vb_function_groups,
		.set_mux = vb_set_mux,
	};
	static struct pinctrl_desc desc = {
		.name = "virtual-board",
		.pins = &vb_pin,
		.npins = 1,
		.pctlops = &ops,
		.pmxops = &mux_ops,
	};

	if (!IS_ENABLED(CONFIG_PINMUX))
		return -ENODEV;

	return PTR_ERR_OR_ZERO(devm_pinctrl_register(dev, &desc, NULL));
}
