// SPDX-License-Identifier: GPL-2.0
/* GPIO controllers and regulators that do not do the obvious. */

#include "fixture.h"

static const struct vb_row deaf[] = {
	{ "always", VB_ANY_LINK, { .gpios = VB_GPIOS_DIRECTION_ONLY, .enable_gpio = true } },
	{ "once it is an output", VB_EDP, { .bridge = VB_SN65DSI86, .led_en_on_bridge = true } },
};

VB_PARAMS(deaf)

static void a_gpio_switches_though_direction_output_ignores_the_value(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_cycle(test, board);
	vb_cycle(test, board);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

#define AFTER_THE_HOST	.gpios = VB_GPIOS_EXPANDER, .host_first = true

static const struct vb_row expanders[] = {
	{ "power-supply", VB_ANY_LINK, { AFTER_THE_HOST, .vdd = VB_RAIL_FIXED } },
	{ "enable-gpios", VB_ANY_LINK,
	  { AFTER_THE_HOST, .vdd = VB_RAIL_ALWAYS_ON, .enable_gpio = true } },
};

VB_PARAMS(expanders)

static void vdd_is_off_in_suspend_behind_an_expander(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_sleep_system(test);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_system_resume();

	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

/* A link that fw_devlink has too keeps the flag for good. */
static bool vb_is_stateless(const struct device_link *link)
{
	return (link->flags & (DL_FLAG_STATELESS | DL_FLAG_MANAGED)) == DL_FLAG_STATELESS;
}

static unsigned int vb_count_stateless(struct device *dev)
{
	struct device_link *link;
	unsigned int count = 0;

	list_for_each_entry(link, &dev->links.consumers, s_node)
		count += vb_is_stateless(link);
	list_for_each_entry(link, &dev->links.suppliers, c_node)
		count += vb_is_stateless(link);

	return count;
}

static void the_links_for_that_go_with_the_driver(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct device *dev = vb_panel_device(board);
	unsigned int before = vb_count_stateless(dev);

	vb_kms_probe_modes(&board->source);
	vb_kms_probe_modes(&board->source);
	KUNIT_EXPECT_EQ(test, vb_count_stateless(dev), before + 1);

	vb_unbind_host(board);
	device_release_driver(dev);
	KUNIT_EXPECT_EQ(test, vb_count_stateless(dev), 0);
}

static bool vb_host_was_released;
static void (*vb_release_platform_device)(struct device *dev);

static void vb_note_release(struct device *dev)
{
	vb_host_was_released = true;
	vb_release_platform_device(dev);
}

/* Tegra takes its DRM device off a list as that is released. */
static void a_hosts_device_is_released_when_the_host_goes(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct device *host = &board->parts[VB_PART_KMS]->dev;

	vb_cycle(test, board);
	vb_host_was_released = false;
	vb_release_platform_device = host->release;
	host->release = vb_note_release;

	/* The core lets go of a link's two ends from a workqueue. */
	vb_board_unplug(board, VB_PART_KMS);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_TRUE(test, vb_host_was_released);

	/* Its successor gets a link of its own, wherever it is in memory. */
	vb_cycle(test, vb_start(test, board));
	KUNIT_EXPECT_EQ(test, vb_count_stateless(&board->parts[VB_PART_KMS]->dev), 1);
}

/* Such a cycle comes of a panel under the aux-bus of the DRM device itself. */
static void a_link_that_cannot_be_made_costs_nothing(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(.host_suspends_last = true));

	vb_cycle(test, vb_start(test, board));
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

/* These two are the tree's mistakes, which no driver can see. The manual names them. */
static void regulator_fixed_is_active_low_unless_told(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(.vdd = VB_RAIL_FIXED_INVERTED));

	vb_start(test, board);
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	drm_panel_prepare(vb_drm_panel(board));
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	drm_panel_unprepare(vb_drm_panel(board));
}

static void regulator_fixed_with_no_pin_has_probe_pulse_vdd(struct kunit *test)
{
	struct vb_board *board = vb_make_wired(test, VB_WIRED(.vdd = VB_RAIL_PINLESS));

	vb_expect_all_off(test, vb_start(test, board));
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);
	vb_cycle(test, board);
}

static struct kunit_case vb_lines_cases[] = {
	KUNIT_CASE_PARAM(a_gpio_switches_though_direction_output_ignores_the_value, deaf_params),
	KUNIT_CASE_PARAM(vdd_is_off_in_suspend_behind_an_expander, expanders_params),
	KUNIT_CASE_PARAM(the_links_for_that_go_with_the_driver, vb_all_models),
	KUNIT_CASE_PARAM(a_hosts_device_is_released_when_the_host_goes, vb_all_models),
	KUNIT_CASE_PARAM(a_link_that_cannot_be_made_costs_nothing, vb_all_models),
	KUNIT_CASE_PARAM(regulator_fixed_is_active_low_unless_told, vb_lvds_models),
	KUNIT_CASE_PARAM(regulator_fixed_with_no_pin_has_probe_pulse_vdd, vb_all_models),
	{}
};

VB_SUITE(lines, vb_lines_cases);
