// SPDX-License-Identifier: GPL-2.0
/* The calls that the system makes: suspend, hibernation and shutdown. */

#include <linux/kernel.h>
#include <linux/pinctrl/consumer.h>
#include <linux/pm.h>

#include "panel-auo.h"

/*
 * A stopped PWM may rest high, so it stops only once the sleep state has taken
 * its pin away. A state that cannot be selected is logged, and stops nothing.
 */
static int auo_suspend(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	mutex_lock(&auo->modes_lock);
	mutex_lock(&auo->core.lock);
	auo_sequence_suspend(&auo->sequence, auo_order_is_set(&auo->host_order));
	mutex_unlock(&auo->core.lock);
	mutex_unlock(&auo->modes_lock);

	pinctrl_pm_select_sleep_state(dev);

	mutex_lock(&auo->core.lock);
	auo_backlight_park(auo->backlight, true);
	mutex_unlock(&auo->core.lock);

	return 0;
}

static int auo_suspend_late(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	mutex_lock(&auo->core.lock);
	auo_power_note_sleep(&auo->power);
	mutex_unlock(&auo->core.lock);

	return 0;
}

static int auo_restore_early(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	mutex_lock(&auo->core.lock);
	auo_sequence_note_restore(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	return 0;
}

static int auo_resume(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	mutex_lock(&auo->core.lock);
	auo_sequence_reclaim(&auo->sequence);
	auo_backlight_park(auo->backlight, false);
	mutex_unlock(&auo->core.lock);

	pinctrl_pm_select_default_state(dev);

	mutex_lock(&auo->core.lock);
	auo_sequence_resume(&auo->sequence);
	mutex_unlock(&auo->core.lock);

	return 0;
}

const struct dev_pm_ops auo_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(auo_suspend, auo_resume)
	.suspend_late = pm_sleep_ptr(auo_suspend_late),
	.restore_early = pm_sleep_ptr(auo_restore_early),
};

void auo_shutdown(struct device *dev)
{
	struct auo_panel *auo = dev_get_drvdata(dev);

	mutex_lock(&auo->core.lock);
	auo_sequence_shut_down(&auo->sequence);

	/* After a reboot or kexec, a pin's reset state or its next owner may raise VDD at once. */
	if (system_state != SYSTEM_POWER_OFF)
		auo_power_hand_over(&auo->power);
	mutex_unlock(&auo->core.lock);
}
