/* SPDX-License-Identifier: GPL-2.0 */
/* The state of one panel, and what the driver's files offer each other. */
#ifndef PANEL_AUO_H
#define PANEL_AUO_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pwm.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "model.h"

/* An EDID text descriptor, with a terminator. */
#define AUO_EDID_NAME_SIZE	14

/**
 * struct auo_switch - a line to the panel that is either on or off
 * @dev: the panel's device, for messages
 * @property: the device tree property that describes the line
 * @supply: the regulator behind the line, or
 * @gpio: the GPIO, or
 * @pwm: the PWM. With none of the three, the board does not let us switch the
 *	line: switching it does nothing, and nothing waits for it.
 * @pwm_state: what @pwm puts out while on
 * @on: we hold the line on. It stays set if switching off fails.
 * @on_at: when we last switched it on, or 0
 * @off_at: when it last went off, or 0. Another user of a shared @supply may be
 *	the one to drop it, so this is written without the panel's lock.
 * @notifier: learns when @supply really drops
 *
 * Times are on the boottime clock, so that suspend counts as waiting.
 */
struct auo_switch {
	struct device *dev;
	const char *property;

	struct regulator *supply;
	struct gpio_desc *gpio;
	struct pwm_device *pwm;
	struct pwm_state pwm_state;

	bool on;
	ktime_t on_at;
	atomic64_t off_at;
	struct notifier_block notifier;
};

/**
 * enum auo_state - where the panel is in its sequence
 * @AUO_OFF: unpowered
 * @AUO_HALF_ON: found partly on at probe, and about to be switched off
 * @AUO_AUX_ONLY: eDP, powered for an EDID read and kept so for the modeset
 * @AUO_PREPARED: powered and dark; video may be starting or ending
 * @AUO_ENABLED: video is running, so the backlight may be on
 * @AUO_UNBOUND: off for good, though a display controller may still call
 */
enum auo_state {
	AUO_OFF,
	AUO_HALF_ON,
	AUO_AUX_ONLY,
	AUO_PREPARED,
	AUO_ENABLED,
	AUO_UNBOUND,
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
 * struct auo_panel - one panel
 * @base: the DRM panel. Its backlight is set only for a backlight phandle.
 * @dev: the panel's device
 * @model: what the compatible says is fitted
 * @orientation: from the rotation property
 * @aux: the AUX channel, for a panel under aux-bus
 * @ddc: where to read the EDID, or NULL
 * @no_hpd: HPD is not wired to anything
 * @idle_work: ends %AUO_HALF_ON and %AUO_AUX_ONLY
 * @lock: protects everything below, and is held across waits so that no two
 *	sequences interleave. The backlight core's locks come first.
 * @state: where the panel is in its sequence
 * @vdd: power-supply
 * @enable: enable-gpios, a switch between @vdd and the panel
 * @vedid: vedid-supply
 * @vled: vled-supply
 * @pwm: pwms
 * @led_en: vled-enable-gpios
 * @hpd_gpio: hpd-gpios, once its provider is there
 * @awake: powered and, on eDP, known to have raised HPD
 * @level: the brightness to show whenever the panel is enabled
 * @vdd_at: when we last powered the panel
 * @video_at: when video last started or, once disabled, was free to end
 * @limit_us: the limits in force, fall times included
 * @measured_us: each interval as it last came out; negative if it has not yet
 * @verdict: what @edid says about the fitted panel
 * @edid: the fitted panel's EDID, or NULL
 * @edid_name: the name in @edid, safe to print
 * @reported_dead: HPD has failed, we have said so, and it has not recovered
 * @reported_slow: we have said that the host starts its video too late
 */
struct auo_panel {
	struct drm_panel base;
	struct device *dev;
	const struct auo_model *model;
	enum drm_panel_orientation orientation;
	struct drm_dp_aux *aux;
	struct i2c_adapter *ddc;
	bool no_hpd;
	struct delayed_work idle_work;

	struct mutex lock; /* see above */
	enum auo_state state;

	struct auo_switch vdd;
	struct auo_switch enable;
	struct auo_switch vedid;
	struct auo_switch vled;
	struct auo_switch pwm;
	struct auo_switch led_en;
	struct gpio_desc *hpd_gpio;
	bool awake;
	unsigned int level;

	ktime_t vdd_at;
	ktime_t video_at;
	unsigned int limit_us[AUO_NR_INTERVALS];
	s64 measured_us[AUO_NR_INTERVALS];

	enum auo_verdict verdict;
	const struct drm_edid *edid;
	char edid_name[AUO_EDID_NAME_SIZE];

	bool reported_dead;
	bool reported_slow;
};

static inline struct auo_panel *to_auo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct auo_panel, base);
}

static inline bool auo_is_edp(const struct auo_panel *auo)
{
	return auo->model->link == AUO_LINK_EDP;
}

static inline ktime_t auo_switch_off_at(const struct auo_switch *sw)
{
	return atomic64_read(&sw->off_at);
}

/* switch.c */
int auo_switch_watch(struct auo_switch *sw);
bool auo_switch_is_up(const struct auo_switch *sw);
int auo_switch_adopt(struct auo_switch *sw);
int auo_switch_on(struct auo_switch *sw);
int auo_switch_off(struct auo_switch *sw);

/* deadline.c */
void auo_limits_init(struct auo_panel *auo);
void auo_limits_use_slowest(struct auo_panel *auo);
void auo_measure(struct auo_panel *auo, enum auo_interval interval, ktime_t since);
void auo_wait(struct auo_panel *auo, enum auo_interval interval, ktime_t since);

/* wiring.c */
int auo_wiring_get(struct auo_panel *auo);
int auo_wiring_get_hpd(struct auo_panel *auo);

/* power.c */
int auo_power_up(struct auo_panel *auo);
void auo_power_down(struct auo_panel *auo);
void auo_power_wait_off_time(struct auo_panel *auo);

/* backlight.c */
int auo_backlight_register(struct auo_panel *auo);
void auo_backlight_init_level(struct auo_panel *auo, bool lit);
bool auo_backlight_is_lit(const struct auo_panel *auo);
int auo_backlight_update(struct auo_panel *auo);
int auo_backlight_down(struct auo_panel *auo);

/* sequence.c */
int auo_sequence_take_over(struct auo_panel *auo);
int auo_sequence_open_aux(struct auo_panel *auo);
int auo_prepare(struct drm_panel *panel);
int auo_enable(struct drm_panel *panel);
int auo_disable(struct drm_panel *panel);
int auo_unprepare(struct drm_panel *panel);

/* edid.c */
void auo_edid_read(struct auo_panel *auo, struct drm_connector *connector);

/* modes.c */
int auo_get_modes(struct drm_panel *panel, struct drm_connector *connector);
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
