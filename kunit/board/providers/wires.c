// SPDX-License-Identifier: GPL-2.0
/* The wires between the providers and the panel. Any provider's call can be made to fail. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include "providers.h"

struct vb_wires *vb_wires;

void vb_sleep_us(unsigned long us)
{
	if (us)
		usleep_range(us, us + 1);
}

/* Every provider call asks here first. */
int vb_fault(struct vb_wires *wires, enum vb_line line)
{
	struct vb_fault *fault = &wires->fault;

	if (fault->fired && fault->lasting && fault->line == line)
		return -EIO;

	if (!fault->countdown || --fault->countdown)
		return 0;

	fault->fired = true;
	fault->line = line;

	return -EIO;
}

int vb_line_set(struct vb_wires *wires, enum vb_line line, bool high)
{
	const struct vb_wiring *wiring = wires->wiring;
	const bool *lines = wires->lines;
	int err = vb_fault(wires, line);

	if (err || lines[line] == high)
		return err;

	wires->lines[line] = high;
	wires->enabled_without_rail |= lines[VB_LINE_ENABLE] && !lines[VB_LINE_VDD];

	if (line == VB_LINE_VDD || line == VB_LINE_ENABLE) {
		high = lines[VB_LINE_VDD] && (lines[VB_LINE_ENABLE] || !wiring->enable_gpio);
		vb_panel_supply(wires->panel, VB_VDD, high ? wiring->vdd_mv : 0);
	} else if (line == VB_LINE_VLED) {
		vb_panel_supply(wires->panel, VB_VLED, high ? wiring->vled_mv : 0);
	} else if (line == VB_LINE_LED_EN) {
		vb_panel_drive(wires->panel, VB_LED_EN, high);
	} else if (line == VB_LINE_BRIDGE_EN) {
		wires->chip->enable_pin(high);
	}

	return 0;
}

int vb_line_get(struct vb_wires *wires, enum vb_line line)
{
	if (vb_fault(wires, line))
		return -EIO;

	return line == VB_LINE_HPD ? vb_panel_is_high(wires->panel, VB_HPD) : wires->lines[line];
}

static int vb_provider_probe(struct platform_device *pdev)
{
	int (*probe)(struct device *dev) = device_get_match_data(&pdev->dev);

	return probe(&pdev->dev);
}

static const struct of_device_id vb_provider_match[] = {
	{ .compatible = "test,vb-rail", .data = vb_rail_probe },
	{ .compatible = "test,vb-gpio", .data = vb_gpio_probe },
	{ .compatible = "test,vb-pins", .data = vb_pins_probe },
	{ .compatible = "test,vb-expander-bus", .data = vb_expander_bus_probe },
	{ .compatible = "test,vb-ddc", .data = vb_ddc_probe },
	{ .compatible = "test,vb-bridge-bus", .data = vb_bridge_bus_probe },
	{ }
};

struct platform_driver vb_provider_driver = {
	.probe = vb_provider_probe,
	.driver = {
		.name = "vb-provider",
		.of_match_table = vb_provider_match,
	},
};
