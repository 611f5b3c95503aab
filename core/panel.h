/* SPDX-License-Identifier: GPL-2.0-only */
/* Holds the parts together. Only panel.c and pm.c, which the kernel calls, see it. */

#ifndef PANEL_AUO_PANEL_H
#define PANEL_AUO_PANEL_H

#include "debugfs.h"
#include "edid.h"
#include "modes.h"
#include "pins.h"
#include "seq.h"
#include "users.h"

struct auo_panel {
	struct drm_panel base;
	const struct auo_desc *desc;
	const struct auo_link *link;
	struct auo_seq seq;
	struct auo_pins pins;
	struct auo_edid edid;
	struct auo_modes modes;
	struct auo_users users;
	struct auo_debugfs debugfs;
	u64 link_data[];
};

static inline struct auo_panel *to_auo_panel(struct drm_panel *base)
{
	return container_of(base, struct auo_panel, base);
}

#endif /* PANEL_AUO_PANEL_H */
