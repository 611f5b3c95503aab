// SPDX-License-Identifier: GPL-2.0-only
/* The drivers' tables against the datasheets, all version 1.0. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "panel-auo-test.h"
#include "panel-auo-test-edids.h"

/* Sections 2.1, 5.2.2 and 6.3. Where there is no limit, that of a DRM mode stands in. */
const struct auo_sheet auo_sheets[] = {
	{ "auo,b156han02.1", "B156HAN02.1", true, b156han02_1_edid, 344, 193, 6,
	  { 1, 149100 - 1 }, { 2000, 2320 }, { 1084, 3080 }, true },
	{ "auo,b156xtn04.3", "B156XTN04.3", false, b156xtn04_3_edid, 344, 193, 6,
	  { 66900, 80000 }, { 1416, 65535 }, { 788, 65535 } },
	{ "auo,b156zan03.1", "B156ZAN03.1", true, b156zan03_1_edid, 344, 193, 8,
	  { 533300, 533500 }, { 4000, 4000 }, { 2222, 2222 } },
	{ "auo,b173han04.2", "B173HAN04.2", true, b173han04_2_edid, 382, 215, 8,
	  { 144000, 144000 }, { 2100, 2100 }, { 1142, 1428 } },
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
	{ AUO_VDD_RISE, 1, 500, MS(10), AUO_BOARD },
	{ AUO_VDD_TO_BLACK, 2, 0, MS(200), AUO_PANEL },
	{ AUO_VDD_TO_HPD, 3, 0, MS(200), AUO_PANEL },
	{ AUO_HPD_TO_TRAINING, 4, 0, 0, AUO_SOURCE },
	{ AUO_TRAINING, 5, 0, 0, AUO_SOURCE },
	{ AUO_LINK_IDLE, 6, 0, 0, AUO_SOURCE },
	{ AUO_VIDEO_TO_PICTURE, 7, 0, MS(50), AUO_PANEL },
	{ AUO_VIDEO_TO_LED, 8, MS(50), 0, AUO_DRIVER },
	{ AUO_LED_TO_VIDEO_OFF, 9, 0, 0, AUO_DRIVER },
	{ AUO_VIDEO_TO_VDD_OFF, 10, 0, MS(500), AUO_DRIVER },
	{ AUO_VDD_FALL, 11, 0, MS(10), AUO_BOARD },
	{ AUO_VDD_OFF, 12, MS(500), 0, AUO_DRIVER },
	{ AUO_VLED_RISE, 13, 500, MS(10), AUO_BOARD },
	{ AUO_VLED_TO_PWM, 14, MS(10), 0, AUO_DRIVER },
	{ AUO_PWM_TO_LED, 15, MS(10), 0, AUO_DRIVER },
	{ AUO_LED_TO_PWM_OFF, 16, MS(10), 0, AUO_DRIVER },
	{ AUO_PWM_TO_VLED_OFF, 17, MS(10), 0, AUO_DRIVER },
	{ AUO_VLED_FALL, 18, 500, MS(10), AUO_BOARD },
	{ AUO_VLED_STEP_UP, 19, MS(1), 0, AUO_BOARD },
	{ AUO_VLED_STEP_DOWN, 20, MS(1), 0, AUO_BOARD },
};

/* Section 6.4.1 of B156XTN04.3 gives T3 and the minima of T1 and T12. The rest is assumed. */
static const struct auo_row auo_lvds_rows[] = {
	{ AUO_VDD_RISE, 1, 500, MS(10), AUO_BOARD },
	{ AUO_VIDEO_TO_LED, 3, MS(200), 0, AUO_DRIVER },
	{ AUO_VLED_RISE, 12, 500, MS(10), AUO_BOARD },
	{ AUO_VDD_TO_VIDEO, 0, MS(10), MS(50), AUO_DRIVER },
	{ AUO_LED_TO_VIDEO_OFF, 0, MS(200), 0, AUO_DRIVER },
	{ AUO_VIDEO_TO_VDD_OFF, 0, 0, MS(50), AUO_DRIVER },
	{ AUO_VDD_FALL, 0, 0, MS(10), AUO_BOARD },
	{ AUO_VDD_OFF, 0, MS(500), 0, AUO_DRIVER },
	{ AUO_VLED_TO_PWM, 0, MS(10), 0, AUO_DRIVER },
	{ AUO_PWM_TO_LED, 0, MS(10), 0, AUO_DRIVER },
	{ AUO_LED_TO_PWM_OFF, 0, MS(10), 0, AUO_DRIVER },
	{ AUO_PWM_TO_VLED_OFF, 0, MS(10), 0, AUO_DRIVER },
	{ AUO_VLED_FALL, 0, 500, MS(10), AUO_BOARD },
	{ AUO_VLED_STEP_UP, 0, MS(1), 0, AUO_BOARD },
	{ AUO_VLED_STEP_DOWN, 0, MS(1), 0, AUO_BOARD },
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
	KUNIT_EXPECT_EQ(test, desc->normally_white, !strcmp(sheet->model, "B156XTN04.3"));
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
