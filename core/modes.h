/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_MODES_H
#define PANEL_AUO_MODES_H

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "edid.h"

struct display_timing;
struct videomode;

/**
 * struct auo_modes - what the node and the table say of the picture
 * @desc: the model
 * @override: the mode from panel-timing; its clock is 0 if there is none
 * @bus_flags: the clock edges and DE's polarity, from panel-timing
 * @orientation: from the rotation property
 */
struct auo_modes {
	const struct auo_desc *desc;
	struct drm_display_mode override;
	u32 bus_flags;
	enum drm_panel_orientation orientation;
};

bool auo_timing_allowed(const struct auo_desc *desc, const struct videomode *vm,
			char *why, size_t size);
int auo_modes_init(struct auo_modes *modes, struct device *dev, const struct auo_desc *desc);
void auo_modes_parse_timing(struct auo_modes *modes, struct device *dev);
int auo_modes_add(struct auo_modes *modes, struct drm_connector *connector, enum auo_edid_fit fit);
int auo_modes_timings(struct auo_modes *modes, unsigned int num, struct display_timing *timings);

#endif /* PANEL_AUO_MODES_H */
