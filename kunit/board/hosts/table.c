// SPDX-License-Identifier: GPL-2.0
/*
 * The hosts, as their drivers behave: in Linux 6.12, unless the name has a
 * version. Sleeps are the least that each asks for, and those under a
 * millisecond are left out. I2C runs at 100 kHz. For a chip whose own driver
 * runs here too, its traffic is as counted there.
 */

#include <linux/media-bus-format.h>
#include <linux/string.h>

#include <drm/drm_connector.h>

#include "hosts.h"

#define PREPARE		VB_DO_PREPARE
#define ENABLE		VB_DO_ENABLE
#define DISABLE		VB_DO_DISABLE
#define UNPREPARE	VB_DO_UNPREPARE
#define VIDEO_ON	VB_DO_VIDEO_ON
#define VIDEO_OFF	VB_DO_VIDEO_OFF
#define AUX		VB_DO_AUX
#define WAKE		VB_DO_WAKE
#define TRAIN		VB_DO_TRAIN
#define FLUSH		VB_DO_FLUSH
#define MS(ms)		((ms) * 1000)
#define FRAME		MS(17)
#define I2C(transfers, bytes)	((transfers) * (bytes) * VB_I2C_BYTE_US)

#define USUAL_ON	{ PREPARE, VIDEO_ON, ENABLE }
#define USUAL_OFF	{ DISABLE, VIDEO_OFF, UNPREPARE }
#define DSI86_SETUP	I2C(100, 4)
#define DSI83_SETUP	(MS(10) + I2C(28, 3) + MS(3))
#define DSI83_ON	{ PREPARE, DSI83_SETUP, VIDEO_ON, MS(10), MS(1), ENABLE }
#define DSI83_OFF	{ DISABLE, VIDEO_OFF, MS(10), UNPREPARE }

const struct vb_host vb_hosts[] = {
	{
		/* This one runs on the kernel's panel bridge, so its order is only for show. */
		"generic", "bridge/panel.c", VB_EDP | VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true, .aux_bus = true,
	}, {
		"analogix_dp", "bridge/analogix/analogix_dp_core.c", VB_EDP,
		.on = { PREPARE, DISABLE, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.crtc_stop_us = FRAME,
	}, {
		/* It looks at HPD 100 times in the time that it is given. */
		"analogix_dp-7.3", "bridge/analogix/analogix_dp_core.c", VB_EDP,
		.on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = FRAME,
		.asks_orientation = true, .aux_bus = true, .hpd_poll_us = MS(2),
	}, {
		/* In Rockchip's own kernel. */
		"analogix_dp-rockchip-6.1", "bridge/analogix/analogix_dp_core.c", VB_EDP,
		.at_detect = { PREPARE }, .on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = FRAME,
	}, {
		"anx6345", "bridge/analogix/analogix-anx6345.c", VB_EDP, VB_ANX6345,
		.at_probe = { VIDEO_OFF, PREPARE },
		.on = { ENABLE, MS(4), PREPARE, AUX, MS(1), I2C(150, 4), VIDEO_ON },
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
		"exynos_dpi", "exynos/exynos_drm_dpi.c", VB_SINGLE_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE },
		.off = { DISABLE, UNPREPARE, FRAME, VIDEO_OFF },
		.breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		"fsl-ldb", "bridge/fsl-ldb.c", VB_LVDS, VB_FSL_LDB,
		.on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = FRAME, .asks_orientation = true,
	}, {
		"imx-ldb", "imx/ipuv3/imx-ldb.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .one_link = true,
	}, {
		"imx-ldb-6.1", "imx/imx-ldb.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .one_link = true, .no_shutdown = true,
	}, {
		"lt9211", "bridge/lontium-lt9211.c", VB_LVDS, VB_LT9211,
		.on = { PREPARE, MS(20), MS(10), MS(200), I2C(198, 4), VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, MS(10), UNPREPARE },
		.asks_orientation = true, .breaks = BIT(VB_VDD_TO_VIDEO),
	}, {
		"lvds-codec", "bridge/lvds-codec.c", VB_SINGLE_LVDS, VB_LVDS_CODEC,
		.on = USUAL_ON, .off = USUAL_OFF, .asks_orientation = true,
	}, {
		/* komeda commits in the same way. */
		"malidp-lvds-codec", "arm/malidp_drv.c", VB_SINGLE_LVDS, VB_LVDS_CODEC,
		.on = USUAL_ON, .off = USUAL_OFF, .signals_fence = true, .asks_orientation = true,
	}, {
		/* The DPU starts its timing engine at the flush, and takes a frame to stop. */
		"msm", "msm/dp/dp_display.c", VB_EDP,
		.on = { PREPARE, TRAIN, ENABLE, FLUSH },
		.off = { DISABLE, VIDEO_OFF, FRAME, UNPREPARE },
		.asks_orientation = true, .aux_bus = true,
	}, {
		"msm-sn65dsi83", "msm/msm_atomic.c", VB_LVDS,
		.on = { PREPARE, DSI83_SETUP, TRAIN, MS(10), MS(1), ENABLE, FLUSH },
		.off = { DISABLE, VIDEO_OFF, MS(10), FRAME, UNPREPARE }, .asks_orientation = true,
	}, {
		"msm-sn65dsi86", "msm/msm_atomic.c", VB_EDP,
		.on = { PREPARE, AUX, DSI86_SETUP, TRAIN, ENABLE, FLUSH },
		.off = { DISABLE, VIDEO_OFF, FRAME, UNPREPARE },
		.asks_orientation = true, .aux_bus = true, .hpd_wait = VB_SLEEPS_FOR_HPD,
	}, {
		"mtk_dp", "mediatek/mtk_dp.c", VB_EDP,
		.on = { PREPARE, AUX, VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, AUX, MS(2), MS(20), UNPREPARE }, .crtc_stop_us = FRAME,
		.asks_orientation = true, .aux_bus = true, .hpd_wait = VB_POLLS_HPD_AND_READS_DPCD,
	}, {
		"ps8622", "bridge/parade-ps8622.c", VB_LVDS,
		.on = { PREPARE, MS(13), MS(20), I2C(46, 3), VIDEO_ON, ENABLE },
		.off = { DISABLE, MS(200), VIDEO_OFF, MS(10), MS(500), UNPREPARE },
		.asks_orientation = true, .breaks = BIT(VB_VDD_AFTER_VIDEO),
		.needs_vdd_regulator = true,
	}, {
		"ps8640", "bridge/parade-ps8640.c", VB_EDP,
		.on = { PREPARE, WAKE, VIDEO_ON, ENABLE }, .off = USUAL_OFF, .wake_us = MS(352),
		.asks_orientation = true, .aux_bus = true,
	}, {
		"ptn3460", "bridge/nxp-ptn3460.c", VB_LVDS,
		.on = { PREPARE, MS(90), VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.modes = VB_MODES_FROM_CHIP, .breaks = BIT(VB_VDD_TO_VIDEO),
	}, {
		"rcar_lvds", "renesas/rcar-du/rcar_lvds.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = FRAME, .asks_orientation = true,
	}, {
		"rockchip_lvds", "rockchip/rockchip_lvds.c", VB_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = FRAME,
	}, {
		"stm-lvds", "stm/lvds.c", VB_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE }, .off = { DISABLE, UNPREPARE, VIDEO_OFF },
		.data_mapping = "jeida-24", .breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		/* Its TCON is the CRTC, which starts before the encoder and stops after it. */
		"sun4i_lvds", "sun4i/sun4i_lvds.c", VB_SINGLE_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE }, .off = { DISABLE, UNPREPARE, VIDEO_OFF },
		.needs_panel_lvds = true, .breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		"tc358767", "bridge/tc358767.c", VB_EDP,
		.on = { PREPARE, AUX, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.modes = VB_MODES_AFTER_DPCD, .needs_vdd_on = true,
		.own_format = MEDIA_BUS_FMT_RGB888_1X24,
		.own_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE |
			     DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE,
	}, {
		"tc358775", "bridge/tc358775.c", VB_LVDS,
		.on = { PREPARE, MS(30), MS(30), I2C(35, 7), VIDEO_ON, ENABLE },
		.off = { DISABLE, VIDEO_OFF, MS(30), UNPREPARE },
		.asks_orientation = true, .breaks = BIT(VB_VDD_TO_VIDEO),
	}, {
		"tegra-sor", "tegra/sor.c", VB_EDP,
		.on = { AUX, PREPARE, VIDEO_ON, ENABLE },
		.off = { DISABLE, AUX, VIDEO_OFF, UNPREPARE },
		.signals_fence = true, .connector_ddc = true, .needs_vdd_on = true,
	}, {
		"ti-sn65dsi83", "bridge/ti-sn65dsi83.c", VB_LVDS, VB_SN65DSI84,
		.on = DSI83_ON, .off = DSI83_OFF, .asks_orientation = true,
	}, {
		"ti-sn65dsi86", "bridge/ti-sn65dsi86.c", VB_EDP, VB_SN65DSI86,
		.on = { PREPARE, AUX, DSI86_SETUP, VIDEO_ON, ENABLE }, .off = USUAL_OFF,
		.asks_orientation = true, .aux_bus = true, .hpd_wait = VB_SLEEPS_FOR_HPD,
	}, {
		/* Its CRTC stops at the end of the frame. */
		"tidss", "tidss/tidss_crtc.c", VB_LVDS,
		.on = { VIDEO_ON, PREPARE, ENABLE },
		.off = { DISABLE, UNPREPARE, FRAME, VIDEO_OFF },
		.asks_orientation = true, .breaks = BIT(VB_INPUT_WITHOUT_VDD),
	}, {
		/* In Linux 6.18.2 the atomic helpers prepare before the CRTC starts. */
		"tidss-6.18", "drm_atomic_helper.c", VB_LVDS,
		.on = USUAL_ON, .off = { DISABLE, FRAME, VIDEO_OFF, UNPREPARE },
		.asks_orientation = true,
	}, {
		/* The transmitter starts before the CRTC, and stops after it. */
		"tidss_oldi-7.3", "tidss/tidss_oldi.c", VB_LVDS,
		.on = USUAL_ON, .off = { DISABLE, FRAME, VIDEO_OFF, UNPREPARE },
		.asks_orientation = true,
	}, {
		"vc4-sn65dsi83", "vc4/vc4_crtc.c", VB_LVDS, VB_SN65DSI84,
		.on = DSI83_ON, .off = DSI83_OFF, .crtc_stop_us = MS(20), .asks_orientation = true,
	}, {
		"vc4_dpi", "vc4/vc4_dpi.c", VB_SINGLE_LVDS,
		.on = USUAL_ON, .off = USUAL_OFF, .crtc_stop_us = MS(20), .asks_orientation = true,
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
	if (host->one_link)
		wiring->ports = VB_PORTS_ONE_LINK;
	wiring->also_panel_lvds = host->needs_panel_lvds;
	if (host->data_mapping)
		wiring->data_mapping = host->data_mapping;
	if (host->needs_vdd_regulator)
		wiring->enable_gpio = false;
	if (host->needs_vdd_on) {
		wiring->vdd = VB_RAIL_ALWAYS_ON;
		wiring->enable_gpio = false;
	}
}
