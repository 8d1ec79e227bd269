// SPDX-License-Identifier: GPL-2.0
/* The driver's own tables, as a connector with no EDID sees them. */

#include <linux/math64.h>

#include <video/display_timing.h>

#include "fixture.h"

static struct vb_board *vb_without_edid(struct kunit *test)
{
	return vb_start(test, vb_make_wired(test, (struct vb_wiring){ .no_aux_bus = true }));
}

static unsigned int vb_links(const struct vb_sheet *sheet)
{
	return sheet->link == VB_DUAL_LVDS ? 2 : 1;
}

/* Decode the datasheet's EDID with the kernel's parser, and match its modes with ours in turn. */
static void modes_are_those_of_the_datasheet_edid(struct kunit *test)
{
	struct vb_board *board = vb_without_edid(test);
	struct drm_connector *connector = board->source.connector;
	struct drm_display_mode *ours, *theirs, *next;

	vb_expect_usable_modes(test, board);
	ours = list_first_entry(&connector->modes, struct drm_display_mode, head);

	mutex_lock(&connector->dev->mode_config.mutex);
	drm_add_edid_modes(connector, (struct edid *)board->panel.edid);
	list_for_each_entry_safe(theirs, next, &connector->probed_modes, head) {
		if (list_entry_is_head(ours, &connector->modes, head)) {
			KUNIT_FAIL(test, "no mode for " DRM_MODE_FMT, DRM_MODE_ARG(theirs));
		} else {
			KUNIT_EXPECT_TRUE_MSG(test, drm_mode_equal(ours, theirs), DRM_MODE_FMT,
					      DRM_MODE_ARG(theirs));
			ours = list_next_entry(ours, head);
		}
		list_del(&theirs->head);
		drm_mode_destroy(connector->dev, theirs);
	}
	mutex_unlock(&connector->dev->mode_config.mutex);

	KUNIT_EXPECT_TRUE(test, list_entry_is_head(ours, &connector->modes, head));
}

static void vb_expect_within(struct kunit *test, const char *what, unsigned int value,
			     struct vb_range range)
{
	KUNIT_EXPECT_TRUE_MSG(test, value >= range.min && (!range.max || value <= range.max),
			      "%s is %u, outside %u to %u", what, value, range.min, range.max);
}

static bool vb_note_allows(const struct vb_sheet *sheet, unsigned int htotal, unsigned int vtotal)
{
	return !sheet->max_khz_at_60 || htotal * vtotal * 60 < sheet->max_khz_at_60 * 1000;
}

static void modes_are_inside_the_limits(struct kunit *test)
{
	struct vb_board *board = vb_without_edid(test);
	const struct drm_display_mode *best = vb_expect_usable_modes(test, board), *mode;
	const struct vb_sheet *sheet = board->wiring.sheet;
	unsigned int links = vb_links(sheet);

	list_for_each_entry(mode, &board->source.connector->modes, head) {
		KUNIT_EXPECT_EQ(test, mode->hdisplay, sheet->width);
		KUNIT_EXPECT_EQ(test, mode->vdisplay, sheet->height);
		vb_expect_within(test, "clock", mode->clock / links, sheet->clock_khz);
		vb_expect_within(test, "hblank", (mode->htotal - mode->hdisplay) / links,
				 sheet->hblank);
		vb_expect_within(test, "vblank", mode->vtotal - mode->vdisplay, sheet->vblank);
		KUNIT_EXPECT_TRUE(test, vb_note_allows(sheet, mode->htotal, mode->vtotal));
		KUNIT_EXPECT_EQ(test, drm_mode_vrefresh(mode), mode == best ? 60 : 48);
	}
}

static void size_and_depth_are_the_datasheets(struct kunit *test)
{
	struct vb_board *board = vb_without_edid(test);

	vb_expect_usable_modes(test, board);
	vb_expect_true_size(test, board);
	KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc, board->wiring.sheet->bpc);
	KUNIT_EXPECT_EQ(test, board->source.connector->connector_type,
			board->wiring.sheet->link == VB_EDP ? DRM_MODE_CONNECTOR_eDP :
							      DRM_MODE_CONNECTOR_LVDS);
}

static struct display_timing vb_timing(struct kunit *test, struct vb_board *board)
{
	struct drm_panel *panel = vb_drm_panel(board);
	struct display_timing timing = {};

	if (vb_get_timings(panel, 0, NULL) == -EOPNOTSUPP)
		vb_skip(test, "this kernel's panels have no get_timings()");

	KUNIT_EXPECT_EQ(test, vb_get_timings(panel, 0, NULL), 1);
	KUNIT_ASSERT_EQ(test, vb_get_timings(panel, 1, &timing), 1);

	return timing;
}

static void vb_expect_typical(struct kunit *test, struct timing_entry entry, unsigned int typical,
			      unsigned int step)
{
	KUNIT_EXPECT_EQ(test, entry.typ, typical);
	KUNIT_EXPECT_TRUE(test, entry.min && entry.min <= typical && typical <= entry.max);
	KUNIT_EXPECT_TRUE(test, entry.min % step == 0 && entry.max % step == 0);
}

static void typical_timing_is_the_preferred_mode(struct kunit *test)
{
	struct vb_board *board = vb_without_edid(test);
	const struct drm_display_mode *mode = vb_expect_usable_modes(test, board);
	const struct display_timing t = vb_timing(test, board);
	unsigned int links = vb_links(board->wiring.sheet);

	vb_expect_typical(test, t.pixelclock, mode->clock * 1000, 1);
	vb_expect_typical(test, t.hactive, mode->hdisplay, links);
	vb_expect_typical(test, t.hfront_porch, mode->hsync_start - mode->hdisplay, links);
	vb_expect_typical(test, t.hsync_len, mode->hsync_end - mode->hsync_start, links);
	vb_expect_typical(test, t.hback_porch, mode->htotal - mode->hsync_end, links);
	vb_expect_typical(test, t.vactive, mode->vdisplay, 1);
	vb_expect_typical(test, t.vfront_porch, mode->vsync_start - mode->vdisplay, 1);
	vb_expect_typical(test, t.vsync_len, mode->vsync_end - mode->vsync_start, 1);
	vb_expect_typical(test, t.vback_porch, mode->vtotal - mode->vsync_end, 1);

	KUNIT_EXPECT_EQ(test, t.hactive.min, t.hactive.max);
	KUNIT_EXPECT_EQ(test, t.vactive.min, t.vactive.max);
	KUNIT_EXPECT_EQ(test, (int)t.flags, DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_HSYNC_LOW |
			DISPLAY_FLAGS_VSYNC_LOW);
}

static void blanking_extremes_are_the_datasheets(struct kunit *test)
{
	const struct display_timing t = vb_timing(test, vb_without_edid(test));
	const struct vb_sheet *sheet = vb_sheet_of(test);
	unsigned int hblank = t.hfront_porch.max + t.hsync_len.max + t.hback_porch.max;
	unsigned int vblank = t.vfront_porch.max + t.vsync_len.max + t.vback_porch.max;
	unsigned int htotal = sheet->width + hblank, vtotal = sheet->height + vblank;

	KUNIT_EXPECT_EQ(test, t.hfront_porch.min + t.hsync_len.min + t.hback_porch.min,
			sheet->hblank.min * vb_links(sheet));
	KUNIT_EXPECT_EQ(test, t.vfront_porch.min + t.vsync_len.min + t.vback_porch.min,
			sheet->vblank.min);

	if (sheet->hblank.max) {
		KUNIT_EXPECT_EQ(test, hblank, sheet->hblank.max * vb_links(sheet));
		KUNIT_EXPECT_EQ(test, vblank, sheet->vblank.max);
	} else {
		/* Only the note limits them, and they use all that it gives. */
		KUNIT_EXPECT_TRUE(test, vb_note_allows(sheet, htotal, vtotal));
		KUNIT_EXPECT_FALSE(test, vb_note_allows(sheet, htotal + 1, vtotal));
		KUNIT_EXPECT_FALSE(test, vb_note_allows(sheet, htotal, vtotal + 1));
	}
}

static void clock_extremes_are_the_datasheets(struct kunit *test)
{
	struct vb_board *board = vb_without_edid(test);
	const struct drm_display_mode *best = vb_expect_usable_modes(test, board);
	const struct display_timing t = vb_timing(test, board);
	const struct vb_sheet *sheet = board->wiring.sheet;
	unsigned int links = vb_links(sheet);
	unsigned int max_khz = sheet->clock_khz.max * links ?: sheet->max_khz_at_60;
	unsigned int min_hz = sheet->clock_khz.min * links * 1000;

	if (!max_khz) {
		/* A sheet with no range at all vouches only for its EDID's modes. */
		max_khz = best->clock;
		min_hz = list_last_entry(&board->source.connector->modes, struct drm_display_mode,
					 head)->clock * 1000;
	} else if (!min_hz) {
		min_hz = (sheet->width + sheet->hblank.min * links) *
			 (sheet->height + sheet->vblank.min) * sheet->min_refresh;
	}

	KUNIT_EXPECT_EQ(test, t.pixelclock.min, min_hz);
	KUNIT_EXPECT_EQ(test, t.pixelclock.max, max_khz * 1000);
}

static struct kunit_case vb_timing_cases[] = {
	KUNIT_CASE_PARAM(modes_are_those_of_the_datasheet_edid, vb_all_models),
	KUNIT_CASE_PARAM(modes_are_inside_the_limits, vb_all_models),
	KUNIT_CASE_PARAM(size_and_depth_are_the_datasheets, vb_all_models),
	KUNIT_CASE_PARAM(typical_timing_is_the_preferred_mode, vb_all_models),
	KUNIT_CASE_PARAM(blanking_extremes_are_the_datasheets, vb_all_models),
	KUNIT_CASE_PARAM(clock_extremes_are_the_datasheets, vb_all_models),
	{}
};

VB_SUITE(timing, vb_timing_cases);
