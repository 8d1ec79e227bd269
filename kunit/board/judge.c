// SPDX-License-Identifier: GPL-2.0
/* Judges the edges on a panel's pins. */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "judge.h"

const struct vb_rule_info vb_rules[VB_NR_RULES] = {
	[VB_OFF_TIME] = { "VDD off time", VB_AT_LEAST, "ms", 1000 },
	[VB_VDD_TO_VIDEO] = { "VDD to video", VB_AT_MOST, "ms", 1000 },
	[VB_VIDEO_TO_VLED] = { "video to VLED on", VB_AT_LEAST, "ms", 1000 },
	[VB_VIDEO_TO_LIGHT] = { "video to light", VB_AT_LEAST, "ms", 1000 },
	[VB_VLED_TO_PWM] = { "VLED on to PWM on", VB_AT_LEAST, "ms", 1000 },
	[VB_PWM_TO_LED_EN] = { "PWM on to LED_EN on", VB_AT_LEAST, "ms", 1000 },
	[VB_LED_EN_TO_PWM_OFF] = { "LED_EN off to PWM off", VB_AT_LEAST, "ms", 1000 },
	[VB_PWM_TO_VLED_OFF] = { "PWM off to VLED off", VB_AT_LEAST, "ms", 1000 },
	[VB_VLED_TO_VIDEO_END] = { "VLED off to video end", VB_AT_LEAST, "ms", 1000 },
	[VB_VIDEO_END_TO_VDD_OFF] = { "video end to VDD off", VB_AT_LEAST, "ms", 1000 },
	[VB_VDD_AFTER_VIDEO] = { "VDD held after video", VB_AT_MOST, "ms", 1000 },
	[VB_AUX_BEFORE_HPD] = { "AUX before HPD", VB_NEVER, "times", 1 },
	[VB_VIDEO_BEFORE_HPD] = { "video before HPD", VB_NEVER, "times", 1 },
	[VB_INPUT_WITHOUT_VDD] = { "input without VDD", VB_NEVER, "times", 1 },
	[VB_PWM_SLOWEST] = { "lowest PWM frequency", VB_AT_LEAST, "Hz", 1 },
	[VB_PWM_FASTEST] = { "highest PWM frequency", VB_AT_MOST, "Hz", 1 },
	[VB_LEAST_DUTY] = { "least duty", VB_AT_LEAST, "%", 1000 },
	[VB_VDD_HIGHEST] = { "VDD voltage", VB_AT_MOST, "V", 1000 },
	[VB_VLED_HIGHEST] = { "VLED voltage", VB_AT_MOST, "V", 1000 },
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
	bool deadline = rule == VB_VDD_TO_VIDEO || rule == VB_VDD_AFTER_VIDEO;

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

static void vb_never(struct vb_judge *judge, ktime_t at, enum vb_rule rule, bool happened)
{
	vb_value(judge, at, rule, happened ? judge->score[rule].broken + 1 : 0);
}

static void vb_since(struct vb_judge *judge, ktime_t at, enum vb_rule rule, ktime_t start)
{
	if (start)
		vb_value(judge, at, rule, ktime_us_delta(at, start));
}

/* @rule times this edge from the moment that @signal went @high, where it must still be. */
static void vb_after(struct vb_judge *judge, ktime_t at, enum vb_rule rule,
		     enum vb_signal signal, bool high)
{
	if (judge->tied & BIT(signal))
		return;

	if (judge->high[signal] != high)
		vb_value(judge, at, rule, VB_WRONG_ORDER);
	else
		vb_since(judge, at, rule, high ? judge->rose[signal] : judge->fell[signal]);
}

static bool vb_driven(const struct vb_judge *judge, enum vb_signal signal)
{
	return judge->high[signal] && !(judge->tied & BIT(signal));
}

/* Judge the maximum that is running now, if one is. */
static void vb_powered_without_video(struct vb_judge *judge, ktime_t at)
{
	if (judge->high[VB_VIDEO])
		return;

	if (judge->fell[VB_VIDEO] && judge->fell[VB_VIDEO] >= judge->rose[VB_VDD])
		vb_since(judge, at, VB_VDD_AFTER_VIDEO, judge->fell[VB_VIDEO]);
	else
		vb_since(judge, at, VB_VDD_TO_VIDEO, judge->rose[VB_VDD]);
}

static void vb_rising(struct vb_judge *judge, ktime_t at, enum vb_signal signal)
{
	if (signal == VB_AUX || signal == VB_VIDEO || signal == VB_PWM || signal == VB_LED_EN)
		vb_never(judge, at, VB_INPUT_WITHOUT_VDD, !judge->high[VB_VDD]);

	switch (signal) {
	case VB_VDD:
		vb_since(judge, at, VB_OFF_TIME, judge->fell[VB_VDD]);
		break;
	case VB_AUX:
		vb_never(judge, at, VB_AUX_BEFORE_HPD, !judge->high[VB_HPD]);
		break;
	case VB_VIDEO:
		vb_never(judge, at, VB_VIDEO_BEFORE_HPD, !judge->high[VB_HPD]);
		if (judge->high[VB_VDD])
			vb_powered_without_video(judge, at);
		break;
	case VB_VLED:
		vb_after(judge, at, VB_VIDEO_TO_VLED, VB_VIDEO, true);
		break;
	case VB_PWM:
		/* It is the first step where VLED is tied on. */
		vb_after(judge, at, VB_VIDEO_TO_VLED, VB_VIDEO, true);
		vb_after(judge, at, VB_VLED_TO_PWM, VB_VLED, true);
		break;
	case VB_LED_EN:
		vb_after(judge, at, VB_PWM_TO_LED_EN, VB_PWM, true);
		break;
	case VB_LIGHT:
		vb_after(judge, at, VB_VIDEO_TO_LIGHT, VB_VIDEO, true);
		break;
	default:
		break;
	}
}

static void vb_falling(struct vb_judge *judge, ktime_t at, enum vb_signal signal)
{
	switch (signal) {
	case VB_PWM:
		vb_after(judge, at, VB_LED_EN_TO_PWM_OFF, VB_LED_EN, false);
		break;
	case VB_VLED:
		vb_after(judge, at, VB_PWM_TO_VLED_OFF, VB_PWM, false);
		break;
	case VB_VIDEO:
		vb_after(judge, at, VB_VLED_TO_VIDEO_END, VB_VLED, false);
		vb_after(judge, at, VB_VLED_TO_VIDEO_END, VB_PWM, false);
		break;
	case VB_VDD:
		vb_never(judge, at, VB_INPUT_WITHOUT_VDD, vb_driven(judge, VB_VIDEO) ||
			 vb_driven(judge, VB_PWM) || vb_driven(judge, VB_LED_EN));
		vb_after(judge, at, VB_VIDEO_END_TO_VDD_OFF, VB_VIDEO, false);
		vb_powered_without_video(judge, at);
		break;
	default:
		break;
	}
}

void vb_judge_edge(struct vb_judge *judge, ktime_t at, enum vb_signal signal, bool high)
{
	if (high) {
		vb_rising(judge, at, signal);
		judge->rose[signal] = at;
	} else {
		vb_falling(judge, at, signal);
		judge->fell[signal] = at;
	}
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
	if (judge->high[VB_VDD])
		vb_powered_without_video(judge, at);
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
