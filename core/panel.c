// SPDX-License-Identifier: GPL-2.0-only
/* A panel's life from probe to unbind, and its DRM callbacks. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/module.h>
#include <linux/property.h>

#include "backlight.h"
#include "panel.h"

int auo_panel_prepare(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);

	auo_users_claim(&panel->users);

	/* Anybody else's light is out of the sequencer's reach, so it has to go first. */
	if (auo_seq_display(&panel->seq) == AUO_INHERITED)
		backlight_disable(base->backlight);

	return auo_seq_prepare(&panel->seq);
}
EXPORT_SYMBOL_GPL(auo_panel_prepare);

int auo_panel_enable(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);
	enum auo_display display = auo_seq_display(&panel->seq);

	/* Some display drivers prepare the panel only after this, or never. */
	if (display == AUO_IDLE || display == AUO_INHERITED)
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

	/* Some display drivers unprepare at first, while a bootloader's video may still run. */
	if (auo_seq_display(&panel->seq) != AUO_INHERITED)
		auo_seq_unprepare(&panel->seq);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_unprepare);

int auo_panel_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct auo_panel *panel = to_auo_panel(base);
	bool display_on = auo_seq_display(&panel->seq) == AUO_PREPARED;

	auo_users_add(&panel->users, connector->dev);

	return auo_modes_add(&panel->modes, connector,
			     auo_edid_update(&panel->edid, connector, display_on));
}
EXPORT_SYMBOL_GPL(auo_panel_get_modes);

enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *base)
{
	struct auo_panel *panel = to_auo_panel(base);

	/* Asked while the connector is set up: the first that we hear of a display driver. */
	auo_users_claim(&panel->users);

	return panel->modes.orientation;
}
EXPORT_SYMBOL_GPL(auo_panel_get_orientation);

int auo_panel_get_timings(struct drm_panel *base, unsigned int num, struct display_timing *timings)
{
	return auo_modes_timings(&to_auo_panel(base)->modes, num, timings);
}
EXPORT_SYMBOL_GPL(auo_panel_get_timings);

/* Keep the panel started until the matching put. Return: 0, or a logged error code. */
int auo_panel_get_power(struct drm_panel *base)
{
	return auo_seq_get(&to_auo_panel(base)->seq);
}
EXPORT_SYMBOL_GPL(auo_panel_get_power);

void auo_panel_put_power(struct drm_panel *base)
{
	auo_seq_put(&to_auo_panel(base)->seq);
}
EXPORT_SYMBOL_GPL(auo_panel_put_power);

/* Switch VDD on for one grace, unless it has been on already. May wait for the off time. */
void auo_panel_power_ahead(struct drm_panel *base)
{
	auo_seq_power_ahead(&to_auo_panel(base)->seq);
}
EXPORT_SYMBOL_GPL(auo_panel_power_ahead);

void *auo_link_data(struct drm_panel *base)
{
	return to_auo_panel(base)->link_data;
}
EXPORT_SYMBOL_GPL(auo_link_data);

const struct auo_desc *auo_panel_desc(struct drm_panel *base)
{
	return to_auo_panel(base)->desc;
}
EXPORT_SYMBOL_GPL(auo_panel_desc);

bool auo_panel_has_backlight(struct drm_panel *base)
{
	return base->backlight || auo_pins_wired(&to_auo_panel(base)->pins);
}
EXPORT_SYMBOL_GPL(auo_panel_has_backlight);

bool auo_panel_is_vdd(struct drm_panel *base, const struct auo_rail *rail)
{
	return auo_pins_is_vdd(&to_auo_panel(base)->pins, rail);
}
EXPORT_SYMBOL_GPL(auo_panel_is_vdd);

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
	panel->users = (struct auo_users){ .base = &panel->base, .owner = dev->driver->owner };
	panel->debugfs = (struct auo_debugfs){
		dev, desc, &panel->seq, &panel->edid, &panel->pins.pwm.levels
	};
	dev_set_drvdata(dev, &panel->base);

	return &panel->base;
}
EXPORT_SYMBOL_GPL(devm_auo_panel_alloc);

static void auo_panel_release(void *data)
{
	struct auo_panel *panel = data;

	backlight_disable(panel->base.backlight);
	auo_seq_stop(&panel->seq, true);
	auo_users_unclaim(&panel->users);
	auo_edid_release(&panel->edid);
	panel->base.backlight = NULL;
}

/**
 * auo_panel_init() - read the device tree and take over the panel's pins
 * @base: from devm_auo_panel_alloc()
 * @dt: set up here, for the link driver to read its own properties with
 * @ddc: the link's own way to the EDID, or NULL; ddc-i2c-bus comes first
 *
 * Call this after everything else that can defer the probe. The panel is taken
 * down in order when the device is unbound.
 *
 * Return: 0, or a negative error code with the cause logged.
 */
int auo_panel_init(struct drm_panel *base, struct auo_dt *dt, struct i2c_adapter *ddc)
{
	struct auo_panel *panel = to_auo_panel(base);
	struct auo_levels *levels = &panel->pins.pwm.levels;
	struct device *dev = base->dev;
	struct auo_board board = {};
	struct auo_status status;
	unsigned int level = 1;
	int ret;

	ret = auo_modes_init(&panel->modes, dev, panel->desc) ?:
	      auo_edid_get(&panel->edid, base, panel->desc, panel->link, ddc) ?:
	      auo_backlight_get_other(base) ?:
	      auo_pins_get(&panel->pins, base, panel->desc, panel->link, &panel->seq);
	if (ret)
		return ret;

	/* Nothing defers from here on, so each warning is given once. */
	*dt = (struct auo_dt){ .dev = dev, .desc = panel->desc };
	auo_modes_parse_timing(&panel->modes, dev);
	if (base->backlight)
		auo_backlight_check_other(dt, base->backlight);
	else if (auo_pins_wired(&panel->pins))
		level = auo_backlight_parse(dt, levels);
	auo_pins_parse(&panel->pins, dt, &board);

	auo_seq_start(&panel->seq, &board, level, levels->max, &status);

	/* A bootloader's picture counts as a user. */
	if ((status.high & BIT(AUO_VIDEO)) && status.lit)
		auo_users_claim(&panel->users);

	ret = devm_add_action_or_reset(dev, auo_panel_release, panel);
	if (ret || !board.wired)
		return ret;

	return auo_backlight_register(dev, &panel->seq, levels, status.level);
}
EXPORT_SYMBOL_GPL(auo_panel_init);

/**
 * auo_panel_add() - warn of what nobody has read, and offer the panel to display drivers
 * @base: the panel
 * @dt: from auo_panel_init()
 *
 * Return: 0, or a negative error code.
 */
int auo_panel_add(struct drm_panel *base, const struct auo_dt *dt)
{
	auo_dt_warn_unused(dt);

	return auo_debugfs_add(&to_auo_panel(base)->debugfs) ?: devm_drm_panel_add(base->dev, base);
}
EXPORT_SYMBOL_GPL(auo_panel_add);

MODULE_DESCRIPTION("Power sequencer and backlight for AUO notebook panels");
MODULE_LICENSE("GPL");
