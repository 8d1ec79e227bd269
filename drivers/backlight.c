// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight, for a panel node with pwms.
 *
 * AUO wants VLED, then PWM, then LED_EN, and the reverse on the way down.
 * pwm-backlight starts its PWM before its supply, so it cannot stand in.
 */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "compat.h"
#include "panel-auo.h"

#define AUO_MAX_LEVEL		255

/* Lightness is a fraction of this many bits. Its cube times a period fits in a u64. */
#define AUO_LIGHTNESS_BITS	12
#define AUO_FULL_LIGHTNESS	BIT(AUO_LIGHTNESS_BITS)

static u64 auo_least_duty(const struct auo_panel *auo)
{
	const struct auo_pwm_limits *limits = &auo->model->pwm;
	u64 period = auo->pwm.pwm_state.period;
	bool slow = period * limits->slow_hz > NSEC_PER_SEC;

	return DIV_ROUND_UP_ULL(period * (slow ? limits->slow_min_duty : limits->min_duty), 100);
}

/* The eye takes lightness to be about the cube root of the light. */
static u64 auo_lightness_to_duty(const struct auo_panel *auo, u64 lightness)
{
	return (auo->pwm.pwm_state.period * lightness * lightness * lightness) >>
	       (3 * AUO_LIGHTNESS_BITS);
}

/* Levels 1 to AUO_MAX_LEVEL are even steps of lightness, from the least duty to full. */
static u64 auo_level_to_duty(const struct auo_panel *auo, unsigned int level)
{
	u64 least = auo_least_duty(auo);
	unsigned int dimmest = 0, bit, steps;

	for (bit = AUO_FULL_LIGHTNESS / 2; bit; bit /= 2)
		if (auo_lightness_to_duty(auo, dimmest | bit) <= least)
			dimmest |= bit;

	steps = (AUO_FULL_LIGHTNESS - dimmest) * (level - 1) / (AUO_MAX_LEVEL - 1);

	return max(least, auo_lightness_to_duty(auo, dimmest + steps));
}

/* Start at the bootloader's brightness if it left the panel @lit, and otherwise at full. */
void auo_backlight_init_level(struct auo_panel *auo, bool lit)
{
	struct pwm_state found;
	u64 duty;

	auo->level = AUO_MAX_LEVEL;
	if (!lit)
		return;

	pwm_get_state(auo->pwm.pwm, &found);
	duty = pwm_get_relative_duty_cycle(&found, auo->pwm.pwm_state.period);
	if (found.polarity != auo->pwm.pwm_state.polarity)
		duty = auo->pwm.pwm_state.period - duty;

	while (auo->level > 1 && auo_level_to_duty(auo, auo->level - 1) >= duty)
		auo->level--;
}

bool auo_backlight_is_lit(const struct auo_panel *auo)
{
	return auo->pwm.on && auo_switch_is_up(&auo->vled) && auo_switch_is_up(&auo->led_en);
}

/* Every step is tried, whatever became of the one before. */
int auo_backlight_down(struct auo_panel *auo)
{
	int err;

	err = auo_switch_off(&auo->led_en);

	if (auo->pwm.on)
		auo_wait(auo, AUO_LED_EN_TO_PWM_OFF, auo_switch_off_at(&auo->led_en));
	err = auo_switch_off(&auo->pwm) ?: err;

	if (auo->vled.on)
		auo_wait(auo, AUO_PWM_TO_VLED_OFF, auo_switch_off_at(&auo->pwm));

	return auo_switch_off(&auo->vled) ?: err;
}

static int auo_backlight_up(struct auo_panel *auo)
{
	int err;

	/* An earlier failure may have left a later step on. */
	err = auo_backlight_down(auo);
	if (err)
		return err;

	auo_wait(auo, AUO_VIDEO_TO_VLED, auo->video_at);
	err = auo_switch_on(&auo->vled);
	if (err)
		return err;

	/* Where LED_EN is tied high, it is the PWM that makes the light. */
	if (!auo->led_en.gpio)
		auo_wait(auo, AUO_VIDEO_TO_LIGHT, auo->video_at);
	auo_wait(auo, AUO_VLED_TO_PWM, auo->vled.on_at);
	err = auo_switch_on(&auo->pwm);
	if (err || !auo->led_en.gpio)
		return err;

	auo_wait(auo, AUO_VIDEO_TO_LIGHT, auo->video_at);
	auo_wait(auo, AUO_PWM_TO_LED_EN, auo->pwm.on_at);

	return auo_switch_on(&auo->led_en);
}

/* Make the pins agree with the level and the panel's state. */
int auo_backlight_update(struct auo_panel *auo)
{
	int err;

	lockdep_assert_held(&auo->lock);

	/* A duty of zero under a high LED_EN is not allowed, so level 0 goes all the way down. */
	if (auo->state != AUO_ENABLED || !auo->level)
		return auo_backlight_down(auo);

	auo->pwm.pwm_state.duty_cycle = auo_level_to_duty(auo, auo->level);
	if (auo_backlight_is_lit(auo))
		return auo_switch_on(&auo->pwm);

	err = auo_backlight_up(auo);
	if (err)
		auo_backlight_down(auo);

	return err;
}

static int auo_backlight_update_status(struct backlight_device *bd)
{
	struct auo_panel *auo = bl_get_data(bd);
	bool dark;
	int err;

	/*
	 * Not backlight_is_blank(): a blanked framebuffer disables the panel
	 * anyway, and its flag would keep the next DRM client in the dark.
	 */
	dark = bd->props.power != BACKLIGHT_POWER_ON || bd->props.state & BL_CORE_SUSPENDED;

	mutex_lock(&auo->lock);
	auo->level = dark ? 0 : bd->props.brightness;
	err = auo_backlight_update(auo);
	mutex_unlock(&auo->lock);

	return err;
}

static const struct backlight_ops auo_backlight_ops = {
	/* Go down before the PWM suspends, even if the display controller suspends later. */
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = auo_backlight_update_status,
};

int auo_backlight_register(struct auo_panel *auo)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_MAX_LEVEL,
		.brightness = auo->level,
	};
	struct backlight_device *bd;

	if (!auo->pwm.pwm)
		return 0;

	bd = devm_backlight_device_register(auo->dev, dev_name(auo->dev), auo->dev, auo,
					    &auo_backlight_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(auo->dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}
