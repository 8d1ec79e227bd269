// SPDX-License-Identifier: GPL-2.0
/* Where the system changes state under the panel: its clocks, its pins, hibernation and reboot. */

#include <linux/kernel.h>

#include "fixture.h"

#define VB_MINUTE_US	(60 * USEC_PER_SEC)

static const struct vb_row backlights[] = {
	{ "pwms", VB_ANY_LINK },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(backlights)

static struct vb_board *vb_start_lit(struct kunit *test)
{
	struct vb_board *board;

	vb_need_pm(test);
	if (!vb_clock_can_jump())
		vb_skip(test, "needs CONFIG_RTC_HCTOSYS");

	board = vb_start(test, vb_make(test));
	vb_switch(test, board, true);

	return board;
}

static void vb_resume_to_light(struct kunit *test, struct vb_board *board)
{
	vb_system_resume();
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
}

static void a_jump_of_the_clock_in_a_resume_cuts_no_delay_short(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);
	unsigned int ms;

	/* The off time comes first, since nobody knows yet how long the sleep was. */
	for (ms = 400; ms < 760; ms += 15) {
		vb_sleep_system(test);
		vb_clock_sleep(VB_MINUTE_US);
		vb_clock_jump_in(ms * VB_MS);
		vb_resume_to_light(test, board);
	}
	vb_expect_lawful(test, board);
}

static void a_wake_from_a_long_sleep_does_not_pay_the_off_time(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);
	ktime_t woke_at;

	vb_sleep_system(test);
	vb_clock_sleep(2 * USEC_PER_SEC);
	vb_clock_jump();
	woke_at = vb_now();
	vb_resume_to_light(test, board);

	vb_expect_prompt(test, ktime_us_delta(board->panel.judge.rose[VB_VDD], woke_at), 0);
	vb_expect_lawful(test, board);
}

static void a_short_sleep_that_the_rtc_rounds_up_pays_the_off_time(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);

	vb_sleep_system(test);
	vb_clock_sleep(20 * VB_MS);
	vb_clock_jump();
	vb_resume_to_light(test, board);
	vb_expect_lawful(test, board);
}

static void a_sleep_does_not_count_for_a_fall_that_came_after_it(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);

	vb_sleep_system(test);
	vb_clock_sleep(VB_MINUTE_US);
	vb_resume_to_light(test, board);
	vb_switch(test, board, false);
	vb_clock_jump();
	vb_switch(test, board, true);
	vb_expect_lawful(test, board);
}

static const struct vb_leftover {
	struct vb_row row;
	unsigned long signals;
} leftovers[] = {
	{ { "lit", VB_ANY_LINK }, BIT(VB_VDD) | VB_BACKLIGHT_ON },
	{ { "lit, with enable-gpios", VB_ANY_LINK, { .enable_gpio = true } },
	  BIT(VB_VDD) | VB_BACKLIGHT_ON },
	{ { "lit, on a late PWM", VB_ANY_LINK, { VB_PWM_KIND(LATE_AND_BLIND) } },
	  BIT(VB_VDD) | VB_BACKLIGHT_ON },
	{ { "powered", VB_ANY_LINK }, BIT(VB_VDD) },
	{ { "just switched off", VB_ANY_LINK } },
	{ { "just switched off, with a phandle", VB_ANY_LINK,
	    { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } } },
};

VB_PARAMS(leftovers)

/* Make an image, stay off for a minute, and boot as far as restoring it. */
static void vb_hibernate(struct kunit *test, struct vb_board *board, unsigned long left_on)
{
	vb_sleep_system(test);
	vb_clock_sleep(VB_MINUTE_US);
	vb_clock_jump();

	vb_panel_lose_track(&board->panel);
	vb_board_boot_with(board, left_on, 4000000, 2000000);
	if (!vb_panel_is_high(&board->panel, VB_VDD))
		board->panel.judge.fell[VB_VDD] = vb_now();
	vb_panel_restore_early(board);
}

static void vb_hibernate_as_in_row(struct kunit *test, struct vb_board *board)
{
	vb_hibernate(test, board, ((const struct vb_leftover *)vb_row_of(test))->signals);
}

static void a_restore_goes_down_in_order_before_it_lights(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);

	vb_hibernate_as_in_row(test, board);
	vb_resume_to_light(test, board);
	KUNIT_EXPECT_NE(test, board->panel.judge.fell[VB_VDD], 0);

	/* And no use count is left over. */
	vb_switch(test, board, false);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_restore_leaves_nothing_on_if_the_display_was_off(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);

	vb_switch(test, board, false);
	vb_hibernate_as_in_row(test, board);
	vb_system_resume();
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void a_restore_is_lawful_if_the_host_is_restored_first(struct kunit *test)
{
	struct vb_board *board = vb_start_lit(test);

	vb_switch(test, board, false);
	vb_hibernate(test, board, BIT(VB_VDD) | VB_BACKLIGHT_ON);
	vb_direct_on(board);
	vb_resume_to_light(test, board);
	KUNIT_EXPECT_NE(test, board->panel.judge.fell[VB_VDD], 0);

	vb_direct_off(board);
	vb_expect_lawful(test, board);
}

static struct vb_board *vb_start_boot_picture(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(.no_host = true));

	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);

	return vb_start(test, board);
}

static void a_boot_picture_is_back_after_a_restore(struct kunit *test)
{
	struct vb_board *board = vb_start_boot_picture(test);

	vb_hibernate(test, board, VB_PICTURE | VB_BACKLIGHT_ON);
	vb_resume_to_light(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.judge.fell[VB_VDD], 0);
	vb_expect_lawful(test, board);
}

static void a_restore_brings_no_boot_picture_back_to_a_dark_panel(struct kunit *test)
{
	struct vb_board *board = vb_start_boot_picture(test);

	vb_sleep_system(test);
	vb_video_stop(&board->source);
	vb_sleep_us(VB_MS);
	vb_line_set(&board->wires, VB_LINE_VDD, false);
	vb_panel_restore_early(board);
	vb_system_resume();

	vb_sleep_us(VB_LONG_US);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

/* As a pin's reset state may. */
static void vb_expect_vdd_may_rise(struct kunit *test, struct vb_board *board)
{
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_panel_forget(&board->panel);
	vb_line_set(&board->wires, VB_LINE_VDD, true);
	KUNIT_EXPECT_EQ(test, board->panel.judge.score[VB_OFF_TIME].judged, 1);
	vb_expect_lawful(test, board);
}

static void a_reboot_waits_out_the_off_time(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_system_shut_down(board);
	vb_expect_vdd_may_rise(test, board);
}

static void a_reboot_waits_out_the_off_time_if_the_host_stops_last(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_shut_down(vb_panel_device(board));
	vb_shut_down(&board->parts[VB_PART_KMS]->dev);
	vb_expect_vdd_may_rise(test, board);
}

static s64 vb_time_shutdown(struct vb_board *board, enum system_states state)
{
	enum system_states before = system_state;
	ktime_t start = vb_now();

	system_state = state;
	vb_shut_down(vb_panel_device(board));
	system_state = before;

	return ktime_us_delta(vb_now(), start);
}

static void shutdown_does_not_wait_after_a_long_off_or_at_power_off(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_cycle(test, board);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_LT(test, vb_time_shutdown(board, SYSTEM_RESTART), 50 * VB_MS);

	board = vb_start(test, vb_make(test));
	vb_cycle(test, board);
	KUNIT_EXPECT_LT(test, vb_time_shutdown(board, SYSTEM_POWER_OFF), 50 * VB_MS);
}

static const struct vb_row high_idlers[] = {
	{ "a PWM that rests high", VB_ANY_LINK, { VB_PWM_KIND(RESTS_HIGH) } },
	{ "an inverted PWM", VB_ANY_LINK, { .pwm_inverted = true } },
};

VB_PARAMS(high_idlers)

/* Returns the rules that it broke. */
static unsigned long vb_sleep_once(struct kunit *test, bool pin_states)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_board *board;

	wiring.pin_states = pin_states;
	board = vb_start(test, vb_make_wired(test, wiring));
	vb_switch(test, board, true);

	vb_sleep_system(test);
	KUNIT_EXPECT_FALSE(test, board->wires.pwm.enabled);
	vb_sleep_us(VB_LONG_US);
	vb_resume_to_light(test, board);

	return vb_panel_broken(&board->panel);
}

static void a_sleep_state_keeps_the_pwm_low(struct kunit *test)
{
	KUNIT_EXPECT_NE(test, vb_sleep_once(test, false), 0);
	KUNIT_EXPECT_EQ(test, vb_sleep_once(test, true), 0);
}

static struct kunit_case vb_sleep_cases[] = {
	KUNIT_CASE_PARAM(a_jump_of_the_clock_in_a_resume_cuts_no_delay_short, backlights_params),
	KUNIT_CASE_PARAM(a_wake_from_a_long_sleep_does_not_pay_the_off_time, vb_all_models),
	KUNIT_CASE_PARAM(a_short_sleep_that_the_rtc_rounds_up_pays_the_off_time, vb_all_models),
	KUNIT_CASE_PARAM(a_sleep_does_not_count_for_a_fall_that_came_after_it, vb_all_models),
	KUNIT_CASE_PARAM(a_restore_goes_down_in_order_before_it_lights, leftovers_params),
	KUNIT_CASE_PARAM(a_restore_leaves_nothing_on_if_the_display_was_off, leftovers_params),
	KUNIT_CASE_PARAM(a_restore_is_lawful_if_the_host_is_restored_first,
			 vb_all_models),
	KUNIT_CASE_PARAM(a_boot_picture_is_back_after_a_restore, vb_all_models),
	KUNIT_CASE_PARAM(a_restore_brings_no_boot_picture_back_to_a_dark_panel, vb_all_models),
	KUNIT_CASE_PARAM(a_reboot_waits_out_the_off_time, backlights_params),
	KUNIT_CASE_PARAM(a_reboot_waits_out_the_off_time_if_the_host_stops_last, vb_all_models),
	KUNIT_CASE_PARAM(shutdown_does_not_wait_after_a_long_off_or_at_power_off, vb_all_models),
	KUNIT_CASE_PARAM(a_sleep_state_keeps_the_pwm_low, high_idlers_params),
	{}
};

VB_SUITE(sleep, vb_sleep_cases);
