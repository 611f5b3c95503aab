// SPDX-License-Identifier: GPL-2.0-only
/* Modes and timings: from panel-timing, else from the unit's EDID, else from the table. */

#include <kunit/visibility.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_device.h>
#include <drm/drm_of.h>

#include "desc.h"
#include "modes.h"

/* Whether the datasheet allows a timing. If not, @why names the first value at fault. */
bool auo_timing_allowed(const struct auo_desc *desc, const struct videomode *vm,
			char *why, size_t size)
{
	const struct drm_display_mode *mode = desc->modes;
	const struct {
		const char *name;
		u64 value;
		struct auo_range range;
	} checks[] = {
		{ "hactive", vm->hactive, { mode->hdisplay, mode->hdisplay } },
		{ "vactive", vm->vactive, { mode->vdisplay, mode->vdisplay } },
		{ "clock-frequency", vm->pixelclock,
		  { desc->clock_khz.min * 1000, desc->clock_khz.max * 1000 } },
		{ "H total", (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch,
		  desc->htotal },
		{ "V total", (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch,
		  desc->vtotal },
		{ "interlaced", !!(vm->flags & DISPLAY_FLAGS_INTERLACED), { 0, 0 } },
		{ "doublescan", !!(vm->flags & DISPLAY_FLAGS_DOUBLESCAN), { 0, 0 } },
		{ "doubleclk", !!(vm->flags & DISPLAY_FLAGS_DOUBLECLK), { 0, 0 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(checks); i++) {
		const struct auo_range *range = &checks[i].range;

		if (checks[i].value < range->min || checks[i].value > range->max) {
			snprintf(why, size, "%s %llu is outside %u to %u",
				 checks[i].name, checks[i].value, range->min, range->max);
			return false;
		}
	}

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(auo_timing_allowed);

int auo_modes_init(struct auo_modes *modes, struct device *dev, const struct auo_desc *desc)
{
	int ret = drm_of_get_panel_orientation(dev->of_node, &modes->orientation);
	u32 rotation = 0;

	modes->desc = desc;
	if (!ret)
		return 0;

	of_property_read_u32(dev->of_node, "rotation", &rotation);

	return dev_err_probe(dev, ret, "rotation %u is not 0, 90, 180 or 270\n", rotation);
}

void auo_modes_parse_timing(struct auo_modes *modes, struct device *dev)
{
	char why[80] = "a property is missing or malformed";
	struct display_timing timing;
	struct videomode vm;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return;

	if (!ret) {
		videomode_from_timing(&timing, &vm);

		/* The edges are the board's wiring, and hold whatever becomes of the mode. */
		drm_bus_flags_from_videomode(&vm, &modes->bus_flags);
		if (vm.flags & DISPLAY_FLAGS_DE_LOW)
			dev_warn(dev, "panel-timing: the panel needs de-active = <1>; following the node\n");

		if (auo_timing_allowed(modes->desc, &vm, why, sizeof(why))) {
			drm_display_mode_from_videomode(&vm, &modes->override);
			return;
		}
	}

	dev_warn(dev, "panel-timing: %s; using the default mode\n", why);
}

static unsigned int auo_fixed_modes(struct auo_modes *modes, const struct drm_display_mode **list)
{
	*list = modes->override.clock ? &modes->override : modes->desc->modes;

	return modes->override.clock ? 1 : modes->desc->num_modes;
}

static int auo_add_fixed_modes(struct auo_modes *modes, struct drm_connector *connector)
{
	const struct drm_display_mode *list;
	unsigned int i, num = auo_fixed_modes(modes, &list);

	for (i = 0; i < num; i++) {
		struct drm_display_mode *mode = drm_mode_duplicate(connector->dev, &list[i]);

		if (!mode)
			break;

		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		mode->width_mm = modes->desc->width_mm;
		mode->height_mm = modes->desc->height_mm;
		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
	}

	return i;
}

/* Keep those of the EDID's modes that have the size of @native, if any. Return: how many. */
static int auo_keep_edid_modes(const struct drm_display_mode *native,
			       struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;
	int num = 0;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (native && mode->hdisplay == native->hdisplay &&
		    mode->vdisplay == native->vdisplay) {
			num++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	return num;
}

/*
 * For display drivers that never ask for the orientation. Once the device is
 * registered it is too late to add the property, but the console can still turn.
 */
static void auo_set_orientation(struct auo_modes *modes, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, modes->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = modes->orientation;
}

/* Give a connector the panel's modes, size and depth. Return: the number of modes. */
int auo_modes_add(struct auo_modes *modes, struct drm_connector *connector, enum auo_edid_fit fit)
{
	struct drm_display_info *info = &connector->display_info;
	bool use_edid = fit != AUO_EDID_NONE && !modes->override.clock;
	int num;

	auo_set_orientation(modes, connector);
	num = auo_keep_edid_modes(use_edid ? modes->desc->modes : NULL, connector) ?:
	      auo_add_fixed_modes(modes, connector);
	info->bus_flags |= modes->bus_flags;

	if (fit == AUO_EDID_NONE || !info->bpc)
		info->bpc = modes->desc->bpc;

	/* An EDID gives the size in whole centimetres. */
	if (fit != AUO_EDID_FOREIGN) {
		info->width_mm = modes->desc->width_mm;
		info->height_mm = modes->desc->height_mm;
	}

	return num;
}

static struct timing_entry auo_exactly(u32 value)
{
	return (struct timing_entry){ value, value, value };
}

/*
 * The panels run in DE mode, so their datasheets limit only the totals. Share
 * a total's range out so that the minima add up to its minimum, and the maxima
 * to its maximum.
 */
static void auo_share_range(const struct auo_range *range, u32 total, struct timing_entry *back,
			    struct timing_entry *front, struct timing_entry *sync)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 spare = total - range->min;
	unsigned int i;

	back->max += range->max - total;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = min(spare, parts[i]->typ ? parts[i]->typ - 1 : 0);

		parts[i]->min -= cut;
		spare -= cut;
	}
}

int auo_modes_timings(struct auo_modes *modes, unsigned int num, struct display_timing *timings)
{
	const struct auo_desc *desc = modes->desc;
	const struct drm_display_mode *list;
	unsigned int i, have = auo_fixed_modes(modes, &list);

	for (i = 0; timings && i < min(num, have); i++) {
		struct display_timing *t = &timings[i];
		struct videomode vm;

		drm_display_mode_to_videomode(&list[i], &vm);
		*t = (struct display_timing){
			.pixelclock = { desc->clock_khz.min * 1000, vm.pixelclock,
					desc->clock_khz.max * 1000 },
			.hactive = auo_exactly(vm.hactive),
			.hfront_porch = auo_exactly(vm.hfront_porch),
			.hsync_len = auo_exactly(vm.hsync_len),
			.hback_porch = auo_exactly(vm.hback_porch),
			.vactive = auo_exactly(vm.vactive),
			.vfront_porch = auo_exactly(vm.vfront_porch),
			.vsync_len = auo_exactly(vm.vsync_len),
			.vback_porch = auo_exactly(vm.vback_porch),
			.flags = vm.flags | DISPLAY_FLAGS_DE_HIGH,
		};
		auo_share_range(&desc->htotal, list[i].htotal,
				&t->hback_porch, &t->hfront_porch, &t->hsync_len);
		auo_share_range(&desc->vtotal, list[i].vtotal,
				&t->vback_porch, &t->vfront_porch, &t->vsync_len);
	}

	return have;
}
EXPORT_SYMBOL_IF_KUNIT(auo_modes_timings);
