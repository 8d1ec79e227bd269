// SPDX-License-Identifier: GPL-2.0
/*
 * The hosts, as their drivers in Linux 6.12 behave. Sleeps are the least that
 * each asks for, and those under a millisecond are left out.
 */

#include <linux/string.h>

#include "hosts.h"

#define PREPARE		VB_DO_PREPARE
#define ENABLE		VB_DO_ENABLE
#define DISABLE		VB_DO_DISABLE
#define UNPREPARE	VB_DO_UNPREPARE
#define VIDEO_ON	VB_DO_VIDEO_ON
#define VIDEO_OFF	VB_DO_VIDEO_OFF
#define AUX		VB_DO_AUX
#define WAKE		VB_DO_WAKE
#define MS(ms)		((ms) * 1000)

#define USUAL_ON	{ PREPARE, VIDEO_ON, ENABLE }
#define USUAL_OFF	{ DISABLE, VIDEO_OFF, UNPREPARE }

const struct vb_host vb_hosts[] = {
	{
		/* This one runs on the kernel's panel bridge, so its order is only for show. */
		"generic", "bridge/panel.c", VB_EDP | VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true, .aux_bus = true,
	}, {
		"analogix_dp", "bridge/analogix/analogix_dp_core.c", VB_EDP,
		.on = { PREPARE, DISABLE, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
	}, {
		"anx6345", "bridge/analogix/analogix-anx6345.c", VB_EDP, VB_ANX6345,
		.at_probe = { PREPARE },
		.on = { ENABLE, MS(4), PREPARE, AUX, MS(1), VIDEO_ON },
		.off = { VIDEO_OFF, DISABLE, MS(1), UNPREPARE, MS(6) },
		.modes = VB_MODES_FROM_POWERED_EDID,
		.breaks = BIT(VB_VLED_TO_VIDEO_END),
	}, {
		"anx7625", "bridge/analogix/anx7625.c", VB_EDP,
		.on = { PREPARE, WAKE, VIDEO_ON, ENABLE }, .off = USUAL_OFF, .wake_us = MS(37),
		.asks_orientation = true, .aux_bus = true,
	}, {
		"anx7625-no-aux-bus", "bridge/analogix/anx7625.c", VB_EDP,
		.on = { PREPARE, WAKE, VIDEO_ON, ENABLE }, .off = USUAL_OFF, .wake_us = MS(37),
		.modes = VB_MODES_FROM_EDID, .asks_orientation = true, .needs_vdd_on = true,
	}, {
		"fsl-ldb", "bridge/fsl-ldb.c", VB_LVDS, VB_FSL_LDB,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true,
	}, {
		"imx-ldb", "imx/ipuv3/imx-ldb.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF,
	}, {
		"lt9211", "bridge/lontium-lt9211.c", VB_LVDS, VB_LT9211,
		.on = { PREPARE, MS(20), MS(10), MS(100), MS(100), VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, MS(10), UNPREPARE },
		.asks_orientation = true, .breaks = BIT(VB_VDD_TO_VIDEO),
	}, {
		"lvds-codec", "bridge/lvds-codec.c", VB_SINGLE_LVDS, VB_LVDS_CODEC,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true,
	}, {
		"msm", "msm/dp/dp_display.c", VB_EDP,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true, .aux_bus = true,
	}, {
		"mtk_dp", "mediatek/mtk_dp.c", VB_EDP,
		.on = { PREPARE, AUX, VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, AUX, MS(2), MS(20), UNPREPARE },
		.asks_orientation = true, .aux_bus = true, .hpd_wait = VB_POLLS_HPD_AND_READS_DPCD,
	}, {
		"ps8640", "bridge/parade-ps8640.c", VB_EDP,
		.on = { PREPARE, WAKE, VIDEO_ON, ENABLE }, .off = USUAL_OFF, .wake_us = MS(352),
		.asks_orientation = true, .aux_bus = true,
	}, {
		"rcar_lvds", "renesas/rcar-du/rcar_lvds.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true,
	}, {
		"rockchip_lvds", "rockchip/rockchip_lvds.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF,
	}, {
		/* Its TCON is the CRTC, which starts before the encoder and stops after it. */
		"sun4i_lvds", "sun4i/sun4i_lvds.c", VB_SINGLE_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE }, .off = { DISABLE, UNPREPARE, VIDEO_OFF },
		.breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		"tc358767", "bridge/tc358767.c", VB_EDP,
		.on = { PREPARE, AUX, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.modes = VB_MODES_AFTER_DPCD, .needs_vdd_on = true,
	}, {
		"tc358775", "bridge/tc358775.c", VB_LVDS,
		.on = { PREPARE, MS(30), MS(30), VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, MS(30), UNPREPARE },
		.asks_orientation = true, .breaks = BIT(VB_VDD_TO_VIDEO),
	}, {
		"tegra-sor", "tegra/sor.c", VB_EDP,
		.on = { AUX, PREPARE, VIDEO_ON, ENABLE },
		.off = { DISABLE, AUX, VIDEO_OFF, UNPREPARE },
		.connector_ddc = true, .needs_vdd_on = true,
	}, {
		"ti-sn65dsi83", "bridge/ti-sn65dsi83.c", VB_LVDS, VB_SN65DSI84,
		.on = { PREPARE, MS(10), MS(3), VIDEO_ON, MS(10), MS(1), ENABLE },
		.off = { DISABLE, VIDEO_OFF, MS(10), UNPREPARE }, .asks_orientation = true,
	}, {
		"ti-sn65dsi86", "bridge/ti-sn65dsi86.c", VB_EDP, VB_SN65DSI86,
		.on = { PREPARE, AUX, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.asks_orientation = true, .aux_bus = true, .hpd_wait = VB_SLEEPS_FOR_HPD,
	}, {
		/* Its CRTC stops at the end of the frame. */
		"tidss", "tidss/tidss_crtc.c", VB_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE },
		.off = { DISABLE, UNPREPARE, MS(17), VIDEO_OFF },
		.asks_orientation = true, .breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		/* In Linux 6.18.2 the atomic helpers prepare before the CRTC starts. */
		"tidss-6.18", "drm_atomic_helper.c", VB_LVDS,
		.on = USUAL_ON, .off = { DISABLE, MS(17), VIDEO_OFF, UNPREPARE },
		.asks_orientation = true,
	},
};

const unsigned int vb_nr_hosts = ARRAY_SIZE(vb_hosts);

const struct vb_host *vb_host_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < vb_nr_hosts; i++)
		if (!strcmp(name, vb_hosts[i].name))
			return &vb_hosts[i];

	return NULL;
}

/* Give @wiring the host's modelled order, and the tree that Documentation/hosts.md asks for. */
void vb_host_wire(const struct vb_host *host, struct vb_wiring *wiring)
{
	wiring->host = host;
	wiring->no_aux_bus = !host->aux_bus;
	wiring->hpd = host->aux_bus && host->hpd_wait != VB_SLEEPS_FOR_HPD ? VB_HPD_HOST :
									     VB_HPD_GPIO;
	if (host->needs_vdd_on) {
		wiring->vdd = VB_RAIL_ALWAYS_ON;
		wiring->enable_gpio = false;
	}
}
