// SPDX-License-Identifier: GPL-2.0
/* Check what the device tree connects the panel to against the datasheet. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/regulator/consumer.h>

#include "panel-auo.h"

bool auo_has(const struct auo_panel *auo, const char *property)
{
	return of_find_property(auo->dev->of_node, property, NULL);
}

static int auo_check_backlight_choice(const struct auo_panel *auo)
{
	static const char * const with_pwms[] = { "vled-supply", "vled-enable-gpios" };
	struct device_node *np;
	unsigned int i;
	int err = 0;

	if (!auo_has(auo, "pwms")) {
		for (i = 0; i < ARRAY_SIZE(with_pwms); i++)
			if (auo_has(auo, with_pwms[i]))
				return dev_err_probe(auo->dev, -EINVAL,
						     "%s is set; it is allowed only with pwms\n",
						     with_pwms[i]);
		return 0;
	}

	/* An overlay cannot delete the property, but it can disable the node. */
	np = of_parse_phandle(auo->dev->of_node, "backlight", 0);
	if (of_device_is_available(np))
		err = dev_err_probe(auo->dev, -EINVAL,
				    "pwms and backlight (%pOF) are both set; only one is allowed\n",
				    np);
	of_node_put(np);

	return err;
}

enum auo_pixels {
	AUO_PIXELS_ODD = BIT(0),
	AUO_PIXELS_EVEN = BIT(1),
	AUO_PIXELS_NO_PORT = BIT(2),
};

static unsigned int auo_port_pixels(const struct auo_panel *auo, u32 id)
{
	struct device_node *port = of_graph_get_port_by_id(auo->dev->of_node, id);
	unsigned int pixels = 0;

	if (!port)
		return AUO_PIXELS_NO_PORT;

	if (of_property_read_bool(port, "dual-lvds-odd-pixels"))
		pixels |= AUO_PIXELS_ODD;
	if (of_property_read_bool(port, "dual-lvds-even-pixels"))
		pixels |= AUO_PIXELS_EVEN;
	of_node_put(port);

	return pixels;
}

/* Either order will do: encoders disagree on whether the first pixel is odd or even. */
static int auo_check_dual_link(const struct auo_panel *auo)
{
	static const char * const names[] = { "unmarked", "odd", "even", "both", "missing" };
	unsigned int first = auo_port_pixels(auo, 0);
	unsigned int second = auo_port_pixels(auo, 1);

	/* A host that names its panel, with no graph, has its own property for the order. */
	if (!of_graph_is_present(auo->dev->of_node))
		return 0;

	if ((first == AUO_PIXELS_ODD && second == AUO_PIXELS_EVEN) ||
	    (first == AUO_PIXELS_EVEN && second == AUO_PIXELS_ODD))
		return 0;

	return dev_err_probe(auo->dev, -EINVAL,
			     "ports: port@0 is %s and port@1 is %s; one needs dual-lvds-odd-pixels and the other dual-lvds-even-pixels\n",
			     names[first], names[second]);
}

static int auo_check_voltage(const struct auo_panel *auo, const struct auo_switch *sw,
			     const struct auo_supply_limits *limits)
{
	int uv = sw->supply ? regulator_get_voltage(sw->supply) : 0;

	/* Plenty of regulators do not know their voltage. */
	if (uv <= 0)
		return 0;

	if (uv > limits->abs_max_mv * 1000)
		return dev_err_probe(auo->dev, -EINVAL,
				     "%s is %d mV, over the %s maximum of %u mV; %s runs on %u to %u mV\n",
				     sw->property, DIV_ROUND_UP(uv, 1000),
				     limits->abs_max_mv > limits->max_mv ? "absolute" : "operating",
				     limits->abs_max_mv, auo->model->name,
				     limits->min_mv, limits->max_mv);

	if (uv < limits->min_mv * 1000 || uv > limits->max_mv * 1000)
		dev_warn(auo->dev, "%s is %d mV; %s runs on %u to %u mV\n", sw->property,
			 uv / 1000, auo->model->name, limits->min_mv, limits->max_mv);

	return 0;
}

/* What can be told from the panel's node alone. */
int auo_wiring_check(const struct auo_panel *auo)
{
	int err;

	if (auo->aux && !auo_is_edp(auo))
		return dev_err_probe(auo->dev, -EINVAL,
				     "%s is an LVDS panel; only eDP is allowed under aux-bus\n",
				     auo->model->name);

	if (auo->model->link == AUO_LINK_DUAL_LVDS) {
		err = auo_check_dual_link(auo);
		if (err)
			return err;
	}

	return auo_check_backlight_choice(auo);
}

int auo_wiring_check_voltages(const struct auo_panel *auo)
{
	int err = auo_check_voltage(auo, &auo->power.vdd, &auo->model->vdd);

	if (err)
		return err;

	return auo_check_voltage(auo, &auo->backlight.vled, &auo->model->vled);
}
