/* SPDX-License-Identifier: GPL-2.0 */
/* Mistakes that show in the panel's node alone. */
#ifndef PANEL_AUO_WIRING_H
#define PANEL_AUO_WIRING_H

#include "core.h"

int auo_wiring_check(const struct auo_core *core, bool under_aux_bus);

#endif
