// SPDX-License-Identifier: GPL-2.0-only
/* Reading a unit's EDID, and telling whether it is the declared model. */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "edid.h"
#include "link.h"

#define AUO_EDID_READS	3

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

static void auo_edid_identify(const struct edid *edid, const struct auo_desc *desc,
			      struct auo_unit *unit)
{
	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], unit->vendor);
	unit->product = EDID_PRODUCT_ID(edid);
	auo_edid_name(edid, desc->model, unit);

	/* One model ships under many product codes, and some units carry no name. */
	unit->foreign = strcmp(unit->vendor, "AUO") ||
		       (unit->product != desc->product && strcmp(unit->name, desc->model));
}

/* The panel's own size is that of its preferred mode, or else of its largest. */
static void auo_edid_measure(struct drm_connector *connector, struct auo_unit *unit)
{
	struct drm_display_mode *mode;
	u64 rank, best = 0;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		rank = (u64)mode->hdisplay * mode->vdisplay;
		if (mode->type & DRM_MODE_TYPE_PREFERRED)
			rank |= BIT_ULL(32);
		if (rank > best) {
			best = rank;
			unit->width = mode->hdisplay;
			unit->height = mode->vdisplay;
		}
	}
}

/* Give the connector an EDID and its modes, or take back the last one. */
static enum auo_edid_fit auo_edid_apply(struct auo_edid *edid, struct drm_connector *connector,
					const struct drm_edid *data)
{
	const struct edid *raw = drm_edid_raw(data);
	const struct auo_desc *desc = edid->desc;
	struct auo_unit unit;
	bool changed, fits;

	memset(&unit, 0, sizeof(unit));
	if (raw) {
		auo_edid_identify(raw, desc, &unit);
		drm_edid_connector_update(connector, data);
		drm_edid_connector_add_modes(connector);
		auo_edid_measure(connector, &unit);
	}

	/* The panels have no scaler. */
	fits = unit.width == desc->modes->hdisplay && unit.height == desc->modes->vdisplay;
	unit.foreign |= raw && !fits;

	changed = memcmp(&edid->unit, &unit, sizeof(unit));
	memcpy(&edid->unit, &unit, sizeof(unit));
	if (changed && unit.foreign)
		dev_warn(edid->base->dev, "compatible says %s but the EDID says %s 0x%04x \"%s\", %ux%u; %s\n",
			 desc->model, unit.vendor, unit.product, unit.name, unit.width, unit.height,
			 fits ? "its power sequence may differ" : "ignoring it for its size");

	if (fits)
		return unit.foreign ? AUO_EDID_FOREIGN : AUO_EDID_OURS;

	if (raw || changed)
		drm_edid_connector_update(connector, NULL);

	return AUO_EDID_NONE;
}

/*
 * Some bridges cannot reach the ROM until the display is on. So a read that
 * failed is repeated then, when it costs no power cycle.
 */
static void auo_edid_read(struct auo_edid *edid, struct drm_connector *connector, bool display_on)
{
	if (!edid->ddc || edid->data || edid->reads >= (display_on ? AUO_EDID_READS : 1))
		return;

	edid->reads++;
	if (edid->link->power_rom(edid->base, true))
		return;
	edid->data = drm_edid_read_ddc(connector, edid->ddc);
	edid->answered = edid->answered || edid->data || drm_probe_ddc(edid->ddc) ||
			 (edid->link->answers && edid->link->answers(edid->base));
	edid->link->power_rom(edid->base, false);

	if (!edid->data && edid->reads == 1)
		dev_warn(edid->base->dev, "no valid EDID%s; using the datasheet's values for %s\n",
			 edid->answered ? "" : ", and no answer at all on AUX or DDC",
			 edid->desc->model);
}

static int auo_edid_no_rom(void *context, u8 *buf, unsigned int block, size_t len)
{
	return -ENODEV;
}

/* Give the connector the EDID, reading it if need be. Its modes are added, fit or not. */
enum auo_edid_fit auo_edid_update(struct auo_edid *edid, struct drm_connector *connector,
				  bool display_on)
{
	const struct drm_edid *override;
	enum auo_edid_fit fit;

	/* The helper tries debugfs and drm.edid_firmware first, and those need no bus or power. */
	override = drm_edid_read_custom(connector, auo_edid_no_rom, NULL);

	mutex_lock(&edid->lock);
	if (!override)
		auo_edid_read(edid, connector, display_on);
	fit = auo_edid_apply(edid, connector, override ?: edid->data);
	mutex_unlock(&edid->lock);
	drm_edid_free(override);

	return fit;
}

/* @answered gets a word on whether the panel ever has. Return: 0, or -EINTR. */
int auo_edid_unit(struct auo_edid *edid, struct auo_unit *unit, const char **answered)
{
	if (mutex_lock_interruptible(&edid->lock))
		return -EINTR;

	*unit = edid->unit;
	*answered = edid->answered ? "yes" : edid->reads ? "never" : "not asked";
	mutex_unlock(&edid->lock);

	return 0;
}

/* The panel is reference counted, so its callbacks may still be called after this. */
void auo_edid_release(struct auo_edid *edid)
{
	mutex_lock(&edid->lock);
	drm_edid_free(edid->data);
	edid->data = NULL;
	edid->ddc = NULL;
	mutex_unlock(&edid->lock);
}

static void auo_put_ddc(void *ddc)
{
	i2c_put_adapter(ddc);
}

/* Look up the ROM's bus. @ddc serves if the device tree names none. */
int auo_edid_get(struct auo_edid *edid, struct drm_panel *base, const struct auo_desc *desc,
		 const struct auo_link *link, struct i2c_adapter *ddc)
{
	struct device_node *np = of_parse_phandle(base->dev->of_node, "ddc-i2c-bus", 0);
	struct device *dev = base->dev;
	int ret;

	if (np) {
		ddc = of_get_i2c_adapter_by_node(np);
		of_node_put(np);
		if (!ddc)
			return dev_err_probe(dev, -EPROBE_DEFER, "waiting for ddc-i2c-bus\n");

		ret = devm_add_action_or_reset(dev, auo_put_ddc, ddc);
		if (ret)
			return ret;
	}

	*edid = (struct auo_edid){ .base = base, .desc = desc, .link = link, .ddc = ddc };
	mutex_init(&edid->lock);

	return 0;
}
