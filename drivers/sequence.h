/* SPDX-License-Identifier: GPL-2.0 */
/* The power sequence. Whoever calls it holds the lock, once it has taken over. */
#ifndef PANEL_AUO_SEQUENCE_H
#define PANEL_AUO_SEQUENCE_H

#include "alarm.h"
#include "backlight.h"
#include "core.h"
#include "gap.h"
#include "power.h"

/**
 * enum auo_state - where the panel is; Documentation/design.md has the diagram
 * @AUO_OFF: unpowered
 * @AUO_FAILED: unpowered, because the host's last power-up failed
 * @AUO_HALF_ON: found partly on, or unknown after hibernation; about to be switched off
 * @AUO_ADOPTED: showing the bootloader's picture
 * @AUO_AUX_ONLY: eDP, powered for an EDID read and kept so for the modeset
 * @AUO_PREPARED: powered and dark; video may be starting or ending
 * @AUO_ENABLED: video runs or is about to, and the backlight follows
 * @AUO_HELD: let go by the host, but still powered in case it comes back
 * @AUO_UNBOUND: off for good, though a host may still call
 */
enum auo_state {
	AUO_OFF,
	AUO_FAILED,
	AUO_HALF_ON,
	AUO_ADOPTED,
	AUO_AUX_ONLY,
	AUO_PREPARED,
	AUO_ENABLED,
	AUO_HELD,
	AUO_UNBOUND,
};

/**
 * struct auo_sequence - the state machine
 * @core: the panel
 * @power: its supplies
 * @backlight: its light
 * @gap: the time that it is powered without video
 * @state: where the panel is
 * @alarm: ends %AUO_HALF_ON, %AUO_AUX_ONLY and %AUO_HELD
 * @released_at: when %AUO_HELD began. Video had ended by then.
 * @prepared: the host owes us an unprepare()
 * @in_use: the host has asked for modes, or has enabled the panel
 * @asleep: the system is suspending or shutting down, so VDD is not held
 * @restored: it is back from hibernation, and the lines have yet to be reclaimed
 * @reading_aux: the EDID is being read, so @alarm has to wait
 */
struct auo_sequence {
	struct auo_core *core;
	struct auo_power *power;
	struct auo_backlight *backlight;
	struct auo_gap gap;

	enum auo_state state;
	struct auo_alarm alarm;
	ktime_t released_at;
	bool prepared;
	bool in_use;
	bool asleep;
	bool restored;
	bool reading_aux;
};

int auo_sequence_take_over(struct auo_sequence *seq, struct auo_core *core,
			   struct auo_power *power, struct auo_backlight *backlight);

int auo_sequence_prepare(struct auo_sequence *seq);
int auo_sequence_enable(struct auo_sequence *seq);
void auo_sequence_disable(struct auo_sequence *seq);
void auo_sequence_unprepare(struct auo_sequence *seq);

void auo_sequence_note_use(struct auo_sequence *seq);
int auo_sequence_open_ddc(struct auo_sequence *seq);
void auo_sequence_close_ddc(struct auo_sequence *seq);

void auo_sequence_suspend(struct auo_sequence *seq, bool host_is_asleep);
void auo_sequence_note_restore(struct auo_sequence *seq);
void auo_sequence_reclaim(struct auo_sequence *seq);
void auo_sequence_resume(struct auo_sequence *seq);
void auo_sequence_shut_down(struct auo_sequence *seq);

const char *auo_sequence_state_name(const struct auo_sequence *seq);

static inline bool auo_sequence_is_awake(const struct auo_sequence *seq)
{
	return !seq->asleep && seq->state != AUO_UNBOUND;
}

static inline bool auo_sequence_has_video(const struct auo_sequence *seq)
{
	return seq->state == AUO_ENABLED || seq->state == AUO_ADOPTED;
}

static inline bool auo_sequence_awaits_video(const struct auo_sequence *seq)
{
	return seq->state == AUO_PREPARED || seq->state == AUO_HELD;
}

#endif
