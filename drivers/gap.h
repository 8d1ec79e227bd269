/* SPDX-License-Identifier: GPL-2.0 */
/* The time that the panel spends powered without video. */
#ifndef PANEL_AUO_GAP_H
#define PANEL_AUO_GAP_H

#include "core.h"

/**
 * struct auo_gap - the time that the panel spends powered without video
 * @core: the panel
 * @opened_at: the earliest that it can have begun
 * @after_video: it began with the end of video, and not with VDD
 * @host_at: when the host was free to start video, or 0 once it has
 * @host_us: the longest that the host has taken to do that; negative if unknown
 * @reported: we have said that the host is too slow
 */
struct auo_gap {
	struct auo_core *core;
	ktime_t opened_at;
	bool after_video;
	ktime_t host_at;
	s64 host_us;
	bool reported;
};

void auo_gap_init(struct auo_gap *gap, struct auo_core *core);
void auo_gap_open(struct auo_gap *gap, ktime_t at, bool after_video);
void auo_gap_hand_to_host(struct auo_gap *gap);
void auo_gap_end_in_video(struct auo_gap *gap, s64 host_hpd_us);
void auo_gap_end_in_power_off(struct auo_gap *gap);
ktime_t auo_gap_hold_until(const struct auo_gap *gap);
bool auo_gap_has_room(const struct auo_gap *gap, s64 host_us);

static inline s64 auo_gap_host_us(const struct auo_gap *gap)
{
	return gap->host_us;
}

static inline bool auo_gap_follows_video(const struct auo_gap *gap)
{
	return gap->after_video;
}

#endif
