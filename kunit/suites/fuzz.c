// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded mutations of the datasheet EDIDs: for each model, a thousand light and
 * a thousand heavy ones of each of five kinds.
 */

#include <linux/ctype.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "edid.h"

#define VB_MUTATIONS	1000

/* The driver reads an EDID once per bind. This connector, unlike the board's, outlives that. */
struct vb_socket {
	struct drm_device drm;
	struct drm_connector connector;
};

static int vb_socket_get_modes(struct drm_connector *connector)
{
	return drm_panel_get_modes(vb_drm_panel(vb_board), connector);
}

static struct drm_connector *vb_make_socket(struct kunit *test, struct device *parent)
{
	static const struct drm_driver driver = { .driver_features = DRIVER_MODESET };
	static const struct drm_mode_config_funcs config_funcs;
	static const struct drm_connector_funcs funcs = {
		.fill_modes = drm_helper_probe_single_connector_modes,
	};
	static const struct drm_connector_helper_funcs helper_funcs = {
		.get_modes = vb_socket_get_modes,
	};
	struct vb_socket *socket = devm_drm_dev_alloc(parent, &driver, struct vb_socket, drm);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, socket);
	KUNIT_ASSERT_EQ(test, drmm_mode_config_init(&socket->drm), 0);
	socket->drm.mode_config.funcs = &config_funcs;
	KUNIT_ASSERT_EQ(test, drmm_connector_init(&socket->drm, &socket->connector, &funcs,
						  DRM_MODE_CONNECTOR_eDP, NULL), 0);
	drm_connector_helper_add(&socket->connector, &helper_funcs);

	return &socket->connector;
}

enum vb_outcome {
	VB_SAME,
	VB_OTHER,
	VB_EITHER,
};

#define VB_SPAN(first, last)	{ offsetof(struct edid, first), offsetofend(struct edid, last) }

static const struct vb_mutation {
	struct vb_row row;
	struct vb_range bytes;		/* those to alter, up to but without the last */
	bool renamed;			/* start from another model's name */
	enum vb_outcome outcome;
} mutations[] = {
	{ { "the timings", VB_ANY_LINK }, VB_SPAN(serial, detailed_timings[1]), false, VB_SAME },
	{ { "the ids", VB_ANY_LINK }, VB_SPAN(mfg_id, prod_code), false, VB_SAME },
	{ { "another panel's timings", VB_ANY_LINK },
	  VB_SPAN(input, detailed_timings[0]), true, VB_OTHER },
	{ { "the names", VB_ANY_LINK },
	  VB_SPAN(detailed_timings[2], detailed_timings[3]), false, VB_EITHER },
	{ { "anything", VB_ANY_LINK }, VB_SPAN(header, extensions), false, VB_EITHER },
};

VB_PARAMS(mutations)

static void vb_mutate(struct vb_board *board, const struct vb_mutation *how, unsigned int bytes,
		      struct rnd_state *rng)
{
	u8 *edid = board->panel.edid, *byte;

	memcpy(edid, board->wiring.sheet->edid, VB_EDID_SIZE);
	if (how->renamed)
		vb_set_name(board, "B140HAN01.3");

	while (bytes--) {
		byte = &edid[how->bytes.min + vb_random(rng, how->bytes.max - how->bytes.min)];
		*byte = vb_random(rng, 2) ? vb_random(rng, 256) : *byte ^ BIT(vb_random(rng, 8));
	}
	vb_edid_fix_checksum(edid);
}

static void vb_expect_outcome(struct kunit *test, struct vb_board *board, enum vb_outcome outcome)
{
	struct vb_log log = vb_read_log();
	const char *c;

	if (outcome == VB_EITHER)
		KUNIT_EXPECT_LE(test, log.driver, 1);
	else
		KUNIT_EXPECT_EQ(test, log.driver, outcome == VB_OTHER);

	if (!log.driver)
		vb_expect_true_size(test, board);

	for (c = log.last; *c && c[1]; c++)
		KUNIT_EXPECT_TRUE(test, isascii(*c) && isprint(*c));
}

static void vb_fuzz(struct kunit *test, unsigned int fewest_bytes, unsigned int most_bytes)
{
	/* The least wiring that has an EDID and no off time. */
	const struct vb_wiring wiring = {
		.vdd = VB_RAIL_ALWAYS_ON, .backlight = VB_BACKLIGHT_NONE, .no_aux_bus = true,
		.ddc = true,
	};
	const struct vb_mutation *how = vb_row_of(test);
	struct vb_board *board = vb_make_wired(test, wiring);
	unsigned int count = vb_time_is_exact() ? VB_MUTATIONS : VB_MUTATIONS / 10, i;
	struct rnd_state rng;
	u32 seed = vb_seed(test, &rng);

	for (i = 0; i < VB_PART_KMS; i++)
		KUNIT_ASSERT_EQ(test, vb_board_plug(board, i), 0);
	board->source.connector = vb_make_socket(test, &board->parts[VB_PART_SOURCE]->dev);

	for (i = 0; i < count; i++) {
		vb_mutate(board, how, fewest_bytes + i % (most_bytes - fewest_bytes + 1), &rng);
		KUNIT_ASSERT_EQ(test, vb_rebind(board), 0);
		vb_expect_usable_modes(test, board);
		vb_expect_outcome(test, board, how->outcome);
		vb_expect_lawful(test, board);
		KUNIT_ASSERT_NE_MSG(test, (int)test->status, KUNIT_FAILURE,
				    "SEED=%u, mutation %u: %64phN%64phN", seed, i,
				    board->panel.edid, board->panel.edid + 64);
	}
}

static void a_lightly_altered_edid_gives_one_usable_preferred_mode(struct kunit *test)
{
	vb_fuzz(test, 1, 3);
}

static void a_heavily_altered_edid_gives_one_usable_preferred_mode(struct kunit *test)
{
	vb_fuzz(test, 4, 16);
}

/* Two suites, so that they can run side by side. */
static struct kunit_case vb_light_cases[] = {
	KUNIT_CASE_PARAM(a_lightly_altered_edid_gives_one_usable_preferred_mode, mutations_params),
	{}
};

static struct kunit_case vb_heavy_cases[] = {
	KUNIT_CASE_PARAM(a_heavily_altered_edid_gives_one_usable_preferred_mode, mutations_params),
	{}
};

VB_SUITE(fuzz_light, vb_light_cases);
VB_SUITE(fuzz_heavy, vb_heavy_cases);
