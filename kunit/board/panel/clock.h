/* SPDX-License-Identifier: GPL-2.0 */
/* The panel's time, which runs on whatever the kernel's clocks do. */
#ifndef VB_CLOCK_H
#define VB_CLOCK_H

#include <linux/ktime.h>

ktime_t vb_now(void);
void vb_clock_sleep(s64 us);
bool vb_clock_can_jump(void);
void vb_clock_jump(void);
void vb_clock_jump_in(unsigned int us);
void vb_clock_settle(void);

#endif
