// SPDX-License-Identifier: GPL-2.0
/*
 * The chips behind mainline's ti-sn65dsi86 and ti-sn65dsi83, as far as those
 * drivers use them. They have their timings in the same registers.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/string.h>

#include <drm/display/drm_dp_helper.h>

#include "hosts.h"

#define TI_SOFT_RESET		0x09
#define TI_CLOCK		0x0a
#define  TI_PLL_LOCKED		BIT(7)
#define TI_PLL_ENABLE		0x0d
#define TI_HACTIVE		0x20
#define TI_VACTIVE		0x24
#define TI_HSYNC		0x2c
#define TI_VSYNC		0x30
#define TI_HBACK		0x34
#define TI_VBACK		0x36
#define TI_HFRONT		0x38
#define TI_VFRONT		0x3a

#define DSI84_FORMAT		0x18
#define  DSI84_HSYNC_NEGATIVE	BIT(6)
#define  DSI84_VSYNC_NEGATIVE	BIT(5)
#define  DSI84_SINGLE_LINK	BIT(4)
#define  DSI84_24BPP		GENMASK(3, 2)
#define DSI84_LANES		0x1a
#define  DSI84_SWAP		BIT(6)
#define DSI84_STATUS		0xe5

#define DSI86_SYNC_NEGATIVE	BIT(15)
#define DSI86_STREAM		0x5a
#define  DSI86_STREAM_ON	BIT(3)
#define DSI86_FORMAT		0x5b
#define  DSI86_18BPP		BIT(0)
#define DSI86_GPIO_IO		0x5e
#define  DSI86_GPIO_OUT		GENMASK(3, 0)
#define  DSI86_GPIO1_IN		BIT(4)
#define  DSI86_GPIO2_OUT	BIT(1)
#define  DSI86_GPIO2_IN		BIT(5)
#define DSI86_GPIO_MUX		0x5f
#define  DSI86_GPIO2_MUX	GENMASK(3, 2)
#define  DSI86_GPIO4_MUX	GENMASK(7, 6)
#define  DSI86_MUX_OUTPUT	1
#define  DSI86_MUX_PWM		2
#define DSI86_AUX_WRITE_DATA	0x64
#define DSI86_AUX_ADDRESS	0x74
#define DSI86_AUX_LENGTH	0x77
#define DSI86_AUX_COMMAND	0x78
#define  DSI86_AUX_SEND		BIT(0)
#define DSI86_AUX_READ_DATA	0x79
#define DSI86_LANES		0x93
#define  DSI86_LANE_COUNT	GENMASK(5, 4)
#define DSI86_RATE		0x94
#define  DSI86_RATE_INDEX	GENMASK(7, 5)
#define DSI86_LINK_MODE		0x96
#define  DSI86_LINK_NORMAL	0x01
#define  DSI86_LINK_TRAIN	0x0a
#define DSI86_PWM_DIVIDER	0xa0
#define DSI86_PWM_SCALE		0xa1
#define DSI86_PWM_DUTY		0xa3
#define DSI86_PWM_CONTROL	0xa5
#define  DSI86_PWM_ON		BIT(1)
#define DSI86_AUX_STATUS	0xf4
#define  DSI86_AUX_TIMEOUT	BIT(3)
#define  DSI86_AUX_NACK		BIT(6)

static unsigned int vb_word(const struct vb_source *source, u8 reg)
{
	return source->registers[0][reg] | source->registers[0][reg + 1] << 8;
}

/* Note the timings, and send video if the PLL runs. */
static void vb_ti_start_video(struct vb_source *source)
{
	struct vb_link_setup *link = &source->link;
	const u8 *regs = source->registers[0];

	link->hactive = vb_word(source, TI_HACTIVE);
	link->hfront = regs[TI_HFRONT];
	link->hsync = vb_word(source, TI_HSYNC) & ~DSI86_SYNC_NEGATIVE;
	link->hback = regs[TI_HBACK];
	link->vactive = vb_word(source, TI_VACTIVE);
	link->vfront = regs[TI_VFRONT];
	link->vsync = vb_word(source, TI_VSYNC) & ~DSI86_SYNC_NEGATIVE;
	link->vback = regs[TI_VBACK];

	vb_panel_drive(source->panel, VB_VIDEO, regs[TI_PLL_ENABLE]);
}

static void vb_dsi84_write(u16 address, u8 reg, u8 value)
{
	struct vb_source *source = vb_source;
	struct vb_link_setup *link = &source->link;
	u8 *regs = source->registers[0];

	regs[reg] = reg == DSI84_STATUS ? regs[reg] & ~value : value;

	/* The reset that follows the PLL's lock is what starts the output. */
	if (reg == TI_SOFT_RESET && value) {
		link->links = regs[DSI84_FORMAT] & DSI84_SINGLE_LINK ? 1 : 2;
		link->bpp = regs[DSI84_FORMAT] & DSI84_24BPP ? 24 : 18;
		link->swapped = regs[DSI84_LANES] & DSI84_SWAP;
		link->hsync_negative = regs[DSI84_FORMAT] & DSI84_HSYNC_NEGATIVE;
		link->vsync_negative = regs[DSI84_FORMAT] & DSI84_VSYNC_NEGATIVE;
		regs[reg] = 0;
		vb_ti_start_video(source);
	} else if (!regs[TI_PLL_ENABLE]) {
		vb_video_stop(source);
	}
}

static void vb_dsi86_aux(struct vb_source *source, u8 request)
{
	u8 *regs = source->registers[0];
	const u8 *address = &regs[DSI86_AUX_ADDRESS];
	struct drm_dp_aux_msg msg = {
		.request = request,
		.address = address[0] << 16 | address[1] << 8 | address[2],
		.size = min_t(u8, regs[DSI86_AUX_LENGTH], DP_AUX_MAX_PAYLOAD_BYTES),
		.buffer = &regs[request & DP_AUX_I2C_READ ? DSI86_AUX_READ_DATA :
							    DSI86_AUX_WRITE_DATA],
	};

	if (vb_panel_aux(source->panel, &msg) < 0)
		regs[DSI86_AUX_STATUS] |= DSI86_AUX_TIMEOUT;
	else if (msg.reply)
		regs[DSI86_AUX_STATUS] |= DSI86_AUX_NACK;
}

/* Training succeeds if the panel answers, and has the lanes and the rate asked of it. */
static bool vb_dsi86_train(struct vb_source *source)
{
	static const unsigned int rates[] = {
		0, 1620000, 2160000, 2430000, 2700000, 3240000, 4320000, 5400000,
	};
	static const unsigned int lanes[] = { 0, 1, 2, 4 };
	struct drm_dp_aux_msg pattern = { .request = DP_AUX_NATIVE_WRITE };
	struct vb_link_setup *link = &source->link;

	link->links = lanes[FIELD_GET(DSI86_LANE_COUNT, source->registers[0][DSI86_LANES])];
	link->lane_kbps = rates[FIELD_GET(DSI86_RATE_INDEX, source->registers[0][DSI86_RATE])];

	return vb_panel_aux(source->panel, &pattern) >= 0 &&
	       link->links && link->links <= source->wiring->sheet->lanes &&
	       (link->lane_kbps == 1620000 || link->lane_kbps == 2700000);
}

/* LED_EN may be on GPIO2, and the PWM on GPIO4. The board pulls both low. */
static void vb_dsi86_drive_pins(struct vb_source *source, bool pwm_too)
{
	const u8 *regs = source->registers[0];
	u64 tick = (u64)regs[DSI86_PWM_DIVIDER] * NSEC_PER_SEC;
	u64 period_ns = div_u64(tick * (vb_word(source, DSI86_PWM_SCALE) + 1), VB_DSI86_REFCLK_HZ);
	u64 high_ns = div_u64(tick * vb_word(source, DSI86_PWM_DUTY), VB_DSI86_REFCLK_HZ);

	if (source->wiring->led_en_on_bridge)
		vb_line_set(vb_wires, VB_LINE_LED_EN, regs[DSI86_GPIO_IO] & DSI86_GPIO2_OUT &&
			    FIELD_GET(DSI86_GPIO2_MUX, regs[DSI86_GPIO_MUX]) == DSI86_MUX_OUTPUT);

	if (!source->wiring->pwm_on_bridge || !pwm_too)
		return;

	vb_wires->pwm.enabled = regs[DSI86_PWM_CONTROL] & DSI86_PWM_ON &&
				FIELD_GET(DSI86_GPIO4_MUX, regs[DSI86_GPIO_MUX]) == DSI86_MUX_PWM;
	vb_wires->lines[VB_LINE_PWM] = vb_wires->pwm.enabled && high_ns;
	vb_panel_pwm(source->panel, period_ns, vb_wires->pwm.enabled ? high_ns : 0, false);
}

static void vb_dsi86_enable_pin(bool high)
{
	vb_chip_reset_pin(high);
	vb_dsi86_drive_pins(vb_source, true);
}

static void vb_dsi86_write(u16 address, u8 reg, u8 value)
{
	struct vb_source *source = vb_source;
	struct vb_link_setup *link = &source->link;
	u8 *regs = source->registers[0];

	regs[reg] = reg == DSI86_AUX_STATUS ? regs[reg] & ~value : value;

	if (reg == DSI86_AUX_COMMAND && value & DSI86_AUX_SEND) {
		vb_dsi86_aux(source, value >> 4);
		regs[reg] &= ~DSI86_AUX_SEND;
	} else if (reg == DSI86_LINK_MODE && value == DSI86_LINK_TRAIN) {
		regs[reg] = vb_dsi86_train(source) ? DSI86_LINK_NORMAL : 0;
	} else if (reg == DSI86_GPIO_IO || reg == DSI86_GPIO_MUX || reg == DSI86_PWM_CONTROL) {
		vb_dsi86_drive_pins(source, reg == DSI86_PWM_CONTROL);
		return;
	}

	if (!(regs[DSI86_STREAM] & DSI86_STREAM_ON) || regs[DSI86_LINK_MODE] != DSI86_LINK_NORMAL ||
	    !regs[TI_PLL_ENABLE]) {
		vb_video_stop(source);
	} else if (reg == DSI86_STREAM) {
		link->bpp = regs[DSI86_FORMAT] & DSI86_18BPP ? 18 : 24;
		link->hsync_negative = vb_word(source, TI_HSYNC) & DSI86_SYNC_NEGATIVE;
		link->vsync_negative = vb_word(source, TI_VSYNC) & DSI86_SYNC_NEGATIVE;
		vb_ti_start_video(source);
	}
}

static u8 vb_ti_read(u16 address, u8 reg)
{
	const u8 *regs = vb_source->registers[0];

	if (reg == TI_CLOCK)
		return (regs[reg] & ~TI_PLL_LOCKED) | (regs[TI_PLL_ENABLE] ? TI_PLL_LOCKED : 0);

	return regs[reg];
}

static u8 vb_dsi86_read(u16 address, u8 reg)
{
	/* The chip's name, last letter first, which newer drivers check at probe. */
	static const char name[] = "   DSI86";

	if (reg < strlen(name))
		return name[strlen(name) - 1 - reg];

	if (reg == DSI86_GPIO_IO)
		return (vb_source->registers[0][reg] & DSI86_GPIO_OUT) |
		       (vb_panel_is_high(vb_source->panel, VB_HPD) ? DSI86_GPIO1_IN : 0) |
		       (vb_wires->lines[VB_LINE_LED_EN] ? DSI86_GPIO2_IN : 0);

	return vb_ti_read(address, reg);
}

const struct vb_chip vb_sn65dsi84 = {
	.enable_pin = vb_chip_reset_pin,
	.read = vb_ti_read,
	.write = vb_dsi84_write,
};

const struct vb_chip vb_sn65dsi86 = {
	.needs_fast_gpio = true,
	.enable_pin = vb_dsi86_enable_pin,
	.read = vb_dsi86_read,
	.write = vb_dsi86_write,
};
