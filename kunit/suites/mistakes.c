// SPDX-License-Identifier: GPL-2.0
/* Mistakes in the device tree or the host: one message, with the value and what is allowed. */

#include "fixture.h"

#define VB_UP_TO_10_KHZ	(VB_EDP | VB_SINGLE_LVDS)

struct vb_mistake {
	struct vb_row row;
	const char *value;
	const char *allowed;
};

static const struct vb_mistake refusals[] = {
	{ { "VDD over 4 V", VB_ANY_LINK, { .vdd_mv = 4001 } },
	  "power-supply is 4001 mV", "maximum of 4000 mV" },
	{ { "VLED over 21 V", VB_ANY_LINK, { .vled_mv = 21001 } },
	  "vled-supply is 21001 mV", "operating maximum of 21000 mV" },
	{ { "PWM too slow", VB_UP_TO_10_KHZ, { .pwm_period_ns = 5000001 } },
	  "pwms has a period of 5000001 ns", "200 to 10000 Hz" },
	{ { "PWM too fast", VB_UP_TO_10_KHZ, { .pwm_period_ns = 99999 } },
	  "pwms has a period of 99999 ns", "200 to 10000 Hz" },
	{ { "PWM too slow", VB_DUAL_LVDS, { .pwm_period_ns = 10000001 } },
	  "(99 Hz)", "100 to 20000 Hz" },
	{ { "PWM too fast", VB_DUAL_LVDS, { .pwm_period_ns = 49999 } },
	  "pwms has a period of 49999 ns", "100 to 20000 Hz" },
	{ { "pwms and backlight", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_BOTH } },
	  "pwms and backlight (/virtual-board/backlight)", "only one" },
	{ { "vled-supply without pwms", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_NO_PWMS } },
	  "vled-supply is set", "only with pwms" },
	{ { "two odd ports", VB_DUAL_LVDS, { .ports = VB_PORTS_ODD_ODD } },
	  "port@0 is odd and port@1 is odd", "dual-lvds-even-pixels" },
	{ { "a port with both marks", VB_DUAL_LVDS, { .ports = VB_PORTS_BOTH_MARKS } },
	  "port@0 is both", "dual-lvds-odd-pixels" },
	{ { "the other port with both", VB_DUAL_LVDS, { .ports = VB_PORTS_BOTH_ON_SECOND } },
	  "port@1 is both", "dual-lvds-odd-pixels" },
	{ { "LVDS under aux-bus", VB_LVDS, { .lvds_under_aux_bus = true } },
	  "is an LVDS panel", "only eDP" },
	{ { "rotation", VB_ANY_LINK, { .rotation = 45 } }, "rotation is 45", "0, 90, 180 and 270" },
};

VB_PARAMS(refusals)

static void a_dangerous_tree_is_refused_before_any_power(struct kunit *test)
{
	const struct vb_mistake *mistake = vb_row_of(test);
	struct vb_board *board = vb_make(test);

	KUNIT_EXPECT_EQ(test, vb_board_start(board), -ENODEV);
	KUNIT_EXPECT_NULL(test, vb_drm_panel(board));
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
	vb_expect_one_message(test, mistake->value, mistake->allowed);
}

static const struct vb_mistake warnings[] = {
	{ { "VDD low", VB_ANY_LINK, { .vdd_mv = 2999 } },
	  "power-supply is 2999 mV", "3000 to 3600 mV" },
	{ { "VDD high", VB_ANY_LINK, { .vdd_mv = 3601 } },
	  "power-supply is 3601 mV", "3000 to 3600 mV" },
	{ { "VDD at its absolute maximum", VB_ANY_LINK, { .vdd_mv = 4000 } },
	  "power-supply is 4000 mV", "3000 to 3600 mV" },
	{ { "VLED low", VB_EDP, { .vled_mv = 4999 } },
	  "vled-supply is 4999 mV", "5000 to 21000 mV" },
	{ { "VLED low", VB_LVDS, { .vled_mv = 5999 } },
	  "vled-supply is 5999 mV", "6000 to 21000 mV" },
};

VB_PARAMS(warnings)

static void a_supply_out_of_range_draws_one_warning(struct kunit *test)
{
	const struct vb_mistake *mistake = vb_row_of(test);
	struct vb_board *board = vb_make(test);
	unsigned int part = VB_NR_PARTS;

	/* Consumers first, so that the panel defers several times. */
	while (part--)
		KUNIT_ASSERT_EQ(test, vb_board_plug(board, part), 0);

	vb_cycle(test, board);
	vb_cycle(test, board);
	vb_expect_one_message(test, mistake->value, mistake->allowed);
}

static void supplies_at_the_ends_of_their_ranges_draw_none(struct kunit *test)
{
	unsigned int vled_mv = vb_sheet_limit(vb_sheet_of(test), VB_VLED_LOWEST);
	const struct vb_wiring low = { .vdd_mv = 3000, .vled_mv = vled_mv };
	const struct vb_wiring high = { .vdd_mv = 3600, .vled_mv = 21000 };

	vb_cycle(test, vb_start(test, vb_make_wired(test, low)));
	vb_cycle(test, vb_start(test, vb_make_wired(test, high)));
	vb_expect_quiet(test);
}

static void a_slow_lvds_host_draws_one_warning(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	board->source.video_delay_us = 49500;
	vb_cycle(test, board);
	vb_expect_quiet(test);

	board->source.video_delay_us = 50500;
	vb_cycle(test, board);
	vb_cycle(test, board);
	KUNIT_EXPECT_GT(test, board->panel.judge.score[VB_VDD_TO_VIDEO].measured, 50000);
	if (vb_time_is_exact())
		vb_expect_one_message(test, "from prepare to enable", "allows 50 ms");
}

static struct kunit_case vb_mistakes_cases[] = {
	KUNIT_CASE_PARAM(a_dangerous_tree_is_refused_before_any_power, refusals_params),
	KUNIT_CASE_PARAM(a_supply_out_of_range_draws_one_warning, warnings_params),
	KUNIT_CASE_PARAM(supplies_at_the_ends_of_their_ranges_draw_none, vb_all_models),
	KUNIT_CASE_PARAM(a_slow_lvds_host_draws_one_warning, vb_lvds_models),
	{}
};

VB_SUITE(mistakes, vb_mistakes_cases);
