// SPDX-License-Identifier: GPL-2.0
/* VDD, and the HPD that answers it. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/minmax.h>

#include <drm/display/drm_dp_helper.h>

#include "compat.h"
#include "panel-auo.h"

/* Some units hold HPD low until their power is cycled. */
#define AUO_HPD_TRIES		3
#define AUO_HPD_POLL_US		500

bool auo_power_is_on(const struct auo_panel *auo)
{
	return auo_switch_is_up(&auo->power.vdd) && auo_switch_is_up(&auo->power.enable);
}

void auo_power_wait_off_time(struct auo_panel *auo)
{
	struct auo_power *power = &auo->power;
	ktime_t rail_off_at;

	/* Another user of the rail may drop it while we sleep. */
	do {
		rail_off_at = auo_switch_off_at(&power->vdd);
		auo_wait(auo, AUO_OFF_TIME, max(rail_off_at, auo_switch_off_at(&power->enable)));
	} while (rail_off_at != auo_switch_off_at(&power->vdd));
}

static int auo_vdd_on(struct auo_panel *auo)
{
	struct auo_power *power = &auo->power;
	int err;

	if (auo_power_is_on(auo))
		return 0;

	auo_power_wait_off_time(auo);

	err = auo_switch_on(&power->vdd);
	if (!err)
		err = auo_switch_on(&power->enable);

	power->on_at = ktime_get_boottime();

	return err;
}

/* Also called at each power-up, until the GPIO is there. That is too late for devm. */
static int auo_find_hpd_gpio(struct auo_panel *auo)
{
	struct gpio_desc *gpio;

	if (auo->power.hpd_gpio || auo->power.no_hpd)
		return 0;

	gpio = gpiod_get_optional(auo->dev, "hpd", GPIOD_IN);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	auo->power.hpd_gpio = gpio;

	return 0;
}

static int auo_wait_for_hpd(struct auo_panel *auo)
{
	unsigned long timeout_us = auo->deadline.limit_us[AUO_VDD_TO_HPD];
	struct auo_power *power = &auo->power;
	ktime_t start = ktime_get_boottime();
	int hpd, err;

	if (!auo_find_hpd_gpio(auo) && power->hpd_gpio) {
		/* A failed read is not HPD, but the next one may be. */
		err = read_poll_timeout(gpiod_get_value_cansleep, hpd, hpd > 0,
					AUO_HPD_POLL_US, timeout_us, false, power->hpd_gpio);
	} else if (!power->no_hpd && auo->aux && auo->aux->wait_hpd_asserted) {
		/* The host may use AUX in there, once it has seen HPD. */
		auo_compat_aux_set_powered(auo->aux, true);
		err = auo->aux->wait_hpd_asserted(auo->aux, timeout_us);
		power->host_hpd_us = ktime_us_delta(ktime_get_boottime(), start);
	} else {
		/* Nobody can tell us, so allow the longest that the panel may take. */
		auo_wait(auo, AUO_VDD_TO_HPD, power->on_at);
		return 0;
	}

	if (!err)
		auo_measure(auo, AUO_VDD_TO_HPD, power->on_at);

	return err;
}

/* Wait until a powered panel accepts AUX and video. It stays powered even if it does not. */
int auo_power_wait_ready(struct auo_panel *auo)
{
	struct auo_power *power = &auo->power;
	int err;

	if (!power->ready && auo_is_edp(auo)) {
		err = auo_wait_for_hpd(auo);
		if (err)
			return err;
	}

	power->ready = true;
	power->reported_dead = false;
	auo_compat_aux_set_powered(auo->aux, true);

	return 0;
}

void auo_power_down(struct auo_panel *auo)
{
	struct auo_power *power = &auo->power;

	power->ready = false;
	auo_compat_aux_set_powered(auo->aux, false);

	/* Should one of these fail, the other still takes the power away. */
	auo_switch_off(&power->enable);
	auo_switch_off(&power->vdd);
}

/* Bring the panel to where it accepts AUX and video. On failure it is off. */
int auo_power_up(struct auo_panel *auo)
{
	unsigned int try;
	int err;

	for (try = 0; try < AUO_HPD_TRIES; try++) {
		err = auo_vdd_on(auo);
		if (err) {
			auo_power_down(auo);
			return err;
		}

		err = auo_power_wait_ready(auo);
		if (!err)
			return 0;

		auo_power_down(auo);
	}

	if (!auo->power.reported_dead)
		dev_err(auo->dev, "no HPD within %u ms in %u power-ups (%pe): check VDD and the cable\n",
			auo->deadline.limit_us[AUO_VDD_TO_HPD] / 1000, AUO_HPD_TRIES, ERR_PTR(err));
	auo->power.reported_dead = true;

	return err;
}

/* Take VDD over as it is. Carries on after a failure, so that all can be switched off. */
int auo_power_adopt(struct auo_panel *auo)
{
	int vdd_err = auo_switch_adopt(&auo->power.vdd);
	int enable_err = auo_switch_adopt(&auo->power.enable);

	auo_compat_aux_set_powered(auo->aux, auo_power_is_on(auo));

	return vdd_err ? vdd_err : enable_err;
}

static void auo_put_hpd_gpio(void *data)
{
	struct auo_power *power = data;

	if (power->hpd_gpio)
		gpiod_put(power->hpd_gpio);
}

int auo_power_get(struct auo_panel *auo)
{
	struct auo_power *power = &auo->power;
	int err;

	err = auo_switch_get_supply(&power->vdd, auo->dev, "power", "power-supply");
	if (err)
		return err;

	err = auo_switch_get_gpio(&power->enable, auo->dev, "enable", "enable-gpios");
	if (err || !auo_is_edp(auo))
		return err;

	power->no_hpd = auo_has(auo, "no-hpd");

	/* A bridge may offer its GPIOs only once it has found us, so do not defer for this one. */
	err = auo_find_hpd_gpio(auo);
	if (err && err != -EPROBE_DEFER)
		return dev_err_probe(auo->dev, err, "cannot get hpd-gpios\n");

	return devm_add_action_or_reset(auo->dev, auo_put_hpd_gpio, power);
}
