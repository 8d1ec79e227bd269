// SPDX-License-Identifier: GPL-2.0
/*
 * The power sequence. The display controller starts its video between
 * prepare() and enable(), and ends it between disable() and unprepare().
 *
 * There is no runtime PM here. Autosuspend would hold VDD past the maximum
 * that follows the end of video, and one failed resume would stick.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "compat.h"
#include "panel-auo.h"

/* How long an eDP panel stays powered after an EDID read, in case a modeset follows. */
#define AUO_AUX_LINGER_MS	2000

/* Take the light away, and return once video may end. */
static void auo_go_dark(struct auo_panel *auo)
{
	ktime_t dark_at;

	auo_backlight_down(auo);
	if (auo->state != AUO_ENABLED && auo->state != AUO_HALF_ON)
		return;

	if (auo->pwm.pwm)
		dark_at = max(auo_switch_off_at(&auo->pwm), auo_switch_off_at(&auo->vled));
	else if (auo->state == AUO_ENABLED)
		dark_at = ktime_get_boottime();	/* its owner has just switched it off */
	else
		dark_at = 0;

	auo_wait(auo, AUO_VLED_TO_VIDEO_END, dark_at);
	auo->video_at = auo->state == AUO_ENABLED ? ktime_get_boottime() : 0;
	auo->state = AUO_PREPARED;
}

/* From any state. It also tries again whatever failed to switch off before. */
static void auo_go_off(struct auo_panel *auo)
{
	auo_go_dark(auo);

	if (auo->state == AUO_PREPARED) {
		auo_wait(auo, AUO_VIDEO_END_TO_VDD_OFF, ktime_get_boottime());
		auo_measure(auo, AUO_VDD_AFTER_VIDEO, auo->video_at);
	}

	auo_power_down(auo);
	auo_switch_off(&auo->vedid);
	auo->video_at = 0;
}

static int auo_wake(struct auo_panel *auo)
{
	if (auo->state == AUO_UNBOUND)
		return -ENODEV;

	if (auo->state == AUO_HALF_ON)
		auo_go_off(auo);

	return auo_power_up(auo);
}

int auo_prepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	int err;

	mutex_lock(&auo->lock);
	cancel_delayed_work(&auo->idle_work);
	err = auo_wake(auo);
	if (!err && auo->state != AUO_ENABLED)
		auo->state = AUO_PREPARED;
	mutex_unlock(&auo->lock);

	return err;
}

static void auo_check_video_start(struct auo_panel *auo)
{
	unsigned int limit_us = auo->limit_us[AUO_VDD_TO_VIDEO];

	auo_measure(auo, AUO_VDD_TO_VIDEO, auo->vdd_at);
	if (!limit_us || auo->measured_us[AUO_VDD_TO_VIDEO] <= limit_us || auo->reported_slow)
		return;

	auo->reported_slow = true;
	dev_warn(auo->dev, "the host took %lld us from prepare to enable; %s allows %u ms\n",
		 auo->measured_us[AUO_VDD_TO_VIDEO], auo->model->name, limit_us / 1000);
}

static void auo_go_light(struct auo_panel *auo)
{
	if (!auo->video_at)
		auo_check_video_start(auo);

	auo->video_at = ktime_get_boottime();
	auo->state = AUO_ENABLED;

	if (auo->pwm.pwm) {
		/* A failure is logged, and must not cost us the disable() that ends video. */
		auo_backlight_update(auo);
	} else {
		/* The backlight's owner may switch all of it on as soon as we return. */
		auo_wait(auo, AUO_VIDEO_TO_VLED, auo->video_at);
		auo_wait(auo, AUO_VIDEO_TO_LIGHT, auo->video_at);
	}
}

int auo_enable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	int err;

	mutex_lock(&auo->lock);
	if (auo->state == AUO_PREPARED)
		auo_go_light(auo);

	/* We are called even if prepare() failed. The error keeps a backlight phandle dark. */
	err = auo->state == AUO_ENABLED ? 0 : -ENODEV;
	mutex_unlock(&auo->lock);

	return err;
}

int auo_disable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);

	mutex_lock(&auo->lock);
	if (auo->state == AUO_ENABLED)
		auo_go_dark(auo);
	mutex_unlock(&auo->lock);

	return 0;
}

/* Never fails: the core would go on thinking the panel prepared, and skip the next prepare(). */
int auo_unprepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);

	mutex_lock(&auo->lock);
	if (auo->state != AUO_UNBOUND)
		auo_go_off(auo);
	mutex_unlock(&auo->lock);

	return 0;
}

/* Make an eDP panel answer on AUX, for long enough that a modeset can share the power-up. */
int auo_sequence_open_aux(struct auo_panel *auo)
{
	int err;

	lockdep_assert_held(&auo->lock);

	err = auo_wake(auo);
	if (!err && auo->state == AUO_OFF) {
		auo->state = AUO_AUX_ONLY;
		schedule_delayed_work(&auo->idle_work, msecs_to_jiffies(AUO_AUX_LINGER_MS));
	}

	return err;
}

static void auo_idle_work(struct work_struct *work)
{
	struct auo_panel *auo = container_of(to_delayed_work(work), struct auo_panel, idle_work);

	mutex_lock(&auo->lock);
	if (auo->state == AUO_HALF_ON || auo->state == AUO_AUX_ONLY)
		auo_go_off(auo);
	mutex_unlock(&auo->lock);
}

static void auo_sequence_let_go(void *data)
{
	struct auo_panel *auo = data;

	cancel_delayed_work_sync(&auo->idle_work);
	backlight_disable(auo->base.backlight);

	mutex_lock(&auo->lock);
	auo_go_off(auo);
	auo->state = AUO_UNBOUND;

	/* Whoever binds next cannot know when VDD dropped, so we owe the off time. */
	auo_power_wait_off_time(auo);
	mutex_unlock(&auo->lock);
}

/* A backlight that we know nothing of may well be on. */
static bool auo_looks_lit(struct auo_panel *auo)
{
	if (!auo_switch_is_up(&auo->vdd) || !auo_switch_is_up(&auo->enable))
		return false;

	if (auo->pwm.pwm)
		return auo_backlight_is_lit(auo);

	return !auo->base.backlight || backlight_get_brightness(auo->base.backlight);
}

static int auo_adopt(struct auo_panel *auo)
{
	struct auo_switch *lines[] = {
		&auo->vdd, &auo->enable, &auo->vled, &auo->pwm, &auo->led_en,
	};
	unsigned int i;
	int err = 0;
	bool lit;

	/* Carry on after a failure, so that all that can be switched off later is. */
	for (i = 0; i < ARRAY_SIZE(lines); i++) {
		err = auo_switch_adopt(lines[i]) ?: err;
		if (lines[i]->on)
			auo->state = AUO_HALF_ON;
	}
	if (err)
		return err;

	lit = auo_looks_lit(auo);
	if (lit)
		auo->state = AUO_ENABLED;
	else if (auo->state == AUO_HALF_ON)
		schedule_delayed_work(&auo->idle_work, 0);

	/*
	 * Our own lines, all on, prove that the bootloader saw HPD. VDD may have
	 * only just come on, and so may a backlight that starts lit.
	 */
	auo->awake = lit && auo->pwm.pwm;
	auo_compat_aux_set_powered(auo->aux, auo->awake);

	if (auo->pwm.pwm) {
		auo_backlight_init_level(auo, lit);
		/* The bootloader's waveform may be outside the panel's limits. */
		if (lit)
			auo_backlight_update(auo);
	}

	return 0;
}

/*
 * Take the panel over from the bootloader, until the driver is unbound. A lit
 * panel stays lit. One that is half on is switched off in the background.
 */
int auo_sequence_take_over(struct auo_panel *auo)
{
	bool lit;
	int err;

	auo_limits_init(auo);
	INIT_DELAYED_WORK(&auo->idle_work, auo_idle_work);

	err = devm_add_action(auo->dev, auo_sequence_let_go, auo);
	if (err)
		return err;

	mutex_lock(&auo->lock);
	err = auo_adopt(auo);
	lit = auo->state == AUO_ENABLED;
	mutex_unlock(&auo->lock);

	if (!lit)
		backlight_disable(auo->base.backlight);

	return err;
}
