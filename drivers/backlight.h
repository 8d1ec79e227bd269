/* SPDX-License-Identifier: GPL-2.0 */
/* The backlight, of either kind, as the power sequence sees it. */
#ifndef PANEL_AUO_BACKLIGHT_H
#define PANEL_AUO_BACKLIGHT_H

#include "alarm.h"
#include "core.h"

struct auo_backlight;
struct backlight_device;

/**
 * struct auo_backlight_ops - a kind of backlight
 * @up: take the steps towards light that are due
 * @down: put the light out. Returns when its last line went off, or 0 if that
 *	was before our time.
 * @adopt: take it over as it is. Say whether it is, or may well be, lit; and
 *	whether any line is on that is ours to switch off.
 * @keep: leave the bootloader's light on
 * @publish: the last step of probe. Returns the device for the DRM core to
 *	switch, NULL for none, or an error.
 * @suspend: optional; in place of @down, for a system that suspends
 * @park: optional; once the light is out, stop its PWM or start it again
 * @reclaim: optional; put out whatever light others have left on
 * @check: optional; complain of its wiring, once nothing can defer the probe
 * @let_go: optional; the driver is unbound, and the light is out
 */
struct auo_backlight_ops {
	int (*up)(struct auo_backlight *bl);
	ktime_t (*down)(struct auo_backlight *bl);
	int (*adopt)(struct auo_backlight *bl, bool *lit, bool *partly_on);
	void (*keep)(struct auo_backlight *bl);
	struct backlight_device *(*publish)(struct auo_backlight *bl);
	ktime_t (*suspend)(struct auo_backlight *bl);
	void (*park)(struct auo_backlight *bl, bool parked);
	void (*reclaim)(struct auo_backlight *bl);
	int (*check)(struct auo_backlight *bl);
	void (*let_go)(struct auo_backlight *bl);
};

/**
 * struct auo_backlight - what both kinds have
 * @core: the panel
 * @ops: the kind
 * @alarm: takes the next step up
 * @has_video: the light may be on, once its delays from @video_at are over
 * @video_at: the latest that video starts. It may be yet to come.
 * @asleep: the system is suspending or shutting down, and nothing may come on
 */
struct auo_backlight {
	struct auo_core *core;
	const struct auo_backlight_ops *ops;
	struct auo_alarm alarm;
	bool has_video;
	ktime_t video_at;
	bool asleep;
};

/* The kinds: the panel's own lines, and another driver's device or none. */
struct auo_backlight *auo_own_backlight_create(struct auo_core *core);
struct auo_backlight *auo_other_backlight_create(struct auo_core *core);

/* For probe, the host's calls and system sleep. */
int auo_backlight_check(struct auo_backlight *bl);
struct backlight_device *auo_backlight_publish(struct auo_backlight *bl);
void auo_backlight_wait_for_light(struct auo_backlight *bl);
void auo_backlight_park(struct auo_backlight *bl, bool parked);

/* For the sequence. */
int auo_backlight_adopt(struct auo_backlight *bl, bool *lit, bool *partly_on);
void auo_backlight_keep(struct auo_backlight *bl);
void auo_backlight_reclaim(struct auo_backlight *bl);
void auo_backlight_start(struct auo_backlight *bl, ktime_t video_at);
bool auo_backlight_awaits_video(const struct auo_backlight *bl);
ktime_t auo_backlight_stop(struct auo_backlight *bl);
ktime_t auo_backlight_suspend(struct auo_backlight *bl);
void auo_backlight_resume(struct auo_backlight *bl);
ktime_t auo_backlight_shut_down(struct auo_backlight *bl);
void auo_backlight_let_go(struct auo_backlight *bl);

/* For the kinds. */
void auo_backlight_init(struct auo_backlight *bl, struct auo_core *core,
			const struct auo_backlight_ops *ops);
int auo_backlight_update(struct auo_backlight *bl);
bool auo_too_soon(struct auo_backlight *bl, enum auo_interval interval, ktime_t since);

#endif
