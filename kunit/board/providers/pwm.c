// SPDX-License-Identifier: GPL-2.0
/* A PWM controller, of each kind that the kernel has drivers for. */

#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/pm.h>

#include "providers.h"

#define VB_TICK_NS	20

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
	/* pwm-rockchip, -imx27, -imx-tpm and -atmel */
	[VB_PWM_LATE] = { "late", .late = true },
	/* pwm-tiehrpwm and -tiecap */
	[VB_PWM_LATE_AND_BLIND] = { "late, no get_state", .late = true, .no_get_state = true },
	/* The API allows this too. */
	[VB_PWM_FREEZES] = { "late, and freezes", .late = true, .freezes = true },
	/* pwm-cros-ec. The board's own period stands for the one in the EC's firmware. */
	[VB_PWM_CROS_EC] = { "no period", .scale = 65535, .late = true },
	/* pwm-rcar */
	[VB_PWM_NO_ZERO] = { "refuses a duty of 0", .no_get_state = true, .no_zero = true },
	/* pwm-samsung, -omap-dmtimer, -meson, -twl and -twl-led */
	[VB_PWM_THIN_ZERO] = { "pulses at a duty of 0", .no_get_state = true, .thin_zero = true },
};

static u64 vb_pwm_high_ns(const struct vb_pwm_kind *kind, const struct pwm_state *state)
{
	u64 duty = state->duty_cycle;

	if (!state->enabled)
		return kind->rests_high ? state->period : 0;

	if (kind->thin_zero)
		duty = max_t(u64, duty, VB_TICK_NS);
	if (kind->steps)
		duty = div_u64(div64_u64(duty * kind->steps, state->period) * state->period,
			       kind->steps);

	return state->polarity == PWM_POLARITY_NORMAL ? duty : state->period - duty;
}

static void vb_pwm_put_out(struct vb_wires *wires, bool late)
{
	u64 high_ns = wires->pwm_cut_off ? 0 : wires->pwm_high_ns;

	wires->lines[VB_LINE_PWM] = high_ns;
	vb_panel_pwm(wires->panel, wires->pwm_period_ns, high_ns, late);
}

void vb_pwm_connect(struct vb_wires *wires, bool connected)
{
	if (wires->pwm_cut_off == connected) {
		wires->pwm_cut_off = !connected;
		vb_pwm_put_out(wires, false);
	}
}

/* An inverted wiring has an inverter after the controller. */
static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	struct vb_wires *wires = vb_wires;
	const struct vb_pwm_kind *kind = wires->wiring->pwm;
	u64 high_ns = vb_pwm_high_ns(kind, state), period_ns = state->period;
	bool late = kind->late && wires->pwm.enabled && state->enabled;

	if (vb_fault(wires, VB_LINE_PWM))
		return -EIO;

	if (kind->scale && (state->period != kind->scale || state->polarity != PWM_POLARITY_NORMAL))
		return -EINVAL;
	if (kind->no_zero && state->enabled && !state->duty_cycle)
		return -EINVAL;

	/* As pwm-tiehrpwm does: it stops only a channel that the core knows to be running. */
	if (kind == &vb_pwm_kinds[VB_PWM_BLIND] && !state->enabled && !pwm->state.enabled)
		return 0;

	if (wires->wiring->pwm_inverted)
		high_ns = period_ns - high_ns;
	if (kind->freezes && !state->enabled)
		high_ns = vb_panel_is_high(wires->panel, VB_PWM) ? period_ns : 0;
	if (kind->scale) {
		period_ns = wires->wiring->pwm_period_ns;
		high_ns = div_u64(high_ns * period_ns, kind->scale);
	}

	wires->pwm = *state;
	wires->pwm_period_ns = period_ns;
	wires->pwm_high_ns = high_ns;
	vb_pwm_put_out(wires, late);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	*state = vb_wires->pwm;

	return 0;
}

/* The one cell is the channel. */
static struct pwm_device *vb_pwm_by_channel(struct pwm_chip *chip,
					    const struct of_phandle_args *args)
{
	struct pwm_device *pwm = of_pwm_single_xlate(chip, args);

	if (!IS_ERR(pwm))
		pwm->args.period = vb_wires->wiring->pwm->scale;

	return pwm;
}

static int vb_pwm_probe(struct platform_device *pdev)
{
	static const struct pwm_ops ops = { .apply = vb_pwm_apply, .get_state = vb_pwm_get_state };
	static const struct pwm_ops blind_ops = { .apply = vb_pwm_apply };
	const struct vb_pwm_kind *kind = vb_wires->wiring->pwm;

	return vb_add_pwmchip(&pdev->dev, kind->no_get_state ? &blind_ops : &ops,
			      kind->scale ? vb_pwm_by_channel : NULL);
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
