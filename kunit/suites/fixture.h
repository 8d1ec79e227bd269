/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share: a board for each case, the kernel's log, and common expectations. */
#ifndef VB_FIXTURE_H
#define VB_FIXTURE_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include <drm/drm_modes.h>

#include "../board/board.h"
#include "../params.h"

#define VB_ANY_LINK	(VB_EDP | VB_LVDS)
#define VB_MS		1000	/* in microseconds */
#define VB_LONG_US	(3000 * VB_MS)

#define VB_BACKLIGHT_ON	(BIT(VB_VLED) | BIT(VB_PWM) | BIT(VB_LED_EN))
#define VB_PICTURE	(BIT(VB_VDD) | BIT(VB_VIDEO))

#define VB_WIRED(...)	((struct vb_wiring){ __VA_ARGS__ })
#define VB_PWM_KIND(kind)	.pwm = &vb_pwm_kinds[VB_PWM_##kind]

/* A row of a table of cases. It runs for each model with one of @links. */
struct vb_row {
	const char *name;
	enum vb_link links;
	struct vb_wiring wiring;
};

/* Makes the generator <table>_params, for an array whose elements start with a struct vb_row. */
#define VB_PARAMS(table)									\
	static const void *table##_params(VB_GENERATOR_ARGS(const void *prev, char *desc))	\
	{											\
		typeof(table) *rows = &(table);							\
												\
		return vb_next_param(prev, desc, rows, sizeof(**rows), ARRAY_SIZE(*rows));	\
	}

/* 6.1 reports a skipped parameter as a pass, so the log has to tell the harness. */
#define vb_skip(test, why)					\
	do {							\
		struct kunit *skipped = (test);			\
		const char *reason = (why);			\
								\
		kunit_info(skipped, "skipping: %s\n", reason);	\
		kunit_skip(skipped, "%s", reason);		\
	} while (0)

#define VB_SUITE(id, cases)								\
	static int vb_##id##_init(struct kunit *test)					\
	{										\
		return vb_test_init(test, #id);						\
	}										\
											\
	static struct kunit_suite vb_##id##_suite = {					\
		.name = "panel-auo-" #id,						\
		.init = vb_##id##_init,							\
		.exit = vb_test_exit,							\
		.test_cases = cases,							\
	};										\
	kunit_test_suite(vb_##id##_suite)

/* Warnings and errors since the last look. */
struct vb_log {
	unsigned int driver;	/* from the panel's driver */
	unsigned int core;	/* from the panel core, about redundant calls */
	char last[256];		/* the driver's last */
};

const void *vb_next_param(const void *prev, char *desc, const void *rows, size_t size,
			  unsigned int count);
const void *vb_all_models(VB_GENERATOR_ARGS(const void *prev, char *desc));
const void *vb_edp_models(VB_GENERATOR_ARGS(const void *prev, char *desc));
const void *vb_lvds_models(VB_GENERATOR_ARGS(const void *prev, char *desc));
const void *vb_every_host(VB_GENERATOR_ARGS(const void *prev, char *desc));
const void *vb_sampled_hosts(VB_GENERATOR_ARGS(const void *prev, char *desc));
const void *vb_row_of(struct kunit *test);
struct vb_wiring vb_row_wiring(struct kunit *test);
const struct vb_sheet *vb_sheet_of(struct kunit *test);

int vb_test_init(struct kunit *test, const char *suite);
void vb_test_exit(struct kunit *test);
struct vb_board *vb_make_wired(struct kunit *test, struct vb_wiring wiring);
struct vb_board *vb_make_behind(struct kunit *test, const char *host, struct vb_wiring wiring);
struct vb_board *vb_make(struct kunit *test);
struct vb_board *vb_start(struct kunit *test, struct vb_board *board);
u32 vb_seed(struct kunit *test, struct rnd_state *rng);

void vb_switch(struct kunit *test, struct vb_board *board, bool on);
void vb_cycle(struct kunit *test, struct vb_board *board);
s64 vb_time_to_light(struct kunit *test, struct vb_board *board);
int vb_wake_floor(struct vb_board *board, int hpd_us);
u64 vb_dimmest_ns(struct vb_board *board);
void vb_direct_on(struct vb_board *board);
void vb_direct_off(struct vb_board *board);
void vb_suspend(struct vb_board *board, bool suspend);
void vb_shut_down(struct device *dev);
void vb_sleep_system(struct kunit *test);
void vb_need_pm(struct kunit *test);

struct vb_log vb_read_log(void);
void vb_expect_quiet(struct kunit *test);
void vb_expect_one_message(struct kunit *test, const char *needle, const char *another);
bool vb_expect_lawful(struct kunit *test, struct vb_board *board);
void vb_expect_only_broken(struct kunit *test, struct vb_board *board, unsigned long rules);
void vb_expect_all_off(struct kunit *test, struct vb_board *board);
void vb_expect_prompt(struct kunit *test, s64 measured_us, s64 floor_us);
void vb_expect_prompt_light(struct kunit *test, s64 measured_us, s64 floor_us);
const struct drm_display_mode *vb_expect_usable_modes(struct kunit *test, struct vb_board *board);
void vb_expect_true_size(struct kunit *test, struct vb_board *board);

static inline bool vb_is_lit(struct vb_board *board)
{
	return vb_panel_is_high(&board->panel, VB_LIGHT);
}

static inline u32 vb_random(struct rnd_state *rng, u32 ceiling)
{
	return prandom_u32_state(rng) % ceiling;
}

#endif
