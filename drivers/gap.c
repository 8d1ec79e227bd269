// SPDX-License-Identifier: GPL-2.0
/*
 * The time that the panel spends powered without video. It has a maximum, and
 * whatever of that the host does not need is ours to hold VDD in.
 */

#include <linux/device.h>
#include <linux/minmax.h>

#include "gap.h"

/*
 * VDD is held for half of its maximum. On LVDS that leaves 25 ms for a late
 * alarm: two ticks at HZ=100 where timers are coarse, and 5 ms for the worker
 * to be scheduled and to reach a regulator over I2C.
 */
#define AUO_HOLD_DIVISOR	2

/* A fifth of the gap is kept for a host that is slower than ever before: on LVDS, one tick. */
#define AUO_SPARE_DIVISOR	5

void auo_gap_init(struct auo_gap *gap, struct auo_core *core)
{
	gap->core = core;
	gap->host_us = -1;
}

void auo_gap_open(struct auo_gap *gap, ktime_t at, bool after_video)
{
	gap->opened_at = at;
	gap->after_video = after_video;
	gap->host_at = 0;
}

/* From now until video starts, the time is the host's. */
void auo_gap_hand_to_host(struct auo_gap *gap)
{
	gap->host_at = ktime_get();
}

/* Video has started. Learn how long this host takes, and say so if that is too long. */
void auo_gap_end_in_video(struct auo_gap *gap, s64 host_hpd_us)
{
	struct auo_limits *limits = &gap->core->limits;
	unsigned int limit_us = limits->limit_us[AUO_VDD_TO_VIDEO];
	s64 host_us;

	if (!gap->host_at)
		return;

	auo_measure(limits, gap->after_video ? AUO_VIDEO_GAP : AUO_VDD_TO_VIDEO, gap->opened_at);
	host_us = ktime_us_delta(ktime_get(), gap->host_at);
	gap->host_at = 0;

	/* A bridge that wakes itself up to tell us of HPD does so later if it is not asked. */
	gap->host_us = max(gap->host_us, host_us + host_hpd_us);

	/* From VDD's switch, so that any rise that we waited for counts too. */
	if (!gap->after_video)
		host_us = ktime_us_delta(ktime_get(), gap->opened_at);

	if (limit_us && host_us > limit_us && !gap->reported) {
		gap->reported = true;
		dev_warn(gap->core->dev,
			 "the host took %lld us from prepare to enable; %s allows %u ms\n",
			 host_us, gap->core->model->name, limit_us / 1000);
	}
}

void auo_gap_end_in_power_off(struct auo_gap *gap)
{
	if (gap->after_video)
		auo_measure(&gap->core->limits, AUO_VDD_AFTER_VIDEO, gap->opened_at);
}

ktime_t auo_gap_hold_until(const struct auo_gap *gap)
{
	return ktime_add_us(gap->opened_at,
			    gap->core->limits.limit_us[AUO_VDD_AFTER_VIDEO] / AUO_HOLD_DIVISOR);
}

/* Whether video that starts @host_us from now is in time. A negative figure is unknown. */
bool auo_gap_has_room(const struct auo_gap *gap, s64 host_us)
{
	unsigned int limit_us = gap->core->limits.limit_us[AUO_VIDEO_GAP];
	s64 used_us = ktime_us_delta(ktime_get(), gap->opened_at);

	/* An eDP panel may wait for its first video for as long as it likes. */
	if (!gap->after_video && !gap->core->limits.limit_us[AUO_VDD_TO_VIDEO])
		return true;

	return host_us >= 0 && used_us + host_us <= limit_us - limit_us / AUO_SPARE_DIVISOR;
}
