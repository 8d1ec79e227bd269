// SPDX-License-Identifier: GPL-2.0
/* The backlight as another driver's device, behind a phandle. Without one, there is no device. */

#include <linux/backlight.h>

#include "backlight.h"
#include "line-pwm.h"

/**
 * struct auo_other - a backlight that another driver has
 * @base: the backlight
 * @device: that driver's device, or NULL
 * @lag_ns: how long after a call its PWM may change at the pin
 * @on: we have let it shine
 * @dark_at: when it was last out at the pin, or 0
 */
struct auo_other {
	struct auo_backlight base;
	struct backlight_device *device;
	u64 lag_ns;
	bool on;
	ktime_t dark_at;
};

static struct auo_other *to_auo_other(struct auo_backlight *bl)
{
	return container_of(bl, struct auo_other, base);
}

/* It switches all of its lines at once, so every delay comes first. */
static int auo_other_up(struct auo_backlight *bl)
{
	struct auo_other *other = to_auo_other(bl);
	int err;

	if (other->on ||
	    auo_too_soon(bl, AUO_VIDEO_TO_VLED, bl->video_at) ||
	    auo_too_soon(bl, AUO_VIDEO_TO_LIGHT, bl->video_at))
		return 0;

	dev_dbg(bl->core->dev, "backlight on\n");
	other->on = true;
	err = backlight_enable(other->device);
	if (err)
		dev_err(bl->core->dev, "cannot switch backlight on: %pe\n", ERR_PTR(err));

	return err;
}

static ktime_t auo_other_down(struct auo_backlight *bl)
{
	struct auo_other *other = to_auo_other(bl);

	if (other->on) {
		dev_dbg(bl->core->dev, "backlight off\n");
		backlight_disable(other->device);
		other->on = false;
		other->dark_at = ktime_add_ns(ktime_get(), other->lag_ns);
	}

	return other->dark_at;
}

/* One that the user has blanked is left alone, or resume would light it. */
static ktime_t auo_other_suspend(struct auo_backlight *bl)
{
	struct auo_other *other = to_auo_other(bl);

	if (other->device && backlight_is_blank(other->device))
		return other->dark_at;

	return auo_other_down(bl);
}

static int auo_other_adopt(struct auo_backlight *bl, bool *lit, bool *partly_on)
{
	struct backlight_device *device = to_auo_other(bl)->device;

	/* A light that we know nothing of may well be on. */
	*lit = !device || backlight_get_brightness(device);
	*partly_on = false;

	return 0;
}

static void auo_other_keep(struct auo_backlight *bl)
{
	to_auo_other(bl)->on = true;
}

/*
 * Unless it shows a boot picture, it stays dark whatever brightness it is given.
 * The DRM core does not get it: that would light it straight after enable().
 */
static struct backlight_device *auo_other_publish(struct auo_backlight *bl)
{
	if (!bl->has_video)
		backlight_disable(to_auo_other(bl)->device);

	return NULL;
}

static const struct auo_backlight_ops auo_other_ops = {
	.up = auo_other_up,
	.down = auo_other_down,
	.adopt = auo_other_adopt,
	.keep = auo_other_keep,
	.publish = auo_other_publish,
	.suspend = auo_other_suspend,
};

struct auo_backlight *auo_other_backlight_create(struct auo_core *core)
{
	static struct lock_class_key outside_backlight_locks;
	struct auo_other *other = devm_kzalloc(core->dev, sizeof(*other), GFP_KERNEL);

	if (!other)
		return ERR_PTR(-ENOMEM);

	other->device = devm_of_find_backlight(core->dev);
	if (IS_ERR(other->device))
		return ERR_PTR(dev_err_probe(core->dev, PTR_ERR(other->device),
					     "cannot get backlight\n"));

	if (other->device)
		other->lag_ns = auo_pwm_lag_of(core, dev_of_node(other->device->dev.parent));

	/* We call that device under our lock, whereas our own calls us under its. */
	lockdep_set_class(&core->lock, &outside_backlight_locks);
	auo_backlight_init(&other->base, core, &auo_other_ops);

	return &other->base;
}
