// SPDX-License-Identifier: GPL-2.0
/* The panel's logic supplies, and the HPD that answers VDD. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/minmax.h>

#include <drm/display/drm_dp_helper.h>

#include "compat.h"
#include "power.h"

/* Some units hold HPD low until their power is cycled. */
#define AUO_HPD_TRIES		3
#define AUO_HPD_POLL_US		500

/* A unit that is later than its datasheet still gets as long as panel-edp gives it. */
#define AUO_LATE_HPD_MS		2000

/* An RTC counts whole seconds, so a sleep may have been this much shorter than it says. */
#define AUO_RTC_ERROR_NS	NSEC_PER_SEC

bool auo_power_is_on(const struct auo_power *power)
{
	return auo_line_is_up(&power->vdd.line) && auo_line_is_up(&power->enable.line);
}

static ktime_t auo_time_slept(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

/* Once every device has suspended, so that VDD has fallen if it is going to. */
void auo_power_note_sleep(struct auo_power *power)
{
	lockdep_assert_held(&power->core->lock);

	power->asleep_at = ktime_get();
	power->slept_before = auo_time_slept();
}

/* The monotonic clock stands still in a sleep, so a fall before one is older than its stamp. */
static ktime_t auo_backdate(const struct auo_power *power, ktime_t off_at)
{
	ktime_t slept = auo_time_slept() - power->slept_before - AUO_RTC_ERROR_NS;

	return off_at && off_at <= power->asleep_at && slept > 0 ? off_at - slept : off_at;
}

static void auo_wait_off_time(struct auo_power *power)
{
	ktime_t rail_off_at, off_at;

	/* Another user of the rail may drop it while we wait. */
	do {
		rail_off_at = auo_line_off_at(&power->vdd.line);
		off_at = max(rail_off_at, auo_line_off_at(&power->enable.line));
		auo_wait(&power->core->limits, AUO_OFF_TIME, auo_backdate(power, off_at));
	} while (rail_off_at != auo_line_off_at(&power->vdd.line));
}

/* Whoever has the panel next cannot know when VDD fell, so from now on we pay the off time. */
void auo_power_hand_over(struct auo_power *power)
{
	lockdep_assert_held(&power->core->lock);

	power->handed_over = true;
	if (!auo_power_is_on(power))
		auo_wait_off_time(power);
}

static int auo_vdd_on(struct auo_power *power)
{
	int err;

	if (auo_power_is_on(power))
		return 0;

	auo_wait_off_time(power);

	err = auo_line_on(&power->vdd.line);
	if (!err)
		err = auo_line_on(&power->enable.line);

	power->on_at = ktime_get();

	return err;
}

/* A regulator waits out the rise time that its node declares. A GPIO can declare none. */
static ktime_t auo_vdd_risen_at(const struct auo_power *power)
{
	if (auo_line_is_wired(&power->enable.line))
		return ktime_add_us(power->on_at, power->core->model->rise_us);

	return power->on_at;
}

static int auo_get_hpd_gpio(struct auo_power *power)
{
	struct gpio_desc *gpio = gpiod_get_optional(power->core->dev, "hpd", GPIOD_IN);

	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	WRITE_ONCE(power->hpd_gpio, gpio);

	return 0;
}

/* Call it without the lock, as it allocates. Of two callers, only one can get the GPIO. */
void auo_power_find_hpd(struct auo_power *power)
{
	lockdep_assert_not_held(&power->core->lock);

	if (READ_ONCE(power->hpd_gpio_is_late) && !auo_get_hpd_gpio(power))
		WRITE_ONCE(power->hpd_gpio_is_late, false);
}

static bool auo_host_offers_hpd(const struct auo_power *power)
{
	return !power->no_hpd && power->aux && power->aux->wait_hpd_asserted;
}

static int auo_ask_host_for_hpd(struct auo_power *power, unsigned long timeout_us)
{
	ktime_t start = ktime_get();
	int err;

	/* The host may use AUX in there, once it has seen HPD. */
	auo_compat_aux_set_powered(power->aux, true);
	err = power->aux->wait_hpd_asserted(power->aux, timeout_us);
	power->host_hpd_us = ktime_us_delta(ktime_get(), start);
	if (err || power->host_hpd_us < timeout_us)
		return err;

	/*
	 * ti-sn65dsi86 never looks: it sleeps for the whole timeout, and reports
	 * HPD. So ask the panel, which may be polled as soon as it has VDD. Any
	 * error but a timeout is the host's, and says nothing of the panel.
	 */
	if (auo_compat_aux_poll(power->aux) == -ETIMEDOUT)
		return -ETIMEDOUT;

	return 0;
}

static int auo_watch_hpd(struct auo_power *power, unsigned long timeout_us)
{
	int hpd;

	if (!READ_ONCE(power->hpd_gpio))
		return auo_ask_host_for_hpd(power, timeout_us);

	/* A failed read is not HPD, but the next one may be. */
	return read_poll_timeout(gpiod_get_value_cansleep, hpd, hpd > 0, AUO_HPD_POLL_US,
				 timeout_us, false, power->hpd_gpio);
}

/* After the datasheet's time is up. It goes in steps, as a host may sleep through each. */
static int auo_watch_late_hpd(struct auo_power *power)
{
	unsigned int limit_ms = power->core->limits.limit_us[AUO_VDD_TO_HPD] / USEC_PER_MSEC;
	unsigned int waited_ms = limit_ms;
	int err;

	do {
		err = auo_watch_hpd(power, limit_ms * USEC_PER_MSEC);
		waited_ms += limit_ms;
	} while (err == -ETIMEDOUT && waited_ms < AUO_LATE_HPD_MS);

	if (!err && !power->reported_late) {
		power->reported_late = true;
		dev_warn(power->core->dev, "HPD came late, within %u ms of VDD; %s allows %u ms\n",
			 waited_ms, power->core->model->name, limit_ms);
	}

	return err;
}

static int auo_wait_for_hpd(struct auo_power *power)
{
	struct auo_limits *limits = &power->core->limits;
	unsigned long timeout_us = limits->limit_us[AUO_VDD_TO_HPD];
	int err;

	/* If nobody can tell us, allow the longest that the panel may take. */
	if (!READ_ONCE(power->hpd_gpio) && !auo_host_offers_hpd(power)) {
		auo_wait(limits, AUO_VDD_TO_HPD, auo_vdd_risen_at(power));
		return 0;
	}

	/* The limit counts from the end of the rise, which a regulator may not have declared. */
	if (!auo_line_is_wired(&power->enable.line))
		timeout_us += power->core->model->rise_us;

	err = auo_watch_hpd(power, timeout_us);
	if (err == -ETIMEDOUT)
		err = auo_watch_late_hpd(power);
	if (err)
		return err;

	auo_measure(limits, AUO_VDD_TO_HPD, power->on_at);
	dev_dbg(power->core->dev, "HPD high\n");

	return 0;
}

/* Wait until a powered panel accepts AUX and video. It stays powered even if it does not. */
int auo_power_wait_ready(struct auo_power *power)
{
	int err;

	lockdep_assert_held(&power->core->lock);

	auo_sleep_until(auo_vdd_risen_at(power));

	if (!power->ready && auo_is_edp(power->core)) {
		err = auo_wait_for_hpd(power);
		if (err)
			return err;
	}

	power->ready = true;
	power->reported_dead = false;
	auo_compat_aux_set_powered(power->aux, true);

	return 0;
}

void auo_power_down(struct auo_power *power)
{
	lockdep_assert_held(&power->core->lock);

	power->ready = false;
	auo_compat_aux_set_powered(power->aux, false);

	/* Should one of these fail, the other still takes the power away. */
	auo_line_off(&power->enable.line);
	auo_line_off(&power->vdd.line);

	if (power->handed_over)
		auo_wait_off_time(power);
}

/* For the EEPROM of an LVDS panel, where that has a supply of its own. */
int auo_power_eeprom(struct auo_power *power, bool on)
{
	lockdep_assert_held(&power->core->lock);

	return on ? auo_line_on(&power->vedid.line) : auo_line_off(&power->vedid.line);
}

/* Bring the panel to where it accepts AUX and video. On failure it is off. */
int auo_power_up(struct auo_power *power)
{
	unsigned int try;
	int err;

	lockdep_assert_held(&power->core->lock);

	for (try = 0; try < AUO_HPD_TRIES; try++) {
		err = auo_vdd_on(power);
		if (err) {
			auo_power_down(power);
			return err;
		}

		err = auo_power_wait_ready(power);
		if (!err)
			return 0;

		dev_dbg(power->core->dev, "no HPD in power-up %u: %pe\n", try + 1, ERR_PTR(err));
		auo_power_down(power);
	}

	if (!power->reported_dead)
		dev_err(power->core->dev,
			"no HPD within %u ms in %u power-ups (%pe): check VDD and the cable\n",
			AUO_LATE_HPD_MS, AUO_HPD_TRIES, ERR_PTR(err));
	power->reported_dead = true;

	return err;
}

/* Take VDD over as it is. Carries on after a failure, so that all can be switched off. */
int auo_power_adopt(struct auo_power *power)
{
	int vdd_err = auo_line_adopt(&power->vdd.line);
	int enable_err = auo_line_adopt(&power->enable.line);

	lockdep_assert_held(&power->core->lock);

	auo_compat_aux_set_powered(power->aux, auo_power_is_on(power));

	return vdd_err ?: enable_err;
}

/* As auo_line_reclaim(). Returns whether the panel reads as powered. */
bool auo_power_reclaim(struct auo_power *power)
{
	bool vdd = auo_line_reclaim(&power->vdd.line);
	bool enable = auo_line_reclaim(&power->enable.line);

	lockdep_assert_held(&power->core->lock);

	auo_line_reclaim(&power->vedid.line);
	auo_power_eeprom(power, false);

	return vdd && enable;
}

static void auo_put_hpd_gpio(void *data)
{
	struct auo_power *power = data;

	WRITE_ONCE(power->hpd_gpio_is_late, false);
	if (power->hpd_gpio)
		gpiod_put(power->hpd_gpio);
}

int auo_power_check(const struct auo_power *power)
{
	const struct auo_model *model = power->core->model;

	return auo_supply_check(&power->vdd, model, &model->vdd);
}

static int auo_request_hpd(struct auo_power *power)
{
	struct device *dev = power->core->dev;
	int err;

	power->no_hpd = auo_has(power->core, "no-hpd");
	if (power->no_hpd)
		return 0;

	/* A bridge may offer its GPIOs only once it has found us, so do not defer for this one. */
	err = auo_get_hpd_gpio(power);
	power->hpd_gpio_is_late = err == -EPROBE_DEFER;
	if (err && !power->hpd_gpio_is_late)
		return dev_err_probe(dev, err, "cannot get hpd-gpios\n");

	return devm_add_action_or_reset(dev, auo_put_hpd_gpio, power);
}

static int auo_request_vedid(struct auo_power *power)
{
	int err;

	if (!auo_has(power->core, "vedid-supply"))
		return 0;

	err = auo_supply_request(&power->vedid, power->core->dev, "vedid", "vedid-supply");

	/* Switching VDD's own rail for the EDID would power the panel without video. */
	if (!err)
		auo_supply_yield_to(&power->vedid, &power->vdd);

	return err;
}

int auo_power_init(struct auo_power *power, struct auo_core *core, struct drm_dp_aux *aux)
{
	int err;

	power->core = core;
	power->aux = aux;

	if (auo_has(core, "power-supply")) {
		err = auo_supply_request(&power->vdd, core->dev, "power", "power-supply");
		if (err)
			return err;
	} else {
		auo_supply_assume(&power->vdd, core->dev, "power-supply");
	}

	err = auo_gpio_request(&power->enable, core->dev, "enable", "enable-gpios");
	if (err)
		return err;

	return auo_is_edp(core) ? auo_request_hpd(power) : auo_request_vedid(power);
}
