// SPDX-License-Identifier: GPL-2.0-only
/* The panel's DDC bus, and a 400 kHz one for the register models of mainline's drivers. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "vboard.h"

#define VB_BYTE_US	23

/* Return: the page that a chip has at this address, or -1. */
static int vb_chip_page(const struct vb_chip *chip, u16 address)
{
	const u8 *found = chip && chip->powered ? memchr(chip->addresses, address, VB_MAX_PAGES) :
						  NULL;

	return found ? found - chip->addresses : -1;
}

/* A write starts with the register's number, which then counts up. */
static int vb_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct vb_chip *chip;
	struct i2c_msg *msg;
	int i, page;
	u8 reg = 0;

	for (msg = msgs; msg < msgs + num; msg++) {
		usleep_range((msg->len + 1) * VB_BYTE_US, (msg->len + 2) * VB_BYTE_US);
		chip = vb_chip_page(vb_bridge, msg->addr) < 0 ? &vb_pca9554 : vb_bridge;
		page = vb_chip_page(chip, msg->addr);
		if (page < 0)
			return -ENXIO;

		for (i = 0; i < msg->len; i++) {
			if (msg->flags & I2C_M_RD)
				msg->buf[i] = vb_chip_read(chip, VB_PAGE(page, reg++));
			else if (i)
				vb_chip_write(chip, VB_PAGE(page, reg++), msg->buf[i]);
			else
				reg = msg->buf[0];
		}
	}

	return num;
}

static u32 vb_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm vb_i2c_algorithm = {
	.master_xfer = vb_i2c_transfer,
	.functionality = vb_i2c_functionality,
};

static int vb_i2c_probe(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, dev_name(&pdev->dev), sizeof(adapter->name));
	adapter->algo = device_get_match_data(&pdev->dev);
	adapter->dev.parent = &pdev->dev;
	device_set_node(&adapter->dev, dev_fwnode(&pdev->dev));

	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static const struct of_device_id vb_i2c_match[] = {
	{ .compatible = "vboard,ddc", .data = &vb_ddc_algorithm },
	{ .compatible = "vboard,i2c", .data = &vb_i2c_algorithm },
	{ }
};

struct platform_driver vb_i2c_driver = {
	.driver = { .name = "vboard-i2c", .of_match_table = vb_i2c_match },
	.probe = vb_i2c_probe,
};
