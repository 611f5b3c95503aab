// SPDX-License-Identifier: GPL-2.0-only
/* Reading a unit's EDID, and telling whether it is the declared model. */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "panel-auo.h"

/* AUO puts the model in a plain text descriptor, after one that says "AUO". */
static void auo_edid_name(const struct edid *edid, const char *model, struct auo_unit *unit)
{
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings) && strcmp(unit->name, model); i++) {
		const struct detailed_non_pixel *other = &edid->detailed_timings[i].data.other_data;
		const u8 *text = other->data.str.str;

		if (edid->detailed_timings[i].pixel_clock ||
		    (other->type != EDID_DETAIL_MONITOR_STRING &&
		     other->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		for (n = 0; n < sizeof(unit->name) - 1 && text[n] && text[n] != '\n'; n++)
			unit->name[n] = isascii(text[n]) && isprint(text[n]) ? text[n] : '?';
		while (n && unit->name[n - 1] == ' ')
			n--;
		unit->name[n] = '\0';
	}
}

/**
 * auo_panel_read_edid() - make the one attempt to read the EDID
 * @panel: the panel, whose EDID ROM the caller has powered
 * @connector: the connector being probed
 */
void auo_panel_read_edid(struct auo_panel *panel, struct drm_connector *connector)
{
	const struct auo_desc *desc = panel->desc;
	struct device *dev = panel->base.dev;
	struct auo_unit unit = {};
	const struct edid *raw;

	panel->edid_done = true;
	panel->edid = drm_edid_read_ddc(connector, panel->ddc);
	raw = drm_edid_raw(panel->edid);
	if (!raw) {
		dev_warn(dev, "no valid EDID; using the datasheet's values for %s\n", desc->model);
		return;
	}

	drm_edid_decode_mfg_id(raw->mfg_id[0] << 8 | raw->mfg_id[1], unit.vendor);
	unit.product = EDID_PRODUCT_ID(raw);
	auo_edid_name(raw, desc->model, &unit);

	/* One model ships under many product codes, and some units carry no name. */
	unit.foreign = strcmp(unit.vendor, "AUO") ||
		       (unit.product != desc->product && strcmp(unit.name, desc->model));
	if (unit.foreign)
		dev_warn(dev, "compatible says %s but the EDID says %s 0x%04x \"%s\"; its power sequence may differ\n",
			 desc->model, unit.vendor, unit.product, unit.name);

	mutex_lock(&panel->seq.lock);
	panel->unit = unit;
	mutex_unlock(&panel->seq.lock);
}
EXPORT_SYMBOL_GPL(auo_panel_read_edid);
