/* SPDX-License-Identifier: GPL-2.0-only */
/* What panel-auo-core offers to the eDP and LVDS drivers. */

#ifndef PANEL_AUO_LINK_H
#define PANEL_AUO_LINK_H

#include <linux/ktime.h>
#include <linux/pm.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "desc.h"
#include "dt.h"
#include "rail.h"
#include "timer.h"

struct i2c_adapter;

/**
 * struct auo_link - all that the core is told about one kind of link
 * @funcs: the DRM callbacks: the auo_panel_*() functions, or wrappers of them
 * @connector_type: a DRM_MODE_CONNECTOR_* value
 * @data_size: how much room auo_link_data() is to have
 * @grace_ms: how long VDD stays on for the next modeset, from the end of the video
 * @idle_grace_ms: the same from its last use, if there has been no video since it rose
 * @start: wait until a panel whose VDD rose at the given time can be used. That time is
 *	%KTIME_MIN if it has started before. Only a patient call waits for longer than
 *	the datasheet allows. Return 1 if the panel said so, 0 if it was only given time,
 *	or an error code to have it power cycled.
 * @start_fault: what to call such an error in a message
 * @power_rom: make the EDID ROM readable, or end that; return 0 or a logged error code
 * @answers: optional; whether a panel whose ROM is silent answers in some other way
 * @set_powered: optional; told after VDD has risen, and after it has really fallen
 */
struct auo_link {
	const struct drm_panel_funcs *funcs;
	int connector_type;
	size_t data_size;
	unsigned int grace_ms;
	unsigned int idle_grace_ms;
	int (*start)(struct drm_panel *base, ktime_t powered, bool patient);
	const char *start_fault;
	int (*power_rom)(struct drm_panel *base, bool on);
	bool (*answers)(struct drm_panel *base);
	void (*set_powered)(struct drm_panel *base, bool on);
};

/* A probe calls these three in turn. */
struct drm_panel *devm_auo_panel_alloc(struct device *dev, const struct auo_link *link);
int auo_panel_init(struct drm_panel *base, struct auo_dt *dt, struct i2c_adapter *ddc);
int auo_panel_add(struct drm_panel *base, const struct auo_dt *dt);

void *auo_link_data(struct drm_panel *base);
const struct auo_desc *auo_panel_desc(struct drm_panel *base);
bool auo_panel_has_backlight(struct drm_panel *base);
bool auo_panel_is_vdd(struct drm_panel *base, const struct auo_rail *rail);

/* VDD without a picture */
int auo_panel_get_power(struct drm_panel *base);
void auo_panel_put_power(struct drm_panel *base);
void auo_panel_power_ahead(struct drm_panel *base);

/* For &struct drm_panel_funcs */
int auo_panel_prepare(struct drm_panel *base);
int auo_panel_enable(struct drm_panel *base);
int auo_panel_disable(struct drm_panel *base);
int auo_panel_unprepare(struct drm_panel *base);
int auo_panel_get_modes(struct drm_panel *base, struct drm_connector *connector);
enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *base);
int auo_panel_get_timings(struct drm_panel *base, unsigned int num,
			  struct display_timing *timings);

/* For the driver, whose data is the &struct drm_panel */
int auo_pm_prepare(struct device *dev);
int auo_pm_suspend(struct device *dev);
int auo_pm_suspend_late(struct device *dev);
int auo_pm_restore_noirq(struct device *dev);
int auo_pm_resume(struct device *dev);
void auo_pm_complete(struct device *dev);
void auo_pm_shutdown(struct device *dev);

/* Takes auo_pm_suspend() and auo_pm_resume(), or wrappers of them. */
#define AUO_SLEEP_PM_OPS(suspend, resume) \
	SYSTEM_SLEEP_PM_OPS(suspend, resume) \
	LATE_SYSTEM_SLEEP_PM_OPS(auo_pm_suspend_late, NULL) \
	.prepare = pm_sleep_ptr(auo_pm_prepare), \
	.complete = pm_sleep_ptr(auo_pm_complete), \
	.restore_noirq = pm_sleep_ptr(auo_pm_restore_noirq),

#endif /* PANEL_AUO_LINK_H */
