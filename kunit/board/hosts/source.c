// SPDX-License-Identifier: GPL-2.0
/* The display controller's output: its video, and its AUX channel or DSI host. */

#include <linux/iopoll.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_mipi_dsi.h>

#include "hosts.h"

struct vb_source *vb_source;

/*
 * An LVDS encoder sends blindly. An eDP host trains over AUX, and needs an
 * answer. Either resets its pipeline first, which ends a bootloader's video.
 */
bool vb_video_train(struct vb_source *source)
{
	struct drm_dp_aux_msg training = { .request = DP_AUX_NATIVE_WRITE };
	struct vb_panel *panel = source->panel;

	vb_video_stop(source);
	if (source->wiring->host->needs_panel_lvds &&
	    !of_device_is_compatible(source->panel_node, "panel-lvds"))
		return false;
	if (source->wiring->sheet->link == VB_EDP &&
	    (!vb_panel_is_high(panel, VB_VDD) || vb_panel_aux(panel, &training) < 0))
		return false;

	vb_sleep_us(source->video_delay_us);

	return true;
}

void vb_video_start(struct vb_source *source)
{
	if (vb_video_train(source))
		vb_panel_drive(source->panel, VB_VIDEO, true);
}

void vb_video_stop(struct vb_source *source)
{
	vb_panel_drive(source->panel, VB_VIDEO, false);
}

/* Through the DP helpers, which refuse while the panel's driver says that it is unpowered. */
bool vb_dpcd_answers(struct vb_source *source)
{
	u8 revision;

	return AUO_HAVE_AUX_BUS && drm_dp_dpcd_read(source->aux, DP_DPCD_REV, &revision, 1) == 1;
}

void vb_source_wake(struct vb_source *source)
{
	if (!source->awake)
		vb_sleep_us(source->wiring->host->wake_us);
	source->awake = true;
}

/* For a chip that is held in reset while the pin is low. */
void vb_chip_reset_pin(bool high)
{
	if (!high) {
		memset(vb_source->registers, 0, sizeof(vb_source->registers));
		vb_video_stop(vb_source);
	}
}

/* A plain encoder has no other control. */
static void vb_codec_enable_pin(bool high)
{
	vb_panel_drive(vb_source->panel, VB_VIDEO, high && vb_wires->lines[VB_LINE_VCC]);
}

const struct vb_chip vb_lvds_codec = { .enable_pin = vb_codec_enable_pin };

static ssize_t vb_aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	return vb_fault(vb_wires, VB_LINE_BUS) ?: vb_panel_aux(vb_source->panel, msg);
}

static int vb_aux_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	enum vb_hpd_wait how = vb_source->wiring->host->hpd_wait;
	unsigned long poll_us = vb_source->wiring->host->hpd_poll_us ?: 100;
	bool hpd;
	int err;

	if (how == VB_SLEEPS_FOR_HPD) {
		vb_sleep_us(wait_us);
		return 0;
	}

	vb_source_wake(vb_source);
	err = read_poll_timeout(vb_panel_is_high, hpd, hpd, poll_us, wait_us, false,
				vb_source->panel, VB_HPD);
	if (!err && how == VB_POLLS_HPD_AND_READS_DPCD && !vb_dpcd_answers(vb_source))
		return -EIO;

	return err;
}

static int vb_aux_probe(struct device *dev)
{
	struct drm_dp_aux *aux = devm_kzalloc(dev, sizeof(*aux), GFP_KERNEL);
	const struct vb_wiring *wiring = vb_source->wiring;

	if (!aux)
		return -ENOMEM;

	aux->name = "virtual-board";
	aux->dev = dev;
	aux->transfer = vb_aux_transfer;
	if (wiring->hpd == VB_HPD_HOST)
		aux->wait_hpd_asserted = vb_aux_wait_hpd;
	drm_dp_aux_init(aux);
	vb_source->aux = aux;

	if (wiring->host->connector_ddc) {
		strscpy(aux->ddc.name, aux->name, sizeof(aux->ddc.name));
		return devm_i2c_add_adapter(dev, &aux->ddc);
	}

	return vb_has_aux_bus(wiring) ? devm_of_dp_aux_populate_bus(aux, NULL) : 0;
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
	const struct vb_wiring *wiring = vb_source->wiring;

	vb_source->dev = &pdev->dev;

	if (IS_ENABLED(CONFIG_DRM_MIPI_DSI) && vb_has_dsi(wiring))
		return vb_dsi_probe(&pdev->dev);

	if (AUO_HAVE_AUX_BUS && !wiring->bridge)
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
