// SPDX-License-Identifier: GPL-2.0
/*
 * Find what the device tree connects the panel to, and check it against the
 * datasheet. Nothing here moves a pin, so a deferred probe is invisible.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "compat.h"
#include "panel-auo.h"

static bool auo_has(const struct auo_panel *auo, const char *property)
{
	return of_find_property(auo->dev->of_node, property, NULL);
}

static int auo_check_backlight_choice(struct auo_panel *auo)
{
	struct device_node *np;

	if (auo_has(auo, "pwms") && auo_has(auo, "backlight")) {
		np = of_parse_phandle(auo->dev->of_node, "backlight", 0);
		dev_err(auo->dev, "pwms and backlight (%pOF) are both set; only one is allowed\n",
			np);
		of_node_put(np);
		return -EINVAL;
	}

	if (!auo_has(auo, "pwms") &&
	    (auo_has(auo, "vled-supply") || auo_has(auo, "vled-enable-gpios")))
		return dev_err_probe(auo->dev, -EINVAL, "%s is set; it is allowed only with pwms\n",
				     auo_has(auo, "vled-supply") ? "vled-supply" :
								   "vled-enable-gpios");

	return 0;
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
static int auo_check_dual_link(struct auo_panel *auo)
{
	static const char * const names[] = { "unmarked", "odd", "even", "both", "missing" };
	unsigned int first = auo_port_pixels(auo, 0);
	unsigned int second = auo_port_pixels(auo, 1);

	if ((first == AUO_PIXELS_ODD && second == AUO_PIXELS_EVEN) ||
	    (first == AUO_PIXELS_EVEN && second == AUO_PIXELS_ODD))
		return 0;

	return dev_err_probe(auo->dev, -EINVAL,
			     "ports: port@0 is %s and port@1 is %s; one needs dual-lvds-odd-pixels and the other dual-lvds-even-pixels\n",
			     names[first], names[second]);
}

static int auo_get_supply(struct auo_panel *auo, struct auo_switch *sw, const char *id,
			  const char *property)
{
	struct regulator *supply = devm_regulator_get(auo->dev, id);

	if (IS_ERR(supply))
		return dev_err_probe(auo->dev, PTR_ERR(supply), "cannot get %s\n", property);

	sw->dev = auo->dev;
	sw->property = property;
	sw->supply = supply;

	return auo_switch_watch(sw);
}

static int auo_get_gpio(struct auo_panel *auo, struct auo_switch *sw, const char *id,
			const char *property)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(auo->dev, id, GPIOD_ASIS);

	if (IS_ERR(gpio))
		return dev_err_probe(auo->dev, PTR_ERR(gpio), "cannot get %s\n", property);

	sw->dev = auo->dev;
	sw->property = property;
	sw->gpio = gpio;

	return 0;
}

static int auo_get_pwm(struct auo_panel *auo)
{
	const struct auo_pwm_limits *limits = &auo->model->pwm;
	struct pwm_device *pwm;
	u64 period;

	if (!IS_ENABLED(CONFIG_PWM))
		return dev_err_probe(auo->dev, -ENODEV, "pwms needs a kernel with CONFIG_PWM\n");

	pwm = devm_pwm_get(auo->dev, NULL);
	if (IS_ERR(pwm))
		return dev_err_probe(auo->dev, PTR_ERR(pwm), "cannot get pwms\n");

	auo->pwm.dev = auo->dev;
	auo->pwm.property = "pwms";
	auo->pwm.pwm = pwm;
	pwm_init_state(pwm, &auo->pwm.pwm_state);

	period = auo->pwm.pwm_state.period;
	if (period * limits->min_hz > NSEC_PER_SEC || period * limits->max_hz < NSEC_PER_SEC)
		return dev_err_probe(auo->dev, -EINVAL,
				     "pwms has a period of %llu ns (%llu Hz); %s allows %u to %u Hz\n",
				     period, period ? div64_u64(NSEC_PER_SEC, period) : 0,
				     auo->model->name, limits->min_hz, limits->max_hz);

	return 0;
}

static int auo_get_backlight(struct auo_panel *auo)
{
	int err;

	if (!auo_has(auo, "pwms")) {
		err = drm_panel_of_backlight(&auo->base);
		return err ? dev_err_probe(auo->dev, err, "cannot get backlight\n") : 0;
	}

	if (auo_has(auo, "vled-supply")) {
		err = auo_get_supply(auo, &auo->vled, "vled", "vled-supply");
		if (err)
			return err;
	}

	return auo_get_gpio(auo, &auo->led_en, "vled-enable", "vled-enable-gpios") ?:
	       auo_get_pwm(auo);
}

static void auo_put_ddc(void *adapter)
{
	i2c_put_adapter(adapter);
}

static int auo_get_ddc(struct auo_panel *auo)
{
	struct device_node *np = of_parse_phandle(auo->dev->of_node, "ddc-i2c-bus", 0);

	if (!np) {
		auo->ddc = auo->aux ? &auo->aux->ddc : NULL;
		return 0;
	}

	auo->ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!auo->ddc)
		return dev_err_probe(auo->dev, -EPROBE_DEFER, "cannot get ddc-i2c-bus\n");

	return devm_add_action_or_reset(auo->dev, auo_put_ddc, auo->ddc);
}

static int auo_get_vedid(struct auo_panel *auo)
{
	int err;

	if (!auo_has(auo, "vedid-supply"))
		return 0;

	err = auo_get_supply(auo, &auo->vedid, "vedid", "vedid-supply");

	/* Switching VDD's own rail for the EDID would power the panel without video. */
	if (!err && regulator_is_equal(auo->vedid.supply, auo->vdd.supply))
		auo->vedid.supply = NULL;

	return err;
}

/* Also called at each power-up, until the GPIO is there. That is too late for devm. */
int auo_wiring_get_hpd(struct auo_panel *auo)
{
	struct gpio_desc *gpio;

	if (auo->hpd_gpio || auo->no_hpd)
		return 0;

	gpio = gpiod_get_optional(auo->dev, "hpd", GPIOD_IN);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	auo->hpd_gpio = gpio;

	return 0;
}

static void auo_put_hpd(void *data)
{
	struct auo_panel *auo = data;

	if (auo->hpd_gpio)
		gpiod_put(auo->hpd_gpio);
}

static int auo_get_hpd(struct auo_panel *auo)
{
	int err;

	auo->no_hpd = auo_has(auo, "no-hpd");

	/* A bridge may offer its GPIOs only once it has found us, so do not defer for this one. */
	err = auo_wiring_get_hpd(auo);
	if (err && err != -EPROBE_DEFER)
		return dev_err_probe(auo->dev, err, "cannot get hpd-gpios\n");

	return devm_add_action_or_reset(auo->dev, auo_put_hpd, auo);
}

static int auo_check_voltage(struct auo_panel *auo, const struct auo_switch *sw,
			     const struct auo_supply_limits *limits)
{
	int uv = sw->supply ? regulator_get_voltage(sw->supply) : 0;

	/* Plenty of regulators do not know their voltage. */
	if (uv <= 0)
		return 0;

	if (uv > limits->abs_max_mv * 1000)
		return dev_err_probe(auo->dev, -EINVAL,
				     "%s is %d mV, over the absolute maximum of %u mV; %s runs on %u to %u mV\n",
				     sw->property, DIV_ROUND_UP(uv, 1000), limits->abs_max_mv,
				     auo->model->name, limits->min_mv, limits->max_mv);

	if (uv < limits->min_mv * 1000 || uv > limits->max_mv * 1000)
		dev_warn(auo->dev, "%s is %d mV; %s runs on %u to %u mV\n", sw->property,
			 uv / 1000, auo->model->name, limits->min_mv, limits->max_mv);

	return 0;
}

static int auo_get_orientation(struct auo_panel *auo)
{
	struct device_node *np = auo->dev->of_node;
	u32 degrees = 0;

	if (!drm_of_get_panel_orientation(np, &auo->orientation))
		return 0;

	of_property_read_u32(np, "rotation", &degrees);

	return dev_err_probe(auo->dev, -EINVAL, "rotation is %u; 0, 90, 180 and 270 are allowed\n",
			     degrees);
}

int auo_wiring_get(struct auo_panel *auo)
{
	const struct auo_model *model = auo->model;
	int err;

	if (auo->aux && !auo_is_edp(auo))
		return dev_err_probe(auo->dev, -EINVAL,
				     "%s is an LVDS panel; only eDP is allowed under aux-bus\n",
				     model->name);

	if (model->link == AUO_LINK_DUAL_LVDS) {
		err = auo_check_dual_link(auo);
		if (err)
			return err;
	}

	err = auo_check_backlight_choice(auo) ?:
	      auo_get_orientation(auo) ?:
	      auo_get_supply(auo, &auo->vdd, "power", "power-supply") ?:
	      auo_get_gpio(auo, &auo->enable, "enable", "enable-gpios") ?:
	      auo_get_backlight(auo) ?:
	      auo_get_ddc(auo) ?:
	      (auo_is_edp(auo) ? auo_get_hpd(auo) : auo_get_vedid(auo));
	if (err)
		return err;

	/* Last, so that a warning is not repeated for each deferral. */
	return auo_check_voltage(auo, &auo->vdd, &model->vdd) ?:
	       auo_check_voltage(auo, &auo->vled, &model->vled);
}
