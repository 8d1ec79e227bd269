/* SPDX-License-Identifier: GPL-2.0 */
/* A line that is a PWM. It is on while it has any duty. */
#ifndef PANEL_AUO_LINE_PWM_H
#define PANEL_AUO_LINE_PWM_H

#include <linux/pwm.h>

#include "core.h"
#include "line.h"

/**
 * struct auo_pwm - a line that is a PWM
 * @line: the line
 * @device: what drives it
 * @state: what @device puts out while the line is on
 * @lag_ns: how long a change may take to reach the pin
 * @first_lag_ns: the same for the next change alone, under the bootloader's period
 * @on_bridge: @device is part of the chip that sends the video
 */
struct auo_pwm {
	struct auo_line line;
	struct pwm_device *device;
	struct pwm_state state;
	u64 lag_ns;
	u64 first_lag_ns;
	bool on_bridge;
};

int auo_pwm_request(struct auo_pwm *pwm, const struct auo_core *core);
bool auo_pwm_read_duty(const struct auo_pwm *pwm, u64 *duty);
int auo_pwm_set_duty(struct auo_pwm *pwm, u64 duty);
void auo_pwm_stop(struct auo_pwm *pwm);
void auo_pwm_reclaim(struct auo_pwm *pwm, const struct auo_core *core);
u64 auo_pwm_lag_of(const struct auo_core *core, const struct device_node *np);

static inline u64 auo_pwm_period(const struct auo_pwm *pwm)
{
	return pwm->state.period;
}

static inline bool auo_pwm_is_inverted(const struct auo_pwm *pwm)
{
	return pwm->state.polarity != PWM_POLARITY_NORMAL;
}

#endif
