// SPDX-License-Identifier: GPL-2.0
/*
 * The models. Numbers in comments are datasheet sections and the sheets' own
 * names for intervals. "Inferred" marks a limit that is printed in the sheet
 * but whose edges are not; Documentation/panels.md gives the reasoning.
 *
 * After a change, "make tool-data" brings the tool's copy of the figures up to date.
 */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/time64.h>

#include <drm/drm_connector.h>

#include "model.h"

#define MS(ms)	((ms) * USEC_PER_MSEC)
#define DE_ONLY	(DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW)

/* Product specification, version 1.2 */
static const struct auo_model b156han04_4 = {
	.name = "B156HAN04.4",
	.product = 0x44ed,

	/* 2.1 */
	.link = AUO_LINK_EDP,
	.lanes = 2,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X18,
	.width_mm = 344,
	.height_mm = 194,

	/* EDID appendix */
	.modes[0] = {
		.clock = 141000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 108,
		.hsync_end = 1920 + 108 + 48,
		.htotal = 1920 + 108 + 48 + 24,
		.vdisplay = 1080,
		.vsync_start = 1080 + 10,
		.vsync_end = 1080 + 10 + 10,
		.vtotal = 1080 + 10 + 10 + 18,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},

	/* 6.3. The least clock is the least totals at 60 Hz; the greatest is from the note. */
	.timing = {
		.pixelclock = { 130080000, 141000000, 149100000 },
		.hactive = { 1920, 1920, 1920 },
		.hfront_porch = { 40, 108, 200 },
		.hsync_len = { 16, 48, 100 },
		.hback_porch = { 24, 24, 100 },
		.vactive = { 1080, 1080, 1080 },
		.vfront_porch = { 1, 10, 100 },
		.vsync_len = { 1, 10, 100 },
		.vback_porch = { 2, 18, 1800 },
		.flags = DE_ONLY,
	},
	.max_khz_at_60 = 149100,

	/* 6.4 */
	.limit_us = {
		[AUO_OFF_TIME] = MS(500),			/* T12 */
		[AUO_VDD_TO_HPD] = MS(200),			/* T3 */
		[AUO_VIDEO_TO_LIGHT] = MS(50),			/* T8 is blank: T7's maximum */
		[AUO_VLED_TO_PWM] = MS(10),			/* T14 to T17, inferred */
		[AUO_PWM_TO_LED_EN] = MS(10),			/* T14 to T17, inferred */
		[AUO_LED_EN_TO_PWM_OFF] = MS(10),		/* T14 to T17, inferred */
		[AUO_PWM_TO_VLED_OFF] = MS(10),			/* T14 to T17, inferred */
		[AUO_VDD_AFTER_VIDEO] = MS(500),		/* T10 */
		[AUO_VIDEO_GAP] = MS(500),			/* T10 and note 1 */
	},
	.rise_us = MS(10),					/* T1 */
	.fall_us = MS(10),					/* T11 */

	/* 4.1, 5.1.1 and 5.2.2 */
	.vdd = { .min_mv = 3000, .max_mv = 3600, .abs_max_mv = 4000 },
	.vled = { .min_mv = 5000, .max_mv = 21000, .abs_max_mv = 21000 },
	.pwm = { .min_hz = 200, .max_hz = 10000, .min_duty = 5 },
};

/* Product specification, version 1.0 */
static const struct auo_model b125han02_2 = {
	.name = "B125HAN02.2",
	.product = 0x226d,

	/* 2.1 */
	.link = AUO_LINK_EDP,
	.lanes = 2,
	.bpc = 8,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X24,
	.width_mm = 276,
	.height_mm = 156,

	/* EDID appendix */
	.modes[0] = {
		.clock = 141000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 16,
		.hsync_end = 1920 + 16 + 16,
		.htotal = 1920 + 16 + 16 + 152,
		.vdisplay = 1080,
		.vsync_start = 1080 + 3,
		.vsync_end = 1080 + 3 + 14,
		.vtotal = 1080 + 3 + 14 + 19,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	.modes[1] = {
		.clock = 112800,
		.hdisplay = 1920,
		.hsync_start = 1920 + 16,
		.hsync_end = 1920 + 16 + 16,
		.htotal = 1920 + 16 + 16 + 152,
		.vdisplay = 1080,
		.vsync_start = 1080 + 3,
		.vsync_end = 1080 + 3 + 14,
		.vtotal = 1080 + 3 + 14 + 19,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},

	/* 6.3.1. It gives the clock no range, so the range is that of the EDID's modes. */
	.timing = {
		.pixelclock = { 112800000, 141000000, 141000000 },
		.hactive = { 1920, 1920, 1920 },
		.hfront_porch = { 16, 16, 100 },
		.hsync_len = { 16, 16, 100 },
		.hback_porch = { 48, 152, 200 },
		.vactive = { 1080, 1080, 1080 },
		.vfront_porch = { 3, 3, 100 },
		.vsync_len = { 3, 14, 100 },
		.vback_porch = { 4, 19, 1800 },
		.flags = DE_ONLY,
	},
	.min_refresh = 48,

	/* 6.4 */
	.limit_us = {
		[AUO_OFF_TIME] = MS(150),			/* T12 */
		[AUO_VDD_TO_HPD] = MS(200),			/* T3 */
		[AUO_VIDEO_TO_LIGHT] = MS(58),			/* T8 is blank: T7's maximum */
		[AUO_VLED_TO_PWM] = MS(10),			/* T14 to T17, inferred */
		[AUO_PWM_TO_LED_EN] = MS(10),			/* T14 to T17, inferred */
		[AUO_LED_EN_TO_PWM_OFF] = MS(10),		/* T14 to T17, inferred */
		[AUO_PWM_TO_VLED_OFF] = MS(10),			/* T14 to T17, inferred */
		[AUO_VDD_AFTER_VIDEO] = MS(500),		/* T10 */
		[AUO_VIDEO_GAP] = MS(500),			/* T10 and note 1 */
	},
	.rise_us = MS(10),					/* T1 */
	.fall_us = MS(10),					/* T11 */

	/* 4.1, 5.1.1 and 5.2.2 */
	.vdd = { .min_mv = 3000, .max_mv = 3600, .abs_max_mv = 4000 },
	.vled = { .min_mv = 5000, .max_mv = 21000, .abs_max_mv = 21000 },
	.pwm = { .min_hz = 200, .max_hz = 10000, .min_duty = 5,
		 .slow_hz = 1000, .slow_min_duty = 1 },
};

/* Product specification, version 0.4 */
static const struct auo_model b156xtn04_1 = {
	.name = "B156XTN04.1",
	.product = 0x41ec,

	/* 2.1 */
	.link = AUO_LINK_EDP,
	.lanes = 1,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X18,
	.width_mm = 344,
	.height_mm = 194,

	/* EDID appendix */
	.modes[0] = {
		.clock = 76300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 8,
		.hsync_end = 1366 + 8 + 10,
		.htotal = 1366 + 8 + 10 + 174,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 1,
		.vtotal = 768 + 3 + 1 + 44,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},

	/* 6.3.1. The greatest totals share the limit in the note: under 80 MHz at 60 Hz. */
	.timing = {
		.pixelclock = { 66900000, 76300000, 80000000 },
		.hactive = { 1366, 1366, 1366 },
		.hfront_porch = { 8, 8, 24 },
		.hsync_len = { 10, 10, 26 },
		.hback_porch = { 32, 174, 184 },
		.vactive = { 768, 768, 768 },
		.vfront_porch = { 3, 3, 8 },
		.vsync_len = { 1, 1, 7 },
		.vback_porch = { 16, 44, 50 },
		.flags = DE_ONLY,
	},
	.any_blanking = true,
	.max_khz_at_60 = 80000,
	.min_refresh = 48,

	/* 6.4 */
	.limit_us = {
		[AUO_OFF_TIME] = MS(500),			/* T12 */
		[AUO_VDD_TO_HPD] = MS(200),			/* T3 */
		[AUO_VIDEO_TO_LIGHT] = MS(50),			/* T8 is blank: T7's maximum */
		[AUO_VLED_TO_PWM] = MS(10),			/* T14 to T17, inferred */
		[AUO_PWM_TO_LED_EN] = MS(10),			/* T14 to T17, inferred */
		[AUO_LED_EN_TO_PWM_OFF] = MS(10),		/* T14 to T17, inferred */
		[AUO_PWM_TO_VLED_OFF] = MS(10),			/* T14 to T17, inferred */
		[AUO_VDD_AFTER_VIDEO] = MS(500),		/* T10 */
		[AUO_VIDEO_GAP] = MS(500),			/* T10 and note 1 */
	},
	.rise_us = MS(10),					/* T1 */
	.fall_us = MS(10),					/* T11 */

	/* 4.1, 5.1.1 and 5.2.2 */
	.vdd = { .min_mv = 3000, .max_mv = 3600, .abs_max_mv = 4000 },
	.vled = { .min_mv = 5000, .max_mv = 21000, .abs_max_mv = 21000 },
	.pwm = { .min_hz = 200, .max_hz = 10000, .min_duty = 5,
		 .slow_hz = 1000, .slow_min_duty = 1 },
};

/* Product specification, version 1.0 */
static const struct auo_model b156xw02_v7 = {
	.name = "B156XW02 V7",
	.product = 0x27ec,

	/* 2.1 */
	.link = AUO_LINK_LVDS,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.width_mm = 344,
	.height_mm = 194,

	/* EDID appendix */
	.modes[0] = {
		.clock = 71800,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 80,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 7,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},

	/* 6.4.1. The greatest totals share the limit in the note: under 80 MHz at 60 Hz. */
	.timing = {
		.pixelclock = { 65000000, 71800000, 80000000 },
		.hactive = { 1366, 1366, 1366 },
		.hfront_porch = { 10, 48, 70 },
		.hsync_len = { 10, 32, 44 },
		.hback_porch = { 10, 80, 120 },
		.vactive = { 768, 768, 768 },
		.vfront_porch = { 2, 3, 15 },
		.vsync_len = { 2, 6, 20 },
		.vback_porch = { 4, 7, 30 },
		.flags = DE_ONLY,
	},
	.any_blanking = true,
	.max_khz_at_60 = 80000,

	/* 6.5. All edges are inferred. */
	.limit_us = {
		[AUO_OFF_TIME] = MS(500),			/* T7 */
		[AUO_VIDEO_TO_VLED] = MS(200),			/* T3 */
		[AUO_VLED_TO_PWM] = MS(10),			/* T8 to T11 */
		[AUO_PWM_TO_LED_EN] = MS(10),			/* T8 to T11 */
		[AUO_LED_EN_TO_PWM_OFF] = MS(10),		/* T8 to T11 */
		[AUO_PWM_TO_VLED_OFF] = MS(10),			/* T8 to T11 */
		[AUO_VLED_TO_VIDEO_END] = MS(200),		/* T4 */
		[AUO_VDD_TO_VIDEO] = MS(50),			/* T2 */
		[AUO_VDD_AFTER_VIDEO] = MS(50),			/* T5 */
		[AUO_VIDEO_GAP] = MS(50),			/* within both T2 and T5 */
	},
	.rise_us = MS(10),					/* T1 */
	.fall_us = MS(10),					/* T6 */

	/* 4.1, 5.1.1 and 5.2.2 */
	.vdd = { .min_mv = 3000, .max_mv = 3600, .abs_max_mv = 4000 },
	.vled = { .min_mv = 6000, .max_mv = 21000, .abs_max_mv = 21000 },
	.pwm = { .min_hz = 200, .max_hz = 10000, .min_duty = 5 },
};

/* Product specification, version 0.1 */
static const struct auo_model b156rw01_v3 = {
	.name = "B156RW01 V3",
	.product = 0x13ee,

	/* 2.1 */
	.link = AUO_LINK_DUAL_LVDS,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.width_mm = 344,
	.height_mm = 194,

	/* EDID appendix */
	.modes[0] = {
		.clock = 110500,
		.hdisplay = 1600,
		.hsync_start = 1600 + 64,
		.hsync_end = 1600 + 64 + 42,
		.htotal = 1600 + 64 + 42 + 312,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 6,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},

	/* 6.4.1, doubled: it counts per link. The least clock is the least totals at 50 Hz. */
	.timing = {
		.pixelclock = { 75364000, 110500000, 144000000 },
		.hactive = { 1600, 1600, 1600 },
		.hfront_porch = { 20, 64, 500 },
		.hsync_len = { 20, 42, 494 },
		.hback_porch = { 20, 312, 1500 },
		.vactive = { 900, 900, 900 },
		.vfront_porch = { 2, 3, 100 },
		.vsync_len = { 2, 3, 47 },
		.vback_porch = { 4, 6, 1000 },
		.flags = DE_ONLY,
	},
	.min_refresh = 50,

	/* 6.5. All edges are inferred. T7 may be 0, but which step it is cannot be told. */
	.limit_us = {
		[AUO_OFF_TIME] = MS(400),			/* T13 */
		[AUO_VIDEO_TO_VLED] = MS(200),			/* T3 */
		[AUO_VLED_TO_PWM] = MS(10),			/* T5 to T8 */
		[AUO_PWM_TO_LED_EN] = MS(10),			/* T5 to T8 */
		[AUO_LED_EN_TO_PWM_OFF] = MS(10),		/* T5 to T8 */
		[AUO_PWM_TO_VLED_OFF] = MS(10),			/* T5 to T8 */
		[AUO_VLED_TO_VIDEO_END] = MS(200),		/* T10 */
		[AUO_VIDEO_END_TO_VDD_OFF] = 500,		/* T11 */
		[AUO_VDD_TO_VIDEO] = MS(50),			/* T2 */
		[AUO_VDD_AFTER_VIDEO] = MS(50),			/* T11 */
		[AUO_VIDEO_GAP] = MS(50),			/* within both T2 and T11 */
	},
	.rise_us = MS(10),					/* T1 */
	.fall_us = MS(10),					/* T9, T12 */

	/* 4.1, 5.1.1 and 5.2.2 */
	.vdd = { .min_mv = 3000, .max_mv = 3600, .abs_max_mv = 4000 },
	.vled = { .min_mv = 6000, .max_mv = 21000, .abs_max_mv = 21000 },
	.pwm = { .min_hz = 100, .max_hz = 20000, .min_duty = 5 },
};

const struct of_device_id auo_of_match[] = {
	{ .compatible = "auo,b125han02.2", .data = &b125han02_2 },
	{ .compatible = "auo,b156han04.4", .data = &b156han04_4 },
	{ .compatible = "auo,b156rw01-v3", .data = &b156rw01_v3 },
	{ .compatible = "auo,b156xtn04.1", .data = &b156xtn04_1 },
	{ .compatible = "auo,b156xw02-v7", .data = &b156xw02_v7 },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_of_match);
