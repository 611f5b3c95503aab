// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM controller. Like most, it changes only at the end of a period. */

#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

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

static struct pwm_state vb_pwm_state;
static bool vb_pwm_lost;

/* The period is 0 while the counter stands still. */
static u64 vb_pwm_start_ns;
static u32 vb_pwm_period_ns;

static void vb_pwm_cancel(void)
{
	vb_cancel(VB_PWM_PERIOD);
	vb_cancel(VB_PWM_HIGH);
	vb_cancel(VB_PWM);
}

void vb_pwm_run(u32 period_ns, u32 high_ns)
{
	u64 at = ktime_get_boottime_ns();

	if (vb_pwm_period_ns && at > vb_pwm_start_ns)
		at = vb_pwm_start_ns +
		     DIV_ROUND_UP_ULL(at - vb_pwm_start_ns, vb_pwm_period_ns) * vb_pwm_period_ns;
	else if (vb_pwm_period_ns)
		at = vb_pwm_start_ns;
	vb_pwm_start_ns = at;
	vb_pwm_period_ns = period_ns;

	vb_pwm_cancel();
	if (high_ns) {
		vb_drive_at(at, VB_PWM_PERIOD, period_ns);
		vb_drive_at(at, VB_PWM_HIGH, high_ns);
	}
	vb_drive_at(at, VB_PWM, !!high_ns);
}

void vb_pwm_stop(bool level)
{
	vb_pwm_period_ns = 0;
	vb_pwm_cancel();
	vb_drive(VB_PWM, level);
}

static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	bool inversed = state->polarity == PWM_POLARITY_INVERSED;
	u32 high = state->duty_cycle;

	if (inversed != pwm_inverter)
		high = state->period - high;

	if (vb_fault("pwm", state->enabled && high))
		return -EIO;

	vb_pwm_state = *state;
	vb_pwm_lost &= state->enabled;
	if (!state->enabled)
		vb_pwm_stop(pwm_floats || pwm_inverter);
	else if (!vb_pwm_lost)
		vb_pwm_run(state->period, high);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm_unreadable)
		*state = vb_pwm_state;

	return 0;
}

static const struct pwm_ops vb_pwm_ops = {
	.apply = vb_pwm_apply,
	.get_state = vb_pwm_get_state,
};

void vb_pwm_splash(unsigned int percent)
{
	const struct pwm_state state = {
		.period = splash_period,
		.duty_cycle = splash_period / 100 * percent,
		.polarity = pwm_inverter ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = true,
	};

	vb_pwm_apply(NULL, NULL, &state);
}

/* The registers are lost, and only enabling the channel writes them all again. */
static int vb_pwm_suspend(struct device *dev)
{
	if (!vb_pwm_state.enabled)
		return 0;
	if (pwm_blocks_suspend)
		return -EBUSY;

	vb_pwm_lost = true;
	vb_pwm_stop(false);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vb_pwm_pm, vb_pwm_suspend, NULL);

static int vb_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &vb_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id vb_pwm_match[] = { { .compatible = "vboard,pwm" }, { } };

struct platform_driver vb_pwm_driver = {
	.driver = { .name = "vboard-pwm", .of_match_table = vb_pwm_match, .pm = &vb_pwm_pm },
	.probe = vb_pwm_probe,
};
