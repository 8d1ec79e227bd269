// SPDX-License-Identifier: GPL-2.0
/* What real boards' trees have: a timing, a start brightness, and what an overlay leaves behind. */

#include <linux/media-bus-format.h>

#include "fixture.h"

/* The sheet's own mode, slowed by 200 kHz and with two pixels less of blanking. */
static struct vb_timing vb_legal_timing(const struct vb_sheet *sheet)
{
	const struct detailed_timing *first = ((const struct edid *)sheet->edid)->detailed_timings;
	const struct detailed_pixel_timing *pt = &first->data.pixel_data;
	unsigned int hblank = (pt->hactive_hblank_hi & 0xf) << 8 | pt->hblank_lo;

	return (struct vb_timing){
		le16_to_cpu(first->pixel_clock) * 10000 - 200000,
		sheet->width, 10, 12, hblank - 24, sheet->height, 1, 2, pt->vblank_lo - 3,
	};
}

static struct vb_board *vb_with_timing(struct kunit *test, struct vb_timing timing)
{
	struct vb_wiring wiring = { .timing = timing, .ddc = vb_sheet_of(test)->link != VB_EDP };

	return vb_start(test, vb_make_wired(test, wiring));
}

static void a_legal_timing_is_the_one_mode_and_lights(struct kunit *test)
{
	const struct vb_timing t = vb_legal_timing(vb_sheet_of(test));
	struct vb_board *board = vb_with_timing(test, t);
	const struct drm_display_mode *mode = vb_expect_usable_modes(test, board);

	KUNIT_EXPECT_TRUE(test, list_is_singular(&board->source.connector->modes));
	KUNIT_EXPECT_NOT_NULL(test, board->source.connector->edid_blob_ptr);
	KUNIT_EXPECT_EQ(test, mode->clock, t.hz / 1000);
	KUNIT_EXPECT_EQ(test, mode->hsync_start, t.hactive + t.hfront);
	KUNIT_EXPECT_EQ(test, mode->hsync_end - mode->hsync_start, t.hsync);
	KUNIT_EXPECT_EQ(test, mode->htotal - mode->hsync_end, t.hback);
	KUNIT_EXPECT_EQ(test, mode->vsync_start, t.vactive + t.vfront);
	KUNIT_EXPECT_EQ(test, mode->vsync_end - mode->vsync_start, t.vsync);
	KUNIT_EXPECT_EQ(test, mode->vtotal - mode->vsync_end, t.vback);

	vb_cycle(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

#define VB_FIELD(field)	offsetof(struct vb_timing, field)

static const struct vb_spoiler {
	struct vb_row row;
	size_t field;
	u32 value;
	const char *limit;
} spoilers[] = {
	{ { "too fast", VB_ANY_LINK }, VB_FIELD(hz), 149100001, "clock-frequency of 149100001" },
	{ { "too slow", VB_ANY_LINK }, VB_FIELD(hz), 64999999, "clock-frequency of 64999999" },
	{ { "another width", VB_ANY_LINK }, VB_FIELD(hactive), 1280, "hactive of 1280" },
	{ { "another height", VB_ANY_LINK }, VB_FIELD(vactive), 800, "vactive of 800" },
	{ { "short lines", VB_ANY_LINK }, VB_FIELD(hback), 6, "horizontal blanking of 28" },
	{ { "short frames", VB_ANY_LINK }, VB_FIELD(vback), 0, "vertical blanking of 3" },
	{ { "a sum that would wrap", VB_ANY_LINK }, VB_FIELD(hback), U32_MAX, "blanking of 42949" },
	{ { "over the note", VB_SINGLE_LVDS }, VB_FIELD(vback), 200, "to 79999999" },
	{ { "under 50 Hz", VB_DUAL_LVDS }, VB_FIELD(vback), 300, "needs 50" },
	{ { "odd", VB_DUAL_LVDS }, VB_FIELD(hfront), 11, "two links need even" },
	{ { "no vactive", VB_ANY_LINK }, VB_FIELD(vactive), 0, "needs vactive" },
};

VB_PARAMS(spoilers)

static void an_illegal_timing_draws_one_warning_and_the_panels_own_mode(struct kunit *test)
{
	const struct vb_spoiler *spoiler = vb_row_of(test);
	struct vb_timing timing = vb_legal_timing(vb_sheet_of(test));
	int own_khz = timing.hz / 1000 + 200;
	struct vb_board *board;

	*(u32 *)((void *)&timing + spoiler->field) = spoiler->value;
	board = vb_with_timing(test, timing);

	KUNIT_EXPECT_EQ(test, vb_expect_usable_modes(test, board)->clock, own_khz);
	vb_cycle(test, board);
	vb_expect_one_message(test, "panel-timing", spoiler->limit);
}

static void the_clock_edge_and_de_reach_the_host_even_from_an_illegal_timing(struct kunit *test)
{
	struct vb_wiring wiring = { .pixelclk = VB_ACTIVE_0, .de = VB_ACTIVE_0 };
	struct vb_board *board;
	unsigned int probes;

	wiring.timing = vb_legal_timing(vb_sheet_of(test));
	wiring.timing.hactive = 1024;
	board = vb_start(test, vb_make_wired(test, wiring));

	for (probes = 0; probes < 2; probes++) {
		vb_kms_probe_modes(&board->source);
		KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bus_flags,
				DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE |
				DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE | DRM_BUS_FLAG_DE_LOW);
	}
}

static struct vb_board *vb_with_brightness(struct kunit *test, unsigned int level)
{
	return vb_make_wired(test, (struct vb_wiring){
		.has_default_brightness = true, .default_brightness = level,
	});
}

static void default_brightness_is_where_it_starts(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_with_brightness(test, 1));

	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, vb_backlight(board)->props.brightness, 1);
	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, vb_dimmest_ns(board));

	board = vb_start(test, vb_with_brightness(test, 0));
	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VLED], 0);
	vb_expect_quiet(test);

	board = vb_start(test, vb_with_brightness(test, 256));
	KUNIT_EXPECT_EQ(test, vb_backlight(board)->props.brightness, 255);
	vb_expect_one_message(test, "default-brightness is 256", "0 to 255");
}

static void a_boot_pictures_brightness_wins(struct kunit *test)
{
	struct vb_board *board = vb_with_brightness(test, 0);

	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 1000000);
	vb_switch(test, vb_start(test, board), true);
	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, 1000000);

	/* Nor does a default of 0 put out one whose brightness cannot be read. */
	board = vb_make_wired(test, (struct vb_wiring){
		.has_default_brightness = true, VB_PWM_KIND(BLIND),
	});
	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 1000000);
	vb_switch(test, vb_start(test, board), true);
}

static const struct vb_row accepted[] = {
	{ "pwms beside a disabled backlight, as an overlay leaves it", VB_LVDS,
	  { .backlight = VB_BACKLIGHT_OVERLAID, .data_mapping = "jeida-18" } },
	{ "pwms beside a disabled backlight", VB_EDP, { .backlight = VB_BACKLIGHT_OVERLAID } },
	{ "one link in ports", VB_ANY_LINK, { .ports = VB_PORTS_ONLY_ONE } },
	{ "one graph link for two", VB_DUAL_LVDS, { .ports = VB_PORTS_ONE_LINK } },
	{ "two unmarked links", VB_DUAL_LVDS, { .ports = VB_PORTS_UNMARKED } },
};

VB_PARAMS(accepted)

static void an_accepted_tree_lights_with_no_message(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_cycle(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_panel_that_its_host_names_needs_no_graph(struct kunit *test)
{
	struct vb_wiring wiring = { .ports = VB_PORTS_NONE, .host = vb_host_find("imx-ldb") };
	struct vb_board *board = vb_start(test, vb_make_wired(test, wiring));

	vb_cycle(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void jeida_24_reaches_a_host_with_no_18_bit_format(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_behind(test, "stm-lvds", VB_WIRED()));

	vb_kms_probe_modes(&board->source);
	KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bus_formats[0],
			MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA);
	vb_expect_quiet(test);
}

static void another_data_mapping_draws_an_error_and_18_bits(struct kunit *test)
{
	struct vb_wiring wiring = { .data_mapping = "vesa-24" };

	vb_expect_usable_modes(test, vb_start(test, vb_make_wired(test, wiring)));
	vb_expect_one_message(test, "data-mapping is \"vesa-24\"", "jeida-18");
}

static struct kunit_case vb_tree_cases[] = {
	KUNIT_CASE_PARAM(a_legal_timing_is_the_one_mode_and_lights, vb_all_models),
	KUNIT_CASE_PARAM(an_illegal_timing_draws_one_warning_and_the_panels_own_mode,
			 spoilers_params),
	KUNIT_CASE_PARAM(the_clock_edge_and_de_reach_the_host_even_from_an_illegal_timing,
			 vb_all_models),
	KUNIT_CASE_PARAM(default_brightness_is_where_it_starts, vb_all_models),
	KUNIT_CASE_PARAM(a_boot_pictures_brightness_wins, vb_all_models),
	KUNIT_CASE_PARAM(an_accepted_tree_lights_with_no_message, accepted_params),
	KUNIT_CASE_PARAM(a_panel_that_its_host_names_needs_no_graph, vb_lvds_models),
	KUNIT_CASE_PARAM(jeida_24_reaches_a_host_with_no_18_bit_format, vb_lvds_models),
	KUNIT_CASE_PARAM(another_data_mapping_draws_an_error_and_18_bits, vb_lvds_models),
	{}
};

VB_SUITE(tree, vb_tree_cases);
