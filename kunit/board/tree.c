// SPDX-License-Identifier: GPL-2.0
/* The device tree overlay for a wiring. There are too many wirings to keep a source for each. */

#include <linux/of.h>

#include <dt-bindings/gpio/gpio.h>
#include <dt-bindings/pwm/pwm.h>

#include "board.h"
#include "fdt.h"

/* A part's phandle is its number. These follow; each endpoint has two, for dual link. */
enum {
	VB_NODE_CHIP = VB_NR_PARTS,
	VB_NODE_EXPANDER,
	VB_NODE_PIN_PWM,
	VB_NODE_PIN_LOW,
	VB_NODE_SOURCE_OUT,
	VB_NODE_BRIDGE_IN = VB_NODE_SOURCE_OUT + 2,
	VB_NODE_BRIDGE_OUT,
	VB_NODE_PANEL_IN = VB_NODE_BRIDGE_OUT + 2,
};

struct vb_tree {
	struct vb_fdt *fdt;
	const struct vb_wiring *wiring;
	u32 phandle_shift;
};

static void vb_name_node(struct vb_tree *tree, unsigned int node)
{
	vb_fdt_cells(tree->fdt, "phandle", node + 1);
}

/*
 * Applying an overlay moves its phandles past those in the live tree. We move
 * the references here, which saves writing a __local_fixups__ node.
 */
static u32 vb_ref(const struct vb_tree *tree, unsigned int node)
{
	return node + 1 + tree->phandle_shift;
}

static void vb_link(struct vb_tree *tree, const char *property, unsigned int node)
{
	vb_fdt_cells(tree->fdt, property, vb_ref(tree, node));
}

static void vb_gpio(struct vb_tree *tree, const char *property, enum vb_line line, u32 flags)
{
	unsigned int node = tree->wiring->gpios == VB_GPIOS_EXPANDER ? VB_NODE_EXPANDER :
								       VB_PART_GPIO;

	vb_fdt_cells(tree->fdt, property, vb_ref(tree, node), line, flags);
}

static void vb_begin_part(struct vb_tree *tree, enum vb_part part, const char *compatible)
{
	vb_fdt_begin(tree->fdt, vb_part_names[part]);
	vb_fdt_string(tree->fdt, "compatible", compatible);
	vb_name_node(tree, part);
}

static void vb_numbered_children(struct vb_tree *tree)
{
	vb_fdt_cells(tree->fdt, "#address-cells", 1);
	vb_fdt_cells(tree->fdt, "#size-cells", 0);
}

static void vb_begin_ports(struct vb_tree *tree)
{
	vb_fdt_begin(tree->fdt, "ports");
	vb_numbered_children(tree);
}

static void vb_begin_port(struct vb_tree *tree, unsigned int number)
{
	char name[16];

	snprintf(name, sizeof(name), "port@%u", number);
	vb_fdt_begin(tree->fdt, name);
	vb_fdt_cells(tree->fdt, "reg", number);
}

/* Give the open port its endpoint, and close it. */
static void vb_end_port(struct vb_tree *tree, unsigned int node, unsigned int remote)
{
	vb_fdt_begin(tree->fdt, "endpoint");
	vb_name_node(tree, node);
	vb_link(tree, "remote-endpoint", remote);
	if (node == VB_NODE_BRIDGE_IN && vb_has_dsi(tree->wiring))
		vb_fdt_cells(tree->fdt, "data-lanes", 1, 2, 3, 4);
	vb_fdt_end(tree->fdt);
	vb_fdt_end(tree->fdt);
}

static unsigned int vb_nr_links(const struct vb_wiring *wiring)
{
	if (wiring->ports == VB_PORTS_ONLY_ONE || wiring->ports == VB_PORTS_ONE_LINK)
		return 1;

	return wiring->sheet->link == VB_DUAL_LVDS ? 2 : 1;
}

/* The ports, numbered from @first, that lead to the panel. */
static void vb_ports_to_panel(struct vb_tree *tree, unsigned int first, unsigned int node)
{
	unsigned int i;

	for (i = 0; i < vb_nr_links(tree->wiring); i++) {
		vb_begin_port(tree, first + i);
		vb_end_port(tree, node + i, VB_NODE_PANEL_IN + i);
	}
}

static void vb_panel_ports(struct vb_tree *tree)
{
	enum { ODD = BIT(0), EVEN = BIT(1) };
	static const u8 marks[][2] = {
		[VB_PORTS_ODD_EVEN] = { ODD, EVEN },
		[VB_PORTS_EVEN_ODD] = { EVEN, ODD },
		[VB_PORTS_ODD_ODD] = { ODD, ODD },
		[VB_PORTS_UNMARKED] = { 0, 0 },
		[VB_PORTS_BOTH_MARKS] = { ODD | EVEN, 0 },
		[VB_PORTS_BOTH_ON_SECOND] = { 0, ODD | EVEN },
		[VB_PORTS_ONLY_ONE] = { ODD },
	};
	const struct vb_wiring *wiring = tree->wiring;
	unsigned int remote = wiring->bridge ? VB_NODE_BRIDGE_OUT : VB_NODE_SOURCE_OUT;
	unsigned int i;

	if (wiring->ports == VB_PORTS_NONE)
		return;

	if (vb_nr_links(wiring) == 1 && wiring->ports != VB_PORTS_ONLY_ONE) {
		vb_fdt_begin(tree->fdt, "port");
		vb_end_port(tree, VB_NODE_PANEL_IN, remote);
		return;
	}

	vb_begin_ports(tree);
	for (i = 0; i < vb_nr_links(wiring); i++) {
		vb_begin_port(tree, i);
		if (marks[wiring->ports][i] & ODD && wiring->sheet->link == VB_DUAL_LVDS)
			vb_fdt_flag(tree->fdt, "dual-lvds-odd-pixels");
		if (marks[wiring->ports][i] & EVEN)
			vb_fdt_flag(tree->fdt, "dual-lvds-even-pixels");
		vb_end_port(tree, VB_NODE_PANEL_IN + i, remote + i);
	}
	vb_fdt_end(tree->fdt);
}

static void vb_backlight_lines(struct vb_tree *tree, const char *supply, const char *gpios)
{
	const struct vb_wiring *wiring = tree->wiring;

	if (wiring->pwm_on_bridge)
		vb_fdt_cells(tree->fdt, "pwms", vb_ref(tree, VB_NODE_CHIP), wiring->pwm_period_ns);
	else if (wiring->pwm->scale)
		vb_fdt_cells(tree->fdt, "pwms", vb_ref(tree, VB_PART_PWM), 0);
	else if (wiring->backlight != VB_BACKLIGHT_NO_PWMS)
		vb_fdt_cells(tree->fdt, "pwms", vb_ref(tree, VB_PART_PWM), 0,
			     wiring->pwm_no_period ? 0 : wiring->pwm_period_ns,
			     wiring->pwm_inverted ? PWM_POLARITY_INVERTED : 0);
	if (wiring->vled != VB_RAIL_UNDESCRIBED)
		vb_link(tree, supply, VB_PART_VLED);
	if (wiring->led_en_on_bridge)
		vb_fdt_cells(tree->fdt, gpios, vb_ref(tree, VB_NODE_CHIP), 2, GPIO_ACTIVE_HIGH);
	else if (!wiring->led_en_tied)
		vb_gpio(tree, gpios, VB_LINE_LED_EN, GPIO_ACTIVE_HIGH);
}

static bool vb_has_backlight_node(const struct vb_wiring *wiring)
{
	return wiring->backlight == VB_BACKLIGHT_PHANDLE ||
	       wiring->backlight == VB_BACKLIGHT_OVERLAID || wiring->backlight == VB_BACKLIGHT_BOTH;
}

static void vb_timing_node(struct vb_tree *tree, const struct vb_timing *timing)
{
	const struct vb_wiring *wiring = tree->wiring;
	struct vb_fdt *fdt = tree->fdt;

	vb_fdt_begin(fdt, "panel-timing");
	vb_fdt_cells(fdt, "clock-frequency", timing->hz);
	vb_fdt_cells(fdt, "hactive", timing->hactive);
	vb_fdt_cells(fdt, "hfront-porch", timing->hfront);
	vb_fdt_cells(fdt, "hsync-len", 1, timing->hsync, 999);
	vb_fdt_cells(fdt, "hback-porch", timing->hback);
	if (timing->vactive)
		vb_fdt_cells(fdt, "vactive", timing->vactive);
	vb_fdt_cells(fdt, "vfront-porch", timing->vfront);
	vb_fdt_cells(fdt, "vsync-len", timing->vsync);
	vb_fdt_cells(fdt, "vback-porch", timing->vback);
	if (wiring->pixelclk)
		vb_fdt_cells(fdt, "pixelclk-active", wiring->pixelclk == VB_ACTIVE_1);
	if (wiring->de)
		vb_fdt_cells(fdt, "de-active", wiring->de == VB_ACTIVE_1);
	vb_fdt_end(fdt);
}

/* The blanking is any that an LVDS sheet allows. */
static void vb_plain_timing_node(struct vb_tree *tree)
{
	const struct vb_sheet *sheet = tree->wiring->sheet;
	const struct vb_timing timing = {
		(sheet->width + 120) * (sheet->height + 12) * 60,
		sheet->width, 40, 40, 40, sheet->height, 4, 4, 4,
	};

	vb_timing_node(tree, &timing);
}

/* All that panel-lvds can be told. */
static void vb_panel_lvds_details(struct vb_tree *tree)
{
	const struct vb_sheet *sheet = tree->wiring->sheet;
	struct vb_fdt *fdt = tree->fdt;

	vb_fdt_cells(fdt, "width-mm", sheet->width * sheet->pitch_nm / 1000000);
	vb_fdt_cells(fdt, "height-mm", sheet->height * sheet->pitch_nm / 1000000);
	if (!tree->wiring->data_mapping)
		vb_fdt_string(fdt, "data-mapping", "jeida-18");
	vb_plain_timing_node(tree);
}

static void vb_panel_hpd(struct vb_tree *tree)
{
	const struct vb_wiring *wiring = tree->wiring;

	if (wiring->hpd == VB_HPD_UNWIRED)
		vb_fdt_flag(tree->fdt, "no-hpd");
	else if (wiring->hpd == VB_HPD_GPIO && wiring->bridge == VB_SN65DSI86)
		vb_fdt_cells(tree->fdt, "hpd-gpios", vb_ref(tree, VB_NODE_CHIP), 1, 0);
	else if (wiring->hpd == VB_HPD_GPIO)
		vb_gpio(tree, "hpd-gpios", VB_LINE_HPD, GPIO_ACTIVE_HIGH);

	if (wiring->driver == VB_PANEL_EDP)
		vb_fdt_cells(tree->fdt, "hpd-absent-delay-ms", wiring->sheet->hpd_us / 1000);
}

static void vb_begin_panel(struct vb_tree *tree)
{
	static const char * const peers[] = {
		[VB_PANEL_EDP] = "edp-panel",
		[VB_PANEL_LVDS] = "panel-lvds",
		[VB_PANEL_SIMPLE] = "auo,b116xw03",
	};
	const struct vb_wiring *wiring = tree->wiring;
	const char *peer = peers[wiring->driver];
	char ours[48];
	int size;

	size = scnprintf(ours, sizeof(ours), "auo,%s", wiring->sheet->id) + 1;
	if (wiring->also_panel_lvds)
		size += scnprintf(ours + size, sizeof(ours) - size, "panel-lvds") + 1;

	/* With no EDID to go by, panel-edp has to be told of some panel that it knows. */
	if (wiring->driver == VB_PANEL_EDP && wiring->no_aux_bus)
		peer = "auo,b116xa01";

	/*
	 * It gives the panels that it lists 200 ms for HPD, and ours 2 s, with a
	 * backtrace. This one has no limit either, and so gets those 2 s quietly.
	 */
	if (wiring->driver == VB_PANEL_EDP &&
	    (wiring->late_hpd_ms || wiring->hpd_speed == VB_SLOWEST))
		peer = "auo,b101ean01";

	vb_fdt_begin(tree->fdt, vb_part_names[VB_PART_PANEL]);
	vb_fdt_strings(tree->fdt, "compatible", peer ?: ours, peer ? strlen(peer) + 1 : size);
	vb_name_node(tree, VB_PART_PANEL);
}

static void vb_pin_states(struct vb_tree *tree)
{
	static const char names[] = "default\0sleep";

	vb_fdt_strings(tree->fdt, "pinctrl-names", names, sizeof(names));
	vb_link(tree, "pinctrl-0", VB_NODE_PIN_PWM);
	vb_link(tree, "pinctrl-1", VB_NODE_PIN_LOW);
}

static void vb_panel_node(struct vb_tree *tree)
{
	const struct vb_wiring *wiring = tree->wiring;

	vb_begin_panel(tree);
	if (wiring->pin_states)
		vb_pin_states(tree);

	if (wiring->vdd == VB_RAIL_PINLESS)
		vb_link(tree, "power-supply", VB_PART_PINLESS);
	else if (wiring->vdd != VB_RAIL_UNDESCRIBED)
		vb_link(tree, "power-supply", VB_PART_VDD);
	if (wiring->enable_gpio)
		vb_gpio(tree, "enable-gpios", VB_LINE_ENABLE, GPIO_ACTIVE_HIGH);

	if (vb_has_backlight_node(wiring))
		vb_link(tree, "backlight", VB_PART_BACKLIGHT);
	if (wiring->backlight != VB_BACKLIGHT_PHANDLE && wiring->backlight != VB_BACKLIGHT_NONE)
		vb_backlight_lines(tree, "vled-supply", "vled-enable-gpios");

	if (wiring->sheet->link == VB_EDP)
		vb_panel_hpd(tree);
	if (wiring->ddc)
		vb_link(tree, "ddc-i2c-bus", VB_PART_DDC);
	if (wiring->vedid == VB_VEDID_SWITCHED)
		vb_link(tree, "vedid-supply", VB_PART_VEDID);
	if (wiring->vedid == VB_VEDID_NAMES_VDD)
		vb_link(tree, "vedid-supply", VB_PART_VDD);

	if (wiring->rotation)
		vb_fdt_cells(tree->fdt, "rotation", wiring->rotation);
	if (wiring->label)
		vb_fdt_string(tree->fdt, "label", wiring->label);
	if (wiring->has_default_brightness)
		vb_fdt_cells(tree->fdt, "default-brightness", wiring->default_brightness);
	if (wiring->data_mapping)
		vb_fdt_string(tree->fdt, "data-mapping", wiring->data_mapping);
	if (wiring->driver == VB_PANEL_LVDS || wiring->all_for_panel_lvds)
		vb_panel_lvds_details(tree);
	else if (wiring->timing.hz)
		vb_timing_node(tree, &wiring->timing);
	else if (wiring->pixelclk || wiring->de)
		vb_plain_timing_node(tree);

	vb_panel_ports(tree);
	vb_fdt_end(tree->fdt);
}

static void vb_aux_bus(struct vb_tree *tree)
{
	vb_fdt_begin(tree->fdt, "aux-bus");
	vb_panel_node(tree);
	vb_fdt_end(tree->fdt);
}

static void vb_source_node(struct vb_tree *tree)
{
	vb_begin_part(tree, VB_PART_SOURCE, "test,vb-source");

	vb_begin_ports(tree);
	if (tree->wiring->bridge) {
		vb_begin_port(tree, 0);
		vb_end_port(tree, VB_NODE_SOURCE_OUT, VB_NODE_BRIDGE_IN);
	} else if (tree->wiring->ports != VB_PORTS_NONE) {
		vb_ports_to_panel(tree, 0, VB_NODE_SOURCE_OUT);
	}
	vb_fdt_end(tree->fdt);

	if (!tree->wiring->bridge && vb_has_aux_bus(tree->wiring))
		vb_aux_bus(tree);
	vb_fdt_end(tree->fdt);
}

static void vb_bridge_ports(struct vb_tree *tree, unsigned int first_output)
{
	vb_begin_ports(tree);
	vb_begin_port(tree, 0);
	vb_end_port(tree, VB_NODE_BRIDGE_IN, VB_NODE_SOURCE_OUT);
	vb_ports_to_panel(tree, first_output, VB_NODE_BRIDGE_OUT);
	vb_fdt_end(tree->fdt);
}

static void vb_lvds_codec_node(struct vb_tree *tree)
{
	vb_begin_part(tree, VB_PART_BRIDGE, "lvds-encoder");
	vb_link(tree, "power-supply", VB_PART_VCC);
	vb_gpio(tree, "powerdown-gpios", VB_LINE_BRIDGE_EN, GPIO_ACTIVE_LOW);
	vb_bridge_ports(tree, 1);
	vb_fdt_end(tree->fdt);
}

static void vb_sn65dsi86_details(struct vb_tree *tree)
{
	vb_fdt_string(tree->fdt, "compatible", "ti,sn65dsi86");
	vb_link(tree, "vcca-supply", VB_PART_VCC);
	vb_link(tree, "vccio-supply", VB_PART_VCC);
	vb_link(tree, "vpll-supply", VB_PART_VCC);
	vb_link(tree, "clocks", VB_PART_CLOCK);
	vb_fdt_string(tree->fdt, "clock-names", "refclk");
	vb_fdt_flag(tree->fdt, "gpio-controller");
	vb_fdt_cells(tree->fdt, "#gpio-cells", 2);
	vb_fdt_cells(tree->fdt, "#pwm-cells", 1);
	vb_bridge_ports(tree, 1);
	vb_aux_bus(tree);
}

static void vb_i2c_bridge_node(struct vb_tree *tree)
{
	enum vb_bridge bridge = tree->wiring->bridge;
	struct vb_fdt *fdt = tree->fdt;

	vb_begin_part(tree, VB_PART_BRIDGE, "test,vb-bridge-bus");
	vb_numbered_children(tree);

	vb_fdt_begin(fdt, bridge == VB_ANX6345 ? "bridge@38" : "bridge@2c");
	vb_name_node(tree, VB_NODE_CHIP);
	vb_fdt_cells(fdt, "reg", bridge == VB_ANX6345 ? 0x38 : 0x2c);

	switch (bridge) {
	case VB_ANX6345:
		vb_fdt_string(fdt, "compatible", "analogix,anx6345");
		vb_link(tree, "dvdd12-supply", VB_PART_VCC);
		vb_link(tree, "dvdd25-supply", VB_PART_VCC);
		vb_gpio(tree, "reset-gpios", VB_LINE_BRIDGE_EN, GPIO_ACTIVE_LOW);
		vb_bridge_ports(tree, 1);
		break;
	case VB_LT9211:
		vb_fdt_string(fdt, "compatible", "lontium,lt9211");
		vb_link(tree, "vccio-supply", VB_PART_VCC);
		vb_gpio(tree, "reset-gpios", VB_LINE_BRIDGE_EN, GPIO_ACTIVE_HIGH);
		vb_bridge_ports(tree, 2);
		break;
	default:
		vb_link(tree, "vcc-supply", VB_PART_VCC);
		vb_gpio(tree, "enable-gpios", VB_LINE_BRIDGE_EN, GPIO_ACTIVE_HIGH);
		if (bridge == VB_SN65DSI86) {
			vb_sn65dsi86_details(tree);
		} else {
			vb_fdt_string(fdt, "compatible", "ti,sn65dsi84");
			vb_bridge_ports(tree, 2);
		}
	}

	vb_fdt_end(fdt);
	vb_fdt_end(fdt);
}

static void vb_ldb_node(struct vb_tree *tree)
{
	static const char compatible[] = "test,vb-media-blk\0syscon";
	struct vb_fdt *fdt = tree->fdt;

	vb_fdt_begin(fdt, vb_part_names[VB_PART_BRIDGE]);
	vb_fdt_strings(fdt, "compatible", compatible, sizeof(compatible));

	vb_fdt_begin(fdt, "ldb");
	vb_fdt_string(fdt, "compatible", "fsl,imx8mp-ldb");
	vb_link(tree, "clocks", VB_PART_CLOCK);
	vb_fdt_string(fdt, "clock-names", "ldb");
	vb_bridge_ports(tree, 1);
	vb_fdt_end(fdt);

	vb_fdt_end(fdt);
}

/* The SN65DSI86's reference, or the LDB's bit clock as set for the sheet's mode. */
static u32 vb_clock_hz(const struct vb_wiring *wiring)
{
	const struct edid *edid = (const struct edid *)wiring->sheet->edid;

	if (wiring->bridge == VB_SN65DSI86)
		return VB_DSI86_REFCLK_HZ;

	return le16_to_cpu(edid->detailed_timings[0].pixel_clock) * 70000 / vb_nr_links(wiring);
}

/* Where enable-gpios switches VDD, the ramp is that switch's, and no node can state it. */
static void vb_declare_rise(struct vb_tree *tree, enum vb_part part, const char *property)
{
	const struct vb_wiring *wiring = tree->wiring;
	unsigned int us = 0;

	if (part == VB_PART_VDD && !wiring->enable_gpio)
		us = vb_vdd_rise_us(wiring);
	else if (part == VB_PART_VLED)
		us = vb_vled_rise_us(wiring);

	if (us && !wiring->rise_undeclared)
		vb_fdt_cells(tree->fdt, property, us);
}

static void vb_rail_node(struct vb_tree *tree, enum vb_part part, enum vb_line line,
			 unsigned int mv, enum vb_rail kind)
{
	const struct vb_wiring *wiring = tree->wiring;

	if (kind == VB_RAIL_FIXED || kind == VB_RAIL_FIXED_INVERTED) {
		vb_begin_part(tree, part, "regulator-fixed");
		vb_fdt_string(tree->fdt, "regulator-name", vb_part_names[part]);
		vb_gpio(tree, "gpio", line, GPIO_ACTIVE_HIGH);
		vb_declare_rise(tree, part, "startup-delay-us");
	} else {
		vb_begin_part(tree, part, "test,vb-rail");
		vb_fdt_cells(tree->fdt, "test,line", line);
		vb_declare_rise(tree, part, "regulator-enable-ramp-delay");
	}
	if (kind == VB_RAIL_FIXED)
		vb_fdt_flag(tree->fdt, "enable-active-high");
	if (part == VB_PART_VDD && wiring->vdd_boot_on)
		vb_fdt_flag(tree->fdt, "regulator-boot-on");

	vb_fdt_cells(tree->fdt, "regulator-min-microvolt", mv * 1000);
	vb_fdt_cells(tree->fdt, "regulator-max-microvolt", mv * 1000);
	if (kind == VB_RAIL_ALWAYS_ON)
		vb_fdt_flag(tree->fdt, "regulator-always-on");

	/* The generic LVDS drivers can at least borrow the off time from the regulator. */
	if (part == VB_PART_VDD && wiring->driver != VB_PANEL_AUO && wiring->sheet->link & VB_LVDS)
		vb_fdt_cells(tree->fdt, "off-on-delay-us",
			     vb_sheet_limit(wiring->sheet, VB_OFF_TIME));
	vb_fdt_end(tree->fdt);
}

static void vb_gpio_node(struct vb_tree *tree)
{
	bool expander = tree->wiring->gpios == VB_GPIOS_EXPANDER;
	struct vb_fdt *fdt = tree->fdt;

	vb_begin_part(tree, VB_PART_GPIO, expander ? "test,vb-expander-bus" : "test,vb-gpio");
	if (expander) {
		vb_numbered_children(tree);
		vb_fdt_begin(fdt, "gpio@20");
		vb_fdt_string(fdt, "compatible", "nxp,pca9554");
		vb_fdt_cells(fdt, "reg", 0x20);
		vb_link(tree, "vcc-supply", VB_PART_PINLESS);
		vb_name_node(tree, VB_NODE_EXPANDER);
	}
	vb_fdt_flag(fdt, "gpio-controller");
	vb_fdt_cells(fdt, "#gpio-cells", 2);
	if (expander)
		vb_fdt_end(fdt);
	vb_fdt_end(fdt);
}

static void vb_pins_node(struct vb_tree *tree)
{
	vb_begin_part(tree, VB_PART_PINS, "test,vb-pins");
	vb_fdt_begin(tree->fdt, "pwm");
	vb_name_node(tree, VB_NODE_PIN_PWM);
	vb_fdt_end(tree->fdt);
	vb_fdt_begin(tree->fdt, "low");
	vb_name_node(tree, VB_NODE_PIN_LOW);
	vb_fdt_end(tree->fdt);
	vb_fdt_end(tree->fdt);
}

static void vb_provider_nodes(struct vb_tree *tree)
{
	const struct vb_wiring *wiring = tree->wiring;
	struct vb_fdt *fdt = tree->fdt;

	vb_rail_node(tree, VB_PART_VDD, VB_LINE_VDD, wiring->vdd_mv, wiring->vdd);
	vb_rail_node(tree, VB_PART_VLED, VB_LINE_VLED, wiring->vled_mv, wiring->vled);
	if (wiring->vedid == VB_VEDID_SWITCHED)
		vb_rail_node(tree, VB_PART_VEDID, VB_LINE_VEDID, 3300, VB_RAIL_SWITCHED);
	if (wiring->bridge)
		vb_rail_node(tree, VB_PART_VCC, VB_LINE_VCC, 1800, VB_RAIL_SWITCHED);

	if (wiring->vdd == VB_RAIL_PINLESS || wiring->gpios == VB_GPIOS_EXPANDER) {
		vb_begin_part(tree, VB_PART_PINLESS, "regulator-fixed");
		vb_fdt_string(fdt, "regulator-name", vb_part_names[VB_PART_PINLESS]);
		if (wiring->vdd == VB_RAIL_PINLESS)
			vb_link(tree, "vin-supply", VB_PART_VDD);
		vb_fdt_end(fdt);
	}

	vb_gpio_node(tree);
	if (wiring->pin_states)
		vb_pins_node(tree);

	vb_begin_part(tree, VB_PART_PWM, "test,vb-pwm");
	vb_fdt_cells(fdt, "#pwm-cells", wiring->pwm->scale ? 1 : 3);
	vb_fdt_end(fdt);

	if (wiring->ddc) {
		vb_begin_part(tree, VB_PART_DDC, "test,vb-ddc");
		vb_fdt_end(fdt);
	}

	if (wiring->bridge == VB_SN65DSI86 || wiring->bridge == VB_FSL_LDB) {
		vb_begin_part(tree, VB_PART_CLOCK, "fixed-clock");
		vb_fdt_cells(fdt, "#clock-cells", 0);
		vb_fdt_cells(fdt, "clock-frequency", vb_clock_hz(wiring));
		vb_fdt_end(fdt);
	}

	if (vb_has_backlight_node(wiring)) {
		vb_begin_part(tree, VB_PART_BACKLIGHT, "pwm-backlight");
		if (wiring->backlight == VB_BACKLIGHT_OVERLAID)
			vb_fdt_string(fdt, "status", "disabled");
		vb_backlight_lines(tree, "power-supply", "enable-gpios");
		vb_fdt_cells(fdt, "brightness-levels", 0, 10, 25, 50, 100);
		vb_fdt_cells(fdt, "default-brightness-level", 4);
		vb_fdt_cells(fdt, "post-pwm-on-delay-ms", 10);
		vb_fdt_cells(fdt, "pwm-off-delay-ms", 10);
		vb_fdt_end(fdt);
	}
}

void vb_tree_write(struct vb_fdt *fdt, const struct vb_wiring *wiring)
{
	struct vb_tree tree = { .fdt = fdt, .wiring = wiring, .phandle_shift = 1 };
	struct device_node *np = NULL;
	unsigned int depth;

	while ((np = of_find_all_nodes(np)))
		tree.phandle_shift = max(tree.phandle_shift, np->phandle + 1);

	vb_fdt_begin(fdt, "");
	vb_fdt_begin(fdt, "fragment@0");
	vb_fdt_string(fdt, "target-path", "/");
	vb_fdt_begin(fdt, "__overlay__");

	/* It is no bus, so the board gets to plug its parts in itself, in any order. */
	vb_fdt_begin(fdt, "virtual-board");

	vb_provider_nodes(&tree);
	vb_source_node(&tree);
	if (!vb_has_aux_bus(wiring))
		vb_panel_node(&tree);
	if (wiring->bridge == VB_LVDS_CODEC)
		vb_lvds_codec_node(&tree);
	else if (wiring->bridge == VB_FSL_LDB)
		vb_ldb_node(&tree);
	else if (wiring->bridge)
		vb_i2c_bridge_node(&tree);
	if (!wiring->no_host) {
		vb_begin_part(&tree, VB_PART_KMS, "test,vb-kms");
		vb_fdt_end(fdt);
	}

	for (depth = 4; depth; depth--)
		vb_fdt_end(fdt);
}
