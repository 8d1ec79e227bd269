/* SPDX-License-Identifier: GPL-2.0 */
/* A line that is a regulator. */
#ifndef PANEL_AUO_LINE_SUPPLY_H
#define PANEL_AUO_LINE_SUPPLY_H

#include <linux/notifier.h>

#include "line.h"
#include "model.h"

/**
 * struct auo_supply - a line that is a regulator
 * @line: the line
 * @regulator: what switches it, or NULL
 * @notifier: learns when it really drops
 */
struct auo_supply {
	struct auo_line line;
	struct regulator *regulator;
	struct notifier_block notifier;
};

int auo_supply_request(struct auo_supply *supply, struct device *dev, const char *id,
		       const char *property);
void auo_supply_assume(struct auo_supply *supply, struct device *dev, const char *property);
void auo_supply_yield_to(struct auo_supply *supply, const struct auo_supply *other);
int auo_supply_check(const struct auo_supply *supply, const struct auo_model *model,
		     const struct auo_supply_limits *range);

#endif
