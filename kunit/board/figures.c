// SPDX-License-Identifier: GPL-2.0
/* The driver's own figures, for the tool's copy of them. The simulated panel never sees these. */

#include <linux/seq_file.h>

#include "board.h"
#include "model.h"

static void vb_put_number(struct seq_file *m, const struct of_device_id *id, const char *name,
			  unsigned int value)
{
	seq_printf(m, "%s\t%s\t%u\n", id->compatible, name, value);
}

static void vb_put_range(struct seq_file *m, const struct of_device_id *id, const char *name,
			 const struct timing_entry *entry)
{
	seq_printf(m, "%s\t%s\t[%u, %u, %u]\n", id->compatible, name, entry->min, entry->typ,
		   entry->max);
}

#define NUMBER(field)	vb_put_number(m, id, __stringify(field), (*model).field)
#define RANGE(field)	vb_put_range(m, id, "timing." __stringify(field), &model->timing.field)
#define LIMIT(name)	vb_put_number(m, id, "limit_us." #name, model->limit_us[AUO_##name])

static void vb_put_model(struct seq_file *m, const struct of_device_id *id)
{
	static const char * const links[] = {
		[AUO_LINK_EDP] = "eDP", [AUO_LINK_LVDS] = "LVDS",
		[AUO_LINK_DUAL_LVDS] = "dual LVDS",
	};
	const struct auo_model *model = id->data;

	seq_printf(m, "%s\tname\t\"%s\"\n", id->compatible, model->name);
	seq_printf(m, "%s\tlink\t\"%s\"\n", id->compatible, links[model->link]);
	NUMBER(lanes);
	RANGE(pixelclock);
	RANGE(hactive);
	RANGE(hfront_porch);
	RANGE(hsync_len);
	RANGE(hback_porch);
	RANGE(vactive);
	RANGE(vfront_porch);
	RANGE(vsync_len);
	RANGE(vback_porch);
	NUMBER(any_blanking);
	NUMBER(max_khz_at_60);
	NUMBER(min_refresh);
	LIMIT(PWM_TO_LED_EN);
	LIMIT(LED_EN_TO_PWM_OFF);
	LIMIT(VDD_TO_VIDEO);
	LIMIT(VDD_AFTER_VIDEO);
	NUMBER(vdd.min_mv);
	NUMBER(vdd.max_mv);
	NUMBER(vdd.abs_max_mv);
	NUMBER(vled.min_mv);
	NUMBER(vled.max_mv);
	NUMBER(vled.abs_max_mv);
	NUMBER(pwm.min_hz);
	NUMBER(pwm.max_hz);
	NUMBER(pwm.min_duty);
	NUMBER(pwm.slow_hz);
	NUMBER(pwm.slow_min_duty);
}

/* Tab-separated records of a compatible, a name and a value in JSON. */
int vb_figures_show(struct seq_file *m, void *unused)
{
	struct device_driver *driver = driver_find("panel-auo", &platform_bus_type);
	const struct of_device_id *id;

	if (!driver)
		return -ENODEV;

	for (id = driver->of_match_table; id->data; id++)
		vb_put_model(m, id);

	return 0;
}
