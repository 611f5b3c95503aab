// SPDX-License-Identifier: GPL-2.0-only
/* The supplies that are not regulator-fixed, and a power domain. */

#include <linux/module.h>
#include <linux/pm_domain.h>
#include <linux/regulator/driver.h>

#include "vboard.h"

static bool switchless_vdd;
module_param(switchless_vdd, bool, 0444);
MODULE_PARM_DESC(switchless_vdd, "VDD has no GPIO, and follows its regulator's parent");

/* Each regulator-fixed hangs off one of these, so that switching it on can fail. */
static const char *const vb_rails[] = { "vdd", "vled", "vedid" };
static bool vb_inputs[ARRAY_SIZE(vb_rails)];

static int vb_input_enable(struct regulator_dev *rdev)
{
	int id = rdev_get_id(rdev), ret = vb_fault(vb_rails[id], true);

	vb_inputs[id] = !ret;
	if (id == VB_LINE_VDD && switchless_vdd)
		vb_wire(VB_LINE_VDD, !ret);

	return ret;
}

static int vb_input_disable(struct regulator_dev *rdev)
{
	int ret = vb_fault(rdev->desc->name, false);

	vb_inputs[rdev_get_id(rdev)] = ret;
	if (rdev_get_id(rdev) == VB_LINE_VDD && switchless_vdd)
		vb_wire(VB_LINE_VDD, ret);

	return ret;
}

static int vb_input_is_enabled(struct regulator_dev *rdev)
{
	return vb_inputs[rdev_get_id(rdev)];
}

static const struct regulator_ops vb_input_ops = {
	.enable = vb_input_enable,
	.disable = vb_input_disable,
	.is_enabled = vb_input_is_enabled,
};

static const struct regulator_desc vb_input_descs[] = {
	{ .id = 0, .name = "vdd-in", .of_match = "vdd-in", .ops = &vb_input_ops },
	{ .id = 1, .name = "vled-in", .of_match = "vled-in", .ops = &vb_input_ops },
	{ .id = 2, .name = "vedid-in", .of_match = "vedid-in", .ops = &vb_input_ops },
};

static int vb_domain_on(struct generic_pm_domain *domain)
{
	vb_note("domain-on");

	return 0;
}

static int vb_domain_off(struct generic_pm_domain *domain)
{
	vb_note("domain-off");

	return 0;
}

static struct generic_pm_domain vb_domain = {
	.name = "vboard", .power_on = vb_domain_on, .power_off = vb_domain_off,
};

int vb_supplies_register(struct device *dev)
{
	const struct regulator_config config = { .dev = dev };
	struct regulator_dev *rdev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vb_input_descs); i++) {
		rdev = devm_regulator_register(dev, &vb_input_descs[i], &config);
		if (IS_ERR(rdev))
			return PTR_ERR(rdev);
	}

	if (!of_property_present(dev->of_node, "#power-domain-cells"))
		return 0;

	return pm_genpd_init(&vb_domain, NULL, true) ?:
	       of_genpd_add_provider_simple(dev->of_node, &vb_domain);
}
