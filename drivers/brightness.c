// SPDX-License-Identifier: GPL-2.0
/* The brightness scale: even steps of perceived lightness, from the least duty to full. */

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "brightness.h"

/* The coarsest PWM that we allow for. It rounds the period and the duty down to a step. */
#define AUO_FEWEST_PWM_STEPS	255

/* Lightness is a fraction of this many bits. Its cube times a period fits in a u64. */
#define AUO_LIGHTNESS_BITS	12
#define AUO_FULL_LIGHTNESS	BIT(AUO_LIGHTNESS_BITS)

void auo_scale_init(struct auo_scale *scale, const struct auo_pwm_limits *range, u64 period)
{
	u64 step = DIV_ROUND_UP_ULL(period, AUO_FEWEST_PWM_STEPS);
	unsigned int percent = range->min_duty;

	if ((period - step) * range->slow_hz > NSEC_PER_SEC)
		percent = range->slow_min_duty;

	scale->period = period;
	scale->least = DIV_ROUND_UP_ULL(period * percent, 100) + step;
}

/* The eye takes lightness to be about the cube root of the light. */
static u64 auo_lightness_to_duty(const struct auo_scale *scale, u64 lightness)
{
	return (scale->period * lightness * lightness * lightness) >> (3 * AUO_LIGHTNESS_BITS);
}

/* For levels from 1. */
u64 auo_level_to_duty(const struct auo_scale *scale, unsigned int level)
{
	unsigned int dimmest = 0, bit, steps;

	for (bit = AUO_FULL_LIGHTNESS / 2; bit; bit /= 2)
		if (auo_lightness_to_duty(scale, dimmest | bit) <= scale->least)
			dimmest |= bit;

	steps = (AUO_FULL_LIGHTNESS - dimmest) * (level - 1) / (AUO_MAX_LEVEL - 1);

	return max(scale->least, auo_lightness_to_duty(scale, dimmest + steps));
}

/* The lowest level that is at least as bright. */
unsigned int auo_duty_to_level(const struct auo_scale *scale, u64 duty)
{
	unsigned int level = AUO_MAX_LEVEL;

	while (level > 1 && auo_level_to_duty(scale, level - 1) >= duty)
		level--;

	return level;
}
