// SPDX-License-Identifier: GPL-2.0
/*
 * A board for real clients to use, under <debugfs>/virtual-board:
 *
 *   control  takes "fit MODEL [HOST]", "console MODEL", "on", "off", "remove",
 *            "unbind" and "bind" for the display controller, and for the next
 *            board "wire" with a word, or "timing" with a panel-timing's nine figures
 *   hosts    lists the hosts, each with the models that it can drive
 *   report   gives the mode, the edges and the score, as tab-separated records
 *   bench    runs the benchmark
 *   figures  gives those of the driver's models
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include <drm/drm_modes.h>

#include "board.h"

static DEFINE_MUTEX(vb_live_lock);
static struct vb_board *vb_live;
static struct vb_next {
	struct vb_wiring wiring;
	bool dead;
	bool no_pwm_driver;
} vb_next;
static struct dentry *vb_live_dir;

static void vb_live_remove(void)
{
	if (vb_live)
		vb_board_destroy(vb_live);
	vb_live = NULL;
}

static int vb_live_fit(char *words, bool fbdev)
{
	const struct vb_sheet *sheet = vb_sheet_find(strsep(&words, " "));
	const struct vb_host *host = words ? vb_host_find(words) : vb_hosts;
	struct vb_next next = vb_next;
	struct vb_wiring wiring = next.wiring;
	struct vb_board *board;
	unsigned int part;

	if (!sheet || !host || !(host->links & sheet->link))
		return -ENOENT;

	vb_next = (struct vb_next){};
	wiring.sheet = sheet;
	wiring.fbdev = fbdev;
	if (host != vb_hosts)
		vb_host_wire(host, &wiring);
	if (vb_kernel_has(host->bridge))
		wiring.bridge = host->bridge;

	/* It has to stay on one line in the driver's debugfs file. */
	wiring.label = "a\nb";

	if (wiring.sheet->link & VB_LVDS) {
		wiring.ddc = true;
		wiring.vedid = VB_VEDID_SWITCHED;
	}

	vb_live_remove();
	board = vb_board_create(&wiring);
	if (IS_ERR(board))
		return PTR_ERR(board);

	/* No connector is no error here: the panel's driver may be yet to load. */
	vb_live = board;
	if (next.dead)
		vb_panel_kill(&board->panel);
	if (!next.no_pwm_driver)
		vb_board_start(board);
	for (part = 0; next.no_pwm_driver && part < VB_NR_PARTS; part++)
		if (part != VB_PART_PWM)
			vb_board_plug(board, part);

	return 0;
}

static int vb_live_wire(const char *word)
{
	struct vb_wiring *wiring = &vb_next.wiring;

	if (!strcmp(word, "inverted-pwm"))
		wiring->pwm_inverted = true;
	else if (!strcmp(word, "ec-pwm"))
		wiring->pwm = &vb_pwm_kinds[VB_PWM_CROS_EC];
	else if (!strcmp(word, "tied-led-en"))
		wiring->led_en_tied = true;
	else if (!strcmp(word, "inverted-gpios"))
		wiring->gpios_inverted = true;
	else if (!strcmp(word, "tied-pwm"))
		wiring->pwm_tied = true;
	else if (!strcmp(word, "tied-vdd"))
		wiring->vdd = VB_RAIL_UNDESCRIBED;
	else if (!strcmp(word, "tied-vled"))
		wiring->vled = VB_RAIL_UNDESCRIBED;
	else if (!strcmp(word, "vdd-gpio"))
		wiring->enable_gpio = true;
	else if (!strcmp(word, "5-volts"))
		wiring->vdd_mv = 5000;
	else if (!strcmp(word, "dead"))
		vb_next.dead = true;
	else if (!strcmp(word, "no-pwm-driver"))
		vb_next.no_pwm_driver = true;
	else
		return -EINVAL;

	return 0;
}

static int vb_live_timing(const char *words)
{
	struct vb_timing *t = &vb_next.wiring.timing;

	if (sscanf(words, "%u %u %u %u %u %u %u %u %u", &t->hz, &t->hactive, &t->hfront, &t->hsync,
		   &t->hback, &t->vactive, &t->vfront, &t->vsync, &t->vback) != 9)
		return -EINVAL;

	return 0;
}

static int vb_live_command(char *line)
{
	const char *verb = strsep(&line, " ");

	if (line && (!strcmp(verb, "fit") || !strcmp(verb, "console")))
		return vb_live_fit(line, !strcmp(verb, "console"));

	if (line && !strcmp(verb, "wire"))
		return vb_live_wire(line);

	if (line && !strcmp(verb, "timing"))
		return vb_live_timing(line);

	if (vb_live && (!strcmp(verb, "on") || !strcmp(verb, "off"))) {
		wait_for_device_probe();
		return vb_kms_set(&vb_live->source, !strcmp(verb, "on"));
	}

	if (vb_live && !strcmp(verb, "bind"))
		return vb_bind_host(vb_live);

	if (vb_live && !strcmp(verb, "unbind")) {
		vb_unbind_host(vb_live);
		return 0;
	}

	if (strcmp(verb, "remove"))
		return -EINVAL;

	vb_live_remove();

	return 0;
}

static ssize_t vb_control_write(struct file *file, const char __user *buf, size_t size, loff_t *pos)
{
	char line[64] = "";
	int err;

	if (size >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, buf, size))
		return -EFAULT;

	mutex_lock(&vb_live_lock);
	err = vb_live_command(strim(line));
	mutex_unlock(&vb_live_lock);

	return err ?: size;
}

static const struct file_operations vb_control_fops = {
	.owner = THIS_MODULE,
	.write = vb_control_write,
};

static void vb_report_rule(struct seq_file *m, const struct vb_judge *judge, enum vb_rule rule)
{
	static const char * const kinds[] = { "min", "max", "never" };
	const struct vb_rule_info *info = &vb_rules[rule];
	const struct vb_score *score = &judge->score[rule];

	if (score->judged)
		seq_printf(m, "rule\t%s\t%s\t%s\t%u\t%d\t%lld\t%u\t%lld\n", info->name,
			   kinds[info->kind], info->unit, info->per_unit, score->limit,
			   score->measured, score->broken, ktime_to_us(score->at));
}

static void vb_report(struct seq_file *m, struct vb_board *board)
{
	const struct vb_host *host = board->wiring.host;
	struct vb_panel *panel = &board->panel;
	const struct drm_display_mode *mode;
	const struct vb_edge *edge;
	unsigned int i;

	seq_printf(m, "panel\t%s\n", board->wiring.sheet->name);
	seq_printf(m, "host\t%s\t%s\n", host->name,
		   board->wiring.bridge || host == vb_hosts ? "its own driver" : "modelled order");
	for_each_set_bit(i, &host->breaks, VB_NR_RULES)
		seq_printf(m, "host-breaks\t%s\n", vb_rules[i].name);
	seq_printf(m, "broken\t%lu\n", hweight_long(vb_panel_broken(panel)));
	seq_printf(m, "now\t%lld\n", ktime_to_us(vb_now()));

	if (board->source.crtc && board->source.crtc->state->enable) {
		mode = &board->source.crtc->state->mode;
		seq_printf(m, "mode\t%s at %d Hz, %d kHz, %u bpc\n", mode->name,
			   drm_mode_vrefresh(mode), mode->clock,
			   board->source.connector->display_info.bpc);
		seq_printf(m, "totals\t%d\t%d\t%d\n", mode->clock, mode->htotal, mode->vtotal);
	}

	mutex_lock(&panel->lock);
	seq_printf(m, "light\t%d\n", panel->judge.high[VB_LIGHT]);
	seq_printf(m, "duty\t%llu\n", panel->duty_ns);
	for (i = 0; i < VB_NR_RULES; i++)
		vb_report_rule(m, &panel->judge, i);
	for_each_set_bit(i, &panel->judge.tied, VB_NR_SIGNALS)
		seq_printf(m, "starts-high\t%s\n", vb_signal_names[i]);
	if (panel->judge.high[VB_HPD] && !panel->rises[VB_HPD])
		seq_puts(m, "starts-high\tHPD\n");
	for (edge = panel->trace; edge < panel->trace + panel->trace_size; edge++)
		seq_printf(m, "edge\t%lld\t%s\t%d\n", ktime_to_us(edge->at),
			   vb_signal_names[edge->signal], edge->high);
	mutex_unlock(&panel->lock);
}

static int vb_report_show(struct seq_file *m, void *unused)
{
	int err = -ENODEV;

	mutex_lock(&vb_live_lock);
	if (vb_live) {
		vb_report(m, vb_live);
		err = 0;
	}
	mutex_unlock(&vb_live_lock);

	return err;
}
DEFINE_SHOW_ATTRIBUTE(vb_report);

static int vb_hosts_show(struct seq_file *m, void *unused)
{
	unsigned int i, j;

	for (i = 0; i < vb_nr_hosts; i++) {
		seq_puts(m, vb_hosts[i].name);
		for (j = 0; j < VB_NR_SHEETS; j++)
			if (vb_hosts[i].links & vb_sheets[j].link)
				seq_printf(m, "\t%s", vb_sheets[j].id);
		seq_putc(m, '\n');
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vb_hosts);
DEFINE_SHOW_ATTRIBUTE(vb_figures);

/* With room for all of it at once: seq_file would run the benchmark again to grow its buffer. */
static int vb_bench_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, vb_bench_show, NULL, 64 * PAGE_SIZE);
}

static const struct file_operations vb_bench_fops = {
	.owner = THIS_MODULE,
	.open = vb_bench_open,
	.read = seq_read,
	.release = single_release,
};

static int __init vb_live_init(void)
{
	vb_live_dir = debugfs_create_dir("virtual-board", NULL);
	debugfs_create_file("control", 0200, vb_live_dir, NULL, &vb_control_fops);
	debugfs_create_file("report", 0400, vb_live_dir, NULL, &vb_report_fops);
	debugfs_create_file("hosts", 0400, vb_live_dir, NULL, &vb_hosts_fops);
	debugfs_create_file("bench", 0400, vb_live_dir, NULL, &vb_bench_fops);
	debugfs_create_file("figures", 0400, vb_live_dir, NULL, &vb_figures_fops);

	return 0;
}
module_init(vb_live_init);

static void __exit vb_live_exit(void)
{
	debugfs_remove(vb_live_dir);
	vb_live_remove();
	vb_ldb_exit();
}
module_exit(vb_live_exit);

MODULE_DESCRIPTION("Virtual board and KUnit suites for panel-auo");
MODULE_LICENSE("GPL");
