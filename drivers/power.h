/* SPDX-License-Identifier: GPL-2.0 */
/* The panel's logic supplies, and the HPD that answers VDD. */
#ifndef PANEL_AUO_POWER_H
#define PANEL_AUO_POWER_H

#include "core.h"
#include "line-gpio.h"
#include "line-supply.h"

/**
 * struct auo_power - VDD, VEDID and HPD
 * @core: the panel
 * @aux: the AUX channel, for a panel under aux-bus
 * @vdd: power-supply
 * @enable: enable-gpios, a switch between @vdd and the panel
 * @vedid: vedid-supply, for the EEPROM of an LVDS panel
 * @hpd_gpio: hpd-gpios, once its provider is there
 * @hpd_gpio_is_late: its provider has yet to come
 * @no_hpd: HPD is not wired to anything
 * @ready: powered and, on eDP, known to have raised HPD
 * @on_at: when we last powered the panel
 * @host_hpd_us: how long the host last took to report HPD, if it is the one asked
 * @reported_late: we have said that HPD came later than the datasheet allows
 * @reported_dead: HPD has failed, we have said so, and it has not recovered
 * @asleep_at: when the system last went to sleep
 * @slept_before: how long it had slept until then, in all
 * @handed_over: someone else is about to have the panel
 */
struct auo_power {
	struct auo_core *core;
	struct drm_dp_aux *aux;
	struct auo_supply vdd;
	struct auo_gpio enable;
	struct auo_supply vedid;
	struct gpio_desc *hpd_gpio;
	bool hpd_gpio_is_late;
	bool no_hpd;
	bool ready;
	ktime_t on_at;
	s64 host_hpd_us;
	bool reported_late;
	bool reported_dead;
	ktime_t asleep_at;
	ktime_t slept_before;
	bool handed_over;
};

int auo_power_init(struct auo_power *power, struct auo_core *core, struct drm_dp_aux *aux);
int auo_power_check(const struct auo_power *power);
void auo_power_find_hpd(struct auo_power *power);

int auo_power_adopt(struct auo_power *power);
bool auo_power_reclaim(struct auo_power *power);
void auo_power_note_sleep(struct auo_power *power);
void auo_power_hand_over(struct auo_power *power);

bool auo_power_is_on(const struct auo_power *power);
int auo_power_up(struct auo_power *power);
int auo_power_wait_ready(struct auo_power *power);
void auo_power_down(struct auo_power *power);
int auo_power_eeprom(struct auo_power *power, bool on);

static inline bool auo_power_is_partly_on(const struct auo_power *power)
{
	return power->vdd.line.on || power->enable.line.on;
}

static inline ktime_t auo_power_on_at(const struct auo_power *power)
{
	return power->on_at;
}

static inline s64 auo_power_host_hpd_us(const struct auo_power *power)
{
	return power->host_hpd_us;
}

static inline bool auo_power_lacks_hpd(const struct auo_power *power)
{
	return power->reported_dead;
}

#endif
