// SPDX-License-Identifier: GPL-2.0
/* Times our driver and mainline's on the same board. "make bench" prints the records. */

#include <linux/seq_file.h>

#include "board.h"

/* Longer than any driver's autosuspend and off time together. */
#define VB_LONG_US	(6 * USEC_PER_SEC)

struct vb_entrant {
	const char *name;
	enum vb_driver driver;
	enum vb_link links;
	enum vb_backlight backlight;
	u16 product;
};

static const struct vb_entrant vb_entrants[] = {
	{ "panel-auo", VB_PANEL_AUO, VB_EDP | VB_LVDS },
	{ "panel-auo, phandle", VB_PANEL_AUO, VB_EDP | VB_LVDS, VB_BACKLIGHT_PHANDLE },
	{ "panel-edp", VB_PANEL_EDP, VB_EDP, VB_BACKLIGHT_PHANDLE },
	{ "panel-edp, if listed", VB_PANEL_EDP, VB_EDP, VB_BACKLIGHT_PHANDLE, VB_LISTED_PRODUCT },
	{ "panel-lvds", VB_PANEL_LVDS, VB_LVDS, VB_BACKLIGHT_PHANDLE },
	{ "panel-simple", VB_PANEL_SIMPLE, VB_LVDS, VB_BACKLIGHT_PHANDLE },
};

/* Those in Documentation/examples. */
static const struct vb_example {
	const char *board;
	const char *host;
	const char *model;
	enum vb_backlight backlight;
	bool has_hpd;
} vb_examples[] = {
	{ "Raspberry Pi CM4", "vc4-sn65dsi83", "b156xw02-v7" },
	{ "Verdin iMX8M Mini", "ti-sn65dsi83", "b156rw01-v3" },
	{ "i.MX8MP EVK", "fsl-ldb", "b156xw02-v7" },
	{ "i.MX8MP EVK", "fsl-ldb", "b156rw01-v3" },
	{ "Pinebook Pro", "analogix_dp", "b125han02.2" },
	{ "RK3399 with HPD", "analogix_dp-7.3", "b125han02.2", .has_hpd = true },
	{ "Yoga C630", "msm-sn65dsi86", "b156han04.4", VB_BACKLIGHT_PHANDLE },
};

static void vb_put_us(struct seq_file *m, const char *name, ktime_t from, ktime_t to)
{
	seq_printf(m, "\t%s=%lld", name, ktime_us_delta(to, from));
}

static int vb_time_lighting(struct seq_file *m, struct vb_board *board, const char *name,
			    ktime_t asked)
{
	int err = vb_kms_set(&board->source, true);

	/* The commit ends with enable(), which the host calls as soon as video runs. */
	if (!strcmp(name, "wake") && board->wiring.host == vb_hosts)
		vb_put_us(m, "enable", board->panel.judge.rose[VB_VIDEO], vb_now());

	vb_sleep_us(VB_LONG_US);
	if (err || !vb_panel_is_high(&board->panel, VB_LIGHT))
		return err ?: -EIO;

	vb_put_us(m, name, asked, board->panel.judge.rose[VB_LIGHT]);

	return 0;
}

/* Bind the driver a second time, so that creating the board is not in the figures. */
static int vb_time_boot(struct seq_file *m, struct vb_board *board)
{
	struct device *dev = vb_panel_device(board);
	ktime_t start;
	int err;

	vb_unbind_host(board);
	device_release_driver(dev);
	vb_sleep_us(VB_LONG_US);
	vb_panel_forget(&board->panel);

	start = vb_now();
	if (device_attach(dev) <= 0)
		return -ENODEV;
	vb_put_us(m, "probe", start, vb_now());

	err = vb_bind_host(board) ?: vb_time_lighting(m, board, "boot", start);
	seq_printf(m, "\tpower-ups=%u", board->panel.rises[VB_VDD]);

	return err;
}

static int vb_time_dimming(struct seq_file *m, struct vb_board *board)
{
	struct backlight_device *bd = vb_backlight(board);
	unsigned int updates = board->panel.pwm_updates;
	ktime_t start = vb_now();
	int err = backlight_device_set_brightness(bd, bd->props.max_brightness / 2);

	vb_put_us(m, "dim", start, vb_now());
	seq_printf(m, "\tpwm-updates=%u", board->panel.pwm_updates - updates);

	return err;
}

static int vb_time_darkening(struct seq_file *m, struct vb_board *board)
{
	ktime_t start = vb_now();
	int err = vb_kms_set(&board->source, false);

	vb_sleep_us(VB_LONG_US);
	vb_put_us(m, "dark", start, board->panel.judge.fell[VB_LIGHT]);
	vb_put_us(m, "off", start, board->panel.judge.fell[VB_VIDEO]);
	vb_put_us(m, "held", board->panel.judge.fell[VB_VIDEO], board->panel.judge.fell[VB_VDD]);

	return err;
}

static int vb_time_wake_and_restart(struct seq_file *m, struct vb_board *board)
{
	return vb_time_lighting(m, board, "wake", vb_now()) ?:
	       vb_kms_set(&board->source, false) ?:
	       vb_time_lighting(m, board, "restart", vb_now());
}

static void vb_put_breaks(struct seq_file *m, struct vb_board *board)
{
	unsigned long broken = vb_panel_broken(&board->panel);
	unsigned int rule;

	for_each_set_bit(rule, &broken, VB_NR_RULES)
		seq_printf(m, "\tbroke=%s", vb_rules[rule].name);
}

static int vb_bench_board(struct seq_file *m, struct vb_board *board)
{
	const struct vb_edge *edge;
	int err;

	err = vb_board_start(board) ?:
	      vb_time_boot(m, board) ?:
	      vb_time_dimming(m, board) ?:
	      vb_time_darkening(m, board) ?:
	      vb_time_wake_and_restart(m, board);
	vb_put_breaks(m, board);

	/* For check-capture to judge too. */
	for (edge = board->panel.trace; edge < board->panel.trace + board->panel.trace_size; edge++)
		if (edge->signal != VB_AUX)
			seq_printf(m, "\tedge=%lld %s %d", ktime_to_ns(edge->at),
				   vb_signal_names[edge->signal], edge->high);

	return err;
}

static int vb_bench_entrant(struct seq_file *m, const struct vb_sheet *sheet,
			    const struct vb_entrant *entrant)
{
	const struct vb_wiring wiring = {
		.sheet = sheet,
		.driver = entrant->driver,
		.product = entrant->product,
		.backlight = entrant->backlight,
	};
	struct vb_board *board = vb_board_create(&wiring);
	int err, video_us, wake_us;

	if (IS_ERR(board))
		return PTR_ERR(board);

	if (entrant == vb_entrants) {
		video_us = board->source.video_delay_us +
			   (sheet->link == VB_EDP ? board->panel.hpd_delay_us : 0);
		wake_us = vb_sheet_wake_floor_us(sheet, video_us);
		seq_printf(m, "%s\tfloor\twake=%d\trestart=%d\tdark=0\toff=%d\n", sheet->name,
			   wake_us, vb_sheet_wake_floor_us(sheet, board->source.video_delay_us),
			   vb_sheet_off_floor_us(sheet));
	}

	seq_printf(m, "%s\t%s", sheet->name, entrant->name);
	err = vb_bench_board(m, board);
	seq_putc(m, '\n');
	vb_board_destroy(board);

	return err;
}

static int vb_bench_example(struct seq_file *m, const struct vb_example *example)
{
	struct vb_wiring wiring = {
		.sheet = vb_sheet_find(example->model),
		.backlight = example->backlight,
		.vled = example->backlight ? VB_RAIL_ALWAYS_ON : VB_RAIL_SWITCHED,
	};
	struct vb_board *board;
	int err;

	vb_host_wire(vb_host_find(example->host), &wiring);
	if (!example->has_hpd)
		wiring.hpd = VB_HPD_UNWIRED;
	if (vb_kernel_has(wiring.host->bridge))
		wiring.bridge = wiring.host->bridge;

	board = vb_board_create(&wiring);
	if (IS_ERR(board))
		return PTR_ERR(board);

	seq_printf(m, "%s\tbehind %s (%s)", wiring.sheet->name, example->host, example->board);
	err = vb_board_start(board) ?: vb_kms_set(&board->source, true) ?:
	      vb_kms_set(&board->source, false);
	vb_sleep_us(VB_LONG_US);

	err = err ?: vb_time_wake_and_restart(m, board);
	seq_printf(m, "\tcycled=%d", board->panel.rises[VB_VDD] > 2);
	vb_put_breaks(m, board);
	seq_putc(m, '\n');
	vb_board_destroy(board);

	return err;
}

int vb_bench_show(struct seq_file *m, void *unused)
{
	unsigned int i, j;
	int err = 0;

	for (i = 0; i < VB_NR_SHEETS; i++)
		for (j = 0; !err && j < ARRAY_SIZE(vb_entrants); j++)
			if (vb_entrants[j].links & vb_sheets[i].link)
				err = vb_bench_entrant(m, &vb_sheets[i], &vb_entrants[j]);

	for (i = 0; !err && i < ARRAY_SIZE(vb_examples); i++)
		err = vb_bench_example(m, &vb_examples[i]);

	return err;
}
