/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver knows about a model. The figures are in models.c. */
#ifndef PANEL_AUO_MODEL_H
#define PANEL_AUO_MODEL_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include <video/display_timing.h>

#include <drm/drm_modes.h>

#define AUO_MAX_MODES	2

enum auo_link {
	AUO_LINK_EDP,
	AUO_LINK_LVDS,
	AUO_LINK_DUAL_LVDS,
};

/**
 * enum auo_interval - the intervals of the power sequence that have a limit
 * @AUO_OFF_TIME: VDD off to VDD on, at least
 * @AUO_VDD_TO_HPD: the longest that an eDP panel takes to raise HPD
 * @AUO_VIDEO_TO_VLED: start of video to the first backlight step, at least
 * @AUO_VIDEO_TO_LIGHT: start of video to the last backlight step, at least
 * @AUO_VLED_TO_PWM: VLED on to PWM on, at least
 * @AUO_PWM_TO_LED_EN: PWM on to LED_EN on, at least
 * @AUO_LED_EN_TO_PWM_OFF: LED_EN off to PWM off, at least
 * @AUO_PWM_TO_VLED_OFF: PWM off to VLED off, at least
 * @AUO_VLED_TO_VIDEO_END: the last backlight step to the end of video, at least
 * @AUO_VIDEO_END_TO_VDD_OFF: end of video to VDD off, at least
 * @AUO_NR_DELAYS: the driver waits for the intervals above. The rest are
 *	maximums, which it keeps together with the host.
 * @AUO_VDD_TO_VIDEO: VDD on to the start of video, at most
 * @AUO_VDD_AFTER_VIDEO: end of video to VDD off, at most
 * @AUO_VIDEO_GAP: end of video to its next start under a steady VDD, at most
 * @AUO_NR_INTERVALS: the number of intervals
 */
enum auo_interval {
	AUO_OFF_TIME,
	AUO_VDD_TO_HPD,
	AUO_VIDEO_TO_VLED,
	AUO_VIDEO_TO_LIGHT,
	AUO_VLED_TO_PWM,
	AUO_PWM_TO_LED_EN,
	AUO_LED_EN_TO_PWM_OFF,
	AUO_PWM_TO_VLED_OFF,
	AUO_VLED_TO_VIDEO_END,
	AUO_VIDEO_END_TO_VDD_OFF,
	AUO_NR_DELAYS,
	AUO_VDD_TO_VIDEO = AUO_NR_DELAYS,
	AUO_VDD_AFTER_VIDEO,
	AUO_VIDEO_GAP,
	AUO_NR_INTERVALS,
};

/**
 * struct auo_supply_limits - what a supply pin accepts
 * @min_mv: bottom of the operating range
 * @max_mv: top of the operating range
 * @abs_max_mv: anything higher is refused; @max_mv if the sheet has no absolute maximum
 */
struct auo_supply_limits {
	unsigned int min_mv;
	unsigned int max_mv;
	unsigned int abs_max_mv;
};

/**
 * struct auo_pwm_limits - what the PWM pin accepts
 * @min_hz: lowest frequency
 * @max_hz: highest frequency
 * @min_duty: least duty, in percent
 * @slow_hz: below this frequency @slow_min_duty applies instead; 0 for never
 * @slow_min_duty: least duty below @slow_hz, in percent
 */
struct auo_pwm_limits {
	unsigned int min_hz;
	unsigned int max_hz;
	unsigned int min_duty;
	unsigned int slow_hz;
	unsigned int slow_min_duty;
};

/**
 * struct auo_model - one datasheet
 * @name: the model as its EDID spells it
 * @product: the EDID product code, under AUO's vendor id
 * @link: how the pixels arrive
 * @lanes: eDP lanes, each good for 2.7 Gbit/s
 * @bpc: bits per colour
 * @bus_format: the MEDIA_BUS_FMT_* that goes with @bpc
 * @bus_flags: DRM_BUS_FLAG_*
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @modes: the datasheet EDID's modes, the preferred one first
 * @timing: the timing limits, for whole lines. Typical is the preferred mode.
 *	The panels go by DE alone and limit only the total blanking, so the way
 *	the extremes are shared among the porches and the sync is arbitrary.
 * @any_blanking: the sheet gives blanking no maximum but @max_khz_at_60
 * @max_khz_at_60: the total size times 60 Hz stays under this; 0 for no such limit
 * @min_refresh: in hertz; 0 if the sheet gives none
 * @limit_us: the power sequence as printed; 0 where there is no limit
 * @rise_us: the longest that VDD may take to rise
 * @fall_us: the longest that a rail may take to fall
 * @vdd: the logic supply
 * @vled: the backlight supply
 * @pwm: the dimming input
 */
struct auo_model {
	const char *name;
	u16 product;

	enum auo_link link;
	unsigned int lanes;
	unsigned int bpc;
	u32 bus_format;
	u32 bus_flags;

	unsigned int width_mm;
	unsigned int height_mm;
	struct drm_display_mode modes[AUO_MAX_MODES];
	struct display_timing timing;
	bool any_blanking;
	unsigned int max_khz_at_60;
	unsigned int min_refresh;

	unsigned int limit_us[AUO_NR_INTERVALS];
	unsigned int rise_us;
	unsigned int fall_us;

	struct auo_supply_limits vdd;
	struct auo_supply_limits vled;
	struct auo_pwm_limits pwm;
};

/* Each entry's data is its struct auo_model. */
extern const struct of_device_id auo_of_match[];

#endif
