// SPDX-License-Identifier: GPL-2.0-only
/* AUO notebook panels with an LVDS link. */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "core/link.h"

/**
 * struct auo_lvds - what only LVDS needs
 * @vedid: the EDID ROM's own supply
 * @bus_format: from data-mapping
 * @mirrored: data-mirror
 */
struct auo_lvds {
	struct auo_rail vedid;
	u32 bus_format;
	bool mirrored;
};

static int auo_lvds_start(struct drm_panel *base, ktime_t powered, bool patient)
{
	auo_sleep_until(ktime_add_us(powered, auo_gap_us(auo_panel_desc(base), AUO_VDD_TO_VIDEO)));

	return 0;
}

static int auo_lvds_power_rom(struct drm_panel *base, bool on)
{
	struct auo_lvds *lvds = auo_link_data(base);
	unsigned int tries = on ? 1 : AUO_SWITCH_OFF_TRIES;
	struct auo_rail *vedid = &lvds->vedid;
	ktime_t risen;
	int ret;

	/* With both pins on one regulator, powering the ROM would pulse VDD. */
	if (!vedid->supply || auo_panel_is_vdd(base, vedid))
		return 0;

	do {
		ret = auo_rail_set(vedid, on);
		if (ret)
			dev_err(base->dev, "failed to switch VEDID %s: %pe\n",
				on ? "on" : "off", ERR_PTR(ret));
	} while (ret && --tries);

	/* No rise time is given for VEDID; that of VDD is assumed. */
	risen = ktime_add_us(ktime_get_boottime(), auo_gap_us(auo_panel_desc(base), AUO_VDD_RISE));
	if (on && !ret && !vedid->always_on)
		auo_sleep_until(ktime_sub_us(risen, vedid->ramp_us));

	return ret;
}

static int auo_lvds_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct auo_lvds *lvds = auo_link_data(base);
	struct drm_display_info *info = &connector->display_info;
	int num;

	num = auo_panel_get_modes(base, connector);
	if (!(info->bus_flags & DRM_BUS_FLAG_DE_LOW))
		info->bus_flags |= DRM_BUS_FLAG_DE_HIGH;
	if (lvds->mirrored)
		info->bus_flags |= DRM_BUS_FLAG_DATA_LSB_TO_MSB;

	return drm_display_info_set_bus_formats(info, &lvds->bus_format, 1) ?: num;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_panel_prepare,
	.enable = auo_panel_enable,
	.disable = auo_panel_disable,
	.unprepare = auo_panel_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_panel_get_orientation,
	.get_timings = auo_panel_get_timings,
};

static const struct auo_link auo_lvds_link = {
	.funcs = &auo_lvds_funcs,
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.data_size = sizeof(struct auo_lvds),
	.grace_ms = 25, /* half of T5, which is assumed */
	.start = auo_lvds_start,
	.power_rom = auo_lvds_power_rom,
};

static const struct dev_pm_ops auo_lvds_pm_ops = {
	AUO_SLEEP_PM_OPS(auo_pm_suspend, auo_pm_resume)
};

/* Three pairs show jeida-24 correctly, as its fourth carries only the low bits. */
static u32 auo_lvds_parse_mapping(struct device *dev)
{
	const char *name = "";
	int format;

	if (!device_property_present(dev, "data-mapping"))
		return MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG || format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return format;

	/* A source that was set up for four pairs may have no mode for three. */
	device_property_read_string(dev, "data-mapping", &name);
	dev_warn(dev, "data-mapping \"%s\" would show wrong colours; use jeida-18 or jeida-24\n",
		 name);

	return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
}

/* The source reads these from our ports, so we can only warn. */
static void auo_lvds_check_ports(struct device *dev)
{
	struct device_node *endpoint, *port;
	bool dual = false;

	for_each_endpoint_of_node(dev->of_node, endpoint) {
		port = of_get_parent(endpoint);
		dual |= of_property_present(port, "dual-lvds-odd-pixels") ||
			of_property_present(port, "dual-lvds-even-pixels");
		of_node_put(port);
	}

	if (dual)
		dev_warn(dev, "this panel has one link; keep one port, with no dual-lvds-odd-pixels or dual-lvds-even-pixels\n");
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct drm_panel *base;
	struct auo_lvds *lvds;
	struct auo_dt dt;
	int ret;

	base = devm_auo_panel_alloc(dev, &auo_lvds_link);
	if (IS_ERR(base))
		return PTR_ERR(base);

	lvds = auo_link_data(base);
	ret = auo_rail_get(dev, &lvds->vedid, "vedid", true) ?: auo_panel_init(base, &dt, NULL);
	if (ret)
		return ret;

	auo_lvds_check_ports(dev);
	lvds->bus_format = auo_lvds_parse_mapping(dev);
	lvds->mirrored = device_property_read_bool(dev, "data-mirror");
	auo_dt_use(&dt, "data-mapping");
	auo_dt_use(&dt, "data-mirror");
	if (device_property_present(dev, "ddc-i2c-bus"))
		auo_dt_use(&dt, "vedid-supply");

	return auo_panel_add(base, &dt);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	auo_pm_shutdown(&pdev->dev);
}

/*
 * B156XTN04.3 v1.0, 6.4.1. The table there is a picture that our copy lacks; its
 * notes give only the minima of T1 and T12, and T3. The other values, and the
 * numbering, are assumed from a sibling: B116XW03 V0 v0.3, 6.5. The last three
 * rows are assumed from the eDP panels.
 */
static const struct auo_limit b156xtn04_3_limits[AUO_NUM_GAPS] = {
	/*			     T, whose job,  basis,       min/us, max/us */
	[AUO_VDD_RISE]		= {  1, AUO_BOARD,  AUO_ASSUMED,    500,  10000 },
	[AUO_VDD_TO_VIDEO]	= {  2, AUO_DRIVER, AUO_ASSUMED,  10000,  50000 },
	[AUO_VIDEO_TO_LED]	= {  3, AUO_DRIVER, AUO_DERIVED, 200000,      0 },
	[AUO_LED_TO_VIDEO_OFF]	= {  4, AUO_DRIVER, AUO_ASSUMED, 200000,      0 },
	[AUO_VIDEO_TO_VDD_OFF]	= {  5, AUO_DRIVER, AUO_ASSUMED,      0,  50000 },
	[AUO_VDD_FALL]		= {  6, AUO_BOARD,  AUO_ASSUMED,      0,  10000 },
	[AUO_VDD_OFF]		= {  7, AUO_DRIVER, AUO_ASSUMED, 500000,      0 },
	[AUO_VLED_RISE]		= { 12, AUO_BOARD,  AUO_ASSUMED,    500,  10000 },
	[AUO_VLED_TO_PWM]	= {  8, AUO_DRIVER, AUO_ASSUMED,  10000,      0 },
	[AUO_PWM_TO_LED]	= {  9, AUO_DRIVER, AUO_ASSUMED,  10000, 180000 },
	[AUO_LED_TO_PWM_OFF]	= { 10, AUO_DRIVER, AUO_ASSUMED,  10000, 180000 },
	[AUO_PWM_TO_VLED_OFF]	= { 11, AUO_DRIVER, AUO_ASSUMED,  10000,      0 },
	[AUO_VLED_FALL]		= {  0, AUO_BOARD,  AUO_ASSUMED,    500,  10000 },
	[AUO_VLED_STEP_DOWN]	= {  0, AUO_BOARD,  AUO_ASSUMED,   1000,      0 },
	[AUO_VLED_STEP_UP]	= {  0, AUO_BOARD,  AUO_ASSUMED,   1000,      0 },
};

/* The mode is from the EDID in 10.1, the ranges from 6.3.1, the PWM from 5.2.2. */
static const struct drm_display_mode b156xtn04_3_modes[] = {
	{
		.clock = 77000,
		.hdisplay = 1366,
		.hsync_start = 1366 + 8,
		.hsync_end = 1366 + 8 + 10,
		.htotal = 1366 + 8 + 10 + 188,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 1,
		.vtotal = 768 + 3 + 1 + 44,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_desc b156xtn04_3 = {
	.model = "B156XTN04.3",
	.product = 0x43ec,
	.modes = b156xtn04_3_modes,
	.num_modes = ARRAY_SIZE(b156xtn04_3_modes),
	.width_mm = 344,
	.height_mm = 193,
	.bpc = 6,
	.clock_khz = { 66900, 80000 },
	.htotal = { 1416, U16_MAX }, /* no maxima are given */
	.vtotal = { 788, U16_MAX },
	.pwm = { .hz = { 200, 10000 }, .min_duty = 5 },
	.limits = b156xtn04_3_limits,
};

static const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b156xtn04.3", .data = &b156xtn04_3 },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);

static struct platform_driver auo_lvds_driver = {
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		.pm = pm_ptr(&auo_lvds_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = auo_lvds_probe,
	.shutdown = auo_lvds_shutdown,
};
module_platform_driver(auo_lvds_driver);

MODULE_DESCRIPTION("AUO LVDS notebook panel driver");
MODULE_LICENSE("GPL");
