/* SPDX-License-Identifier: GPL-2.0 */
/* The limits of the power sequence, and waiting for them. */
#ifndef PANEL_AUO_DEADLINE_H
#define PANEL_AUO_DEADLINE_H

#include <linux/ktime.h>

#include "model.h"

/**
 * struct auo_limits - the limits of the power sequence
 * @limit_us: those in force, fall times included
 * @measured_us: each interval as it last came out; negative if it has not yet
 */
struct auo_limits {
	unsigned int limit_us[AUO_NR_INTERVALS];
	s64 measured_us[AUO_NR_INTERVALS];
};

void auo_limits_init(struct auo_limits *limits, const struct auo_model *model);
void auo_limits_use_slowest(struct auo_limits *limits);

ktime_t auo_deadline(const struct auo_limits *limits, enum auo_interval interval, ktime_t since);
void auo_measure(struct auo_limits *limits, enum auo_interval interval, ktime_t since);
void auo_sleep_until(ktime_t deadline);
void auo_wait(struct auo_limits *limits, enum auo_interval interval, ktime_t since);

#endif
