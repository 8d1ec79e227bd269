// SPDX-License-Identifier: GPL-2.0
/* The backlight that the driver registers for a panel node with pwms. */

#include <linux/kthread.h>

#include "sysfs.h"

static void vb_dim(struct kunit *test, struct vb_board *board, unsigned int level)
{
	KUNIT_ASSERT_EQ(test, backlight_device_set_brightness(vb_backlight(board), level), 0);
}

static const struct vb_row periods[] = {
	{ "200 Hz", VB_ANY_LINK, { .pwm_period_ns = 5000000 } },
	{ "under 1 kHz however it is rounded", VB_ANY_LINK, { .pwm_period_ns = 1004000 } },
	{ "just under 1 kHz", VB_ANY_LINK, { .pwm_period_ns = 1000001 } },
	{ "1 kHz", VB_ANY_LINK, { .pwm_period_ns = 1000000 } },
	{ "10 kHz, inverted", VB_ANY_LINK, { .pwm_period_ns = 100000, .pwm_inverted = true } },
	{ "100 Hz", VB_DUAL_LVDS, { .pwm_period_ns = 10000000 } },
	{ "20 kHz", VB_DUAL_LVDS, { .pwm_period_ns = 50000 } },
};

VB_PARAMS(periods)

static void levels_run_from_the_least_duty_to_full(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	const struct backlight_properties *props = &vb_backlight(board)->props;
	u64 period = board->wiring.pwm_period_ns, last;
	int level;

	vb_switch(test, board, true);
	vb_dim(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->panel.period_ns, period);
	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, vb_dimmest_ns(board));

	for (level = 2; level <= props->max_brightness; level++) {
		last = board->panel.duty_ns;
		vb_dim(test, board, level);
		KUNIT_EXPECT_GT(test, board->panel.duty_ns, last);

		/* Half way looks half as bright, which takes well under half of the light. */
		if (level == props->max_brightness / 2)
			KUNIT_EXPECT_LT(test, board->panel.duty_ns * 3, period);
	}

	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, period);
	KUNIT_EXPECT_EQ(test, (int)props->scale, BACKLIGHT_SCALE_NON_LINEAR);
	vb_expect_lawful(test, board);
}

static void a_change_while_lit_is_one_pwm_update(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	ktime_t start;

	vb_switch(test, board, true);
	vb_panel_forget(&board->panel);
	start = vb_now();
	vb_dim(test, board, 100);

	vb_expect_prompt(test, ktime_us_delta(vb_now(), start), 0);
	KUNIT_EXPECT_EQ(test, board->panel.pwm_updates, 1);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);
}

static void level_0_is_dark_and_the_video_stays(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	vb_dim(test, board, 0);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	KUNIT_EXPECT_TRUE(test, vb_panel_is_high(&board->panel, VB_VDD));
	vb_dim(test, board, 1);
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));

	/* Video still may not end until the backlight has been down for long enough. */
	vb_dim(test, board, 0);
	vb_switch(test, board, false);
	KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	vb_expect_lawful(test, board);
}

static void a_write_while_off_is_remembered_and_lights_nothing(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_dim(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);

	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, board->panel.duty_ns, vb_dimmest_ns(board));
}

static void bl_power_darkens_and_relights(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));

	vb_switch(test, board, true);
	KUNIT_EXPECT_EQ(test, backlight_disable(vb_backlight(board)), 0);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	KUNIT_EXPECT_EQ(test, backlight_enable(vb_backlight(board)), 0);
	vb_await(board, VB_LIGHT, true);
	KUNIT_EXPECT_TRUE(test, vb_is_lit(board));
	vb_expect_lawful(test, board);
}

static void bl_power_follows_the_display_and_a_modeset_ends_a_blanking(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct backlight_device *bd = vb_backlight(board);

	/* A program that unblanks while the display is off lights nothing, and is not refused. */
	KUNIT_EXPECT_TRUE(test, vb_file_holds(bd, "bl_power", 4));
	KUNIT_EXPECT_TRUE(test, vb_file_takes(bd, "bl_power", 0));
	vb_sleep_us(VB_LONG_US);
	KUNIT_EXPECT_EQ(test, board->panel.trace_size, 0);

	vb_switch(test, board, true);
	KUNIT_EXPECT_TRUE(test, vb_file_takes(bd, "bl_power", 1));
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	vb_switch(test, board, false);
	KUNIT_EXPECT_TRUE(test, vb_file_holds(bd, "bl_power", 4));
	vb_switch(test, board, true);
	KUNIT_EXPECT_TRUE(test, vb_file_holds(bd, "bl_power", 0));

	vb_blank_console(bd, true);
	KUNIT_EXPECT_FALSE(test, vb_is_lit(board));
	vb_expect_lawful(test, board);
}

struct vb_writer {
	struct backlight_device *bd;
	struct rnd_state rng;
	unsigned int writes;
};

static int vb_write_brightness(void *data)
{
	static const unsigned int levels[] = { 0, 1, 2, 128, 255 };
	struct vb_writer *writer = data;

	while (!kthread_should_stop()) {
		unsigned int level = levels[vb_random(&writer->rng, ARRAY_SIZE(levels))];

		backlight_device_set_brightness(writer->bd, level);
		writer->writes++;
		vb_sleep_us(1 + vb_random(&writer->rng, 15 * VB_MS));
	}

	return 0;
}

static void writes_that_race_with_modesets_and_suspend_keep_the_rules(struct kunit *test)
{
	struct vb_board *board = vb_start(test, vb_make(test));
	struct vb_writer writer = { .bd = vb_backlight(board) };
	struct task_struct *thread;
	unsigned int i;

	vb_seed(test, &writer.rng);
	thread = kthread_run(vb_write_brightness, &writer, "vb-brightness");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, thread);

	for (i = 0; i < 20; i++) {
		KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, true), 0);
		vb_sleep_us(i * 37 * VB_MS);
		if (i % 2)
			vb_suspend(board, true);
		KUNIT_EXPECT_EQ(test, vb_kms_set(&board->source, false), 0);
		vb_expect_all_off(test, board);
		if (i % 2)
			vb_suspend(board, false);
	}
	kthread_stop(thread);

	KUNIT_EXPECT_GT(test, writer.writes, 20);
	KUNIT_EXPECT_GT(test, board->panel.rises[VB_LIGHT], 10);
	vb_expect_lawful(test, board);
}

static struct kunit_case vb_backlight_cases[] = {
	KUNIT_CASE_PARAM(levels_run_from_the_least_duty_to_full, periods_params),
	KUNIT_CASE_PARAM(a_change_while_lit_is_one_pwm_update, vb_all_models),
	KUNIT_CASE_PARAM(level_0_is_dark_and_the_video_stays, vb_all_models),
	KUNIT_CASE_PARAM(a_write_while_off_is_remembered_and_lights_nothing, vb_all_models),
	KUNIT_CASE_PARAM(bl_power_darkens_and_relights, vb_all_models),
	KUNIT_CASE_PARAM(bl_power_follows_the_display_and_a_modeset_ends_a_blanking, vb_all_models),
	KUNIT_CASE_PARAM(writes_that_race_with_modesets_and_suspend_keep_the_rules, vb_all_models),
	{}
};

VB_SUITE(backlight, vb_backlight_cases);
