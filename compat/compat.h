/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes older kernels look like the one that the sources are written for.
 * compat.mk includes this ahead of every file and sets the AUO_HAVE_* macros.
 */

#ifndef PANEL_AUO_COMPAT_H
#define PANEL_AUO_COMPAT_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/pwm.h>
#include <linux/version.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>
#include <drm/drm_property.h>

#ifndef AUO_HAVE_PANEL_ALLOC
static inline void *__devm_drm_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct drm_panel_funcs *funcs, int type)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (outer)
		drm_panel_init(outer + offset, dev, funcs, type);

	return outer ?: ERR_PTR(-ENOMEM);
}
#endif

#ifndef AUO_HAVE_DEVM_PANEL_ADD
static inline void auo_compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	int ret = devm_add_action(dev, auo_compat_panel_remove, panel);

	if (ret)
		return ret;

#if KERNEL_VERSION(6, 6, 0) > LINUX_VERSION_CODE
	/*
	 * The drivers learn of a user from this call. Older panel bridges do not
	 * make it and no header shows that, so take a user for granted there.
	 */
	panel->funcs->get_orientation(panel);
#endif
	drm_panel_add(panel);

	return 0;
}
#endif

#ifndef AUO_HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

/* Before the two were split, drm_edid_connector_update() also added the modes. */
#ifndef AUO_HAVE_EDID_ADD_MODES
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))

static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	struct drm_property_blob *blob = connector->edid_blob_ptr;

	return blob ? drm_add_edid_modes(connector, blob->data) : 0;
}
#endif

/* Without it, an AUX transfer to an unpowered panel merely takes longer to fail. */
#ifndef AUO_HAVE_DPCD_SET_POWERED
static inline void drm_dp_dpcd_set_powered(struct drm_dp_aux *aux, bool powered)
{
}
#endif

/* Where a chip's set() returns nothing, setting the direction still reports a failure. */
#ifndef AUO_HAVE_GPIO_SET_RESULT
#define gpiod_set_value_cansleep gpiod_direction_output
#endif

#ifndef AUO_HAVE_PWM_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef AUO_HAVE_PROPERTY_PRESENT
#define of_property_present of_property_read_bool
#endif

#ifndef AUO_HAVE_PUT_MARKS_BUSY
static inline int auo_compat_put_autosuspend(struct device *dev)
{
	pm_runtime_mark_last_busy(dev);

	return pm_runtime_put_autosuspend(dev);
}

#define pm_runtime_put_autosuspend auo_compat_put_autosuspend
#endif

#ifdef AUO_HAVE_BARE_NAMESPACE
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name) MODULE_INFO(import_ns, name)
#endif

#endif /* PANEL_AUO_COMPAT_H */
