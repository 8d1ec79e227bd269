/* SPDX-License-Identifier: GPL-2.0 */
/* panel-timing: a mode that the board's host can make, if the datasheet allows it. */
#ifndef PANEL_AUO_TIMING_H
#define PANEL_AUO_TIMING_H

#include "core.h"

void auo_timing_read(const struct auo_core *core, struct drm_display_mode *mode);
u32 auo_timing_bus_flags(const struct auo_core *core);

#endif
