// SPDX-License-Identifier: GPL-2.0
/* Switch a line of any kind, and remember when. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string_helpers.h>

#include "line.h"

/* Switching off is worth a second try: one lost bus transfer must not leave power on. */
#define AUO_OFF_TRIES	2

void auo_line_wire(struct auo_line *line, const struct auo_line_ops *ops, struct device *dev,
		   const char *property)
{
	line->ops = ops;
	line->dev = dev;
	line->property = property;
}

static int auo_line_set(struct auo_line *line, bool on, unsigned int tries)
{
	int err;

	do {
		err = line->ops->drive(line, on);
	} while (err && --tries);

	if (err) {
		dev_err(line->dev, "cannot switch %s %s: %pe\n", line->property, str_on_off(on),
			ERR_PTR(err));
		return err;
	}

	if (line->on != on)
		dev_dbg(line->dev, "%s %s\n", line->property, str_on_off(on));
	line->on = on;

	return 0;
}

static ktime_t auo_line_edge_at(const struct auo_line *line)
{
	return max(ktime_get(), line->settled_at);
}

/* Take the line over as it is, without an edge. */
int auo_line_adopt(struct auo_line *line)
{
	int on;

	if (!auo_line_is_wired(line))
		return 0;

	/* Some lines cannot be read back. All that is safe then is that it goes off now. */
	on = line->ops->sense(line);
	if (on < 0) {
		on = 0;
		atomic64_set(&line->off_at, ktime_get());
	}

	dev_dbg(line->dev, "%s found %s\n", line->property, str_on_off(on));

	if (on ? line->ops->keep_on : line->ops->keep_off) {
		line->on = on;
		return 0;
	}

	return auo_line_set(line, on, AUO_OFF_TRIES);
}

/*
 * For a line that others have had since we last drove it. Returns whether it
 * reads as on. Whatever it reads, switching it off next reaches the pin, or at
 * least the regulator core.
 */
bool auo_line_reclaim(struct auo_line *line)
{
	bool on;

	if (!auo_line_is_wired(line))
		return true;

	on = line->ops->sense(line) > 0;
	if (!on)
		atomic64_set(&line->off_at, ktime_get());

	if (!line->ops->shared)
		line->on = true;
	else if (line->on != on)
		auo_line_set(line, on, AUO_OFF_TRIES);

	return on;
}

int auo_line_on(struct auo_line *line)
{
	int err;

	if (auo_line_is_up(line))
		return 0;

	err = auo_line_set(line, true, 1);
	if (!err)
		line->on_at = auo_line_edge_at(line);

	return err;
}

int auo_line_off(struct auo_line *line)
{
	int err;

	if (!line->on)
		return 0;

	err = auo_line_set(line, false, AUO_OFF_TRIES);
	if (!err && !line->ops->shared)
		atomic64_set(&line->off_at, auo_line_edge_at(line));

	return err;
}

/* Drive the line again as it is, for a kind whose output has changed under it. */
int auo_line_refresh(struct auo_line *line)
{
	return auo_line_set(line, line->on, 1);
}
