// SPDX-License-Identifier: GPL-2.0
/* A backlight's sysfs files, through the backlight core's own functions for them. */

#include <linux/gfp.h>
#include <linux/string.h>

#include "sysfs.h"

static struct device_attribute *vb_nth_file(struct backlight_device *bd, unsigned int n)
{
	struct attribute *file = bd->dev.class->dev_groups[0]->attrs[n];

	return file ? container_of(file, struct device_attribute, attr) : NULL;
}

unsigned int vb_count_files(struct backlight_device *bd)
{
	unsigned int n = 0;

	while (vb_nth_file(bd, n))
		n++;

	return n;
}

static struct device_attribute *vb_file(struct backlight_device *bd, const char *name)
{
	unsigned int n = 0;

	while (strcmp(vb_nth_file(bd, n)->attr.name, name))
		n++;

	return vb_nth_file(bd, n);
}

bool vb_file_reads(struct backlight_device *bd, const char *name, const char *text)
{
	struct device_attribute *file = vb_file(bd, name);
	char *page = (char *)get_zeroed_page(GFP_KERNEL);
	bool same = page && file->show(&bd->dev, file, page) > 0 && sysfs_streq(page, text);

	free_page((unsigned long)page);

	return same;
}

bool vb_file_holds(struct backlight_device *bd, const char *name, int number)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", number);

	return vb_file_reads(bd, name, text);
}

bool vb_file_takes(struct backlight_device *bd, const char *name, int number)
{
	struct device_attribute *file = vb_file(bd, name);
	char text[16];

	return file->store(&bd->dev, file, text, scnprintf(text, sizeof(text), "%d\n", number)) > 0;
}

/* What the backlight core does when the last framebuffer blanks, or the first comes back. */
void vb_blank_console(struct backlight_device *bd, bool blank)
{
	mutex_lock(&bd->ops_lock);
	if (blank)
		bd->props.state |= BL_CORE_FBBLANK;
	else
		bd->props.state &= ~BL_CORE_FBBLANK;
	backlight_update_status(bd);
	mutex_unlock(&bd->ops_lock);
}
