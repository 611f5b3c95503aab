// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a panel and its code around while a display driver may call it.
 *
 * The DRM core takes no module reference for a panel. get_modes is the one
 * callback that shows us the DRM device, so the references are taken there and
 * dropped with that device. Until then a sign of use claims the module.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/workqueue.h>

#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>
#include <drm/drm_panel.h>

#include "users.h"

void auo_users_claim(struct auo_users *users)
{
	if (READ_ONCE(users->drm) || !try_module_get(users->owner))
		return;

	if (atomic_xchg(&users->claimed, 1))
		module_put(users->owner);
}

void auo_users_unclaim(struct auo_users *users)
{
	if (atomic_xchg(&users->claimed, 0))
		module_put(users->owner);
}

static void auo_users_put(struct drm_device *drm, void *data)
{
	struct auo_users *users = data;
	struct module *owner = users->owner;

	cmpxchg(&users->drm, drm, NULL);
	put_device(users->base->dev);
	drm_panel_put(users->base);
	module_put(owner);
}

/* One display driver's place before the panel, in suspend and shutdown */
struct auo_order {
	struct work_struct work;
	struct auo_users *users;
	struct device *display;
	bool linked;
};

/*
 * Stateless: it only has the display suspended and shut down while the
 * panel's suppliers still work. It is refused if the panel sits on that
 * very device's AUX bus.
 */
static void auo_users_link(struct work_struct *work)
{
	struct auo_order *order = container_of(work, struct auo_order, work);

	order->linked = device_link_add(order->display, order->users->base->dev, DL_FLAG_STATELESS);
	atomic_add(order->linked, &order->users->links);
}

static void auo_users_unlink(struct drm_device *drm, void *data)
{
	struct auo_order *order = data;

	cancel_work_sync(&order->work);
	if (order->linked) {
		device_link_remove(order->display, order->users->base->dev);
		atomic_dec(&order->users->links);
	}
}

static int auo_users_tie(struct auo_users *users, struct drm_device *drm)
{
	struct auo_order *order = drmm_kzalloc(drm, sizeof(*order), GFP_KERNEL);
	int ret;

	if (!order)
		return -ENOMEM;
	if (!try_module_get(users->owner))
		return -ENODEV;

	drm_panel_get(users->base);
	get_device(users->base->dev);
	ret = drmm_add_action_or_reset(drm, auo_users_put, users);
	if (ret)
		return ret;
	WRITE_ONCE(users->drm, drm);

	/* No link may be added during a suspend. get_modes can run then, and frozen work cannot. */
	order->users = users;
	order->display = drm->dev;
	INIT_WORK(&order->work, auo_users_link);
	queue_work(system_freezable_wq, &order->work);

	return drmm_add_action_or_reset(drm, auo_users_unlink, order);
}

void auo_users_add(struct auo_users *users, struct drm_device *drm)
{
	if (READ_ONCE(users->drm) == drm || !auo_users_tie(users, drm))
		auo_users_unclaim(users);
}

/*
 * A display driver that has not asked for the modes yet has still attached the
 * panel bridge. For use in a system sleep, when none can come or go.
 */
bool auo_users_have_display(const struct auo_users *users)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(users->base->dev->of_node);
	bool attached = bridge && bridge->dev;

	drm_bridge_put(bridge);

	return attached || READ_ONCE(users->drm);
}
