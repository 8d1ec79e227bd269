/* SPDX-License-Identifier: GPL-2.0 */
/* A line to the panel that is either on or off: a supply, a GPIO or a PWM. */
#ifndef PANEL_AUO_LINE_H
#define PANEL_AUO_LINE_H

#include <linux/atomic.h>
#include <linux/ktime.h>

struct auo_line;

/**
 * struct auo_line_ops - a kind of line
 * @sense: returns 1 for on, 0 for off, or an error
 * @drive: switches the line
 * @keep_on: a line that is found on is ours without being driven
 * @keep_off: the same for one that is found off
 * @shared: others may hold the line on, so the kind itself sets &auo_line.off_at
 */
struct auo_line_ops {
	int (*sense)(struct auo_line *line);
	int (*drive)(struct auo_line *line, bool on);
	bool keep_on;
	bool keep_off;
	bool shared;
};

/**
 * struct auo_line - a line to the panel that is either on or off
 * @ops: NULL if the board does not let us switch the line. Switching it then
 *	does nothing, and nothing waits for it.
 * @dev: the panel's device, for messages
 * @property: the device tree property that describes the line
 * @on: we hold the line on. It stays set if switching off fails.
 * @settled_at: when the last change is sure to have reached the pin. Only a
 *	kind that may be late sets it. @on_at and @off_at are never earlier.
 * @on_at: when it last came on, or 0
 * @off_at: when it last went off, or 0. Another user of a shared line may be
 *	the one to drop it, so this is written without the panel's lock.
 */
struct auo_line {
	const struct auo_line_ops *ops;
	struct device *dev;
	const char *property;

	bool on;
	ktime_t settled_at;
	ktime_t on_at;
	atomic64_t off_at;
};

void auo_line_wire(struct auo_line *line, const struct auo_line_ops *ops, struct device *dev,
		   const char *property);
int auo_line_adopt(struct auo_line *line);
bool auo_line_reclaim(struct auo_line *line);
int auo_line_on(struct auo_line *line);
int auo_line_off(struct auo_line *line);
int auo_line_refresh(struct auo_line *line);

static inline bool auo_line_is_wired(const struct auo_line *line)
{
	return line->ops;
}

/* On, or tied on by the board. */
static inline bool auo_line_is_up(const struct auo_line *line)
{
	return line->on || !auo_line_is_wired(line);
}

static inline ktime_t auo_line_off_at(const struct auo_line *line)
{
	return atomic64_read(&line->off_at);
}

#endif
