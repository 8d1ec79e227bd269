// SPDX-License-Identifier: GPL-2.0
/* The calls that a host makes. */

#include <drm/drm_device.h>

#include "compat.h"
#include "panel-auo.h"

static int auo_prepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	int err;

	auo_power_find_hpd(&auo->power);

	mutex_lock(&auo->core.lock);
	err = auo_sequence_prepare(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	return err;
}

static void auo_wait_for_light(struct auo_panel *auo)
{
	/* As the core is about to. */
	backlight_enable(auo->base.backlight);

	mutex_lock(&auo->core.lock);
	auo_backlight_wait_for_light(auo->backlight);
	mutex_unlock(&auo->core.lock);
}

static int auo_enable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);
	int err;

	mutex_lock(&auo->core.lock);
	err = auo_sequence_enable(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	if (!err && auo_compat_follower_expects_light(panel))
		auo_wait_for_light(auo);

	return err;
}

static int auo_disable(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);

	mutex_lock(&auo->core.lock);
	auo_sequence_disable(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	return 0;
}

/* Never fails: the core would go on thinking the panel prepared, and skip the next prepare(). */
static int auo_unprepare(struct drm_panel *panel)
{
	struct auo_panel *auo = to_auo_panel(panel);

	mutex_lock(&auo->core.lock);
	auo_sequence_unprepare(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	return 0;
}

static int auo_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_panel *auo = to_auo_panel(panel);
	bool awake;
	int count;

	auo_power_find_hpd(&auo->power);

	mutex_lock(&auo->modes_lock);

	mutex_lock(&auo->core.lock);
	awake = auo_sequence_is_awake(&auo->sequence);
	auo_sequence_note_use(&auo->sequence);
	auo_edid_read(&auo->edid, &auo->sequence, connector);
	mutex_unlock(&auo->core.lock);

	/* No other call tells us who the host is. A new link would upset a suspend under way. */
	if (awake)
		auo_order_set(&auo->host_order, connector->dev->dev, auo->core.dev);

	count = auo_modes_fill_connector(&auo->modes, &auo->edid, connector);
	mutex_unlock(&auo->modes_lock);

	return count;
}

static int __maybe_unused auo_get_timings(struct drm_panel *panel, unsigned int num_timings,
					  struct display_timing *timings)
{
	if (timings && num_timings)
		timings[0] = to_auo_panel(panel)->core.model->timing;

	return 1;
}

static enum drm_panel_orientation auo_get_orientation(struct drm_panel *panel)
{
	return auo_modes_orientation(&to_auo_panel(panel)->modes);
}

const struct drm_panel_funcs auo_panel_funcs = {
	.prepare = auo_prepare,
	.enable = auo_enable,
	.disable = auo_disable,
	.unprepare = auo_unprepare,
	.get_modes = auo_get_modes,
	AUO_GET_TIMINGS(auo_get_timings)
	.get_orientation = auo_get_orientation,
};
