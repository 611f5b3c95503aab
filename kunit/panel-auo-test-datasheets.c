// SPDX-License-Identifier: GPL-2.0-only
/* The drivers' tables against the datasheets, all version 1.0. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "panel-auo-test.h"
#include "panel-auo-test-edids.h"

/* Sections 2.1, 5.2.2 and 6.3. Where there is no limit, that of a DRM mode stands in. */
const struct auo_sheet auo_sheets[] = {
	{
		.compatible = "auo,b156han02.1",
		.model = "B156HAN02.1",
		.edp = true,
		.edid = b156han02_1_edid,
		.width_mm = 344,
		.height_mm = 193,
		.bpc = 6,
		.clock_khz = { .min = 1, .max = 149100 - 1 },
		.htotal = { .min = 2000, .max = 2320 },
		.vtotal = { .min = 1084, .max = 3080 },
		.slow_pwm_dims_to_1 = true,
	}, {
		.compatible = "auo,b156xtn04.3",
		.model = "B156XTN04.3",
		.edp = false,
		.edid = b156xtn04_3_edid,
		.width_mm = 344,
		.height_mm = 193,
		.bpc = 6,
		.clock_khz = { .min = 66900, .max = 80000 },
		.htotal = { .min = 1416, .max = 65535 },
		.vtotal = { .min = 788, .max = 65535 },
	}, {
		.compatible = "auo,b156zan03.1",
		.model = "B156ZAN03.1",
		.edp = true,
		.edid = b156zan03_1_edid,
		.width_mm = 344,
		.height_mm = 193,
		.bpc = 8,
		.clock_khz = { .min = 533300, .max = 533500 },
		.htotal = { .min = 4000, .max = 4000 },
		.vtotal = { .min = 2222, .max = 2222 },
	}, {
		.compatible = "auo,b173han04.2",
		.model = "B173HAN04.2",
		.edp = true,
		.edid = b173han04_2_edid,
		.width_mm = 382,
		.height_mm = 215,
		.bpc = 8,
		.clock_khz = { .min = 144000, .max = 144000 },
		.htotal = { .min = 2100, .max = 2100 },
		.vtotal = { .min = 1142, .max = 1428 },
	},
};

KUNIT_ARRAY_PARAM(sheet, auo_sheets, auo_sheet_name);

const struct auo_desc *auo_test_desc(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	const struct of_device_id *id;
	struct device_driver *driver;

	driver = driver_find(sheet->edp ? "panel-auo-edp" : "panel-auo-lvds", &platform_bus_type);
	KUNIT_ASSERT_NOT_NULL_MSG(test, driver, "the driver is not loaded");

	for (id = driver->of_match_table; id->data; id++)
		if (!strcmp(id->compatible, sheet->compatible))
			break;
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "no entry for %s", sheet->compatible);

	return id->data;
}

#define MS(ms) ((ms) * 1000)

struct auo_row {
	enum auo_gap gap;
	u8 t;
	u32 min_us, max_us;
	enum auo_owner owner;
};

/* Section 6.4 of each eDP datasheet; T8 is note 4 of B173HAN04.2, "T8 > T7". */
static const struct auo_row auo_edp_rows[] = {
	{ .gap = AUO_VDD_RISE, .t = 1, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VDD_TO_BLACK, .t = 2, .owner = AUO_PANEL, .max_us = MS(200) },
	{ .gap = AUO_VDD_TO_HPD, .t = 3, .owner = AUO_PANEL, .max_us = MS(200) },
	{ .gap = AUO_HPD_TO_TRAINING, .t = 4, .owner = AUO_SOURCE },
	{ .gap = AUO_TRAINING, .t = 5, .owner = AUO_SOURCE },
	{ .gap = AUO_LINK_IDLE, .t = 6, .owner = AUO_SOURCE },
	{ .gap = AUO_VIDEO_TO_PICTURE, .t = 7, .owner = AUO_PANEL, .max_us = MS(50) },
	{ .gap = AUO_VIDEO_TO_LED, .t = 8, .owner = AUO_DRIVER, .min_us = MS(50) },
	{ .gap = AUO_LED_TO_VIDEO_OFF, .t = 9, .owner = AUO_DRIVER },
	{ .gap = AUO_VIDEO_TO_VDD_OFF, .t = 10, .owner = AUO_DRIVER, .max_us = MS(500) },
	{ .gap = AUO_VDD_FALL, .t = 11, .owner = AUO_BOARD, .max_us = MS(10) },
	{ .gap = AUO_VDD_OFF, .t = 12, .owner = AUO_DRIVER, .min_us = MS(500) },
	{ .gap = AUO_VLED_RISE, .t = 13, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VLED_TO_PWM, .t = 14, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_PWM_TO_LED, .t = 15, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_LED_TO_PWM_OFF, .t = 16, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_PWM_TO_VLED_OFF, .t = 17, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_VLED_FALL, .t = 18, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VLED_STEP_DOWN, .t = 19, .owner = AUO_BOARD, .min_us = MS(1) },
	{ .gap = AUO_VLED_STEP_UP, .t = 20, .owner = AUO_BOARD, .min_us = MS(1) },
};

/*
 * Section 6.4.1 of B156XTN04.3 gives T3 and the minima of T1 and T12. The rest
 * is assumed from B116XW03 V0 v0.3, section 6.5, and from the eDP panels.
 */
static const struct auo_row auo_lvds_rows[] = {
	{ .gap = AUO_VDD_RISE, .t = 1, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VIDEO_TO_LED, .t = 3, .owner = AUO_DRIVER, .min_us = MS(200) },
	{ .gap = AUO_VLED_RISE, .t = 12, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VDD_TO_VIDEO, .t = 2, .owner = AUO_DRIVER,
	  .min_us = MS(10), .max_us = MS(50) },
	{ .gap = AUO_LED_TO_VIDEO_OFF, .t = 4, .owner = AUO_DRIVER, .min_us = MS(200) },
	{ .gap = AUO_VIDEO_TO_VDD_OFF, .t = 5, .owner = AUO_DRIVER, .max_us = MS(50) },
	{ .gap = AUO_VDD_FALL, .t = 6, .owner = AUO_BOARD, .max_us = MS(10) },
	{ .gap = AUO_VDD_OFF, .t = 7, .owner = AUO_DRIVER, .min_us = MS(500) },
	{ .gap = AUO_VLED_TO_PWM, .t = 8, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_PWM_TO_LED, .t = 9, .owner = AUO_DRIVER,
	  .min_us = MS(10), .max_us = MS(180) },
	{ .gap = AUO_LED_TO_PWM_OFF, .t = 10, .owner = AUO_DRIVER,
	  .min_us = MS(10), .max_us = MS(180) },
	{ .gap = AUO_PWM_TO_VLED_OFF, .t = 11, .owner = AUO_DRIVER, .min_us = MS(10) },
	{ .gap = AUO_VLED_FALL, .t = 0, .owner = AUO_BOARD, .min_us = 500, .max_us = MS(10) },
	{ .gap = AUO_VLED_STEP_UP, .t = 0, .owner = AUO_BOARD, .min_us = MS(1) },
	{ .gap = AUO_VLED_STEP_DOWN, .t = 0, .owner = AUO_BOARD, .min_us = MS(1) },
};

static void auo_test_delays_match(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	const struct auo_limit *limits = auo_test_desc(test)->limits;
	const struct auo_row *rows = sheet->edp ? auo_edp_rows : auo_lvds_rows;
	unsigned int num = sheet->edp ? ARRAY_SIZE(auo_edp_rows) : ARRAY_SIZE(auo_lvds_rows);
	unsigned int i, present = 0;

	for (i = 0; i < num; i++) {
		const struct auo_limit *limit = &limits[rows[i].gap];

		KUNIT_EXPECT_EQ_MSG(test, limit->t, rows[i].t, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, limit->min_us, rows[i].min_us, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, limit->max_us, rows[i].max_us, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, limit->owner, rows[i].owner, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, limit->basis == AUO_ASSUMED,
				    !sheet->edp && rows[i].t != 3, "row %u", i);
	}

	for (i = 0; i < AUO_NUM_GAPS; i++)
		present += limits[i].owner != AUO_ABSENT;
	KUNIT_EXPECT_EQ(test, present, num);
}

static void auo_test_identity_matches(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	const struct auo_desc *desc = auo_test_desc(test);

	KUNIT_EXPECT_STREQ(test, desc->model, sheet->model);
	KUNIT_EXPECT_EQ(test, desc->product, sheet->edid[0x0a] | sheet->edid[0x0b] << 8);
	KUNIT_EXPECT_EQ(test, desc->width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, desc->height_mm, sheet->height_mm);
	KUNIT_EXPECT_EQ(test, desc->bpc, sheet->bpc);
}

static struct kunit_case auo_datasheet_cases[] = {
	KUNIT_CASE_PARAM(auo_test_delays_match, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_identity_matches, sheet_gen_params),
	{ }
};

static struct kunit_suite auo_datasheet_suite = {
	.name = "panel_auo_datasheets",
	.test_cases = auo_datasheet_cases,
};

kunit_test_suite(auo_datasheet_suite);

MODULE_DESCRIPTION("KUnit tests for the AUO notebook panel drivers");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: panel-auo-edp panel-auo-lvds");
