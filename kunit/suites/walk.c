// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random walks over calls, brightness, waits, faults and jumps of the
 * clock, for each model in ten wirings, each with a PWM drawn at random. In the
 * first the host keeps its own side of the rules, so whatever breaks is the
 * driver's doing. The second draws real hosts, and the third makes its calls in
 * any order at all.
 */

#include "fixture.h"

#define VB_STEPS		1000
#define VB_FEW_LIGHTINGS	10

/* Under emulation, each sleep costs real time. */
static unsigned int vb_nr_steps(void)
{
	return vb_time_is_exact() ? VB_STEPS : VB_STEPS / 5;
}

enum vb_phase {
	VB_UNPREPARED,
	VB_PREPARED,
	VB_SENDING,
	VB_ENABLED,
};

struct vb_walk {
	struct kunit *test;
	struct vb_board *board;
	struct rnd_state rng;
	enum vb_phase phase;
	bool powered;		/* the last prepare worked */
	bool excused;		/* a fault may be why it is dark */
	unsigned int level;
};

static void vb_step_forward(struct vb_walk *walk)
{
	struct drm_panel *panel = vb_drm_panel(walk->board);

	switch (walk->phase) {
	case VB_UNPREPARED:
		walk->powered = !panel->funcs->prepare(panel);
		break;
	case VB_PREPARED:
		if (walk->powered)
			vb_video_start(&walk->board->source);
		break;
	case VB_SENDING:
		drm_panel_enable(panel);
		break;
	case VB_ENABLED:
		return;
	}
	walk->phase++;
}

static void vb_step_back(struct vb_walk *walk)
{
	struct drm_panel *panel = vb_drm_panel(walk->board);

	switch (walk->phase) {
	case VB_ENABLED:
		drm_panel_disable(panel);
		break;
	case VB_SENDING:
		vb_video_stop(&walk->board->source);
		break;
	case VB_PREPARED:
		panel->funcs->unprepare(panel);
		if (vb_random(&walk->rng, 2))
			vb_expect_all_off(walk->test, walk->board);
		walk->excused = false;
		break;
	case VB_UNPREPARED:
		return;
	}
	walk->phase--;
}

static void vb_step_brightness(struct vb_walk *walk)
{
	struct backlight_device *bd = vb_backlight(walk->board);

	walk->level = vb_random(&walk->rng, vb_random(&walk->rng, 2) ?
					    2 : bd->props.max_brightness + 1);
	backlight_device_set_brightness(bd, walk->level);
}

/* A host that keeps the maximums does not dawdle between VDD and video. */
static void vb_step_wait(struct vb_walk *walk)
{
	static const unsigned int longest_ms[] = { 1, 12, 12, 60, 250, 250, 600, 2500 };
	unsigned int ms = longest_ms[vb_random(&walk->rng, ARRAY_SIZE(longest_ms))];

	if (walk->phase != VB_PREPARED)
		vb_sleep_us(vb_random(&walk->rng, ms * VB_MS));
}

static void vb_step_get_modes(struct vb_walk *walk)
{
	vb_expect_usable_modes(walk->test, walk->board);
}

/* pwm-backlight ignores its own failures, and the walk would blame us. */
static void vb_step_fault(struct vb_walk *walk)
{
	if (walk->board->wiring.backlight == VB_BACKLIGHT_PWMS)
		walk->board->wires.fault.countdown = 1 + vb_random(&walk->rng, 6);
}

/* A panel whose HPD goes unwatched cannot be cured of sticking. */
static void vb_step_hpd(struct vb_walk *walk)
{
	struct vb_board *board = walk->board;

	if (board->wiring.sheet->link != VB_EDP)
		return;

	board->panel.hpd_delay_us = vb_random(&walk->rng, board->wiring.sheet->hpd_us + 1);
	if (board->wiring.hpd != VB_HPD_UNWIRED && !vb_random(&walk->rng, 4))
		board->panel.hpd_stuck = vb_random(&walk->rng, 5);
}

static void vb_step_suspend(struct vb_walk *walk)
{
	const struct vb_wiring *wiring = &walk->board->wiring;

	/* Such a kernel never sleeps, and the driver has no callbacks there. */
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		return;

	/* No driver can keep a stopped PWM's pin low on these. */
	if (walk->phase == VB_PREPARED || wiring->pwm_inverted || wiring->pwm->rests_high)
		return;

	/* A host that has suspended is not in the middle of a modeset. */
	if (walk->phase == VB_SENDING && !wiring->host_suspends_last)
		return;

	vb_clock_settle();
	vb_suspend(walk->board, true);
	if (vb_random(&walk->rng, 2)) {
		vb_step_wait(walk);
	} else {
		/* The timer stops, and the RTC resumes during one of the next steps. */
		vb_clock_sleep(1 + vb_random(&walk->rng, VB_LONG_US));
		vb_clock_jump_in(vb_random(&walk->rng, 300 * VB_MS));
	}
	vb_suspend(walk->board, false);
}

static void vb_step_rebind(struct vb_walk *walk)
{
	if (walk->phase != VB_UNPREPARED || walk->board->wiring.pwm->rests_high)
		return;

	walk->board->wires.fault.countdown = 0;
	KUNIT_ASSERT_EQ(walk->test, vb_rebind(walk->board), 0);
	walk->level = vb_backlight(walk->board)->props.brightness;
}

static void (* const vb_steps[])(struct vb_walk *walk) = {
	vb_step_forward, vb_step_forward, vb_step_forward, vb_step_forward, vb_step_forward,
	vb_step_back, vb_step_back, vb_step_back, vb_step_back, vb_step_back,
	vb_step_brightness, vb_step_brightness, vb_step_wait, vb_step_wait, vb_step_get_modes,
	vb_step_fault, vb_step_hpd, vb_step_suspend, vb_step_rebind,
};

static bool vb_light_is_right(struct vb_walk *walk)
{
	bool due = walk->phase == VB_ENABLED && walk->powered && walk->level;
	struct vb_fault *fault = &walk->board->wires.fault;

	/* Half of the time, the next step lands in the middle of the lighting. */
	if (due && !vb_is_lit(walk->board) && vb_random(&walk->rng, 2))
		return true;
	if (due)
		vb_await(walk->board, VB_LIGHT, true);
	else if (walk->board->wiring.pwm->late && walk->board->wiring.led_en_tied)
		vb_sleep_us(walk->board->wiring.pwm_period_ns / NSEC_PER_USEC);

	walk->excused |= fault->fired;
	fault->fired = false;

	return vb_is_lit(walk->board) == due || (due && walk->excused);
}

static const struct vb_row legs[] = {
	{ "the usual wiring", VB_ANY_LINK },
	{ "enable-gpios", VB_ANY_LINK, { .enable_gpio = true, .hpd = VB_HPD_HOST } },
	{ "ddc-i2c-bus", VB_ANY_LINK,
	  { .no_aux_bus = true, .ddc = true, .vedid = VB_VEDID_SWITCHED } },
	{ "no-hpd, VEDID on VDD", VB_ANY_LINK,
	  { .hpd = VB_HPD_UNWIRED, .ddc = true, .vedid = VB_VEDID_NAMES_VDD } },
	{ "always-on VDD", VB_ANY_LINK, { .vdd = VB_RAIL_ALWAYS_ON } },
	{ "always-on VLED", VB_ANY_LINK, { .vled = VB_RAIL_ALWAYS_ON } },
	{ "no vled-enable-gpios", VB_ANY_LINK, { .led_en_tied = true } },
	{ "pwms alone", VB_ANY_LINK, { .vled = VB_RAIL_UNDESCRIBED, .led_en_tied = true } },
	{ "slow, inverted PWM", VB_ANY_LINK, { .pwm_period_ns = 4000000, .pwm_inverted = true } },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(legs)

/* pwm-backlight has its own troubles with PWMs, and the walk would blame us. */
static void vb_walk_start(struct vb_walk *walk, const struct vb_host *host)
{
	struct vb_wiring wiring = vb_row_wiring(walk->test);

	if (wiring.backlight == VB_BACKLIGHT_PWMS)
		wiring.pwm = &vb_pwm_kinds[vb_random(&walk->rng, VB_NR_PLAIN_PWM_KINDS)];
	if (host)
		vb_host_wire(host, &wiring);

	wiring.host_suspends_last = vb_random(&walk->rng, 2);

	/* With no line that it can read, the driver takes a dark panel for a boot picture. */
	if (wiring.pwm && wiring.pwm->no_get_state && vb_vdd_rail_stays_on(&wiring) &&
	    wiring.vled == VB_RAIL_UNDESCRIBED && wiring.led_en_tied)
		wiring.pwm = &vb_pwm_kinds[VB_PWM_LATE];

	walk->board = vb_start(walk->test, vb_make_wired(walk->test, wiring));
	walk->level = vb_backlight(walk->board)->props.brightness;
}

static void vb_walk_check(struct vb_walk *walk, unsigned long excused, unsigned int step)
{
	struct vb_board *board = walk->board;

	vb_expect_only_broken(walk->test, board, vb_panel_broken(&board->panel) & excused);
	KUNIT_ASSERT_NE_MSG(walk->test, (int)walk->test->status, KUNIT_FAILURE,
			    "SEED=%u, step %u, host %s, PWM %s", vb_params.seed, step,
			    board->wiring.host->name, board->wiring.pwm->name);
}

static void a_random_walk_breaks_no_rule(struct kunit *test)
{
	struct vb_walk walk = { .test = test };
	u32 seed = vb_seed(test, &walk.rng);
	unsigned int step;

	vb_walk_start(&walk, NULL);

	for (step = 0; step < VB_STEPS; step++) {
		vb_steps[vb_random(&walk.rng, ARRAY_SIZE(vb_steps))](&walk);
		KUNIT_EXPECT_TRUE(test, vb_light_is_right(&walk));
		vb_walk_check(&walk, 0, step);
		if (step >= vb_nr_steps() && walk.board->panel.rises[VB_LIGHT] > VB_FEW_LIGHTINGS)
			break;
	}

	KUNIT_EXPECT_GT_MSG(test, walk.board->panel.rises[VB_LIGHT], VB_FEW_LIGHTINGS, "SEED=%u",
			    seed);
	walk.board->wires.fault.countdown = 0;
	while (walk.phase != VB_UNPREPARED)
		vb_step_back(&walk);
}

static void vb_step_modeset(struct vb_walk *walk)
{
	walk->phase = walk->phase == VB_ENABLED ? VB_UNPREPARED : VB_ENABLED;
	KUNIT_ASSERT_EQ(walk->test, vb_kms_set(&walk->board->source, walk->phase), 0);
}

static void a_walk_behind_a_host_breaks_only_that_hosts_rules(struct kunit *test)
{
	static void (* const steps[])(struct vb_walk *walk) = {
		vb_step_modeset, vb_step_modeset, vb_step_brightness, vb_step_wait, vb_step_wait,
	};
	struct vb_walk walk = { .test = test, .powered = true };
	const struct vb_host *host = NULL;
	unsigned int step;

	vb_seed(test, &walk.rng);
	for (step = 0; step < vb_nr_steps() / 4; step++) {
		if (step % 50 == 0) {
			do {
				host = &vb_hosts[vb_random(&walk.rng, vb_nr_hosts)];
			} while (!(host->links & vb_sheet_of(test)->link));

			walk.phase = VB_UNPREPARED;
			vb_walk_start(&walk, host);
		}

		steps[vb_random(&walk.rng, ARRAY_SIZE(steps))](&walk);
		KUNIT_EXPECT_TRUE(test, vb_light_is_right(&walk));
		vb_walk_check(&walk, host->breaks, step);
	}
}

/* Half of them go through the core, which drops some, and half straight to the driver. */
static void vb_step_any_call(struct vb_walk *walk)
{
	struct drm_panel *panel = vb_drm_panel(walk->board);
	bool direct = vb_random(&walk->rng, 2);

	switch (vb_random(&walk->rng, 4)) {
	case 0:
		direct ? (void)panel->funcs->prepare(panel) : (void)drm_panel_prepare(panel);
		break;
	case 1:
		direct ? (void)panel->funcs->enable(panel) : (void)drm_panel_enable(panel);
		break;
	case 2:
		direct ? (void)panel->funcs->disable(panel) : (void)drm_panel_disable(panel);
		break;
	default:
		direct ? (void)panel->funcs->unprepare(panel) : (void)drm_panel_unprepare(panel);
	}
}

static void calls_in_any_order_break_no_rule_of_the_drivers(struct kunit *test)
{
	static void (* const steps[])(struct vb_walk *walk) = {
		vb_step_any_call, vb_step_any_call, vb_step_any_call, vb_step_any_call,
		vb_step_brightness, vb_step_wait, vb_step_wait, vb_step_get_modes, vb_step_hpd,
		vb_step_suspend,
	};
	/* This host sends no video at all. */
	const unsigned long excused = BIT(VB_VDD_TO_VIDEO) | BIT(VB_VIDEO_TO_VLED) |
				      BIT(VB_VIDEO_TO_LIGHT);
	struct vb_walk walk = { .test = test };
	struct drm_panel *panel;
	unsigned int step;

	vb_seed(test, &walk.rng);
	vb_walk_start(&walk, NULL);

	for (step = 0; step < vb_nr_steps() / 2; step++) {
		steps[vb_random(&walk.rng, ARRAY_SIZE(steps))](&walk);
		KUNIT_EXPECT_TRUE(test, !vb_is_lit(walk.board) ||
				  vb_panel_is_high(&walk.board->panel, VB_VDD));
		vb_walk_check(&walk, excused, step);
	}

	/* And it still works. */
	panel = vb_drm_panel(walk.board);
	panel->funcs->unprepare(panel);
	vb_expect_all_off(test, walk.board);
	walk.board->panel.hpd_stuck = 0;
	backlight_device_set_brightness(vb_backlight(walk.board), 1);
	KUNIT_EXPECT_EQ(test, panel->funcs->prepare(panel) ?: panel->funcs->enable(panel), 0);
	backlight_enable(panel->backlight);
	vb_await(walk.board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(walk.board));
}

static struct kunit_case vb_walk_cases[] = {
	KUNIT_CASE_PARAM(a_random_walk_breaks_no_rule, legs_params),
	KUNIT_CASE_PARAM(a_walk_behind_a_host_breaks_only_that_hosts_rules, legs_params),
	KUNIT_CASE_PARAM(calls_in_any_order_break_no_rule_of_the_drivers, legs_params),
	{}
};

VB_SUITE(walk, vb_walk_cases);
