// SPDX-License-Identifier: GPL-2.0
/* One way to switch a regulator, a GPIO or a PWM, and to remember when. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "compat.h"
#include "switch.h"

/* Switching off is worth a second try: one lost bus transfer must not leave power on. */
#define AUO_OFF_TRIES	2

static int auo_switch_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_switch *sw = container_of(nb, struct auo_switch, notifier);

	if (event & (REGULATOR_EVENT_DISABLE | REGULATOR_EVENT_FORCE_DISABLE))
		atomic64_set(&sw->off_at, ktime_get_boottime());

	return NOTIFY_OK;
}

int auo_switch_get_supply(struct auo_switch *sw, struct device *dev, const char *id,
			  const char *property)
{
	struct regulator *supply = devm_regulator_get(dev, id);

	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s\n", property);

	sw->dev = dev;
	sw->property = property;
	sw->supply = supply;

	/*
	 * A shared rail drops when its last user lets go, and an always-on rail
	 * never does, so only the regulator core knows when a supply went off.
	 */
	sw->notifier.notifier_call = auo_switch_notify;

	return devm_regulator_register_notifier(supply, &sw->notifier);
}

int auo_switch_get_gpio(struct auo_switch *sw, struct device *dev, const char *id,
			const char *property)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, id, GPIOD_ASIS);

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s\n", property);

	sw->dev = dev;
	sw->property = property;
	sw->gpio = gpio;

	return 0;
}

int auo_switch_get_pwm(struct auo_switch *sw, struct device *dev)
{
	struct pwm_device *pwm;

	if (!IS_ENABLED(CONFIG_PWM))
		return dev_err_probe(dev, -ENODEV, "pwms needs a kernel with CONFIG_PWM\n");

	pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm))
		return dev_err_probe(dev, PTR_ERR(pwm), "cannot get pwms\n");

	sw->dev = dev;
	sw->property = "pwms";
	sw->pwm = pwm;
	pwm_init_state(pwm, &sw->pwm_state);

	return 0;
}

/* Leave a supply alone from now on, as if the board had tied it on. */
void auo_switch_unwire(struct auo_switch *sw)
{
	sw->supply = NULL;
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

	/* A stopped PWM may rest at either level, so off is a duty of 0. */
	state.enabled = true;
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

/* The time that a PWM's line is high, in a period of ours. False if it cannot be read. */
bool auo_switch_read_duty(const struct auo_switch *sw, u64 *duty)
{
	struct pwm_state found;

	if (!sw->pwm)
		return false;

	/* The core knows only what the controller can report, or was last told. */
	pwm_get_state(sw->pwm, &found);
	if (!found.period && !auo_compat_pwm_can_report(sw->pwm))
		return false;

	*duty = pwm_get_relative_duty_cycle(&found, sw->pwm_state.period);
	if (found.polarity != sw->pwm_state.polarity)
		*duty = sw->pwm_state.period - *duty;
	if (!found.enabled)
		*duty = 0;

	return true;
}

/* Returns 1 for on, 0 for off, or an error. A PWM that cannot say may well be running. */
static int auo_switch_sense(struct auo_switch *sw)
{
	u64 duty;

	if (sw->supply)
		return regulator_is_enabled(sw->supply);

	if (sw->gpio)
		return gpiod_get_value_cansleep(sw->gpio);

	return !auo_switch_read_duty(sw, &duty) || duty;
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

int auo_switch_on(struct auo_switch *sw)
{
	int err;

	if (auo_switch_is_up(sw))
		return 0;

	err = auo_switch_set(sw, true, 1);
	if (!err)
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

/* What a PWM puts out while it is on: at once, if it is. */
int auo_switch_set_duty(struct auo_switch *sw, u64 duty)
{
	sw->pwm_state.duty_cycle = duty;

	return sw->on ? auo_switch_set(sw, true, 1) : 0;
}

/* Stop the controller of a PWM that is off, or have it hold the line low again. */
void auo_switch_run_pwm(struct auo_switch *sw, bool run)
{
	struct pwm_state state = sw->pwm_state;

	if (!sw->pwm)
		return;

	state.enabled = run;
	state.duty_cycle = 0;
	if (pwm_apply_might_sleep(sw->pwm, &state))
		dev_err(sw->dev, "cannot %s pwms\n", run ? "restart" : "stop");
}
