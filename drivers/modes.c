// SPDX-License-Identifier: GPL-2.0
/* What the connector is told: the tree's mode, the fitted unit's, or the datasheet's. */

#include <linux/media-bus-format.h>
#include <linux/minmax.h>

#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include "compat.h"
#include "modes.h"
#include "timing.h"

/* One lane at 2.7 Gbit/s, less the 8b/10b coding. */
#define AUO_EDP_LANE_KBPS	2160000

static int auo_link_max_khz(const struct auo_model *model, unsigned int bpc)
{
	if (model->link == AUO_LINK_EDP)
		return model->lanes * AUO_EDP_LANE_KBPS / (3 * bpc);

	return model->timing.pixelclock.max / 1000;
}

/* Two links take a pixel each per clock, so every horizontal figure has to be even. */
static bool auo_link_carries(const struct auo_model *model, const struct drm_display_mode *mode,
			     unsigned int bpc)
{
	if (model->link == AUO_LINK_DUAL_LVDS &&
	    (mode->hdisplay | mode->hsync_start | mode->hsync_end | mode->htotal) & 1)
		return false;

	return mode->clock <= auo_link_max_khz(model, bpc);
}

/* For another panel the datasheet's mode is no way out, so bend its own to the link. */
static void auo_fit_to_link(const struct auo_model *model, struct drm_display_mode *mode,
			    unsigned int bpc)
{
	if (model->link == AUO_LINK_DUAL_LVDS) {
		mode->hsync_start = round_up(mode->hsync_start, 2);
		mode->hsync_end = round_up(mode->hsync_end, 2);
		mode->htotal = round_up(mode->htotal, 2);
	}

	mode->clock = min(mode->clock, auo_link_max_khz(model, bpc));
}

/* These panels have no scaler: only the resolution of the first detailed timing will do. */
static bool auo_mode_is_native(const struct edid *raw, const struct drm_display_mode *mode)
{
	const struct detailed_timing *first = &raw->detailed_timings[0];
	const struct detailed_pixel_timing *pt = &first->data.pixel_data;

	return first->pixel_clock && !(mode->flags & DRM_MODE_FLAG_INTERLACE) &&
	       mode->hdisplay == ((pt->hactive_hblank_hi & 0xf0) << 4 | pt->hactive_lo) &&
	       mode->vdisplay == ((pt->vactive_vblank_hi & 0xf0) << 4 | pt->vactive_lo) &&
	       mode->hsync_start <= mode->hsync_end && mode->hsync_end <= mode->htotal &&
	       mode->vsync_start <= mode->vsync_end && mode->vsync_end <= mode->vtotal;
}

/* LVDS has three data pairs, which is 6 bpc whatever the EDID says. */
static unsigned int auo_unit_bpc(const struct auo_model *model, unsigned int bpc, int khz)
{
	if (model->link != AUO_LINK_EDP || (bpc != 6 && bpc != 8 && bpc != 10))
		return model->bpc;

	return khz <= auo_link_max_khz(model, bpc) ? bpc : min(bpc, model->bpc);
}

/* Publish the EDID and keep the modes from it that can be shown. Returns their number. */
static int auo_add_unit_modes(const struct auo_modes *modes, const struct auo_edid *edid,
			      struct drm_connector *connector)
{
	const struct auo_model *model = modes->core->model;
	const struct edid *raw = drm_edid_raw(auo_edid_data(edid));
	struct drm_display_info *info = &connector->display_info;
	int khz = le16_to_cpu(raw->detailed_timings[0].pixel_clock) * 10;
	struct drm_display_mode *mode, *next;
	int count = 0;

	auo_compat_publish_edid(connector, auo_edid_data(edid));
	info->bpc = auo_unit_bpc(model, info->bpc, khz);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		bool native = !modes->timing.clock && auo_mode_is_native(raw, mode);

		if (native && auo_edid_verdict(edid) == AUO_EDID_OTHER)
			auo_fit_to_link(model, mode, info->bpc);

		if (native && auo_link_carries(model, mode, info->bpc)) {
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	/* The tree's mode or the datasheet's will serve instead, and the depth has to suit it. */
	if (modes->timing.clock)
		info->bpc = auo_unit_bpc(model, info->bpc, modes->timing.clock);
	else if (!count)
		info->bpc = auo_unit_bpc(model, info->bpc, model->modes[0].clock);

	return count;
}

static int auo_add_modes(struct drm_connector *connector, const struct drm_display_mode *list,
			 int most)
{
	struct drm_display_mode *mode;
	int i;

	for (i = 0; i < most && list[i].clock; i++) {
		mode = drm_mode_duplicate(connector->dev, &list[i]);
		if (!mode)
			break;

		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
	}

	return i;
}

static u32 auo_bus_format(const struct auo_modes *modes, unsigned int bpc)
{
	if (bpc == modes->core->model->bpc)
		return modes->bus_format;

	/* Only eDP units get here. */
	if (bpc == 10)
		return MEDIA_BUS_FMT_RGB101010_1X30;

	return bpc == 8 ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X18;
}

/*
 * On an eDP connector, a bridge may keep the format and flags of its own input.
 * What we left there has our flags, and goes with the connector's depth.
 */
static bool auo_bridge_owns_format(const struct auo_modes *modes,
				   const struct drm_display_info *info)
{
	if (!auo_is_edp(modes->core) || !info->num_bus_formats)
		return false;

	return info->bus_flags != modes->bus_flags || !info->bpc ||
	       info->bus_formats[0] != auo_bus_format(modes, info->bpc);
}

static void auo_tell_format(const struct auo_modes *modes, struct drm_display_info *info)
{
	u32 format = auo_bus_format(modes, info->bpc);

	if (modes->bus_flags)
		info->bus_flags = modes->bus_flags;
	drm_display_info_set_bus_formats(info, &format, 1);
}

/* Prefer the first mode, and give all of them and the connector one size. */
static void auo_describe(const struct auo_modes *modes, const struct auo_edid *edid,
			 struct drm_connector *connector)
{
	const struct auo_model *model = modes->core->model;
	struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *first, *mode;

	first = list_first_entry(&connector->probed_modes, struct drm_display_mode, head);

	/* Shipped units get their own size wrong, so it counts only for another panel. */
	if (auo_edid_verdict(edid) == AUO_EDID_OTHER && first->width_mm && first->height_mm) {
		info->width_mm = first->width_mm;
		info->height_mm = first->height_mm;
	} else {
		info->width_mm = model->width_mm;
		info->height_mm = model->height_mm;
	}

	list_for_each_entry(mode, &connector->probed_modes, head) {
		mode->type = DRM_MODE_TYPE_DRIVER;
		mode->width_mm = info->width_mm;
		mode->height_mm = info->height_mm;
	}
	first->type |= DRM_MODE_TYPE_PREFERRED;
}

/* For hosts that never ask. */
static void auo_tell_orientation(const struct auo_modes *modes, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	/* Once user space can see the connector it is too late for a property. */
	if (!connector->dev->registered &&
	    connector->registration_state != DRM_CONNECTOR_REGISTERED)
		drm_connector_set_panel_orientation(connector, modes->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = modes->orientation;
}

/* Returns the number of modes. */
int auo_modes_fill_connector(const struct auo_modes *modes, const struct auo_edid *edid,
			     struct drm_connector *connector)
{
	bool keep_format = auo_bridge_owns_format(modes, &connector->display_info);
	const struct auo_model *model = modes->core->model;
	int count = 0;

	auo_tell_orientation(modes, connector);

	connector->display_info.bpc = model->bpc;
	if (auo_edid_data(edid))
		count = auo_add_unit_modes(modes, edid, connector);
	if (modes->timing.clock)
		count = auo_add_modes(connector, &modes->timing, 1);
	else if (!count)
		count = auo_add_modes(connector, model->modes, AUO_MAX_MODES);
	if (count)
		auo_describe(modes, edid, connector);
	if (!keep_format)
		auo_tell_format(modes, &connector->display_info);

	return count;
}

static u32 auo_read_data_mapping(const struct auo_core *core)
{
	const char *mapping;

	if (auo_is_edp(core) ||
	    of_property_read_string(core->dev->of_node, "data-mapping", &mapping))
		return core->model->bus_format;

	/* For hosts with no 18-bit format. Its first three pairs are those of jeida-18. */
	if (!strcmp(mapping, "jeida-24"))
		return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;

	/* Boards whose host does not read the property work in spite of it, so bind. */
	if (strcmp(mapping, "jeida-18"))
		dev_err(core->dev, "data-mapping is \"%*pE\"; %s takes jeida-18 or jeida-24\n",
			(int)strlen(mapping), mapping, core->model->name);

	return core->model->bus_format;
}

int auo_modes_init(struct auo_modes *modes, const struct auo_core *core)
{
	struct device_node *np = core->dev->of_node;
	u32 degrees = 0;

	modes->core = core;
	modes->bus_format = auo_read_data_mapping(core);
	modes->bus_flags = auo_timing_bus_flags(core);
	auo_timing_read(core, &modes->timing);

	if (!drm_of_get_panel_orientation(np, &modes->orientation))
		return 0;

	of_property_read_u32(np, "rotation", &degrees);

	return dev_err_probe(core->dev, -EINVAL, "rotation is %u; 0, 90, 180 and 270 are allowed\n",
			     degrees);
}
