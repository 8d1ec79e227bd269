// SPDX-License-Identifier: GPL-2.0
/* EDIDs read from shipped panels, each against every compatible. They come as a parameter. */

#include "edid.h"

/*
 * Which of the linuxhw project's files are one of our five, by file name
 * (model-labelled, from their ids and names). Every other file is taken to be
 * another panel.
 */
static const struct vb_known_unit {
	const char *file;
	const char *id;
	unsigned int bpc;
	int khz;
} vb_known_units[] = {
	{ "AUO44ED-C557CDECB69F", "b156han04.4", 6, 141000 },
	{ "AUO226D-0D466AAD527C", "b125han02.2", 6, 141000 },
	{ "AUO226D-C0AF5AE108D4", "b125han02.2", 6, 141000 },
	{ "AUO226D-C743F7F3B8C2", "b125han02.2", 8, 141000 },
	{ "AUO41EC-B1B6AC8292FF", "b156xtn04.1", 6, 76300 },
	{ "AUO27EC-1B1CE65D0FBE", "b156xw02-v7", 6, 71800 },
	/* Its own 107 MHz timing has an odd htotal. */
	{ "AUO13EE-3B559811A16E", "b156rw01-v3", 6, 110500 },
};

static struct vb_row vb_field_rows[VB_MAX_FIELD];

static const void *vb_field_params(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	static char names[VB_MAX_FIELD][32];
	char * const *field = vb_params.field;
	unsigned int count = vb_params.nr_field, i;

	vb_field_rows[0] = (struct vb_row){ "no files", VB_DUAL_LVDS };
	for (i = 0; i < count; i++) {
		snprintf(names[i], sizeof(names[i]), "%.*s", (int)strcspn(field[i], ":"), field[i]);
		vb_field_rows[i] = (struct vb_row){ names[i], VB_ANY_LINK };
	}

	return vb_next_param(prev, desc, vb_field_rows, sizeof(*vb_field_rows), count ?: 1);
}

static const struct vb_known_unit *vb_find_unit(const char *file, const struct vb_sheet *sheet)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vb_known_units); i++)
		if (!strcmp(file, vb_known_units[i].file) &&
		    !strcmp(sheet->id, vb_known_units[i].id))
			return &vb_known_units[i];

	return NULL;
}

static void a_shipped_unit_is_recognised_and_lit(struct kunit *test)
{
	const struct vb_row *row = vb_row_of(test);
	const struct vb_known_unit *ours = vb_find_unit(row->name, vb_sheet_of(test));
	const struct detailed_pixel_timing *pt;
	const struct drm_display_mode *mode;
	struct vb_board *board;
	const char *hex;

	if (!vb_params.nr_field)
		vb_skip(test, "no EDIDs from shipped panels were given");

	board = vb_make_with_edid(test);
	hex = strchrnul(vb_params.field[row - vb_field_rows], ':');
	KUNIT_ASSERT_TRUE(test, *hex++);
	board->panel.edid_size = min(strlen(hex) / 2, sizeof(board->panel.edid));
	KUNIT_ASSERT_EQ(test, hex2bin(board->panel.edid, hex, board->panel.edid_size), 0);

	mode = vb_expect_usable_modes(test, vb_start(test, board));
	pt = vb_first_timing(board);
	KUNIT_EXPECT_EQ(test, mode->hdisplay, (pt->hactive_hblank_hi >> 4) * 256 + pt->hactive_lo);
	KUNIT_EXPECT_EQ(test, mode->vdisplay, (pt->vactive_vblank_hi >> 4) * 256 + pt->vactive_lo);

	if (ours) {
		KUNIT_EXPECT_EQ(test, mode->clock, ours->khz);
		KUNIT_EXPECT_EQ(test, board->source.connector->display_info.bpc, ours->bpc);
		vb_expect_true_size(test, board);
		vb_expect_quiet(test);
	} else {
		vb_expect_one_message(test, board->wiring.sheet->name, "the EDID says");
	}

	vb_cycle(test, board);
	vb_expect_lawful(test, board);
}

static struct kunit_case vb_field_cases[] = {
	KUNIT_CASE_PARAM(a_shipped_unit_is_recognised_and_lit, vb_field_params),
	{}
};

VB_SUITE(field, vb_field_cases);
