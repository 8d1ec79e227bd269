// SPDX-License-Identifier: GPL-2.0
/* What the connector is told: the tree's mode, the fitted unit's, or the datasheet's. */

#include <linux/media-bus-format.h>
#include <linux/minmax.h>

#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include "compat.h"
#include "panel-auo.h"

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
static bool auo_mode_is_native(const struct edid *edid, const struct drm_display_mode *mode)
{
	const struct detailed_timing *first = &edid->detailed_timings[0];
	const struct detailed_pixel_timing *pt = &first->data.pixel_data;

	return first->pixel_clock && !(mode->flags & DRM_MODE_FLAG_INTERLACE) &&
	       mode->hdisplay == ((pt->hactive_hblank_hi & 0xf0) << 4 | pt->hactive_lo) &&
	       mode->vdisplay == ((pt->vactive_vblank_hi & 0xf0) << 4 | pt->vactive_lo) &&
	       mode->hsync_start <= mode->hsync_end && mode->hsync_end <= mode->htotal &&
	       mode->vsync_start <= mode->vsync_end && mode->vsync_end <= mode->vtotal;
}

/* LVDS has three data pairs, which is 6 bpc whatever the EDID says. */
static unsigned int auo_unit_bpc(const struct auo_panel *auo, unsigned int bpc, int khz)
{
	const struct auo_model *model = auo->model;

	if (!auo_is_edp(auo) || (bpc != 6 && bpc != 8 && bpc != 10))
		return model->bpc;

	return khz <= auo_link_max_khz(model, bpc) ? bpc : min(bpc, model->bpc);
}

/* Publish the EDID and keep the modes from it that can be shown. Returns their number. */
static int auo_add_unit_modes(struct auo_panel *auo, struct drm_connector *connector)
{
	const struct edid *edid = drm_edid_raw(auo->edid.data);
	struct drm_display_info *info = &connector->display_info;
	int khz = le16_to_cpu(edid->detailed_timings[0].pixel_clock) * 10;
	struct drm_display_mode *mode, *next;
	int count = 0;

	auo_compat_publish_edid(connector, auo->edid.data);
	info->bpc = auo_unit_bpc(auo, info->bpc, khz);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		bool native = !auo->modes.timing.clock && auo_mode_is_native(edid, mode);

		if (native && auo->edid.verdict == AUO_EDID_OTHER)
			auo_fit_to_link(auo->model, mode, info->bpc);

		if (native && auo_link_carries(auo->model, mode, info->bpc)) {
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	/* The tree's mode or the datasheet's will serve instead, and the depth has to suit it. */
	if (auo->modes.timing.clock)
		info->bpc = auo_unit_bpc(auo, info->bpc, auo->modes.timing.clock);
	else if (!count)
		info->bpc = auo_unit_bpc(auo, info->bpc, auo->model->modes[0].clock);

	return count;
}

static int auo_add_modes(struct drm_connector *connector, const struct drm_display_mode *modes,
			 int most)
{
	struct drm_display_mode *mode;
	int i;

	for (i = 0; i < most && modes[i].clock; i++) {
		mode = drm_mode_duplicate(connector->dev, &modes[i]);
		if (!mode)
			break;

		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
	}

	return i;
}

static u32 auo_bus_format(const struct auo_model *model, unsigned int bpc)
{
	if (bpc == model->bpc)
		return model->bus_format;

	/* Only eDP units get here. */
	if (bpc == 10)
		return MEDIA_BUS_FMT_RGB101010_1X30;

	return bpc == 8 ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X18;
}

/* Prefer the first mode, and give all of them and the connector one size. */
static void auo_describe(struct auo_panel *auo, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	u32 bus_format = auo_bus_format(auo->model, info->bpc);
	struct drm_display_mode *first, *mode;

	first = list_first_entry(&connector->probed_modes, struct drm_display_mode, head);

	/* Shipped units get their own size wrong, so it counts only for another panel. */
	if (auo->edid.verdict == AUO_EDID_OTHER && first->width_mm && first->height_mm) {
		info->width_mm = first->width_mm;
		info->height_mm = first->height_mm;
	} else {
		info->width_mm = auo->model->width_mm;
		info->height_mm = auo->model->height_mm;
	}

	list_for_each_entry(mode, &connector->probed_modes, head) {
		mode->type = DRM_MODE_TYPE_DRIVER;
		mode->width_mm = info->width_mm;
		mode->height_mm = info->height_mm;
	}
	first->type |= DRM_MODE_TYPE_PREFERRED;

	info->bus_flags = auo->model->bus_flags;
	drm_display_info_set_bus_formats(info, &bus_format, 1);
}

/* For hosts that never ask. */
static void auo_tell_orientation(struct auo_panel *auo, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	/* Once user space can see the connector it is too late for a property. */
	if (!connector->dev->registered &&
	    connector->registration_state != DRM_CONNECTOR_REGISTERED)
		drm_connector_set_panel_orientation(connector, auo->modes.orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = auo->modes.orientation;
}

int auo_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_panel *auo = to_auo_panel(panel);
	int count = 0;

	mutex_lock(&auo->lock);
	auo_sequence_note_use(auo);
	auo_tell_orientation(auo, connector);
	auo_edid_read(auo, connector);

	connector->display_info.bpc = auo->model->bpc;
	if (auo->edid.data)
		count = auo_add_unit_modes(auo, connector);
	if (auo->modes.timing.clock)
		count = auo_add_modes(connector, &auo->modes.timing, 1);
	else if (!count)
		count = auo_add_modes(connector, auo->model->modes, AUO_MAX_MODES);
	if (count)
		auo_describe(auo, connector);
	mutex_unlock(&auo->lock);

	return count;
}

int auo_get_timings(struct drm_panel *panel, unsigned int num_timings,
		    struct display_timing *timings)
{
	if (timings && num_timings)
		timings[0] = to_auo_panel(panel)->model->timing;

	return 1;
}

enum drm_panel_orientation auo_get_orientation(struct drm_panel *panel)
{
	return to_auo_panel(panel)->modes.orientation;
}

int auo_modes_get(struct auo_panel *auo)
{
	struct device_node *np = auo->dev->of_node;
	const char *mapping;
	u32 degrees = 0;

	auo_timing_read(auo, &auo->modes.timing);

	/* Only a host reads this. Boards whose host does not have always worked, so bind. */
	if (!auo_is_edp(auo) && !of_property_read_string(np, "data-mapping", &mapping) &&
	    strcmp(mapping, "jeida-18"))
		dev_err(auo->dev, "data-mapping is \"%*pE\"; %s takes only jeida-18\n",
			(int)strlen(mapping), mapping, auo->model->name);

	if (!drm_of_get_panel_orientation(np, &auo->modes.orientation))
		return 0;

	of_property_read_u32(np, "rotation", &degrees);

	return dev_err_probe(auo->dev, -EINVAL, "rotation is %u; 0, 90, 180 and 270 are allowed\n",
			     degrees);
}
