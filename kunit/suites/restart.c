// SPDX-License-Identifier: GPL-2.0
/* VDD held over a short gap in the video, and the light that comes up in the background. */

#include "fixture.h"

static void vb_off_now(struct kunit *test, struct vb_board *board)
{
	KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, false), 0);
}

static void a_restart_waits_for_neither_the_off_time_nor_hpd(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_off_now(test, board);
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_expect_prompt_light(test, vb_time_to_light(test, board), vb_wake_floor(board, 0));

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);
	KUNIT_EXPECT_EQ(test, board->panel.judge.score[VB_VIDEO_GAP].judged, 1);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static const struct vb_pace {
	struct vb_row row;
	unsigned int video_delay_us;
	const char *host;
} paces[] = {
	{ { "at once", VB_ANY_LINK }, 0 },
	{ { "20 ms to video", VB_LVDS }, 20000 },
	{ { "35 ms to video", VB_LVDS }, 35000 },
	{ { "49 ms to video", VB_LVDS }, 49000 },
	{ { "300 ms to video", VB_EDP }, 300000 },
	{ { "450 ms to video", VB_EDP }, 450000 },
	{ { "ps8640", VB_EDP }, 10000, "ps8640" },
	{ { "ti-sn65dsi83", VB_LVDS }, 0, "ti-sn65dsi83" },
};

VB_PARAMS(paces)

static struct vb_board *vb_start_at_pace(struct kunit *test)
{
	const struct vb_pace *pace = vb_row_of(test);
	struct vb_board *board = vb_start(test, vb_make_behind(test, pace->host, VB_WIRED()));

	board->source.video_delay_us = pace->video_delay_us;

	return board;
}

/* The sweep's short pauses teach the driver how slow the host is. Here it has only the wake. */
static void a_first_restart_late_in_the_hold_breaks_no_rule(struct kunit *test)
{
	struct vb_board *board = vb_start_at_pace(test);

	vb_switch(test, board, true);
	vb_off_now(test, board);
	vb_sleep_us(vb_sheet_limit(board->wiring.sheet, VB_VDD_AFTER_VIDEO) * 2 / 5);
	vb_switch(test, board, true);
	vb_expect_lawful(test, board);
}

static void no_pause_up_to_700_ms_breaks_a_rule(struct kunit *test)
{
	struct vb_board *board = vb_start_at_pace(test);
	unsigned int ms;

	/* Every millisecond where LVDS's limit is near. */
	vb_switch(test, board, true);
	for (ms = 0; ms <= 700; ms += ms < 60 && board->wiring.sheet->link & VB_LVDS ? 1 : 10) {
		vb_off_now(test, board);
		vb_sleep_us(ms * VB_MS);
		if (ms >= 260)
			KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));

		vb_switch(test, board, true);
		KUNIT_ASSERT_TRUE_MSG(test, vb_expect_lawful(test, board), "after %u ms", ms);
	}

	vb_off_now(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

/* A user who wants a real power cycle gets one by staying off for this long. */
static void the_hold_is_half_of_the_maximum(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct vb_judge *judge = &board->panel.judge;

	vb_cycle(test, board);
	vb_expect_prompt(test, ktime_us_delta(judge->fell[VB_VDD], judge->fell[VB_VIDEO]),
			 vb_sheet_limit(judge->sheet, VB_VDD_AFTER_VIDEO) / 2);
}

static void an_edid_read_does_not_lengthen_the_hold(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_wired(test, (struct vb_wiring){
		.ddc = vb_sheet_of(test)->link != VB_EDP,
	}));

	vb_direct_on(board);
	vb_direct_off(board);
	vb_kms_probe_modes(&board->source);
	vb_sleep_us(VB_LONG_US);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void vb_by_suspend(struct vb_board *board)
{
	vb_suspend(board, true);
}

static void vb_by_shutdown(struct vb_board *board)
{
	vb_shut_down(vb_panel_device(board));
}

static void vb_by_unbind(struct vb_board *board)
{
	vb_unbind_host(board);
	device_release_driver(vb_panel_device(board));
}

static const struct vb_ending {
	struct vb_row row;
	void (*end)(struct vb_board *board);
} endings[] = {
	{ { "suspend", VB_ANY_LINK }, vb_by_suspend },
	{ { "shutdown", VB_ANY_LINK }, vb_by_shutdown },
	{ { "unbind", VB_ANY_LINK }, vb_by_unbind },
};

VB_PARAMS(endings)

static const struct vb_ending *vb_ending_of(struct kunit *test)
{
	const struct vb_ending *ending = vb_row_of(test);

	if (ending->end == vb_by_suspend)
		vb_need_pm(test);

	return ending;
}

static void vdd_is_never_left_waiting_to_drop(struct kunit *test)
{
	const struct vb_ending *ending = vb_ending_of(test);
	struct vb_board *board;
	unsigned int host_first;

	for (host_first = 0; host_first < 2; host_first++) {
		board = vb_start(test, vb_make(test));
		vb_switch(test, board, true);
		if (host_first)
			vb_off_now(test, board);
		ending->end(board);
		vb_kms_set(&board->source, false);

		KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
		vb_expect_lawful(test, board);
	}
}

/* The bootloader's video runs on, for no driver has claimed it. All else is in order. */
static void a_boot_picture_goes_down_in_order_at_unbind(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	const struct vb_judge *judge = &board->panel.judge;

	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);
	vb_by_unbind(vb_start(test, board));

	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_expect_all_off(test, board);
	vb_expect_only_broken(test, board,
			      BIT(VB_INPUT_WITHOUT_VDD) | BIT(VB_VIDEO_END_TO_VDD_OFF));
	KUNIT_EXPECT_GE(test, ktime_us_delta(judge->fell[VB_VDD], judge->fell[VB_VLED]),
			vb_sheet_limit(judge->sheet, VB_VLED_TO_VIDEO_END));
}

static const struct vb_row backlights[] = {
	{ "pwms", VB_ANY_LINK },
	{ "backlight phandle", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_PHANDLE } },
	{ "no backlight", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_NONE } },
};

VB_PARAMS(backlights)

static void enable_returns_at_once(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	ktime_t video_at;

	KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, true), 0);
	video_at = board->panel.judge.rose[VB_VIDEO];
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	if (vb_time_is_exact())
		KUNIT_EXPECT_LE(test, ktime_us_delta(vb_now(), video_at), VB_MS);
}

static void vb_by_disable(struct vb_board *board)
{
	vb_kms_set(&board->source, false);
}

static void vb_by_dimming(struct vb_board *board)
{
	backlight_device_set_brightness(vb_backlight(board), 7);
}

static void vb_by_blinking(struct vb_board *board)
{
	backlight_device_set_brightness(vb_backlight(board), 0);
	vb_by_dimming(board);
}

static void vb_by_napping(struct vb_board *board)
{
	vb_suspend(board, true);
	vb_sleep_us(VB_MS);
	vb_suspend(board, false);
}

static void vb_by_rebinding(struct vb_board *board)
{
	vb_rebind(board);
}

static const struct vb_ending interruptions[] = {
	{ { "disable", VB_ANY_LINK }, vb_by_disable },
	{ { "a brightness write", VB_ANY_LINK }, vb_by_dimming },
	{ { "level 0 and back", VB_ANY_LINK }, vb_by_blinking },
	{ { "suspend", VB_ANY_LINK }, vb_by_napping },
	{ { "unbind", VB_ANY_LINK }, vb_by_rebinding },
};

VB_PARAMS(interruptions)

static void an_interrupted_lighting_keeps_every_rule(struct kunit *test)
{
	const struct vb_ending *interruption = vb_row_of(test);
	struct vb_board *board = vb_start(test, vb_make(test));
	int lit_us = vb_sheet_wake_floor_us(board->wiring.sheet, 0);
	int us;

	for (us = max(lit_us - 60 * VB_MS, 0); us < lit_us + 5 * VB_MS; us += 2500) {
		KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, true), 0);
		vb_sleep_us(us);
		interruption->end(board);
		vb_sleep_us(300 * VB_MS);
		KUNIT_EXPECT_EQ(test, vb_is_lit(board), board->source.crtc->state->active);

		vb_switch(test, board, false);
		vb_expect_all_off(test, board);
		KUNIT_ASSERT_TRUE_MSG(test, vb_expect_lawful(test, board), "after %d us", us);
	}
}

static struct kunit_case vb_restart_cases[] = {
	KUNIT_CASE_PARAM(a_restart_waits_for_neither_the_off_time_nor_hpd, vb_all_models),
	KUNIT_CASE_PARAM(the_hold_is_half_of_the_maximum, vb_all_models),
	KUNIT_CASE_PARAM(an_edid_read_does_not_lengthen_the_hold, vb_all_models),
	KUNIT_CASE_PARAM(vdd_is_never_left_waiting_to_drop, endings_params),
	KUNIT_CASE_PARAM(a_boot_picture_goes_down_in_order_at_unbind, vb_all_models),
	KUNIT_CASE_PARAM(enable_returns_at_once, backlights_params),
	KUNIT_CASE_PARAM(an_interrupted_lighting_keeps_every_rule, interruptions_params),
	KUNIT_CASE_PARAM(a_first_restart_late_in_the_hold_breaks_no_rule, paces_params),
	KUNIT_CASE_PARAM(no_pause_up_to_700_ms_breaks_a_rule, paces_params),
	{}
};

VB_SUITE(restart, vb_restart_cases);
