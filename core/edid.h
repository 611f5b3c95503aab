/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_EDID_H
#define PANEL_AUO_EDID_H

#include <linux/mutex.h>

struct drm_connector;

/**
 * struct auo_unit - who the connected panel says it is
 * @vendor: the PNP ID; empty until a valid EDID was read
 * @product: the product code
 * @name: the name, made printable; may be empty
 * @width: the width of its native mode
 * @height: the height of that
 * @foreign: this is not the model that the device tree declares
 */
struct auo_unit {
	char vendor[4];
	u16 product;
	char name[14];
	u16 width;
	u16 height;
	bool foreign;
};

/* Whose EDID a connector was given */
enum auo_edid_fit { AUO_EDID_NONE, AUO_EDID_OURS, AUO_EDID_FOREIGN };

/**
 * struct auo_edid - the EDID ROM, and what it held
 * @base: the panel
 * @desc: the declared model
 * @link: powers the ROM
 * @lock: protects the rest
 * @ddc: the ROM's bus, or NULL
 * @reads: how often the ROM has been asked
 * @answered: the panel has answered, even if with no valid EDID
 * @data: its answer, or NULL
 * @unit: the identity in @data, or in what overrides it
 */
struct auo_edid {
	struct drm_panel *base;
	const struct auo_desc *desc;
	const struct auo_link *link;
	struct mutex lock; /* see above */
	struct i2c_adapter *ddc;
	unsigned int reads;
	bool answered;
	const struct drm_edid *data;
	struct auo_unit unit;
};

int auo_edid_get(struct auo_edid *edid, struct drm_panel *base, const struct auo_desc *desc,
		 const struct auo_link *link, struct i2c_adapter *ddc);
enum auo_edid_fit auo_edid_update(struct auo_edid *edid, struct drm_connector *connector,
				  bool display_on);
int auo_edid_unit(struct auo_edid *edid, struct auo_unit *unit, const char **answered);
void auo_edid_release(struct auo_edid *edid);

#endif /* PANEL_AUO_EDID_H */
