/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated panel: its pins, its HPD, its EDID and DPCD, and a record of every edge. */
#ifndef VB_PANEL_H
#define VB_PANEL_H

#include <linux/mutex.h>

#include "clock.h"
#include "judge.h"

#define VB_TRACE_SIZE	512
#define VB_EDID_ADDRESS	0x50

struct drm_dp_aux_msg;

struct vb_edge {
	ktime_t at;
	enum vb_signal signal;
	bool high;
};

struct vb_panel {
	/* How this unit behaves. Tests set these. */
	unsigned int hpd_delay_us;	/* from when VDD has risen */
	unsigned int hpd_stuck;		/* for this many more power-ups */
	u8 edid[2 * VB_EDID_SIZE];
	unsigned int eeprom_byte_us;
	unsigned int edid_size;		/* reads beyond it fail; 0 for no EEPROM */

	struct mutex lock; /* protects the rest */
	struct vb_judge judge;
	ktime_t hpd_due;
	u8 edid_offset;
	u64 period_ns, duty_ns;
	ktime_t pwm_due;		/* when the next two take over, or 0 */
	u64 next_period_ns, next_duty_ns;

	unsigned int rises[VB_NR_SIGNALS];
	unsigned int edid_reads;	/* of the base block, to its end */
	unsigned int pwm_updates;
	/* The first edges only. */
	struct vb_edge trace[VB_TRACE_SIZE];
	unsigned int trace_size;
};

void vb_panel_init(struct vb_panel *panel, const struct vb_sheet *sheet);
void vb_panel_preset(struct vb_panel *panel, enum vb_signal signal);
void vb_panel_lose_track(struct vb_panel *panel);
void vb_panel_kill(struct vb_panel *panel);
void vb_panel_drive(struct vb_panel *panel, enum vb_signal signal, bool high);
void vb_panel_supply(struct vb_panel *panel, enum vb_signal rail, int mv);
void vb_panel_pwm(struct vb_panel *panel, u64 period_ns, u64 duty_ns, bool late);
bool vb_panel_is_high(struct vb_panel *panel, enum vb_signal signal);
int vb_panel_eeprom(struct vb_panel *panel, bool read, u8 *data, size_t size);
ssize_t vb_panel_aux(struct vb_panel *panel, struct drm_dp_aux_msg *msg);
unsigned long vb_panel_broken(struct vb_panel *panel);
void vb_panel_forget(struct vb_panel *panel);

#endif
