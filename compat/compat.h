/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Makes older kernels look like the one that the sources are written for.
 * compat.mk includes this ahead of every file and sets the AUO_HAVE_* macros.
 */

#ifndef PANEL_AUO_COMPAT_H
#define PANEL_AUO_COMPAT_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/kref.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/slab.h>
#include <linux/version.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>
#include <drm/drm_property.h>

#include "vendors.h"

/* Reference counting, for a container that starts with its panel. */
#ifndef AUO_HAVE_PANEL_GET
struct auo_compat_panel {
	struct kref ref;
	struct drm_panel panel __aligned(8);
};

static inline void auo_compat_panel_free(struct kref *ref)
{
	kfree(container_of(ref, struct auo_compat_panel, ref));
}

static inline void drm_panel_get(struct drm_panel *panel)
{
	kref_get(&container_of(panel, struct auo_compat_panel, panel)->ref);
}

static inline void drm_panel_put(void *panel)
{
	kref_put(&container_of(panel, struct auo_compat_panel, panel)->ref, auo_compat_panel_free);
}

static inline void *auo_compat_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct drm_panel_funcs *funcs, int type)
{
	struct auo_compat_panel *outer;

	if (WARN_ON(offset))
		return ERR_PTR(-EINVAL);

	outer = kzalloc(offsetof(struct auo_compat_panel, panel) + size, GFP_KERNEL);
	if (!outer)
		return ERR_PTR(-ENOMEM);

	kref_init(&outer->ref);
	drm_panel_init(&outer->panel, dev, funcs, type);
	if (devm_add_action_or_reset(dev, drm_panel_put, &outer->panel))
		return ERR_PTR(-ENOMEM);

	return &outer->panel;
}

#define __devm_drm_panel_alloc auo_compat_panel_alloc
#endif

/*
 * Until the panel bridge held a reference to its panel, which no header shows, a
 * panel's unbind could free the one or the other under the display driver. So have
 * that driver unbound first. Not on an AUX bus: some display drivers remove that
 * from their own unbind, which would deadlock.
 */
#if KERNEL_VERSION(7, 3, 0) > LINUX_VERSION_CODE
static inline struct device_link *auo_compat_link_add(struct device *display, struct device *panel,
						      u32 flags)
{
	if (dev_is_platform(panel))
		device_link_add(display, panel, DL_FLAG_AUTOREMOVE_CONSUMER);

	return device_link_add(display, panel, flags);
}

#define device_link_add auo_compat_link_add
#endif

/* The older look-up takes no reference, so there is none to put. */
#ifndef AUO_HAVE_FIND_AND_GET_BRIDGE
#define of_drm_find_and_get_bridge of_drm_find_bridge
#define drm_bridge_put(bridge) ((void)(bridge))
#endif

#ifndef AUO_HAVE_DEVM_PANEL_ADD
static inline void auo_compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	int ret = devm_add_action(dev, auo_compat_panel_remove, panel);

	if (!ret)
		drm_panel_add(panel);

	return ret;
}
#endif

static inline int auo_compat_panel_add(struct device *dev, struct drm_panel *panel)
{
	auo_compat_warn_of_logo(dev);

#if KERNEL_VERSION(6, 6, 0) > LINUX_VERSION_CODE
	/*
	 * The drivers learn of a user from this call. Older panel bridges do not
	 * make it and no header shows that, so take a user for granted there.
	 */
	panel->funcs->get_orientation(panel);
#endif

	return devm_drm_panel_add(dev, panel);
}

#define devm_drm_panel_add auo_compat_panel_add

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

/* Where this returns nothing, only setting the direction reports a failure. */
#ifndef AUO_HAVE_GPIO_SET_RESULT
static inline int auo_compat_gpiod_set(struct gpio_desc *gpio, int value)
{
	gpiod_set_value_cansleep(gpio, value);

	return 0;
}

#define gpiod_set_value_cansleep auo_compat_gpiod_set
#endif

#ifndef AUO_HAVE_PWM_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

/* These kernels take no lock around a chip's calls. */
#ifndef AUO_HAVE_PWM_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

#ifdef AUO_HAVE_PWM_STATE_RESULT
	return pwm->chip->ops->get_state(pwm->chip, pwm, state);
#else
	pwm->chip->ops->get_state(pwm->chip, pwm, state);

	return 0;
#endif
}
#endif

#ifndef AUO_HAVE_PROPERTY_PRESENT
#define of_property_present of_property_read_bool
#endif

#ifndef AUO_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef AUO_HAVE_BARE_NAMESPACE
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name) MODULE_INFO(import_ns, name)
#endif

#ifdef AUO_VERSION
MODULE_VERSION(AUO_VERSION);
#endif

#endif /* PANEL_AUO_COMPAT_H */
