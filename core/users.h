/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_USERS_H
#define PANEL_AUO_USERS_H

#include <linux/atomic.h>

struct drm_device;
struct drm_panel;
struct module;

/**
 * struct auo_users - the display drivers that may call a panel
 * @base: the panel
 * @owner: the link driver's module
 * @drm: the latest DRM device to hold references to us, or NULL
 * @links: how many DRM devices are ordered before us in suspend
 * @claimed: a module reference is held for a user that is not known yet
 */
struct auo_users {
	struct drm_panel *base;
	struct module *owner;
	struct drm_device *drm;
	atomic_t links;
	atomic_t claimed;
};

void auo_users_claim(struct auo_users *users);
void auo_users_unclaim(struct auo_users *users);
void auo_users_add(struct auo_users *users, struct drm_device *drm);
bool auo_users_have_display(const struct auo_users *users);

static inline bool auo_users_suspend_first(const struct auo_users *users)
{
	return atomic_read(&users->links);
}

#endif /* PANEL_AUO_USERS_H */
