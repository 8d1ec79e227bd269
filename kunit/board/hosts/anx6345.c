// SPDX-License-Identifier: GPL-2.0
/* The ANX6345, as far as analogix-anx6345 uses it. It answers at two I2C addresses. */

#include <linux/bitfield.h>

#include "hosts.h"

#define ANX_SYSTEM_ADDRESS	0x39

/* At the transmitter's address. */
#define ANX_LINK_RATE		0xa0
#define ANX_LANES		0xa1
#define ANX_AUX_STATUS		0xe0
#define ANX_AUX_REQUEST		0xe5
#define  ANX_AUX_LENGTH		GENMASK(7, 4)
#define  ANX_AUX_COMMAND	GENMASK(3, 0)
#define ANX_AUX_ADDRESS		0xe6
#define ANX_AUX_CONTROL		0xe9
#define  ANX_AUX_NO_DATA	BIT(1)
#define  ANX_AUX_SEND		BIT(0)
#define ANX_AUX_DATA		0xf0

/* At the system address. */
#define ANX_ID_LOW		0x02
#define ANX_ID_HIGH		0x03
#define ANX_POWER_DOWN		0x05
#define  ANX_VIDEO_AND_LINK	GENMASK(3, 2)
#define ANX_VIDEO		0x08
#define  ANX_VIDEO_ON		BIT(7)

static void vb_anx_aux(u8 *regs)
{
	const u8 *address = &regs[ANX_AUX_ADDRESS];
	struct drm_dp_aux_msg msg = {
		.request = FIELD_GET(ANX_AUX_COMMAND, regs[ANX_AUX_REQUEST]),
		.address = address[2] << 16 | address[1] << 8 | address[0],
		.buffer = &regs[ANX_AUX_DATA],
	};

	if (!(regs[ANX_AUX_CONTROL] & ANX_AUX_NO_DATA))
		msg.size = FIELD_GET(ANX_AUX_LENGTH, regs[ANX_AUX_REQUEST]) + 1;

	regs[ANX_AUX_STATUS] = vb_panel_aux(vb_source->panel, &msg) < 0 || msg.reply;
	regs[ANX_AUX_CONTROL] &= ~ANX_AUX_SEND;
}

static void vb_anx_write(u16 address, u8 reg, u8 value)
{
	u8 *transmitter = vb_source->registers[0], *system = vb_source->registers[1];

	if (address == ANX_SYSTEM_ADDRESS) {
		system[reg] = value;
		vb_source->link.links = transmitter[ANX_LANES];
		vb_source->link.lane_kbps = transmitter[ANX_LINK_RATE] * 270000;
		vb_panel_drive(vb_source->panel, VB_VIDEO, system[ANX_VIDEO] & ANX_VIDEO_ON &&
			       !(system[ANX_POWER_DOWN] & ANX_VIDEO_AND_LINK));
		return;
	}

	transmitter[reg] = value;
	if (reg == ANX_AUX_CONTROL && value & ANX_AUX_SEND)
		vb_anx_aux(transmitter);
}

static u8 vb_anx_read(u16 address, u8 reg)
{
	bool system = address == ANX_SYSTEM_ADDRESS;

	if (system && reg == ANX_ID_LOW)
		return 0x45;
	if (system && reg == ANX_ID_HIGH)
		return 0x63;

	return vb_source->registers[system][reg];
}

const struct vb_chip vb_anx6345 = {
	.enable_pin = vb_chip_reset_pin,
	.read = vb_anx_read,
	.write = vb_anx_write,
};
