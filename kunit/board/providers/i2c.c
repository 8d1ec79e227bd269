// SPDX-License-Identifier: GPL-2.0
/* The I2C buses: DDC, and the one that a bridge chip is on. */

#include "providers.h"

/* On eDP this bus stands for a host's I2C-over-AUX adapter, so using it is AUX traffic. */
static bool vb_ddc_reaches_eeprom(struct vb_wires *wires)
{
	struct vb_panel *panel = wires->panel;

	if (wires->wiring->sheet->link == VB_EDP) {
		vb_panel_drive(panel, VB_AUX, true);
		vb_panel_drive(panel, VB_AUX, false);
		return vb_panel_is_high(panel, VB_HPD);
	}

	switch (wires->wiring->vedid) {
	case VB_VEDID_TIED_ON:
		return true;
	case VB_VEDID_SWITCHED:
		return wires->lines[VB_LINE_VEDID];
	default:
		return vb_panel_is_high(panel, VB_VDD);
	}
}

static int vb_ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_wires *wires = vb_wires;
	int i, err = vb_fault(wires, VB_LINE_BUS);

	for (i = 0; !err && i < count; i++) {
		if (!vb_ddc_reaches_eeprom(wires) || msgs[i].addr != VB_EDID_ADDRESS)
			return -ENXIO;

		err = vb_panel_eeprom(wires->panel, msgs[i].flags & I2C_M_RD, msgs[i].buf,
				      msgs[i].len);
	}

	return err ?: count;
}

/* A write starts with the register's number, which then counts up. */
static int vb_bridge_bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_wires *wires = vb_wires;
	struct i2c_msg *msg;
	unsigned int i;
	u8 reg = 0;

	if (!wires->lines[VB_LINE_VCC] || !wires->lines[VB_LINE_BRIDGE_EN])
		return -ENXIO;

	for (msg = msgs; msg < msgs + count; msg++) {
		vb_sleep_us((1 + msg->len) * VB_I2C_BYTE_US);
		for (i = 0; i < msg->len; i++) {
			if (msg->flags & I2C_M_RD)
				msg->buf[i] = wires->chip->read(msg->addr, reg++);
			else if (i)
				wires->chip->write(msg->addr, reg++, msg->buf[i]);
			else
				reg = msg->buf[i];
		}
	}

	return count;
}

u32 vb_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

int vb_i2c_probe(struct device *dev, const struct i2c_algorithm *algorithm)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));
	adapter->algo = algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, adapter);
}

int vb_ddc_probe(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = vb_ddc_transfer,
		.functionality = vb_i2c_functionality,
	};

	return vb_i2c_probe(dev, &algorithm);
}

int vb_bridge_bus_probe(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = vb_bridge_bus_transfer,
		.functionality = vb_i2c_functionality,
	};

	return vb_i2c_probe(dev, &algorithm);
}
