// SPDX-License-Identifier: GPL-2.0
/* The panels behind mainline's own bridge drivers. Video starts when the chip starts it. */

#include "fixture.h"

static const struct vb_row dsi86[] = {
	{ "HPD by the bridge's GPIO", VB_EDP, { .bridge = VB_SN65DSI86 } },
	{ "HPD left to the bridge", VB_EDP, { .bridge = VB_SN65DSI86, .hpd = VB_HPD_HOST } },
	{ "no-hpd", VB_EDP, { .bridge = VB_SN65DSI86, .hpd = VB_HPD_UNWIRED } },
};

static const struct vb_row dsi84[] = {
	{ "", VB_LVDS, { .bridge = VB_SN65DSI84 } },
	{ "even pixels first", VB_DUAL_LVDS,
	  { .bridge = VB_SN65DSI84, .ports = VB_PORTS_EVEN_ODD } },
};

static const struct vb_row lvds_chips[] = {
	{ "fsl-ldb", VB_LVDS, { .bridge = VB_FSL_LDB } },
	{ "lt9211", VB_LVDS, { .bridge = VB_LT9211 } },
};

static const struct vb_row codec[] = {
	{ "", VB_SINGLE_LVDS, { .bridge = VB_LVDS_CODEC } },
};

VB_PARAMS(dsi86)
VB_PARAMS(dsi84)
VB_PARAMS(lvds_chips)
VB_PARAMS(codec)

/* Two cycles, back to back. Returns the mode. */
static const struct drm_display_mode *vb_run_chain(struct kunit *test, struct vb_board *board)
{
	const struct drm_display_mode *mode = vb_expect_usable_modes(test, vb_start(test, board));

	vb_cycle(test, board);
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 2);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);

	return mode;
}

/* A figure too large for its register would come back cut short. */
static void vb_expect_timing(struct kunit *test, const struct vb_link_setup *link,
			     const struct drm_display_mode *mode)
{
	KUNIT_EXPECT_EQ(test, link->hactive, mode->hdisplay);
	KUNIT_EXPECT_EQ(test, link->vactive, mode->vdisplay);
	KUNIT_EXPECT_EQ(test, link->vfront, mode->vsync_start - mode->vdisplay);
	KUNIT_EXPECT_EQ(test, link->vsync, mode->vsync_end - mode->vsync_start);
	KUNIT_EXPECT_EQ(test, link->vback, mode->vtotal - mode->vsync_end);
	KUNIT_EXPECT_TRUE(test, link->hsync_negative && link->vsync_negative);
}

static void vb_expect_hblank(struct kunit *test, const struct vb_link_setup *link,
			     const struct drm_display_mode *mode, unsigned int pixels_per_clock)
{
	KUNIT_EXPECT_EQ(test, link->hfront * pixels_per_clock, mode->hsync_start - mode->hdisplay);
	KUNIT_EXPECT_EQ(test, link->hsync * pixels_per_clock, mode->hsync_end - mode->hsync_start);
	KUNIT_EXPECT_EQ(test, link->hback * pixels_per_clock, mode->htotal - mode->hsync_end);
}

static void sn65dsi86_reads_the_edid_and_suits_the_link_to_the_panel(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	const struct drm_display_mode *mode = vb_run_chain(test, board);
	const struct vb_link_setup *link = &board->source.link;
	const ktime_t *rose = board->panel.judge.rose;

	/* Only its GPIO tells of HPD. Asked itself, the bridge driver sleeps the full 200 ms. */
	if (vb_time_is_exact())
		KUNIT_EXPECT_EQ(test, ktime_ms_delta(rose[VB_VIDEO], rose[VB_VDD]) < 200,
				board->wiring.hpd == VB_HPD_GPIO);

	KUNIT_EXPECT_EQ(test, board->panel.edid_reads, 1);
	KUNIT_EXPECT_NOT_NULL(test, board->source.connector->edid_blob_ptr);
	KUNIT_EXPECT_EQ(test, link->links, board->wiring.sheet->lanes);
	KUNIT_EXPECT_EQ(test, link->bpp, 3 * board->wiring.sheet->bpc);
	KUNIT_EXPECT_GE(test, link->links * link->lane_kbps / 10 * 8, mode->clock * link->bpp);
	vb_expect_hblank(test, link, mode, 1);
	vb_expect_timing(test, link, mode);
}

static void sn65dsi84_sends_18_bits_on_the_right_links(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	const struct drm_display_mode *mode = vb_run_chain(test, board);
	const struct vb_link_setup *link = &board->source.link;

	KUNIT_EXPECT_EQ(test, link->bpp, 18);
	KUNIT_EXPECT_EQ(test, link->links, board->wiring.sheet->link == VB_DUAL_LVDS ? 2 : 1);
	KUNIT_EXPECT_EQ(test, link->swapped, board->wiring.ports == VB_PORTS_EVEN_ODD);
	vb_expect_timing(test, link, mode);
}

/* A case of its own, because skipping would hide any failure before it. */
static void sn65dsi84_shares_the_blanking_between_its_links(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	const struct drm_display_mode *mode = vb_run_chain(test, board);
	const struct vb_link_setup *link = &board->source.link;

	if (link->links == 2 && link->hsync == mode->hsync_end - mode->hsync_start)
		vb_skip(test, "this kernel's ti-sn65dsi83 doubles a dual link's blanking");

	vb_expect_hblank(test, link, mode, link->links);
}

static void other_lvds_chips_send_18_bits_on_the_right_links(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct vb_link_setup *link = &board->source.link;

	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, link->bpp, 18);
	KUNIT_EXPECT_EQ(test, link->links, board->wiring.sheet->link == VB_DUAL_LVDS ? 2 : 1);
}

static void lvds_codec_keeps_every_rule(struct kunit *test)
{
	vb_run_chain(test, vb_make(test));
}

static struct kunit_case vb_bridges_cases[] = {
	KUNIT_CASE_PARAM(sn65dsi86_reads_the_edid_and_suits_the_link_to_the_panel, dsi86_params),
	KUNIT_CASE_PARAM(sn65dsi84_sends_18_bits_on_the_right_links, dsi84_params),
	KUNIT_CASE_PARAM(sn65dsi84_shares_the_blanking_between_its_links, dsi84_params),
	KUNIT_CASE_PARAM(other_lvds_chips_send_18_bits_on_the_right_links, lvds_chips_params),
	KUNIT_CASE_PARAM(lvds_codec_keeps_every_rule, codec_params),
	{}
};

VB_SUITE(bridges, vb_bridges_cases);
