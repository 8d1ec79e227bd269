/* SPDX-License-Identifier: GPL-2.0 */
/* Work that runs at a given time. Delayed work would be up to two ticks late: 20 ms at HZ=100. */
#ifndef PANEL_AUO_ALARM_H
#define PANEL_AUO_ALARM_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

/* For every timer and sleep. A wake has three in a row, so this costs it under 1 ms. */
#define AUO_SLACK_US	100

/**
 * struct auo_alarm - a high-resolution timer, and the work that it queues
 * @timer: on the monotonic clock
 * @work: may run early, or after its reason has gone, and so has to check
 * @at: when it is set for
 */
struct auo_alarm {
	struct hrtimer timer;
	struct work_struct work;
	ktime_t at;
};

void auo_alarm_init(struct auo_alarm *alarm, work_func_t func);
void auo_alarm_set(struct auo_alarm *alarm, ktime_t at);
void auo_alarm_clear(struct auo_alarm *alarm);
void auo_alarm_destroy(struct auo_alarm *alarm);

static inline struct auo_alarm *auo_alarm_of(struct work_struct *work)
{
	return container_of(work, struct auo_alarm, work);
}

static inline ktime_t auo_alarm_time(const struct auo_alarm *alarm)
{
	return alarm->at;
}

static inline bool auo_has_come(ktime_t at)
{
	return !ktime_before(ktime_get(), at);
}

#endif
