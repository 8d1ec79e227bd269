/* SPDX-License-Identifier: GPL-2.0 */
/* For the suites that serve the driver an EDID other than the datasheet's. */
#ifndef VB_EDID_H
#define VB_EDID_H

#include "fixture.h"

static inline struct edid *vb_edid(struct vb_board *board)
{
	return (struct edid *)board->panel.edid;
}

static inline struct detailed_pixel_timing *vb_first_timing(struct vb_board *board)
{
	return &vb_edid(board)->detailed_timings[0].data.pixel_data;
}

static inline int vb_first_khz(struct vb_board *board)
{
	return le16_to_cpu(vb_edid(board)->detailed_timings[0].pixel_clock) * 10;
}

/* All five datasheet EDIDs have the model's name in their last descriptor. */
static inline void vb_set_name(struct vb_board *board, const char *name)
{
	u8 *text = vb_edid(board)->detailed_timings[3].data.other_data.data.str.str;
	size_t length = strlen(name);

	memset(text, ' ', 13);
	memcpy(text, name, length);
	if (length < 13)
		text[length] = '\n';
}

static inline struct vb_board *vb_make_with_edid(struct kunit *test)
{
	return vb_make_wired(test, (struct vb_wiring){ .ddc = vb_sheet_of(test)->link & VB_LVDS });
}

#endif
