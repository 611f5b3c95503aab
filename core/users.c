// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a panel and its code around while a display driver may call it.
 *
 * The DRM core takes no module reference for a panel. get_modes is the one
 * callback that shows us the DRM device, so the references are taken there and
 * dropped with that device. Until then a sign of use claims the module.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/module.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "core.h"

void auo_users_claim(struct auo_panel *panel)
{
	if (READ_ONCE(panel->user) || !try_module_get(panel->owner))
		return;

	if (test_and_set_bit(0, &panel->claimed))
		module_put(panel->owner);
}

void auo_users_unclaim(struct auo_panel *panel)
{
	if (test_and_clear_bit(0, &panel->claimed))
		module_put(panel->owner);
}

static void auo_users_put(struct drm_device *drm, void *data)
{
	struct auo_panel *panel = data;
	struct module *owner = panel->owner;

	cmpxchg(&panel->user, drm, NULL);
	put_device(panel->base.dev);
	drm_panel_put(&panel->base);
	module_put(owner);
}

static void auo_users_unlink(struct drm_device *drm, void *data)
{
	struct auo_panel *panel = data;

	device_link_remove(drm->dev, panel->base.dev);
	atomic_dec(&panel->links);
}

static int auo_users_tie(struct auo_panel *panel, struct drm_device *drm)
{
	int ret;

	if (!try_module_get(panel->owner))
		return -ENODEV;

	drm_panel_get(&panel->base);
	get_device(panel->base.dev);
	ret = drmm_add_action_or_reset(drm, auo_users_put, panel);
	if (ret)
		return ret;
	WRITE_ONCE(panel->user, drm);

	/*
	 * Stateless: it only has the display suspended and shut down while the
	 * panel's suppliers still work. It is refused if the panel sits on that
	 * very device's AUX bus.
	 */
	if (!device_link_add(drm->dev, panel->base.dev, DL_FLAG_STATELESS))
		return 0;
	atomic_inc(&panel->links);

	return drmm_add_action_or_reset(drm, auo_users_unlink, panel);
}

void auo_users_add(struct auo_panel *panel, struct drm_device *drm)
{
	if (READ_ONCE(panel->user) == drm || !auo_users_tie(panel, drm))
		auo_users_unclaim(panel);
}
