// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencer's order and gaps, on a simulated clock.
 *
 * What it does is written down like "510 VDD+ 80", which means: sleep for
 * 510 ms, raise VDD, and return 80 ms after that.
 */

#include "panel-auo-test-rig.h"

KUNIT_ARRAY_PARAM(sheet, auo_sheets, auo_sheet_name);

static char auo_log[256];
static ktime_t auo_logged;

static void auo_log_time(void)
{
	size_t len = strlen(auo_log);
	u32 us = ktime_us_delta(auo_rig.now, auo_logged);

	if (us % 1000)
		scnprintf(auo_log + len, sizeof(auo_log) - len, " %uus", us);
	else if (us)
		scnprintf(auo_log + len, sizeof(auo_log) - len, " %u", us / 1000);
	auo_logged = auo_rig.now;
}

static void auo_log_edge(enum auo_signal signal, bool on)
{
	static const char *const names[] = {
		[AUO_VDD] = " VDD", [AUO_VLED] = " VLED", [AUO_PWM] = " PWM", [AUO_LED_EN] = " LED",
	};

	if (signal == AUO_HPD)
		return;

	auo_log_time();
	strlcat(auo_log, names[signal], sizeof(auo_log));
	strlcat(auo_log, on ? "+" : "-", sizeof(auo_log));
}

static void auo_forget(void)
{
	auo_log[0] = '\0';
	auo_logged = auo_rig.now;
}

static void auo_idle(unsigned int ms)
{
	auo_rig_pass(ms);
	auo_forget();
}

static struct auo_seq *auo_start(struct kunit *test, unsigned long wired, unsigned long found)
{
	auo_rig.watch = auo_log_edge;
	auo_forget();

	return auo_rig_start(test, wired, found);
}

static struct auo_seq *auo_prepared(struct kunit *test, unsigned long wired)
{
	struct auo_seq *seq = auo_start(test, wired, 0);

	KUNIT_ASSERT_EQ(test, auo_seq_prepare(seq), 0);
	auo_forget();

	return seq;
}

static struct auo_seq *auo_lit(struct kunit *test)
{
	struct auo_seq *seq = auo_prepared(test, AUO_LIGHT_PINS);

	KUNIT_ASSERT_EQ(test, auo_seq_enable(seq), 0);
	auo_idle(1000);

	return seq;
}

/* Check what has happened since the last check; NULL if LVDS is as eDP. */
static void auo_did(struct kunit *test, const char *edp, const char *lvds)
{
	const struct auo_sheet *sheet = test->param_value;

	auo_log_time();
	KUNIT_EXPECT_STREQ(test, skip_spaces(auo_log), sheet->edp || !lvds ? edp : lvds);
	auo_forget();
}

/* With no HPD an eDP panel gets T1 + T3. */
static void auo_blind(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;

	if (sheet->edp)
		auo_rig.start_ms = 210;
}

static void auo_test_full_cycle(struct kunit *test)
{
	struct auo_seq *seq = auo_start(test, AUO_LIGHT_PINS, 0);

	auo_did(test, "", NULL);
	auo_seq_prepare(seq);
	auo_did(test, "510 VDD+ 80", "510 VDD+ 10");
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 28 PWM+ 22 LED+", "VLED+ 178 PWM+ 22 LED+");
	auo_seq_disable(seq);
	auo_did(test, "LED- 10 PWM- 11 VLED-", "LED- 10 PWM- 11 VLED- 179");
	auo_seq_unprepare(seq);
	auo_rig_pass(400);
	auo_did(test, "100 VDD- 300", "25 VDD- 375");

	auo_blind(test);
	auo_seq_prepare(seq);
	auo_did(test, "210 VDD+ 210", "135 VDD+ 10");
}

static void auo_test_last_wired_pin_waits_for_video(struct kunit *test)
{
	static const struct {
		unsigned long wired;
		const char *edp, *lvds;
	} cases[] = {
		{ BIT(AUO_LED_EN), "50 LED+ LED-", "200 LED+ LED- 200" },
		{ BIT(AUO_PWM), "50 PWM+ PWM- 1", "200 PWM+ PWM- 201" },
		{ BIT(AUO_VLED), "50 VLED+ VLED- 10", "200 VLED+ VLED- 210" },
		{ BIT(AUO_PWM) | BIT(AUO_LED_EN),
		  "28 PWM+ 22 LED+ LED- 10 PWM- 1", "178 PWM+ 22 LED+ LED- 10 PWM- 190" },
		{ BIT(AUO_VLED) | BIT(AUO_LED_EN),
		  "VLED+ 50 LED+ LED- 20 VLED-", "VLED+ 200 LED+ LED- 20 VLED- 180" },
		{ BIT(AUO_VLED) | BIT(AUO_PWM),
		  "VLED+ 50 PWM+ PWM- 11 VLED-", "VLED+ 200 PWM+ PWM- 11 VLED- 190" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct auo_seq *seq = auo_prepared(test, cases[i].wired);

		auo_seq_enable(seq);
		auo_seq_disable(seq);
		auo_did(test, cases[i].edp, cases[i].lvds);
	}
}

static void auo_test_brightness(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_seq_set_level(seq, 1, false);
	auo_did(test, "PWM+", NULL);
	auo_seq_set_level(seq, 0, false);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
	auo_seq_set_level(seq, 7, false);
	auo_did(test, "VLED+ 20 PWM+ 11 LED+", NULL);

	auo_seq_disable(seq);
	auo_forget();
	auo_seq_set_level(seq, 9, false);
	auo_did(test, "", NULL);
	auo_seq_enable(seq);
	KUNIT_EXPECT_EQ(test, auo_rig.pwm_level, 9);
}

static void auo_test_vdd_stays_for_its_last_user(struct kunit *test)
{
	struct auo_seq *seq = auo_prepared(test, AUO_LIGHT_PINS);

	auo_seq_get(seq);
	auo_seq_unprepare(seq);
	KUNIT_EXPECT_EQ(test, auo_seq_enable(seq), -EIO);
	auo_rig_pass(9000);
	auo_did(test, "9000", NULL);
	auo_seq_put(seq);
	auo_rig_pass(3000);
	auo_did(test, "2000 VDD- 1000", "VDD- 3000");
}

static void auo_test_modeset_within_the_grace_keeps_vdd(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_seq_unprepare(seq);
	auo_did(test, "LED- 10 PWM- 11 VLED-", "LED- 10 PWM- 11 VLED- 179");
	auo_rig_pass(24);
	auo_seq_prepare(seq);
	KUNIT_EXPECT_EQ(test, auo_rig.timer, 0);

	/* The timer had run out already, and its work was waiting for the lock. */
	auo_rig_pass(200);
	auo_seq_expire(seq);
	auo_did(test, "224", NULL);
}

static void auo_test_rail_that_stays_up_costs_no_wait(struct kunit *test)
{
	struct auo_seq *seq = auo_prepared(test, AUO_LIGHT_PINS);

	auo_rig.vdd_shared = true;
	auo_blind(test);
	auo_idle(1000);
	auo_seq_unprepare(seq);
	auo_rig_pass(2000);
	auo_seq_prepare(seq);
	auo_did(test, "2000 VDD- VDD+", "VDD- 2000 VDD+");

	/* But firmware may have cut it in a sleep. */
	auo_seq_unprepare(seq);
	auo_seq_suspend(seq);
	auo_idle(3000);
	auo_seq_resume(seq, false);
	auo_rig_pass(4);
	auo_seq_prepare(seq);
	auo_did(test, "4 VDD+ 206", "4 VDD+ 6");
}

static void auo_test_panel_that_does_not_start_is_cycled(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct auo_seq *seq = auo_start(test, AUO_LIGHT_PINS, 0);

	/* An LVDS panel gives no sign of having started. */
	if (!sheet->edp)
		return;

	/* An EDID read and the modeset after it share one round. */
	auo_blind(test);
	auo_rig.stuck[1] = BIT(AUO_HPD);
	KUNIT_EXPECT_EQ(test, auo_seq_get(seq), -ETIMEDOUT);
	auo_did(test, "510 VDD+ 2000 VDD- 510 VDD+ 210 VDD- 510 VDD+ 210 VDD- 510 VDD+ 210 VDD-",
		NULL);
	KUNIT_EXPECT_EQ(test, auo_seq_prepare(seq), -ETIMEDOUT);
	auo_did(test, "510 VDD+ 210 VDD-", NULL);
	KUNIT_EXPECT_EQ(test, auo_rig.timer, 0);

	auo_rig.vdd_shared = true;
	KUNIT_EXPECT_EQ(test, auo_seq_prepare(seq), 0);
	auo_did(test, "510 VDD+ 210 VDD- VDD+", NULL);
}

static void auo_test_panel_starts_once_for_all_its_users(struct kunit *test)
{
	struct auo_seq *seq = auo_start(test, AUO_LIGHT_PINS, 0);

	auo_blind(test);
	auo_seq_get(seq);
	auo_seq_prepare(seq);
	auo_did(test, "510 VDD+ 210", "510 VDD+ 10");
}

static void auo_test_off_time_restarts_if_the_rail_drops_again(struct kunit *test)
{
	struct auo_seq *seq = auo_start(test, AUO_LIGHT_PINS, 0);

	auo_rig.busy_until = ktime_add_ms(auo_rig.now, 300);
	auo_seq_prepare(seq);
	auo_did(test, "810 VDD+ 80", "810 VDD+ 10");
}

static void auo_test_what_the_board_waits_is_not_waited_again(struct kunit *test)
{
	struct auo_seq *seq;

	auo_blind(test);
	auo_rig.found.vdd_off_us = 509999;
	auo_rig.ramp_us = 4000;
	seq = auo_start(test, AUO_LIGHT_PINS, 0);
	auo_seq_prepare(seq);
	auo_did(test, "510 VDD+ 206", "510 VDD+ 6");

	auo_rig.found.vdd_off_us = 510000;
	auo_rig.ramp_us = 30000;
	seq = auo_start(test, AUO_LIGHT_PINS, 0);
	auo_seq_prepare(seq);
	auo_did(test, "VDD+ 200", "VDD+");

	auo_seq_enable(seq);
	auo_seq_set_level(seq, 0, false);
	auo_forget();
	auo_seq_set_level(seq, 7, false);
	auo_did(test, "VLED+ 10 PWM+ 11 LED+", NULL);
}

static void auo_test_light_stays_down_while_asleep(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_seq_suspend(seq);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
	auo_seq_set_level(seq, 9, false);
	auo_seq_enable(seq);
	auo_did(test, "", NULL);
	auo_seq_resume(seq, false);
	auo_did(test, "VLED+ 20 PWM+ 11 LED+", NULL);

	/* Pins that only may be high are not taken for a light. */
	auo_seq_suspend(seq);
	auo_idle(3000);
	auo_rig.found.high = AUO_LIGHT_PINS;
	auo_seq_resume(seq, false);
	auo_did(test, "LED- 10 PWM- 11 VLED- VLED+ 20 PWM+ 11 LED+", NULL);
}

static void auo_test_no_pin_moves_once_they_are_gone(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_rig.stuck[0] = BIT(AUO_PWM);
	auo_seq_stop(seq, true);
	auo_rig.stuck[0] = 0;
	auo_forget();

	auo_seq_disable(seq);
	auo_seq_unprepare(seq);
	auo_did(test, "", NULL);
}

static void auo_test_failed_pin_leaves_it_dark(struct kunit *test)
{
	struct auo_seq *seq = auo_prepared(test, AUO_LIGHT_PINS);

	auo_rig.stuck[1] = BIT(AUO_LED_EN);
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 28 PWM+ 22 PWM- 11 VLED-", "VLED+ 178 PWM+ 22 PWM- 11 VLED-");

	auo_rig.stuck[1] = 0;
	auo_seq_set_level(seq, 5, false);
	auo_forget();

	auo_rig.stuck[0] = BIT(AUO_LED_EN);
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 0, false), -EIO);
	auo_did(test, "PWM- 11 VLED-", NULL);

	auo_rig.stuck[0] = 0;
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 5, false), 0);
	auo_did(test, "LED- VLED+ 20 PWM+ 11 LED+", NULL);
}

static void auo_test_failed_pin_that_may_be_high_is_gone_past(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_rig.stuck[0] = BIT(AUO_LED_EN);
	auo_seq_set_level(seq, 0, false);
	auo_forget();
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 5, false), -EIO);
	auo_did(test, "VLED+ 20 PWM+", NULL);

	auo_rig.stuck[0] = 0;
	auo_seq_set_level(seq, 0, false);
	auo_forget();
	auo_rig.stuck[1] = BIT(AUO_VLED);
	auo_rig.unreadable = BIT(AUO_VLED);
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 5, false), -EIO);
	auo_did(test, "20 PWM+ 11 LED+", NULL);
}

static void auo_test_splash_is_inherited(struct kunit *test)
{
	struct auo_seq *seq;

	/* The bootloader's PWM is slower than ours, and only its first fall waits for that. */
	auo_rig.found = (struct auo_found){ .level = 100, .period_us = 5000 };
	seq = auo_start(test, AUO_LIGHT_PINS, AUO_LIGHT_PINS | BIT(AUO_VDD) | BIT(AUO_VIDEO));
	auo_did(test, "", NULL);
	auo_seq_prepare(seq);
	auo_did(test, "LED- 10 PWM- 15 VLED-", "LED- 10 PWM- 15 VLED- 175");
	KUNIT_EXPECT_EQ(test, auo_rig.tried[1], BIT(AUO_HPD));
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 20 PWM+ 30 LED+", "VLED+ 170 PWM+ 30 LED+");
	auo_seq_set_level(seq, 0, false);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
}

static void auo_test_stop_waits_for_the_video_to_end(struct kunit *test)
{
	struct auo_seq *seq = auo_lit(test);

	auo_seq_stop(seq, false);
	auo_did(test, "LED- 10 PWM- 11 VLED-", "LED- 10 PWM- 11 VLED- 179");
	auo_seq_set_level(seq, 9, false);
	KUNIT_EXPECT_EQ(test, auo_seq_enable(seq), -EIO);
	auo_seq_disable(seq);
	auo_seq_unprepare(seq);
	KUNIT_EXPECT_EQ(test, auo_seq_prepare(seq), -ESHUTDOWN);
	auo_did(test, "VDD- 510", NULL);
}

static struct kunit_case auo_seq_cases[] = {
	KUNIT_CASE_PARAM(auo_test_full_cycle, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_last_wired_pin_waits_for_video, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_brightness, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_vdd_stays_for_its_last_user, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_rail_that_stays_up_costs_no_wait, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_panel_that_does_not_start_is_cycled, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_panel_starts_once_for_all_its_users, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_modeset_within_the_grace_keeps_vdd, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_failed_pin_that_may_be_high_is_gone_past, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_off_time_restarts_if_the_rail_drops_again, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_what_the_board_waits_is_not_waited_again, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_light_stays_down_while_asleep, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_no_pin_moves_once_they_are_gone, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_failed_pin_leaves_it_dark, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_splash_is_inherited, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_stop_waits_for_the_video_to_end, sheet_gen_params),
	{ }
};

static struct kunit_suite auo_seq_suite = {
	.name = "panel_auo_seq",
	.init = auo_rig_init,
	.exit = auo_rig_exit,
	.test_cases = auo_seq_cases,
};

kunit_test_suite(auo_seq_suite);
