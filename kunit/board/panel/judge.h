/* SPDX-License-Identifier: GPL-2.0 */
/* Judges the edges on a panel's pins. It knows a datasheet, and nothing of who drives them. */
#ifndef VB_JUDGE_H
#define VB_JUDGE_H

#include <linux/ktime.h>
#include <linux/limits.h>

#include "sheet.h"

/* Measured, for an interval whose end came before its start. */
#define VB_WRONG_ORDER	S64_MIN

enum vb_signal {
	VB_VDD,
	VB_HPD,
	VB_AUX,		/* high while a transfer runs */
	VB_VIDEO,
	VB_VLED,
	VB_PWM,		/* high while it has any duty */
	VB_LED_EN,
	VB_LIGHT,	/* the three before it, together */
	VB_NR_SIGNALS,
};

enum vb_kind {
	VB_AT_LEAST,
	VB_AT_MOST,
	VB_NEVER,
};

struct vb_rule_info {
	const char *name;
	enum vb_kind kind;
	const char *unit;
	unsigned int per_unit;	/* limits and measurements count this many to the unit */
	bool starts_at_a_fall;
};

struct vb_score {
	unsigned int judged;
	unsigned int broken;
	/* The measurement with the least margin, its limit, and when it was taken. */
	s64 measured;
	int limit;
	ktime_t at;
};

struct vb_judge {
	const struct vb_sheet *sheet;
	/* Signals that the board holds high whatever the driver does. */
	unsigned long tied;
	/* Time is noisy: measure the maximum intervals, but do not count them as broken. */
	bool lenient;
	/* How long each rail takes to rise, and how much sooner than it has to it falls. */
	unsigned int rise_us[VB_NR_SIGNALS];
	unsigned int fall_early_us[VB_NR_SIGNALS];

	bool high[VB_NR_SIGNALS];
	/* A rail's are the edges of its switch. 0 for an edge from before we watched. */
	ktime_t rose[VB_NR_SIGNALS];
	ktime_t fell[VB_NR_SIGNALS];
	struct vb_score score[VB_NR_RULES];
};

extern const struct vb_rule_info vb_rules[VB_NR_RULES];
extern const char * const vb_signal_names[VB_NR_SIGNALS];

ktime_t vb_judge_risen_at(const struct vb_judge *judge, enum vb_signal signal);
void vb_judge_edge(struct vb_judge *judge, ktime_t at, enum vb_signal signal, bool high);
void vb_judge_waveform(struct vb_judge *judge, ktime_t at, u64 period_ns, u64 duty_ns);
void vb_judge_voltage(struct vb_judge *judge, ktime_t at, enum vb_signal rail, int mv);
void vb_judge_overdue(struct vb_judge *judge, ktime_t at);
unsigned long vb_judge_broken(const struct vb_judge *judge);
void vb_judge_explain(const struct vb_judge *judge, enum vb_rule rule, char *text, size_t size);

#endif
