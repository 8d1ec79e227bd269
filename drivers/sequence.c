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

#include "sequence.h"

/* How long an eDP panel stays powered after an EDID read, in case a modeset follows. */
#define AUO_AUX_LINGER_MS	2000

/* Some hosts start their video only as they flush the commit, after enable() has returned. */
#define AUO_FLUSH_US		(2 * USEC_PER_MSEC)

/* For a host that calls enable() before it trains its link. Over I2C, that takes 60 ms. */
#define AUO_TRAINING_US		(100 * USEC_PER_MSEC)

static const char auo_state_names[][16] = {
	[AUO_OFF] = "off",
	[AUO_FAILED] = "off",
	[AUO_HALF_ON] = "half on",
	[AUO_ADOPTED] = "boot picture",
	[AUO_AUX_ONLY] = "powered for AUX",
	[AUO_PREPARED] = "prepared",
	[AUO_ENABLED] = "enabled",
	[AUO_HELD] = "holding VDD",
	[AUO_UNBOUND] = "unbound",
};

const char *auo_sequence_state_name(const struct auo_sequence *seq)
{
	return auo_state_names[seq->state];
}

static void auo_set_state(struct auo_sequence *seq, enum auo_state state)
{
	lockdep_assert_held(&seq->core->lock);

	if (state != seq->state)
		dev_dbg(seq->core->dev, "state: %s -> %s%s\n", auo_state_names[seq->state],
			auo_state_names[state], state == AUO_FAILED ? " (failed)" : "");
	seq->state = state;
}

static void auo_enter(struct auo_sequence *seq, enum auo_state state)
{
	auo_set_state(seq, state);
	auo_alarm_clear(&seq->alarm);
}

/* For the states that end by themselves, in AUO_OFF. */
static void auo_enter_until(struct auo_sequence *seq, enum auo_state state, ktime_t at)
{
	auo_set_state(seq, state);
	auo_alarm_set(&seq->alarm, at);
}

/* To AUO_PREPARED, from a state that may be lit. Returns once video may end. */
static void auo_go_dark(struct auo_sequence *seq)
{
	ktime_t dark_at = auo_backlight_stop(seq->backlight);

	if (auo_power_is_on(seq->power))
		auo_wait(&seq->core->limits, AUO_VLED_TO_VIDEO_END, dark_at);

	auo_gap_open(&seq->gap, ktime_get(), true);
	auo_enter(seq, AUO_PREPARED);
}

/*
 * After hibernation the pins are as the bootloader or the boot kernel left
 * them. Put the light out. Video that no host ends keeps VDD, if it has any.
 */
void auo_sequence_reclaim(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	if (!seq->restored)
		return;

	seq->restored = false;
	auo_backlight_reclaim(seq->backlight);
	if (!auo_power_reclaim(seq->power))
		auo_enter(seq, AUO_HALF_ON);
}

/* To AUO_OFF, from any state. It also tries again whatever failed to switch off before. */
static void auo_go_off(struct auo_sequence *seq)
{
	auo_sequence_reclaim(seq);

	switch (seq->state) {
	case AUO_HALF_ON:
	case AUO_ADOPTED:
	case AUO_ENABLED:
		auo_go_dark(seq);
		fallthrough;
	case AUO_PREPARED:
		seq->released_at = ktime_get();
		fallthrough;
	case AUO_HELD:
		auo_wait(&seq->core->limits, AUO_VIDEO_END_TO_VDD_OFF, seq->released_at);
		auo_gap_end_in_power_off(&seq->gap);
		break;
	default:
		break;
	}

	auo_backlight_stop(seq->backlight);
	auo_power_down(seq->power);
	auo_power_eeprom(seq->power, false);
	auo_enter(seq, AUO_OFF);
}

/* To AUO_HELD, from AUO_PREPARED; or to AUO_OFF, if there is no time left to hold. */
static void auo_hold(struct auo_sequence *seq)
{
	ktime_t until = auo_gap_hold_until(&seq->gap);

	if (seq->asleep || auo_has_come(until)) {
		auo_go_off(seq);
		return;
	}

	seq->released_at = ktime_get();
	auo_enter_until(seq, AUO_HELD, until);
}

/* To AUO_PREPARED or AUO_FAILED, for a host that will take @host_us to start its video. */
static int auo_go_ready(struct auo_sequence *seq, s64 host_us)
{
	enum auo_state state = seq->state;
	ktime_t was_on_at = auo_power_on_at(seq->power);
	int err;

	if (state == AUO_ADOPTED)
		auo_go_dark(seq);	/* the host is about to restart its video */
	else if (state == AUO_HALF_ON ||
		 (state == AUO_HELD && !auo_gap_has_room(&seq->gap, host_us)))
		auo_go_off(seq);

	err = auo_power_up(seq->power);
	if (err) {
		auo_enter(seq, AUO_FAILED);
		return err;
	}

	if (auo_power_on_at(seq->power) != was_on_at || state == AUO_AUX_ONLY)
		auo_gap_open(&seq->gap, auo_power_on_at(seq->power), false);
	auo_enter(seq, AUO_PREPARED);

	return 0;
}

/* To AUO_ENABLED, from AUO_PREPARED, once the host's video is running or about to. */
static void auo_go_light(struct auo_sequence *seq)
{
	auo_gap_end_in_video(&seq->gap, auo_power_host_hpd_us(seq->power));
	auo_enter(seq, AUO_ENABLED);
	auo_backlight_start(seq->backlight, ktime_add_us(ktime_get(), AUO_FLUSH_US));
}

/* Start the light late enough for a host that has yet to train its link. */
static void auo_go_light_later(struct auo_sequence *seq)
{
	auo_enter(seq, AUO_ENABLED);
	auo_backlight_start(seq->backlight, ktime_add_us(ktime_get(), AUO_TRAINING_US));
}

int auo_sequence_prepare(struct auo_sequence *seq)
{
	int err = 0;

	lockdep_assert_held(&seq->core->lock);

	switch (seq->state) {
	case AUO_UNBOUND:
		err = -ENODEV;
		break;
	case AUO_ENABLED:
		/* A host that enabled first has all of its training still before it. */
		if (!seq->prepared && auo_backlight_awaits_video(seq->backlight))
			auo_go_light_later(seq);
		break;
	case AUO_PREPARED:
		break;
	default:
		err = auo_go_ready(seq, auo_gap_host_us(&seq->gap));
		if (!err)
			auo_gap_hand_to_host(&seq->gap);
	}
	seq->prepared = !err;

	return err;
}

int auo_sequence_enable(struct auo_sequence *seq)
{
	int err = 0;

	lockdep_assert_held(&seq->core->lock);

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
		if (auo_is_edp(seq->core) && !seq->in_use)
			auo_go_light_later(seq);
		else
			auo_go_light(seq);
		break;
	default:
		err = auo_go_ready(seq, AUO_TRAINING_US);
		if (!err)
			auo_go_light_later(seq);
	}
	seq->in_use = true;

	return err;
}

void auo_sequence_disable(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	if (seq->state == AUO_ENABLED || seq->state == AUO_ADOPTED) {
		auo_go_dark(seq);

		/* The core passes on no unprepare() without a prepare() before it. */
		if (!seq->prepared)
			auo_hold(seq);
	}
}

void auo_sequence_unprepare(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	switch (seq->state) {
	case AUO_UNBOUND:
	case AUO_HELD:
		break;
	case AUO_ADOPTED:
	case AUO_ENABLED:
		auo_go_dark(seq);
		fallthrough;
	case AUO_PREPARED:
		auo_hold(seq);
		break;
	default:
		auo_go_off(seq);
	}
	seq->prepared = false;
}

void auo_sequence_note_use(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	seq->in_use = true;
}

/* Make an eDP panel answer on AUX, for long enough that a modeset can share the power-up. */
static int auo_open_aux(struct auo_sequence *seq)
{
	int err;

	switch (seq->state) {
	case AUO_UNBOUND:
	case AUO_FAILED:
		return -ENODEV;
	case AUO_HALF_ON:
		auo_go_off(seq);
		fallthrough;
	case AUO_OFF:
		err = auo_power_up(seq->power);
		if (!err)
			auo_enter_until(seq, AUO_AUX_ONLY,
					ktime_add_ms(ktime_get(), AUO_AUX_LINGER_MS));
		return err;
	default:
		return auo_power_wait_ready(seq->power);
	}
}

/*
 * Make the EDID readable. An LVDS panel is never powered for this. Its EEPROM
 * has a supply pin of its own; on a board that ties the pin to VDD, it answers
 * once the panel is lit.
 */
int auo_sequence_open_ddc(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	seq->reading_aux = auo_is_edp(seq->core);

	return seq->reading_aux ? auo_open_aux(seq) : auo_power_eeprom(seq->power, true);
}

static void auo_go_off_if_due(struct auo_sequence *seq)
{
	if ((seq->state == AUO_HALF_ON || seq->state == AUO_AUX_ONLY || seq->state == AUO_HELD) &&
	    auo_has_come(auo_alarm_time(&seq->alarm)) && !seq->reading_aux)
		auo_go_off(seq);
}

void auo_sequence_close_ddc(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	seq->reading_aux = false;
	auo_power_eeprom(seq->power, false);
	auo_go_off_if_due(seq);
}

static void auo_sequence_alarm(struct work_struct *work)
{
	struct auo_sequence *seq = container_of(auo_alarm_of(work), struct auo_sequence, alarm);

	mutex_lock(&seq->core->lock);
	auo_go_off_if_due(seq);
	mutex_unlock(&seq->core->lock);
}

/*
 * For suspend and shutdown. VDD stays under video that may be running: only
 * the host can end that, before this or after. Any other power is ours to end.
 */
static void auo_sleep(struct auo_sequence *seq, bool no_video_if_prepared)
{
	seq->asleep = true;

	switch (seq->state) {
	case AUO_ADOPTED:
	case AUO_ENABLED:
	case AUO_FAILED:
		break;
	case AUO_PREPARED:
		if (no_video_if_prepared)
			auo_go_off(seq);
		break;
	default:
		auo_go_off(seq);
	}
}

/* Video that no host ends may stop with the system, as soon as we return. */
static void auo_outlast_light(struct auo_sequence *seq, ktime_t dark_at)
{
	if (auo_sequence_has_video(seq))
		auo_wait(&seq->core->limits, AUO_VLED_TO_VIDEO_END, dark_at);
}

/* The light goes down before its PWM suspends, even if the host suspends later. */
void auo_sequence_suspend(struct auo_sequence *seq, bool host_is_asleep)
{
	lockdep_assert_held(&seq->core->lock);

	/*
	 * Some hosts prepare at their probe or at a detect, and never undo it.
	 * While such a host is awake, it looks like one in the middle of a
	 * modeset. That is risked only for the maximum that follows a boot picture.
	 */
	auo_sleep(seq, host_is_asleep || (!seq->in_use && auo_gap_follows_video(&seq->gap)));
	auo_outlast_light(seq, auo_backlight_suspend(seq->backlight));
}

/* The providers are still asleep, and the host may call before we resume. */
void auo_sequence_note_restore(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	seq->restored = true;
	if (!auo_sequence_has_video(seq))
		auo_enter(seq, AUO_HALF_ON);
}

void auo_sequence_resume(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	if (seq->state == AUO_HALF_ON)
		auo_go_off(seq);

	seq->asleep = false;
	auo_backlight_resume(seq->backlight);

	/* The host takes the panel for prepared, and will not ask again. */
	if (seq->prepared && seq->state == AUO_OFF)
		auo_sequence_prepare(seq);
}

/* Not every host disables its panel at shutdown, and none does a boot picture. */
void auo_sequence_shut_down(struct auo_sequence *seq)
{
	lockdep_assert_held(&seq->core->lock);

	auo_sleep(seq, !seq->in_use);
	auo_outlast_light(seq, auo_backlight_shut_down(seq->backlight));
}

static void auo_sequence_let_go(void *data)
{
	struct auo_sequence *seq = data;

	mutex_lock(&seq->core->lock);
	auo_go_off(seq);
	auo_enter(seq, AUO_UNBOUND);
	auo_power_hand_over(seq->power);
	mutex_unlock(&seq->core->lock);

	auo_alarm_destroy(&seq->alarm);
	auo_backlight_let_go(seq->backlight);
}

static int auo_adopt(struct auo_sequence *seq)
{
	int power_err = auo_power_adopt(seq->power);
	bool lit, partly_on;
	int err = auo_backlight_adopt(seq->backlight, &lit, &partly_on);

	if (!power_err && !err && auo_power_is_on(seq->power) && lit) {
		auo_enter(seq, AUO_ADOPTED);
		auo_backlight_keep(seq->backlight);
	} else if (auo_power_is_partly_on(seq->power) || partly_on) {
		auo_enter_until(seq, AUO_HALF_ON, 0);
	}

	return power_err ?: err;
}

/*
 * Take the panel over from the bootloader, until the driver is unbound. A lit
 * panel stays lit. One that is half on is switched off in the background.
 */
int auo_sequence_take_over(struct auo_sequence *seq, struct auo_core *core,
			   struct auo_power *power, struct auo_backlight *backlight)
{
	int err;

	seq->core = core;
	seq->power = power;
	seq->backlight = backlight;
	auo_gap_init(&seq->gap, core);
	auo_alarm_init(&seq->alarm, auo_sequence_alarm);

	err = devm_add_action(core->dev, auo_sequence_let_go, seq);
	if (err)
		return err;

	mutex_lock(&core->lock);
	err = auo_adopt(seq);
	mutex_unlock(&core->lock);

	return err;
}
