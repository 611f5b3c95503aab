// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life from probe to unbind, and its DRM callbacks. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_edid.h>
#include <drm/drm_of.h>

#include "panel-auo.h"

int auo_panel_prepare(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);

	/* The sequencer is about to hide the bootloader's picture, but cannot reach this light. */
	if (panel->desc->normally_white && auo_seq_held(&panel->seq, AUO_HOLD_BOOT))
		backlight_disable(base->backlight);

	return auo_seq_get(&panel->seq, AUO_HOLD_DISPLAY);
}
EXPORT_SYMBOL_GPL(auo_panel_prepare);

int auo_panel_enable(struct drm_panel *base)
{
	return auo_seq_enable(&to_auo_panel(base)->seq);
}
EXPORT_SYMBOL_GPL(auo_panel_enable);

int auo_panel_disable(struct drm_panel *base)
{
	auo_seq_disable(&to_auo_panel(base)->seq);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_disable);

int auo_panel_unprepare(struct drm_panel *base)
{
	auo_seq_put(&to_auo_panel(base)->seq, AUO_HOLD_DISPLAY);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_unprepare);

enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);

	/* Asked while the connector is set up: the first that we hear of a display driver. */
	auo_users_claim(panel);

	return panel->orientation;
}
EXPORT_SYMBOL_GPL(auo_panel_get_orientation);

static void auo_panel_release(void *data)
{
	struct auo_panel *panel = data;

	backlight_disable(panel->base.backlight);
	auo_seq_stop(&panel->seq, true);
	auo_users_unclaim(panel);

	/* The panel is reference counted, so its callbacks may still be called. */
	drm_edid_free(panel->edid);
	panel->edid = NULL;
	panel->edid_done = true;
	panel->base.backlight = NULL;
}

static void auo_put_ddc(void *ddc)
{
	i2c_put_adapter(ddc);
}

static int auo_get_ddc(struct auo_panel *panel)
{
	struct device *dev = panel->base.dev;
	struct device_node *np;

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!np)
		return 0;

	panel->ddc = of_get_i2c_adapter_by_node(np);
	of_node_put(np);
	if (!panel->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "waiting for ddc-i2c-bus\n");

	return devm_add_action_or_reset(dev, auo_put_ddc, panel->ddc);
}

/**
 * auo_panel_init() - read the device tree and take over the panel's pins
 * @panel: from devm_drm_panel_alloc(), with &auo_panel.desc and &auo_panel.link set
 *
 * Call this after everything else that can defer the probe, and then add the
 * panel. It is taken down in order when the device is unbound.
 *
 * Return: 0, or a negative error code with the cause logged.
 */
int auo_panel_init(struct auo_panel *panel)
{
	struct device *dev = panel->base.dev;
	u32 rotation = 0;
	int ret;

	dev_set_drvdata(dev, panel);
	panel->owner = dev->driver->owner;

	ret = drm_of_get_panel_orientation(dev->of_node, &panel->orientation);
	if (ret) {
		of_property_read_u32(dev->of_node, "rotation", &rotation);
		return dev_err_probe(dev, ret, "rotation %u is not 0, 90, 180 or 270\n", rotation);
	}

	ret = auo_get_ddc(panel);
	if (ret)
		return ret;

	ret = auo_pins_get(panel);
	if (ret)
		return ret;

	/* Nothing defers from here on, so each warning is given once. */
	auo_modes_parse(panel);
	auo_backlight_parse(panel);

	ret = auo_pins_take_over(panel);
	if (ret)
		return ret;

	/* A bootloader's picture counts as a user. */
	if (panel->seq.ready)
		auo_users_claim(panel);

	ret = devm_add_action_or_reset(dev, auo_panel_release, panel);
	if (ret)
		return ret;

	return auo_backlight_register(panel) ?: auo_debugfs_add(panel);
}
EXPORT_SYMBOL_GPL(auo_panel_init);

static int __init auo_core_init(void)
{
	auo_debugfs_init();

	return 0;
}
subsys_initcall(auo_core_init);

static void __exit auo_core_exit(void)
{
	auo_debugfs_exit();
}
module_exit(auo_core_exit);

MODULE_DESCRIPTION("Power sequencer and backlight for AUO notebook panels");
MODULE_LICENSE("GPL");
