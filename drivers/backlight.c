// SPDX-License-Identifier: GPL-2.0
/*
 * When the light may be on. How it is switched is up to its kind.
 *
 * Going up takes its steps from an alarm, and holds nobody up. Going down
 * waits, since the host may not end its video until that is over.
 */

#include "backlight.h"

/* Whether an interval is still running. If it is, the alarm is set for its end. */
bool auo_too_soon(struct auo_backlight *bl, enum auo_interval interval, ktime_t since)
{
	struct auo_limits *limits = &bl->core->limits;
	ktime_t deadline = auo_deadline(limits, interval, since);

	lockdep_assert_held(&bl->core->lock);

	if (auo_has_come(deadline)) {
		auo_measure(limits, interval, since);
		return false;
	}

	auo_alarm_set(&bl->alarm, deadline);

	return true;
}

/* Move the light towards what the video allows. */
int auo_backlight_update(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	if (bl->has_video && !bl->asleep)
		return bl->ops->up(bl);

	bl->ops->down(bl);

	return 0;
}

static void auo_backlight_alarm(struct work_struct *work)
{
	struct auo_backlight *bl = container_of(auo_alarm_of(work), struct auo_backlight, alarm);

	mutex_lock(&bl->core->lock);
	if (bl->has_video)
		auo_backlight_update(bl);
	mutex_unlock(&bl->core->lock);
}

/* Light up in the background, for video that runs from @video_at. */
void auo_backlight_start(struct auo_backlight *bl, ktime_t video_at)
{
	lockdep_assert_held(&bl->core->lock);

	bl->has_video = true;
	bl->video_at = video_at;
	auo_alarm_set(&bl->alarm, video_at);
}

/* Take the steps up in the caller's time. Each sets the alarm for the next, if there is one. */
void auo_backlight_wait_for_light(struct auo_backlight *bl)
{
	ktime_t step_at;

	lockdep_assert_held(&bl->core->lock);

	do {
		step_at = auo_alarm_time(&bl->alarm);
		auo_sleep_until(step_at);
		auo_backlight_update(bl);
	} while (auo_alarm_time(&bl->alarm) != step_at);
}

bool auo_backlight_awaits_video(const struct auo_backlight *bl)
{
	return !auo_has_come(bl->video_at);
}

/* Returns when the last of the light's lines went off, or 0 if that was before our time. */
ktime_t auo_backlight_stop(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	bl->has_video = false;
	auo_alarm_clear(&bl->alarm);

	return bl->ops->down(bl);
}

/* Put the light out until resume, and return as auo_backlight_stop() does. */
ktime_t auo_backlight_suspend(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	bl->asleep = true;
	auo_alarm_clear(&bl->alarm);

	return bl->ops->suspend ? bl->ops->suspend(bl) : bl->ops->down(bl);
}

void auo_backlight_park(struct auo_backlight *bl, bool parked)
{
	lockdep_assert_held(&bl->core->lock);

	if (bl->ops->park)
		bl->ops->park(bl, parked);
}

void auo_backlight_reclaim(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	if (bl->ops->reclaim)
		bl->ops->reclaim(bl);
}

void auo_backlight_resume(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	bl->asleep = false;
	auo_backlight_update(bl);
}

/* Put the light out for good. Returns as auo_backlight_stop() does. */
ktime_t auo_backlight_shut_down(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	bl->asleep = true;

	return auo_backlight_stop(bl);
}

/* After the last stop. */
void auo_backlight_let_go(struct auo_backlight *bl)
{
	auo_alarm_destroy(&bl->alarm);
	if (bl->ops->let_go)
		bl->ops->let_go(bl);
}

/* Take it over as it is. It carries on after a failure, so that all can be switched off. */
int auo_backlight_adopt(struct auo_backlight *bl, bool *lit, bool *partly_on)
{
	lockdep_assert_held(&bl->core->lock);

	return bl->ops->adopt(bl, lit, partly_on);
}

/* Keep the bootloader's light, at its brightness. */
void auo_backlight_keep(struct auo_backlight *bl)
{
	lockdep_assert_held(&bl->core->lock);

	bl->has_video = true;
	bl->ops->keep(bl);
}

int auo_backlight_check(struct auo_backlight *bl)
{
	return bl->ops->check ? bl->ops->check(bl) : 0;
}

struct backlight_device *auo_backlight_publish(struct auo_backlight *bl)
{
	return bl->ops->publish(bl);
}

void auo_backlight_init(struct auo_backlight *bl, struct auo_core *core,
			const struct auo_backlight_ops *ops)
{
	bl->core = core;
	bl->ops = ops;
	auo_alarm_init(&bl->alarm, auo_backlight_alarm);
}
