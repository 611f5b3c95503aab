// SPDX-License-Identifier: GPL-2.0-only
/* What analogix_dp needs around it: an encoder, a component, and power for its registers. */

#include <linux/component.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>

#include <drm/bridge/analogix_dp.h>
#include <drm/drm_encoder.h>
#include <drm/drm_of.h>

#include "../kernel/vboard.h"

static struct analogix_dp_plat_data vb_plat;
static struct analogix_dp_device *vb_dp;

/* Rockchip's own driver resets the block here. */
static int vb_rk_power_on(struct analogix_dp_plat_data *plat)
{
	vb_bridge_power(false);
	vb_bridge_power(true);

	return 0;
}

static int vb_rk_power_off(struct analogix_dp_plat_data *plat)
{
	vb_bridge_power(false);

	return 0;
}

static int vb_rk_bind(struct device *dev, struct device *master, void *drm)
{
	vb_plat.encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_TMDS, NULL);
	if (IS_ERR(vb_plat.encoder))
		return PTR_ERR(vb_plat.encoder);
	vb_plat.encoder->possible_crtcs = drm_of_find_possible_crtcs(drm, dev->of_node);

	/* As on Rockchip, the display suspends before its components. */
	if (!device_link_add(master, dev, DL_FLAG_STATELESS))
		return -EINVAL;

	return analogix_dp_bind(vb_dp, drm) ?: vb_analogix_connect(&vb_plat, drm);
}

static void vb_rk_unbind(struct device *dev, struct device *master, void *drm)
{
	analogix_dp_unbind(vb_dp);
	device_link_remove(master, dev);
}

static const struct component_ops vb_rk_component = { .bind = vb_rk_bind, .unbind = vb_rk_unbind };

static void vb_rk_remove(void *dev)
{
	component_del(dev, &vb_rk_component);
	vb_analogix_put_panel(&vb_plat);
}

static int vb_rk_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;

	vb_plat = (struct analogix_dp_plat_data){
		.dev_type = RK3399_EDP,
		.VB_ANALOGIX_POWER_ON = vb_rk_power_on,
		.power_off = vb_rk_power_off,
	};
	vb_dp = analogix_dp_probe(dev, &vb_plat);

	return PTR_ERR_OR_ZERO(vb_dp) ?: vb_analogix_add(vb_dp, &vb_plat, dev, &vb_rk_component) ?:
	       devm_add_action_or_reset(dev, vb_rk_remove, dev);
}

static int vb_rk_suspend(struct device *dev)
{
	return analogix_dp_suspend(vb_dp);
}

static int vb_rk_resume(struct device *dev)
{
	return analogix_dp_resume(vb_dp);
}

static DEFINE_RUNTIME_DEV_PM_OPS(vb_rk_pm, vb_rk_suspend, vb_rk_resume, NULL);

static const struct of_device_id vb_rk_match[] = { { .compatible = "vboard,rockchip-edp" }, { } };

static struct platform_driver vb_rk_driver = {
	.driver = { .name = "vboard-rockchip", .of_match_table = vb_rk_match, .pm = &vb_rk_pm },
	.probe = vb_rk_probe,
};
module_platform_driver(vb_rk_driver);

MODULE_DESCRIPTION("Virtual board for panel-auo: the SoC around analogix_dp");
MODULE_LICENSE("GPL");
