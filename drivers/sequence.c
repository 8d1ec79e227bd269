// SPDX-License-Identifier: GPL-2.0
/*
 * The state machine, as drawn in Documentation/design.md: first the moves
 * between states, then the events that make them.
 *
 * Most hosts start their video between prepare() and enable(), and end it
 * between disable() and unprepare(). Some leave calls out or reorder them, so
 * every event is defined in every state.
 *
 * There is no runtime PM here. Autosuspend counts in jiffies and knows nothing
 * of the maximum that follows the end of video, and one failed resume would stick.
 */

#include <linux/device.h>

#include "panel-auo.h"

/* How long an eDP panel stays powered after an EDID read, in case a modeset follows. */
#define AUO_AUX_LINGER_MS	2000

/* What a host that calls enable() before it starts video is allowed for doing so. */
#define AUO_TRAINING_US		(50 * USEC_PER_MSEC)

static void auo_enter(struct auo_panel *auo, enum auo_state state)
{
	auo->sequence.state = state;
	auo_alarm_clear(&auo->sequence.alarm);
}

/* For the states that end by themselves, in AUO_OFF. */
static void auo_enter_until(struct auo_panel *auo, enum auo_state state, ktime_t at)
{
	auo->sequence.state = state;
	auo_alarm_set(&auo->sequence.alarm, at);
}

/* To AUO_PREPARED, from a state that may be lit. Returns once video may end. */
static void auo_go_dark(struct auo_panel *auo)
{
	ktime_t dark_at = auo_backlight_stop(auo);

	if (auo_power_is_on(auo))
		auo_wait(auo, AUO_VLED_TO_VIDEO_END, dark_at);

	auo_gap_open(auo, ktime_get_boottime(), true);
	auo_enter(auo, AUO_PREPARED);
}

/* To AUO_OFF, from any state. It also tries again whatever failed to switch off before. */
static void auo_go_off(struct auo_panel *auo)
{
	struct auo_sequence *seq = &auo->sequence;

	switch (seq->state) {
	case AUO_HALF_ON:
	case AUO_ADOPTED:
	case AUO_ENABLED:
		auo_go_dark(auo);
		fallthrough;
	case AUO_PREPARED:
		seq->released_at = ktime_get_boottime();
		fallthrough;
	case AUO_HELD:
		auo_wait(auo, AUO_VIDEO_END_TO_VDD_OFF, seq->released_at);
		if (auo->gap.after_video)
			auo_measure(auo, AUO_VDD_AFTER_VIDEO, auo->gap.opened_at);
		break;
	default:
		break;
	}

	auo_backlight_stop(auo);
	auo_power_down(auo);
	auo_edid_power_down(auo);
	auo_enter(auo, AUO_OFF);
}

/* To AUO_HELD, from AUO_PREPARED; or to AUO_OFF, if there is no time left to hold. */
static void auo_hold(struct auo_panel *auo)
{
	ktime_t until = auo_gap_hold_until(auo);

	if (auo->sequence.asleep || auo_has_come(until)) {
		auo_go_off(auo);
		return;
	}

	auo->sequence.released_at = ktime_get_boottime();
	auo_enter_until(auo, AUO_HELD, until);
}

/* To AUO_PREPARED or AUO_FAILED, for a host that will take @host_us to start its video. */
static int auo_go_ready(struct auo_panel *auo, s64 host_us)
{
	enum auo_state state = auo->sequence.state;
	ktime_t was_on_at = auo->power.on_at;
	int err;

	if (state == AUO_ADOPTED)
		auo_go_dark(auo);	/* the host is about to restart its video */
	else if (state == AUO_HALF_ON || (state == AUO_HELD && !auo_gap_has_room(auo, host_us)))
		auo_go_off(auo);

	err = auo_power_up(auo);
	if (err) {
		auo_enter(auo, AUO_FAILED);
		return err;
	}

	if (auo->power.on_at != was_on_at || state == AUO_AUX_ONLY)
		auo_gap_open(auo, auo->power.on_at, false);
	auo_enter(auo, AUO_PREPARED);

	return 0;
}

/* To AUO_ENABLED, from AUO_PREPARED, once the host's video is running. */
static void auo_go_light(struct auo_panel *auo)
{
	auo_gap_close(auo);
	auo_enter(auo, AUO_ENABLED);
	auo_backlight_start(auo, ktime_get_boottime());
	auo_backlight_finish(auo);
}

/* The same, for a host that cannot start its video until we return. */
static void auo_go_light_later(struct auo_panel *auo)
{
	auo_enter(auo, AUO_ENABLED);
	auo_backlight_start(auo, ktime_add_us(ktime_get_boottime(), AUO_TRAINING_US));
}

int auo_prepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	struct auo_sequence *seq = &auo->sequence;
	int err = 0;

	mutex_lock(&auo->lock);
	switch (seq->state) {
	case AUO_UNBOUND:
		err = -ENODEV;
		break;
	case AUO_ENABLED:
		/* A host that enabled first has all of its training still before it. */
		if (!seq->prepared && !auo_has_come(auo->backlight.video_at))
			auo_go_light_later(auo);
		break;
	case AUO_PREPARED:
		break;
	default:
		err = auo_go_ready(auo, auo->gap.host_us);
		if (!err)
			auo_gap_hand_to_host(auo);
	}
	seq->prepared = !err;
	mutex_unlock(&auo->lock);

	return err;
}

int auo_enable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	struct auo_sequence *seq = &auo->sequence;
	int err = 0;

	mutex_lock(&auo->lock);
	switch (seq->state) {
	case AUO_UNBOUND:
	case AUO_FAILED:
		/* Hosts call this even if prepare() failed, but they have sent no video. */
		err = -ENODEV;
		break;
	case AUO_ENABLED:
		break;
	case AUO_PREPARED:
		/* An eDP host that has yet to ask for modes prepared at its probe, not for us. */
		if (auo_is_edp(auo) && !seq->in_use)
			auo_go_light_later(auo);
		else
			auo_go_light(auo);
		break;
	default:
		err = auo_go_ready(auo, AUO_TRAINING_US);
		if (!err)
			auo_go_light_later(auo);
	}
	seq->in_use = true;
	mutex_unlock(&auo->lock);

	return err;
}

int auo_disable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	struct auo_sequence *seq = &auo->sequence;

	mutex_lock(&auo->lock);
	if (seq->state == AUO_ENABLED || seq->state == AUO_ADOPTED) {
		auo_go_dark(auo);

		/* The core passes on no unprepare() without a prepare() before it. */
		if (!seq->prepared)
			auo_hold(auo);
	}
	mutex_unlock(&auo->lock);

	return 0;
}

/* Never fails: the core would go on thinking the panel prepared, and skip the next prepare(). */
int auo_unprepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);

	mutex_lock(&auo->lock);
	switch (auo->sequence.state) {
	case AUO_UNBOUND:
	case AUO_HELD:
		break;
	case AUO_ADOPTED:
	case AUO_ENABLED:
		auo_go_dark(auo);
		fallthrough;
	case AUO_PREPARED:
		auo_hold(auo);
		break;
	default:
		auo_go_off(auo);
	}
	auo->sequence.prepared = false;
	mutex_unlock(&auo->lock);

	return 0;
}

void auo_sequence_note_use(struct auo_panel *auo)
{
	auo->sequence.in_use = true;
}

/* Make an eDP panel answer on AUX, for long enough that a modeset can share the power-up. */
int auo_sequence_open_aux(struct auo_panel *auo)
{
	int err;

	lockdep_assert_held(&auo->lock);

	switch (auo->sequence.state) {
	case AUO_UNBOUND:
	case AUO_FAILED:
		return -ENODEV;
	case AUO_HALF_ON:
		auo_go_off(auo);
		fallthrough;
	case AUO_OFF:
		err = auo_power_up(auo);
		if (!err)
			auo_enter_until(auo, AUO_AUX_ONLY,
					ktime_add_ms(ktime_get_boottime(), AUO_AUX_LINGER_MS));
		return err;
	default:
		return auo_power_wait_ready(auo);
	}
}

static void auo_sequence_alarm(struct work_struct *work)
{
	struct auo_panel *auo = container_of(work, struct auo_panel, sequence.alarm.work);
	struct auo_sequence *seq = &auo->sequence;

	mutex_lock(&auo->lock);
	if ((seq->state == AUO_HALF_ON || seq->state == AUO_AUX_ONLY || seq->state == AUO_HELD) &&
	    auo_has_come(seq->alarm.at))
		auo_go_off(auo);
	mutex_unlock(&auo->lock);
}

/*
 * For suspend and shutdown. A panel that the host is using is the host's to
 * switch off, before this or after. We end only what it does not know about.
 */
void auo_sequence_sleep(struct auo_panel *auo, bool for_good)
{
	struct auo_sequence *seq = &auo->sequence;

	lockdep_assert_held(&auo->lock);

	seq->asleep = true;

	switch (seq->state) {
	case AUO_ENABLED:
	case AUO_FAILED:
		break;
	case AUO_PREPARED:
		/*
		 * A host that prepared at its probe has no modeset to undo. But it
		 * looks like one in the middle of its first, whose video may be
		 * running, so suspend risks that only for a boot picture's maximum.
		 */
		if (!seq->in_use && (for_good || auo->gap.after_video))
			auo_go_off(auo);
		break;
	default:
		auo_go_off(auo);
	}
}

void auo_sequence_wake(struct auo_panel *auo)
{
	auo->sequence.asleep = false;
}

static void auo_sequence_let_go(void *data)
{
	struct auo_panel *auo = data;

	mutex_lock(&auo->lock);
	auo_go_off(auo);
	auo_enter(auo, AUO_UNBOUND);

	/* Whoever binds next cannot know when VDD dropped, so we owe the off time. */
	auo_power_wait_off_time(auo);
	mutex_unlock(&auo->lock);

	auo_alarm_destroy(&auo->sequence.alarm);
	auo_backlight_let_go(auo);
}

static int auo_adopt(struct auo_panel *auo)
{
	const struct auo_backlight *bl = &auo->backlight;
	int power_err = auo_power_adopt(auo);
	int backlight_err = auo_backlight_adopt(auo);
	int err = power_err ? power_err : backlight_err;

	if (!err && auo_power_is_on(auo) && auo_backlight_looks_lit(auo)) {
		auo_enter(auo, AUO_ADOPTED);
		auo_backlight_keep(auo);
	} else if (auo->power.vdd.on || auo->power.enable.on ||
		   bl->vled.on || bl->pwm.on || bl->led_en.on) {
		auo_enter_until(auo, AUO_HALF_ON, 0);
	}

	return err;
}

/*
 * Take the panel over from the bootloader, until the driver is unbound. A lit
 * panel stays lit. One that is half on is switched off in the background.
 */
int auo_sequence_take_over(struct auo_panel *auo)
{
	int err;

	auo_limits_init(auo);
	auo_gap_init(auo);
	auo_alarm_init(&auo->sequence.alarm, auo_sequence_alarm);

	err = devm_add_action(auo->dev, auo_sequence_let_go, auo);
	if (err)
		return err;

	mutex_lock(&auo->lock);
	err = auo_adopt(auo);
	mutex_unlock(&auo->lock);

	return err;
}
