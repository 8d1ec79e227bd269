// SPDX-License-Identifier: GPL-2.0
/* Mistakes that show in the panel's node alone. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include "wiring.h"

static int auo_check_backlight_choice(const struct auo_core *core)
{
	static const char with_pwms[][20] = { "vled-supply", "vled-enable-gpios" };
	struct device_node *np;
	unsigned int i;
	int err = 0;

	if (!auo_has(core, "pwms")) {
		for (i = 0; i < ARRAY_SIZE(with_pwms); i++)
			if (auo_has(core, with_pwms[i]))
				return dev_err_probe(core->dev, -EINVAL,
						     "%s is set; it is allowed only with pwms\n",
						     with_pwms[i]);
		return 0;
	}

	/* An overlay cannot delete the property, but it can disable the node. */
	np = of_parse_phandle(core->dev->of_node, "backlight", 0);
	if (of_device_is_available(np))
		err = dev_err_probe(core->dev, -EINVAL,
				    "pwms and backlight (%pOF) are both set; only one is allowed\n",
				    np);
	of_node_put(np);

	return err;
}

enum auo_pixels {
	AUO_PIXELS_ODD = BIT(0),
	AUO_PIXELS_EVEN = BIT(1),
	AUO_PIXELS_BOTH = AUO_PIXELS_ODD | AUO_PIXELS_EVEN,
};

static unsigned int auo_port_pixels(const struct auo_core *core, u32 id)
{
	struct device_node *port = of_graph_get_port_by_id(core->dev->of_node, id);
	unsigned int pixels = 0;

	if (of_property_read_bool(port, "dual-lvds-odd-pixels"))
		pixels |= AUO_PIXELS_ODD;
	if (of_property_read_bool(port, "dual-lvds-even-pixels"))
		pixels |= AUO_PIXELS_EVEN;
	of_node_put(port);

	return pixels;
}

/*
 * Only marks that contradict each other are wrong. Encoders disagree on whether
 * the first pixel is odd or even, and some split one graph link by themselves.
 */
static int auo_check_dual_link(const struct auo_core *core)
{
	static const char names[][10] = { "unmarked", "odd", "even", "both" };
	unsigned int first = auo_port_pixels(core, 0);
	unsigned int second = auo_port_pixels(core, 1);

	if (!(first & second) && first != AUO_PIXELS_BOTH && second != AUO_PIXELS_BOTH)
		return 0;

	return dev_err_probe(core->dev, -EINVAL,
			     "ports: port@0 is %s and port@1 is %s; one takes dual-lvds-odd-pixels and the other dual-lvds-even-pixels\n",
			     names[first], names[second]);
}

int auo_wiring_check(const struct auo_core *core, bool under_aux_bus)
{
	int err;

	if (under_aux_bus && !auo_is_edp(core))
		return dev_err_probe(core->dev, -EINVAL,
				     "%s is an LVDS panel; only eDP is allowed under aux-bus\n",
				     core->model->name);

	if (core->model->link == AUO_LINK_DUAL_LVDS) {
		err = auo_check_dual_link(core);
		if (err)
			return err;
	}

	return auo_check_backlight_choice(core);
}
