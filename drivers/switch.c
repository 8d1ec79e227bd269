// SPDX-License-Identifier: GPL-2.0
/* One way to switch a regulator, a GPIO or a PWM, and to remember when. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "compat.h"
#include "panel-auo.h"

/* Switching off is worth a second try: one lost bus transfer must not leave power on. */
#define AUO_OFF_TRIES	2

static int auo_switch_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_switch *sw = container_of(nb, struct auo_switch, notifier);

	if (event & (REGULATOR_EVENT_DISABLE | REGULATOR_EVENT_FORCE_DISABLE))
		atomic64_set(&sw->off_at, ktime_get_boottime());

	return NOTIFY_OK;
}

/*
 * A shared rail drops when its last user lets go, and an always-on rail never
 * does, so only the regulator core knows when a supply went off.
 */
int auo_switch_watch(struct auo_switch *sw)
{
	sw->notifier.notifier_call = auo_switch_notify;

	return devm_regulator_register_notifier(sw->supply, &sw->notifier);
}

static bool auo_switch_is_wired(const struct auo_switch *sw)
{
	return sw->supply || sw->gpio || sw->pwm;
}

/* On, or tied on by the board. */
bool auo_switch_is_up(const struct auo_switch *sw)
{
	return sw->on || !auo_switch_is_wired(sw);
}

static int auo_switch_drive(struct auo_switch *sw, bool on)
{
	struct pwm_state state = sw->pwm_state;

	if (sw->supply)
		return on ? regulator_enable(sw->supply) : regulator_disable(sw->supply);

	/* The line was requested as found, and may still be an input. */
	if (sw->gpio)
		return gpiod_direction_output(sw->gpio, on);

	/* A stopped PWM tends to rest low, which is full on if it is inverted. */
	state.enabled = on || state.polarity == PWM_POLARITY_INVERSED;
	if (!on)
		state.duty_cycle = 0;

	return pwm_apply_might_sleep(sw->pwm, &state);
}

static int auo_switch_set(struct auo_switch *sw, bool on, unsigned int tries)
{
	int err;

	do {
		err = auo_switch_drive(sw, on);
	} while (err && --tries);

	if (err)
		dev_err(sw->dev, "cannot switch %s %s: %pe\n", sw->property,
			on ? "on" : "off", ERR_PTR(err));
	else
		sw->on = on;

	return err;
}

/* Returns 1 for on, 0 for off, or an error. */
static int auo_switch_sense(struct auo_switch *sw)
{
	struct pwm_state found;

	if (sw->supply)
		return regulator_is_enabled(sw->supply);

	if (sw->gpio)
		return gpiod_get_value_cansleep(sw->gpio);

	pwm_get_state(sw->pwm, &found);

	return found.enabled &&
	       found.duty_cycle != (found.polarity == sw->pwm_state.polarity ? 0 : found.period);
}

/* Take the line over as it is, without an edge. */
int auo_switch_adopt(struct auo_switch *sw)
{
	int on;

	if (!auo_switch_is_wired(sw))
		return 0;

	/* Some lines cannot be read back. All that is safe then is that it goes off now. */
	on = auo_switch_sense(sw);
	if (on < 0) {
		on = 0;
		atomic64_set(&sw->off_at, ktime_get_boottime());
	}

	/* A running PWM keeps the bootloader's waveform, and an off supply has no user. */
	if ((sw->pwm && on) || (sw->supply && !on)) {
		sw->on = on;
		return 0;
	}

	return auo_switch_set(sw, on, AUO_OFF_TRIES);
}

/* For a PWM that is already on, this applies a changed pwm_state. */
int auo_switch_on(struct auo_switch *sw)
{
	bool was_on = sw->on;
	int err;

	if (!auo_switch_is_wired(sw) || (was_on && !sw->pwm))
		return 0;

	err = auo_switch_set(sw, true, 1);
	if (!err && !was_on)
		sw->on_at = ktime_get_boottime();

	return err;
}

int auo_switch_off(struct auo_switch *sw)
{
	int err;

	if (!sw->on)
		return 0;

	err = auo_switch_set(sw, false, AUO_OFF_TRIES);
	if (!err && !sw->supply)
		atomic64_set(&sw->off_at, ktime_get_boottime());

	return err;
}
