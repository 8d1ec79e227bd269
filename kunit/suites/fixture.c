// SPDX-License-Identifier: GPL-2.0
/* A board for each case, and ways to drive it. */

#include "fixture.h"

/* KUnit runs one case at a time, so one cursor serves all the generators. */
static struct vb_cursor {
	unsigned int next;
	const struct vb_row *row;
	const struct vb_sheet *sheet;
} vb_cursor;

const void *vb_next_param(const void *prev, char *desc, const void *rows, size_t size,
			  unsigned int count)
{
	struct vb_cursor *at = &vb_cursor;

	if (!prev)
		at->next = 0;

	while (at->next < count * VB_NR_SHEETS) {
		at->row = rows + at->next / VB_NR_SHEETS * size;
		at->sheet = &vb_sheets[at->next++ % VB_NR_SHEETS];
		if (at->row->links & at->sheet->link) {
			snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s%s%s", at->sheet->name,
				 *at->row->name ? ", " : "", at->row->name);
			return at;
		}
	}

	return NULL;
}

static const struct vb_row vb_usual[] = { { "", VB_ANY_LINK }, { "", VB_EDP }, { "", VB_LVDS } };

const void *vb_all_models(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	return vb_next_param(prev, desc, &vb_usual[0], 0, 1);
}

const void *vb_edp_models(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	return vb_next_param(prev, desc, &vb_usual[1], 0, 1);
}

const void *vb_lvds_models(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	return vb_next_param(prev, desc, &vb_usual[2], 0, 1);
}

#define VB_MAX_HOST_ROWS	64

static struct vb_host_row {
	struct vb_row row;
	char name[40];
} vb_host_rows[VB_MAX_HOST_ROWS];

/* Each host on its modelled order, and then on its own driver if we run that. */
static unsigned int vb_list_hosts(void)
{
	struct vb_host_row *next = vb_host_rows;
	const struct vb_host *host;
	unsigned int real;

	for (host = vb_hosts; host < vb_hosts + vb_nr_hosts; host++) {
		for (real = 0; real <= !!host->bridge; real++, next++) {
			snprintf(next->name, sizeof(next->name), "%s%s", host->name,
				 real ? ", its own driver" : "");
			next->row = (struct vb_row){ next->name, host->links };
			vb_host_wire(host, &next->row.wiring);
			next->row.wiring.bridge = real ? host->bridge : VB_NO_BRIDGE;
		}
	}

	return next - vb_host_rows;
}

const void *vb_every_host(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	return vb_next_param(prev, desc, vb_host_rows, sizeof(*vb_host_rows), vb_list_hosts());
}

/* Under emulation, which is slow, every third pair of a host and a model. */
const void *vb_sampled_hosts(VB_GENERATOR_ARGS(const void *prev, char *desc))
{
	unsigned int stride = vb_time_is_exact() ? 1 : 3;
	unsigned int count = vb_list_hosts();

	while (stride--) {
		prev = vb_next_param(prev, desc, vb_host_rows, sizeof(*vb_host_rows), count);
		if (!prev)
			break;
	}

	return prev;
}

struct vb_wiring vb_row_wiring(struct kunit *test)
{
	return ((const struct vb_row *)vb_row_of(test))->wiring;
}

const void *vb_row_of(struct kunit *test)
{
	return ((const struct vb_cursor *)test->param_value)->row;
}

const struct vb_sheet *vb_sheet_of(struct kunit *test)
{
	return ((const struct vb_cursor *)test->param_value)->sheet;
}

/* Each case gets its own stream from the one seed. Returns that seed, for messages. */
u32 vb_seed(struct kunit *test, struct rnd_state *rng)
{
	prandom_seed_state(rng, (u64)vb_params.seed * 1000003 + vb_cursor.next * 7919);

	return vb_params.seed;
}

int vb_test_init(struct kunit *test, const char *suite)
{
	test->priv = NULL;
	if (vb_params.only && strcmp(vb_params.only, suite))
		vb_skip(test, "not asked for");

	/* The driver counts the first off time from boot. */
	if (ktime_get() < NSEC_PER_SEC)
		vb_sleep_us(USEC_PER_SEC);

	vb_forget_verdict(test);
	vb_read_log();

	return 0;
}

void vb_test_exit(struct kunit *test)
{
	if (test->priv)
		vb_board_destroy(test->priv);
	test->priv = NULL;
}

/* A board for this case's model, with nothing plugged in. It replaces the case's last. */
struct vb_board *vb_make_wired(struct kunit *test, struct vb_wiring wiring)
{
	struct vb_board *board;

	vb_test_exit(test);

	wiring.sheet = vb_sheet_of(test);

	/* With no AUX bus, an eDP panel is a platform device. Only the host's HPD is lost. */
	if (!AUO_HAVE_AUX_BUS && wiring.sheet->link == VB_EDP && !wiring.no_aux_bus &&
	    wiring.hpd != VB_HPD_HOST && !wiring.host) {
		wiring.no_aux_bus = true;
		wiring.ddc = true;
	}

	board = vb_board_create(&wiring);
	if (PTR_ERR_OR_ZERO(board) == -EOPNOTSUPP)
		vb_skip(test, vb_kernel_lacks(&wiring));
	KUNIT_ASSERT_EQ(test, PTR_ERR_OR_ZERO(board), 0);
	test->priv = board;

	return board;
}

/* A board with that wiring, behind the modelled order of a host, if one is named. */
struct vb_board *vb_make_behind(struct kunit *test, const char *host, struct vb_wiring wiring)
{
	if (host)
		vb_host_wire(vb_host_find(host), &wiring);

	return vb_make_wired(test, wiring);
}

/* A board that is wired as the case's row says. */
struct vb_board *vb_make(struct kunit *test)
{
	return vb_make_wired(test, vb_row_wiring(test));
}

struct vb_board *vb_start(struct kunit *test, struct vb_board *board)
{
	KUNIT_ASSERT_EQ(test, vb_board_start(board), 0);

	return board;
}

/* An atomic commit, after which the light has to be as asked. Off waits for VDD to drop. */
void vb_switch(struct kunit *test, struct vb_board *board, bool on)
{
	KUNIT_ASSERT_EQ(test, vb_kms_set(&board->source, on), 0);
	if (on && board->wiring.backlight != VB_BACKLIGHT_NONE)
		vb_await(board, VB_LIGHT, true);

	if (board->wiring.backlight != VB_BACKLIGHT_NONE)
		KUNIT_EXPECT_EQ(test, vb_is_lit(board), on);
	KUNIT_EXPECT_EQ(test, vb_panel_is_high(&board->panel, VB_VIDEO), on);

	if (!on)
		vb_await(board, VB_VDD, false);
}

void vb_cycle(struct kunit *test, struct vb_board *board)
{
	vb_switch(test, board, true);
	vb_switch(test, board, false);
}

s64 vb_time_to_light(struct kunit *test, struct vb_board *board)
{
	ktime_t start = vb_now();

	vb_switch(test, board, true);

	return ktime_us_delta(board->panel.judge.rose[VB_LIGHT], start);
}

/* From VDD to light, if an eDP panel is known to be ready @hpd_us after VDD. */
int vb_wake_floor(struct vb_board *board, int hpd_us)
{
	const struct vb_sheet *sheet = board->wiring.sheet;

	return vb_sheet_wake_floor_us(sheet, board->source.video_delay_us +
					     (sheet->link == VB_EDP ? hpd_us : 0));
}

/* The least duty, with room for an 8-bit counter to round the period and the duty down. */
u64 vb_dimmest_ns(struct vb_board *board)
{
	u32 period = board->wiring.pwm_period_ns, step = DIV_ROUND_UP(period, 255);
	u64 least = (u64)period * vb_sheet_least_duty(board->wiring.sheet, period - step);

	return DIV_ROUND_UP_ULL(least, 100000) + step;
}

/* Without KMS, as a host that sends no video to a panel that failed to power up. */
void vb_direct_on(struct vb_board *board)
{
	drm_panel_prepare(vb_drm_panel(board));
	if (vb_panel_is_high(&board->panel, VB_VDD))
		vb_video_start(&board->source);
	drm_panel_enable(vb_drm_panel(board));
}

void vb_direct_off(struct vb_board *board)
{
	drm_panel_disable(vb_drm_panel(board));
	vb_video_stop(&board->source);
	drm_panel_unprepare(vb_drm_panel(board));
}

static void vb_call_pm(struct device *dev, const struct dev_pm_ops *pm, bool suspend)
{
	int (*callback)(struct device *dev) = NULL;

	if (pm)
		callback = suspend ? pm->suspend : pm->resume;
	if (callback)
		callback(dev);
}

/* The backlight's and the panel's part in a system suspend or resume. */
void vb_suspend(struct vb_board *board, bool suspend)
{
	struct backlight_device *bd = vb_backlight(board);
	struct device *panel = vb_drm_panel(board)->dev;

	if (!suspend)
		vb_call_pm(panel, panel->driver->pm, false);
	if (bd)
		vb_call_pm(&bd->dev, bd->dev.class->pm, suspend);
	if (suspend) {
		vb_call_pm(panel, panel->driver->pm, true);
		vb_panel_suspend_late(board);
	}
}

void vb_shut_down(struct device *dev)
{
	dev->bus->shutdown(dev);
}

/* Returns with the system asleep. */
void vb_sleep_system(struct kunit *test)
{
	vb_need_pm(test);
	KUNIT_EXPECT_EQ(test, vb_system_suspend(), 0);
}

void vb_need_pm(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		vb_skip(test, "needs CONFIG_PM_SLEEP");
}
