/* SPDX-License-Identifier: GPL-2.0 */
/* The datasheets, as the simulated panel knows them. It shares no table with the driver. */
#ifndef VB_SHEET_H
#define VB_SHEET_H

#include <linux/bits.h>
#include <linux/types.h>

#define VB_EDID_SIZE	128
#define VB_NO_LIMIT	(-1)

/* As many as limits.def has columns. */
enum {
	VB_NR_SHEETS =
#define VB_MODELS(...)	(sizeof((const char *[]){ __VA_ARGS__ }) / sizeof(char *))
#define VB_LIMIT(...)
#include "limits.def"
};

enum vb_link {
	VB_EDP = BIT(0),
	VB_SINGLE_LVDS = BIT(1),
	VB_DUAL_LVDS = BIT(2),
	VB_LVDS = VB_SINGLE_LVDS | VB_DUAL_LVDS,
};

enum vb_rule {
#define VB_RULE(id, ...)	VB_##id,
#define VB_CHECK(...)
#include "rules.def"
	VB_NR_RULES,
};

/* The rows of limits.def that the board has no rule for. */
enum {
	VB_RAIL_FALL = VB_NR_RULES,
	VB_LEAST_DUTY_BELOW_1KHZ,
#define VB_RULE(...)
#define VB_SCOPE_RULE(id, ...)	VB_##id,
#define VB_CHECK(...)
#include "rules.def"
	VB_NR_LIMITS,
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

	int hpd_us;		/* the longest from VDD to HPD */

	u8 edid[VB_EDID_SIZE];
};

extern const struct vb_sheet vb_sheets[VB_NR_SHEETS];

const struct vb_sheet *vb_sheet_find(const char *id);
int vb_sheet_limit(const struct vb_sheet *sheet, unsigned int rule);
int vb_sheet_least_duty(const struct vb_sheet *sheet, u64 period_ns);
int vb_sheet_wake_floor_us(const struct vb_sheet *sheet, int video_us);
int vb_sheet_off_floor_us(const struct vb_sheet *sheet);
void vb_edid_fix_checksum(u8 *edid);

#endif
