// SPDX-License-Identifier: GPL-2.0
/* The judge itself, on scripted edges: at each limit it passes, and just past each it does not. */

#include <linux/sort.h>

#include "fixture.h"

#define VB_NO_RULE	VB_NR_RULES

struct vb_script {
	const struct vb_sheet *sheet;
	enum vb_rule broken;
	struct vb_edge edges[24];
	unsigned int count;
};

/* The rule's limit, or one past it for the rule that the script breaks. */
static int vb_figure(const struct vb_script *script, enum vb_rule rule)
{
	int limit = vb_sheet_limit(script->sheet, rule);

	if (rule != script->broken)
		return limit == VB_NO_LIMIT ? 0 : limit;

	return vb_rules[rule].kind == VB_AT_LEAST ? limit - 1 : limit + 1;
}

/* Edges in the same microsecond keep the order in which they were added. */
static s64 vb_add(struct vb_script *script, s64 us, enum vb_signal signal, bool high)
{
	script->edges[script->count] = (struct vb_edge){
		us * NSEC_PER_USEC + script->count, signal, high
	};
	script->count++;

	return us;
}

static s64 vb_script_up(struct vb_script *s, s64 vdd)
{
	s64 hpd = vdd + 80000, video = vdd + vb_figure(s, VB_VDD_TO_VIDEO), vled, pwm, led_en;

	vb_add(s, vdd, VB_VDD, true);
	if (s->sheet->link == VB_EDP) {
		vb_add(s, hpd, VB_HPD, true);
		vb_add(s, hpd - vb_figure(s, VB_AUX_BEFORE_HPD), VB_AUX, true);
		video = hpd - vb_figure(s, VB_VIDEO_BEFORE_HPD);
	}

	vb_add(s, video, VB_VIDEO, true);
	vled = vb_add(s, video + vb_figure(s, VB_VIDEO_TO_VLED), VB_VLED, true);
	pwm = vb_add(s, vled + vb_figure(s, VB_VLED_TO_PWM), VB_PWM, true);
	led_en = pwm + vb_figure(s, VB_PWM_TO_LED_EN);
	if (s->broken != VB_PWM_TO_LED_EN)
		led_en = max(led_en, video + vb_figure(s, VB_VIDEO_TO_LIGHT));
	vb_add(s, led_en, VB_LED_EN, true);

	return vb_add(s, led_en, VB_LIGHT, true);
}

static s64 vb_script_down(struct vb_script *s, s64 us)
{
	vb_add(s, us, VB_LED_EN, false);
	us = vb_add(s, us + vb_figure(s, VB_LED_EN_TO_PWM_OFF), VB_PWM, false);
	us = vb_add(s, us + vb_figure(s, VB_PWM_TO_VLED_OFF), VB_VLED, false);
	us = vb_add(s, us + vb_figure(s, VB_VLED_TO_VIDEO_END), VB_VIDEO, false);
	us = vb_add(s, us + vb_figure(s, VB_VIDEO_GAP), VB_VIDEO, true);
	us = vb_add(s, us + 2, VB_VIDEO, false);
	us += vb_figure(s, s->broken == VB_VIDEO_END_TO_VDD_OFF ? s->broken : VB_VDD_AFTER_VIDEO);
	vb_add(s, us, VB_VDD, false);
	if (s->broken == VB_INPUT_WITHOUT_VDD)
		vb_add(s, us + 1, VB_LED_EN, true);

	return us;
}

static int vb_by_time(const void *a, const void *b)
{
	return ktime_compare(((const struct vb_edge *)a)->at, ((const struct vb_edge *)b)->at);
}

static struct vb_judge *vb_new_judge(struct kunit *test)
{
	struct vb_judge *judge = kunit_kzalloc(test, sizeof(*judge), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, judge);
	judge->sheet = vb_sheet_of(test);

	return judge;
}

/* A whole cycle, with every figure at its limit but for the rule that is @broken. */
static struct vb_judge *vb_play(struct kunit *test, enum vb_rule broken)
{
	struct vb_script script = { .sheet = vb_sheet_of(test), .broken = broken };
	struct vb_judge *judge = vb_new_judge(test);
	u64 slowest = NSEC_PER_SEC / vb_figure(&script, VB_PWM_SLOWEST);
	u64 fastest = DIV_ROUND_UP(NSEC_PER_SEC, vb_figure(&script, VB_PWM_FASTEST));
	const struct vb_edge *edge;
	s64 us;

	us = vb_script_down(&script, vb_script_up(&script, USEC_PER_SEC) + USEC_PER_SEC);
	vb_add(&script, us + vb_figure(&script, VB_OFF_TIME), VB_VDD, true);

	sort(script.edges, script.count, sizeof(*script.edges), vb_by_time, NULL);
	for (edge = script.edges; edge < script.edges + script.count; edge++)
		vb_judge_edge(judge, edge->at, edge->signal, edge->high);

	vb_judge_waveform(judge, 1, slowest, slowest);
	vb_judge_waveform(judge, 1, fastest, fastest);
	vb_judge_waveform(judge, 1, 1000000, 10 * vb_figure(&script, VB_LEAST_DUTY));
	vb_judge_voltage(judge, 1, VB_VDD, vb_figure(&script, VB_VDD_HIGHEST));
	vb_judge_voltage(judge, 1, VB_VLED, vb_figure(&script, VB_VLED_HIGHEST));

	return judge;
}

static void a_cycle_at_every_limit_passes(struct kunit *test)
{
	const struct vb_judge *judge = vb_play(test, VB_NO_RULE);
	unsigned int rule;

	KUNIT_EXPECT_EQ(test, vb_judge_broken(judge), 0);
	for (rule = 0; rule < VB_NR_RULES; rule++)
		KUNIT_EXPECT_EQ_MSG(test, judge->score[rule].judged > 0,
				    vb_sheet_limit(judge->sheet, rule) != VB_NO_LIMIT,
				    "%s", vb_rules[rule].name);
}

static struct vb_row vb_rule_rows[VB_NR_RULES];

/* A row for each rule, for the links on which it has a limit. */
static const void *vb_every_rule(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	unsigned int rule, i;

	for (rule = 0; rule < VB_NR_RULES; rule++) {
		vb_rule_rows[rule].name = vb_rules[rule].name;
		for (i = 0; i < VB_NR_SHEETS; i++)
			if (vb_sheet_limit(&vb_sheets[i], rule) != VB_NO_LIMIT)
				vb_rule_rows[rule].links |= vb_sheets[i].link;
	}

	return vb_next_param(prev, desc, vb_rule_rows, sizeof(*vb_rule_rows), VB_NR_RULES);
}

static void a_figure_one_past_its_limit_is_caught(struct kunit *test)
{
	enum vb_rule rule = (const struct vb_row *)vb_row_of(test) - vb_rule_rows;
	const struct vb_script script = { .sheet = vb_sheet_of(test), .broken = rule };
	const struct vb_judge *judge = vb_play(test, rule);
	int figure = vb_figure(&script, rule);

	KUNIT_EXPECT_TRUE(test, vb_judge_broken(judge) & BIT(rule));
	KUNIT_EXPECT_EQ(test, judge->score[rule].measured, figure < 0 ? VB_WRONG_ORDER : figure);
}

static void a_verdict_names_the_rule_and_the_value(struct kunit *test)
{
	char text[96];

	vb_judge_explain(vb_play(test, VB_VLED_TO_PWM), VB_VLED_TO_PWM, text, sizeof(text));
	KUNIT_EXPECT_STREQ(test, text, "VLED on to PWM on: measured 9.999 ms, at least 10 ms");
}

static void power_without_video_is_caught_with_no_further_edge(struct kunit *test)
{
	struct vb_judge *judge = vb_new_judge(test);

	vb_judge_edge(judge, ms_to_ktime(1000), VB_VDD, true);
	vb_judge_overdue(judge, ms_to_ktime(1050));
	KUNIT_EXPECT_EQ(test, vb_judge_broken(judge), 0);
	vb_judge_overdue(judge, ms_to_ktime(1051));
	KUNIT_EXPECT_EQ(test, vb_judge_broken(judge), BIT(VB_VDD_TO_VIDEO));
}

static void one_percent_passes_only_below_1_khz_and_where_allowed(struct kunit *test)
{
	struct vb_judge *judge = vb_new_judge(test);

	vb_judge_waveform(judge, 1, 2000000, 20000);
	KUNIT_EXPECT_EQ(test, judge->score[VB_LEAST_DUTY].broken,
			vb_sheet_limit(judge->sheet, VB_LEAST_DUTY_BELOW_1KHZ) > 1000);

	judge = vb_new_judge(test);
	vb_judge_waveform(judge, 1, 1000000, 10000);
	vb_judge_waveform(judge, 1, 2000000, 19999);
	KUNIT_EXPECT_EQ(test, judge->score[VB_LEAST_DUTY].broken, 2);
}

static struct kunit_case vb_judge_cases[] = {
	KUNIT_CASE_PARAM(a_cycle_at_every_limit_passes, vb_all_models),
	KUNIT_CASE_PARAM(a_figure_one_past_its_limit_is_caught, vb_every_rule),
	KUNIT_CASE_PARAM(a_verdict_names_the_rule_and_the_value, vb_all_models),
	KUNIT_CASE_PARAM(power_without_video_is_caught_with_no_further_edge, vb_lvds_models),
	KUNIT_CASE_PARAM(one_percent_passes_only_below_1_khz_and_where_allowed, vb_all_models),
	{}
};

VB_SUITE(judge, vb_judge_cases);
