// SPDX-License-Identifier: GPL-2.0
/* The display controller: one plane, CRTC and encoder, then whatever the device tree has. */

#include <linux/dma-fence.h>
#include <linux/module.h>
#include <linux/mod_devicetable.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "hosts.h"

#define VB_MAX_PIXELS	4096

struct vb_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
};

/* Nothing looks at the pixels. */
static void vb_plane_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
}

static const struct drm_plane_helper_funcs vb_plane_helper_funcs = {
	.atomic_update = vb_plane_update,
};

static const struct drm_plane_funcs vb_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	VB_FIRST_STATE(plane),
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static void vb_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	vb_sleep_us(vb_source->wiring->host->crtc_stop_us);
}

static const struct drm_crtc_helper_funcs vb_crtc_helper_funcs = {
	.atomic_disable = vb_crtc_disable,
};

static const struct drm_crtc_funcs vb_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	VB_FIRST_STATE(crtc),
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

/* Behind a bridge, the panel's video starts and ends when the chip says so. */
static void vb_encoder_enable(struct drm_encoder *encoder)
{
	if (!vb_source->wiring->bridge)
		vb_video_start(vb_source);
}

static void vb_encoder_disable(struct drm_encoder *encoder)
{
	if (!vb_source->wiring->bridge)
		vb_video_stop(vb_source);
}

static const struct drm_encoder_helper_funcs vb_encoder_helper_funcs = {
	.enable = vb_encoder_enable,
	.disable = vb_encoder_disable,
};

static const struct drm_encoder_funcs vb_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static const struct drm_mode_config_funcs vb_mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void vb_signalling_commit_tail(struct drm_atomic_state *state)
{
	bool cookie = dma_fence_begin_signalling();

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	dma_fence_end_signalling(cookie);

	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs vb_signalling_funcs = {
	.atomic_commit_tail = vb_signalling_commit_tail,
};

DEFINE_DRM_GEM_FOPS(vb_fops);

static const struct drm_driver vb_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "virtual-board",
	.desc = "panel-auo virtual board",
	.major = 1,
	.fops = &vb_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VB_FBDEV_OPS
};

static int vb_kms_build(struct vb_kms *kms)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct drm_device *drm = &kms->drm;
	int err;

	err = drmm_mode_config_init(drm);
	if (err)
		return err;

	drm->mode_config.funcs = &vb_mode_config_funcs;
	if (vb_source->wiring->host->signals_fence && vb_source->wiring->annotate_fence)
		drm->mode_config.helper_private = &vb_signalling_funcs;
	drm->mode_config.max_width = VB_MAX_PIXELS;
	drm->mode_config.max_height = VB_MAX_PIXELS;

	err = drm_universal_plane_init(drm, &kms->plane, 0, &vb_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &vb_crtc_funcs, NULL) ?:
	      drm_encoder_init(drm, &kms->encoder, &vb_encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (err)
		return err;

	drm_plane_helper_add(&kms->plane, &vb_plane_helper_funcs);
	drm_crtc_helper_add(&kms->crtc, &vb_crtc_helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	return 0;
}

/* Through the kernel's panel bridge, or the driver of a bridge chip. */
static int vb_kms_attach_bridge(struct drm_encoder *encoder, struct drm_bridge *bridge)
{
	drm_encoder_helper_add(encoder, &vb_encoder_helper_funcs);

	return drm_bridge_attach(encoder, bridge, NULL, 0);
}

static void vb_kms_fill_modes(struct drm_connector *connector)
{
	mutex_lock(&connector->dev->mode_config.mutex);
	connector->funcs->fill_modes(connector, VB_MAX_PIXELS, VB_MAX_PIXELS);
	mutex_unlock(&connector->dev->mode_config.mutex);
}

static void vb_kms_remove(void *drm)
{
	drm_dev_unregister(drm);
	drm_kms_helper_poll_fini(drm);
	drm_atomic_helper_shutdown(drm);
	vb_source->connector = NULL;
	vb_source->crtc = NULL;
}

static int vb_kms_probe(struct platform_device *pdev)
{
	struct vb_source *source = vb_source;
	struct drm_panel *panel = vb_find_panel(source->panel_node);
	bool modelled = source->wiring->host != vb_hosts && !source->wiring->bridge;
	struct device *dev = &pdev->dev;
	struct drm_connector *connector;
	struct drm_bridge *bridge = NULL;
	struct vb_kms *kms;
	int err;

	/* A deferral would make the device the youngest. A component master waits without one. */
	if (!source->dev || IS_ERR(panel))
		return source->wiring->host_first ? -ENODEV : -EPROBE_DEFER;

	/* First, so that it outlasts the encoder that lists it. */
	if (!modelled)
		bridge = devm_drm_of_get_bridge(dev, source->dev->of_node, 0, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	kms = devm_drm_dev_alloc(dev, &vb_drm_driver, struct vb_kms, drm);
	if (IS_ERR(kms))
		return PTR_ERR(kms);

	err = vb_kms_build(kms);
	if (err)
		return err;

	if (modelled)
		err = vb_order_attach(&kms->encoder, panel);
	else
		err = vb_kms_attach_bridge(&kms->encoder, bridge);
	if (err)
		return err;

	connector = list_first_entry(&kms->drm.mode_config.connector_list, struct drm_connector,
				     head);
	drm_mode_config_reset(&kms->drm);
	if (source->wiring->early_modes)
		vb_kms_fill_modes(connector);

	err = drm_dev_register(&kms->drm, 0);
	if (err)
		return err;

	/* Nothing is polled, but 6.6's suspend helper takes this for granted. */
	drm_kms_helper_poll_init(&kms->drm);
	platform_set_drvdata(pdev, &kms->drm);
	source->connector = connector;
	source->crtc = &kms->crtc;
	if (source->wiring->fbdev)
		vb_fbdev_setup(&kms->drm);

	return devm_add_action_or_reset(dev, vb_kms_remove, &kms->drm);
}

static void vb_kms_shutdown(struct platform_device *pdev)
{
	if (!vb_source->wiring->host->no_shutdown)
		drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int vb_kms_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int vb_kms_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(vb_kms_pm_ops, vb_kms_suspend, vb_kms_resume);

static const struct of_device_id vb_kms_match[] = {
	{ .compatible = "test,vb-kms" },
	{ }
};

struct platform_driver vb_kms_driver = {
	.probe = vb_kms_probe,
	.shutdown = vb_kms_shutdown,
	.driver = {
		.name = "vb-kms",
		.of_match_table = vb_kms_match,
		.pm = pm_sleep_ptr(&vb_kms_pm_ops),
	},
};

/* The mode list is sorted, with the preferred mode first. */
static const struct drm_display_mode *vb_kms_best_mode(struct vb_source *source)
{
	return list_first_entry_or_null(&source->connector->modes, struct drm_display_mode, head);
}

/* Probe the connector as a client would. Returns the mode that a client would pick. */
const struct drm_display_mode *vb_kms_probe_modes(struct vb_source *source)
{
	vb_kms_fill_modes(source->connector);

	return vb_kms_best_mode(source);
}

static int vb_kms_commit(struct vb_source *source, struct drm_atomic_state *state,
			 const struct drm_display_mode *mode)
{
	struct drm_connector_state *connector_state;
	struct drm_crtc_state *crtc_state;

	crtc_state = drm_atomic_get_crtc_state(state, source->crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	connector_state = drm_atomic_get_connector_state(state, source->connector);
	if (IS_ERR(connector_state))
		return PTR_ERR(connector_state);

	crtc_state->active = mode;

	return drm_atomic_set_mode_for_crtc(crtc_state, mode) ?:
	       drm_atomic_set_crtc_for_connector(connector_state, mode ? source->crtc : NULL) ?:
	       drm_atomic_commit(state);
}

/* Light the panel with its best mode, probing for one if need be, or switch it off. */
int vb_kms_set(struct vb_source *source, bool on)
{
	const struct drm_display_mode *mode = NULL;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	struct drm_device *drm;
	int err;

	if (!source->connector)
		return -ENODEV;

	if (on) {
		mode = vb_kms_best_mode(source) ?: vb_kms_probe_modes(source);
		if (!mode)
			return -EINVAL;
	}

	drm = source->connector->dev;
	state = drm_atomic_state_alloc(drm);
	if (!state)
		return -ENOMEM;

	state->acquire_ctx = &ctx;
	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, err);
	drm_atomic_state_clear(state);
	err = vb_kms_commit(source, state, mode);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, err);
	drm_atomic_state_put(state);

	return err;
}
