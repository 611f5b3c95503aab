// SPDX-License-Identifier: GPL-2.0-only
/* The panel's DDC bus, and a 400 kHz one for the register models of mainline's drivers. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "vboard.h"

#define VB_BYTE_US	23

static struct vb_chip *const vb_chips[] = { &vb_pca9554, &vb_sn65dsi83, &vb_sn65dsi86 };

void vb_chip_power(struct vb_chip *chip, bool on)
{
	if (chip->powered == on)
		return;

	chip->powered = on;
	memset(chip->regs, 0, sizeof(chip->regs));
	chip->reset(chip->regs);
}

static struct vb_chip *vb_chip_at(u16 address)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vb_chips); i++)
		if (vb_chips[i]->address == address && vb_chips[i]->powered)
			return vb_chips[i];

	return NULL;
}

/* A write starts with the register's number, which then counts up. */
static int vb_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct i2c_msg *msg;
	unsigned int i;
	u8 reg = 0;

	for (msg = msgs; msg < msgs + num; msg++) {
		struct vb_chip *chip;

		usleep_range((msg->len + 1) * VB_BYTE_US, (msg->len + 2) * VB_BYTE_US);
		chip = vb_chip_at(msg->addr);
		if (!chip)
			return -ENXIO;
		if (chip->refresh)
			chip->refresh(chip->regs);

		for (i = 0; i < msg->len; i++) {
			if (msg->flags & I2C_M_RD)
				msg->buf[i] = chip->regs[reg++];
			else if (i)
				chip->write(chip->regs, reg++, msg->buf[i]);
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
