/* SPDX-License-Identifier: GPL-2.0-only */
/* What panel-auo-core offers to the eDP and LVDS drivers. */

#ifndef PANEL_AUO_LINK_H
#define PANEL_AUO_LINK_H

#include <linux/pm.h>
#include <linux/types.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "desc.h"

struct i2c_adapter;

/**
 * struct auo_link - what is special to one kind of link
 * @funcs: the DRM callbacks: the auo_panel_*() functions, or wrappers of them
 * @connector_type: a DRM_MODE_CONNECTOR_* value
 * @data_size: how much room auo_link_data() is to have
 * @has_vedid: the EDID ROM has a supply pin of its own, and does not run from VDD
 * @wait_hpd: return 0 once HPD is high, -ETIMEDOUT, or -EOPNOTSUPP if HPD cannot be seen.
 *	Needed if the limits have %AUO_VDD_TO_HPD.
 * @set_powered: optional; told just after VDD rises and just before it falls
 */
struct auo_link {
	const struct drm_panel_funcs *funcs;
	int connector_type;
	size_t data_size;
	bool has_vedid;
	int (*wait_hpd)(struct drm_panel *base, unsigned long timeout_us);
	void (*set_powered)(struct drm_panel *base, bool on);
};

struct drm_panel *devm_auo_panel_alloc(struct device *dev, const struct auo_link *link);
void *auo_link_data(struct drm_panel *base);
int auo_panel_init(struct drm_panel *base, struct i2c_adapter *ddc, const char *reads);
bool auo_panel_has_backlight(struct drm_panel *base);

int auo_panel_prepare(struct drm_panel *base);
int auo_panel_enable(struct drm_panel *base);
int auo_panel_disable(struct drm_panel *base);
int auo_panel_unprepare(struct drm_panel *base);
int auo_panel_get_modes(struct drm_panel *base, struct drm_connector *connector);
enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *base);
int auo_panel_get_timings(struct drm_panel *base, unsigned int num,
			  struct display_timing *timings);

extern const struct dev_pm_ops auo_panel_pm_ops;
void auo_panel_shutdown(struct device *dev);

#endif /* PANEL_AUO_LINK_H */
