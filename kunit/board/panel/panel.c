// SPDX-License-Identifier: GPL-2.0
/* The simulated panel. It runs no timer: HPD and a late PWM catch up whenever anyone looks. */

#include <linux/delay.h>
#include <linux/string.h>

#include <drm/display/drm_dp_helper.h>

#include "panel.h"

void vb_panel_init(struct vb_panel *panel, const struct vb_sheet *sheet)
{
	mutex_init(&panel->lock);
	panel->judge.sheet = sheet;
	panel->hpd_delay_us = 80 * USEC_PER_MSEC;
	panel->edid_size = VB_EDID_SIZE;
	memcpy(panel->edid, sheet->edid, VB_EDID_SIZE);
}

static bool vb_panel_shines(const struct vb_panel *panel)
{
	const bool *high = panel->judge.high;

	return high[VB_VLED] && high[VB_PWM] && high[VB_LED_EN];
}

/* Start with @signal high, as if it had been for a long time. */
void vb_panel_preset(struct vb_panel *panel, enum vb_signal signal)
{
	bool *high = panel->judge.high;

	high[signal] = true;
	high[VB_HPD] = high[VB_VDD] && panel->judge.sheet->link == VB_EDP;
	high[VB_LIGHT] = vb_panel_shines(panel);
}

/* Others have had the panel, unwatched, so no edge until now counts. */
void vb_panel_lose_track(struct vb_panel *panel)
{
	memset(panel->judge.rose, 0, sizeof(panel->judge.rose));
	memset(panel->judge.fell, 0, sizeof(panel->judge.fell));
}

/* It never raises HPD. Call it before anything is plugged in. */
void vb_panel_kill(struct vb_panel *panel)
{
	panel->hpd_stuck = UINT_MAX;
	panel->judge.high[VB_HPD] = false;
}

static void vb_panel_edge(struct vb_panel *panel, ktime_t at, enum vb_signal signal, bool high)
{
	if (panel->judge.high[signal] == high)
		return;

	vb_judge_edge(&panel->judge, at, signal, high);
	panel->rises[signal] += high;
	if (panel->trace_size < VB_TRACE_SIZE)
		panel->trace[panel->trace_size++] = (struct vb_edge){ at, signal, high };
}

static void vb_panel_follow_vdd(struct vb_panel *panel, ktime_t now, bool on)
{
	ktime_t risen_at = vb_judge_risen_at(&panel->judge, VB_VDD);

	panel->hpd_due = 0;

	if (!on)
		vb_panel_edge(panel, now, VB_HPD, false);
	else if (panel->hpd_stuck)
		panel->hpd_stuck--;
	else if (panel->judge.sheet->link == VB_EDP)
		panel->hpd_due = ktime_add_us(risen_at, panel->hpd_delay_us);
}

static void vb_panel_input(struct vb_panel *panel, ktime_t now, enum vb_signal signal, bool high)
{
	bool changed = panel->judge.high[signal] != high;

	vb_panel_edge(panel, now, signal, high);
	vb_panel_edge(panel, now, VB_LIGHT, vb_panel_shines(panel));
	if (changed && signal == VB_VDD)
		vb_panel_follow_vdd(panel, now, high);
}

static void vb_panel_waveform(struct vb_panel *panel, ktime_t at, u64 period_ns, u64 duty_ns)
{
	panel->pwm_due = 0;
	panel->period_ns = period_ns;
	panel->duty_ns = duty_ns;
	if (duty_ns)
		vb_judge_waveform(&panel->judge, at, period_ns, duty_ns);
	vb_panel_input(panel, at, VB_PWM, duty_ns);
}

/* Take the lock, catch up with what fell due, and return the time. */
static ktime_t vb_panel_enter(struct vb_panel *panel)
{
	ktime_t now;

	mutex_lock(&panel->lock);
	now = vb_now();
	if (panel->hpd_due && panel->hpd_due <= now) {
		vb_panel_edge(panel, panel->hpd_due, VB_HPD, true);
		panel->hpd_due = 0;
	}
	if (panel->pwm_due && panel->pwm_due <= now)
		vb_panel_waveform(panel, panel->pwm_due, panel->next_period_ns,
				  panel->next_duty_ns);

	return now;
}

void vb_panel_drive(struct vb_panel *panel, enum vb_signal signal, bool high)
{
	vb_panel_input(panel, vb_panel_enter(panel), signal, high);
	mutex_unlock(&panel->lock);
}

/* @mv is 0 for off. */
void vb_panel_supply(struct vb_panel *panel, enum vb_signal rail, int mv)
{
	ktime_t now = vb_panel_enter(panel);

	if (mv)
		vb_judge_voltage(&panel->judge, now, rail, mv);
	vb_panel_input(panel, now, rail, mv);
	mutex_unlock(&panel->lock);
}

/* @duty_ns is the time that the pin is high. If @late, a period has just begun, and ends first. */
void vb_panel_pwm(struct vb_panel *panel, u64 period_ns, u64 duty_ns, bool late)
{
	ktime_t now = vb_panel_enter(panel);

	panel->pwm_updates++;
	if (late) {
		panel->pwm_due = panel->pwm_due ?: ktime_add_ns(now, panel->period_ns);
		panel->next_period_ns = period_ns;
		panel->next_duty_ns = duty_ns;
	} else {
		vb_panel_waveform(panel, now, period_ns, duty_ns);
	}
	mutex_unlock(&panel->lock);
}

bool vb_panel_is_high(struct vb_panel *panel, enum vb_signal signal)
{
	bool high;

	vb_panel_enter(panel);
	high = panel->judge.high[signal];
	mutex_unlock(&panel->lock);

	return high;
}

/* One I2C message to the EDID EEPROM. A write sets the offset. */
int vb_panel_eeprom(struct vb_panel *panel, bool read, u8 *data, size_t size)
{
	int err = panel->edid_size ? 0 : -ENXIO;
	size_t i;

	if (panel->eeprom_byte_us && size)
		fsleep(size * panel->eeprom_byte_us);

	mutex_lock(&panel->lock);
	if (!read && size)
		panel->edid_offset = data[0];

	for (i = 0; read && !err && i < size; i++) {
		if (panel->edid_offset >= panel->edid_size)
			err = -EREMOTEIO;
		else
			data[i] = panel->edid[panel->edid_offset++];

		if (!err && panel->edid_offset == VB_EDID_SIZE)
			panel->edid_reads++;
	}
	mutex_unlock(&panel->lock);

	return err;
}

static u8 vb_panel_dpcd(const struct vb_panel *panel, unsigned int address)
{
	switch (address) {
	case DP_DPCD_REV:
		return DP_DPCD_REV_11;
	case DP_MAX_LINK_RATE:
		return DP_LINK_BW_2_7;
	case DP_MAX_LANE_COUNT:
		return panel->judge.sheet->lanes;
	case DP_SINK_COUNT:
		return 1;
	default:
		return 0;
	}
}

/* One AUX transaction, with the contract of &drm_dp_aux.transfer. */
ssize_t vb_panel_aux(struct vb_panel *panel, struct drm_dp_aux_msg *msg)
{
	bool read = msg->request & DP_AUX_I2C_READ;
	u8 *data = msg->buffer;
	size_t i;

	vb_panel_drive(panel, VB_AUX, true);
	vb_panel_drive(panel, VB_AUX, false);
	if (!vb_panel_is_high(panel, VB_HPD))
		return -ETIMEDOUT;

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;

	if (msg->request & DP_AUX_NATIVE_WRITE) {
		for (i = 0; read && i < msg->size; i++)
			data[i] = vb_panel_dpcd(panel, msg->address + i);
	} else if (msg->address != VB_EDID_ADDRESS ||
		   vb_panel_eeprom(panel, read, data, msg->size)) {
		msg->reply = DP_AUX_I2C_REPLY_NACK;
		return 0;
	}

	return msg->size;
}

/* One bit for each rule broken so far. */
unsigned long vb_panel_broken(struct vb_panel *panel)
{
	unsigned long broken;

	vb_judge_overdue(&panel->judge, vb_panel_enter(panel));
	broken = vb_judge_broken(&panel->judge);
	mutex_unlock(&panel->lock);

	return broken;
}

/* Clear the score, the counts and the trace. Intervals that are running still count. */
void vb_panel_forget(struct vb_panel *panel)
{
	vb_panel_enter(panel);
	memset(panel->judge.score, 0, sizeof(panel->judge.score));
	memset(panel->rises, 0, sizeof(panel->rises));
	panel->edid_reads = 0;
	panel->pwm_updates = 0;
	panel->trace_size = 0;
	mutex_unlock(&panel->lock);
}
