// SPDX-License-Identifier: GPL-2.0
/* A system suspend and a shutdown, with the devices in the order that the kernel gives them. */

#include <linux/of.h>
#include <linux/pm.h>
#include <linux/suspend.h>

#include "board.h"

#define VB_MAX_DEVICES	32

/* The late and early phases run for the panel alone: the kernel's would stop the console. */
void vb_panel_suspend_late(struct vb_board *board)
{
	struct device *dev = vb_drm_panel(board)->dev;

	if (dev->driver->pm && dev->driver->pm->suspend_late)
		dev->driver->pm->suspend_late(dev);
}

/*
 * UML cannot hibernate. Between a suspend and a resume, this makes them a freeze
 * and a restore, as long as the driver has one function for each pair.
 */
void vb_panel_restore_early(struct vb_board *board)
{
	struct device *dev = vb_drm_panel(board)->dev;
	const struct dev_pm_ops *pm = dev->driver->pm;

	WARN_ON(pm->freeze != pm->suspend || pm->restore != pm->resume);
	if (pm->restore_early)
		pm->restore_early(dev);
}

#ifdef CONFIG_PM_SLEEP
static unsigned int vb_sleep_flags;

/* Whatever it returns, vb_system_resume() has to follow. */
int vb_system_suspend(void)
{
	int err;

	vb_clock_settle();
	vb_sleep_flags = lock_system_sleep();

	err = dpm_suspend_start(PMSG_SUSPEND);
	if (!err)
		vb_panel_suspend_late(vb_board);

	return err;
}

void vb_system_resume(void)
{
	dpm_resume_end(PMSG_RESUME);
	unlock_system_sleep(vb_sleep_flags);
}
#else
int vb_system_suspend(void)
{
	return -EOPNOTSUPP;
}

void vb_system_resume(void)
{
}
#endif

static bool vb_is_on_board(const struct vb_board *board, const struct device *dev)
{
	const struct device_node *np = dev->of_node;

	while (np && np != board->root)
		np = np->parent;

	return np;
}

/* As device_shutdown() does, for the board's devices alone. */
void vb_system_shut_down(struct vb_board *board)
{
	struct kset *all = board->parts[VB_PART_SOURCE]->dev.kobj.kset;
	struct device *devices[VB_MAX_DEVICES], *dev;
	unsigned int count = 0;

	spin_lock(&all->list_lock);
	list_for_each_entry(dev, &all->list, kobj.entry)
		if (dev->driver && dev->bus->shutdown && vb_is_on_board(board, dev) &&
		    !WARN_ON(count == VB_MAX_DEVICES))
			devices[count++] = dev;
	spin_unlock(&all->list_lock);

	while (count--)
		devices[count]->bus->shutdown(devices[count]);
}
