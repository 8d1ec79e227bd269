// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight as three lines of the panel's own node.
 *
 * AUO wants VLED, then PWM, then LED_EN, and the reverse on the way down.
 * pwm-backlight leaves no time between its supply and its PWM, and on newer
 * kernels starts the PWM first, so it cannot stand in.
 */

#include <linux/backlight.h>
#include <linux/minmax.h>

#include "backlight.h"
#include "brightness.h"
#include "compat.h"
#include "line-gpio.h"
#include "line-pwm.h"
#include "line-supply.h"

enum auo_step {
	AUO_STEP_VLED,
	AUO_STEP_PWM,
	AUO_STEP_LED_EN,
	AUO_STEPS_DONE,
};

/**
 * struct auo_own - a backlight whose lines are ours
 * @base: the backlight
 * @vled: vled-supply
 * @pwm: pwms
 * @led_en: vled-enable-gpios
 * @next: the next step up
 * @scale: the duty for each level
 * @level: the brightness to show while there is video
 */
struct auo_own {
	struct auo_backlight base;
	struct auo_supply vled;
	struct auo_pwm pwm;
	struct auo_gpio led_en;
	enum auo_step next;
	struct auo_scale scale;
	unsigned int level;
};

static struct auo_own *to_auo_own(struct auo_backlight *bl)
{
	return container_of(bl, struct auo_own, base);
}

static bool auo_any_line_is_on(const struct auo_own *own)
{
	return own->vled.line.on || own->pwm.line.on || own->led_en.line.on;
}

/* Every step is tried, whatever became of the one before. */
static int auo_lines_down(struct auo_own *own)
{
	struct auo_limits *limits = &own->base.core->limits;

	own->next = AUO_STEP_VLED;

	auo_line_off(&own->led_en.line);

	if (own->pwm.line.on)
		auo_wait(limits, AUO_LED_EN_TO_PWM_OFF, auo_line_off_at(&own->led_en.line));
	auo_line_off(&own->pwm.line);

	if (own->vled.line.on)
		auo_wait(limits, AUO_PWM_TO_VLED_OFF, auo_line_off_at(&own->pwm.line));
	auo_line_off(&own->vled.line);

	return auo_any_line_is_on(own) ? -EIO : 0;
}

/* Take the steps that are due. */
static int auo_lines_up(struct auo_own *own)
{
	bool has_led_en = auo_line_is_wired(&own->led_en.line);
	struct auo_backlight *bl = &own->base;
	int err;

	if (own->next == AUO_STEP_VLED) {
		/* An earlier failure may have left a later step on. */
		err = auo_lines_down(own);
		if (err || auo_too_soon(bl, AUO_VIDEO_TO_VLED, bl->video_at))
			return err;

		err = auo_line_on(&own->vled.line);
		if (err)
			return err;
		own->next = AUO_STEP_PWM;
	}

	if (own->next == AUO_STEP_PWM) {
		/* Where LED_EN is tied high, it is the PWM that makes the light. */
		if (!has_led_en && auo_too_soon(bl, AUO_VIDEO_TO_LIGHT, bl->video_at))
			return 0;
		if (auo_too_soon(bl, AUO_VLED_TO_PWM, own->vled.line.on_at))
			return 0;

		err = auo_line_on(&own->pwm.line);
		if (err)
			return err;
		own->next = has_led_en ? AUO_STEP_LED_EN : AUO_STEPS_DONE;
	}

	if (own->next == AUO_STEP_LED_EN) {
		if (auo_too_soon(bl, AUO_VIDEO_TO_LIGHT, bl->video_at) ||
		    auo_too_soon(bl, AUO_PWM_TO_LED_EN, own->pwm.line.on_at))
			return 0;

		err = auo_line_on(&own->led_en.line);
		if (err)
			return err;
		own->next = AUO_STEPS_DONE;
	}

	return 0;
}

static int auo_own_up(struct auo_backlight *bl)
{
	struct auo_own *own = to_auo_own(bl);
	int err;

	/* A duty of zero under a high LED_EN is not allowed, so level 0 goes all the way down. */
	if (!own->level)
		return auo_lines_down(own);

	err = auo_pwm_set_duty(&own->pwm, auo_level_to_duty(&own->scale, own->level));
	if (err)
		return err;

	err = auo_lines_up(own);
	if (err)
		auo_lines_down(own);

	return err;
}

static ktime_t auo_own_down(struct auo_backlight *bl)
{
	struct auo_own *own = to_auo_own(bl);

	auo_lines_down(own);

	return max(auo_line_off_at(&own->pwm.line), auo_line_off_at(&own->vled.line));
}

/* Some PWM controllers refuse to suspend while a channel is enabled. */
static void auo_own_park(struct auo_backlight *bl, bool parked)
{
	struct auo_pwm *pwm = &to_auo_own(bl)->pwm;

	if (parked)
		auo_pwm_stop(pwm);
	else
		auo_line_refresh(&pwm->line);
}

static void auo_own_reclaim(struct auo_backlight *bl)
{
	struct auo_own *own = to_auo_own(bl);

	auo_line_reclaim(&own->vled.line);
	auo_pwm_reclaim(&own->pwm, bl->core);
	auo_line_reclaim(&own->led_en.line);
	auo_lines_down(own);
}

/* A stopped PWM's level is undefined, so it runs on where that matters. */
static void auo_own_let_go(struct auo_backlight *bl)
{
	struct auo_own *own = to_auo_own(bl);

	if (!auo_pwm_is_inverted(&own->pwm) && auo_line_is_wired(&own->led_en.line))
		auo_pwm_stop(&own->pwm);
}

static int auo_own_adopt(struct auo_backlight *bl, bool *lit, bool *partly_on)
{
	struct auo_own *own = to_auo_own(bl);
	int vled_err = auo_line_adopt(&own->vled.line);
	int pwm_err = auo_line_adopt(&own->pwm.line);
	int led_en_err = auo_line_adopt(&own->led_en.line);

	*lit = auo_line_is_up(&own->vled.line) && auo_line_is_up(&own->pwm.line) &&
	       auo_line_is_up(&own->led_en.line);
	*partly_on = auo_any_line_is_on(own);

	return vled_err ?: pwm_err ?: led_en_err;
}

static void auo_own_keep(struct auo_backlight *bl)
{
	struct auo_own *own = to_auo_own(bl);
	u64 duty;

	own->next = AUO_STEPS_DONE;

	/* Its waveform may be outside the panel's limits. One that cannot be read is left be. */
	if (auo_pwm_read_duty(&own->pwm, &duty)) {
		own->level = auo_duty_to_level(&own->scale, duty);
		auo_backlight_update(bl);
	} else if (!own->level) {
		own->level = AUO_MAX_LEVEL;
	}
}

static int auo_own_update_status(struct backlight_device *bd)
{
	struct auo_own *own = bl_get_data(bd);
	int err;

	mutex_lock(&own->base.core->lock);
	own->level = backlight_get_brightness(bd);
	err = auo_backlight_update(&own->base);
	mutex_unlock(&own->base.core->lock);

	return err;
}

static const struct backlight_ops auo_own_device_ops = {
	.update_status = auo_own_update_status,
};

/* The DRM core may switch it as early as it likes: that only sets the level. */
static struct backlight_device *auo_own_publish(struct auo_backlight *bl)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_MAX_LEVEL,
		.brightness = to_auo_own(bl)->level,
		.power = bl->has_video ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF,
	};
	struct device *dev = bl->core->dev;
	struct backlight_device *bd;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, to_auo_own(bl),
					    &auo_own_device_ops, &props);
	if (IS_ERR(bd))
		dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	return bd;
}

static int auo_own_check(struct auo_backlight *bl)
{
	const struct auo_model *model = bl->core->model;
	struct auo_own *own = to_auo_own(bl);

	if (own->level > AUO_MAX_LEVEL) {
		dev_warn(bl->core->dev, "default-brightness is %u; 0 to %u are allowed\n",
			 own->level, AUO_MAX_LEVEL);
		own->level = AUO_MAX_LEVEL;
	}

	return auo_supply_check(&own->vled, model, &model->vled);
}

static const struct auo_backlight_ops auo_own_ops = {
	.up = auo_own_up,
	.down = auo_own_down,
	.adopt = auo_own_adopt,
	.keep = auo_own_keep,
	.publish = auo_own_publish,
	.park = auo_own_park,
	.reclaim = auo_own_reclaim,
	.check = auo_own_check,
	.let_go = auo_own_let_go,
};

static int auo_own_request_lines(struct auo_own *own, struct auo_core *core)
{
	int err;

	if (auo_has(core, "vled-supply")) {
		err = auo_supply_request(&own->vled, core->dev, "vled", "vled-supply");
		if (err)
			return err;
	}

	err = auo_gpio_request(&own->led_en, core->dev, "vled-enable", "vled-enable-gpios");
	if (err)
		return err;

	return auo_pwm_request(&own->pwm, core);
}

struct auo_backlight *auo_own_backlight_create(struct auo_core *core)
{
	struct auo_own *own = devm_kzalloc(core->dev, sizeof(*own), GFP_KERNEL);
	int err;

	if (!own)
		return ERR_PTR(-ENOMEM);

	err = auo_own_request_lines(own, core);
	if (err)
		return ERR_PTR(err);

	auo_backlight_init(&own->base, core, &auo_own_ops);
	auo_scale_init(&own->scale, &core->model->pwm, auo_pwm_period(&own->pwm));
	own->level = AUO_MAX_LEVEL;
	of_property_read_u32(core->dev->of_node, "default-brightness", &own->level);

	return &own->base;
}
