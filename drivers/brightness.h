/* SPDX-License-Identifier: GPL-2.0 */
/* The brightness scale: even steps of perceived lightness, from the least duty to full. */
#ifndef PANEL_AUO_BRIGHTNESS_H
#define PANEL_AUO_BRIGHTNESS_H

#include "model.h"

#define AUO_MAX_LEVEL	255

/**
 * struct auo_scale - the duties of one PWM
 * @period: the greatest
 * @least: that of level 1
 */
struct auo_scale {
	u64 period;
	u64 least;
};

void auo_scale_init(struct auo_scale *scale, const struct auo_pwm_limits *range, u64 period);
u64 auo_level_to_duty(const struct auo_scale *scale, unsigned int level);
unsigned int auo_duty_to_level(const struct auo_scale *scale, u64 duty);

#endif
