/* SPDX-License-Identifier: GPL-2.0 */
/* What the connector is told. */
#ifndef PANEL_AUO_MODES_H
#define PANEL_AUO_MODES_H

#include <drm/drm_connector.h>

#include "core.h"
#include "edid.h"

/**
 * struct auo_modes - what the device tree adds to the datasheet's modes
 * @core: the panel
 * @orientation: from rotation
 * @timing: from panel-timing; its clock is 0 if there is no usable one
 * @bus_format: the one that goes with the model's depth, or that data-mapping names
 * @bus_flags: the model's, with any clock edge and DE level from panel-timing
 */
struct auo_modes {
	const struct auo_core *core;
	enum drm_panel_orientation orientation;
	struct drm_display_mode timing;
	u32 bus_format;
	u32 bus_flags;
};

int auo_modes_init(struct auo_modes *modes, const struct auo_core *core);
int auo_modes_fill_connector(const struct auo_modes *modes, const struct auo_edid *edid,
			     struct drm_connector *connector);

static inline enum drm_panel_orientation auo_modes_orientation(const struct auo_modes *modes)
{
	return modes->orientation;
}

#endif
