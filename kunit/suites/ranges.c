// SPDX-License-Identifier: GPL-2.0
/* Boards and panels that use all the time that the datasheets allow, and panels that use more. */

#include <linux/regulator/consumer.h>

#include "fixture.h"

#define VB_SLOW_RISE_US	(10 * VB_MS)

static const struct vb_hpd_watcher {
	struct vb_row row;
	const char *host;
} hpd_watchers[] = {
	{ { "hpd-gpios", VB_EDP } },
	{ { "hpd-gpios and enable-gpios", VB_EDP, { .enable_gpio = true } } },
	{ { "a host that polls", VB_EDP }, "msm" },
	{ { "a host that polls and reads the DPCD", VB_EDP }, "mtk_dp" },
	{ { "a host that has to wake first", VB_EDP }, "ps8640" },
	{ { "a host that only sleeps", VB_EDP }, "ti-sn65dsi86" },
	{ { "the kernel's own ti-sn65dsi86", VB_EDP, { .bridge = VB_SN65DSI86 } }, "ti-sn65dsi86" },
};

VB_PARAMS(hpd_watchers)

/* With the slowest rise, which nothing in the tree declares. */
static struct vb_wiring vb_watched_wiring(struct kunit *test)
{
	const struct vb_hpd_watcher *watcher = vb_row_of(test);
	struct vb_wiring wiring = watcher->row.wiring;

	if (watcher->host) {
		vb_host_wire(vb_host_find(watcher->host), &wiring);
		wiring.hpd = VB_HPD_HOST;
	}
	wiring.rise = VB_SLOWEST;
	wiring.rise_undeclared = true;
	wiring.vled = VB_RAIL_ALWAYS_ON;

	return wiring;
}

static void hpd_200_ms_after_the_slowest_rise_needs_one_power_up(struct kunit *test)
{
	struct vb_wiring wiring = vb_watched_wiring(test);
	struct vb_board *board;

	wiring.hpd_speed = VB_SLOWEST;
	board = vb_start(test, vb_make_wired(test, wiring));
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void hpd_up_to_2_s_late_lights_with_one_warning(struct kunit *test)
{
	static const unsigned int delays_ms[] = { 450, 2000 };
	struct vb_wiring wiring = vb_watched_wiring(test);
	struct vb_board *board;
	unsigned long broken;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(delays_ms); i++) {
		/* The ps8640 sleeps through the first 352 ms. */
		wiring.late_hpd_ms = delays_ms[i];
		if (wiring.host)
			wiring.late_hpd_ms = max(delays_ms[i], 2 * wiring.host->wake_us / VB_MS);
		board = vb_start(test, vb_make_wired(test, wiring));
		vb_cycle(test, board);
		vb_cycle(test, board);

		KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 2);
		vb_expect_one_message(test, "HPD came late", "allows 200 ms");

		/* Behind a host that cannot see HPD, only AUX shows that the panel is late. */
		broken = vb_panel_broken(&board->panel);
		if (board->wiring.host->hpd_wait == VB_SLEEPS_FOR_HPD)
			broken &= ~BIT(VB_AUX_BEFORE_HPD);
		KUNIT_EXPECT_EQ(test, broken, 0);
	}
}

static void a_dead_panel_stays_dark_whoever_watches_hpd(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, vb_watched_wiring(test));

	vb_panel_kill(&board->panel);
	vb_direct_on(vb_start(test, board));
	vb_sleep_us(VB_LONG_US);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_PWM], 0);
	vb_expect_all_off(test, board);
	vb_expect_one_message(test, "no HPD", "2000 ms");
}

static void a_host_that_only_sleeps_is_not_given_2_s(struct kunit *test)
{
	struct vb_wiring wiring = {};
	struct vb_board *board;

	vb_host_wire(vb_host_find("ti-sn65dsi86"), &wiring);
	wiring.hpd = VB_HPD_HOST;
	board = vb_start(test, vb_make_wired(test, wiring));

	drm_panel_prepare(vb_drm_panel(board));
	vb_expect_prompt(test, ktime_us_delta(vb_now(), board->panel.judge.rose[VB_VDD]),
			 VB_SLOW_RISE_US + board->wiring.sheet->hpd_us);
	drm_panel_unprepare(vb_drm_panel(board));

	/* Without a reference clock, its AUX fails until it is enabled. That is no dead panel. */
	vb_sleep_us(VB_LONG_US);
	board->wires.fault = (struct vb_fault){
		.fired = true, .lasting = true, .line = VB_LINE_BUS,
	};
	drm_panel_prepare(vb_drm_panel(board));
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	drm_panel_unprepare(vb_drm_panel(board));
	vb_expect_quiet(test);
}

static const struct vb_row gpio_switches[] = {
	{ "", VB_LVDS, { .enable_gpio = true } },
	{ "no-hpd", VB_EDP, { .enable_gpio = true, .hpd = VB_HPD_UNWIRED } },
};

VB_PARAMS(gpio_switches)

/*
 * How long the regulator core keeps any caller waiting for VLED's declared rise. Newer
 * kernels oversleep by a quarter, so time it, on a board that is used for nothing else.
 */
static s64 vb_time_to_enable_vled(struct kunit *test, struct vb_wiring wiring)
{
	struct vb_board *board = vb_start(test, vb_make_wired(test, wiring));
	struct regulator *vled = regulator_get(vb_panel_device(board), "vled");
	ktime_t start;
	s64 us;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, vled);

	start = vb_now();
	KUNIT_EXPECT_EQ(test, regulator_enable(vled), 0);
	us = ktime_us_delta(vb_now(), start);

	KUNIT_EXPECT_EQ(test, regulator_disable(vled), 0);
	regulator_put(vled);

	return us;
}

static void enable_gpios_costs_a_wake_the_slowest_rise_and_a_restart_nothing(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	s64 rises_us = VB_SLOW_RISE_US;
	struct vb_board *board;

	wiring.rise = VB_SLOWEST;
	wiring.hpd_speed = VB_SLOWEST;
	wiring.vled = VB_RAIL_SWITCHED;

	/* On eDP, VLED's rise fits inside the wait for light. */
	if (vb_sheet_of(test)->link != VB_EDP)
		rises_us += vb_time_to_enable_vled(test, wiring);

	board = vb_start(test, vb_make_wired(test, wiring));
	vb_expect_prompt_light(test, vb_time_to_light(test, board),
			       vb_wake_floor(board, board->wiring.sheet->hpd_us) + rises_us);

	KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, false), 0);
	vb_switch(test, board, true);
	vb_expect_prompt(test, ktime_us_delta(board->panel.judge.rose[VB_VIDEO],
					      board->panel.judge.fell[VB_VIDEO]),
			 board->source.video_delay_us);
	vb_expect_lawful(test, board);
}

/* The manual asks for the declaration. Without it no driver can know, so this shows the judge. */
static void an_undeclared_rise_lets_lvds_video_reach_a_rising_vdd(struct kunit *test)
{
	struct vb_wiring wiring = { .rise = VB_SLOWEST, .rise_undeclared = true };
	struct vb_board *board = vb_start(test, vb_make_wired(test, wiring));

	vb_cycle(test, board);
	KUNIT_EXPECT_TRUE(test, vb_panel_broken(&board->panel) & BIT(VB_VLED_TO_PWM));
	if (vb_time_is_exact())
		vb_expect_only_broken(test, board, BIT(VB_INPUT_WITHOUT_VDD) | BIT(VB_VLED_TO_PWM));
}

static void every_host_lights_with_every_figure_at_its_slowest(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_board *board;

	wiring.rise = VB_SLOWEST;
	wiring.hpd_speed = VB_SLOWEST;
	wiring.enable_gpio = !wiring.host->needs_vdd_on;
	board = vb_start(test, vb_make_wired(test, wiring));
	vb_cycle(test, board);
	vb_sleep_us(VB_LONG_US);
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, vb_panel_broken(&board->panel) & ~wiring.host->breaks, 0);
}

static void a_host_with_no_time_for_the_rise_draws_a_warning(struct kunit *test)
{
	struct vb_wiring wiring = {};

	vb_host_wire(vb_host_find("ps8622"), &wiring);
	wiring.enable_gpio = true;
	vb_cycle(test, vb_start(test, vb_make_wired(test, wiring)));
	vb_expect_one_message(test, "from prepare to enable", "allows 50 ms");
}

static struct kunit_case vb_ranges_cases[] = {
	KUNIT_CASE_PARAM(hpd_200_ms_after_the_slowest_rise_needs_one_power_up, hpd_watchers_params),
	KUNIT_CASE_PARAM(hpd_up_to_2_s_late_lights_with_one_warning, hpd_watchers_params),
	KUNIT_CASE_PARAM(a_dead_panel_stays_dark_whoever_watches_hpd, hpd_watchers_params),
	KUNIT_CASE_PARAM(a_host_that_only_sleeps_is_not_given_2_s, vb_edp_models),
	KUNIT_CASE_PARAM(enable_gpios_costs_a_wake_the_slowest_rise_and_a_restart_nothing,
			 gpio_switches_params),
	KUNIT_CASE_PARAM(an_undeclared_rise_lets_lvds_video_reach_a_rising_vdd, vb_lvds_models),
	KUNIT_CASE_PARAM(every_host_lights_with_every_figure_at_its_slowest, vb_sampled_hosts),
	KUNIT_CASE_PARAM(a_host_with_no_time_for_the_rise_draws_a_warning, vb_lvds_models),
	{}
};

VB_SUITE(ranges, vb_ranges_cases);
