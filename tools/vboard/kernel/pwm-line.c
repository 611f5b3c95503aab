// SPDX-License-Identifier: GPL-2.0-only
/* The PWM line. Like most counters, it changes only at the end of a period. */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "vboard.h"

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
