/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The virtual board: a device tree, providers for the kernel's own regulator,
 * GPIO, PWM, I2C and DP AUX cores, a display controller, and a simulated panel
 * on the far end of the wires. There is one board at a time.
 * The prefix vb_, throughout kunit/, stands for "virtual board".
 *
 * Each directory knows only those before it: panel/, providers/, hosts/. The
 * files beside this one put them together.
 */
#ifndef VB_BOARD_H
#define VB_BOARD_H

#include "hosts/hosts.h"

/* The nodes that become devices, suppliers first. */
enum vb_part {
	VB_PART_VDD,
	VB_PART_PINLESS,	/* a regulator with no switch: after VDD's, or the expander's */
	VB_PART_VLED,
	VB_PART_VEDID,
	VB_PART_VCC,		/* for the bridge */
	VB_PART_GPIO,
	VB_PART_PINS,
	VB_PART_PWM,
	VB_PART_DDC,
	VB_PART_CLOCK,
	VB_PART_BACKLIGHT,
	VB_PART_SOURCE,		/* the controller's output: its AUX channel or DSI host */
	VB_PART_PANEL,
	VB_PART_BRIDGE,		/* a bridge, or the bus or block that it is on */
	VB_PART_KMS,
	VB_NR_PARTS,
};

struct vb_leaky_node {
	struct device_node *np;	/* with a reference of its own */
	unsigned int refs;	/* before any device had it */
};

struct vb_board {
	struct vb_wiring wiring;
	struct vb_panel panel;
	struct vb_wires wires;
	struct vb_source source;

	int overlay;
	struct device_node *root;
	struct vb_leaky_node leaky[3];
	struct platform_device *parts[VB_NR_PARTS];
};

extern struct vb_board *vb_board;
extern bool vb_lockdep_saw_a_board_end;
extern const char * const vb_part_names[VB_NR_PARTS];

/* board.c */
bool vb_kernel_has(enum vb_bridge bridge);
const char *vb_kernel_lacks(const struct vb_wiring *wiring);
struct vb_board *vb_board_create(const struct vb_wiring *wiring);
void vb_board_boot_with(struct vb_board *board, unsigned long signals, u64 period_ns, u64 duty_ns);
int vb_board_plug(struct vb_board *board, enum vb_part part);
void vb_board_unplug(struct vb_board *board, enum vb_part part);
int vb_board_start(struct vb_board *board);
void vb_board_destroy(struct vb_board *board);
struct device *vb_panel_device(struct vb_board *board);
struct drm_panel *vb_drm_panel(struct vb_board *board);
struct backlight_device *vb_backlight(struct vb_board *board);
void vb_unbind_host(struct vb_board *board);
int vb_bind_host(struct vb_board *board);
int vb_rebind(struct vb_board *board);
void vb_await(struct vb_board *board, enum vb_signal signal, bool high);
bool vb_time_is_exact(void);

/* system.c */
int vb_system_suspend(void);
void vb_system_resume(void);
void vb_panel_suspend_late(struct vb_board *board);
void vb_panel_restore_early(struct vb_board *board);
void vb_system_shut_down(struct vb_board *board);

/* tree.c */
struct vb_fdt;
void vb_tree_write(struct vb_fdt *fdt, const struct vb_wiring *wiring);

/* bench.c */
struct seq_file;
int vb_bench_show(struct seq_file *m, void *unused);

/* figures.c */
int vb_figures_show(struct seq_file *m, void *unused);

#endif
