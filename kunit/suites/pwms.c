// SPDX-License-Identifier: GPL-2.0
/* PWM controllers that cannot be read, count coarsely, rest high or refuse to suspend. */

#include "fixture.h"

#define KIND(kind)	.pwm = &vb_pwm_kinds[VB_PWM_##kind]
#define ONLY_CONTROL	.vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true

static const struct vb_row blind[] = {
	{ "three lines", VB_ANY_LINK, { KIND(BLIND) } },
	{ "inverted", VB_ANY_LINK, { KIND(BLIND), .pwm_inverted = true } },
	{ "the only control", VB_ANY_LINK, { KIND(BLIND), ONLY_CONTROL } },
};

VB_PARAMS(blind)

static void one_that_cannot_be_read_keeps_the_boot_picture(struct kunit *test)
{
	struct vb_board *board = vb_make(test);

	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);
	vb_start(test, board);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size + board->panel.pwm_updates, 0);

	vb_cycle(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void and_is_stopped_if_the_other_lines_are_dark(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	bool only_control = board->wiring.led_en_tied;

	vb_board_boot_with(board, BIT(VB_PWM) | (only_control ? 0 : BIT(VB_VDD)), 1000000, 400000);
	vb_start(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void and_does_not_slow_a_cold_boot(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	ktime_t start = ktime_get_boottime();

	vb_switch(test, board, true);
	vb_expect_prompt(test, ktime_us_delta(board->panel.judge.rose[VB_VDD], start), 0);
}

static const struct vb_row coarse[] = {
	{ "255 steps", VB_ANY_LINK, { KIND(255_STEPS) } },
	{ "261 steps", VB_ANY_LINK, { KIND(261_STEPS) } },
	{ "255 steps, 200 Hz", VB_ANY_LINK, { KIND(255_STEPS), .pwm_period_ns = 5000000 } },
	{ "261 steps, inverted", VB_ANY_LINK, { KIND(261_STEPS), .pwm_inverted = true } },
};

VB_PARAMS(coarse)

static void the_least_duty_holds_at_the_pin(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	KUNIT_ASSERT_EQ(test, backlight_device_set_brightness(vb_backlight(board), 1), 0);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
	KUNIT_EXPECT_LT(test, board->panel.duty_ns * 18, board->panel.period_ns);
	vb_expect_lawful(test, board);
}

static const struct vb_row resting[] = {
	{ "rests high", VB_ANY_LINK, { KIND(RESTS_HIGH) } },
	{ "rests high, the only control", VB_ANY_LINK, { KIND(RESTS_HIGH), ONLY_CONTROL } },
	{ "inverted, the only control", VB_ANY_LINK, { .pwm_inverted = true, ONLY_CONTROL } },
};

VB_PARAMS(resting)

static void off_is_dark_at_the_pin(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	KUNIT_ASSERT_EQ(test, backlight_device_set_brightness(vb_backlight(board), 0), 0);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_PWM));
	vb_switch(test, board, false);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);

	if (board->wiring.led_en_tied) {
		vb_unbind_host(board);
		device_release_driver(vb_panel_device(board));
		KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	}
}

static const struct vb_row wakeful[] = {
	{ "three lines", VB_ANY_LINK, { KIND(WAKEFUL) } },
	{ "inverted", VB_ANY_LINK, { KIND(WAKEFUL), .pwm_inverted = true } },
	{ "the only control", VB_ANY_LINK, { KIND(WAKEFUL), ONLY_CONTROL } },
};

VB_PARAMS(wakeful)

static void none_is_left_enabled_over_suspend(struct kunit *test)
{
	struct vb_board *board;
	struct device *pwm;
	unsigned int lit;

	vb_need_pm(test);
	board = vb_start(test, vb_make(test));
	pwm = &board->parts[VB_PART_PWM]->dev;

	for (lit = 0; lit < 2; lit++) {
		vb_switch(test, board, lit);
		vb_suspend(board, true);
		KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, false), 0);
		KUNIT_EXPECT_EQ(test, pwm->driver->pm->suspend(pwm), 0);
		vb_suspend(board, false);
		vb_expect_all_off(test, board);
	}
	vb_cycle(test, board);
}

static struct kunit_case vb_pwms_cases[] = {
	KUNIT_CASE_PARAM(one_that_cannot_be_read_keeps_the_boot_picture, blind_params),
	KUNIT_CASE_PARAM(and_is_stopped_if_the_other_lines_are_dark, blind_params),
	KUNIT_CASE_PARAM(and_does_not_slow_a_cold_boot, blind_params),
	KUNIT_CASE_PARAM(the_least_duty_holds_at_the_pin, coarse_params),
	KUNIT_CASE_PARAM(off_is_dark_at_the_pin, resting_params),
	KUNIT_CASE_PARAM(none_is_left_enabled_over_suspend, wakeful_params),
	{}
};

VB_SUITE(pwms, vb_pwms_cases);
