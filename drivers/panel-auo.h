/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One panel, and its parts. Each part's header says what it offers, and its
 * fields are its own. Calls run one way, from the last part here to the first.
 */
#ifndef PANEL_AUO_H
#define PANEL_AUO_H

#include <drm/drm_panel.h>

#include "backlight.h"
#include "core.h"
#include "edid.h"
#include "modes.h"
#include "order.h"
#include "power.h"
#include "sequence.h"

/**
 * struct auo_panel - one panel
 * @base: the DRM panel
 * @kept: in the list of panels that a host may point to after unbind
 * @core: what the other parts share
 * @power: the logic supplies and HPD
 * @backlight: the light. It is freed at unbind.
 * @sequence: the state machine
 * @modes_lock: protects the rest, which allocate. It comes before the core's
 *	lock, and @edid changes only under both.
 * @edid: what is really fitted
 * @modes: what the connector is told
 * @host_order: has the host suspend before the panel
 */
struct auo_panel {
	struct drm_panel base;
	struct list_head kept;

	struct auo_core core;
	struct auo_power power;
	struct auo_backlight *backlight;
	struct auo_sequence sequence;

	struct mutex modes_lock; /* see above */
	struct auo_edid edid;
	struct auo_modes modes;
	struct auo_order host_order;
};

extern const struct drm_panel_funcs auo_panel_funcs;
extern const struct dev_pm_ops auo_pm_ops;

void auo_shutdown(struct device *dev);

static inline struct auo_panel *to_auo_panel(struct drm_panel *panel)
{
	return container_of(panel, struct auo_panel, base);
}

#endif
