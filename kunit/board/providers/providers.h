/* SPDX-License-Identifier: GPL-2.0 */
/* The board's regulators, GPIOs, PWM and I2C buses. They know the panel, and no host. */
#ifndef VB_PROVIDERS_H
#define VB_PROVIDERS_H

#include <linux/platform_device.h>
#include <linux/pwm.h>

#include "../panel/panel.h"
#include "../shims.h"
#include "../wiring.h"

/* What a provider's call can touch. The GPIO offsets are the first four. */
enum vb_line {
	VB_LINE_ENABLE,
	VB_LINE_LED_EN,
	VB_LINE_HPD,
	VB_LINE_BRIDGE_EN,
	VB_NR_GPIOS,
	VB_LINE_VDD = VB_NR_GPIOS,
	VB_LINE_VLED,
	VB_LINE_VEDID,
	VB_LINE_VCC,
	VB_LINE_PWM,
	VB_LINE_BUS,		/* DDC or AUX */
	VB_NR_LINES,
};

struct vb_fault {
	unsigned int countdown;	/* fail the call that brings this to 0 */
	bool lasting;		/* and then every call for the same line */
	bool fired;
	enum vb_line line;
};

/* A bridge chip, as its bus and its enable or reset pin see it. */
struct vb_chip {
	bool needs_fast_gpio;	/* its driver sets the pin as if that could not sleep */
	void (*enable_pin)(bool high);
	u8 (*read)(u16 address, u8 reg);
	void (*write)(u16 address, u8 reg, u8 value);
};

/* How a PWM controller behaves. */
struct vb_pwm_kind {
	const char *name;
	unsigned int steps;	/* to a period, with the duty rounded down; 0 for exact */
	bool no_get_state;
	bool rests_high;	/* when disabled */
	bool refuses_suspend;	/* while enabled */
};

enum {
	VB_PWM_IDEAL,
	VB_PWM_BLIND,
	VB_PWM_WAKEFUL,
	VB_PWM_255_STEPS,
	VB_PWM_261_STEPS,
	VB_PWM_RESTS_HIGH,
	VB_NR_PWM_KINDS,
};

struct vb_wires {
	const struct vb_wiring *wiring;
	struct vb_panel *panel;
	const struct vb_chip *chip;

	struct vb_fault fault;
	bool gpios_write_only;

	bool lines[VB_NR_LINES];
	bool enabled_without_rail;	/* the board's VDD switch was on, with nothing to pass */
	struct pwm_state pwm;		/* in the controller's registers */
};

/* Those of the one board. */
extern struct vb_wires *vb_wires;

extern const struct vb_pwm_kind vb_pwm_kinds[VB_NR_PWM_KINDS];
extern struct platform_driver vb_provider_driver;
extern struct platform_driver vb_pwm_driver;

int vb_fault(struct vb_wires *wires, enum vb_line line);
int vb_line_set(struct vb_wires *wires, enum vb_line line, bool high);
int vb_line_get(struct vb_wires *wires, enum vb_line line);

int vb_rail_probe(struct device *dev);
int vb_gpio_probe(struct device *dev);
int vb_ddc_probe(struct device *dev);
int vb_bridge_bus_probe(struct device *dev);

#endif
