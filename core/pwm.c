// SPDX-License-Identifier: GPL-2.0-only
/* Getting the dimming signal out of a PWM controller, whatever its habits. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/moduleparam.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "desc.h"
#include "pwm.h"
#include "signals.h"
#include "timer.h"

static bool suspend_disables_pwm;
module_param(suspend_disables_pwm, bool, 0644);
MODULE_PARM_DESC(suspend_disables_pwm, "Disable the PWM for suspend even if it is the only pin");

int auo_pwm_get(struct device *dev, struct auo_pwm *pwm, const struct auo_pwm_limits *limits)
{
	pwm->dev = dev;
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

/* Return: the period that a node's pwms property gives, or 0. */
u32 auo_pwm_node_period(const struct device_node *np)
{
	struct of_phandle_args spec = {};
	u32 period_ns;

	if (of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &spec))
		return 0;
	of_node_put(spec.np);

	/* The period follows the channel, but a specifier may lack either. */
	period_ns = max(spec.args[0], spec.args[1]);

	return spec.args_count > 2 || period_ns > U8_MAX ? period_ns : 0;
}

/* Warn if a node asks for an illegal period. One that it leaves to the PWM is not its fault. */
void auo_pwm_warn_period(struct device *dev, const struct device_node *np,
			 const struct auo_pwm_limits *limits, const char *verb)
{
	u32 period_ns = auo_pwm_node_period(np), legal_ns = auo_pwm_period(limits, period_ns);

	if (period_ns && period_ns != legal_ns)
		dev_warn(dev, "%pOFn: pwms: period %u ns (%lu Hz) is outside %u to %u Hz; %s %lu Hz\n",
			 np, period_ns, NSEC_PER_SEC / period_ns, limits->hz.min, limits->hz.max,
			 verb, NSEC_PER_SEC / legal_ns);
}

/* A period that is too short may be only a scale, with the real one left to firmware. */
u32 auo_pwm_period_us(const struct auo_pwm *pwm)
{
	u32 period_ns = pwm->levels.period_ns;

	if (pwm->pwm && period_ns < auo_pwm_period(pwm->limits, 0))
		period_ns = auo_pwm_period(pwm->limits, U64_MAX);

	return DIV_ROUND_UP(period_ns, NSEC_PER_USEC);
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

/* Fill in the level and the period, if the PWM is seen to run. Return: false if it is unknown. */
bool auo_pwm_survey(struct auo_pwm *pwm, struct auo_found *found, bool slept)
{
	struct pwm_state state;

	pwm->stale = slept;
	if (!pwm->pwm || !auo_pwm_read(pwm, &state))
		return !pwm->pwm;
	if (!state.duty_cycle)
		return true;

	found->period_us = DIV_ROUND_UP(auo_pwm_period(pwm->limits, state.period), NSEC_PER_USEC);
	found->level = auo_levels_nearest(&pwm->levels,
					  mul_u64_u64_div_u64(state.duty_cycle,
							      pwm->levels.period_ns, state.period));

	return true;
}

/*
 * Ask for what the PWM is doing already, as some drivers keep its clocks on only from then.
 * The core would drop a request that equals its own reading, so one bit differs: it
 * lets the driver shift the pulse within its period. A refusal changes nothing.
 */
void auo_pwm_hold(struct auo_pwm *pwm)
{
	struct pwm_state state = {};

	if (pwm_get_state_hw(pwm->pwm, &state))
		return;

	state.usage_power = !pwm->pwm->state.usage_power;
	pwm_apply_might_sleep(pwm->pwm, &state);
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

/* Run at another period, unless the PWM refuses. Many look at it only when they are enabled. */
static int auo_pwm_try(struct auo_pwm *pwm, unsigned int level, u32 period_ns)
{
	const struct auo_levels before = pwm->levels;
	int ret;

	pwm->levels.period_ns = period_ns;
	pwm->levels.floor_ns = auo_pwm_floor(pwm->limits, period_ns);
	ret = auo_pwm_apply(pwm, level, true);
	if (ret)
		pwm->levels = before;

	return ret;
}

/* The shortest legal pulse, at the period that was read back. */
static u32 auo_pwm_least_ns(struct auo_pwm *pwm, const struct pwm_state *hw)
{
	return auo_pwm_floor(pwm->limits, min_t(u64, hw->period, pwm->levels.period_ns));
}

/*
 * Settle on a period, the first time that the PWM is used. That is at zero duty,
 * unless a bootloader's picture is being dimmed.
 */
static int auo_pwm_prove(struct auo_pwm *pwm, unsigned int level)
{
	u32 ours_ns = pwm->levels.period_ns, theirs_ns = pwm->pwm->args.period;
	u32 shortest_ns = auo_pwm_period(pwm->limits, 0);
	struct auo_levels *levels = &pwm->levels;
	struct pwm_state hw;
	u64 real_ns;
	int ret;

	if (pwm->proven)
		return 0;

	/* A correction that is refused twice gives way to what pwm-backlight would ask for. */
	ret = auo_pwm_try(pwm, level, ours_ns);
	if (ret && ours_ns != theirs_ns)
		ret = auo_pwm_try(pwm, level, ours_ns) ? auo_pwm_try(pwm, level, theirs_ns) : 0;
	if (ret)
		return ret;

	pwm->proven = true;
	auo_pwm_warn_period(pwm->dev, pwm->dev->of_node, pwm->limits,
			    levels->period_ns == ours_ns ? "using" :
							   "keeping it, as the PWM refuses");

	/* It may round the period down, to one that is too short. Unseen, allow for a sixteenth. */
	do {
		real_ns = auo_pwm_read(pwm, &hw) && hw.period ? hw.period :
			  levels->period_ns - levels->period_ns / 16;
	} while (real_ns < shortest_ns && levels->period_ns >= shortest_ns &&
		 levels->period_ns < 3 * shortest_ns &&
		 !auo_pwm_try(pwm, level, levels->period_ns + levels->period_ns / 8));

	/* One that is not seen to be exact rounds the pulse too. Allow for a step of 8 bits. */
	if (hw.period != levels->period_ns)
		levels->floor_ns = max(levels->floor_ns, auo_pwm_least_ns(pwm, &hw)) +
				   levels->period_ns / 256;

	return 0;
}

/* Return: how much shorter than legal a pulse is. A driver's arithmetic loses a bit or two. */
static u32 auo_pwm_shortfall(struct auo_pwm *pwm, const struct pwm_state *hw)
{
	u32 least_ns = auo_pwm_least_ns(pwm, hw);

	return hw->duty_cycle + 2 < least_ns ? least_ns - hw->duty_cycle : 0;
}

/* A PWM rounds the pulse down to its step. Raise the floor until what comes out is legal. */
static int auo_pwm_keep_floor(struct auo_pwm *pwm, unsigned int level)
{
	struct auo_levels *levels = &pwm->levels;
	u32 floor_ns = levels->floor_ns, more_ns = 0;
	struct pwm_state hw;
	int ret = 0;

	while (!ret && !pwm->misreads && auo_pwm_read(pwm, &hw)) {
		u32 duty_ns = auo_levels_duty(levels, level);

		/* Some tell of a change only once the period has ended. */
		if (auo_pwm_shortfall(pwm, &hw) || hw.duty_cycle > duty_ns + duty_ns / 8) {
			auo_sleep_until(ktime_add_us(ktime_get_boottime(), auo_pwm_period_us(pwm)));
			auo_pwm_read(pwm, &hw);
		}
		if (!auo_pwm_shortfall(pwm, &hw))
			break;

		more_ns = max3(2 * more_ns, auo_pwm_shortfall(pwm, &hw), levels->period_ns >> 10);
		pwm->misreads = duty_ns + more_ns > levels->period_ns / 3;
		levels->floor_ns = pwm->misreads ? floor_ns : duty_ns + more_ns;
		ret = auo_pwm_apply(pwm, level, true);
	}

	return ret;
}

int auo_pwm_set(struct auo_pwm *pwm, unsigned int level)
{
	int ret;

	/* Only a channel that was disabled is set up afresh. The light is due, so it may float. */
	if (level && pwm->stale)
		pwm->stale = auo_pwm_apply(pwm, 0, false);

	ret = auo_pwm_prove(pwm, level) ?: auo_pwm_apply(pwm, level, true);

	/* Reading back may cost a bus transfer, so only the dim levels get it. */
	if (ret || !level || auo_levels_duty(&pwm->levels, level) > pwm->levels.period_ns / 8)
		return ret;

	return auo_pwm_keep_floor(pwm, level);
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
	if (asleep)
		return enabled == pwm_is_enabled(pwm->pwm) ? 0 : auo_pwm_apply(pwm, 0, enabled);

	return auo_pwm_prove(pwm, 0) ?: auo_pwm_apply(pwm, 0, enabled);
}
