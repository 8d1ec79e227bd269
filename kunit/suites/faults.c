// SPDX-License-Identifier: GPL-2.0
/* Panels that do not answer, calls that fail, and providers that are late. */

#include <linux/sched.h>

#include "fixture.h"

static const struct vb_row hpd_sources[] = {
	{ "hpd-gpios", VB_EDP },
	{ "HPD from the host", VB_EDP, { .hpd = VB_HPD_HOST } },
	{ "enable-gpios", VB_EDP, { .enable_gpio = true, .vdd = VB_RAIL_ALWAYS_ON } },
	{ "backlight phandle", VB_EDP,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(hpd_sources)

static void hpd_may_rise_at_any_time_up_to_200_ms(struct kunit *test)
{
	static const unsigned int delays_us[] = { 0, 1, 7300, 99999, 199500, 200000 };
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct vb_judge *judge = &board->panel.judge;
	unsigned int rise_us = board->wiring.enable_gpio ? 10 * VB_MS : 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(delays_us); i++) {
		board->panel.hpd_delay_us = delays_us[i];
		vb_cycle(test, board);
		vb_expect_prompt(test, ktime_us_delta(judge->rose[VB_VIDEO], judge->rose[VB_VDD]),
				 max(delays_us[i], rise_us) + VB_LINK_TRAINING_US);
	}

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], ARRAY_SIZE(delays_us));
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_stuck_hpd_is_cured_by_power_cycles(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	board->panel.hpd_stuck = 2;
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 3);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_dead_panel_binds_stays_dark_and_can_recover(struct kunit *test)
{
	struct vb_board *board = vb_make(test);

	vb_panel_kill(&board->panel);
	vb_expect_usable_modes(test, vb_start(test, board));
	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(vb_backlight(board), 3), 0);

	/* Three tries for the EDID, and three for the modeset. */
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 6);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_PWM] + board->panel.rises[VB_LED_EN], 0);
	vb_expect_all_off(test, board);
	vb_expect_one_message(test, "no HPD", "2000 ms");

	vb_switch(test, board, false);
	board->panel.hpd_stuck = 0;
	vb_switch(test, board, true);
	vb_expect_usable_modes(test, board);
	KUNIT_EXPECT_NOT_NULL(test, board->source.connector->edid_blob_ptr);
	vb_expect_lawful(test, board);
}

/* Between them, every kind of provider that the driver uses. */
static const struct vb_row full_wirings[] = {
	{ "aux-bus", VB_EDP, { .enable_gpio = true } },
	{ "ddc-i2c-bus", VB_EDP, { .enable_gpio = true, .no_aux_bus = true, .ddc = true } },
	{ "vedid-supply", VB_LVDS,
	  { .enable_gpio = true, .ddc = true, .vedid = VB_VEDID_SWITCHED } },
};

VB_PARAMS(full_wirings)

/* All that a panel goes through, from probe to unbind, with whatever fails on the way. */
static void vb_lifetime(struct vb_board *board)
{
	if (vb_rebind(board))
		return;

	vb_kms_probe_modes(&board->source);
	vb_direct_on(board);
	vb_await(board, VB_LIGHT, true);
	backlight_device_set_brightness(vb_backlight(board), 9);
	backlight_device_set_brightness(vb_backlight(board), 0);
	backlight_device_set_brightness(vb_backlight(board), 200);
	vb_await(board, VB_LIGHT, true);
	vb_direct_off(board);

	/* An EDID read that no prepare followed ends by itself. */
	vb_sleep_us(VB_LONG_US);
}

static void vb_fail_each_call(struct kunit *test, bool lasting)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	unsigned int nth;

	board->panel.hpd_delay_us = VB_MS;

	for (nth = 1; ; nth++) {
		board->wires.fault = (struct vb_fault){ .countdown = nth, .lasting = lasting };
		vb_lifetime(board);
		if (!board->wires.fault.fired)
			break;

		vb_expect_all_off(test, board);
		board->wires.fault = (struct vb_fault){};
		if (!board->source.connector)
			KUNIT_ASSERT_EQ(test, vb_rebind(board), 0);

		vb_cycle(test, board);
		vb_expect_all_off(test, board);

		/* A line that will not go off breaks rules by itself, until a cycle clears it. */
		if (lasting) {
			vb_panel_forget(&board->panel);
			vb_cycle(test, board);
		}
		KUNIT_ASSERT_TRUE_MSG(test, vb_expect_lawful(test, board), "call %u failed", nth);
	}

	KUNIT_EXPECT_GT(test, nth, 25);
}

static void one_failed_call_breaks_no_rule(struct kunit *test)
{
	vb_fail_each_call(test, false);
}

static void a_provider_that_keeps_failing_leaves_nothing_else_on(struct kunit *test)
{
	vb_fail_each_call(test, true);
}

/* Returns whether the allocation that was last set to fail did. */
static bool vb_fail_allocation(unsigned int nth)
{
	bool failed = false;

#ifdef CONFIG_FAILSLAB
	failed = !current->fail_nth;
	current->fail_nth = nth;
#endif

	return failed;
}

static void vb_need_failslab(struct kunit *test)
{
	vb_fail_allocation(1);
	kunit_kmalloc(test, 1, GFP_KERNEL);
	if (!vb_fail_allocation(0))
		vb_skip(test, "needs CONFIG_FAILSLAB, with ignore-gfp-wait off");
}

static void a_failed_allocation_in_probe_leaves_nothing_on(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	unsigned int nth = 0, refused = 0;
	struct device *dev;
	bool failed;

	vb_need_failslab(test);
	vb_start(test, board);
	dev = vb_panel_device(board);

	do {
		vb_unbind_host(board);
		device_release_driver(dev);
		vb_fail_allocation(++nth);
		refused += device_attach(dev) <= 0;
		failed = vb_fail_allocation(0);
		wait_for_device_probe();
		vb_expect_all_off(test, board);
	} while (failed);

	KUNIT_EXPECT_GT(test, refused, 10);
	KUNIT_ASSERT_EQ(test, vb_bind_host(board), 0);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 0);
	vb_cycle(test, board);
	vb_expect_lawful(test, board);
}

static void a_failed_allocation_in_get_modes_is_survived(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	unsigned int nth = 0;
	bool failed;

	vb_need_failslab(test);
	vb_start(test, board);

	do {
		KUNIT_ASSERT_EQ(test, vb_rebind(board), 0);
		vb_fail_allocation(++nth);
		vb_kms_probe_modes(&board->source);
		failed = vb_fail_allocation(0);

		vb_expect_usable_modes(test, board);
		vb_cycle(test, board);
		vb_expect_all_off(test, board);
	} while (failed);

	KUNIT_EXPECT_GT(test, nth, 4);
	vb_expect_lawful(test, board);
}

static const struct vb_late {
	struct vb_row row;
	enum vb_part part;
} late_parts[] = {
	{ { "VDD", VB_ANY_LINK }, VB_PART_VDD },
	{ { "VLED", VB_ANY_LINK }, VB_PART_VLED },
	{ { "the GPIOs", VB_ANY_LINK, { .enable_gpio = true } }, VB_PART_GPIO },
	{ { "the PWM", VB_ANY_LINK }, VB_PART_PWM },
	{ { "DDC", VB_ANY_LINK, { .no_aux_bus = true, .ddc = true } }, VB_PART_DDC },
	{ { "VEDID", VB_LVDS, { .ddc = true, .vedid = VB_VEDID_SWITCHED } }, VB_PART_VEDID },
	{ { "the backlight", VB_ANY_LINK,
	    { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } }, VB_PART_BACKLIGHT },
};

VB_PARAMS(late_parts)

static void vb_plug_all_but(struct kunit *test, struct vb_board *board, enum vb_part late)
{
	unsigned int part;

	for (part = 0; part < VB_NR_PARTS; part++)
		if (part != late)
			KUNIT_ASSERT_EQ(test, vb_board_plug(board, part), 0);
}

static void a_late_provider_defers_probe_without_a_pulse(struct kunit *test)
{
	const struct vb_late *late = vb_row_of(test);
	struct vb_board *board = vb_make(test);

	vb_plug_all_but(test, board, late->part);
	KUNIT_EXPECT_NULL(test, vb_drm_panel(board));

	vb_start(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
	vb_cycle(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_late_hpd_gpio_is_used_once_it_is_there(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, (struct vb_wiring){ .led_en_tied = true });
	int hpd_us = board->panel.hpd_delay_us;

	vb_plug_all_but(test, board, VB_PART_GPIO);

	/* fw_devlink holds back a device that has a fwnode, which on older AUX buses none has. */
	if (vb_panel_device(board)->fwnode) {
		KUNIT_EXPECT_NULL(test, vb_drm_panel(board));
		KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
	} else {
		vb_expect_prompt_light(test, vb_time_to_light(test, board),
				       vb_wake_floor(board, board->wiring.sheet->hpd_us));
		vb_switch(test, board, false);
	}

	vb_start(test, board);
	vb_sleep_us(VB_LONG_US);
	vb_expect_prompt_light(test, vb_time_to_light(test, board), vb_wake_floor(board, hpd_us));
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static struct kunit_case vb_faults_cases[] = {
	KUNIT_CASE_PARAM(hpd_may_rise_at_any_time_up_to_200_ms, hpd_sources_params),
	KUNIT_CASE_PARAM(a_stuck_hpd_is_cured_by_power_cycles, hpd_sources_params),
	KUNIT_CASE_PARAM(a_dead_panel_binds_stays_dark_and_can_recover, hpd_sources_params),
	KUNIT_CASE_PARAM(one_failed_call_breaks_no_rule, full_wirings_params),
	KUNIT_CASE_PARAM(a_provider_that_keeps_failing_leaves_nothing_else_on, full_wirings_params),
	KUNIT_CASE_PARAM(a_failed_allocation_in_probe_leaves_nothing_on, full_wirings_params),
	KUNIT_CASE_PARAM(a_failed_allocation_in_get_modes_is_survived, full_wirings_params),
	KUNIT_CASE_PARAM(a_late_provider_defers_probe_without_a_pulse, late_parts_params),
	KUNIT_CASE_PARAM(a_late_hpd_gpio_is_used_once_it_is_there, vb_edp_models),
	{}
};

VB_SUITE(faults, vb_faults_cases);
