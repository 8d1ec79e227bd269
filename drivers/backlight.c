// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight: our own three lines, or another driver's device.
 *
 * AUO wants VLED, then PWM, then LED_EN, and the reverse on the way down.
 * pwm-backlight leaves no time between its supply and its PWM, and on newer
 * kernels starts the PWM first, so it cannot stand in.
 *
 * Going up takes its steps from an alarm, and holds nobody up. Going down
 * waits, since the host may not end its video until that is over.
 */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "compat.h"
#include "panel-auo.h"

static bool auo_backlight_is_ours(const struct auo_panel *auo)
{
	return auo->backlight.pwm.pwm;
}

/* Every step is tried, whatever became of the one before. */
static int auo_lines_down(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;

	bl->next = AUO_STEP_VLED;

	auo_switch_off(&bl->led_en);

	if (bl->pwm.on)
		auo_wait(auo, AUO_LED_EN_TO_PWM_OFF, auo_switch_off_at(&bl->led_en));
	auo_switch_off(&bl->pwm);

	if (bl->vled.on)
		auo_wait(auo, AUO_PWM_TO_VLED_OFF, auo_switch_off_at(&bl->pwm));
	auo_switch_off(&bl->vled);

	return bl->led_en.on || bl->pwm.on || bl->vled.on ? -EIO : 0;
}

/* Whether an interval is still running. If it is, the alarm is set for its end. */
static bool auo_too_soon(struct auo_panel *auo, enum auo_interval interval, ktime_t since)
{
	ktime_t deadline = auo_deadline(auo, interval, since);

	if (auo_has_come(deadline)) {
		auo_measure(auo, interval, since);
		return false;
	}

	auo_alarm_set(&auo->backlight.alarm, deadline);

	return true;
}

/* Take the steps that are due. */
static int auo_lines_up(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;
	int err;

	if (bl->next == AUO_STEP_VLED) {
		/* An earlier failure may have left a later step on. */
		err = auo_lines_down(auo);
		if (err || auo_too_soon(auo, AUO_VIDEO_TO_VLED, bl->video_at))
			return err;

		err = auo_switch_on(&bl->vled);
		if (err)
			return err;
		bl->next = AUO_STEP_PWM;
	}

	if (bl->next == AUO_STEP_PWM) {
		/* Where LED_EN is tied high, it is the PWM that makes the light. */
		if (!bl->led_en.gpio && auo_too_soon(auo, AUO_VIDEO_TO_LIGHT, bl->video_at))
			return 0;
		if (auo_too_soon(auo, AUO_VLED_TO_PWM, bl->vled.on_at))
			return 0;

		err = auo_switch_on(&bl->pwm);
		if (err)
			return err;
		bl->next = bl->led_en.gpio ? AUO_STEP_LED_EN : AUO_STEPS_DONE;
	}

	if (bl->next == AUO_STEP_LED_EN) {
		if (auo_too_soon(auo, AUO_VIDEO_TO_LIGHT, bl->video_at) ||
		    auo_too_soon(auo, AUO_PWM_TO_LED_EN, bl->pwm.on_at))
			return 0;

		err = auo_switch_on(&bl->led_en);
		if (err)
			return err;
		bl->next = AUO_STEPS_DONE;
	}

	return 0;
}

/* Another driver switches all of its lines at once, so every delay comes first. */
static void auo_other_up(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;

	if (bl->next == AUO_STEPS_DONE ||
	    auo_too_soon(auo, AUO_VIDEO_TO_VLED, bl->video_at) ||
	    auo_too_soon(auo, AUO_VIDEO_TO_LIGHT, bl->video_at))
		return;

	backlight_enable(bl->other);
	bl->next = AUO_STEPS_DONE;
}

/* Move the light towards what the level and the video allow. */
static int auo_backlight_update(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;
	bool allowed = bl->has_video && !bl->asleep;
	int err;

	lockdep_assert_held(&auo->lock);

	if (!auo_backlight_is_ours(auo)) {
		if (allowed)
			auo_other_up(auo);
		return 0;
	}

	/* A duty of zero under a high LED_EN is not allowed, so level 0 goes all the way down. */
	if (!allowed || !bl->level)
		return auo_lines_down(auo);

	err = auo_switch_set_duty(&bl->pwm, auo_level_to_duty(auo, bl->level));
	if (err)
		return err;

	err = auo_lines_up(auo);
	if (err)
		auo_lines_down(auo);

	return err;
}

static void auo_backlight_alarm(struct work_struct *work)
{
	struct auo_panel *auo = container_of(work, struct auo_panel, backlight.alarm.work);

	mutex_lock(&auo->lock);
	if (auo->backlight.has_video)
		auo_backlight_update(auo);
	mutex_unlock(&auo->lock);
}

/* Light up in the background, for video that runs from @video_at. */
void auo_backlight_start(struct auo_panel *auo, ktime_t video_at)
{
	auo->backlight.has_video = true;
	auo->backlight.video_at = video_at;
	auo_alarm_set(&auo->backlight.alarm, video_at);
}

/* Wait for a light that is not ours: its owner may switch it on as soon as enable() returns. */
void auo_backlight_finish(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;

	if (auo_backlight_is_ours(auo))
		return;

	auo_wait(auo, AUO_VIDEO_TO_VLED, bl->video_at);
	auo_wait(auo, AUO_VIDEO_TO_LIGHT, bl->video_at);
	auo_other_up(auo);
}

/* Returns when the last of the light's lines went off, or 0 if that was before our time. */
ktime_t auo_backlight_stop(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;
	bool had_video = bl->has_video;

	bl->has_video = false;
	auo_alarm_clear(&bl->alarm);
	auo_lines_down(auo);

	if (auo_backlight_is_ours(auo))
		return max(auo_switch_off_at(&bl->pwm), auo_switch_off_at(&bl->vled));
	if (!had_video)
		return 0;

	backlight_disable(bl->other);

	return ktime_get_boottime();
}

/* Some PWM controllers refuse to suspend while a channel is enabled. */
void auo_backlight_suspend(struct auo_panel *auo)
{
	auo->backlight.asleep = true;
	auo_alarm_clear(&auo->backlight.alarm);
	auo_backlight_update(auo);
	auo_switch_run_pwm(&auo->backlight.pwm, false);
}

void auo_backlight_resume(struct auo_panel *auo)
{
	auo->backlight.asleep = false;
	auo_switch_run_pwm(&auo->backlight.pwm, true);
	auo_backlight_update(auo);
}

/* After the last stop. A stopped PWM's level is undefined, so it runs on where that matters. */
void auo_backlight_let_go(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;

	auo_alarm_destroy(&bl->alarm);
	if (bl->pwm.pwm_state.polarity == PWM_POLARITY_NORMAL && bl->led_en.gpio)
		auo_switch_run_pwm(&bl->pwm, false);
}

/* Take our lines over as they are. Carries on after a failure, so that all can be switched off. */
int auo_backlight_adopt(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;
	int vled_err = auo_switch_adopt(&bl->vled);
	int pwm_err = auo_switch_adopt(&bl->pwm);
	int led_en_err = auo_switch_adopt(&bl->led_en);

	if (vled_err)
		return vled_err;

	return pwm_err ? pwm_err : led_en_err;
}

/* A line or a backlight that we know nothing of may well be on. */
bool auo_backlight_looks_lit(const struct auo_panel *auo)
{
	const struct auo_backlight *bl = &auo->backlight;

	if (bl->other)
		return backlight_get_brightness(bl->other);

	return auo_switch_is_up(&bl->vled) && auo_switch_is_up(&bl->pwm) &&
	       auo_switch_is_up(&bl->led_en);
}

/* Keep the bootloader's light, at its brightness. */
void auo_backlight_keep(struct auo_panel *auo)
{
	struct auo_backlight *bl = &auo->backlight;
	u64 duty;

	bl->has_video = true;
	bl->next = AUO_STEPS_DONE;

	/* Its waveform may be outside the panel's limits. One that cannot be read is left be. */
	if (auo_switch_read_duty(&bl->pwm, &duty)) {
		bl->level = auo_duty_to_level(auo, duty);
		auo_backlight_update(auo);
	} else if (!bl->level) {
		bl->level = AUO_MAX_LEVEL;
	}
}

static int auo_backlight_update_status(struct backlight_device *bd)
{
	struct auo_panel *auo = bl_get_data(bd);
	int err;

	mutex_lock(&auo->lock);

	/*
	 * Not backlight_is_blank(): a blanked framebuffer disables the panel
	 * anyway, and its flag would keep the next DRM client in the dark.
	 */
	auo->backlight.level = bd->props.power == BACKLIGHT_POWER_ON ? bd->props.brightness : 0;
	err = auo_backlight_update(auo);
	mutex_unlock(&auo->lock);

	return err;
}

static const struct backlight_ops auo_backlight_ops = {
	.update_status = auo_backlight_update_status,
};

int auo_backlight_register(struct auo_panel *auo)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_MAX_LEVEL,
		.brightness = auo->backlight.level,
	};
	struct backlight_device *bd;

	if (!auo_backlight_is_ours(auo)) {
		if (!auo->backlight.has_video)
			backlight_disable(auo->backlight.other);
		return 0;
	}

	bd = devm_backlight_device_register(auo->dev, dev_name(auo->dev), auo->dev, auo,
					    &auo_backlight_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(auo->dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}

static int auo_backlight_get_other(struct auo_panel *auo)
{
	static struct lock_class_key outside_backlight_locks;
	struct backlight_device *other = devm_of_find_backlight(auo->dev);

	if (IS_ERR(other))
		return dev_err_probe(auo->dev, PTR_ERR(other), "cannot get backlight\n");

	/* We call that device under our lock, whereas our own calls us under its. */
	lockdep_set_class(&auo->lock, &outside_backlight_locks);
	auo->backlight.other = other;

	return 0;
}

int auo_backlight_get(struct auo_panel *auo)
{
	const struct auo_pwm_limits *limits = &auo->model->pwm;
	struct auo_backlight *bl = &auo->backlight;
	u64 period;
	int err;

	auo_alarm_init(&bl->alarm, auo_backlight_alarm);

	if (!auo_has(auo, "pwms"))
		return auo_backlight_get_other(auo);

	if (auo_has(auo, "vled-supply")) {
		err = auo_switch_get_supply(&bl->vled, auo->dev, "vled", "vled-supply");
		if (err)
			return err;
	}

	err = auo_switch_get_gpio(&bl->led_en, auo->dev, "vled-enable", "vled-enable-gpios");
	if (err)
		return err;

	err = auo_switch_get_pwm(&bl->pwm, auo->dev);
	if (err)
		return err;

	period = bl->pwm.pwm_state.period;
	if (period * limits->min_hz > NSEC_PER_SEC || period * limits->max_hz < NSEC_PER_SEC)
		return dev_err_probe(auo->dev, -EINVAL,
				     "pwms has a period of %llu ns (%llu Hz); %s allows %u to %u Hz\n",
				     period, period ? div64_u64(NSEC_PER_SEC, period) : 0,
				     auo->model->name, limits->min_hz, limits->max_hz);

	bl->level = AUO_MAX_LEVEL;
	of_property_read_u32(auo->dev->of_node, "default-brightness", &bl->level);
	if (bl->level > AUO_MAX_LEVEL) {
		dev_warn(auo->dev, "default-brightness is %u; 0 to %u are allowed\n", bl->level,
			 AUO_MAX_LEVEL);
		bl->level = AUO_MAX_LEVEL;
	}

	return 0;
}
