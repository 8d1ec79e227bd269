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

#include "compat.h"
#include "debugfs.h"
#include "panel-auo.h"
#include "wiring.h"

/* Panels that are unbound, but that a host may still call. */
static LIST_HEAD(auo_kept);
static DEFINE_MUTEX(auo_kept_lock);

static void auo_unpublish(void *data)
{
	struct auo_panel *auo = data;

	drm_panel_remove(&auo->base);
	auo->base.backlight = NULL;

	mutex_lock(&auo->modes_lock);
	mutex_lock(&auo->core.lock);
	auo_edid_forget(&auo->edid);
	mutex_unlock(&auo->core.lock);
	mutex_unlock(&auo->modes_lock);

	/*
	 * No device link unbinds the host first, and only in the newest kernels
	 * does it take a reference. Where the kernel counts them, hold one for
	 * it until we are unloaded. Elsewhere we can only hide the unbind file.
	 */
	if (AUO_HAVE_PANEL_REFS) {
		mutex_lock(&auo_kept_lock);
		list_add(&to_auo_panel(drm_panel_get(&auo->base))->kept, &auo_kept);
		mutex_unlock(&auo_kept_lock);
	}
}

/* After the sequence has let go, so that no link is made again. */
static void auo_unlink_host(void *data)
{
	struct auo_panel *auo = data;

	mutex_lock(&auo->modes_lock);
	auo_order_clear(&auo->host_order);
	mutex_unlock(&auo->modes_lock);
}

/* Nothing here moves a pin, so a deferred probe is invisible. */
static int auo_init_parts(struct auo_panel *auo, struct drm_dp_aux *aux)
{
	struct auo_core *core = &auo->core;
	int err;

	err = auo_wiring_check(core, aux);
	if (err)
		return err;

	err = auo_power_init(&auo->power, core, aux);
	if (err)
		return err;

	auo->backlight = auo_has(core, "pwms") ? auo_own_backlight_create(core) :
						 auo_other_backlight_create(core);
	if (IS_ERR(auo->backlight))
		return PTR_ERR(auo->backlight);

	err = auo_edid_init(&auo->edid, core, aux);
	if (err)
		return err;

	/* These may warn, so they come after all that may defer. */
	err = auo_modes_init(&auo->modes, core);
	if (err)
		return err;

	err = auo_power_check(&auo->power);
	if (err)
		return err;

	return auo_backlight_check(auo->backlight);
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

	auo->core.dev = dev;
	auo->core.model = model;
	mutex_init(&auo->core.lock);
	mutex_init(&auo->modes_lock);
	auo_limits_init(&auo->core.limits, model);
	dev_set_drvdata(dev, auo);

	err = auo_init_parts(auo, aux);
	if (err)
		return err;

	err = devm_add_action(dev, auo_unlink_host, auo);
	if (err)
		return err;

	err = auo_sequence_take_over(&auo->sequence, &auo->core, &auo->power, auo->backlight);
	if (err)
		return err;

	auo->base.backlight = auo_backlight_publish(auo->backlight);
	if (IS_ERR(auo->base.backlight))
		return PTR_ERR(auo->base.backlight);

	err = auo_debugfs_add(auo);
	if (err)
		return err;

	drm_panel_add(&auo->base);

	return devm_add_action_or_reset(dev, auo_unpublish, auo);
}

static int auo_platform_probe(struct platform_device *pdev)
{
	return auo_probe(&pdev->dev, NULL);
}

static void auo_platform_shutdown(struct platform_device *pdev)
{
	auo_shutdown(&pdev->dev);
}

static struct platform_driver auo_platform_driver = {
	.probe = auo_platform_probe,
	.shutdown = auo_platform_shutdown,
	.driver = {
		.name = "panel-auo",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
		.suppress_bind_attrs = !AUO_HAVE_PANEL_REFS,
	},
};

static int auo_aux_probe(struct dp_aux_ep_device *ep)
{
	return auo_probe(&ep->dev, ep->aux);
}

static void auo_aux_shutdown(struct dp_aux_ep_device *ep)
{
	auo_shutdown(&ep->dev);
}

static struct dp_aux_ep_driver auo_aux_driver = {
	.probe = auo_aux_probe,
	.shutdown = auo_aux_shutdown,
	.driver = {
		.name = "panel-auo",
		.of_match_table = auo_of_match,
		.pm = pm_sleep_ptr(&auo_pm_ops),
		.suppress_bind_attrs = !AUO_HAVE_PANEL_REFS,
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
	struct auo_panel *auo, *next;

	if (AUO_HAVE_AUX_BUS)
		dp_aux_dp_driver_unregister(&auo_aux_driver);
	platform_driver_unregister(&auo_platform_driver);
	auo_debugfs_exit();

	list_for_each_entry_safe(auo, next, &auo_kept, kept)
		drm_panel_put(&auo->base);
}
module_exit(auo_exit);

MODULE_DESCRIPTION("AUO notebook panels (eDP and LVDS)");
MODULE_LICENSE("GPL");

/* In a kernel tree, the kernel's version is the driver's. */
#ifdef AUO_VERSION
MODULE_VERSION(AUO_VERSION);
#endif
