// SPDX-License-Identifier: GPL-2.0
/*
 * Lockdep, under a host that commits on the way to signalling a fence.
 *
 * The regulator core allocates under its own locks as a regulator is got or put.
 * Having seen that, lockdep reports a circle for every driver that switches one
 * in such a commit, mainline's too. So this suite needs a boot of its own, and
 * hides the start and the end of each board from lockdep.
 */

#include <linux/debug_locks.h>

#include "fixture.h"

static const struct vb_row readers[] = {
	{ "EDID over AUX", VB_EDP, { .hpd = VB_HPD_HOST } },
	{ "ddc-i2c-bus", VB_ANY_LINK,
	  { .no_aux_bus = true, .ddc = true, .vedid = VB_VEDID_SWITCHED } },
	{ "pin states", VB_ANY_LINK, { .pin_states = true } },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(readers)

/* Lockdep switches itself off at its first report. */
static void a_host_that_signals_a_fence_draws_no_lockdep_report(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_board *board;
	int err;

	vb_need_pm(test);
	if (!IS_ENABLED(CONFIG_PROVE_LOCKING))
		vb_skip(test, "needs CONFIG_PROVE_LOCKING");
	if (vb_lockdep_saw_a_board_end)
		vb_skip(test, "has to run before any other suite");

	wiring.host = vb_host_find("malidp-lvds-codec");
	wiring.annotate_fence = true;
	KUNIT_ASSERT_TRUE(test, wiring.host->signals_fence);
	board = vb_make_wired(test, wiring);
	lockdep_off();
	err = vb_board_start(board);
	lockdep_on();
	KUNIT_ASSERT_EQ(test, err, 0);

	vb_switch(test, board, true);
	vb_kms_probe_modes(&board->source);
	backlight_device_set_brightness(vb_backlight(board), 1);
	vb_suspend(board, true);
	vb_suspend(board, false);
	vb_switch(test, board, false);
	vb_expect_lawful(test, board);
	KUNIT_EXPECT_TRUE(test, debug_locks);
}

static struct kunit_case vb_fence_cases[] = {
	KUNIT_CASE_PARAM(a_host_that_signals_a_fence_draws_no_lockdep_report, readers_params),
	{}
};

VB_SUITE(fence, vb_fence_cases);
