// SPDX-License-Identifier: GPL-2.0-only
/* The duty mapping, against section 5.2.2: 200 Hz to 10 kHz, and 5 to 100%. */

#include "panel-auo-test.h"

KUNIT_ARRAY_PARAM(sheet, auo_sheets, auo_sheet_name);

static const u32 auo_periods_ns[] = { 100000, 333333, 1000000, 1000001, 5000000 };

static void auo_test_period_is_clamped(struct kunit *test)
{
	const struct auo_pwm_limits *limits = &auo_test_desc(test)->pwm;

	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, 0), 100000);
	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, 99999), 100000);
	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, 100001), 100001);
	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, 4999999), 4999999);
	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, 5000001), 5000000);
	KUNIT_EXPECT_EQ(test, auo_pwm_period(limits, BIT_ULL(32) + 1000000), 5000000);
}

static void auo_test_levels_span_the_legal_duty(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	const struct auo_pwm_limits *limits = &auo_test_desc(test)->pwm;
	struct auo_levels levels;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(auo_periods_ns); i++) {
		u32 period = auo_periods_ns[i];
		u32 percent = sheet->slow_pwm_dims_to_1 && period > 1000000 ? 1 : 5;
		u32 lowest;

		auo_levels_init(&levels, limits, period);
		lowest = auo_levels_duty(&levels, 1);
		KUNIT_EXPECT_EQ(test, auo_levels_duty(&levels, 0), 0);
		KUNIT_EXPECT_GE(test, lowest * 100, period * percent);
		KUNIT_EXPECT_LT(test, (lowest - 1) * 100, period * percent);
		KUNIT_EXPECT_EQ(test, auo_levels_duty(&levels, 1023), period);
	}
}

static void auo_test_levels_rise_and_read_back(struct kunit *test)
{
	const struct auo_pwm_limits *limits = &auo_test_desc(test)->pwm;
	struct auo_levels levels;
	unsigned int i, level;

	for (i = 0; i < ARRAY_SIZE(auo_periods_ns); i++) {
		auo_levels_init(&levels, limits, auo_periods_ns[i]);
		KUNIT_EXPECT_EQ(test, auo_levels_nearest(&levels, 1), 1);
		for (level = 1; level <= 1023; level++) {
			u32 duty = auo_levels_duty(&levels, level);

			KUNIT_ASSERT_GT(test, duty, auo_levels_duty(&levels, level - 1));
			KUNIT_ASSERT_EQ(test, auo_levels_nearest(&levels, duty), level);
		}
	}
}

static struct kunit_case auo_backlight_cases[] = {
	KUNIT_CASE_PARAM(auo_test_period_is_clamped, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_levels_span_the_legal_duty, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_levels_rise_and_read_back, sheet_gen_params),
	{ }
};

static struct kunit_suite auo_backlight_suite = {
	.name = "panel_auo_backlight",
	.test_cases = auo_backlight_cases,
};

kunit_test_suite(auo_backlight_suite);
