// SPDX-License-Identifier: GPL-2.0
/* A line that is a regulator. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "line-supply.h"

static struct regulator *auo_regulator_of(struct auo_line *line)
{
	return container_of(line, struct auo_supply, line)->regulator;
}

static int auo_supply_sense(struct auo_line *line)
{
	return regulator_is_enabled(auo_regulator_of(line));
}

static int auo_supply_drive(struct auo_line *line, bool on)
{
	struct regulator *regulator = auo_regulator_of(line);

	return on ? regulator_enable(regulator) : regulator_disable(regulator);
}

/* Users are counted, so one that is off may not be disabled. */
static const struct auo_line_ops auo_supply_ops = {
	.sense = auo_supply_sense,
	.drive = auo_supply_drive,
	.keep_off = true,
	.shared = true,
};

/*
 * A shared rail drops when its last user lets go, and an always-on rail never
 * does, so only the regulator core knows when a supply went off.
 */
static int auo_supply_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_supply *supply = container_of(nb, struct auo_supply, notifier);

	if (event & (REGULATOR_EVENT_DISABLE | REGULATOR_EVENT_FORCE_DISABLE))
		atomic64_set(&supply->line.off_at, ktime_get());

	return NOTIFY_OK;
}

int auo_supply_request(struct auo_supply *supply, struct device *dev, const char *id,
		       const char *property)
{
	struct regulator *regulator = devm_regulator_get(dev, id);

	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	auo_line_wire(&supply->line, &auo_supply_ops, dev, property);
	supply->regulator = regulator;
	supply->notifier.notifier_call = auo_supply_notify;

	return devm_regulator_register_notifier(regulator, &supply->notifier);
}

static int auo_assumed_sense(struct auo_line *line)
{
	return 1;
}

static int auo_assumed_drive(struct auo_line *line, bool on)
{
	return 0;
}

/* For a rail that the tree leaves out. It acts as an always-on regulator does. */
void auo_supply_assume(struct auo_supply *supply, struct device *dev, const char *property)
{
	static const struct auo_line_ops ops = {
		.sense = auo_assumed_sense,
		.drive = auo_assumed_drive,
		.shared = true,
	};

	auo_line_wire(&supply->line, &ops, dev, property);
}

/* If both are one rail, leave @supply alone from now on, as if the board had tied it on. */
void auo_supply_yield_to(struct auo_supply *supply, const struct auo_supply *other)
{
	if (other->regulator && regulator_is_equal(supply->regulator, other->regulator))
		supply->line.ops = NULL;
}

/* Refuse a voltage that would harm the panel, and warn of one that it does not run on. */
int auo_supply_check(const struct auo_supply *supply, const struct auo_model *model,
		     const struct auo_supply_limits *range)
{
	int uv = supply->regulator ? regulator_get_voltage(supply->regulator) : 0;
	const struct auo_line *line = &supply->line;

	/* Plenty of regulators do not know their voltage. */
	if (uv <= 0)
		return 0;

	if (uv > range->abs_max_mv * 1000)
		return dev_err_probe(line->dev, -EINVAL,
				     "%s is %d mV, over the %s maximum of %u mV; %s runs on %u to %u mV\n",
				     line->property, DIV_ROUND_UP(uv, 1000),
				     range->abs_max_mv > range->max_mv ? "absolute" : "operating",
				     range->abs_max_mv, model->name, range->min_mv, range->max_mv);

	if (uv < range->min_mv * 1000 || uv > range->max_mv * 1000)
		dev_warn(line->dev, "%s is %d mV; %s runs on %u to %u mV\n", line->property,
			 uv / 1000, model->name, range->min_mv, range->max_mv);

	return 0;
}
