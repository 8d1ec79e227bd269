// SPDX-License-Identifier: GPL-2.0
/* A host that follows a row of table.c. Like most, it keeps a bare pointer to the panel. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "hosts.h"

/* Just inside the 2 ms, or well inside where running code takes time. */
#define VB_FLUSH_US(source)	((source)->panel->judge.lenient ? 200 : 1990)

struct vb_order {
	struct drm_connector connector;
	struct drm_panel *panel;
	struct edid *edid;
};

static struct vb_order *to_vb_order(struct drm_connector *connector)
{
	return container_of(connector, struct vb_order, connector);
}

static void vb_follow(struct vb_order *order, const int *step)
{
	struct vb_source *source = vb_source;
	bool answered = true;

	for (; *step; step++) {
		switch (*step) {
		case VB_DO_PREPARE:
			if (!source->prepared)
				drm_panel_prepare(order->panel);
			source->prepared = true;
			break;
		case VB_DO_ENABLE:
			drm_panel_enable(order->panel);
			break;
		case VB_DO_DISABLE:
			drm_panel_disable(order->panel);
			break;
		case VB_DO_UNPREPARE:
			drm_panel_unprepare(order->panel);
			source->prepared = false;
			source->awake = false;
			break;
		case VB_DO_VIDEO_ON:
			if (answered)
				vb_video_start(source);
			break;
		case VB_DO_TRAIN:
			answered = answered && vb_video_train(source);
			break;
		case VB_DO_FLUSH:
			vb_sleep_us(VB_FLUSH_US(source));
			vb_panel_drive(source->panel, VB_VIDEO, answered);
			break;
		case VB_DO_VIDEO_OFF:
			vb_video_stop(source);
			break;
		case VB_DO_AUX:
			answered = vb_dpcd_answers(source);
			break;
		case VB_DO_WAKE:
			vb_source_wake(source);
			break;
		default:
			vb_sleep_us(*step);
		}
	}
}

static void vb_order_enable(struct drm_encoder *encoder)
{
	vb_follow(to_vb_order(vb_source->connector), vb_source->wiring->host->on);
}

static void vb_order_disable(struct drm_encoder *encoder)
{
	vb_follow(to_vb_order(vb_source->connector), vb_source->wiring->host->off);
}

static int vb_own_edid_modes(struct vb_order *order, bool power)
{
	static const int prepare[] = { VB_DO_PREPARE, 0 }, unprepare[] = { VB_DO_UNPREPARE, 0 };

	if (!order->edid) {
		if (power)
			vb_follow(order, prepare);
		if (vb_dpcd_answers(vb_source))
			order->edid = (struct edid *)vb_source->panel->edid;
		if (power)
			vb_follow(order, unprepare);
	}

	return drm_add_edid_modes(&order->connector, order->edid);
}

static int vb_order_get_modes(struct drm_connector *connector)
{
	struct vb_order *order = to_vb_order(connector);
	int count = 0;

	vb_follow(order, vb_source->wiring->host->at_detect);

	switch (vb_source->wiring->host->modes) {
	case VB_MODES_FROM_CHIP:
		return drm_add_edid_modes(connector, (struct edid *)vb_source->panel->edid);
	case VB_MODES_FROM_EDID:
		return vb_own_edid_modes(order, false);
	case VB_MODES_FROM_POWERED_EDID:
		count = vb_own_edid_modes(order, !vb_source->prepared);
		break;
	case VB_MODES_AFTER_DPCD:
		if (!vb_dpcd_answers(vb_source))
			return 0;
		break;
	case VB_MODES_FROM_PANEL:
		break;
	}

	return count ?: drm_panel_get_modes(order->panel, connector);
}

int vb_order_attach(struct drm_encoder *encoder, struct drm_panel *panel)
{
	static const struct drm_encoder_helper_funcs encoder_funcs = {
		.enable = vb_order_enable,
		.disable = vb_order_disable,
	};
	static const struct drm_connector_funcs funcs = {
		.fill_modes = drm_helper_probe_single_connector_modes,
		VB_FIRST_STATE(connector),
		.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
		.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	};
	static const struct drm_connector_helper_funcs helper_funcs = {
		.get_modes = vb_order_get_modes,
	};
	const struct vb_host *host = vb_source->wiring->host;
	struct vb_order *order = drmm_kzalloc(encoder->dev, sizeof(*order), GFP_KERNEL);
	int err;

	if (!order)
		return -ENOMEM;

	err = drmm_connector_init(encoder->dev, &order->connector, &funcs, panel->connector_type,
				  host->connector_ddc ? &vb_source->aux->ddc : NULL);
	if (err)
		return err;

	if (host->own_format) {
		order->connector.display_info.bus_flags = host->own_flags;
		drm_display_info_set_bus_formats(&order->connector.display_info, &host->own_format,
						 1);
	}

	order->panel = panel;
	drm_connector_helper_add(&order->connector, &helper_funcs);
	drm_encoder_helper_add(encoder, &encoder_funcs);
	if (host->asks_orientation)
		drm_connector_set_orientation_from_panel(&order->connector, panel);

	vb_source->prepared = false;
	vb_follow(order, host->at_probe);

	return drm_connector_attach_encoder(&order->connector, encoder);
}
