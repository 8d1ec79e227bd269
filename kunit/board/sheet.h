/* SPDX-License-Identifier: GPL-2.0 */
/* The datasheets, as the simulated panel knows them. It shares no table with the driver. */
#ifndef VB_SHEET_H
#define VB_SHEET_H

#include <linux/bits.h>
#include <linux/types.h>

#define VB_NR_SHEETS	5
#define VB_EDID_SIZE	128
#define VB_NO_LIMIT	(-1)

enum vb_link {
	VB_EDP = BIT(0),
	VB_SINGLE_LVDS = BIT(1),
	VB_DUAL_LVDS = BIT(2),
	VB_LVDS = VB_SINGLE_LVDS | VB_DUAL_LVDS,
};

enum vb_rule {
	VB_OFF_TIME,
	VB_VDD_TO_VIDEO,
	VB_VIDEO_TO_VLED,
	VB_VIDEO_TO_LIGHT,
	VB_VLED_TO_PWM,
	VB_PWM_TO_LED_EN,
	VB_LED_EN_TO_PWM_OFF,
	VB_PWM_TO_VLED_OFF,
	VB_VLED_TO_VIDEO_END,
	VB_VIDEO_END_TO_VDD_OFF,
	VB_VDD_AFTER_VIDEO,
	VB_AUX_BEFORE_HPD,
	VB_VIDEO_BEFORE_HPD,
	VB_INPUT_WITHOUT_VDD,
	VB_PWM_SLOWEST,
	VB_PWM_FASTEST,
	VB_LEAST_DUTY,
	VB_VDD_HIGHEST,
	VB_VLED_HIGHEST,
	VB_NR_RULES,
};

struct vb_range {
	unsigned int min;
	unsigned int max;	/* 0 where the sheet gives a formula, or nothing */
};

struct vb_sheet {
	const char *id;		/* the compatible, less its vendor */
	const char *name;
	enum vb_link link;
	unsigned int lanes;
	unsigned int bpc;
	unsigned int width, height;
	unsigned int pitch_nm;

	/* Per link, as the sheets count. */
	struct vb_range clock_khz, hblank, vblank;
	unsigned int min_refresh;
	unsigned int max_khz_at_60;	/* total x 60 Hz stays under this; 0 for no such note */

	/* In microseconds. Those that a sheet does not have are VB_NO_LIMIT. */
	int hpd_us;
	int off_us;
	int vdd_to_video_us;
	int video_to_vled_us;
	int video_to_light_us;
	int vled_to_video_end_us;
	int video_end_to_vdd_off_us;
	int vdd_after_video_us;

	struct vb_range pwm_hz;
	bool dims_to_1_percent;		/* below 1 kHz */
	unsigned int vled_min_mv;

	u8 edid[VB_EDID_SIZE];
};

extern const struct vb_sheet vb_sheets[VB_NR_SHEETS];

const struct vb_sheet *vb_sheet_find(const char *id);
int vb_sheet_limit(const struct vb_sheet *sheet, enum vb_rule rule);
int vb_sheet_least_duty(const struct vb_sheet *sheet, u64 period_ns);
int vb_sheet_wake_floor_us(const struct vb_sheet *sheet, int video_us);
int vb_sheet_off_floor_us(const struct vb_sheet *sheet);
void vb_edid_fix_checksum(u8 *edid);

#endif
