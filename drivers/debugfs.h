/* SPDX-License-Identifier: GPL-2.0 */
/* <debugfs>/panel-auo/<device>: what is fitted, and how its last cycle went. */
#ifndef PANEL_AUO_DEBUGFS_H
#define PANEL_AUO_DEBUGFS_H

#include "panel-auo.h"

#ifdef CONFIG_DEBUG_FS
void auo_debugfs_init(void);
void auo_debugfs_exit(void);
int auo_debugfs_add(struct auo_panel *auo);
#else
static inline void auo_debugfs_init(void) { }
static inline void auo_debugfs_exit(void) { }
static inline int auo_debugfs_add(struct auo_panel *auo) { return 0; }
#endif

#endif
