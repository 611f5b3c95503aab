// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a panel's driver loaded while a display driver uses the panel.
 *
 * The DRM core takes no module reference for a panel, and never tells it that
 * a user has come or gone. So the first callback claims a reference, and
 * get_modes, the only one that shows us the DRM device, ties it to that
 * device's lifetime.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/mutex.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "core.h"

/* Holds no pointer to the panel, which may go away with its AUX bus first. */
struct auo_user {
	struct list_head node;
	struct drm_device *drm;
	struct device *dev;
	struct module *owner;
};

static LIST_HEAD(auo_users);
static DEFINE_MUTEX(auo_users_lock); /* the list, and every auo_panel.claimed */

void auo_users_claim(struct auo_panel *panel)
{
	mutex_lock(&auo_users_lock);
	if (!panel->claimed)
		panel->claimed = try_module_get(panel->owner);
	mutex_unlock(&auo_users_lock);
}

void auo_users_unclaim(struct auo_panel *panel)
{
	mutex_lock(&auo_users_lock);
	if (panel->claimed)
		module_put(panel->owner);
	panel->claimed = false;
	mutex_unlock(&auo_users_lock);
}

static void auo_users_release(struct drm_device *drm, void *data)
{
	struct auo_user *user = data;

	mutex_lock(&auo_users_lock);
	list_del(&user->node);
	mutex_unlock(&auo_users_lock);

	module_put(user->owner);
}

static bool auo_users_tie(struct auo_panel *panel, struct drm_device *drm)
{
	struct module *owner = panel->owner;
	struct auo_user *user;

	list_for_each_entry(user, &auo_users, node)
		if (user->drm == drm && user->dev == panel->base.dev)
			return true;

	/*
	 * Unbinding a regulator or PWM unbinds the panel, whatever references are
	 * held. This takes the display driver down first. The driver core refuses
	 * it if the panel sits on that very device's AUX bus.
	 */
	device_link_add(drm->dev, panel->base.dev, DL_FLAG_AUTOREMOVE_CONSUMER);

	user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);
	if (!user || !try_module_get(owner))
		return false;

	if (drmm_add_action(drm, auo_users_release, user)) {
		module_put(owner);
		return false;
	}

	user->drm = drm;
	user->dev = panel->base.dev;
	user->owner = owner;
	list_add(&user->node, &auo_users);

	return true;
}

void auo_users_add(struct auo_panel *panel, struct drm_device *drm)
{
	bool tied;

	mutex_lock(&auo_users_lock);
	tied = auo_users_tie(panel, drm);
	mutex_unlock(&auo_users_lock);

	if (tied)
		auo_users_unclaim(panel);
	else
		auo_users_claim(panel);
}
