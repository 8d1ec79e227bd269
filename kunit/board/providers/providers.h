/* SPDX-License-Identifier: GPL-2.0 */
/* The board's regulators, GPIOs, pins, PWM and I2C buses. They know the panel, and no host. */
#ifndef VB_PROVIDERS_H
#define VB_PROVIDERS_H

#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#include "../panel/panel.h"
#include "../shims.h"
#include "../wiring.h"

/* Nine bits at 100 kHz. */
#define VB_I2C_BYTE_US	90

/* What a provider's call can touch. The GPIO offsets are the first five. */
enum vb_line {
	VB_LINE_ENABLE,
	VB_LINE_LED_EN,
	VB_LINE_HPD,
	VB_LINE_BRIDGE_EN,
	VB_LINE_VDD,
	VB_NR_GPIOS,
	VB_LINE_VLED = VB_NR_GPIOS,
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
	bool late;		/* while enabled, it finishes the running period first */
	bool freezes;		/* when disabled, the pin stays as it is */
	bool no_zero;		/* it refuses a duty of 0 */
	bool thin_zero;		/* a duty of 0 comes out as one tick */
	unsigned int scale;	/* what it calls its period, which the tree cannot set */
};

enum {
	VB_PWM_IDEAL,
	VB_PWM_BLIND,
	VB_PWM_WAKEFUL,
	VB_PWM_255_STEPS,
	VB_PWM_261_STEPS,
	VB_PWM_RESTS_HIGH,
	VB_PWM_LATE,
	VB_PWM_LATE_AND_BLIND,
	VB_NR_PLAIN_PWM_KINDS,
	/* These suit only some wirings. */
	VB_PWM_FREEZES = VB_NR_PLAIN_PWM_KINDS,
	VB_PWM_CROS_EC,
	VB_PWM_NO_ZERO,
	VB_PWM_THIN_ZERO,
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
	u64 pwm_period_ns, pwm_high_ns;	/* at its output */
	bool pwm_cut_off;		/* by the pin controller */
	u8 expander[4];			/* its registers */
};

/* Those of the one board. */
extern struct vb_wires *vb_wires;

extern const struct vb_pwm_kind vb_pwm_kinds[VB_NR_PWM_KINDS];
extern struct platform_driver vb_provider_driver;
extern struct platform_driver vb_pwm_driver;

void vb_sleep_us(unsigned long us);
int vb_fault(struct vb_wires *wires, enum vb_line line);
int vb_line_set(struct vb_wires *wires, enum vb_line line, bool high);
int vb_line_get(struct vb_wires *wires, enum vb_line line);

int vb_rail_probe(struct device *dev);
void vb_rail_set_lock_class(struct device *dev);
int vb_gpio_probe(struct device *dev);
int vb_pins_probe(struct device *dev);
void vb_pwm_connect(struct vb_wires *wires, bool connected);
int vb_i2c_probe(struct device *dev, const struct i2c_algorithm *algorithm);
u32 vb_i2c_functionality(struct i2c_adapter *adapter);
int vb_expander_bus_probe(struct device *dev);
int vb_ddc_probe(struct device *dev);
int vb_bridge_bus_probe(struct device *dev);

#endif
