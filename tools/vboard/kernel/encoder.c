// SPDX-License-Identifier: GPL-2.0-only
/* The display controller's output stage, where it is a device of its own: AUX, or a DSI host. */

#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_mipi_dsi.h>

#include "display.h"

#define VB_DEBOUNCE_US	5000	/* assumed */

static bool sees_hpd = true;
module_param(sees_hpd, bool, 0444);
MODULE_PARM_DESC(sees_hpd, "offer wait_hpd_asserted");

struct drm_dp_aux vb_aux;
static const struct vb_controller *vb_imitated;
static ktime_t vb_woke;

void vb_encoder_init(const struct vb_controller *controller)
{
	vb_imitated = controller;
	vb_aux.name = "vboard-aux";
	vb_aux.transfer = controller->transfer;
	vb_aux.wait_hpd_asserted = sees_hpd ? controller->wait_hpd : NULL;
}

int vb_aux_populate(struct device *dev, int (*done)(struct drm_dp_aux *aux))
{
	vb_aux.dev = dev;
	drm_dp_aux_init(&vb_aux);

	return devm_of_dp_aux_populate_bus(&vb_aux, done);
}

bool vb_encoder_sees_panel(void)
{
	return vb_glass_is_seen(vb_woke, VB_DEBOUNCE_US);
}

static int vb_encoder_wake(struct device *dev)
{
	vb_woke = ktime_get_boottime();
	if (vb_imitated->resets_at_wake)
		vb_video_source(false);

	return 0;
}

static int vb_encoder_sleep(struct device *dev)
{
	return 0;
}

static DEFINE_RUNTIME_DEV_PM_OPS(vb_encoder_pm, vb_encoder_sleep, vb_encoder_wake, NULL);

static int vb_dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *dsi)
{
	return 0;
}

static const struct mipi_dsi_host_ops vb_dsi_ops = {
	.attach = vb_dsi_accept,
	.detach = vb_dsi_accept,
};

static void vb_dsi_unregister(void *host)
{
	mipi_dsi_host_unregister(host);
}

static bool vb_encoder_is_edp(struct device_node *np)
{
	struct device_node *bus = of_get_child_by_name(np, "aux-bus");
	struct device_node *panel = of_get_child_by_name(bus, vb_imitated->panel_name);

	of_node_put(panel);
	of_node_put(bus);

	return panel;
}

static int vb_encoder_probe(struct platform_device *pdev)
{
	static struct mipi_dsi_host host = { .ops = &vb_dsi_ops };
	struct device *dev = &pdev->dev;

	if (!vb_aux.transfer) {
		host.dev = dev;
		return mipi_dsi_host_register(&host) ?:
		       devm_add_action_or_reset(dev, vb_dsi_unregister, &host);
	}

	if (vb_imitated->panel_name && !vb_encoder_is_edp(dev->of_node))
		return 0;

	if (vb_imitated->resets_at_probe)
		vb_video_source(false);

	return devm_pm_runtime_enable(dev) ?: vb_aux_populate(dev, NULL);
}

static const struct of_device_id vb_encoder_match[] = { { .compatible = "vboard,encoder" }, { } };

struct platform_driver vb_encoder_driver = {
	.driver = {
		.name = "vboard-encoder",
		.of_match_table = vb_encoder_match,
		.pm = &vb_encoder_pm,
	},
	.probe = vb_encoder_probe,
};
