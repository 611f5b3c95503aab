// SPDX-License-Identifier: GPL-2.0-only
/* Simulated pins and a simulated clock for the sequencer. */

#include "panel-auo-test-rig.h"

struct auo_rig auo_rig;

static bool auo_rig_fails(enum auo_signal signal, bool on)
{
	auo_rig.tried[on] |= BIT(signal);

	return auo_rig.stuck[on] & BIT(signal);
}

static int auo_rig_set(struct auo_pins *pins, enum auo_signal signal, unsigned int value)
{
	if (!value && !(auo_rig.high & BIT(signal)))
		return 0;
	if (auo_rig_fails(signal, value))
		return -EIO;

	auo_rig.watch(signal, value);
	__assign_bit(signal, &auo_rig.high, value);
	if (signal == AUO_VDD && !value && !auo_rig.vdd_shared)
		auo_seq_vdd_fell(&auo_rig.seq);
	if (signal == AUO_PWM)
		auo_rig.pwm_level = value;

	return 0;
}

static bool auo_rig_is_off(struct auo_pins *pins, enum auo_signal signal)
{
	if (signal == AUO_VDD && auo_rig.vdd_left_on)
		return false;

	return !((auo_rig.high | auo_rig.unreadable) & BIT(signal));
}

static void auo_rig_survey(struct auo_pins *pins, struct auo_found *found, enum auo_absence after)
{
	*found = auo_rig.found;
	auo_rig.high |= found->high;
	auo_rig.found = (struct auo_found){};
}

static bool auo_rig_sleep_until(ktime_t deadline)
{
	if (deadline <= auo_rig.now)
		return false;

	if (auo_rig.busy_until > auo_rig.now && !(auo_rig.high & BIT(AUO_VDD))) {
		auo_rig.now = min(deadline, auo_rig.busy_until);
		auo_seq_vdd_fell(&auo_rig.seq);
	}
	auo_rig.now = deadline;

	return true;
}

static int auo_rig_wait_start(struct auo_pins *pins, ktime_t powered, bool patient)
{
	bool dead = auo_rig_fails(AUO_HPD, true);

	auo_rig.watch(AUO_HPD, true);
	if (dead && patient)
		auo_rig.now = ktime_add_ms(auo_rig.now, 2000);
	auo_rig.now = max(auo_rig.now, ktime_add_ms(powered, auo_rig.start_ms));

	return dead ? -ETIMEDOUT : 0;
}

static int auo_rig_idle_pwm(struct auo_pins *pins, bool asleep)
{
	return 0;
}

static u32 auo_rig_period_us(struct auo_pins *pins)
{
	return auo_rig.period_us;
}

static void auo_rig_set_timer(struct auo_pins *pins, ktime_t due)
{
	auo_rig.timer = due;
}

static ktime_t auo_rig_now(void)
{
	return auo_rig.now;
}

static void auo_rig_log(const char *level, const struct device *dev, const char *fmt, ...)
{
	auo_rig.messages++;
}

static const struct auo_ops auo_rig_ops = {
	.survey = auo_rig_survey,
	.set = auo_rig_set,
	.is_off = auo_rig_is_off,
	.idle_pwm = auo_rig_idle_pwm,
	.period_us = auo_rig_period_us,
	.start = auo_rig_wait_start,
	.now = auo_rig_now,
	.sleep_until = auo_rig_sleep_until,
	.set_timer = auo_rig_set_timer,
	.log = auo_rig_log,
};

/* Let time pass, in which the timer may run out. */
void auo_rig_pass(unsigned int ms)
{
	ktime_t end = ktime_add_ms(auo_rig.now, ms);

	if (auo_rig.timer && auo_rig.timer <= end) {
		auo_rig.now = max(auo_rig.now, auo_rig.timer);
		auo_seq_expire(&auo_rig.seq);
	}
	auo_rig.now = end;
}

/* Probe this case's panel, with these pins of the light wired and these signals found high. */
struct auo_seq *auo_rig_start(struct kunit *test, unsigned long wired, unsigned long found)
{
	/* The link drivers' own figures are measured on the virtual board. */
	static const struct auo_link edp = {
		.grace_ms = 100, .idle_grace_ms = 2000, .start_fault = "no HPD",
	};
	static const struct auo_link lvds = { .grace_ms = 25, .start_fault = "no start" };
	const struct auo_sheet *sheet = test->param_value;
	const struct auo_board board = {
		.wired = wired,
		.vdd_ramp_us = auo_rig.ramp_us,
		.vled_ramp_us = auo_rig.ramp_us,
	};
	struct auo_status status;

	auo_rig.start_ms = auo_rig.start_ms ?: sheet->edp ? 80 : 10;
	auo_rig.period_us = wired & BIT(AUO_PWM) ? 1000 : 0;
	auo_rig.found.high = found;
	auo_rig.high = 0;
	auo_rig.timer = 0;
	auo_seq_init(&auo_rig.seq, auo_rig.dev, auo_test_desc(test), sheet->edp ? &edp : &lvds,
		     &auo_rig_ops, NULL);
	auo_seq_start(&auo_rig.seq, &board, 100, 100, &status);

	return &auo_rig.seq;
}

int auo_rig_init(struct kunit *test)
{
	auo_rig = (struct auo_rig){ .dev = auo_test_device(), .now = 60LL * NSEC_PER_SEC };

	return PTR_ERR_OR_ZERO(auo_rig.dev);
}

void auo_rig_exit(struct kunit *test)
{
	if (!IS_ERR(auo_rig.dev))
		root_device_unregister(auo_rig.dev);
}
