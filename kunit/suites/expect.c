// SPDX-License-Identifier: GPL-2.0
/* Expectations that many cases have: of the log, the judge, the clock and the connector. */

#include <linux/kmsg_dump.h>
#include <linux/media-bus-format.h>
#include <linux/string.h>

#include "fixture.h"

/* The margin over the datasheets' floor that the driver is allowed. */
#define VB_PROMPT_US	2000

/* The light is allowed 2 ms more, for a host that starts its video after enable(). */
#define VB_LATE_VIDEO_US	2000

struct vb_log vb_read_log(void)
{
	static struct kmsg_dump_iter iter;
	struct vb_log log = {};
	char line[sizeof(log.last)];
	size_t length;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &length)) {
		line[length] = '\0';
		if (line[1] > '0' + LOGLEVEL_WARNING || !strstr(line, "panel-auo "))
			continue;

		/* The driver core adds a line of its own to a failed probe. */
		if (strstr(line, "failed with error"))
			continue;

		if (strstr(line, "Skipping")) {
			log.core++;
		} else {
			log.driver++;
			strscpy(log.last, line, sizeof(log.last));
		}
	}

	return log;
}

void vb_expect_quiet(struct kunit *test)
{
	struct vb_log log = vb_read_log();

	/* Where running takes time, the board itself can be the slow host. */
	if (!vb_time_is_exact() && log.driver == 1 && strstr(log.last, "from prepare to enable"))
		log.driver = 0;

	KUNIT_EXPECT_EQ_MSG(test, log.driver + log.core, 0, "%s", log.last);
}

void vb_expect_one_message(struct kunit *test, const char *needle, const char *another)
{
	struct vb_log log = vb_read_log();

	KUNIT_EXPECT_EQ_MSG(test, log.driver, 1, "%s", log.last);
	KUNIT_EXPECT_TRUE_MSG(test, strstr(log.last, needle) && strstr(log.last, another),
			      "\"%s\" and \"%s\" are not both in: %s", needle, another, log.last);
}

void vb_expect_only_broken(struct kunit *test, struct vb_board *board, unsigned long rules)
{
	unsigned long surprises = vb_panel_broken(&board->panel) ^ rules;
	unsigned int rule;
	char text[96];

	for_each_set_bit(rule, &surprises, VB_NR_RULES) {
		vb_judge_explain(&board->panel.judge, rule, text, sizeof(text));
		KUNIT_FAIL(test, "%s %s", rules & BIT(rule) ? "should have broken" : "broke", text);
	}
}

bool vb_expect_lawful(struct kunit *test, struct vb_board *board)
{
	vb_expect_only_broken(test, board, 0);

	return !vb_panel_broken(&board->panel);
}

/* Once any hold is over. Bar always-on rails, and a line whose provider is still refusing. */
void vb_expect_all_off(struct kunit *test, struct vb_board *board)
{
	const struct vb_fault *fault = &board->wires.fault;
	unsigned int line;

	vb_await(board, VB_VDD, false);
	vb_await(board, VB_PWM, false);

	for (line = 0; line < VB_NR_LINES; line++) {
		if (line == VB_LINE_VCC || line == VB_LINE_BRIDGE_EN ||
		    (line == VB_LINE_VDD && vb_vdd_rail_stays_on(&board->wiring)) ||
		    (line == VB_LINE_VLED && board->wiring.vled == VB_RAIL_ALWAYS_ON) ||
		    (line == fault->line && fault->fired && fault->lasting))
			continue;

		KUNIT_EXPECT_FALSE_MSG(test, board->wires.lines[line], "line %u is on", line);
	}
}

/* Only virtual time can show that nothing is late. */
void vb_expect_prompt(struct kunit *test, s64 measured_us, s64 floor_us)
{
	if (vb_time_is_exact()) {
		KUNIT_EXPECT_LE(test, measured_us, floor_us + VB_PROMPT_US);
		KUNIT_EXPECT_GE(test, measured_us, floor_us - VB_PROMPT_US);
	}
}

void vb_expect_prompt_light(struct kunit *test, s64 measured_us, s64 floor_us)
{
	vb_expect_prompt(test, measured_us, floor_us + VB_LATE_VIDEO_US);
}

static u32 vb_bus_format(const struct vb_sheet *sheet, unsigned int bpc)
{
	if (sheet->link & VB_LVDS)
		return bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X7X3_SPWG : 0;

	return bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X18 :
	       bpc == 8 ? MEDIA_BUS_FMT_RGB888_1X24 :
	       bpc == 10 ? MEDIA_BUS_FMT_RGB101010_1X30 : 0;
}

static bool vb_link_carries(const struct vb_sheet *sheet, const struct drm_display_mode *mode,
			    unsigned int bpc)
{
	switch (sheet->link) {
	case VB_EDP:
		/* Ten bits on the wire for every eight, at 2.7 Gbit/s. */
		return (u64)mode->clock * bpc * 3 * 10 <= 2700000ULL * sheet->lanes * 8;
	case VB_DUAL_LVDS:
		return mode->clock <= 2 * sheet->clock_khz.max && mode->hdisplay % 2 == 0 &&
		       mode->hsync_start % 2 == 0 && mode->hsync_end % 2 == 0 &&
		       mode->htotal % 2 == 0;
	default:
		return mode->clock <= sheet->clock_khz.max;
	}
}

/* Probe the connector, check what has to hold whatever the EDID, and return the preferred mode. */
const struct drm_display_mode *vb_expect_usable_modes(struct kunit *test, struct vb_board *board)
{
	const struct drm_display_mode *best = vb_kms_probe_modes(&board->source), *mode;
	const struct drm_display_info *info = &board->source.connector->display_info;
	const struct vb_sheet *sheet = board->wiring.sheet;
	unsigned int preferred = 0;

	list_for_each_entry(mode, &board->source.connector->modes, head) {
		preferred += !!(mode->type & DRM_MODE_TYPE_PREFERRED);
		KUNIT_EXPECT_TRUE_MSG(test, vb_link_carries(sheet, mode, info->bpc), DRM_MODE_FMT,
				      DRM_MODE_ARG(mode));
		KUNIT_EXPECT_EQ(test, mode->hdisplay, best->hdisplay);
		KUNIT_EXPECT_EQ(test, mode->vdisplay, best->vdisplay);
		KUNIT_EXPECT_EQ(test, mode->width_mm, info->width_mm);
		KUNIT_EXPECT_EQ(test, mode->height_mm, info->height_mm);
	}
	KUNIT_ASSERT_NOT_NULL(test, best);
	KUNIT_EXPECT_EQ(test, preferred, 1);
	KUNIT_EXPECT_TRUE(test, info->num_bus_formats == 1 &&
			  info->bus_formats[0] == vb_bus_format(sheet, info->bpc));
	KUNIT_EXPECT_EQ(test, info->bus_flags, sheet->link & VB_LVDS ? DRM_BUS_FLAG_DE_HIGH : 0);
	KUNIT_EXPECT_TRUE(test, info->width_mm && info->height_mm);

	return best;
}

void vb_expect_true_size(struct kunit *test, struct vb_board *board)
{
	const struct drm_display_info *info = &board->source.connector->display_info;
	const struct vb_sheet *sheet = board->wiring.sheet;

	KUNIT_EXPECT_EQ(test, info->width_mm,
			DIV_ROUND_CLOSEST(sheet->width * sheet->pitch_nm, 1000000));
	KUNIT_EXPECT_EQ(test, info->height_mm,
			DIV_ROUND_CLOSEST(sheet->height * sheet->pitch_nm, 1000000));
}
