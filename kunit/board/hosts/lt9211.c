// SPDX-License-Identifier: GPL-2.0
/* The LT9211, as far as lontium-lt9211 uses it. Its PLLs lock at once: the best case. */

#include "hosts.h"

#define LT_PAGE			0xff
#define LT_ID			0x8100
#define LT_TX_FORMAT		0x8559
#define  LT_TX_24BPP		BIT(4)
#define LT_TX_LINKS		0x855c
#define  LT_TX_DUAL		BIT(0)
#define LT_TX_PLL		0x8713
#define  LT_TX_PLL_RUN		BIT(7)
#define LT_TX_PLL_STATUS	0x871f
#define  LT_TX_PLL_GOOD		BIT(7)
#define LT_RX_FORMAT		0xd082
#define  LT_RX_RGB888		0x0a
#define LT_RX_STATUS		0xd087
#define  LT_RX_STABLE		BIT(3)

static unsigned int vb_lt_address(u8 reg)
{
	return vb_source->registers[0][LT_PAGE] << 8 | reg;
}

static void vb_lt_write(u16 address, u8 reg, u8 value)
{
	struct vb_source *source = vb_source;

	if (reg == LT_PAGE)
		source->registers[0][LT_PAGE] = value;
	else if (vb_lt_address(reg) == LT_TX_FORMAT)
		source->link.bpp = value & LT_TX_24BPP ? 24 : 18;
	else if (vb_lt_address(reg) == LT_TX_LINKS)
		source->link.links = value & LT_TX_DUAL ? 2 : 1;
	else if (vb_lt_address(reg) == LT_TX_PLL)
		vb_panel_drive(source->panel, VB_VIDEO, value & LT_TX_PLL_RUN);
}

static u8 vb_lt_read(u16 address, u8 reg)
{
	const struct vb_sheet *sheet = vb_source->wiring->sheet;
	unsigned int at = vb_lt_address(reg), bytes = 3 * sheet->width;
	const u8 id[] = { 0x18, 0x01, 0xe3 };
	const u8 input[] = { bytes >> 8, bytes, LT_RX_RGB888, sheet->height >> 8, sheet->height };

	if (reg == LT_PAGE)
		return vb_source->registers[0][LT_PAGE];
	if (at - LT_ID < sizeof(id))
		return id[at - LT_ID];
	if (at - LT_RX_FORMAT < sizeof(input))
		return input[at - LT_RX_FORMAT];
	if (at == LT_RX_STATUS)
		return LT_RX_STABLE;
	if (at == LT_TX_PLL_STATUS || at == LT_TX_PLL_STATUS + 1)
		return LT_TX_PLL_GOOD;

	return 0;
}

const struct vb_chip vb_lt9211 = {
	.needs_fast_gpio = true,
	.enable_pin = vb_chip_reset_pin,
	.read = vb_lt_read,
	.write = vb_lt_write,
};
