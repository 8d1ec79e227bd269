/* SPDX-License-Identifier: GPL-2.0 */
/* A line to the panel that is either on or off. */
#ifndef PANEL_AUO_SWITCH_H
#define PANEL_AUO_SWITCH_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/notifier.h>
#include <linux/pwm.h>

/**
 * struct auo_switch - a line to the panel that is either on or off
 * @dev: the panel's device, for messages
 * @property: the device tree property that describes the line
 * @supply: the regulator behind the line, or
 * @gpio: the GPIO, or
 * @pwm: the PWM. With none of the three, the board does not let us switch the
 *	line: switching it does nothing, and nothing waits for it.
 * @pwm_state: what @pwm puts out while on
 * @on: we hold the line on. It stays set if switching off fails.
 * @on_at: when we last switched it on, or 0
 * @off_at: when it last went off, or 0. Another user of a shared @supply may be
 *	the one to drop it, so this is written without the panel's lock.
 * @notifier: learns when @supply really drops
 */
struct auo_switch {
	struct device *dev;
	const char *property;

	struct regulator *supply;
	struct gpio_desc *gpio;
	struct pwm_device *pwm;
	struct pwm_state pwm_state;

	bool on;
	ktime_t on_at;
	atomic64_t off_at;
	struct notifier_block notifier;
};

int auo_switch_get_supply(struct auo_switch *sw, struct device *dev, const char *id,
			  const char *property);
int auo_switch_get_gpio(struct auo_switch *sw, struct device *dev, const char *id,
			const char *property);
int auo_switch_get_pwm(struct auo_switch *sw, struct device *dev);
void auo_switch_unwire(struct auo_switch *sw);

int auo_switch_adopt(struct auo_switch *sw);
bool auo_switch_is_up(const struct auo_switch *sw);
int auo_switch_on(struct auo_switch *sw);
int auo_switch_off(struct auo_switch *sw);

bool auo_switch_read_duty(const struct auo_switch *sw, u64 *duty);
int auo_switch_set_duty(struct auo_switch *sw, u64 duty);
void auo_switch_run_pwm(struct auo_switch *sw, bool run);

static inline ktime_t auo_switch_off_at(const struct auo_switch *sw)
{
	return atomic64_read(&sw->off_at);
}

#endif
