/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parts of one panel, and what they offer each other. Any file may read a
 * part's state, but only the file that it is named after changes it.
 *
 * Times are on the boottime clock, so that suspend counts as waiting. A time
 * of 0 is an edge that we never saw.
 */
#ifndef PANEL_AUO_H
#define PANEL_AUO_H

#include <linux/ktime.h>
#include <linux/mutex.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "alarm.h"
#include "model.h"
#include "switch.h"

/* An EDID text descriptor, with a terminator. */
#define AUO_EDID_NAME_SIZE	14

/**
 * enum auo_state - where the panel is; Documentation/design.md has the diagram
 * @AUO_OFF: unpowered
 * @AUO_FAILED: unpowered, because the host's last power-up failed
 * @AUO_HALF_ON: found partly on at probe, and about to be switched off
 * @AUO_ADOPTED: showing the bootloader's picture
 * @AUO_AUX_ONLY: eDP, powered for an EDID read and kept so for the modeset
 * @AUO_PREPARED: powered and dark; video may be starting or ending
 * @AUO_ENABLED: video runs or is about to, and the backlight follows
 * @AUO_HELD: let go by the host, but still powered in case it comes back
 * @AUO_UNBOUND: off for good, though a host may still call
 */
enum auo_state {
	AUO_OFF,
	AUO_FAILED,
	AUO_HALF_ON,
	AUO_ADOPTED,
	AUO_AUX_ONLY,
	AUO_PREPARED,
	AUO_ENABLED,
	AUO_HELD,
	AUO_UNBOUND,
};

/**
 * struct auo_sequence - the state machine
 * @state: where the panel is
 * @alarm: ends %AUO_HALF_ON, %AUO_AUX_ONLY and %AUO_HELD
 * @released_at: when %AUO_HELD began. Video had ended by then.
 * @prepared: the host owes us an unprepare()
 * @in_use: the host has asked for modes, or has enabled the panel
 * @asleep: the system is suspending or shutting down, so VDD is not held
 */
struct auo_sequence {
	enum auo_state state;
	struct auo_alarm alarm;
	ktime_t released_at;
	bool prepared;
	bool in_use;
	bool asleep;
};

/**
 * struct auo_gap - the time that the panel spends powered without video
 * @opened_at: the earliest that it can have begun
 * @after_video: it began with the end of video, and not with VDD
 * @host_at: when the host was free to start video, or 0 once it has
 * @host_us: the longest that the host has taken to do that; negative if unknown
 * @reported: we have said that the host is too slow
 */
struct auo_gap {
	ktime_t opened_at;
	bool after_video;
	ktime_t host_at;
	s64 host_us;
	bool reported;
};

/**
 * struct auo_power - VDD and HPD
 * @vdd: power-supply
 * @enable: enable-gpios, a switch between @vdd and the panel
 * @hpd_gpio: hpd-gpios, once its provider is there
 * @no_hpd: HPD is not wired to anything
 * @ready: powered and, on eDP, known to have raised HPD
 * @on_at: when we last powered the panel
 * @host_hpd_us: how long the host last took to report HPD, if it is the one asked
 * @reported_dead: HPD has failed, we have said so, and it has not recovered
 */
struct auo_power {
	struct auo_switch vdd;
	struct auo_switch enable;
	struct gpio_desc *hpd_gpio;
	bool no_hpd;
	bool ready;
	ktime_t on_at;
	s64 host_hpd_us;
	bool reported_dead;
};

enum auo_backlight_step {
	AUO_STEP_VLED,
	AUO_STEP_PWM,
	AUO_STEP_LED_EN,
	AUO_STEPS_DONE,
};

/**
 * struct auo_backlight - the light
 * @other: the device behind a backlight phandle, or
 * @vled: vled-supply,
 * @pwm: pwms and
 * @led_en: vled-enable-gpios
 * @alarm: takes the next step up
 * @next: that step
 * @level: the brightness to show while there is video
 * @has_video: the light may be on, once its delays from @video_at are over
 * @video_at: the latest that video starts. It may be yet to come.
 * @asleep: the system is suspending, and nothing may come on
 */
struct auo_backlight {
	struct backlight_device *other;
	struct auo_switch vled;
	struct auo_switch pwm;
	struct auo_switch led_en;
	struct auo_alarm alarm;
	enum auo_backlight_step next;
	unsigned int level;
	bool has_video;
	ktime_t video_at;
	bool asleep;
};

/**
 * struct auo_deadline - the limits of the power sequence
 * @limit_us: those in force, fall times included
 * @measured_us: each interval as it last came out; negative if it has not yet
 */
struct auo_deadline {
	unsigned int limit_us[AUO_NR_INTERVALS];
	s64 measured_us[AUO_NR_INTERVALS];
};

/**
 * enum auo_verdict - what the EDID says about the fitted panel
 * @AUO_EDID_UNREAD: nothing yet
 * @AUO_EDID_SILENT: no answer while the panel was dark; to be asked once more
 * @AUO_EDID_NONE: there is no usable EDID
 * @AUO_EDID_SAME: it is the model that the compatible names
 * @AUO_EDID_OTHER: it is some other panel
 */
enum auo_verdict {
	AUO_EDID_UNREAD,
	AUO_EDID_SILENT,
	AUO_EDID_NONE,
	AUO_EDID_SAME,
	AUO_EDID_OTHER,
};

/**
 * struct auo_edid - the panel that is really fitted
 * @ddc: ddc-i2c-bus, or the adapter of the AUX channel, or NULL
 * @vedid: vedid-supply
 * @verdict: what @data says
 * @data: its EDID, or NULL
 * @name: the name in @data, safe to print
 */
struct auo_edid {
	struct i2c_adapter *ddc;
	struct auo_switch vedid;
	enum auo_verdict verdict;
	const struct drm_edid *data;
	char name[AUO_EDID_NAME_SIZE];
};

/**
 * struct auo_modes - what the device tree adds to the datasheet's modes
 * @orientation: from rotation
 * @timing: from panel-timing; its clock is 0 if there is no usable one
 */
struct auo_modes {
	enum drm_panel_orientation orientation;
	struct drm_display_mode timing;
};

/**
 * struct auo_panel - one panel
 * @base: the DRM panel. It is given no backlight: the core would light that
 *	straight after enable(), which on some hosts is before the video.
 * @dev: the panel's device
 * @model: what the compatible says is fitted
 * @aux: the AUX channel, for a panel under aux-bus
 * @kept: in the list of panels that a host may point to after unbind
 * @lock: protects the parts below, and is held across waits so that no two
 *	sequences interleave. Our own backlight device's locks come first.
 * @sequence: see sequence.c
 * @gap: see gap.c
 * @power: see power.c
 * @backlight: see backlight.c
 * @deadline: see deadline.c
 * @edid: see edid.c
 * @modes: see modes.c
 */
struct auo_panel {
	struct drm_panel base;
	struct device *dev;
	const struct auo_model *model;
	struct drm_dp_aux *aux;
	struct list_head kept;

	struct mutex lock; /* see above */
	struct auo_sequence sequence;
	struct auo_gap gap;
	struct auo_power power;
	struct auo_backlight backlight;
	struct auo_deadline deadline;
	struct auo_edid edid;
	struct auo_modes modes;
};

static inline struct auo_panel *to_auo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct auo_panel, base);
}

static inline bool auo_is_edp(const struct auo_panel *auo)
{
	return auo->model->link == AUO_LINK_EDP;
}

/* deadline.c */
void auo_limits_init(struct auo_panel *auo);
void auo_limits_use_slowest(struct auo_panel *auo);
ktime_t auo_deadline(const struct auo_panel *auo, enum auo_interval interval, ktime_t since);
void auo_measure(struct auo_panel *auo, enum auo_interval interval, ktime_t since);
void auo_wait(struct auo_panel *auo, enum auo_interval interval, ktime_t since);

/* wiring.c */
bool auo_has(const struct auo_panel *auo, const char *property);
int auo_wiring_check(const struct auo_panel *auo);
int auo_wiring_check_voltages(const struct auo_panel *auo);

/* power.c */
int auo_power_get(struct auo_panel *auo);
int auo_power_adopt(struct auo_panel *auo);
bool auo_power_is_on(const struct auo_panel *auo);
int auo_power_wait_ready(struct auo_panel *auo);
int auo_power_up(struct auo_panel *auo);
void auo_power_down(struct auo_panel *auo);
void auo_power_wait_off_time(struct auo_panel *auo);

/* gap.c */
void auo_gap_init(struct auo_panel *auo);
void auo_gap_open(struct auo_panel *auo, ktime_t at, bool after_video);
void auo_gap_hand_to_host(struct auo_panel *auo);
void auo_gap_close(struct auo_panel *auo);
ktime_t auo_gap_hold_until(const struct auo_panel *auo);
bool auo_gap_has_room(const struct auo_panel *auo, s64 host_us);

/* brightness.c */
#define AUO_MAX_LEVEL	255
u64 auo_level_to_duty(const struct auo_panel *auo, unsigned int level);
unsigned int auo_duty_to_level(const struct auo_panel *auo, u64 duty);

/* backlight.c */
int auo_backlight_get(struct auo_panel *auo);
int auo_backlight_adopt(struct auo_panel *auo);
bool auo_backlight_looks_lit(const struct auo_panel *auo);
void auo_backlight_keep(struct auo_panel *auo);
int auo_backlight_register(struct auo_panel *auo);
void auo_backlight_start(struct auo_panel *auo, ktime_t video_at);
void auo_backlight_finish(struct auo_panel *auo);
ktime_t auo_backlight_stop(struct auo_panel *auo);
void auo_backlight_suspend(struct auo_panel *auo);
void auo_backlight_resume(struct auo_panel *auo);
void auo_backlight_let_go(struct auo_panel *auo);

/* sequence.c */
int auo_sequence_take_over(struct auo_panel *auo);
void auo_sequence_note_use(struct auo_panel *auo);
int auo_sequence_open_aux(struct auo_panel *auo);
void auo_sequence_sleep(struct auo_panel *auo, bool for_good);
void auo_sequence_wake(struct auo_panel *auo);
int auo_prepare(struct drm_panel *panel);
int auo_enable(struct drm_panel *panel);
int auo_disable(struct drm_panel *panel);
int auo_unprepare(struct drm_panel *panel);

/* edid.c */
int auo_edid_get(struct auo_panel *auo);
void auo_edid_read(struct auo_panel *auo, struct drm_connector *connector);
void auo_edid_power_down(struct auo_panel *auo);
void auo_edid_forget(struct auo_panel *auo);

/* timing.c */
void auo_timing_read(const struct auo_panel *auo, struct drm_display_mode *mode);

/* modes.c */
int auo_modes_get(struct auo_panel *auo);
int auo_get_modes(struct drm_panel *panel, struct drm_connector *connector);
enum drm_panel_orientation auo_get_orientation(struct drm_panel *panel);
int auo_get_timings(struct drm_panel *panel, unsigned int num_timings,
		    struct display_timing *timings);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
void auo_debugfs_init(void);
void auo_debugfs_exit(void);
int auo_debugfs_add(struct auo_panel *auo);
#else
static inline void auo_debugfs_init(void) { }
static inline void auo_debugfs_exit(void) { }
static inline int auo_debugfs_add(struct auo_panel *auo) { return 0; }
#endif

#endif
