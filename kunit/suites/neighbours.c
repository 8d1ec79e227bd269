// SPDX-License-Identifier: GPL-2.0
/* What the rest of the kernel expects of a panel: its followers, its backlight, panel-lvds. */

#include "fixture.h"

static const struct vb_row backlights[] = {
	{ "pwms", VB_ANY_LINK },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(backlights)

static unsigned int vb_told_in_the_light, vb_told_in_the_dark;

static int vb_note_light(struct drm_panel_follower *follower)
{
	if (vb_is_lit(vb_board))
		vb_told_in_the_light++;
	else
		vb_told_in_the_dark++;

	return 0;
}

/* Returns how long the modeset took after the video had started. */
static s64 vb_light_with_follower(struct kunit *test, struct vb_board *board, bool for_enabled)
{
	s64 us;

	vb_told_in_the_light = 0;
	vb_told_in_the_dark = 0;
	vb_follow_panel(vb_drm_panel(board), vb_note_light, for_enabled);

	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	us = ktime_us_delta(vb_now(), board->panel.judge.rose[VB_VIDEO]);
	vb_await(board, VB_LIGHT, true);
	vb_switch(test, board, false);
	vb_unfollow_panel(vb_drm_panel(board));

	return us;
}

/* A kernel with no panel_enabled tells its followers of prepare alone. */
static void enable_waits_for_the_light_only_if_a_follower_is_promised_it(struct kunit *test)
{
	struct vb_board *board;
	s64 us;

	if (!VB_HAVE_FOLLOWERS)
		vb_skip(test, "needs a kernel with panel followers");

	board = vb_start(test, vb_make(test));
	vb_expect_prompt(test, vb_light_with_follower(test, board, false), 0);
	KUNIT_EXPECT_EQ(test, vb_told_in_the_dark, 1);

	if (VB_HAVE_PANEL_ENABLED) {
		us = vb_light_with_follower(test, board, true);
		KUNIT_EXPECT_EQ(test, vb_told_in_the_light, 1);
		KUNIT_EXPECT_EQ(test, vb_told_in_the_dark, 0);
		vb_expect_prompt(test, us, ktime_us_delta(board->panel.judge.rose[VB_LIGHT],
							  board->panel.judge.rose[VB_VIDEO]));
	}
	vb_expect_lawful(test, board);
}

static int vb_refuse(struct backlight_device *bd)
{
	return -EREMOTEIO;
}

/* pwm-backlight never fails, but a backlight on I2C may. */
static void a_backlight_that_refuses_to_light_is_logged(struct kunit *test)
{
	static const struct backlight_ops refusing = { .update_status = vb_refuse };
	struct vb_board *board = vb_make_wired(test, backlights[1].wiring);
	struct backlight_device *bd = vb_backlight(vb_start(test, board));
	const struct backlight_ops *working = bd->ops;

	bd->ops = &refusing;
	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	vb_sleep_us(VB_LONG_US);
	bd->ops = working;

	vb_expect_one_message(test, "cannot switch backlight on", "");
}

static const struct vb_row single_link[] = { { "", VB_SINGLE_LVDS } };

VB_PARAMS(single_link)

static int vb_note_first_driver(struct device_driver *driver, void *first)
{
	*(const char **)first = driver->name;

	return !strcmp(driver->name, "panel-lvds") || !strcmp(driver->name, "panel-auo");
}

static struct vb_board *vb_start_on_allwinner(struct kunit *test, bool fallback, bool too_much)
{
	struct vb_wiring wiring = { .all_for_panel_lvds = too_much };

	vb_host_wire(vb_host_find("sun4i_lvds"), &wiring);
	wiring.also_panel_lvds = fallback;

	return vb_start(test, vb_make_wired(test, wiring));
}

static void allwinner_needs_panel_lvds_as_a_compatible_that_cannot_bind(struct kunit *test)
{
	struct vb_board *board;
	const char *first;

	bus_for_each_drv(&platform_bus_type, NULL, &first, vb_note_first_driver);
	if (strcmp(first, "panel-lvds"))
		vb_skip(test, "needs panel-lvds, loaded before panel-auo");

	board = vb_start_on_allwinner(test, true, false);
	KUNIT_EXPECT_STREQ(test, vb_panel_device(board)->driver->name, "panel-auo");
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
	vb_switch(test, board, true);

	/* The two trees that check-dt refuses. */
	board = vb_start_on_allwinner(test, false, false);
	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VIDEO));

	board = vb_start_on_allwinner(test, true, true);
	KUNIT_EXPECT_STREQ(test, vb_panel_device(board)->driver->name, "panel-lvds");
}

static struct kunit_case vb_neighbours_cases[] = {
	KUNIT_CASE_PARAM(enable_waits_for_the_light_only_if_a_follower_is_promised_it,
			 backlights_params),
	KUNIT_CASE_PARAM(a_backlight_that_refuses_to_light_is_logged, vb_all_models),
	KUNIT_CASE_PARAM(allwinner_needs_panel_lvds_as_a_compatible_that_cannot_bind,
			 single_link_params),
	{}
};

VB_SUITE(neighbours, vb_neighbours_cases);
