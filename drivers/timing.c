// SPDX-License-Identifier: GPL-2.0
/* panel-timing: a mode that the board's host can make, if the datasheet allows it. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include <video/videomode.h>

#include <drm/drm_connector.h>

#include "timing.h"

/* Larger than any figure in any sheet, and small enough that sums and products fit. */
#define AUO_LONGEST	0xffff

static bool auo_within(const struct auo_core *core, const char *what, u64 value, u64 min, u64 max)
{
	if (value >= min && value <= max)
		return true;

	dev_warn(core->dev, "panel-timing has %s of %llu; %s allows %llu to %llu; ignoring it\n",
		 what, value, core->model->name, min, max);

	return false;
}

/* The panels go by DE alone, and limit only the sum of the porches and the sync. */
static bool auo_timing_is_allowed(const struct auo_core *core, const struct videomode *vm)
{
	const struct auo_model *model = core->model;
	const struct display_timing *t = &model->timing;
	u64 hblank = (u64)vm->hfront_porch + vm->hsync_len + vm->hback_porch;
	u64 vblank = (u64)vm->vfront_porch + vm->vsync_len + vm->vback_porch;
	u32 hblank_max = t->hfront_porch.max + t->hsync_len.max + t->hback_porch.max;
	u32 vblank_max = t->vfront_porch.max + t->vsync_len.max + t->vback_porch.max;
	u64 pixels;

	if (model->any_blanking) {
		hblank_max = AUO_LONGEST;
		vblank_max = AUO_LONGEST;
	}

	if (!auo_within(core, "an hactive", vm->hactive, t->hactive.min, t->hactive.max) ||
	    !auo_within(core, "a vactive", vm->vactive, t->vactive.min, t->vactive.max) ||
	    !auo_within(core, "a clock-frequency", vm->pixelclock,
			t->pixelclock.min, t->pixelclock.max) ||
	    !auo_within(core, "a horizontal blanking", hblank,
			t->hfront_porch.min + t->hsync_len.min + t->hback_porch.min, hblank_max) ||
	    !auo_within(core, "a vertical blanking", vblank,
			t->vfront_porch.min + t->vsync_len.min + t->vback_porch.min, vblank_max))
		return false;

	pixels = (vm->hactive + hblank) * (vm->vactive + vblank);
	if (model->max_khz_at_60 &&
	    !auo_within(core, "a total size x 60 Hz", pixels * 60,
			0, model->max_khz_at_60 * 1000ULL - 1))
		return false;

	if (vm->pixelclock < pixels * model->min_refresh) {
		dev_warn(core->dev, "panel-timing has a refresh rate of %llu Hz; %s needs %u; ignoring it\n",
			 div64_u64(vm->pixelclock, pixels), model->name, model->min_refresh);
		return false;
	}

	if (model->link == AUO_LINK_DUAL_LVDS &&
	    (vm->hfront_porch | vm->hsync_len | vm->hback_porch) & 1) {
		dev_warn(core->dev, "panel-timing has an odd horizontal porch or sync; two links need even ones; ignoring it\n");
		return false;
	}

	return true;
}

/* Each is one cell, or least, typical and greatest. The kernel's parser is not always built. */
static bool auo_read_typical(const struct auo_core *core, const struct device_node *np,
			     const char *name, u32 *value)
{
	int cells = of_property_count_u32_elems(np, name);

	if ((cells == 1 || cells == 3) && !of_property_read_u32_index(np, name, cells / 2, value))
		return true;

	dev_warn(core->dev, "panel-timing needs %s, of one cell or three; ignoring it\n", name);

	return false;
}

static bool auo_read_timing(const struct auo_core *core, const struct device_node *np,
			    struct videomode *vm)
{
	static const char names[][16] = {
		"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch",
	};
	u32 hz, *values[] = {
		&hz, &vm->hactive, &vm->hfront_porch, &vm->hsync_len, &vm->hback_porch,
		&vm->vactive, &vm->vfront_porch, &vm->vsync_len, &vm->vback_porch,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!auo_read_typical(core, np, names[i], values[i]))
			return false;

	vm->pixelclock = hz;

	return true;
}

/* Fills @mode in only if there is a usable panel-timing. The syncs stay the datasheet's. */
void auo_timing_read(const struct auo_core *core, struct drm_display_mode *mode)
{
	struct device_node *np = of_get_child_by_name(core->dev->of_node, "panel-timing");
	struct videomode vm = {};
	bool usable = np && auo_read_timing(core, np, &vm) && auo_timing_is_allowed(core, &vm);

	of_node_put(np);
	if (!usable)
		return;

	mode->clock = vm.pixelclock / 1000;
	mode->hdisplay = vm.hactive;
	mode->hsync_start = mode->hdisplay + vm.hfront_porch;
	mode->hsync_end = mode->hsync_start + vm.hsync_len;
	mode->htotal = mode->hsync_end + vm.hback_porch;
	mode->vdisplay = vm.vactive;
	mode->vsync_start = mode->vdisplay + vm.vfront_porch;
	mode->vsync_end = mode->vsync_start + vm.vsync_len;
	mode->vtotal = mode->vsync_end + vm.vback_porch;
	mode->flags = core->model->modes[0].flags;
}

/*
 * The model's bus flags, with the clock edge and the DE level that the node
 * states. They are what a serializer on the board wants from its host, so they
 * hold even if the node's mode is of no use. The syncs follow the data's edge.
 */
u32 auo_timing_bus_flags(const struct auo_core *core)
{
	struct device_node *np = of_get_child_by_name(core->dev->of_node, "panel-timing");
	u32 flags = core->model->bus_flags;
	u32 active;

	if (!of_property_read_u32(np, "de-active", &active)) {
		flags &= ~(DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DE_LOW);
		flags |= active ? DRM_BUS_FLAG_DE_HIGH : DRM_BUS_FLAG_DE_LOW;
	}

	if (!of_property_read_u32(np, "pixelclk-active", &active))
		flags |= active ? DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE :
				  DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE;

	if (!of_property_read_u32(np, "syncclk-active", &active) ||
	    !of_property_read_u32(np, "pixelclk-active", &active))
		flags |= active ? DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE : DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE;

	of_node_put(np);

	return flags;
}
