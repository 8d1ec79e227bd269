// SPDX-License-Identifier: GPL-2.0
/* Assembles a virtual board, and takes it apart again. */

#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/slab.h>
#ifdef CONFIG_UML
#include <linux/time-internal.h>
#endif

#include "board.h"
#include "fdt.h"

struct vb_board *vb_board;
bool vb_lockdep_saw_a_board_end;

const char * const vb_part_names[VB_NR_PARTS] = {
	"vdd", "pinless", "vled", "vedid", "vcc", "gpio", "pins", "pwm", "ddc", "clock",
	"backlight", "source", "panel", "bridge", "kms",
};

static struct platform_driver * const vb_drivers[] = {
	&vb_provider_driver, &vb_pwm_driver, &vb_source_driver, &vb_ldb_driver, &vb_kms_driver,
};

static const struct {
	bool in_kernel;
	const struct vb_chip *chip;
} vb_bridges[VB_NR_BRIDGES] = {
	[VB_NO_BRIDGE] = { true },
	[VB_SN65DSI86] = { IS_ENABLED(CONFIG_DRM_TI_SN65DSI86), &vb_sn65dsi86 },
	[VB_SN65DSI84] = { IS_ENABLED(CONFIG_DRM_TI_SN65DSI83), &vb_sn65dsi84 },
	[VB_LVDS_CODEC] = { IS_ENABLED(CONFIG_DRM_LVDS_CODEC), &vb_lvds_codec },
	[VB_ANX6345] = { IS_ENABLED(CONFIG_DRM_ANALOGIX_ANX6345), &vb_anx6345 },
	[VB_FSL_LDB] = { IS_ENABLED(CONFIG_DRM_FSL_LDB) && VB_HAVE_SYSCON },
	[VB_LT9211] = { IS_ENABLED(CONFIG_DRM_LONTIUM_LT9211), &vb_lt9211 },
};

/* Only in UML's virtual time does running code take no time. */
bool vb_time_is_exact(void)
{
#ifdef CONFIG_UML
	return time_travel_mode == TT_MODE_INFCPU;
#else
	return false;
#endif
}

bool vb_kernel_has(enum vb_bridge bridge)
{
	return vb_bridges[bridge].in_kernel;
}

static bool vb_kernel_has_driver(enum vb_driver driver)
{
	static const char * const names[] = {
		[VB_PANEL_EDP] = "panel-edp",
		[VB_PANEL_LVDS] = "panel-lvds",
		[VB_PANEL_SIMPLE] = "panel-simple",
	};

	return !names[driver] || driver_find(names[driver], &platform_bus_type);
}

/* Why this kernel cannot have such a board, or NULL if it can. */
const char *vb_kernel_lacks(const struct vb_wiring *wiring)
{
	bool uses_aux = vb_has_aux_bus(wiring) || (wiring->host && wiring->sheet->link == VB_EDP);

	if (!vb_kernel_has_driver(wiring->driver))
		return "needs mainline's panel drivers";
	if (wiring->bridge == VB_FSL_LDB && !VB_HAVE_SYSCON)
		return "needs of_syscon_register_regmap()";
	if (!vb_kernel_has(wiring->bridge))
		return "needs the bridge's own driver";
	if (wiring->bridge == VB_SN65DSI86 && wiring->hpd == VB_HPD_HOST &&
	    !VB_SN65DSI86_WAITS_FOR_HPD)
		return "needs a ti-sn65dsi86 that waits for HPD";
	if (uses_aux && !AUO_HAVE_AUX_BUS)
		return "needs the DP AUX bus";
	if (wiring->pin_states && !IS_ENABLED(CONFIG_PINMUX))
		return "needs CONFIG_PINMUX";
	if (wiring->gpios == VB_GPIOS_EXPANDER && !IS_ENABLED(CONFIG_GPIO_PCA953X))
		return "needs CONFIG_GPIO_PCA953X";
	if (wiring->backlight == VB_BACKLIGHT_PHANDLE && !IS_ENABLED(CONFIG_BACKLIGHT_PWM))
		return "needs CONFIG_BACKLIGHT_PWM";

	return NULL;
}

static void vb_board_tie(struct vb_board *board, enum vb_signal signal)
{
	board->panel.judge.tied |= BIT(signal);
	vb_panel_preset(&board->panel, signal);
}

/* The sheets give VDD's fall and HPD no least time. */
static void vb_board_set_speeds(struct vb_board *board)
{
	const struct vb_wiring *wiring = &board->wiring;
	const struct vb_sheet *sheet = wiring->sheet;
	struct vb_judge *judge = &board->panel.judge;

	judge->rise_us[VB_VDD] = vb_vdd_rise_us(wiring);
	judge->rise_us[VB_VLED] = vb_vled_rise_us(wiring);

	if (wiring->fall == VB_FASTEST)
		judge->fall_early_us[VB_VDD] = vb_sheet_limit(sheet, VB_VDD_FALL_SLOWEST);
	judge->fall_early_us[VB_VLED] =
		vb_sheet_limit(sheet, VB_VLED_FALL_SLOWEST) -
		vb_ramp_us(wiring, wiring->fall, VB_VLED_FALL_FASTEST, VB_VLED_FALL_SLOWEST);

	if (wiring->late_hpd_ms)
		board->panel.hpd_delay_us = wiring->late_hpd_ms * USEC_PER_MSEC;
	else if (wiring->hpd_speed == VB_SLOWEST)
		board->panel.hpd_delay_us = sheet->hpd_us;
	else if (wiring->hpd_speed == VB_FASTEST)
		board->panel.hpd_delay_us = 0;
}

static void vb_board_wire(struct vb_board *board)
{
	struct vb_wiring *wiring = &board->wiring;
	bool vdd_stays = vb_vdd_rail_stays_on(wiring);

	board->wires.wiring = wiring;
	board->wires.panel = &board->panel;
	board->wires.chip = vb_bridges[wiring->bridge].chip;
	board->source.wiring = wiring;
	board->source.panel = &board->panel;

	wiring->host = wiring->host ?: vb_hosts;
	wiring->pwm = wiring->pwm ?: vb_pwm_kinds;
	wiring->vdd_mv = wiring->vdd_mv ?: 3300;
	wiring->vled_mv = wiring->vled_mv ?: 12000;
	wiring->pwm_period_ns = wiring->pwm_period_ns ?: NSEC_PER_MSEC;
	if (wiring->sheet->link == VB_EDP)
		board->source.video_delay_us = VB_LINK_TRAINING_US;

	vb_panel_init(&board->panel, wiring->sheet);
	board->panel.judge.lenient = !vb_time_is_exact();
	vb_board_set_speeds(board);

	if (wiring->product) {
		board->panel.edid[offsetof(struct edid, prod_code)] = wiring->product & 0xff;
		board->panel.edid[offsetof(struct edid, prod_code) + 1] = wiring->product >> 8;
		vb_edid_fix_checksum(board->panel.edid);
	}

	board->wires.lines[VB_LINE_VDD] = vdd_stays;
	board->wires.lines[VB_LINE_VLED] = wiring->vled == VB_RAIL_ALWAYS_ON;

	if (vdd_stays && !wiring->enable_gpio)
		vb_board_tie(board, VB_VDD);
	if (wiring->vdd == VB_RAIL_SHARED)
		board->panel.judge.tied |= BIT(VB_VDD);
	if (wiring->vled != VB_RAIL_SWITCHED)
		vb_board_tie(board, VB_VLED);
	if (wiring->led_en_tied)
		vb_board_tie(board, VB_LED_EN);
	if (wiring->pwm_tied)
		vb_board_tie(board, VB_PWM);
}

/*
 * The AUX bus and ti-sn65dsi86 each keep references to nodes that they never
 * give back, and the overlay cannot be removed cleanly until someone does.
 */
static void vb_note_refs(struct vb_leaky_node *leaky, struct device_node *np)
{
	leaky->np = np;
	leaky->refs = np ? kref_read(&np->kobj.kref) : 0;
}

static void vb_return_refs(struct vb_leaky_node *leaky)
{
	while (leaky->np && kref_read(&leaky->np->kobj.kref) > leaky->refs)
		of_node_put(leaky->np);
	of_node_put(leaky->np);
}

/*
 * The kernel marks an overlay's nodes as no devices until a bus adds them, and
 * fw_devlink then waits for their parent instead. A tree that is there from
 * boot, which is what we stand for, has no such marks.
 */
static void vb_unmark_nodes(struct device_node *np)
{
	struct device_node *child;

	vb_fwnode_is_device(of_fwnode_handle(np));
	for_each_child_of_node(np, child)
		vb_unmark_nodes(child);
}

/* An overlay may have put another node in a part's place, with the part's name and a suffix. */
static struct device_node *vb_part_node(struct device_node *parent, enum vb_part part)
{
	struct device_node *np;

	for_each_available_child_of_node(parent, np)
		if (of_node_name_prefix(np, vb_part_names[part]))
			break;

	return np;
}

/* A panel that was added to the board is outside its node, at the end of the graph. */
static struct device_node *vb_panel_of_source(struct device_node *root)
{
	struct device_node *source = vb_part_node(root, VB_PART_SOURCE);
	struct device_node *endpoint = of_graph_get_next_endpoint(source, NULL);
	struct device_node *panel = of_graph_get_remote_port_parent(endpoint);

	of_node_put(endpoint);
	of_node_put(source);

	return panel;
}

static int vb_board_apply_tree(struct vb_board *board)
{
	struct vb_fdt *fdt = kzalloc(sizeof(*fdt), GFP_KERNEL);
	int size, err;

	if (!fdt)
		return -ENOMEM;

	vb_tree_write(fdt, &board->wiring);
	size = vb_fdt_finish(fdt);
	err = size < 0 ? size : vb_apply_overlay(fdt, size, &board->overlay);
	kfree(fdt);

	return err;
}

/* A kernel that booted with a board in its tree keeps that one. */
static int vb_board_find_tree(struct vb_board *board)
{
	int err;

	board->root = of_find_node_by_path("/virtual-board");
	if (!board->root) {
		err = vb_board_apply_tree(board);
		if (err)
			return err;
		board->root = of_find_node_by_path("/virtual-board");
	}

	vb_unmark_nodes(board->root);
	board->source.panel_node = vb_part_node(board->root, VB_PART_PANEL) ?:
				   of_find_node_by_name(of_node_get(board->root),
							vb_part_names[VB_PART_PANEL]) ?:
				   vb_panel_of_source(board->root);
	if (vb_has_aux_bus(&board->wiring))
		vb_note_refs(&board->leaky[0], of_node_get(board->source.panel_node));
	if (board->wiring.bridge == VB_SN65DSI86) {
		vb_note_refs(&board->leaky[1], of_find_compatible_node(of_node_get(board->root),
								       NULL, "ti,sn65dsi86"));
		vb_note_refs(&board->leaky[2],
			     of_get_child_by_name(board->root, vb_part_names[VB_PART_SOURCE]));
	}

	return 0;
}

/*
 * Make the board's device tree, but no device yet. -EOPNOTSUPP means that this
 * kernel lacks a driver that the wiring needs.
 */
struct vb_board *vb_board_create(const struct vb_wiring *wiring)
{
	struct vb_board *board;
	int err;

	if (vb_board)
		return ERR_PTR(-EBUSY);
	if (vb_kernel_lacks(wiring))
		return ERR_PTR(-EOPNOTSUPP);

	board = kvzalloc(sizeof(*board), GFP_KERNEL);
	if (!board)
		return ERR_PTR(-ENOMEM);

	err = vb_register_drivers(vb_drivers, ARRAY_SIZE(vb_drivers));
	if (err) {
		kvfree(board);
		return ERR_PTR(err);
	}

	board->wiring = *wiring;
	vb_board_wire(board);
	vb_board = board;
	vb_wires = &board->wires;
	vb_source = &board->source;

	err = vb_board_find_tree(board);
	if (err) {
		vb_board_destroy(board);
		return ERR_PTR(err);
	}

	return board;
}

/* Leave @signals on, as a bootloader might. Call it before a boot or a restore. */
void vb_board_boot_with(struct vb_board *board, unsigned long signals, u64 period_ns, u64 duty_ns)
{
	unsigned int signal;

	for_each_set_bit(signal, &signals, VB_NR_SIGNALS)
		vb_panel_preset(&board->panel, signal);

	board->wires.lines[VB_LINE_VDD] |= !!(signals & BIT(VB_VDD));
	board->wires.lines[VB_LINE_ENABLE] = signals & BIT(VB_VDD) && board->wiring.enable_gpio;
	board->wires.lines[VB_LINE_VLED] |= signals & BIT(VB_VLED) &&
					    board->wiring.vled == VB_RAIL_SWITCHED;
	board->wires.lines[VB_LINE_LED_EN] = signals & BIT(VB_LED_EN) &&
					     !board->wiring.led_en_tied;
	board->wires.lines[VB_LINE_BRIDGE_EN] = signals & BIT(VB_VIDEO) && board->wires.chip;
	board->wires.lines[VB_LINE_PWM] = signals & BIT(VB_PWM);

	if (signals & BIT(VB_PWM)) {
		board->panel.period_ns = period_ns;
		board->panel.duty_ns = duty_ns;
		board->wires.pwm_period_ns = period_ns;
		board->wires.pwm_high_ns = duty_ns;
		if (board->wiring.pwm->scale) {
			duty_ns = div64_u64(duty_ns * board->wiring.pwm->scale, period_ns);
			period_ns = board->wiring.pwm->scale;
		}
		board->wires.pwm = (struct pwm_state){
			.enabled = true,
			.period = period_ns,
			.duty_cycle = board->wiring.pwm_inverted ? period_ns - duty_ns : duty_ns,
		};
	}
}

/* Create a part's device, if this wiring has the part, and let the probes settle. */
int vb_board_plug(struct vb_board *board, enum vb_part part)
{
	struct device_node *np = vb_part_node(board->root, part);
	int err = 0;

	if (np && !board->parts[part]) {
		board->parts[part] = of_platform_device_create(np, vb_part_names[part], NULL);
		err = board->parts[part] ? 0 : -ENODEV;
		wait_for_device_probe();
	}
	of_node_put(np);

	return err;
}

/* Plug in the remaining parts. Fails unless that yields a connector, or with no host a panel. */
int vb_board_start(struct vb_board *board)
{
	unsigned int part;
	int err = 0;

	if (board->wiring.host_first)
		err = vb_board_plug(board, VB_PART_KMS);
	for (part = 0; !err && part < VB_NR_PARTS; part++)
		err = vb_board_plug(board, part);

	/*
	 * fw_devlink may hold the source back until its bridge shows the graph to be
	 * a cycle. A boot ends by trying deferred devices again, and so do we.
	 */
	if (!err && device_attach(&board->parts[VB_PART_SOURCE]->dev) > 0)
		wait_for_device_probe();

	if (board->wiring.no_host)
		return err ?: vb_drm_panel(board) ? 0 : -ENODEV;
	if (!err && board->wiring.host_first)
		err = vb_bind_host(board);
	if (err || !board->source.connector)
		return err ?: -ENODEV;

	/* It goes with either device. */
	if (board->wiring.host_suspends_last &&
	    !device_link_add(vb_drm_panel(board)->dev, &board->parts[VB_PART_KMS]->dev,
			     DL_FLAG_STATELESS))
		return -EINVAL;

	return 0;
}

static int vb_unbind_named(struct device *dev, void *name)
{
	if (strstr(dev_name(dev), name))
		device_release_driver(dev);

	return device_for_each_child(dev, name, vb_unbind_named);
}

void vb_board_unplug(struct vb_board *board, enum vb_part part)
{
	if (!board->parts[part])
		return;

	/*
	 * Left to itself, ti-sn65dsi86 frees the panel before the bridge that points
	 * into it. And if its autosuspend falls due as the panel goes, it stays powered,
	 * as it does while a backlight has one of its GPIOs.
	 */
	if (part == VB_PART_BRIDGE) {
		vb_unbind_named(&board->parts[part]->dev, "sn65dsi86.bridge");
		vb_unbind_named(&board->parts[part]->dev, "sn65dsi86.aux");
		if (board->wiring.led_en_on_bridge && board->parts[VB_PART_BACKLIGHT])
			device_release_driver(&board->parts[VB_PART_BACKLIGHT]->dev);
	}
	of_platform_device_destroy(&board->parts[part]->dev, NULL);
	board->parts[part] = NULL;
}

void vb_board_destroy(struct vb_board *board)
{
	unsigned int i, part = VB_NR_PARTS;

	vb_clock_settle();
	board->wires.fault = (struct vb_fault){};

	/* analogix-anx6345 powers up at probe, and only a modeset makes it power down again. */
	if (board->wiring.bridge == VB_ANX6345 && !vb_kms_set(&board->source, true))
		vb_kms_set(&board->source, false);

	for (i = VB_PART_VDD; i <= VB_PART_VCC; i++)
		if (board->parts[i])
			vb_rail_set_lock_class(&board->parts[i]->dev);

	if (board->wiring.annotate_fence)
		lockdep_off();
	while (part--)
		vb_board_unplug(board, part);
	if (board->wiring.annotate_fence)
		lockdep_on();
	else
		vb_lockdep_saw_a_board_end = true;
	platform_unregister_drivers(vb_drivers, ARRAY_SIZE(vb_drivers));

	for (i = 0; i < ARRAY_SIZE(board->leaky); i++)
		vb_return_refs(&board->leaky[i]);
	of_node_put(board->source.panel_node);
	of_node_put(board->root);
	vb_remove_overlay(&board->overlay);
	vb_board = NULL;
	kvfree(board);
}

static int vb_note_panel(struct device *dev, void *found)
{
	if (dev->of_node == vb_board->source.panel_node)
		*(struct device **)found = dev;

	return 0;
}

/* The panel's device, bound or not, on a board without an SN65DSI86. */
struct device *vb_panel_device(struct vb_board *board)
{
	struct device *dev = NULL;

	if (board->parts[VB_PART_PANEL])
		return &board->parts[VB_PART_PANEL]->dev;

	if (board->parts[VB_PART_SOURCE])
		device_for_each_child(&board->parts[VB_PART_SOURCE]->dev, &dev, vb_note_panel);

	return dev;
}

/* NULL unless a panel driver is bound. */
struct drm_panel *vb_drm_panel(struct vb_board *board)
{
	struct drm_panel *panel = vb_find_panel(board->source.panel_node);

	return IS_ERR(panel) ? NULL : panel;
}

/* The panel's backlight, of either kind, or NULL. It lasts until its driver is unbound. */
struct backlight_device *vb_backlight(struct vb_board *board)
{
	struct drm_panel *panel = vb_drm_panel(board);
	struct backlight_device *bd;

	if (!panel)
		return NULL;

	if (board->wiring.backlight == VB_BACKLIGHT_PHANDLE)
		bd = backlight_device_get_by_name(vb_part_names[VB_PART_BACKLIGHT]);
	else
		bd = backlight_device_get_by_name(dev_name(panel->dev));
	if (bd)
		put_device(&bd->dev);

	return bd;
}

/* No device link does this for a panel that is about to go, and the host points into it. */
void vb_unbind_host(struct vb_board *board)
{
	if (board->parts[VB_PART_KMS])
		device_release_driver(&board->parts[VB_PART_KMS]->dev);
}

int vb_bind_host(struct vb_board *board)
{
	if (board->parts[VB_PART_KMS] && device_attach(&board->parts[VB_PART_KMS]->dev) < 0)
		return -ENODEV;
	wait_for_device_probe();

	return board->source.connector ? 0 : -ENODEV;
}

/* Unbind the display controller and the panel's driver, and bind them again. */
int vb_rebind(struct vb_board *board)
{
	struct device *dev = vb_panel_device(board);

	vb_unbind_host(board);
	device_release_driver(dev);

	return device_attach(dev) > 0 ? vb_bind_host(board) : -ENODEV;
}

/* Give a signal the time to follow a call: longer than any sequence or hold lasts. */
void vb_await(struct vb_board *board, enum vb_signal signal, bool high)
{
	unsigned int tries = 60;

	while (tries-- && vb_panel_is_high(&board->panel, signal) != high)
		vb_sleep_us(10 * USEC_PER_MSEC);
}
