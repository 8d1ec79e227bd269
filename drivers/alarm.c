// SPDX-License-Identifier: GPL-2.0
/* Work that runs at a given time. */

#include "alarm.h"
#include "compat.h"

static enum hrtimer_restart auo_alarm_ring(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct auo_alarm, timer)->work);

	return HRTIMER_NORESTART;
}

void auo_alarm_init(struct auo_alarm *alarm, work_func_t func)
{
	hrtimer_setup(&alarm->timer, auo_alarm_ring, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&alarm->work, func);
}

void auo_alarm_set(struct auo_alarm *alarm, ktime_t at)
{
	alarm->at = at;

	/* Without high-resolution timers, even one that is overdue waits for a tick. */
	if (auo_has_come(at))
		queue_work(system_highpri_wq, &alarm->work);
	else
		hrtimer_start_range_ns(&alarm->timer, at, AUO_SLACK_US * NSEC_PER_USEC,
				       HRTIMER_MODE_ABS);
}

/* Does not wait for the work, so it may be called under the lock that the work takes. */
void auo_alarm_clear(struct auo_alarm *alarm)
{
	hrtimer_cancel(&alarm->timer);
}

/* Once nothing can set it again. */
void auo_alarm_destroy(struct auo_alarm *alarm)
{
	hrtimer_cancel(&alarm->timer);
	cancel_work_sync(&alarm->work);
}
