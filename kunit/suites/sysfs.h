/* SPDX-License-Identifier: GPL-2.0 */
/* A backlight's sysfs files, through the backlight core's own functions for them. */
#ifndef VB_SYSFS_H
#define VB_SYSFS_H

#include "fixture.h"

unsigned int vb_count_files(struct backlight_device *bd);
bool vb_file_reads(struct backlight_device *bd, const char *name, const char *text);
bool vb_file_holds(struct backlight_device *bd, const char *name, int number);
bool vb_file_takes(struct backlight_device *bd, const char *name, int number);
void vb_blank_console(struct backlight_device *bd, bool blank);

#endif
