// SPDX-License-Identifier: GPL-2.0
/* Judges the edges on a panel's pins. */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "judge.h"

const struct vb_rule_info vb_rules[VB_NR_RULES] = {
#define VB_RULE(id, falls, name, kind, unit, per_unit) \
	[VB_##id] = { name, VB_##kind, unit, per_unit, falls },
#define VB_CHECK(...)
#include "rules.def"
};

enum { VB_LOW, VB_HIGH };

static const struct vb_check {
	enum vb_rule rule;
	enum vb_signal signal;
	bool high;
	enum { VB_AFTER, VB_WHILE, VB_IDLE } how;
	enum vb_signal other;
	bool other_high;
} vb_checks[] = {
#define VB_RULE(...)
#define VB_CHECK(rule, signal, high, how, other, other_high) \
	{ VB_##rule, VB_##signal, VB_##high, VB_##how, VB_##other, VB_##other_high },
#include "rules.def"
};

const char * const vb_signal_names[VB_NR_SIGNALS] = {
	"VDD", "HPD", "AUX", "video", "VLED", "PWM", "LED_EN", "light",
};

static s64 vb_margin(enum vb_rule rule, s64 measured, int limit)
{
	if (measured == VB_WRONG_ORDER)
		return S64_MIN;

	return vb_rules[rule].kind == VB_AT_LEAST ? measured - limit : limit - measured;
}

static void vb_score(struct vb_judge *judge, ktime_t at, enum vb_rule rule, s64 measured, int limit)
{
	struct vb_score *score = &judge->score[rule];
	s64 margin = vb_margin(rule, measured, limit);
	bool deadline = rule == VB_VDD_TO_VIDEO || rule == VB_VDD_AFTER_VIDEO ||
			rule == VB_VIDEO_GAP;

	if (limit == VB_NO_LIMIT)
		return;

	/* No driver can keep these on a rail that it cannot switch off. */
	if (deadline && judge->tied & BIT(VB_VDD))
		return;

	if (!score->judged++ || margin < vb_margin(rule, score->measured, score->limit)) {
		score->measured = measured;
		score->limit = limit;
		score->at = at;
	}

	if (margin < 0 && !(deadline && judge->lenient))
		score->broken++;
}

static void vb_value(struct vb_judge *judge, ktime_t at, enum vb_rule rule, s64 measured)
{
	vb_score(judge, at, rule, measured, vb_sheet_limit(judge->sheet, rule));
}

/* The signal whose edge left the panel powered and without video, if it is so. */
static enum vb_signal vb_idle_since(const struct vb_judge *judge)
{
	if (!judge->high[VB_VDD] || judge->high[VB_VIDEO])
		return VB_NR_SIGNALS;

	if (judge->fell[VB_VIDEO] && judge->fell[VB_VIDEO] >= judge->rose[VB_VDD])
		return VB_VIDEO;

	return VB_VDD;
}

/* When a signal's last rise is over. 0 if that was before we watched. */
ktime_t vb_judge_risen_at(const struct vb_judge *judge, enum vb_signal signal)
{
	if (!judge->rose[signal])
		return 0;

	return ktime_add_us(judge->rose[signal], judge->rise_us[signal]);
}

static void vb_check(struct vb_judge *judge, ktime_t at, const struct vb_check *check)
{
	int limit = vb_sheet_limit(judge->sheet, check->rule);
	bool in_place = judge->high[check->other] == check->other_high;
	bool tied = judge->tied & BIT(check->other) && check->other != VB_VDD;
	enum vb_rule rule = check->rule;
	ktime_t start;

	if (tied || (check->how == VB_IDLE && vb_idle_since(judge) != check->other))
		return;

	if (check->other_high) {
		start = vb_judge_risen_at(judge, check->other);

		/* A rail that is still rising is not up. A maximum is kept all the same. */
		if (at < start && check->how == VB_IDLE)
			start = at;
		else if (at < start)
			in_place = false;
	} else {
		start = judge->fell[check->other];
		if (limit > 0 && vb_rules[rule].starts_at_a_fall)
			limit -= judge->fall_early_us[check->other];
	}

	if (check->how == VB_WHILE)
		vb_score(judge, at, rule, in_place ? 0 : judge->score[rule].broken + 1, limit);
	else if (!in_place)
		vb_score(judge, at, rule, VB_WRONG_ORDER, limit);
	else if (start)
		vb_score(judge, at, rule, ktime_us_delta(at, start), limit);
}

void vb_judge_edge(struct vb_judge *judge, ktime_t at, enum vb_signal signal, bool high)
{
	const struct vb_check *check;

	for (check = vb_checks; check < vb_checks + ARRAY_SIZE(vb_checks); check++)
		if (check->signal == signal && check->high == high)
			vb_check(judge, at, check);

	if (high)
		judge->rose[signal] = at;
	else
		judge->fell[signal] = at;
	judge->high[signal] = high;
}

/* For a running PWM. Each figure is rounded towards breaking its rule. */
void vb_judge_waveform(struct vb_judge *judge, ktime_t at, u64 period_ns, u64 duty_ns)
{
	vb_value(judge, at, VB_PWM_SLOWEST, div64_u64(NSEC_PER_SEC, period_ns));
	vb_value(judge, at, VB_PWM_FASTEST, DIV64_U64_ROUND_UP(NSEC_PER_SEC, period_ns));
	vb_score(judge, at, VB_LEAST_DUTY, div64_u64(duty_ns * 100000, period_ns),
		 vb_sheet_least_duty(judge->sheet, period_ns));
}

void vb_judge_voltage(struct vb_judge *judge, ktime_t at, enum vb_signal rail, int mv)
{
	vb_value(judge, at, rail == VB_VDD ? VB_VDD_HIGHEST : VB_VLED_HIGHEST, mv);
}

/* A maximum can be broken by an edge that never comes, so call this before reading the score. */
void vb_judge_overdue(struct vb_judge *judge, ktime_t at)
{
	const struct vb_check *check;

	for (check = vb_checks; check < vb_checks + ARRAY_SIZE(vb_checks); check++)
		if (check->signal == VB_VDD && check->how == VB_IDLE)
			vb_check(judge, at, check);
}

/* One bit for each broken rule. */
unsigned long vb_judge_broken(const struct vb_judge *judge)
{
	unsigned long broken = 0;
	unsigned int rule;

	for (rule = 0; rule < VB_NR_RULES; rule++)
		if (judge->score[rule].broken)
			broken |= BIT(rule);

	return broken;
}

static int vb_format(char *text, size_t size, const struct vb_rule_info *info, s64 value)
{
	s32 rest;
	s64 whole = div_s64_rem(value, info->per_unit, &rest);

	if (value == VB_WRONG_ORDER)
		return scnprintf(text, size, "the wrong order");
	if (!rest)
		return scnprintf(text, size, "%lld %s", whole, info->unit);

	return scnprintf(text, size, "%lld.%03d %s", whole, rest, info->unit);
}

/* For example "VDD off time: measured 509.999 ms, at least 510 ms". */
void vb_judge_explain(const struct vb_judge *judge, enum vb_rule rule, char *text, size_t size)
{
	const struct vb_rule_info *info = &vb_rules[rule];
	const struct vb_score *score = &judge->score[rule];
	int n;

	n = scnprintf(text, size, "%s: measured ", info->name);
	n += vb_format(text + n, size - n, info, score->measured);
	n += scnprintf(text + n, size - n, ", at %s ",
		       info->kind == VB_AT_LEAST ? "least" : "most");
	vb_format(text + n, size - n, info, score->limit);
}
