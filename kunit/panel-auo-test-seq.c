// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencer's order and gaps, on a simulated clock.
 *
 * What it does is written down like "510 VDD+ 80", which means: sleep for
 * 510 ms, raise VDD, and return 80 ms after that.
 */

#include <linux/device.h>
#include <linux/math64.h>

#include "panel-auo-test.h"

#define AUO_ALL_PINS	(BIT(AUO_VLED) | BIT(AUO_PWM) | BIT(AUO_LED_EN))

KUNIT_ARRAY_PARAM(sheet, auo_sheets, auo_sheet_name);

static struct {
	struct auo_seq seq;
	struct device *dev;
	ktime_t now, logged, vdd_rose;
	char log[256];
	unsigned int pwm_level;
	int hpd_result;
	bool hpd_lies;
	unsigned long longest_hpd_wait_us;
	unsigned int hpd_calls;
	bool vdd_always_on;
	unsigned int drop_again_ms;
	u32 boot_period_us;
	u32 board_off_us, board_ramp_us;
	unsigned long stuck[2];
} rig;

static void auo_rig_log_time(void)
{
	size_t len = strlen(rig.log);
	u32 us = ktime_us_delta(rig.now, rig.logged);

	if (us % 1000)
		scnprintf(rig.log + len, sizeof(rig.log) - len, " %uus", us);
	else if (us)
		scnprintf(rig.log + len, sizeof(rig.log) - len, " %u", us / 1000);
	rig.logged = rig.now;
}

static int auo_rig_set(struct auo_seq *seq, enum auo_signal signal, unsigned int value)
{
	static const char *const names[] = {
		[AUO_VDD] = " VDD", [AUO_VLED] = " VLED", [AUO_PWM] = " PWM", [AUO_LED_EN] = " LED",
	};
	bool on = value;

	if (rig.stuck[on] & BIT(signal))
		return -EIO;

	auo_rig_log_time();
	strlcat(rig.log, names[signal], sizeof(rig.log));
	strlcat(rig.log, on ? "+" : "-", sizeof(rig.log));
	if (signal == AUO_VDD && !on && !rig.vdd_always_on)
		auo_seq_vdd_dropped(seq);
	if (signal == AUO_VDD && on)
		rig.vdd_rose = rig.now;
	if (signal == AUO_PWM)
		rig.pwm_level = value;

	return 0;
}

static void auo_rig_sleep(unsigned long us)
{
	rig.now = ktime_add_us(rig.now, us);
}

static bool auo_rig_sleep_until(ktime_t deadline)
{
	if (deadline <= rig.now)
		return false;

	/* Another consumer of the rail switches it off while we sleep. */
	if (rig.drop_again_ms) {
		rig.now = ktime_add_ms(rig.now, rig.drop_again_ms);
		rig.drop_again_ms = 0;
		auo_seq_vdd_dropped(&rig.seq);
	}
	rig.now = deadline;

	return true;
}

/* HPD comes 80 ms after VDD, if at all. */
static int auo_rig_wait_hpd(struct auo_seq *seq, unsigned long timeout_us)
{
	ktime_t hpd = ktime_add_ms(rig.vdd_rose, 80);

	rig.hpd_calls++;
	rig.longest_hpd_wait_us = max(rig.longest_hpd_wait_us, timeout_us);
	if (rig.hpd_lies || rig.hpd_result == -EOPNOTSUPP)
		return rig.hpd_result;

	if (rig.hpd_result || ktime_add_us(rig.now, timeout_us) < hpd) {
		auo_rig_sleep(timeout_us);
		return -ETIMEDOUT;
	}
	rig.now = max(rig.now, hpd);

	return 0;
}

static int auo_rig_idle_pwm(struct auo_seq *seq, bool asleep)
{
	return 0;
}

static ktime_t auo_rig_now(void)
{
	return rig.now;
}

static const struct auo_seq_ops auo_rig_ops = {
	.set = auo_rig_set,
	.idle_pwm = auo_rig_idle_pwm,
	.wait_hpd = auo_rig_wait_hpd,
	.now = auo_rig_now,
	.sleep_until = auo_rig_sleep_until,
};

static void auo_rig_forget(void)
{
	rig.log[0] = '\0';
	rig.logged = rig.now;
}

static void auo_rig_idle(unsigned int ms)
{
	auo_rig_sleep(ms * 1000);
	auo_rig_forget();
}

static struct auo_seq *auo_rig_start(struct kunit *test, unsigned long wired, unsigned long found)
{
	const u32 period_us = wired & BIT(AUO_PWM) ? 1000 : 0;
	const struct auo_seq_state state = {
		.wired = wired,
		.high = found,
		.level = 100,
		.pwm_level = 100,
		.period_us = period_us,
		.lag_us = rig.boot_period_us ?: period_us,
		.vdd_off_us = rig.board_off_us,
		.vdd_ramp_us = rig.board_ramp_us,
		.vled_ramp_us = rig.board_ramp_us,
	};

	memset(&rig.seq, 0, sizeof(rig.seq));
	auo_seq_init(&rig.seq, rig.dev, &auo_rig_ops, auo_test_desc(test));
	auo_rig_idle(60000);
	auo_seq_start(&rig.seq, &state);

	return &rig.seq;
}

static struct auo_seq *auo_rig_prepared(struct kunit *test, unsigned long wired)
{
	struct auo_seq *seq = auo_rig_start(test, wired, 0);

	KUNIT_ASSERT_EQ(test, auo_seq_get(seq, AUO_HOLD_DISPLAY), 0);
	auo_rig_forget();

	return seq;
}

static struct auo_seq *auo_rig_lit(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_prepared(test, AUO_ALL_PINS);

	KUNIT_ASSERT_EQ(test, auo_seq_enable(seq), 0);
	auo_rig_idle(1000);

	return seq;
}

/* Check what has happened since the last check; NULL if LVDS is as eDP. */
static void auo_did(struct kunit *test, const char *edp, const char *lvds)
{
	const struct auo_sheet *sheet = test->param_value;

	auo_rig_log_time();
	KUNIT_EXPECT_STREQ(test, skip_spaces(rig.log), sheet->edp || !lvds ? edp : lvds);
	auo_rig_forget();
}

static void auo_test_full_cycle(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_start(test, AUO_ALL_PINS, 0);

	auo_did(test, "", NULL);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "510 VDD+ 80", "510 VDD+ 10");
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 28 PWM+ 22 LED+", "VLED+ 178 PWM+ 22 LED+");
	auo_seq_disable(seq);
	auo_did(test, "LED- 10 PWM- 11 VLED-", "LED- 10 PWM- 11 VLED- 179");
	auo_seq_put(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "VDD-", NULL);

	auo_rig_idle(400);
	rig.hpd_result = -EOPNOTSUPP;
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "110 VDD+ 210", "110 VDD+ 10");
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
		struct auo_seq *seq = auo_rig_prepared(test, cases[i].wired);

		auo_seq_enable(seq);
		auo_seq_disable(seq);
		auo_did(test, cases[i].edp, cases[i].lvds);
	}
}

static void auo_test_brightness(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_lit(test);

	auo_seq_set_level(seq, 1);
	auo_did(test, "PWM+", NULL);
	auo_seq_set_level(seq, 0);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
	auo_seq_set_level(seq, 7);
	auo_did(test, "VLED+ 20 PWM+ 11 LED+", NULL);

	auo_seq_disable(seq);
	auo_rig_forget();
	auo_seq_set_level(seq, 9);
	auo_did(test, "", NULL);
	auo_seq_enable(seq);
	KUNIT_EXPECT_EQ(test, rig.pwm_level, 9);
}

static void auo_test_vdd_stays_for_its_last_user(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_prepared(test, AUO_ALL_PINS);

	auo_seq_get(seq, AUO_HOLD_AUX);
	auo_seq_put(seq, AUO_HOLD_DISPLAY);
	KUNIT_EXPECT_EQ(test, auo_seq_enable(seq), -EIO);
	auo_did(test, "", NULL);
	auo_seq_put(seq, AUO_HOLD_AUX);
	auo_did(test, "VDD-", NULL);
}

static void auo_test_rail_that_stays_up_costs_no_wait(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_prepared(test, AUO_ALL_PINS);

	rig.vdd_always_on = true;
	rig.hpd_result = -EOPNOTSUPP;
	auo_rig_idle(1000);
	auo_seq_put(seq, AUO_HOLD_DISPLAY);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "VDD- VDD+", NULL);
}

static void auo_test_missing_hpd_is_retried(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct auo_seq *seq = auo_rig_start(test, AUO_ALL_PINS, 0);

	rig.hpd_result = -ETIMEDOUT;
	KUNIT_EXPECT_EQ(test, auo_seq_get(seq, AUO_HOLD_DISPLAY), sheet->edp ? -ETIMEDOUT : 0);
	auo_did(test, "510 VDD+ 430 VDD- 510 VDD+ 430 VDD- 510 VDD+ 430 VDD-", "510 VDD+ 10");
	KUNIT_EXPECT_LE(test, rig.longest_hpd_wait_us, 210000);
}

static void auo_test_hpd_that_is_always_high_is_not_believed(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_start(test, AUO_ALL_PINS, 0);

	rig.hpd_lies = true;
	auo_seq_get(seq, AUO_HOLD_EDID);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "510 VDD+ 210", "510 VDD+ 10");
}

static void auo_test_off_time_restarts_if_the_rail_drops_again(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_start(test, AUO_ALL_PINS, 0);

	rig.drop_again_ms = 300;
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "810 VDD+ 80", "810 VDD+ 10");
}

static void auo_test_what_the_board_waits_is_not_waited_again(struct kunit *test)
{
	struct auo_seq *seq;

	rig.hpd_result = -EOPNOTSUPP;
	rig.board_off_us = 509999;
	rig.board_ramp_us = 4000;
	seq = auo_rig_start(test, AUO_ALL_PINS, 0);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "510 VDD+ 206", "510 VDD+ 6");

	rig.board_off_us = 510000;
	rig.board_ramp_us = 30000;
	seq = auo_rig_start(test, AUO_ALL_PINS, 0);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "VDD+ 200", "VDD+");

	auo_seq_enable(seq);
	auo_seq_set_level(seq, 0);
	auo_rig_forget();
	auo_seq_set_level(seq, 7);
	auo_did(test, "VLED+ 10 PWM+ 11 LED+", NULL);
}

static void auo_test_light_stays_down_while_asleep(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_lit(test);

	auo_seq_set_asleep(seq, true);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
	auo_seq_set_level(seq, 9);
	auo_seq_enable(seq);
	auo_did(test, "", NULL);
	auo_seq_set_asleep(seq, false);
	auo_did(test, "VLED+ 20 PWM+ 11 LED+", NULL);
}

static void auo_test_no_pin_moves_once_they_are_gone(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_lit(test);

	rig.stuck[0] = BIT(AUO_PWM);
	auo_seq_stop(seq, true);
	rig.stuck[0] = 0;
	auo_rig_forget();

	auo_seq_disable(seq);
	auo_seq_put(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "", NULL);
}

static void auo_test_failed_pin_leaves_it_dark(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_prepared(test, AUO_ALL_PINS);

	rig.stuck[1] = BIT(AUO_LED_EN);
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 28 PWM+ 22 PWM- 11 VLED-", "VLED+ 178 PWM+ 22 PWM- 11 VLED-");

	rig.stuck[1] = 0;
	auo_seq_set_level(seq, 5);
	auo_rig_forget();

	rig.stuck[0] = BIT(AUO_LED_EN);
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 0), -EIO);
	auo_did(test, "PWM- 11 VLED-", NULL);
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 5), -EIO);
	auo_did(test, "", NULL);

	rig.stuck[0] = 0;
	KUNIT_EXPECT_EQ(test, auo_seq_set_level(seq, 5), 0);
	auo_did(test, "LED- VLED+ 20 PWM+ 11 LED+", NULL);
}

static void auo_test_splash_is_inherited(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct auo_seq *seq;

	/* The bootloader's PWM is slower than ours, and only its first fall waits for that. */
	rig.boot_period_us = 5000;
	seq = auo_rig_start(test, AUO_ALL_PINS, AUO_ALL_PINS | BIT(AUO_VDD) | BIT(AUO_VIDEO));
	auo_did(test, "", NULL);
	auo_seq_get(seq, AUO_HOLD_DISPLAY);
	auo_did(test, "LED- 10 PWM- 15 VLED-", "LED- 10 PWM- 15 VLED- 175");
	KUNIT_EXPECT_EQ(test, rig.hpd_calls, sheet->edp);
	auo_seq_enable(seq);
	auo_did(test, "VLED+ 20 PWM+ 30 LED+", "VLED+ 170 PWM+ 30 LED+");
	auo_seq_set_level(seq, 0);
	auo_did(test, "LED- 10 PWM- 11 VLED-", NULL);
}

static void auo_test_stop_waits_for_the_video_to_end(struct kunit *test)
{
	struct auo_seq *seq = auo_rig_lit(test);

	auo_seq_stop(seq, false);
	auo_did(test, "LED- 10 PWM- 11 VLED-", "LED- 10 PWM- 11 VLED- 179");
	auo_seq_set_level(seq, 9);
	KUNIT_EXPECT_EQ(test, auo_seq_enable(seq), -EIO);
	auo_seq_disable(seq);
	auo_seq_put(seq, AUO_HOLD_DISPLAY);
	KUNIT_EXPECT_EQ(test, auo_seq_get(seq, AUO_HOLD_DISPLAY), -ESHUTDOWN);
	auo_did(test, "VDD- 510", NULL);
}

static int auo_test_seq_init(struct kunit *test)
{
	memset(&rig, 0, sizeof(rig));
	rig.dev = auo_test_device();

	return PTR_ERR_OR_ZERO(rig.dev);
}

static void auo_test_seq_exit(struct kunit *test)
{
	if (!IS_ERR(rig.dev))
		root_device_unregister(rig.dev);
}

static struct kunit_case auo_seq_cases[] = {
	KUNIT_CASE_PARAM(auo_test_full_cycle, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_last_wired_pin_waits_for_video, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_brightness, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_vdd_stays_for_its_last_user, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_rail_that_stays_up_costs_no_wait, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_missing_hpd_is_retried, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_hpd_that_is_always_high_is_not_believed, sheet_gen_params),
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
	.init = auo_test_seq_init,
	.exit = auo_test_seq_exit,
	.test_cases = auo_seq_cases,
};

kunit_test_suite(auo_seq_suite);
