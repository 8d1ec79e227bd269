/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The virtual board: a device tree, providers for the kernel's own regulator,
 * GPIO, PWM, I2C and DP AUX cores, a display controller, and a simulated panel
 * on the far end of the wires. There is one board at a time.
 */
#ifndef VB_BOARD_H
#define VB_BOARD_H

#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#define AUO_COMPAT_BOARD
#include "compat.h"

#include "panel.h"
#include "wiring.h"

#define VB_LINK_TRAINING_US	10000

/* The nodes that become devices, suppliers first. */
enum vb_part {
	VB_PART_VDD,
	VB_PART_VLED,
	VB_PART_VEDID,
	VB_PART_VCC,		/* for the bridge */
	VB_PART_GPIO,
	VB_PART_PWM,
	VB_PART_DDC,
	VB_PART_CLOCK,
	VB_PART_BACKLIGHT,
	VB_PART_SOURCE,		/* the controller's output: its AUX channel or DSI host */
	VB_PART_PANEL,
	VB_PART_BRIDGE,		/* lvds-codec, or the I2C bus that a bridge is on */
	VB_PART_KMS,
	VB_NR_PARTS,
};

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

/* What a bridge chip was programmed to send. */
struct vb_link_setup {
	unsigned int links;	/* or lanes */
	unsigned int lane_kbps;
	unsigned int bpp;
	bool swapped;
	bool hsync_negative, vsync_negative;
	unsigned int hactive, hfront, hsync, hback;
	unsigned int vactive, vfront, vsync, vback;
};

struct vb_leaky_node {
	struct device_node *np;
	unsigned int refs;	/* before any device had it */
};

struct vb_board {
	struct vb_wiring wiring;
	struct vb_panel panel;
	struct vb_fault fault;
	bool gpios_write_only;
	unsigned int video_delay_us;	/* how long the controller takes to start video */

	int overlay;
	struct device_node *root;
	struct device_node *panel_node;
	struct device_node *chip_node;
	struct vb_leaky_node leaky[2];
	struct platform_device *parts[VB_NR_PARTS];

	bool lines[VB_NR_LINES];
	bool enabled_without_rail;	/* the board's VDD switch was on, with nothing to pass */
	struct pwm_state pwm;
	u8 registers[256];		/* the bridge chip's */
	struct vb_link_setup link;

	/* While the display controller is bound. */
	struct drm_connector *connector;
	struct drm_crtc *crtc;
};

extern struct vb_board *vb_board;
extern const char * const vb_part_names[VB_NR_PARTS];

/* board.c */
struct vb_board *vb_board_create(const struct vb_wiring *wiring);
void vb_board_boot_with(struct vb_board *board, unsigned long signals, u64 period_ns, u64 duty_ns);
int vb_board_plug(struct vb_board *board, enum vb_part part);
int vb_board_start(struct vb_board *board);
void vb_board_destroy(struct vb_board *board);
struct device *vb_panel_device(struct vb_board *board);
struct drm_panel *vb_drm_panel(struct vb_board *board);
struct backlight_device *vb_backlight(struct vb_board *board);
int vb_rebind(struct vb_board *board);
bool vb_time_is_exact(void);
void vb_sleep_us(unsigned long us);

/* tree.c */
struct vb_fdt;
void vb_tree_write(struct vb_fdt *fdt, const struct vb_wiring *wiring);

/* providers.c */
extern struct platform_driver vb_provider_driver;
int vb_fault(struct vb_board *board, enum vb_line line);

/* source.c */
extern struct platform_driver vb_source_driver;
void vb_video_start(struct vb_board *board);
void vb_video_stop(struct vb_board *board);

/* kms.c */
extern struct platform_driver vb_kms_driver;
const struct drm_display_mode *vb_kms_probe_modes(struct vb_board *board);
int vb_kms_set(struct vb_board *board, bool on);

/* bridges.c */
u8 vb_bridge_read(struct vb_board *board, u8 reg);
void vb_bridge_write(struct vb_board *board, u8 reg, u8 value);
void vb_bridge_enable_pin(struct vb_board *board, bool high);

/* bench.c */
struct seq_file;
int vb_bench_show(struct seq_file *m, void *unused);

#endif
