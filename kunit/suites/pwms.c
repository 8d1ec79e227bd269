// SPDX-License-Identifier: GPL-2.0
/* Each kind of PWM controller in providers/pwm.c, and a bridge's. */

#include "fixture.h"

#define KIND(kind)	VB_PWM_KIND(kind)
#define ONLY_CONTROL	.vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true

static const struct vb_row blind[] = {
	{ "three lines", VB_ANY_LINK, { KIND(BLIND) } },
	{ "inverted", VB_ANY_LINK, { KIND(BLIND), .pwm_inverted = true } },
	{ "the only control", VB_ANY_LINK, { KIND(BLIND), ONLY_CONTROL } },
};

VB_PARAMS(blind)

static void an_unreadable_pwm_keeps_the_boot_picture(struct kunit *test)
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

static void an_unreadable_pwm_is_stopped_if_the_other_lines_are_dark(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	bool only_control = board->wiring.led_en_tied;

	vb_board_boot_with(board, BIT(VB_PWM) | (only_control ? 0 : BIT(VB_VDD)), 1000000, 400000);
	vb_start(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void an_unreadable_pwm_does_not_slow_a_cold_boot(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	ktime_t start = vb_now();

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
	{ "refuses a duty of 0", VB_ANY_LINK, { KIND(NO_ZERO) } },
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

static void no_pwm_is_left_enabled_over_suspend(struct kunit *test)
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

static const struct vb_row late[] = {
	{ "1 kHz", VB_ANY_LINK, { KIND(LATE) } },
	{ "200 Hz", VB_ANY_LINK, { KIND(LATE), .pwm_period_ns = 5000000 } },
	{ "inverted", VB_ANY_LINK, { KIND(LATE), .pwm_inverted = true } },
	{ "the only control", VB_ANY_LINK, { KIND(LATE), ONLY_CONTROL } },
	{ "a backlight's only control", VB_ANY_LINK,
	  { KIND(LATE), ONLY_CONTROL, .backlight = VB_BACKLIGHT_PHANDLE } },
};

VB_PARAMS(late)

static void the_steps_hold_at_the_pin_of_a_late_pwm(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	int period_us = board->wiring.pwm_period_ns / NSEC_PER_USEC;
	int floor_us = vb_wake_floor(board, board->panel.hpd_delay_us);
	s64 wake_us = vb_time_to_light(test, board);

	/* They cost one period, and no more. */
	if (vb_time_is_exact())
		KUNIT_EXPECT_LE(test, wake_us, floor_us + period_us + 3 * VB_MS);

	vb_switch(test, board, false);
	vb_cycle(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static const struct vb_row slow_at_boot[] = {
	{ "", VB_ANY_LINK, { KIND(LATE), .led_en_tied = true } },
	{ "that cannot be read", VB_ANY_LINK, { KIND(LATE_AND_BLIND), .led_en_tied = true } },
};

VB_PARAMS(slow_at_boot)

static void the_steps_hold_under_a_bootloaders_slower_period(struct kunit *test)
{
	struct vb_board *board = vb_make(test);

	vb_board_boot_with(board, BIT(VB_VLED) | BIT(VB_PWM), 5000000, 2000000);
	vb_start(test, board);
	vb_sleep_us(100 * VB_MS);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void a_pwm_that_freezes_is_stopped_only_once_it_is_low(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(KIND(FREEZES), ONLY_CONTROL));

	vb_need_pm(test);
	vb_switch(test, vb_start(test, board), true);
	vb_suspend(board, true);
	KUNIT_EXPECT_FALSE(test, board->wires.pwm.enabled);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
}

/* With no video to outlast, nothing else waits for its last period. */
static void a_freezing_pwm_from_the_bootloader_is_stopped_low(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(KIND(FREEZES), ONLY_CONTROL));

	vb_need_pm(test);
	vb_board_boot_with(board, BIT(VB_PWM), 5000000, 2000000);
	vb_suspend(vb_start(test, board), true);
	KUNIT_EXPECT_FALSE(test, board->wires.pwm.enabled);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_PWM));
}

static const struct vb_row no_period[] = {
	{ "one cell", VB_ANY_LINK, { KIND(CROS_EC) } },
	{ "one cell, at 200 Hz", VB_ANY_LINK, { KIND(CROS_EC), .pwm_period_ns = 5000000 } },
	{ "a period of 0", VB_ANY_LINK, { .pwm_no_period = true } },
};

VB_PARAMS(no_period)

static void a_pwm_with_no_period_lights_and_dims(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(vb_backlight(board), 1), 0);
	vb_switch(test, board, false);
	vb_switch(test, board, true);
	KUNIT_EXPECT_LT(test, board->panel.duty_ns * 18, board->panel.period_ns);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_bridges_pwm_lets_the_bridge_sleep_while_blanked(struct kunit *test)
{
	struct vb_board *board;
	unsigned int i;

	board = vb_make_wired(test, VB_WIRED(.bridge = VB_SN65DSI86, .pwm_on_bridge = true));
	vb_start(test, board);
	for (i = 0; i < 2; i++) {
		vb_cycle(test, board);
		vb_sleep_us(VB_LONG_US);
		KUNIT_EXPECT_FALSE(test, board->wires.lines[VB_LINE_VCC]);
	}
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static struct kunit_case vb_pwms_cases[] = {
	KUNIT_CASE_PARAM(an_unreadable_pwm_keeps_the_boot_picture, blind_params),
	KUNIT_CASE_PARAM(an_unreadable_pwm_is_stopped_if_the_other_lines_are_dark, blind_params),
	KUNIT_CASE_PARAM(an_unreadable_pwm_does_not_slow_a_cold_boot, blind_params),
	KUNIT_CASE_PARAM(the_least_duty_holds_at_the_pin, coarse_params),
	KUNIT_CASE_PARAM(off_is_dark_at_the_pin, resting_params),
	KUNIT_CASE_PARAM(no_pwm_is_left_enabled_over_suspend, wakeful_params),
	KUNIT_CASE_PARAM(the_steps_hold_at_the_pin_of_a_late_pwm, late_params),
	KUNIT_CASE_PARAM(the_steps_hold_under_a_bootloaders_slower_period, slow_at_boot_params),
	KUNIT_CASE_PARAM(a_pwm_that_freezes_is_stopped_only_once_it_is_low, vb_all_models),
	KUNIT_CASE_PARAM(a_freezing_pwm_from_the_bootloader_is_stopped_low, vb_all_models),
	KUNIT_CASE_PARAM(a_pwm_with_no_period_lights_and_dims, no_period_params),
	KUNIT_CASE_PARAM(a_bridges_pwm_lets_the_bridge_sleep_while_blanked, vb_edp_models),
	{}
};

VB_SUITE(pwms, vb_pwms_cases);
