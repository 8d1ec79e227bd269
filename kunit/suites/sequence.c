// SPDX-License-Identifier: GPL-2.0
/* The power sequence, through atomic commits, on boards that work. */

#include <linux/regulator/consumer.h>

#include "fixture.h"

static const struct vb_row wirings[] = {
	{ "the usual wiring", VB_ANY_LINK },
	{ "enable-gpios", VB_ANY_LINK, { .enable_gpio = true } },
	{ "enable-gpios on an always-on rail", VB_ANY_LINK,
	  { .enable_gpio = true, .vdd = VB_RAIL_ALWAYS_ON } },
	{ "always-on VDD", VB_ANY_LINK, { .vdd = VB_RAIL_ALWAYS_ON } },
	{ "no power-supply", VB_ANY_LINK, { .vdd = VB_RAIL_UNDESCRIBED } },
	{ "enable-gpios and no power-supply", VB_ANY_LINK,
	  { .enable_gpio = true, .vdd = VB_RAIL_UNDESCRIBED } },
	{ "regulator-fixed", VB_ANY_LINK, { .vdd = VB_RAIL_FIXED } },
	{ "always-on VLED", VB_ANY_LINK, { .vled = VB_RAIL_ALWAYS_ON } },
	{ "no vled-supply", VB_ANY_LINK, { .vled = VB_RAIL_UNDESCRIBED } },
	{ "no vled-enable-gpios", VB_ANY_LINK, { .led_en_tied = true } },
	{ "pwms alone", VB_ANY_LINK, { .vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true } },
	{ "inverted PWM", VB_ANY_LINK, { .pwm_inverted = true } },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
	{ "no backlight", VB_ANY_LINK, { .backlight = VB_BACKLIGHT_NONE } },
	{ "HPD from the host", VB_EDP, { .hpd = VB_HPD_HOST } },
	{ "no-hpd", VB_EDP, { .hpd = VB_HPD_UNWIRED } },
	{ "no-hpd and enable-gpios", VB_EDP, { .hpd = VB_HPD_UNWIRED, .enable_gpio = true } },
	{ "no aux-bus", VB_EDP, { .no_aux_bus = true } },
	{ "no aux-bus, HPD to the host", VB_EDP, { .no_aux_bus = true, .hpd = VB_HPD_HOST } },
	{ "no aux-bus, no-hpd, ddc-i2c-bus", VB_EDP,
	  { .no_aux_bus = true, .hpd = VB_HPD_UNWIRED, .ddc = true } },
	{ "ddc-i2c-bus", VB_LVDS, { .ddc = true } },
	{ "vedid-supply", VB_LVDS, { .ddc = true, .vedid = VB_VEDID_SWITCHED } },
	{ "even pixels first", VB_DUAL_LVDS, { .ports = VB_PORTS_EVEN_ODD } },
};

VB_PARAMS(wirings)

static const char *vb_speed_name(enum vb_speed speed)
{
	return speed == VB_FASTEST ? "fastest" : "slowest";
}

static void vb_cycle_three_times(struct kunit *test, struct vb_wiring wiring)
{
	struct vb_board *board = vb_start(test, vb_make_wired(test, wiring));

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 0);

	vb_cycle(test, board);
	vb_cycle(test, board);
	vb_expect_all_off(test, board);
	vb_sleep_us(VB_LONG_US);
	vb_cycle(test, board);

	KUNIT_EXPECT_LE(test, board->panel.rises[VB_VDD], 3);
	KUNIT_EXPECT_FALSE(test, board->wires.enabled_without_rail);
	vb_expect_all_off(test, board);
	KUNIT_EXPECT_TRUE_MSG(test, vb_expect_lawful(test, board),
			      "with the %s rise, the %s fall and the %s HPD",
			      vb_speed_name(wiring.rise), vb_speed_name(wiring.fall),
			      vb_speed_name(wiring.hpd_speed));
	vb_expect_quiet(test);
}

static void every_wiring_keeps_every_rule_at_both_ends_of_each_range(struct kunit *test)
{
	enum vb_speed last_hpd = vb_sheet_of(test)->link == VB_EDP ? VB_SLOWEST : VB_FASTEST;
	struct vb_wiring wiring = vb_row_wiring(test);

	for (wiring.rise = VB_FASTEST; wiring.rise <= VB_SLOWEST; wiring.rise++)
		for (wiring.fall = VB_FASTEST; wiring.fall <= VB_SLOWEST; wiring.fall++)
			for (wiring.hpd_speed = VB_FASTEST; wiring.hpd_speed <= last_hpd;
			     wiring.hpd_speed++)
				vb_cycle_three_times(test, wiring);
}

static void only_what_is_still_owed_is_slept(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct vb_judge *judge = &board->panel.judge;
	int off_us = vb_sheet_limit(board->wiring.sheet, VB_OFF_TIME);
	int wake_us = vb_wake_floor(board, board->panel.hpd_delay_us);
	unsigned int pause_us;
	ktime_t start;

	vb_expect_prompt_light(test, vb_time_to_light(test, board), wake_us);

	start = vb_now();
	vb_switch(test, board, false);
	vb_expect_prompt(test, ktime_us_delta(judge->fell[VB_LIGHT], start), 0);
	vb_expect_prompt(test, ktime_us_delta(judge->fell[VB_VIDEO], start),
			 vb_sheet_off_floor_us(board->wiring.sheet));

	/* The off time runs from the drop, however much of it has passed. */
	for (pause_us = 0; pause_us <= 100 * VB_MS; pause_us += 100 * VB_MS) {
		vb_sleep_us(pause_us);
		start = judge->fell[VB_VDD];
		vb_switch(test, board, true);
		vb_expect_prompt_light(test, ktime_us_delta(judge->rose[VB_LIGHT], start),
				       off_us + wake_us);
		vb_switch(test, board, false);
	}
	vb_expect_lawful(test, board);
}

/* The driver is not at fault, and the manual says so. */
static void pwm_backlight_with_a_switched_vled_breaks_only_its_own_order(struct kunit *test)
{
	struct vb_board *board;

	board = vb_make_wired(test, (struct vb_wiring){ .backlight = VB_BACKLIGHT_PHANDLE });
	vb_cycle(test, vb_start(test, board));
	vb_expect_only_broken(test, board, BIT(VB_VLED_TO_PWM) | BIT(VB_PWM_TO_VLED_OFF));
}

static void an_always_on_rail_is_owed_no_off_time(struct kunit *test)
{
	struct vb_board *board;

	board = vb_make_wired(test, (struct vb_wiring){ .vdd = VB_RAIL_ALWAYS_ON });
	vb_cycle(test, vb_start(test, board));
	vb_expect_prompt_light(test, vb_time_to_light(test, board), vb_wake_floor(board, 0));
	vb_expect_lawful(test, board);
}

static void off_time_counts_from_when_a_shared_rail_really_drops(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, (struct vb_wiring){ .vdd = VB_RAIL_SHARED });
	struct regulator *other;

	vb_switch(test, vb_start(test, board), true);
	other = regulator_get(vb_panel_device(board), "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);

	vb_switch(test, board, false);
	vb_expect_prompt_light(test, vb_time_to_light(test, board), vb_wake_floor(board, 0));
	vb_switch(test, board, false);

	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 2);
	vb_expect_lawful(test, board);
}

/* 6.1 passes these on to the driver. */
static void calls_that_repeat_or_skip_a_step_do_no_harm(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct drm_panel *panel = vb_drm_panel(board);
	const struct drm_panel_funcs *ops = panel->funcs;

	KUNIT_EXPECT_EQ(test, ops->disable(panel) | ops->unprepare(panel), 0);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);

	KUNIT_EXPECT_EQ(test, ops->prepare(panel) ?: ops->prepare(panel), 0);
	vb_video_start(&board->source);
	KUNIT_EXPECT_EQ(test, ops->enable(panel) ?: ops->prepare(panel) ?: ops->enable(panel), 0);
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_EQ(test, ops->disable(panel) ?: ops->disable(panel), 0);
	vb_video_stop(&board->source);
	KUNIT_EXPECT_EQ(test, ops->unprepare(panel) ?: ops->unprepare(panel), 0);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_LIGHT], 1);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static struct kunit_case vb_sequence_cases[] = {
	KUNIT_CASE_PARAM(only_what_is_still_owed_is_slept, vb_all_models),
	KUNIT_CASE_PARAM(every_wiring_keeps_every_rule_at_both_ends_of_each_range, wirings_params),
	KUNIT_CASE_PARAM(pwm_backlight_with_a_switched_vled_breaks_only_its_own_order,
			 vb_all_models),
	KUNIT_CASE_PARAM(an_always_on_rail_is_owed_no_off_time, vb_all_models),
	KUNIT_CASE_PARAM(off_time_counts_from_when_a_shared_rail_really_drops, vb_all_models),
	KUNIT_CASE_PARAM(calls_that_repeat_or_skip_a_step_do_no_harm, vb_all_models),
	{}
};

VB_SUITE(sequence, vb_sequence_cases);
