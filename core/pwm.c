// SPDX-License-Identifier: GPL-2.0-only
/* Getting the dimming signal out of a PWM controller, whatever its habits. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "desc.h"
#include "pwm.h"
#include "signals.h"

static bool suspend_disables_pwm;
module_param(suspend_disables_pwm, bool, 0644);
MODULE_PARM_DESC(suspend_disables_pwm, "Disable the PWM for suspend even if it is the only pin");

int auo_pwm_get(struct device *dev, struct auo_pwm *pwm, const struct auo_pwm_limits *limits)
{
	pwm->limits = limits;
	pwm->levels.max = 1;
	if (!of_property_present(dev->of_node, "pwms"))
		return 0;

	pwm->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->pwm))
		return dev_err_probe(dev, PTR_ERR(pwm->pwm), "failed to get pwms\n");

	auo_levels_init(&pwm->levels, limits, pwm->pwm->args.period);

	return 0;
}

u32 auo_pwm_period_us(const struct auo_pwm *pwm)
{
	return DIV_ROUND_UP(pwm->levels.period_ns, NSEC_PER_USEC);
}

/* Read the hardware, with the duty in our polarity. Return: whether it can be read. */
static bool auo_pwm_read(struct auo_pwm *pwm, struct pwm_state *state)
{
	*state = (struct pwm_state){};
	if (pwm_get_state_hw(pwm->pwm, state))
		return false;

	state->duty_cycle = min(state->duty_cycle, state->period);
	if (!state->enabled)
		state->duty_cycle = 0;
	else if (state->polarity != pwm->pwm->args.polarity)
		state->duty_cycle = state->period - state->duty_cycle;

	return true;
}

bool auo_pwm_is_off(struct auo_pwm *pwm)
{
	struct pwm_state state;

	return auo_pwm_read(pwm, &state) && !state.duty_cycle;
}

/* Fill in the level and the period, if the PWM is seen to run. */
void auo_pwm_survey(struct auo_pwm *pwm, struct auo_found *found, bool slept)
{
	struct pwm_state state;

	pwm->stale = slept;
	if (!pwm->pwm || !auo_pwm_read(pwm, &state) || !state.duty_cycle)
		return;

	found->period_us = DIV_ROUND_UP(auo_pwm_period(pwm->limits, state.period), NSEC_PER_USEC);
	found->level = auo_levels_nearest(&pwm->levels,
					  mul_u64_u64_div_u64(state.duty_cycle,
							      pwm->levels.period_ns, state.period));
}

static int auo_pwm_apply(struct auo_pwm *pwm, unsigned int level, bool enabled)
{
	struct pwm_state state;

	pwm_init_state(pwm->pwm, &state);
	state.period = pwm->levels.period_ns;
	state.duty_cycle = auo_levels_duty(&pwm->levels, level);
	state.enabled = enabled;

	/* The core drops a request that equals the last. At zero duty this bit changes nothing. */
	if (pwm->stale && enabled && !level)
		state.usage_power = !pwm->pwm->state.usage_power;

	return pwm_apply_might_sleep(pwm->pwm, &state);
}

int auo_pwm_set(struct auo_pwm *pwm, unsigned int level)
{
	/* Only a channel that was disabled is set up afresh. The light is due, so it may float. */
	if (level && pwm->stale)
		pwm->stale = auo_pwm_apply(pwm, 0, false);

	return auo_pwm_apply(pwm, level, true);
}

/*
 * An enabled PWM can keep its chip powered, block its suspend, or fail to come
 * back from that. But a disabled one need not rest at its inactive level, and
 * an inverted one seldom does. So it is disabled only if it is @gated, which is
 * when another pin keeps the light out, and an inverted one only for suspend.
 */
int auo_pwm_idle(struct auo_pwm *pwm, bool gated, bool asleep)
{
	bool enabled = asleep ? !gated && !suspend_disables_pwm :
				!gated || pwm->pwm->args.polarity != PWM_POLARITY_NORMAL;

	/* Its driver may be suspended by now. */
	if (asleep && enabled == pwm_is_enabled(pwm->pwm))
		return 0;

	return auo_pwm_apply(pwm, 0, enabled);
}
