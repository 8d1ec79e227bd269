/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between the kernels we build for. The rest of the
 * code is written for the newest API.
 *
 * Stable kernels backport, so version numbers prove nothing. Instead, for each
 * line below, compat.mk defines HAVE_<NAME> if the header has the word.
 *
 * probe ADD_EDID_MODES		drm/drm_edid.h		drm_edid_connector_add_modes
 * probe AUX_SET_POWERED	drm/display/drm_dp_helper.h	drm_dp_dpcd_set_powered
 * probe DRM_OF_ORIENTATION	drm/drm_of.h		drm_of_get_panel_orientation
 * probe GET_TIMINGS		drm/drm_panel.h		get_timings
 * probe GPIO_DEVICE		linux/gpio/driver.h	gpiod_to_gpio_device
 * probe HRTIMER_SETUP		linux/hrtimer.h		hrtimer_setup
 * probe PANEL_ENABLED		drm/drm_panel.h		panel_enabled
 * probe PANEL_REFS		drm/drm_panel.h		drm_panel_get
 * probe PWM_MIGHT_SLEEP	linux/pwm.h		pwm_apply_might_sleep
 * probe PWM_WAVEFORM		linux/pwm.h		read_waveform
 */
#ifndef PANEL_AUO_COMPAT_H
#define PANEL_AUO_COMPAT_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

/* The symbol was renamed. It has no prompt, so a kernel may well lack it. */
#if IS_REACHABLE(CONFIG_DRM_DISPLAY_DP_AUX_BUS) || IS_REACHABLE(CONFIG_DRM_DP_AUX_BUS)
#define AUO_HAVE_AUX_BUS	1
#elif IS_ENABLED(CONFIG_DRM_DP_AUX_BUS)
#error "CONFIG_DRM_DP_AUX_BUS is a module, so CONFIG_DRM_PANEL_AUO has to be one"
#else
#define AUO_HAVE_AUX_BUS	0
#endif

#ifndef BACKLIGHT_POWER_ON
#include <linux/fb.h>
#define BACKLIGHT_POWER_ON	FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF	FB_BLANK_POWERDOWN
#endif

#ifndef HAVE_PWM_MIGHT_SLEEP
#define pwm_apply_might_sleep	pwm_apply_state
#endif

static inline bool auo_compat_pwm_can_report(const struct pwm_device *pwm)
{
#ifdef HAVE_PWM_WAVEFORM
	if (pwm->chip->ops->read_waveform)
		return true;
#endif
	return pwm->chip->ops->get_state;
}

static inline struct device *auo_compat_gpio_provider(struct gpio_desc *desc)
{
#if !defined(CONFIG_GPIOLIB)
	return NULL;
#elif defined(HAVE_GPIO_DEVICE)
	return gpio_device_to_device(gpiod_to_gpio_device(desc));
#else
	return gpiod_to_chip(desc)->parent;
#endif
}

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Mainline has removed the callback, but no kernel without it has been tried. */
#ifdef HAVE_GET_TIMINGS
#define AUO_GET_TIMINGS(func)	.get_timings = func,
#else
#define AUO_GET_TIMINGS(...)
#endif

#ifndef HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation	of_drm_get_panel_orientation
#endif

#ifdef HAVE_PANEL_REFS
#define AUO_HAVE_PANEL_REFS	1
#else
#define AUO_HAVE_PANEL_REFS	0
#define drm_panel_get(panel)	(panel)
#define drm_panel_put(panel)	((void)(panel))
#endif

/* For enable(), which kernels with this callback call under the lock of the followers. */
static inline bool auo_compat_follower_expects_light(struct drm_panel *panel)
{
#ifdef HAVE_PANEL_ENABLED
	struct drm_panel_follower *follower;

	list_for_each_entry(follower, &panel->followers, list)
		if (follower->funcs->panel_enabled)
			return true;
#endif
	return false;
}

#ifndef devm_drm_panel_alloc
static inline void *auo_compat_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct drm_panel_funcs *funcs, int connector_type)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!outer)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(outer + offset, dev, funcs, connector_type);

	return outer;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	auo_compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

/* Set the connector's EDID property and display info, and add the EDID's modes. */
static inline void auo_compat_publish_edid(struct drm_connector *connector,
					   const struct drm_edid *edid)
{
	drm_edid_connector_update(connector, edid);
#ifdef HAVE_ADD_EDID_MODES
	drm_edid_connector_add_modes(connector);
#endif
}

#if AUO_HAVE_AUX_BUS && IS_REACHABLE(CONFIG_DRM_DISPLAY_HELPER) && \
	IS_ENABLED(CONFIG_DRM_DISPLAY_DP_HELPER)
#define AUO_HAVE_DP_HELPER	1
#else
#define AUO_HAVE_DP_HELPER	0
#endif

/* Where the core can, have it refuse everyone's AUX transfers until the panel is awake. */
static inline void auo_compat_aux_set_powered(struct drm_dp_aux *aux, bool powered)
{
#if defined(HAVE_AUX_SET_POWERED) && AUO_HAVE_DP_HELPER
	if (aux)
		drm_dp_dpcd_set_powered(aux, powered);
#endif
}

/* Read a byte of the DPCD, to see whether the panel answers. Returns 0 or an error. */
static inline int auo_compat_aux_poll(struct drm_dp_aux *aux)
{
#if AUO_HAVE_DP_HELPER
	return drm_dp_dpcd_probe(aux, DP_DPCD_REV);
#else
	return -EOPNOTSUPP;
#endif
}

#endif
