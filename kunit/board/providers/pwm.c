// SPDX-License-Identifier: GPL-2.0
/* A PWM controller, of each kind that the kernel has drivers for. */

#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/pm.h>

#include "providers.h"

const struct vb_pwm_kind vb_pwm_kinds[VB_NR_PWM_KINDS] = {
	[VB_PWM_IDEAL] = { "ideal" },
	/* pwm-bcm2835, -tegra, -rcar, -tiehrpwm, -mediatek and -samsung */
	[VB_PWM_BLIND] = { "no get_state", .no_get_state = true },
	/* pwm-imx-tpm and -stm32 */
	[VB_PWM_WAKEFUL] = { "refuses to suspend", .refuses_suspend = true },
	/* Counters in PMICs and microcontrollers. Of 255 or more steps, 261 suit 5% the worst. */
	[VB_PWM_255_STEPS] = { "255 steps", .steps = 255 },
	[VB_PWM_261_STEPS] = { "261 steps", .steps = 261 },
	/* The PWM API promises no level for a disabled output. */
	[VB_PWM_RESTS_HIGH] = { "rests high", .rests_high = true },
};

static u64 vb_pwm_high_ns(const struct vb_pwm_kind *kind, const struct pwm_state *state)
{
	u64 duty = state->duty_cycle;

	if (!state->enabled)
		return kind->rests_high ? state->period : 0;

	if (kind->steps)
		duty = div_u64(div64_u64(duty * kind->steps, state->period) * state->period,
			       kind->steps);

	return state->polarity == PWM_POLARITY_NORMAL ? duty : state->period - duty;
}

/* An inverted wiring has an inverter after the controller. */
static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	struct vb_wires *wires = vb_wires;
	const struct vb_pwm_kind *kind = wires->wiring->pwm;
	u64 high_ns = vb_pwm_high_ns(kind, state);

	if (vb_fault(wires, VB_LINE_PWM))
		return -EIO;

	/* As pwm-tiehrpwm does: it stops only a channel that the core knows to be running. */
	if (kind->no_get_state && !state->enabled && !pwm->state.enabled)
		return 0;

	if (wires->wiring->pwm_inverted)
		high_ns = state->period - high_ns;

	wires->pwm = *state;
	wires->lines[VB_LINE_PWM] = high_ns;
	vb_panel_pwm(wires->panel, state->period, high_ns);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	*state = vb_wires->pwm;

	return 0;
}

static int vb_pwm_probe(struct platform_device *pdev)
{
	static const struct pwm_ops ops = { .apply = vb_pwm_apply, .get_state = vb_pwm_get_state };
	static const struct pwm_ops blind_ops = { .apply = vb_pwm_apply };

	return vb_add_pwmchip(&pdev->dev, vb_wires->wiring->pwm->no_get_state ? &blind_ops : &ops);
}

static int vb_pwm_suspend(struct device *dev)
{
	return vb_wires->wiring->pwm->refuses_suspend && vb_wires->pwm.enabled ? -EBUSY : 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vb_pwm_pm_ops, vb_pwm_suspend, NULL);

static const struct of_device_id vb_pwm_match[] = {
	{ .compatible = "test,vb-pwm" },
	{ }
};

struct platform_driver vb_pwm_driver = {
	.probe = vb_pwm_probe,
	.driver = {
		.name = "vb-pwm",
		.of_match_table = vb_pwm_match,
		.pm = pm_sleep_ptr(&vb_pwm_pm_ops),
	},
};
