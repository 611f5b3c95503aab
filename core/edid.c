// SPDX-License-Identifier: GPL-2.0-only
/* Reading a unit's EDID, and telling whether it is the declared model. */

#include <linux/ctype.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "core.h"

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
	const struct detailed_pixel_timing *first = &edid->detailed_timings[0].data.pixel_data;

	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], unit->vendor);
	unit->product = EDID_PRODUCT_ID(edid);
	auo_edid_name(edid, desc->model, unit);

	if (edid->detailed_timings[0].pixel_clock) {
		unit->width = (first->hactive_hblank_hi & 0xf0) << 4 | first->hactive_lo;
		unit->height = (first->vactive_vblank_hi & 0xf0) << 4 | first->vactive_lo;
	}

	/* One model ships under many product codes, and some units carry no name. */
	unit->foreign = strcmp(unit->vendor, "AUO") ||
		       (unit->product != desc->product && strcmp(unit->name, desc->model));
}

/* Give the connector an EDID, or take back the last one. The panels have no scaler. */
static enum auo_edid_fit auo_edid_apply(struct auo_panel *panel, struct drm_connector *connector,
					const struct drm_edid *edid)
{
	const struct edid *raw = drm_edid_raw(edid);
	const struct auo_desc *desc = panel->desc;
	struct auo_unit unit;
	bool changed, fits;

	memset(&unit, 0, sizeof(unit));
	if (raw)
		auo_edid_identify(raw, desc, &unit);
	fits = unit.width == desc->modes->hdisplay && unit.height == desc->modes->vdisplay;
	unit.foreign |= raw && !fits;

	changed = memcmp(&panel->unit, &unit, sizeof(unit));
	memcpy(&panel->unit, &unit, sizeof(unit));
	if (changed && unit.foreign)
		dev_warn(panel->base.dev, "compatible says %s but the EDID says %s 0x%04x \"%s\", %ux%u; %s\n",
			 desc->model, unit.vendor, unit.product, unit.name, unit.width, unit.height,
			 fits ? "its power sequence may differ" : "ignoring it for its size");

	if (changed || fits)
		drm_edid_connector_update(connector, fits ? edid : NULL);
	if (!fits)
		return AUO_EDID_NONE;

	return unit.foreign ? AUO_EDID_FOREIGN : AUO_EDID_OURS;
}

static void auo_edid_read(struct auo_panel *panel, struct drm_connector *connector)
{
	panel->edid = drm_edid_read_ddc(connector, panel->ddc);
	if (!panel->edid && panel->edid_reads == 1)
		dev_warn(panel->base.dev, "no valid EDID; using the datasheet's values for %s\n",
			 panel->desc->model);
}

static void auo_edid_read_on_vdd(struct auo_panel *panel, struct drm_connector *connector)
{
	if (auo_seq_get(&panel->seq, AUO_HOLD_EDID))
		return;

	/* Only for the lingering, so it does not matter if runtime PM is unavailable. */
	pm_runtime_get_sync(panel->base.dev);
	auo_edid_read(panel, connector);
	pm_runtime_put_autosuspend(panel->base.dev);
	auo_seq_put(&panel->seq, AUO_HOLD_EDID);
}

static int auo_edid_set_vedid(struct auo_panel *panel, bool on)
{
	int ret = auo_rail_set(&panel->vedid, on);

	if (ret)
		dev_err(panel->base.dev, "failed to switch VEDID %s: %pe\n",
			on ? "on" : "off", ERR_PTR(ret));

	return ret;
}

static void auo_edid_read_on_vedid(struct auo_panel *panel, struct drm_connector *connector)
{
	/* No rise time is given for VEDID; that of VDD is assumed. */
	s64 left_us = (s64)panel->desc->limits[AUO_VDD_RISE].max_us - panel->vedid.ramp_us;
	/* With both pins on one regulator, powering the ROM would pulse VDD. */
	bool is_vdd = !panel->enable && panel->vedid.supply &&
		      regulator_is_equal(panel->vedid.supply, panel->vdd.supply);

	if (panel->vedid.supply && !is_vdd) {
		if (auo_edid_set_vedid(panel, true))
			return;

		if (!panel->vedid.always_on && left_us > 0)
			usleep_range(left_us, left_us + AUO_SLEEP_SLACK_US);
	}
	auo_edid_read(panel, connector);
}

/*
 * Some bridges have no AUX channel until the display is on. So a read that
 * failed is repeated then, when it costs no power cycle.
 */
static bool auo_edid_is_due(struct auo_panel *panel)
{
	if (!panel->ddc || panel->edid || panel->edid_reads == AUO_EDID_READS)
		return false;

	return !panel->edid_reads || auo_seq_held(&panel->seq, AUO_HOLD_DISPLAY);
}

static int auo_edid_no_rom(void *context, u8 *buf, unsigned int block, size_t len)
{
	return -ENODEV;
}

/* Give the connector the EDID, reading it if need be. */
enum auo_edid_fit auo_edid_update(struct auo_panel *panel, struct drm_connector *connector)
{
	const struct drm_edid *override;
	enum auo_edid_fit fit;

	/* The helper tries debugfs and drm.edid_firmware first, and those need no bus or power. */
	override = drm_edid_read_custom(connector, auo_edid_no_rom, NULL);

	mutex_lock(&panel->edid_lock);
	if (!override && auo_edid_is_due(panel)) {
		panel->edid_reads++;
		if (panel->link->has_vedid)
			auo_edid_read_on_vedid(panel, connector);
		else
			auo_edid_read_on_vdd(panel, connector);
	}

	/* If this fails, the next call tries again. */
	auo_edid_set_vedid(panel, false);

	fit = auo_edid_apply(panel, connector, override ?: panel->edid);
	mutex_unlock(&panel->edid_lock);
	drm_edid_free(override);

	return fit;
}

struct auo_unit auo_edid_unit(struct auo_panel *panel)
{
	struct auo_unit unit;

	mutex_lock(&panel->edid_lock);
	unit = panel->unit;
	mutex_unlock(&panel->edid_lock);

	return unit;
}

/* The panel is reference counted, so its callbacks may still be called after this. */
void auo_edid_release(struct auo_panel *panel)
{
	mutex_lock(&panel->edid_lock);
	drm_edid_free(panel->edid);
	panel->edid = NULL;
	panel->ddc = NULL;
	auo_edid_set_vedid(panel, false);
	mutex_unlock(&panel->edid_lock);
}

static void auo_put_ddc(void *ddc)
{
	i2c_put_adapter(ddc);
}

/* Look up the ROM's supply and bus. @ddc serves if the device tree names no bus. */
int auo_edid_get(struct auo_panel *panel, struct i2c_adapter *ddc)
{
	struct device *dev = panel->base.dev;
	struct device_node *np;
	int ret;

	mutex_init(&panel->edid_lock);

	if (panel->link->has_vedid) {
		ret = auo_rail_get(dev, &panel->vedid, "vedid");
		if (ret)
			return ret;
	}

	np = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (np) {
		ddc = of_get_i2c_adapter_by_node(np);
		of_node_put(np);
		if (!ddc)
			return dev_err_probe(dev, -EPROBE_DEFER, "waiting for ddc-i2c-bus\n");

		ret = devm_add_action_or_reset(dev, auo_put_ddc, ddc);
		if (ret)
			return ret;
	}
	panel->ddc = ddc;

	return 0;
}
