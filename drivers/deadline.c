// SPDX-License-Identifier: GPL-2.0
/* The limits of the power sequence, and waiting for them. */

#include <linux/delay.h>
#include <linux/minmax.h>

#include "alarm.h"
#include "deadline.h"

/* We see a rail being switched off, not when it has fallen, so assume the slowest fall. */
static unsigned int auo_model_limit_us(const struct auo_model *model, enum auo_interval interval)
{
	unsigned int us = model->limit_us[interval];

	if (us && (interval == AUO_OFF_TIME || interval == AUO_VLED_TO_VIDEO_END))
		us += model->fall_us;

	return us;
}

void auo_limits_init(struct auo_limits *limits, const struct auo_model *model)
{
	unsigned int i;

	for (i = 0; i < AUO_NR_INTERVALS; i++) {
		limits->limit_us[i] = auo_model_limit_us(model, i);
		limits->measured_us[i] = -1;
	}
}

/* For a panel whose datasheet we do not have. */
void auo_limits_use_slowest(struct auo_limits *limits)
{
	unsigned int *limit_us = limits->limit_us;
	const struct of_device_id *id;
	unsigned int i;

	for (id = auo_of_match; id->data; id++)
		for (i = 0; i < AUO_NR_DELAYS; i++)
			limit_us[i] = max(limit_us[i], auo_model_limit_us(id->data, i));
}

/* When an interval is over. One that we never saw start counts from boot. */
ktime_t auo_deadline(const struct auo_limits *limits, enum auo_interval interval, ktime_t since)
{
	return ktime_add_us(since, limits->limit_us[interval]);
}

/* Note that an interval ends now. @since is 0 if we never saw it start. */
void auo_measure(struct auo_limits *limits, enum auo_interval interval, ktime_t since)
{
	if (since)
		limits->measured_us[interval] = ktime_us_delta(ktime_get(), since);
}

void auo_sleep_until(ktime_t deadline)
{
	ktime_t now = ktime_get();

	if (ktime_before(now, deadline)) {
		unsigned long left_us = ktime_us_delta(deadline, now) + 1;

		usleep_range(left_us, left_us + AUO_SLACK_US);
	}
}

/* Sleep for what is left of an interval. */
void auo_wait(struct auo_limits *limits, enum auo_interval interval, ktime_t since)
{
	auo_sleep_until(auo_deadline(limits, interval, since));
	auo_measure(limits, interval, since);
}
