/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_BACKLIGHT_H
#define PANEL_AUO_BACKLIGHT_H

struct auo_dt;
struct auo_levels;
struct auo_seq;
struct backlight_device;
struct device;
struct drm_panel;

unsigned int auo_backlight_parse(struct auo_dt *dt, struct auo_levels *levels);
int auo_backlight_register(struct device *dev, struct auo_seq *seq,
			   const struct auo_levels *levels, unsigned int level);
int auo_backlight_get_other(struct drm_panel *base);
void auo_backlight_check_other(struct auo_dt *dt, struct backlight_device *other);

#endif /* PANEL_AUO_BACKLIGHT_H */
