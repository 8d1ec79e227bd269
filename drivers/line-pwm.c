// SPDX-License-Identifier: GPL-2.0
/* A line that is a PWM. */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of_graph.h>

#include "compat.h"
#include "line-pwm.h"

/* For a PWM that has no period from the tree or from its driver. Every model takes 1 kHz. */
#define AUO_USUAL_PERIOD_NS	NSEC_PER_MSEC

static struct auo_pwm *to_auo_pwm(struct auo_line *line)
{
	return container_of(line, struct auo_pwm, line);
}

static int auo_pwm_apply(struct auo_pwm *pwm, bool enabled, u64 duty)
{
	u64 lag_ns = max(pwm->lag_ns, pwm->first_lag_ns);
	struct pwm_state state = pwm->state;
	ktime_t settled_at;
	int err;

	state.enabled = enabled;
	state.duty_cycle = duty;

	err = pwm_apply_might_sleep(pwm->device, &state);
	if (err)
		return err;

	/* Many controllers finish the running period first, and do not wait for that. */
	settled_at = ktime_add_ns(ktime_get(), lag_ns);
	pwm->line.settled_at = max(pwm->line.settled_at, settled_at);
	pwm->first_lag_ns = 0;

	return 0;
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
	int err;

	if (on)
		return auo_pwm_apply(pwm, true, pwm->state.duty_cycle);

	/* A bridge stays awake for as long as its PWM runs, and asleep it drives no pin. */
	if (pwm->on_bridge && !auo_pwm_is_inverted(pwm))
		return auo_pwm_apply(pwm, false, 0);

	/* Any other may rest at either level once it is stopped, so off is a duty of 0. */
	err = auo_pwm_apply(pwm, true, 0);

	/* If it has no such duty, stopping it is all that is left. */
	return err == -EINVAL ? auo_pwm_apply(pwm, false, 0) : err;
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
	/* Some freeze the pin as it is. */
	auo_sleep_until(pwm->line.settled_at);

	if (auo_pwm_apply(pwm, false, 0))
		dev_err(pwm->line.dev, "cannot stop pwms\n");
}

/* Returns the provider's node, with a reference. If a cell is the period, it is the largest. */
static struct device_node *auo_pwm_parse(const struct device_node *np, u32 *largest)
{
	struct of_phandle_args args;
	int i;

	*largest = 0;
	if (of_parse_phandle_with_args_map(np, "pwms", "pwm", 0, &args))
		return NULL;

	for (i = 0; i < args.args_count; i++)
		*largest = max(*largest, args.args[i]);

	return args.np;
}

static u64 auo_slowest_period(const struct auo_core *core)
{
	return NSEC_PER_SEC / core->model->pwm.min_hz;
}

/* As auo_line_reclaim(). It may be running at any period. */
void auo_pwm_reclaim(struct auo_pwm *pwm, const struct auo_core *core)
{
	pwm->first_lag_ns = auo_slowest_period(core);
	auo_line_reclaim(&pwm->line);
}

/* How late the PWM of a node may be: by its period, or by the longest that the panel allows. */
u64 auo_pwm_lag_of(const struct auo_core *core, const struct device_node *np)
{
	u32 cell;

	of_node_put(auo_pwm_parse(np, &cell));

	/* A small cell is a channel's number, or flags. */
	return cell >= NSEC_PER_USEC ? cell : auo_slowest_period(core);
}

static bool auo_sends_our_video(const struct auo_core *core, const struct device_node *chip)
{
	struct device_node *endpoint = of_graph_get_endpoint_by_regs(core->dev->of_node, -1, -1);
	struct device_node *sender = NULL;
	bool same;

	if (endpoint)
		sender = of_graph_get_remote_port_parent(endpoint);
	same = sender && sender == chip;
	of_node_put(sender);
	of_node_put(endpoint);

	return same;
}

static int auo_pwm_check_period(const struct auo_core *core, u64 period)
{
	const struct auo_pwm_limits *range = &core->model->pwm;

	if (period * range->min_hz <= NSEC_PER_SEC && period * range->max_hz >= NSEC_PER_SEC)
		return 0;

	return dev_err_probe(core->dev, -EINVAL,
			     "pwms has a period of %llu ns (%llu Hz); %s allows %u to %u Hz\n",
			     period, div64_u64(NSEC_PER_SEC, period), core->model->name,
			     range->min_hz, range->max_hz);
}

int auo_pwm_request(struct auo_pwm *pwm, const struct auo_core *core)
{
	struct device *dev = core->dev;
	struct device_node *provider;
	struct pwm_state found;
	u32 cell;

	if (!IS_ENABLED(CONFIG_PWM))
		return dev_err_probe(dev, -ENODEV, "pwms needs a kernel with CONFIG_PWM\n");

	pwm->device = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->device))
		return dev_err_probe(dev, PTR_ERR(pwm->device), "cannot get pwms\n");

	auo_line_wire(&pwm->line, &auo_pwm_ops, dev, "pwms");

	provider = auo_pwm_parse(dev->of_node, &cell);
	pwm->on_bridge = auo_sends_our_video(core, provider);
	of_node_put(provider);

	pwm->lag_ns = auo_pwm_lag_of(core, dev->of_node);
	pwm_get_state(pwm->device, &found);
	if (found.enabled)
		pwm->first_lag_ns = found.period;
	else if (!auo_compat_pwm_can_report(pwm->device))
		pwm->first_lag_ns = auo_slowest_period(core);

	pwm_init_state(pwm->device, &pwm->state);
	if (!pwm->state.period)
		pwm->state.period = AUO_USUAL_PERIOD_NS;

	/* A period that the tree does not state may be the scale of the duty, and no time. */
	return pwm->state.period == cell ? auo_pwm_check_period(core, cell) : 0;
}
