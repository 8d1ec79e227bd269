// SPDX-License-Identifier: GPL-2.0
/* <debugfs>/panel-auo/<device>: what is fitted, and how its last cycle went. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include "debugfs.h"

static struct dentry *auo_debugfs_root;

static const char auo_verdict_names[][16] = {
	[AUO_EDID_UNREAD] = "not read yet",
	[AUO_EDID_SILENT] = "no answer yet",
	[AUO_EDID_NONE] = "none",
	[AUO_EDID_SAME] = "same model",
	[AUO_EDID_OTHER] = "another panel",
};

static const char auo_interval_names[][24] = {
	[AUO_OFF_TIME] = "VDD off time",
	[AUO_VDD_TO_HPD] = "VDD to HPD",
	[AUO_VIDEO_TO_VLED] = "video to VLED on",
	[AUO_VIDEO_TO_LIGHT] = "video to light",
	[AUO_VLED_TO_PWM] = "VLED on to PWM on",
	[AUO_PWM_TO_LED_EN] = "PWM on to LED_EN on",
	[AUO_LED_EN_TO_PWM_OFF] = "LED_EN off to PWM off",
	[AUO_PWM_TO_VLED_OFF] = "PWM off to VLED off",
	[AUO_VLED_TO_VIDEO_END] = "VLED off to video end",
	[AUO_VIDEO_END_TO_VDD_OFF] = "video end to VDD off",
	[AUO_VDD_TO_VIDEO] = "VDD to video",
	[AUO_VDD_AFTER_VIDEO] = "VDD held after video",
	[AUO_VIDEO_GAP] = "gap in video",
};

static void auo_show_interval(struct seq_file *m, const struct auo_limits *limits,
			      enum auo_interval i)
{
	unsigned int limit_us = limits->limit_us[i];
	bool maximum = i >= AUO_NR_DELAYS || i == AUO_VDD_TO_HPD;
	u32 us;
	u64 ms;

	seq_printf(m, "%-22s %s %3u.%u", auo_interval_names[i], maximum ? "<=" : ">=",
		   limit_us / 1000, limit_us % 1000 / 100);

	if (limits->measured_us[i] < 0) {
		seq_puts(m, "          -\n");
		return;
	}

	ms = div_u64_rem(limits->measured_us[i], 1000, &us);
	seq_printf(m, " %8llu.%u%s\n", ms, us / 100,
		   i >= AUO_NR_DELAYS && limits->measured_us[i] > limit_us ? "  over" : "");
}

static int auo_status_show(struct seq_file *m, void *unused)
{
	struct auo_panel *auo = m->private;
	const char *label;
	unsigned int i;

	seq_printf(m, "model: %s\n", auo->core.model->name);
	if (!of_property_read_string(auo->core.dev->of_node, "label", &label))
		seq_printf(m, "label: %*pE\n", (int)strlen(label), label);

	mutex_lock(&auo->core.lock);
	seq_printf(m, "edid: %s", auo_verdict_names[auo_edid_verdict(&auo->edid)]);
	if (auo_edid_data(&auo->edid))
		seq_printf(m, " \"%s\"", auo_edid_name(&auo->edid));
	seq_printf(m, "\nstate: %s%s\n", auo_sequence_state_name(&auo->sequence),
		   auo_power_lacks_hpd(&auo->power) ? " (no HPD)" : "");

	seq_printf(m, "\n%-22s %8s %10s\n", "interval, ms", "limit", "last");
	for (i = 0; i < AUO_NR_INTERVALS; i++)
		if (auo->core.limits.limit_us[i])
			auo_show_interval(m, &auo->core.limits, i);
	mutex_unlock(&auo->core.lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_status);

static void auo_debugfs_remove(void *file)
{
	debugfs_remove(file);
}

/* Not the panel's debugfs_init(), which most display controllers never call. */
int auo_debugfs_add(struct auo_panel *auo)
{
	struct device *dev = auo->core.dev;
	struct dentry *file = debugfs_create_file(dev_name(dev), 0444, auo_debugfs_root, auo,
						  &auo_status_fops);

	return devm_add_action_or_reset(dev, auo_debugfs_remove, file);
}

void auo_debugfs_init(void)
{
	auo_debugfs_root = debugfs_create_dir("panel-auo", NULL);
}

void auo_debugfs_exit(void)
{
	debugfs_remove(auo_debugfs_root);
}
