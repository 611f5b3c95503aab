// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM controller, which can take on the habits of real ones. */

#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/workqueue.h>

#include "vboard.h"

static unsigned int splash_period = 1000000;
module_param(splash_period, uint, 0444);
MODULE_PARM_DESC(splash_period, "the bootloader's PWM period in ns");

static bool pwm_inverter;
module_param(pwm_inverter, bool, 0444);
MODULE_PARM_DESC(pwm_inverter, "the PWM passes an inverter");

static bool pwm_floats;
module_param(pwm_floats, bool, 0444);
MODULE_PARM_DESC(pwm_floats, "a PWM that is disabled floats high at the panel");

static bool pwm_unreadable;
module_param(pwm_unreadable, bool, 0444);
MODULE_PARM_DESC(pwm_unreadable, "the PWM cannot tell its state");

static bool pwm_blocks_suspend;
module_param(pwm_blocks_suspend, bool, 0444);
MODULE_PARM_DESC(pwm_blocks_suspend, "the PWM refuses to suspend while it is enabled");

static unsigned int pwm_step;
module_param(pwm_step, uint, 0644);
MODULE_PARM_DESC(pwm_step, "period and pulse are rounded down to a multiple of this many ns");

static unsigned int pwm_period_step;
module_param(pwm_period_step, uint, 0644);
MODULE_PARM_DESC(pwm_period_step, "a longer step for the period alone");

static unsigned int pwm_counts;
module_param(pwm_counts, uint, 0644);
MODULE_PARM_DESC(pwm_counts, "a period is this many ticks, each 52 ns times a power of two");

static unsigned int pwm_shares;
module_param(pwm_shares, uint, 0644);
MODULE_PARM_DESC(pwm_shares, "the duty is rounded to the nearest of this many shares");

static unsigned int pwm_shortest;
module_param(pwm_shortest, uint, 0644);
MODULE_PARM_DESC(pwm_shortest, "it cannot be enabled at a period of fewer ns");

static unsigned int pwm_longest;
module_param(pwm_longest, uint, 0644);
MODULE_PARM_DESC(pwm_longest, "or at one of more");

static bool pwm_normal_only;
module_param(pwm_normal_only, bool, 0644);
MODULE_PARM_DESC(pwm_normal_only, "it refuses to invert");

static bool pwm_rests_inactive;
module_param(pwm_rests_inactive, bool, 0644);
MODULE_PARM_DESC(pwm_rests_inactive, "when disabled it keeps to its polarity");

static bool pwm_toggles;
module_param(pwm_toggles, bool, 0644);
MODULE_PARM_DESC(pwm_toggles, "told to stop when its driver has not started it, it starts");

static bool pwm_reads_late;
module_param(pwm_reads_late, bool, 0644);
MODULE_PARM_DESC(pwm_reads_late, "it reads back the pulse that is going out, not the next");

static bool pwm_misreads;
module_param(pwm_misreads, bool, 0644);
MODULE_PARM_DESC(pwm_misreads, "it reads back a duty of 0");

static bool pwm_read_fails;
module_param(pwm_read_fails, bool, 0444);
MODULE_PARM_DESC(pwm_read_fails, "reading it back gives an error");

static bool pwm_keeps_running;
module_param(pwm_keeps_running, bool, 0644);
MODULE_PARM_DESC(pwm_keeps_running, "suspend does nothing to it");

static bool pwm_loses_clock;
module_param(pwm_loses_clock, bool, 0444);
MODULE_PARM_DESC(pwm_loses_clock, "it stops a second after its probe, unless its driver started it");

/* Its registers */
static struct pwm_state vb_pwm_state;
static bool vb_pwm_lost;

/* What its driver believes */
static bool vb_pwm_started;

static void vb_pwm_round(struct pwm_state *state)
{
	u32 period = state->period, duty = state->duty_cycle, step = pwm_step ?: 1;

	period = rounddown(period, pwm_period_step ?: step);
	if (pwm_counts) {
		step = 52 * rounddown_pow_of_two(period / pwm_counts / 52 ?: 1);
		period = step * pwm_counts;
	}
	if (pwm_shares && period) {
		u64 shares = DIV_ROUND_CLOSEST_ULL((u64)duty * pwm_shares, period);

		duty = DIV_ROUND_UP_ULL(shares * period, pwm_shares);
	}

	state->period = period;
	state->duty_cycle = duty >= period ? period : rounddown(duty, step);
}

static u32 vb_pwm_high(const struct pwm_state *state)
{
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;

	return inversed != pwm_inverter ? state->period - state->duty_cycle : state->duty_cycle;
}

static void vb_pwm_write(const struct pwm_state *state)
{
	bool rests_high = pwm_rests_inactive && state->polarity == PWM_POLARITY_INVERSED;

	vb_pwm_state = *state;
	vb_pwm_lost &= state->enabled;
	if (!state->enabled)
		vb_pwm_stop(pwm_floats || rests_high != pwm_inverter);
	else if (!vb_pwm_lost)
		vb_pwm_run(state->period, vb_pwm_high(state));
}

static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *wanted)
{
	struct pwm_state state = *wanted;

	if (pwm_normal_only && state.polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;
	if (state.enabled && (state.period < pwm_shortest || state.period > (pwm_longest ?: ~0U)))
		return -EINVAL;

	vb_pwm_round(&state);
	if (vb_fault("pwm", state.enabled && vb_pwm_high(&state)))
		return -EIO;

	state.enabled |= pwm_toggles && !vb_pwm_started;
	vb_pwm_started = state.enabled;
	vb_pwm_write(&state);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	if (pwm_read_fails)
		return -EIO;

	*state = vb_pwm_state;
	if (pwm_reads_late && state->enabled) {
		state->duty_cycle = vb_level(VB_PWM) ? vb_level(VB_PWM_HIGH) : 0;
		state->duty_cycle = vb_pwm_high(state);
	}
	if (pwm_misreads)
		state->duty_cycle = 0;

	return 0;
}

static const struct pwm_ops vb_pwm_ops = { .apply = vb_pwm_apply, .get_state = vb_pwm_get_state };
static const struct pwm_ops vb_pwm_unreadable_ops = { .apply = vb_pwm_apply };

void vb_pwm_splash(unsigned int percent)
{
	const struct pwm_state state = {
		.period = splash_period,
		.duty_cycle = splash_period / 100 * percent,
		.polarity = pwm_inverter ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = true,
	};

	vb_pwm_lost = false;
	vb_pwm_write(&state);
}

/* The registers are lost, and only enabling the channel writes them all again. */
static int vb_pwm_suspend(struct device *dev)
{
	if (!vb_pwm_state.enabled || pwm_keeps_running)
		return 0;
	if (pwm_blocks_suspend)
		return -EBUSY;

	vb_pwm_lost = true;
	vb_pwm_stop(false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vb_pwm_pm, vb_pwm_suspend, NULL);

static void vb_pwm_gate_unused_clock(struct work_struct *work)
{
	if (!vb_pwm_started)
		vb_pwm_stop(false);
}

static DECLARE_DELAYED_WORK(vb_pwm_gate, vb_pwm_gate_unused_clock);

static int vb_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = pwm_unreadable ? &vb_pwm_unreadable_ops : &vb_pwm_ops;
	if (pwm_loses_clock)
		schedule_delayed_work(&vb_pwm_gate, HZ);

	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id vb_pwm_match[] = { { .compatible = "vboard,pwm" }, { } };

struct platform_driver vb_pwm_driver = {
	.driver = { .name = "vboard-pwm", .of_match_table = vb_pwm_match, .pm = &vb_pwm_pm },
	.probe = vb_pwm_probe,
};
