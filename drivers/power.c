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

void auo_power_wait_off_time(struct auo_panel *auo)
{
	ktime_t rail_off_at;

	/* Another user of the rail may drop it while we sleep. */
	do {
		rail_off_at = auo_switch_off_at(&auo->vdd);
		auo_wait(auo, AUO_OFF_TIME, max(rail_off_at, auo_switch_off_at(&auo->enable)));
	} while (rail_off_at != auo_switch_off_at(&auo->vdd));
}

static int auo_vdd_on(struct auo_panel *auo)
{
	int err;

	auo_power_wait_off_time(auo);

	err = auo_switch_on(&auo->vdd);
	if (!err)
		err = auo_switch_on(&auo->enable);

	auo->vdd_at = ktime_get_boottime();

	return err;
}

static int auo_wait_for_hpd(struct auo_panel *auo)
{
	unsigned long timeout_us = auo->limit_us[AUO_VDD_TO_HPD];
	int hpd, err;

	if (!auo_wiring_get_hpd(auo) && auo->hpd_gpio) {
		/* A failed read is not HPD, but the next one may be. */
		err = read_poll_timeout(gpiod_get_value_cansleep, hpd, hpd > 0,
					AUO_HPD_POLL_US, timeout_us, false, auo->hpd_gpio);
	} else if (!auo->no_hpd && auo->aux && auo->aux->wait_hpd_asserted) {
		err = auo->aux->wait_hpd_asserted(auo->aux, timeout_us);
	} else {
		/* Nobody can tell us, so allow the longest that the panel may take. */
		auo_wait(auo, AUO_VDD_TO_HPD, auo->vdd_at);
		return 0;
	}

	if (!err)
		auo_measure(auo, AUO_VDD_TO_HPD, auo->vdd_at);

	return err;
}

void auo_power_down(struct auo_panel *auo)
{
	auo->awake = false;
	auo_compat_aux_set_powered(auo->aux, false);

	/* Should one of these fail, the other still takes the power away. */
	auo_switch_off(&auo->enable);
	auo_switch_off(&auo->vdd);

	auo->state = AUO_OFF;
}

/* Bring the panel to where it accepts AUX and video. On failure it is off. */
int auo_power_up(struct auo_panel *auo)
{
	unsigned int try;
	int err;

	if (auo->awake)
		return 0;

	for (try = 0; try < AUO_HPD_TRIES; try++) {
		err = auo_vdd_on(auo);
		if (err) {
			auo_power_down(auo);
			return err;
		}

		err = auo_is_edp(auo) ? auo_wait_for_hpd(auo) : 0;
		if (!err) {
			auo->awake = true;
			auo->reported_dead = false;
			auo_compat_aux_set_powered(auo->aux, true);
			return 0;
		}

		auo_power_down(auo);
	}

	if (!auo->reported_dead)
		dev_err(auo->dev, "no HPD within %u ms in %u power-ups (%pe): check VDD and the cable\n",
			auo->limit_us[AUO_VDD_TO_HPD] / 1000, AUO_HPD_TRIES, ERR_PTR(err));
	auo->reported_dead = true;

	return err;
}
