// SPDX-License-Identifier: GPL-2.0
/* A line that is a PWM. */

#include <linux/math64.h>

#include "compat.h"
#include "line-pwm.h"

static struct auo_pwm *to_auo_pwm(struct auo_line *line)
{
	return container_of(line, struct auo_pwm, line);
}

static int auo_pwm_apply(struct auo_pwm *pwm, bool enabled, u64 duty)
{
	struct pwm_state state = pwm->state;

	state.enabled = enabled;
	state.duty_cycle = duty;

	return pwm_apply_might_sleep(pwm->device, &state);
}

/* The time that the line is high, in a period of ours. False if it cannot be read. */
bool auo_pwm_read_duty(const struct auo_pwm *pwm, u64 *duty)
{
	struct pwm_state found;

	/* The core knows only what the controller can report, or was last told. */
	pwm_get_state(pwm->device, &found);
	if (!found.period && !auo_compat_pwm_can_report(pwm->device))
		return false;

	*duty = pwm_get_relative_duty_cycle(&found, pwm->state.period);
	if (found.polarity != pwm->state.polarity)
		*duty = pwm->state.period - *duty;
	if (!found.enabled)
		*duty = 0;

	return true;
}

/* One that cannot say may well be running. */
static int auo_pwm_sense(struct auo_line *line)
{
	u64 duty;

	return !auo_pwm_read_duty(to_auo_pwm(line), &duty) || duty;
}

static int auo_pwm_drive(struct auo_line *line, bool on)
{
	struct auo_pwm *pwm = to_auo_pwm(line);

	/* A stopped PWM may rest at either level, so off is a duty of 0. */
	return auo_pwm_apply(pwm, true, on ? pwm->state.duty_cycle : 0);
}

/* One that is found running keeps the bootloader's waveform. */
static const struct auo_line_ops auo_pwm_ops = {
	.sense = auo_pwm_sense,
	.drive = auo_pwm_drive,
	.keep_on = true,
};

/* What it puts out while it is on: at once, if it is. */
int auo_pwm_set_duty(struct auo_pwm *pwm, u64 duty)
{
	pwm->state.duty_cycle = duty;

	return pwm->line.on ? auo_line_refresh(&pwm->line) : 0;
}

/* Stop the controller of a line that is off. auo_line_refresh() has it hold the line low again. */
void auo_pwm_stop(struct auo_pwm *pwm)
{
	if (auo_pwm_apply(pwm, false, 0))
		dev_err(pwm->line.dev, "cannot stop pwms\n");
}

int auo_pwm_request(struct auo_pwm *pwm, const struct auo_core *core)
{
	const struct auo_pwm_limits *range = &core->model->pwm;
	struct device *dev = core->dev;
	u64 period;

	if (!IS_ENABLED(CONFIG_PWM))
		return dev_err_probe(dev, -ENODEV, "pwms needs a kernel with CONFIG_PWM\n");

	pwm->device = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->device))
		return dev_err_probe(dev, PTR_ERR(pwm->device), "cannot get pwms\n");

	auo_line_wire(&pwm->line, &auo_pwm_ops, dev, "pwms");
	pwm_init_state(pwm->device, &pwm->state);

	period = pwm->state.period;
	if (period * range->min_hz > NSEC_PER_SEC || period * range->max_hz < NSEC_PER_SEC)
		return dev_err_probe(dev, -EINVAL,
				     "pwms has a period of %llu ns (%llu Hz); %s allows %u to %u Hz\n",
				     period, period ? div64_u64(NSEC_PER_SEC, period) : 0,
				     core->model->name, range->min_hz, range->max_hz);

	return 0;
}
