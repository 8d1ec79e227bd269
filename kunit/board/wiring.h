/* SPDX-License-Identifier: GPL-2.0 */
/* How a virtual board is wired. All zeroes is the usual way, so a test names only what differs. */
#ifndef VB_WIRING_H
#define VB_WIRING_H

#include <linux/minmax.h>

#include "panel/sheet.h"

struct vb_host;
struct vb_pwm_kind;

/* The B120XAN01.0, which panel-edp lists with the delays that these panels would get. */
#define VB_LISTED_PRODUCT	0x1062

enum vb_driver {
	VB_PANEL_AUO,
	VB_PANEL_EDP,
	VB_PANEL_LVDS,
	VB_PANEL_SIMPLE,
};

/* A chip that is modelled by its registers, under the kernel's own driver. */
enum vb_bridge {
	VB_NO_BRIDGE,
	VB_SN65DSI86,
	VB_SN65DSI84,
	VB_LVDS_CODEC,
	VB_ANX6345,
	VB_FSL_LDB,
	VB_LT9211,
	VB_NR_BRIDGES,
};

enum vb_hpd {
	VB_HPD_GPIO,		/* the bridge's GPIO, behind an SN65DSI86 */
	VB_HPD_HOST,
	VB_HPD_UNWIRED,		/* no-hpd */
};

enum vb_backlight {
	VB_BACKLIGHT_PWMS,
	VB_BACKLIGHT_PHANDLE,	/* to mainline's pwm-backlight */
	VB_BACKLIGHT_NONE,
	VB_BACKLIGHT_OVERLAID,	/* pwms, and a phandle to a disabled node */
	VB_BACKLIGHT_BOTH,	/* a mistake */
	VB_BACKLIGHT_NO_PWMS,	/* a mistake: VLED and LED_EN alone */
};

enum vb_rail {
	VB_RAIL_SWITCHED,
	VB_RAIL_ALWAYS_ON,
	VB_RAIL_SHARED,		/* switched, with the test as a second user */
	VB_RAIL_UNDESCRIBED,	/* always on, and not in the device tree */
	/* For VDD: the kernel's regulator-fixed, with a GPIO for its switch. */
	VB_RAIL_FIXED,
	VB_RAIL_FIXED_INVERTED,	/* a mistake: no enable-active-high */
	VB_RAIL_PINLESS,	/* a mistake: one with no pin, fed by the switch */
};

/* Where a figure is within the datasheet's range. */
enum vb_speed {
	VB_USUAL,	/* a rise takes no time, a fall the longest allowed, and HPD 80 ms */
	VB_FASTEST,
	VB_SLOWEST,
};

enum vb_gpios {
	VB_GPIOS_PLAIN,
	VB_GPIOS_DIRECTION_ONLY,	/* direction_output() ignores its value: ssbi-mpp */
	VB_GPIOS_EXPANDER,		/* a PCA9554, under the kernel's own driver */
};

/* What feeds the EDID EEPROM of an LVDS panel. */
enum vb_vedid {
	VB_VEDID_TIED_ON,
	VB_VEDID_SWITCHED,
	VB_VEDID_FROM_VDD,
	VB_VEDID_NAMES_VDD,	/* the same, and vedid-supply says so */
};

/* The marks on the ports of a dual-link panel. */
enum vb_ports {
	VB_PORTS_ODD_EVEN,
	VB_PORTS_EVEN_ODD,
	VB_PORTS_ODD_ODD,
	VB_PORTS_UNMARKED,
	VB_PORTS_BOTH_MARKS,
	VB_PORTS_BOTH_ON_SECOND,
	VB_PORTS_ONLY_ONE,	/* on a single link too: ports/port@0 */
	VB_PORTS_ONE_LINK,	/* on a dual link too: an unmarked port */
	VB_PORTS_NONE,		/* no graph */
};

/* A panel-timing node, if it has a clock. An active size of 0 is left out. */
struct vb_timing {
	u32 hz;
	u32 hactive, hfront, hsync, hback;
	u32 vactive, vfront, vsync, vback;
};

/* pixelclk-active or de-active, in that node. */
enum vb_polarity {
	VB_UNSTATED,
	VB_ACTIVE_0,
	VB_ACTIVE_1,
};

struct vb_wiring {
	const struct vb_sheet *sheet;
	enum vb_driver driver;
	u16 product;			/* in the EDID, in place of the sheet's */
	const struct vb_host *host;	/* the first of vb_hosts */
	enum vb_bridge bridge;		/* in place of the host's modelled order */
	bool no_host;			/* the bootloader's video is all there is */
	bool host_first;		/* its device is older than every provider's */
	bool host_suspends_last;	/* as when the panel is its child, so no link can be made */
	bool fbdev;
	bool annotate_fence;		/* if the host signals one; suites/fence.c says why not */
	bool early_modes;	/* the host asks for modes before it registers */

	enum vb_gpios gpios;
	bool gpios_inverted;		/* on their way to the panel */
	enum vb_rail vdd;
	bool vdd_boot_on;
	bool enable_gpio;
	unsigned int vdd_mv;		/* 3300 */

	enum vb_speed rise, fall;	/* of VDD and of VLED */
	bool rise_undeclared;		/* a mistake, and a common one: no regulator states it */
	enum vb_speed hpd_speed;
	unsigned int late_hpd_ms;	/* in place of that, for a unit that is out of its range */

	bool no_aux_bus;
	bool lvds_under_aux_bus;	/* a mistake */
	enum vb_hpd hpd;
	bool ddc;
	enum vb_vedid vedid;
	enum vb_ports ports;

	enum vb_backlight backlight;
	enum vb_rail vled;
	unsigned int vled_mv;		/* 12000 */
	bool led_en_tied;
	bool pwm_tied;
	bool led_en_on_bridge;		/* on a GPIO of the SN65DSI86 */
	bool pwm_on_bridge;		/* on its PWM */
	unsigned int pwm_period_ns;	/* 1 kHz */
	bool pwm_no_period;		/* the tree's cell is 0 */
	bool pwm_inverted;
	bool pin_states;		/* the panel's sleep state pulls the PWM's pin low */
	const struct vb_pwm_kind *pwm;	/* the first of vb_pwm_kinds */

	bool has_default_brightness;
	unsigned int default_brightness;

	bool also_panel_lvds;		/* as a second compatible */
	bool all_for_panel_lvds;	/* a mistake: the size, timing and mapping that it needs */
	struct vb_timing timing;
	enum vb_polarity pixelclk, de;
	const char *data_mapping;
	unsigned int rotation;
	const char *label;
};

static inline bool vb_has_aux_bus(const struct vb_wiring *wiring)
{
	return wiring->sheet->link == VB_EDP ? !wiring->no_aux_bus : wiring->lvds_under_aux_bus;
}

static inline bool vb_vdd_rail_stays_on(const struct vb_wiring *wiring)
{
	return wiring->vdd == VB_RAIL_ALWAYS_ON || wiring->vdd == VB_RAIL_UNDESCRIBED;
}

static inline unsigned int vb_ramp_us(const struct vb_wiring *wiring, enum vb_speed speed,
				      unsigned int fastest, unsigned int slowest)
{
	return max(vb_sheet_limit(wiring->sheet, speed == VB_FASTEST ? fastest : slowest), 0);
}

static inline unsigned int vb_vdd_rise_us(const struct vb_wiring *wiring)
{
	if (wiring->rise == VB_USUAL)
		return 0;

	return vb_ramp_us(wiring, wiring->rise, VB_VDD_RISE_FASTEST, VB_VDD_RISE_SLOWEST);
}

static inline unsigned int vb_vled_rise_us(const struct vb_wiring *wiring)
{
	if (wiring->rise == VB_USUAL)
		return 0;

	return vb_ramp_us(wiring, wiring->rise, VB_VLED_RISE_FASTEST, VB_VLED_RISE_SLOWEST);
}

static inline bool vb_has_dsi(const struct vb_wiring *wiring)
{
	return wiring->bridge == VB_SN65DSI86 || wiring->bridge == VB_SN65DSI84 ||
	       wiring->bridge == VB_LT9211;
}

#endif
