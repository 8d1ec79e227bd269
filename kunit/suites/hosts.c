// SPDX-License-Identifier: GPL-2.0
/* Every host of hosts/table.c: on its modelled order, and on its own driver where we can. */

#include "fixture.h"

/* What Documentation/hosts.md says of the size of each host's breaks. */
static void vb_expect_documented_breaks(struct kunit *test, struct vb_board *board)
{
	/* Each of lt9211's two msleep(100) takes up to 120 ms at HZ=100. */
	static const struct {
		const char *host;
		unsigned int least_ms, most_ms;
	} slow[] = { { "lt9211", 300, 340 }, { "ptn3460", 90, 91 }, { "tc358775", 82, 83 } };
	const struct vb_judge *judge = &board->panel.judge;
	const struct vb_host *host = board->wiring.host;
	s64 to_video_us = judge->score[VB_VDD_TO_VIDEO].measured;
	unsigned int i;

	if (!vb_time_is_exact()) {
		KUNIT_EXPECT_EQ(test, vb_panel_broken(&board->panel) & ~host->breaks, 0);
		return;
	}

	vb_expect_only_broken(test, board, host->breaks);
	for (i = 0; i < ARRAY_SIZE(slow); i++) {
		if (host == vb_host_find(slow[i].host)) {
			KUNIT_EXPECT_GE(test, to_video_us, slow[i].least_ms * VB_MS);
			KUNIT_EXPECT_LE(test, to_video_us, slow[i].most_ms * VB_MS);
		}
	}

	/* Video comes before VDD at a wake, by next to nothing, and never at a restart. */
	if (host->breaks & BIT(VB_INPUT_WITHOUT_VDD)) {
		KUNIT_EXPECT_EQ(test, judge->score[VB_INPUT_WITHOUT_VDD].broken, 2);
		vb_expect_prompt(test, ktime_us_delta(judge->rose[VB_VDD], judge->rose[VB_VIDEO]),
				 0);
	}

	/* The backlight outlasts the video by its own two steps. */
	if (host->breaks & BIT(VB_VLED_TO_VIDEO_END) && board->wiring.vled == VB_RAIL_SWITCHED)
		vb_expect_prompt(test, ktime_us_delta(judge->fell[VB_VLED], judge->fell[VB_VIDEO]),
				 20 * VB_MS);
}

/* A wake, a restart, and a wake from long off. */
static void vb_light_three_times(struct kunit *test, struct vb_board *board)
{
	vb_start(test, board);
	vb_switch(test, board, true);
	KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, false), 0);
	vb_cycle(test, board);
	vb_sleep_us(VB_LONG_US);
	vb_cycle(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_LIGHT], 3);
	vb_expect_all_off(test, board);
	vb_expect_documented_breaks(test, board);
	KUNIT_EXPECT_EQ(test, vb_read_log().driver,
			!!(board->wiring.host->breaks & BIT(VB_VDD_TO_VIDEO)));
}

static void each_host_lights_with_only_its_own_breaks(struct kunit *test)
{
	vb_light_three_times(test, vb_make(test));
}

static void each_host_lights_with_a_backlight_phandle(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);

	wiring.backlight = VB_BACKLIGHT_PHANDLE;
	wiring.vled = VB_RAIL_ALWAYS_ON;
	vb_light_three_times(test, vb_make_wired(test, wiring));
}

/* An LVDS panel cannot say that it is dead, but its supply can. */
static void a_dead_panel_stays_dark_with_one_error(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	bool edp = board->wiring.sheet->link == VB_EDP;

	vb_panel_kill(&board->panel);
	vb_start(test, board);
	if (!edp)
		board->wires.fault = (struct vb_fault){
			.fired = true, .lasting = true, .line = VB_LINE_VDD,
		};

	/* A host that needs the panel to answer before it offers a mode has none. */
	if (vb_kms_set(&board->source, true))
		vb_direct_on(board);
	vb_sleep_us(VB_LONG_US);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_PWM] + board->panel.rises[VB_LED_EN], 0);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VLED], 0);
	vb_expect_all_off(test, board);
	vb_expect_one_message(test, edp ? "no HPD" : "cannot switch power-supply", "");
}

static void rotation_reaches_the_connector(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct drm_connector *connector;
	struct vb_board *board;

	wiring.rotation = 180;
	board = vb_start(test, vb_make_wired(test, wiring));
	connector = board->source.connector;
	vb_kms_probe_modes(&board->source);

	/* Two bridges never show the panel's driver their connector. */
	KUNIT_EXPECT_EQ(test, connector->display_info.panel_orientation,
			wiring.host->modes == VB_MODES_FROM_POWERED_EDID ||
			wiring.host->modes == VB_MODES_FROM_CHIP ?
			DRM_MODE_PANEL_ORIENTATION_UNKNOWN : DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
}

static void rotation_is_a_property_if_modes_come_before_registration(struct kunit *test)
{
	struct vb_board *board = vb_make_behind(test, "rockchip_lvds",
						VB_WIRED(.rotation = 180, .early_modes = true));
	struct drm_object_properties *attached;
	struct drm_connector *connector;
	u64 value = U64_MAX;
	int i;

	KUNIT_ASSERT_FALSE(test, board->wiring.host->asks_orientation);
	connector = vb_start(test, board)->source.connector;

	attached = connector->base.properties;
	for (i = 0; i < attached->count; i++)
		if (!strcmp(attached->properties[i]->name, "panel orientation"))
			value = attached->values[i];
	KUNIT_EXPECT_EQ(test, value, DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
}

static void the_connectors_ddc_adapter_gives_the_edid(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_behind(test, "tegra-sor", VB_WIRED()));

	vb_expect_usable_modes(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.edid_reads, 1);
	KUNIT_EXPECT_NOT_NULL(test, board->source.connector->edid_blob_ptr);
	vb_expect_lawful(test, board);
}

static void a_bridges_own_bus_format_is_left_alone(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_behind(test, "tc358767", VB_WIRED()));
	const struct drm_display_info *info = &board->source.connector->display_info;

	KUNIT_ASSERT_NOT_NULL(test, vb_kms_probe_modes(&board->source));
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], board->wiring.host->own_format);
	KUNIT_EXPECT_EQ(test, info->bus_flags, board->wiring.host->own_flags);
	KUNIT_EXPECT_EQ(test, info->bpc, board->wiring.sheet->bpc);
}

static void a_prepare_at_detect_ends_in_suspend_and_is_back_after(struct kunit *test)
{
	struct vb_board *board = vb_make_behind(test, "analogix_dp-rockchip-6.1", VB_WIRED());

	vb_kms_probe_modes(&vb_start(test, board)->source);
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));

	vb_sleep_system(test);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_system_resume();

	vb_cycle(test, board);
	vb_expect_lawful(test, board);
}

static void shutdown_ends_a_prepare_that_no_modeset_followed(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_behind(test, "anx6345", VB_WIRED()));

	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_shut_down(vb_panel_device(board));
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
}

static void suspend_ends_a_first_prepare_only_after_a_boot_picture(struct kunit *test)
{
	struct vb_board *board;

	vb_need_pm(test);

	board = vb_start(test, vb_make_behind(test, "generic", VB_WIRED()));
	drm_panel_prepare(vb_drm_panel(board));
	vb_video_start(&board->source);
	vb_suspend(board, true);
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_video_stop(&board->source);
	drm_panel_unprepare(vb_drm_panel(board));
	vb_suspend(board, false);
	vb_expect_lawful(test, board);

	board = vb_make_behind(test, "generic", VB_WIRED());
	vb_board_boot_with(board, VB_PICTURE | VB_BACKLIGHT_ON, 1000000, 400000);
	vb_start(test, board);
	drm_panel_prepare(vb_drm_panel(board));
	vb_video_stop(&board->source);
	vb_suspend(board, true);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_suspend(board, false);
	vb_expect_lawful(test, board);
}

static const struct vb_row any_links[] = {
	{ "pwms", VB_ANY_LINK },
	{ "backlight phandle", VB_ANY_LINK,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

static const struct vb_row backlights[] = {
	{ "pwms", VB_EDP },
	{ "backlight phandle", VB_EDP,
	  { .backlight = VB_BACKLIGHT_PHANDLE, .vled = VB_RAIL_ALWAYS_ON } },
};

VB_PARAMS(any_links)
VB_PARAMS(backlights)

static void enable_alone_powers_up_and_allows_100_ms_of_training(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct drm_panel *panel = vb_drm_panel(board);

	/* An LVDS panel allows only half of that from VDD to video. */
	board->source.video_delay_us = !vb_time_is_exact() ? 25000 :
				       board->wiring.sheet->link == VB_EDP ? 99900 : 49900;
	drm_panel_enable(panel);
	vb_video_start(&board->source);
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));

	/* The core passes no unprepare() on to a panel that was never prepared. */
	drm_panel_disable(panel);
	vb_video_stop(&board->source);
	vb_expect_all_off(test, board);
	vb_expect_lawful(test, board);
}

static void enable_stays_dark_after_a_failed_prepare(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct drm_panel *panel = vb_drm_panel(board);

	board->panel.hpd_stuck = 3;
	drm_panel_prepare(panel);
	vb_kms_probe_modes(&board->source);
	KUNIT_EXPECT_LT(test, panel->funcs->enable(panel), 0);
	KUNIT_EXPECT_LT(test, panel->funcs->enable(panel), 0);
	vb_sleep_us(VB_LONG_US);

	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 3);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_PWM], 0);
}

/* Under KASAN, a call into a freed panel fails the run. */
static void a_bare_pointer_outlives_unbind_or_there_is_no_unbind_file(struct kunit *test)
{
	struct vb_board *board = vb_make(test);
	struct drm_panel *panel;
	unsigned int part;

	for (part = 0; part < VB_PART_KMS; part++)
		KUNIT_ASSERT_EQ(test, vb_board_plug(board, part), 0);
	panel = vb_drm_panel(board);

	/* The system suite looks for the file itself. */
	KUNIT_EXPECT_EQ(test, panel->dev->driver->suppress_bind_attrs, !AUO_HAVE_PANEL_REFS);
	if (panel->dev->driver->suppress_bind_attrs)
		return;

	device_release_driver(panel->dev);
	KUNIT_EXPECT_EQ(test, panel->funcs->prepare(panel), -ENODEV);
	KUNIT_EXPECT_EQ(test, panel->funcs->enable(panel), -ENODEV);
	KUNIT_EXPECT_EQ(test, panel->funcs->disable(panel) ?: panel->funcs->unprepare(panel), 0);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
}

static struct kunit_case vb_hosts_cases[] = {
	KUNIT_CASE_PARAM(each_host_lights_with_only_its_own_breaks, vb_every_host),
	KUNIT_CASE_PARAM(each_host_lights_with_a_backlight_phandle, vb_every_host),
	KUNIT_CASE_PARAM(a_dead_panel_stays_dark_with_one_error, vb_every_host),
	KUNIT_CASE_PARAM(rotation_reaches_the_connector, vb_every_host),
	KUNIT_CASE_PARAM(rotation_is_a_property_if_modes_come_before_registration, vb_lvds_models),
	KUNIT_CASE_PARAM(the_connectors_ddc_adapter_gives_the_edid, vb_edp_models),
	KUNIT_CASE_PARAM(enable_alone_powers_up_and_allows_100_ms_of_training, any_links_params),
	KUNIT_CASE_PARAM(a_bridges_own_bus_format_is_left_alone, vb_edp_models),
	KUNIT_CASE_PARAM(a_prepare_at_detect_ends_in_suspend_and_is_back_after, vb_edp_models),
	KUNIT_CASE_PARAM(shutdown_ends_a_prepare_that_no_modeset_followed, vb_edp_models),
	KUNIT_CASE_PARAM(suspend_ends_a_first_prepare_only_after_a_boot_picture, vb_edp_models),
	KUNIT_CASE_PARAM(enable_stays_dark_after_a_failed_prepare, backlights_params),
	KUNIT_CASE_PARAM(a_bare_pointer_outlives_unbind_or_there_is_no_unbind_file, vb_all_models),
	{}
};

VB_SUITE(hosts, vb_hosts_cases);
