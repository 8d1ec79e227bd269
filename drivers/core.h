/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What every part of the driver is given.
 *
 * Times are on the monotonic clock. The boottime clock jumps when the RTC
 * resumes, which may be in the middle of a delay. A time of 0 is an edge that
 * we never saw.
 */
#ifndef PANEL_AUO_CORE_H
#define PANEL_AUO_CORE_H

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/of.h>

#include "deadline.h"
#include "model.h"

/**
 * struct auo_core - what the parts of one panel share
 * @dev: the panel's device
 * @model: what the compatible says is fitted
 * @lock: protects every part, and is held across waits so that no two
 *	sequences interleave. Our own backlight device's locks come first. Some
 *	hosts call us on the way to signalling a fence, which memory reclaim may
 *	wait for, so nothing is allocated under it.
 * @limits: those of the power sequence
 */
struct auo_core {
	struct device *dev;
	const struct auo_model *model;
	struct mutex lock; /* see above */
	struct auo_limits limits;
};

static inline bool auo_is_edp(const struct auo_core *core)
{
	return core->model->link == AUO_LINK_EDP;
}

static inline bool auo_has(const struct auo_core *core, const char *property)
{
	return of_find_property(core->dev->of_node, property, NULL);
}

#endif
