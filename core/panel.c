// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life from probe to unbind, and its DRM callbacks. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "core.h"

int auo_panel_prepare(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);
	int ret;

	panel->prepare_called = true;
	auo_users_claim(panel);

	/* The sequencer is about to hide the bootloader's picture. */
	if (auo_seq_held(&panel->seq, AUO_HOLD_BOOT))
		auo_backlight_disable_other(panel);

	ret = auo_seq_get(&panel->seq, AUO_HOLD_DISPLAY);
	if (!ret)
		cancel_delayed_work(&panel->early);

	return ret;
}
EXPORT_SYMBOL_GPL(auo_panel_prepare);

int auo_panel_enable(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);

	/* Some display drivers prepare the panel only after this, or never. */
	if (!panel->prepare_called)
		auo_panel_prepare(base);

	return auo_seq_enable(&panel->seq);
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
	struct auo_panel *panel = to_auo_panel(base);

	panel->prepare_called = false;
	auo_seq_put(&panel->seq, AUO_HOLD_DISPLAY);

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

	auo_backlight_disable_other(panel);
	auo_seq_stop(&panel->seq, true);
	auo_users_unclaim(panel);
	auo_edid_release(panel);
	panel->base.backlight = NULL;
}

/**
 * devm_auo_panel_alloc() - allocate the panel that a device's compatible names
 * @dev: the device, whose match data is a &struct auo_desc
 * @link: the kind of link
 *
 * Return: the panel, or an error pointer.
 */
struct drm_panel *devm_auo_panel_alloc(struct device *dev, const struct auo_link *link)
{
	const struct auo_desc *desc = device_get_match_data(dev);
	struct auo_panel *panel;

	if (!desc)
		return ERR_PTR(-ENODEV);

	/* In one piece, because the link's data has to live as long as the panel. */
	panel = __devm_drm_panel_alloc(dev, sizeof(*panel) + link->data_size,
				       offsetof(struct auo_panel, base), link->funcs,
				       link->connector_type);
	if (IS_ERR(panel))
		return ERR_CAST(panel);

	panel->desc = desc;
	panel->link = link;
	panel->owner = dev->driver->owner;
	dev_set_drvdata(dev, panel);

	return &panel->base;
}
EXPORT_SYMBOL_GPL(devm_auo_panel_alloc);

void *auo_link_data(struct drm_panel *base)
{
	return to_auo_panel(base)->link_data;
}
EXPORT_SYMBOL_GPL(auo_link_data);

bool auo_panel_has_backlight(struct drm_panel *base)
{
	return base->backlight || auo_has_led_pins(to_auo_panel(base));
}
EXPORT_SYMBOL_GPL(auo_panel_has_backlight);

/**
 * auo_panel_init() - read the device tree and take over the panel's pins
 * @base: from devm_auo_panel_alloc()
 * @ddc: the link's own way to the EDID, or NULL; ddc-i2c-bus comes first
 * @reads: the properties that only this link uses, each ended by a NUL, and then one more
 *
 * Call this after everything else that can defer the probe, and then add the
 * panel. It is taken down in order when the device is unbound.
 *
 * Return: 0, or a negative error code with the cause logged.
 */
int auo_panel_init(struct drm_panel *base, struct i2c_adapter *ddc, const char *reads)
{
	struct auo_panel *panel = to_auo_panel(base);
	struct auo_seq_state found = {};
	struct device *dev = base->dev;
	u32 rotation = 0;
	int ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &panel->orientation);
	if (ret) {
		of_property_read_u32(dev->of_node, "rotation", &rotation);
		return dev_err_probe(dev, ret, "rotation %u is not 0, 90, 180 or 270\n", rotation);
	}

	ret = auo_edid_get(panel, ddc);
	if (ret)
		return ret;

	ret = auo_pins_get(panel);
	if (ret)
		return ret;

	/* Nothing defers from here on, so each warning is given once. */
	auo_modes_parse(panel);
	found.level = auo_backlight_parse(panel);
	auo_dt_parse(panel, &found, reads);

	ret = auo_take_over(panel, &found);
	if (ret)
		return ret;

	/* A bootloader's picture counts as a user. */
	if ((found.high & BIT(AUO_VIDEO)) && auo_is_lit(&found))
		auo_users_claim(panel);

	ret = devm_add_action_or_reset(dev, auo_panel_release, panel);
	if (ret)
		return ret;

	return auo_backlight_register(panel, found.level) ?: auo_debugfs_add(panel) ?:
	       auo_pm_init(panel);
}
EXPORT_SYMBOL_GPL(auo_panel_init);

MODULE_DESCRIPTION("Power sequencer and backlight for AUO notebook panels");
MODULE_LICENSE("GPL");
