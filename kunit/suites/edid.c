// SPDX-License-Identifier: GPL-2.0
/* The panel that is really fitted: the datasheet EDIDs, altered in the ways that units differ. */

#include "edid.h"

static struct vb_board *vb_serve(struct kunit *test, struct vb_board *board)
{
	vb_edid_fix_checksum(board->panel.edid);

	return vb_start(test, board);
}

static void vb_set_khz(struct vb_board *board, int khz)
{
	vb_edid(board)->detailed_timings[0].pixel_clock = cpu_to_le16(khz / 10);
}

static void vb_set_bpc(struct vb_board *board, u8 depth)
{
	vb_edid(board)->revision = 4;
	vb_edid(board)->input = DRM_EDID_INPUT_DIGITAL | depth;
}

static void vb_set_oem(struct vb_board *board)
{
	memcpy(vb_edid(board)->mfg_id, "\x30\xae", 2);	/* LEN */
	vb_edid(board)->prod_code[0] = 0xb0;
	vb_edid(board)->prod_code[1] = 0x40;
}

static void vb_expect_published(struct kunit *test, struct vb_board *board)
{
	struct drm_property_blob *blob = board->source.connector->edid_blob_ptr;

	KUNIT_ASSERT_NOT_NULL(test, blob);
	KUNIT_EXPECT_EQ(test, memcmp(blob->data, board->panel.edid, VB_EDID_SIZE), 0);
}

static void the_edid_is_published_and_read_once_on_one_power_up(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make_with_edid(test));

	vb_expect_usable_modes(test, board);
	vb_sleep_us(500 * VB_MS);
	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);

	/* The timer that would have ended the EDID's power-up must leave a lit panel be. */
	vb_sleep_us(VB_LONG_US);
	vb_expect_usable_modes(test, board);
	vb_switch(test, board, false);
	vb_expect_usable_modes(test, board);

	KUNIT_EXPECT_EQ(test, board->panel.edid_reads, 1);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 1);
	KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc, board->wiring.sheet->bpc);
	vb_expect_published(test, board);
	vb_expect_true_size(test, board);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

static void a_read_with_no_modeset_leaves_nothing_on(struct kunit *test)
{
	const struct vb_wiring lvds = { .ddc = true, .vedid = VB_VEDID_SWITCHED }, edp = {};
	bool is_edp = vb_sheet_of(test)->link == VB_EDP;
	struct vb_board *board = vb_start(test, vb_make_wired(test, is_edp ? edp : lvds));

	vb_expect_usable_modes(test, board);
	vb_expect_published(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], is_edp);

	vb_sleep_us(VB_LONG_US);
	vb_expect_all_off(test, board);
	vb_cycle(test, board);
	vb_expect_lawful(test, board);
}

static const struct vb_row on_vdd[] = {
	{ "undeclared", VB_LVDS, { .ddc = true, .vedid = VB_VEDID_FROM_VDD } },
	{ "vedid-supply is VDD", VB_LVDS, { .ddc = true, .vedid = VB_VEDID_NAMES_VDD } },
};

VB_PARAMS(on_vdd)

static void an_eeprom_fed_by_vdd_is_read_once_the_panel_is_lit(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_expect_usable_modes(test, board);
	KUNIT_EXPECT_EQ(test, board->panel.rises[VB_VDD], 0);

	vb_switch(test, board, true);
	vb_expect_usable_modes(test, board);
	vb_expect_published(test, board);
	vb_expect_lawful(test, board);
}

static void vb_no_name(struct vb_board *board)
{
	vb_set_name(board, "");
}

/* As Dell does it: a part number, a revision byte, and the name less its zero and its tail. */
static void vb_shortened_name(struct vb_board *board)
{
	const char *full = board->wiring.sheet->name;
	char name[14] = "G370R\x80";
	size_t length = strlen(name);

	for (; length < sizeof(name) - 1; full++)
		if (*full != '0')
			name[length++] = *full;
	vb_set_name(board, name);
}

static void vb_wrong_size(struct vb_board *board)
{
	vb_edid(board)->width_cm = 10;
	vb_first_timing(board)->width_mm_lo += 40;
}

static void vb_no_preferred_flag(struct vb_board *board)
{
	vb_edid(board)->revision = 3;
	vb_edid(board)->input = DRM_EDID_INPUT_DIGITAL;
	vb_edid(board)->features = 0;
}

static void vb_vesa_modes(struct vb_board *board)
{
	vb_edid(board)->established_timings.t1 = 0xff;
}

static void vb_timing_twice(struct vb_board *board)
{
	vb_edid(board)->detailed_timings[1] = vb_edid(board)->detailed_timings[0];
}

struct vb_unit {
	struct vb_row row;
	void (*alter)(struct vb_board *board);
	const char *named;	/* what a warning should call it */
};

static const struct vb_unit same_units[] = {
	{ { "no name", VB_ANY_LINK }, vb_no_name },
	{ { "a part number and a shortened name", VB_ANY_LINK }, vb_shortened_name },
	{ { "an OEM's vendor id", VB_ANY_LINK }, vb_set_oem },
	{ { "a wrong size", VB_ANY_LINK }, vb_wrong_size },
	{ { "no preferred mode and no bpc", VB_ANY_LINK }, vb_no_preferred_flag },
	{ { "VESA modes", VB_ANY_LINK }, vb_vesa_modes },
	{ { "its timing twice", VB_ANY_LINK }, vb_timing_twice },
};

VB_PARAMS(same_units)

static void the_same_model_draws_no_warning_and_its_timing_wins(struct kunit *test)
{
	const struct vb_unit *unit = vb_row_of(test);
	struct vb_board *board = vb_make_with_edid(test);
	int khz = vb_first_khz(board) - 1000;

	vb_set_khz(board, khz);
	unit->alter(board);

	KUNIT_EXPECT_EQ(test, vb_expect_usable_modes(test, vb_serve(test, board))->clock, khz);
	KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc, board->wiring.sheet->bpc);
	vb_expect_true_size(test, board);
	vb_expect_quiet(test);
}

static void the_units_bpc_wins_if_the_link_carries_it(struct kunit *test)
{
	static const u8 depths[] = {
		DRM_EDID_DIGITAL_DEPTH_6, DRM_EDID_DIGITAL_DEPTH_8, DRM_EDID_DIGITAL_DEPTH_10,
		DRM_EDID_DIGITAL_DEPTH_12,
	};
	const struct vb_sheet *sheet = vb_sheet_of(test);
	/* Two lanes have room for 10 bpc at 141 MHz, and one for 8 bpc at 76 MHz. */
	unsigned int deepest = sheet->link & VB_LVDS ? 6 : sheet->lanes == 2 ? 10 : 8;
	struct vb_board *board;
	unsigned int i, bpc;

	for (i = 0, bpc = 6; i < ARRAY_SIZE(depths); i++, bpc += 2) {
		board = vb_make_with_edid(test);
		vb_set_bpc(board, depths[i]);
		KUNIT_EXPECT_EQ(test, vb_expect_usable_modes(test, vb_serve(test, board))->clock,
				vb_first_khz(board));
		KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc,
				bpc <= deepest ? bpc : sheet->bpc);
	}
	vb_expect_quiet(test);
}

static void vb_too_fast(struct vb_board *board)
{
	vb_set_khz(board, 300000);
	memset(&vb_edid(board)->detailed_timings[1], 0, sizeof(struct detailed_timing));
}

static void vb_odd_htotal(struct vb_board *board)
{
	vb_first_timing(board)->hblank_lo--;
}

static void vb_no_timing(struct vb_board *board)
{
	vb_vesa_modes(board);
	memset(vb_edid(board)->detailed_timings, 0, 2 * sizeof(struct detailed_timing));
}

static const struct vb_unit uncarried_units[] = {
	{ { "too fast a clock", VB_ANY_LINK }, vb_too_fast },
	{ { "an odd htotal", VB_DUAL_LVDS }, vb_odd_htotal },
	{ { "no detailed timing", VB_ANY_LINK }, vb_no_timing },
};

VB_PARAMS(uncarried_units)

static void a_timing_that_cannot_be_sent_gives_way_to_the_datasheets(struct kunit *test)
{
	const struct vb_unit *unit = vb_row_of(test);
	struct vb_board *board = vb_make_with_edid(test);
	int khz = vb_first_khz(board);

	vb_set_khz(board, khz - 1000);
	unit->alter(board);

	KUNIT_EXPECT_EQ(test, vb_expect_usable_modes(test, vb_serve(test, board))->clock, khz);
	vb_expect_published(test, board);
	vb_expect_quiet(test);
}

static void vb_other_name(struct vb_board *board)
{
	vb_set_name(board, "B156XW04 V1");
}

static void vb_other_revision(struct vb_board *board)
{
	char name[14];

	snprintf(name, sizeof(name), "%.10s0", board->wiring.sheet->name);
	vb_set_name(board, name);
}

static void vb_other_shortened_name(struct vb_board *board)
{
	vb_set_name(board, "G370R\200B140XW4");
}

static void vb_oem_without_name(struct vb_board *board)
{
	vb_set_oem(board);
	vb_no_name(board);
}

static void vb_oem_with_shortened_name(struct vb_board *board)
{
	vb_set_oem(board);
	vb_shortened_name(board);
}

static void vb_control_characters(struct vb_board *board)
{
	vb_set_name(board, "N140BG\033[2J\r%s");
}

static void vb_other_and_too_fast(struct vb_board *board)
{
	vb_other_name(board);
	vb_too_fast(board);
	vb_odd_htotal(board);
}

static const struct vb_unit other_units[] = {
	{ { "our id and another name", VB_ANY_LINK }, vb_other_name, "\"B156XW04 V1\"" },
	{ { "another revision", VB_ANY_LINK }, vb_other_revision, "0\"" },
	{ { "another shortened name", VB_ANY_LINK }, vb_other_shortened_name, "G370R?B140XW4" },
	{ { "another id and no name", VB_ANY_LINK }, vb_oem_without_name, "LEN 0x40b0" },
	{ { "another id and half a name", VB_ANY_LINK }, vb_oem_with_shortened_name, "LEN 0x40b0" },
	{ { "control characters", VB_ANY_LINK }, vb_control_characters, "\"N140BG?[2J?%s\"" },
	{ { "more than the link carries", VB_ANY_LINK }, vb_other_and_too_fast, "B156XW04 V1" },
};

VB_PARAMS(other_units)

static void another_panel_draws_one_warning_and_gets_its_resolution(struct kunit *test)
{
	const struct vb_unit *unit = vb_row_of(test);
	struct vb_board *board = vb_make_with_edid(test);
	const struct drm_display_mode *mode;

	vb_first_timing(board)->vactive_lo -= 0x80;
	vb_first_timing(board)->width_mm_lo = 0x10;
	unit->alter(board);

	vb_expect_usable_modes(test, vb_serve(test, board));
	mode = vb_expect_usable_modes(test, board);
	KUNIT_EXPECT_EQ(test, mode->vdisplay & 0xff, vb_first_timing(board)->vactive_lo);
	KUNIT_EXPECT_EQ(test, mode->width_mm, 0x110);
	vb_expect_one_message(test, board->wiring.sheet->name, unit->named);
}

static void another_panel_gets_the_slowest_delays(struct kunit *test)
{
	struct vb_board *board = vb_make_with_edid(test);
	const struct vb_score *score = board->panel.judge.score;
	unsigned int rule, i;

	vb_other_name(board);
	vb_cycle(test, vb_serve(test, board));
	vb_cycle(test, board);

	for (rule = 0; rule <= VB_VIDEO_END_TO_VDD_OFF; rule++)
		for (i = 0; i < VB_NR_SHEETS; i++)
			if (vb_rules[rule].kind == VB_AT_LEAST && score[rule].judged)
				KUNIT_EXPECT_GE_MSG(test, score[rule].measured,
						    vb_sheet_limit(&vb_sheets[i], rule),
						    "%s", vb_rules[rule].name);
	vb_expect_lawful(test, board);
}

static void vb_no_eeprom(struct vb_board *board)
{
	board->panel.edid_size = 0;
}

static void vb_erased(struct vb_board *board)
{
	memset(board->panel.edid, 0xff, VB_EDID_SIZE);
}

static void vb_zeroed(struct vb_board *board)
{
	memset(board->panel.edid, 0, VB_EDID_SIZE);
}

static void vb_bad_checksum(struct vb_board *board)
{
	vb_set_khz(board, 50000);
}

static void vb_short_read(struct vb_board *board)
{
	board->panel.edid_size = 100;
}

static const struct vb_unit unreadable_units[] = {
	{ { "no EEPROM", VB_ANY_LINK }, vb_no_eeprom },
	{ { "all ones", VB_ANY_LINK }, vb_erased },
	{ { "all zeroes", VB_ANY_LINK }, vb_zeroed },
	{ { "a bad checksum", VB_ANY_LINK }, vb_bad_checksum },
	{ { "a short read", VB_ANY_LINK }, vb_short_read },
};

VB_PARAMS(unreadable_units)

static void without_a_usable_edid_the_descriptor_serves(struct kunit *test)
{
	const struct vb_unit *unit = vb_row_of(test);
	struct vb_board *board = vb_make_with_edid(test);
	int khz = vb_first_khz(board);

	unit->alter(board);
	KUNIT_EXPECT_EQ(test, vb_expect_usable_modes(test, vb_start(test, board))->clock, khz);
	KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc, board->wiring.sheet->bpc);
	KUNIT_EXPECT_NULL(test, board->source.connector->edid_blob_ptr);
	vb_expect_true_size(test, board);

	/* After one more try while lit, it is left alone. */
	vb_switch(test, board, true);
	vb_expect_usable_modes(test, board);
	board->wires.fault.countdown = 1;
	vb_expect_usable_modes(test, board);
	KUNIT_EXPECT_FALSE(test, board->wires.fault.fired);
	vb_expect_lawful(test, board);
	vb_expect_quiet(test);
}

/*
 * The panel's lock is not held across the read. An AUX channel's own lock would
 * keep the alarm from VDD, but a plain I2C bus has nothing that does.
 */
static void vdd_outlasts_an_edid_read_that_its_hold_does_not(struct kunit *test)
{
	struct vb_wiring wiring = vb_row_wiring(test);
	struct vb_board *board;
	ktime_t start;

	wiring.no_aux_bus = true;
	wiring.ddc = true;
	board = vb_start(test, vb_make_wired(test, wiring));

	vb_direct_on(board);
	vb_direct_off(board);
	vb_sleep_us(200 * VB_MS);
	KUNIT_ASSERT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));

	start = ktime_get();
	board->panel.eeprom_byte_us = 800;
	vb_kms_probe_modes(&board->source);

	KUNIT_EXPECT_EQ(test, board->panel.edid_reads, 1);
	KUNIT_EXPECT_FALSE(test, vb_panel_is_high(&board->panel, VB_VDD));
	KUNIT_EXPECT_GE(test, ktime_us_delta(board->panel.judge.fell[VB_VDD], start),
			VB_EDID_SIZE * board->panel.eeprom_byte_us);
	vb_expect_published(test, board);
	vb_expect_lawful(test, board);
}

static struct kunit_case vb_edid_cases[] = {
	KUNIT_CASE_PARAM(the_edid_is_published_and_read_once_on_one_power_up, vb_all_models),
	KUNIT_CASE_PARAM(a_read_with_no_modeset_leaves_nothing_on, vb_all_models),
	KUNIT_CASE_PARAM(an_eeprom_fed_by_vdd_is_read_once_the_panel_is_lit, on_vdd_params),
	KUNIT_CASE_PARAM(the_same_model_draws_no_warning_and_its_timing_wins, same_units_params),
	KUNIT_CASE_PARAM(the_units_bpc_wins_if_the_link_carries_it, vb_all_models),
	KUNIT_CASE_PARAM(a_timing_that_cannot_be_sent_gives_way_to_the_datasheets,
			 uncarried_units_params),
	KUNIT_CASE_PARAM(another_panel_draws_one_warning_and_gets_its_resolution,
			 other_units_params),
	KUNIT_CASE_PARAM(another_panel_gets_the_slowest_delays, vb_all_models),
	KUNIT_CASE_PARAM(without_a_usable_edid_the_descriptor_serves, unreadable_units_params),
	KUNIT_CASE_PARAM(vdd_outlasts_an_edid_read_that_its_hold_does_not, vb_edp_models),
	{}
};

VB_SUITE(edid, vb_edid_cases);
