// SPDX-License-Identifier: GPL-2.0
/* Where the panel changes hands: from the bootloader, and at unbind, suspend and shutdown. */

#include "fixture.h"

/* pwm-backlight's own probe blinks a running PWM, so the record starts after that. */
static struct vb_board *vb_start_after_backlight(struct kunit *test, struct vb_board *board)
{
	unsigned int part;

	for (part = 0; part <= VB_PART_BACKLIGHT; part++)
		KUNIT_ASSERT_EQ(test, vb_board_plug(board, part), 0);
	vb_panel_forget(&board->panel);

	return vb_start(test, board);
}

static const struct vb_row lit_wirings[] = {
	{ "pwms", VB_ANY_LINK, { .enable_gpio = true } },
	{ "pwms alone", VB_ANY_LINK, { .vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true } },
	{ "inverted PWM", VB_ANY_LINK, { .pwm_inverted = true } },
	{ "no-hpd", VB_EDP, { .hpd = VB_HPD_UNWIRED } },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
	{ "no backlight", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_NONE } },
};

VB_PARAMS(lit_wirings)

static void a_lit_panel_sees_no_edge_until_the_first_modeset(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	bool dark = board->wiring.backlight == VB_BACKLIGHT_NONE;
	unsigned int i;

	vb_board_boot_with(board, VB_PICTURE | (dark ? 0 : VB_BACKLIGHT_ON), 2000000, 800000);
	vb_start_after_backlight(test, board);
	vb_kms_probe_modes(&board->source);
	vb_sleep_us(VB_LONG_US);

	for (i = 0; i < board->panel.trace_size; i++)
		KUNIT_EXPECT_EQ(test, (int)board->panel.trace[i].signal, VB_AUX);

	/* The host restarts its video, which the judge allows only in the dark. */
	vb_switch(test, board, true);
	KUNIT_EXPECT_NE(test, board->panel.judge.fell[VB_VIDEO], 0);
	KUNIT_EXPECT_EQ(test, board->panel.judge.fell[VB_VDD], 0);

	/* 40%, to the nearest level, at the device tree's frequency. */
	if (board->wiring.backlight == VB_BACKLIGHT_PWMS) {
		KUNIT_EXPECT_EQ(test, board->panel.period_ns, 1000000);
		KUNIT_EXPECT_LT(test, abs((int)board->panel.duty_ns - 400000), 5000);
	}

	vb_switch(test, board, false);
	vb_expect_all_off(test, board);
	vb_cycle(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void an_adopted_duty_that_is_too_low_is_raised(struct kunit *test)
{
	struct vb_board *board = vb_make(test);

	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 1000);
	vb_start(test, board);
	KUNIT_EXPECT_EQ(test, vb_backlight(board)->props.brightness, 1);
	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, vb_dimmest_ns(board));
}

static void a_line_that_cannot_be_read_back_does_not_fail_probe(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, (struct vb_wiring){ .enable_gpio = true });

	board->wires.gpios_write_only = true;
	vb_board_boot_with(board, BIT(VB_VDD), 0, 0);
	vb_cycle(test, vb_start(test, board));
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static const struct vb_leftover {
	struct vb_row row;
	unsigned long signals;
} leftovers[] = {
	{ { "VDD", VB_ANY_LINK, { .enable_gpio = true } }, BIT(VB_VDD) },
	{ { "VDD and VLED", VB_ANY_LINK }, BIT(VB_VDD) | BIT(VB_VLED) },
	{ { "all but LED_EN", VB_ANY_LINK }, BIT(VB_VDD) | BIT(VB_VLED) | BIT(VB_PWM) },
	{ { "all but VLED", VB_ANY_LINK }, BIT(VB_VDD) | BIT(VB_PWM) | BIT(VB_LED_EN) },
	{ { "all but VDD", VB_ANY_LINK }, VB_BACKLIGHT_ON },
	{ { "VDD, with a backlight phandle", VB_ANY_LINK,
	    { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } }, BIT(VB_VDD) },
	{ { "a backlight phandle but no VDD", VB_ANY_LINK,
	    { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } }, VB_BACKLIGHT_ON },
};

VB_PARAMS(leftovers)

static struct vb_board *vb_start_half_on(struct kunit *test)
{
	const struct vb_leftover *leftover = vb_row_of(test);
	struct vb_board *board = vb_make(test);

	vb_board_boot_with(board, leftover->signals, 1000000, 1000000);

	return vb_start_after_backlight(test, board);
}

static void a_half_on_panel_is_switched_off(struct kunit *test)
{
	struct vb_board *board = vb_start_half_on(test);

	vb_sleep_us(300 * VB_MS);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void a_half_on_panel_lights_lawfully_straight_after_probe(struct kunit *test)
{
	struct vb_board *board = vb_start_half_on(test);

	vb_cycle(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static const struct vb_row backlights[] = {
	{ "pwms", VB_ANY_LINK },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(backlights)

static void off_time_holds_across_unbind_and_rebind(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	KUNIT_ASSERT_EQ(test, vb_rebind(board), 0);
	vb_expect_all_off(test, board);

	/* And after a power-up that only read the EDID. */
	vb_kms_probe_modes(&board->source);
	KUNIT_ASSERT_EQ(test, vb_rebind(board), 0);
	vb_cycle(test, board);

	KUNIT_EXPECT_GT(test, board->panel.judge.score[VB_OFF_TIME].judged, 0);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

/* The driver cannot stop the video of a host that does not notice. All else is in order. */
static void unbinding_under_a_running_host_goes_down_in_order(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct vb_judge *judge = &board->panel.judge;

	vb_unbind_host(board);
	vb_direct_on(board);
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
	device_release_driver(vb_panel_device(board));

	vb_expect_all_off(test, board);
	vb_expect_only_broken(test, board,
			      BIT(VB_INPUT_WITHOUT_VDD) | BIT(VB_VIDEO_END_TO_VDD_OFF));
	KUNIT_EXPECT_GE(test, ktime_us_delta(judge->fell[VB_VDD], judge->fell[VB_PWM]),
			vb_sheet_limit(judge->sheet, VB_VLED_TO_VIDEO_END));
}

static void suspend_ends_a_power_up_for_the_edid(struct kunit *test)
{
	struct vb_board *board;

	vb_need_pm(test);
	board = vb_start(test, vb_make(test));
	vb_kms_probe_modes(&board->source);
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));

	vb_suspend(board, true);
	vb_expect_all_off(test, board);
	vb_suspend(board, false);
	vb_cycle(test, board);
	vb_expect_lawful(test, board);
}

static void shutdown_is_quiet_with_the_panel_first(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_shut_down(vb_panel_device(board));
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_shut_down(&board->parts[VB_PART_KMS]->dev);

	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void shutdown_is_quiet_with_the_host_first(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_shut_down(&board->parts[VB_PART_KMS]->dev);
	vb_expect_all_off(test, board);
	vb_shut_down(vb_panel_device(board));

	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

/* As the reset or the sleep that follows may. */
static void vb_expect_video_may_end(struct kunit *test, struct vb_board *board)
{
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_video_stop(&board->source);
	vb_expect_lawful(test, board);
}

static void shutdown_puts_the_light_out_under_a_host_that_does_nothing(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_shut_down(vb_panel_device(board));
	vb_expect_video_may_end(test, board);

	/* Nothing lights it again. */
	vb_direct_off(board);
	vb_direct_on(board);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_LIGHT], 1);
}

static struct vb_board *vb_start_boot_picture(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_board *board;

	wiring.no_host = true;
	board = vb_make_wired(test, wiring);
	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);

	return vb_start_after_backlight(test, board);
}

static void shutdown_puts_a_boot_pictures_light_out(struct kunit *test)
{
	struct vb_board *board = vb_start_boot_picture(test);

	vb_system_shut_down(board);
	vb_expect_video_may_end(test, board);
}

static void a_boot_picture_loses_only_its_light_over_suspend(struct kunit *test)
{
	struct vb_board *board = vb_start_boot_picture(test);

	vb_sleep_system(test);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	vb_system_resume();

	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
	KUNIT_EXPECT_EQ(test, board->panel.judge.fell[VB_VDD], 0);

	vb_suspend(board, true);
	vb_expect_video_may_end(test, board);
}

static void a_blanked_boot_picture_stays_dark_after_suspend(struct kunit *test)
{
	struct vb_board *board = vb_start_boot_picture(test);

	backlight_disable(vb_backlight(board));
	vb_sleep_system(test);
	vb_system_resume();

	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
}

static struct kunit_case vb_handover_cases[] = {
	KUNIT_CASE_PARAM(a_lit_panel_sees_no_edge_until_the_first_modeset, lit_wirings_params),
	KUNIT_CASE_PARAM(an_adopted_duty_that_is_too_low_is_raised, vb_all_models),
	KUNIT_CASE_PARAM(a_line_that_cannot_be_read_back_does_not_fail_probe, vb_lvds_models),
	KUNIT_CASE_PARAM(a_half_on_panel_is_switched_off, leftovers_params),
	KUNIT_CASE_PARAM(a_half_on_panel_lights_lawfully_straight_after_probe, leftovers_params),
	KUNIT_CASE_PARAM(off_time_holds_across_unbind_and_rebind, backlights_params),
	KUNIT_CASE_PARAM(unbinding_under_a_running_host_goes_down_in_order, backlights_params),
	KUNIT_CASE_PARAM(suspend_ends_a_power_up_for_the_edid, vb_edp_models),
	KUNIT_CASE_PARAM(shutdown_is_quiet_with_the_panel_first, backlights_params),
	KUNIT_CASE_PARAM(shutdown_is_quiet_with_the_host_first, backlights_params),
	KUNIT_CASE_PARAM(shutdown_puts_the_light_out_under_a_host_that_does_nothing,
			 backlights_params),
	KUNIT_CASE_PARAM(shutdown_puts_a_boot_pictures_light_out, backlights_params),
	KUNIT_CASE_PARAM(a_boot_picture_loses_only_its_light_over_suspend, backlights_params),
	KUNIT_CASE_PARAM(a_blanked_boot_picture_stays_dark_after_suspend, backlights_params),
	{}
};

VB_SUITE(handover, vb_handover_cases);
