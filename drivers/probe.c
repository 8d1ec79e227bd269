// SPDX-License-Identifier: GPL-2.0
/*
 * AUO notebook panels, eDP and LVDS.
 *
 * These panels limit how long VDD may be on without video, and want their
 * backlight switched in an order of their own, interleaved with the video.
 * No combination of the generic panel and backlight drivers gives them that.
 *
 * This file binds the driver, on the platform bus and on the DP AUX bus.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_edid.h>

#include "compat.h"
#include "panel-auo.h"

static enum drm_panel_orientation auo_get_orientation(struct drm_panel *panel)
{
	return to_auo_panel(panel)->orientation;
}

static const struct drm_panel_funcs auo_panel_funcs = {
	.prepare = auo_prepare,
	.enable = auo_enable,
	.disable = auo_disable,
	.unprepare = auo_unprepare,
	.get_modes = auo_get_modes,
	.get_timings = auo_get_timings,
	.get_orientation = auo_get_orientation,
};

static void auo_unpublish(void *data)
{
	struct auo_panel *auo = data;

	drm_panel_remove(&auo->base);

	mutex_lock(&auo->lock);
	drm_edid_free(auo->edid);
	auo->edid = NULL;
	auo->verdict = AUO_EDID_NONE;
	mutex_unlock(&auo->lock);
}

/* Probe neither powers the panel nor waits for it, so a dead one cannot fail it. */
static int auo_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct auo_model *model = device_get_match_data(dev);
	struct auo_panel *auo;
	int err;

	if (!model)
		return -ENODEV;

	auo = devm_drm_panel_alloc(dev, struct auo_panel, base, &auo_panel_funcs,
				   model->link == AUO_LINK_EDP ? DRM_MODE_CONNECTOR_eDP :
								 DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(auo))
		return PTR_ERR(auo);

	auo->dev = dev;
	auo->model = model;
	auo->aux = aux;
	mutex_init(&auo->lock);
	dev_set_drvdata(dev, auo);

	err = auo_wiring_get(auo) ?:
	      auo_sequence_take_over(auo) ?:
	      auo_backlight_register(auo) ?:
	      auo_debugfs_add(auo);
	if (err)
		return err;

	drm_panel_add(&auo->base);

	return devm_add_action_or_reset(dev, auo_unpublish, auo);
}

/*
 * For suspend and shutdown. Switching a lit panel off is the display
 * controller's job; we end only a power-up that it does not know about.
 */
static int auo_quiesce(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	flush_delayed_work(&auo->idle_work);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(auo_pm_ops, auo_quiesce, NULL);

static int auo_platform_probe(struct platform_device *pdev)
{
	return auo_probe(&pdev->dev, NULL);
}

static void auo_platform_shutdown(struct platform_device *pdev)
{
	auo_quiesce(&pdev->dev);
}

static struct platform_driver auo_platform_driver = {
	.probe = auo_platform_probe,
	.shutdown = auo_platform_shutdown,
	.driver = {
		.name = "panel-auo",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
	},
};

static int auo_aux_probe(struct dp_aux_ep_device *ep)
{
	return auo_probe(&ep->dev, ep->aux);
}

static void auo_aux_shutdown(struct dp_aux_ep_device *ep)
{
	auo_quiesce(&ep->dev);
}

static struct dp_aux_ep_driver auo_aux_driver = {
	.probe = auo_aux_probe,
	.shutdown = auo_aux_shutdown,
	.driver = {
		.name = "panel-auo",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
	},
};

static int __init auo_init(void)
{
	int err;

	/* It has to build for such kernels, since DKMS tries all that are installed. */
	if (!IS_ENABLED(CONFIG_OF)) {
		pr_err("panel-auo: this kernel lacks CONFIG_OF, so no panel can bind\n");
		return -ENODEV;
	}

	auo_debugfs_init();

	err = platform_driver_register(&auo_platform_driver);
	if (!err && AUO_HAVE_AUX_BUS) {
		err = dp_aux_dp_driver_register(&auo_aux_driver);
		if (err)
			platform_driver_unregister(&auo_platform_driver);
	}
	if (err)
		auo_debugfs_exit();

	return err;
}
module_init(auo_init);

static void __exit auo_exit(void)
{
	if (AUO_HAVE_AUX_BUS)
		dp_aux_dp_driver_unregister(&auo_aux_driver);
	platform_driver_unregister(&auo_platform_driver);
	auo_debugfs_exit();
}
module_exit(auo_exit);

MODULE_DESCRIPTION("AUO B125HAN, B156HAN, B156XTN, B156XW and B156RW notebook panels");
MODULE_LICENSE("GPL");
