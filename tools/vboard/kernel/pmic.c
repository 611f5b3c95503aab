// SPDX-License-Identifier: GPL-2.0-only
/*
 * One output of a PMIC or of firmware. Its node is a regulator's, with these besides:
 *
 * vboard,line		the wire that it switches; without it, it has no switch
 * vboard,mute		is_enabled fails until it has been switched, as RPMh's does
 * vboard,stutters	it comes on at the second try, as a TPS65090's FET can
 */

#include <linux/delay.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "vboard.h"

/* Assumed: a register write over a slow bus */
#define VB_PMIC_BUS_US	200

struct vb_pmic {
	struct regulator_desc desc;
	u32 line;
	bool mute, stutters, off_in_suspend, was_on;
};

static int vb_pmic_switch(struct vb_pmic *pmic, bool on)
{
	usleep_range(VB_PMIC_BUS_US, VB_PMIC_BUS_US + 10);
	pmic->mute = false;
	vb_wire(pmic->line, on);

	return 0;
}

static int vb_pmic_enable(struct regulator_dev *rdev)
{
	struct vb_pmic *pmic = rdev_get_drvdata(rdev);

	if (pmic->stutters) {
		vb_pmic_switch(pmic, true);
		usleep_range(1000, 1500);
		vb_pmic_switch(pmic, false);
	}

	return vb_pmic_switch(pmic, true);
}

static int vb_pmic_disable(struct regulator_dev *rdev)
{
	return vb_pmic_switch(rdev_get_drvdata(rdev), false);
}

static int vb_pmic_is_enabled(struct regulator_dev *rdev)
{
	struct vb_pmic *pmic = rdev_get_drvdata(rdev);

	return pmic->mute ? -EINVAL : vb_wire_level(pmic->line);
}

/* Suspend to idle stands in for a deeper sleep, whose hardware cuts the rail and tells nobody. */
static int vb_pmic_sleep(struct device *dev)
{
	struct vb_pmic *pmic = dev_get_drvdata(dev);

	pmic->was_on = pmic->off_in_suspend && vb_wire_level(pmic->line);
	if (pmic->was_on)
		vb_wire(pmic->line, false);

	return 0;
}

static int vb_pmic_wake(struct device *dev)
{
	struct vb_pmic *pmic = dev_get_drvdata(dev);

	if (pmic->was_on)
		vb_wire(pmic->line, true);

	return 0;
}

static int vb_pmic_probe(struct platform_device *pdev)
{
	static const struct regulator_ops no_ops, ops = {
		.enable = vb_pmic_enable,
		.disable = vb_pmic_disable,
		.is_enabled = vb_pmic_is_enabled,
	};
	struct regulator_config config = { .dev = &pdev->dev, .of_node = pdev->dev.of_node };
	struct device_node *np = config.of_node, *mem;
	struct vb_pmic *pmic;

	pmic = devm_kzalloc(config.dev, sizeof(*pmic), GFP_KERNEL);
	if (!pmic)
		return -ENOMEM;

	pmic->desc.name = dev_name(config.dev);
	pmic->desc.ops = of_property_read_u32(np, "vboard,line", &pmic->line) ? &no_ops : &ops;
	pmic->desc.supply_name = of_property_present(np, "vin-supply") ? "vin" : NULL;
	pmic->mute = of_property_read_bool(np, "vboard,mute");
	pmic->stutters = of_property_read_bool(np, "vboard,stutters");
	mem = of_get_child_by_name(np, "regulator-state-mem");
	pmic->off_in_suspend = mem && pmic->desc.ops == &ops &&
			       of_property_read_bool(mem, "regulator-off-in-suspend");
	of_node_put(mem);

	platform_set_drvdata(pdev, pmic);
	config.driver_data = pmic;
	config.init_data = of_get_regulator_init_data(config.dev, np, &pmic->desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(config.dev, &pmic->desc, &config));
}

static const struct dev_pm_ops vb_pmic_pm = {
	.suspend_noirq = vb_pmic_sleep,
	.resume_noirq = vb_pmic_wake,
};

static const struct of_device_id vb_pmic_match[] = { { .compatible = "vboard,pmic" }, { } };

struct platform_driver vb_pmic_driver = {
	.driver = { .name = "vboard-pmic", .of_match_table = vb_pmic_match, .pm = &vb_pmic_pm },
	.probe = vb_pmic_probe,
};
