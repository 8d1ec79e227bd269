/* SPDX-License-Identifier: GPL-2.0 */
/* What a board goes through, under any panel driver, and what came of it. */
#ifndef VB_STORY_H
#define VB_STORY_H

#include "fixture.h"
#include "sysfs.h"

/* What a driver can be seen to do right. story.c has the words for each. */
enum vb_behaviour {
	VB_BINDS,
	VB_KEEPS_PICTURE,
	VB_LIGHTS,
	VB_KEEPS_FORMAT,
	VB_KEEPS_CLOCK_EDGE,
	VB_DIMS,
	VB_DIMS_TO_DARK,
	VB_DESCRIBES_LIGHT,
	VB_READS_OFF_AT_BOOT,
	VB_READS_ON,
	VB_READS_OFF,
	VB_OBEYS_BL_POWER,
	VB_MODESET_ENDS_BLANKING,
	VB_FOLLOWS_CONSOLE,
	VB_RESTARTS,
	VB_BLANKS,
	VB_BLANKS_VDD,
	VB_BLANKS_BRIDGE,
	VB_BLANKS_PWM,
	VB_BLANK_SLEEPS_UNPOWERED,
	VB_UNBLANKS,
	VB_SUSPENDS,
	VB_SLEEPS_DARK,
	VB_SLEEPS_UNPOWERED,
	VB_RESUMES,
	VB_SHUTS_DOWN,
	VB_NR_BEHAVIOURS,
};

struct vb_outcome {
	unsigned long behaviours;
	unsigned long broken;	/* rules */
};

extern const char * const vb_behaviour_names[VB_NR_BEHAVIOURS];

struct vb_outcome vb_from_cold(struct kunit *test, struct vb_wiring wiring);
struct vb_outcome vb_from_a_boot_picture(struct kunit *test, struct vb_wiring wiring);

#endif
