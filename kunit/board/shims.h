/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything in the test module that differs between kernels, beyond what the
 * driver's compat.h has. The probes work as they do there.
 *
 * probe ATOMIC_COMMIT		drm/drm_atomic.h		drm_atomic_commit_alloc
 * probe CLIENT_SETUP		drm/clients/drm_client_setup.h	drm_client_setup
 * probe CREATE_STATE		drm/drm_crtc.h			atomic_create_state
 * probe FBDEV_GENERIC		drm/drm_fbdev_generic.h		drm_fbdev_generic_setup
 * probe FBDEV_SHMEM		drm/drm_fbdev_shmem.h		drm_fbdev_shmem_setup
 * probe FOLLOWERS		drm/drm_panel.h			drm_panel_follower
 * probe FWNODE_CLEAR_FLAG	linux/fwnode.h			fwnode_clear_flag
 * probe GPIO_SET_RESULT	linux/gpio/driver.h		int[[:space:]]*(.set)
 * probe HEX_H			linux/hex.h			hex2bin
 * probe KUNIT_PARAMS		kunit/test.h			kunit_params
 * probe LINK_WAIT		linux/device.h			device_link_wait_removal
 * probe OVERLAY_BASE		linux/of.h			target_base
 * probe PLATFORM_MOD_NAME	linux/platform_device.h		mod_name
 * probe PWMCHIP_ALLOC		linux/pwm.h			devm_pwmchip_alloc
 * probe PWM_N_CELLS		linux/pwm.h			of_pwm_n_cells
 * probe SYSCON_REGMAP		linux/mfd/syscon.h		of_syscon_register_regmap
 */
#ifndef VB_SHIMS_H
#define VB_SHIMS_H

#include <kunit/test.h>
#include <linux/mfd/syscon.h>
#include <linux/platform_device.h>
#include <linux/workqueue.h>
#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

#include <video/display_timing.h>

#include "compat.h"

#ifdef HAVE_CLIENT_SETUP
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_fbdev_shmem.h>
#define VB_FBDEV_OPS		DRM_FBDEV_SHMEM_DRIVER_OPS
#define vb_fbdev_setup(drm)	drm_client_setup(drm, NULL)
#elif defined(HAVE_FBDEV_SHMEM)
#include <drm/drm_fbdev_shmem.h>
#define VB_FBDEV_OPS
#define vb_fbdev_setup(drm)	drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef HAVE_FBDEV_GENERIC
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif
#define VB_FBDEV_OPS
#define vb_fbdev_setup(drm)	drm_fbdev_generic_setup(drm, 32)
#endif

/* Renamed in 7.2. */
#ifdef HAVE_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#define drm_atomic_state_alloc	drm_atomic_commit_alloc
#define drm_atomic_state_clear	drm_atomic_commit_clear
#define drm_atomic_state_put	drm_atomic_commit_put
#endif

/* The callback that makes a plane's, CRTC's or connector's first state. The new one is untried. */
#ifdef HAVE_CREATE_STATE
#define VB_FIRST_STATE(kind)	.atomic_create_state = drm_atomic_helper_##kind##_create_state
#else
#define VB_FIRST_STATE(kind)	.reset = drm_atomic_helper_##kind##_reset
#endif

/* What a gpio_chip's set() returns. */
#ifdef HAVE_GPIO_SET_RESULT
#define VB_GPIO_SET_RESULT	int
#else
#define VB_GPIO_SET_RESULT	void
#endif

/* The arguments of a KUnit parameter generator, from those that it has always had. */
#ifdef HAVE_KUNIT_PARAMS
#define VB_GENERATOR_ARGS(...)	struct kunit *test, __VA_ARGS__
#else
#define VB_GENERATOR_ARGS(...)	__VA_ARGS__
#endif

/* 6.6's KUnit starts each parameter with the verdict of the one before. */
static inline void vb_forget_verdict(struct kunit *test)
{
	test->status = KUNIT_SUCCESS;
}

/* Older kernels have only memory-mapped system controllers, which the board cannot model. */
#ifdef HAVE_SYSCON_REGMAP
#define VB_HAVE_SYSCON	IS_ENABLED(CONFIG_MFD_SYSCON)
#else
#define VB_HAVE_SYSCON	0
#endif

/* No header shows when ti-sn65dsi86 got a wait_hpd_asserted(), but it had one by 6.6. */
#ifdef HAVE_FOLLOWERS
#define VB_SN65DSI86_WAITS_FOR_HPD	1
#else
#define VB_SN65DSI86_WAITS_FOR_HPD	0
#endif

static inline int vb_get_timings(struct drm_panel *panel, unsigned int count,
				 struct display_timing *timings)
{
#ifdef HAVE_GET_TIMINGS
	return panel->funcs->get_timings(panel, count, timings);
#else
	return -EOPNOTSUPP;
#endif
}

/* With no owner: the suites may run before this module is set up enough to be one. */
static inline int vb_register_drivers(struct platform_driver * const *drivers, unsigned int count)
{
#ifdef HAVE_PLATFORM_MOD_NAME
	return __platform_register_drivers(drivers, count, NULL, NULL);
#else
	return __platform_register_drivers(drivers, count, NULL);
#endif
}

/* A bare pointer. Newer kernels' lookup takes a reference, which only its count tells. */
static inline struct drm_panel *vb_find_panel(const struct device_node *np)
{
	struct drm_panel *panel = of_drm_find_panel(np);

#ifdef HAVE_PANEL_REFS
	if (!IS_ERR(panel)) {
		unsigned int refs = kref_read(&panel->refcount);

		if (of_drm_find_panel(np) == panel && kref_read(&panel->refcount) > refs) {
			drm_panel_put(panel);
			drm_panel_put(panel);
		}
	}
#endif
	return panel;
}

#ifdef HAVE_FOLLOWERS
#define VB_HAVE_FOLLOWERS	1
#else
#define VB_HAVE_FOLLOWERS	0
struct drm_panel_follower;
#endif

#ifdef HAVE_PANEL_ENABLED
#define VB_HAVE_PANEL_ENABLED	1
#else
#define VB_HAVE_PANEL_ENABLED	0
#endif

static inline int vb_ignore_panel(struct drm_panel_follower *follower)
{
	return 0;
}

/* Give a panel that is off its one follower, to be told when it is prepared or else enabled. */
static inline void vb_follow_panel(struct drm_panel *panel,
				   int (*told)(struct drm_panel_follower *follower), bool enabled)
{
#ifdef HAVE_FOLLOWERS
	static struct drm_panel_follower_funcs funcs;
	static struct drm_panel_follower follower = { .funcs = &funcs };

	funcs = (struct drm_panel_follower_funcs){
		.panel_prepared = enabled ? vb_ignore_panel : told,
		.panel_unpreparing = vb_ignore_panel,
#ifdef HAVE_PANEL_ENABLED
		.panel_enabled = enabled ? told : NULL,
#endif
	};
	list_add(&follower.list, &panel->followers);
#endif
}

static inline void vb_unfollow_panel(struct drm_panel *panel)
{
#ifdef HAVE_FOLLOWERS
	INIT_LIST_HEAD(&panel->followers);
#endif
}

static inline void vb_fwnode_is_device(struct fwnode_handle *fwnode)
{
#ifdef HAVE_FWNODE_CLEAR_FLAG
	fwnode_clear_flag(fwnode, FWNODE_FLAG_NOT_DEVICE);
#else
	fwnode->flags &= ~FWNODE_FLAG_NOT_DEVICE;
#endif
}

static inline int vb_apply_overlay(void *fdt, u32 size, int *id)
{
#ifdef HAVE_OVERLAY_BASE
	return of_overlay_fdt_apply(fdt, size, id, NULL);
#else
	return of_overlay_fdt_apply(fdt, size, id);
#endif
}

/*
 * Device links are freed by a worker, and keep their devices' nodes until then.
 * A kernel that cannot wait for that frees the overlay's nodes under it.
 */
static inline void vb_remove_overlay(int *id)
{
#ifndef HAVE_LINK_WAIT
	__flush_workqueue(system_long_wq);
#endif
	of_overlay_remove(id);
}

/* With @one_cell to read a specifier of one cell, or NULL for the usual three. */
static inline int vb_add_pwmchip(struct device *dev, const struct pwm_ops *ops,
				 typeof(of_pwm_single_xlate) *one_cell)
{
	struct pwm_chip *chip;

#ifdef HAVE_PWMCHIP_ALLOC
	chip = devm_pwmchip_alloc(dev, 1, 0);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
#else
	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;
	chip->dev = dev;
	chip->npwm = 1;
#endif
	chip->ops = ops;
	chip->of_xlate = one_cell;
#ifdef HAVE_PWM_N_CELLS
	chip->of_pwm_n_cells = one_cell ? 1 : 3;
#endif

	return devm_pwmchip_add(dev, chip);
}

#endif
