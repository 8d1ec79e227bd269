// SPDX-License-Identifier: GPL-2.0
/* The display controller's output: its video, and its AUX channel or DSI host. */

#include <linux/iopoll.h>
#include <linux/mod_devicetable.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_mipi_dsi.h>

#include "board.h"

/* An LVDS encoder sends blindly. An eDP host trains over AUX, and needs an answer. */
void vb_video_start(struct vb_board *board)
{
	struct drm_dp_aux_msg training = { .request = DP_AUX_NATIVE_WRITE };
	struct vb_panel *panel = &board->panel;

	if (board->wiring.sheet->link == VB_EDP &&
	    (!vb_panel_is_high(panel, VB_VDD) || vb_panel_aux(panel, &training) < 0))
		return;

	vb_sleep_us(board->video_delay_us);
	vb_panel_drive(panel, VB_VIDEO, true);
}

void vb_video_stop(struct vb_board *board)
{
	vb_panel_drive(&board->panel, VB_VIDEO, false);
}

static ssize_t vb_aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	return vb_fault(vb_board, VB_LINE_BUS) ?: vb_panel_aux(&vb_board->panel, msg);
}

static int vb_aux_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	bool hpd;

	return read_poll_timeout(vb_panel_is_high, hpd, hpd, 100, wait_us, false,
				 &vb_board->panel, VB_HPD);
}

static int vb_aux_probe(struct device *dev)
{
	struct drm_dp_aux *aux = devm_kzalloc(dev, sizeof(*aux), GFP_KERNEL);

	if (!aux)
		return -ENOMEM;

	aux->name = "virtual-board";
	aux->dev = dev;
	aux->transfer = vb_aux_transfer;
	if (vb_board->wiring.hpd == VB_HPD_HOST)
		aux->wait_hpd_asserted = vb_aux_wait_hpd;
	drm_dp_aux_init(aux);

	return devm_of_dp_aux_populate_bus(aux, NULL);
}

static int vb_dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *dsi)
{
	return 0;
}

static void vb_dsi_remove(void *host)
{
	mipi_dsi_host_unregister(host);
}

static int vb_dsi_probe(struct device *dev)
{
	static const struct mipi_dsi_host_ops ops = {
		.attach = vb_dsi_accept,
		.detach = vb_dsi_accept,
	};
	struct mipi_dsi_host *host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);

	if (!host)
		return -ENOMEM;

	host->dev = dev;
	host->ops = &ops;

	return mipi_dsi_host_register(host) ?: devm_add_action_or_reset(dev, vb_dsi_remove, host);
}

static int vb_source_probe(struct platform_device *pdev)
{
	const struct vb_wiring *wiring = &vb_board->wiring;

	if (IS_ENABLED(CONFIG_DRM_MIPI_DSI) &&
	    (wiring->bridge == VB_SN65DSI86 || wiring->bridge == VB_SN65DSI84))
		return vb_dsi_probe(&pdev->dev);

	if (AUO_HAVE_AUX_BUS && vb_has_aux_bus(wiring))
		return vb_aux_probe(&pdev->dev);

	return 0;
}

static const struct of_device_id vb_source_match[] = {
	{ .compatible = "test,vb-source" },
	{ }
};

struct platform_driver vb_source_driver = {
	.probe = vb_source_probe,
	.driver = {
		.name = "vb-source",
		.of_match_table = vb_source_match,
	},
};
