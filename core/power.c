// SPDX-License-Identifier: GPL-2.0-only
/* VDD: off for long enough, on until the panel has started, and not on for too long. */

#include <linux/device.h>

#include "link.h"
#include "power.h"

/* As many as panel-edp makes */
#define AUO_POWER_UP_TRIES	5

/* For &auo_power.fell: perhaps lately. The next auo_power_found() takes it as just then. */
#define AUO_FELL_UNSEEN		(-1)

void auo_power_fell(struct auo_power *power)
{
	atomic64_set(&power->fell, power->signals->ops->now());
}

void auo_power_fell_unseen(struct auo_power *power)
{
	atomic64_set(&power->fell, AUO_FELL_UNSEEN);
}

/* Whether VDD is known to have been off all along. One that may be on may carry a picture. */
bool auo_power_is_untouched(struct auo_power *power)
{
	return !power->rose && power->signals->ops->is_off(power->signals->pins, AUO_VDD);
}

/* Whether the rail has stayed up since it last rose, whatever we did to our own switch. */
static bool auo_power_stayed_up(struct auo_power *power)
{
	return atomic64_read(&power->fell) < power->rose;
}

void auo_power_wait_off_time(struct auo_power *power)
{
	struct auo_signals *s = power->signals;

	/* A shared rail can drop again while we sleep. */
	while (s->ops->sleep_until(auo_after(s, atomic64_read(&power->fell), AUO_VDD_OFF)))
		;
}

/* Switch VDD on, but do not wait for the panel. Return: 0 unless VDD is seen to stay off. */
int auo_power_on(struct auo_power *power)
{
	struct auo_signals *s = power->signals;
	int ret;

	auo_power_wait_off_time(power);
	ret = auo_switch(s, AUO_VDD, 1);
	if (!auo_is_high(s, AUO_VDD))
		return ret;

	if (!auo_power_stayed_up(power))
		power->rose = ktime_sub_us(s->ops->now(), power->ramp_us);

	return 0;
}

void auo_power_down(struct auo_power *power)
{
	power->started = false;
	if (auo_is_high(power->signals, AUO_VDD))
		auo_switch(power->signals, AUO_VDD, 0);
	auo_mark(power->signals, AUO_HPD, false);
}

/*
 * Power the panel and wait until it has started. One that does not is power
 * cycled. Where that cannot be done, it has had every wait and may well work.
 */
int auo_power_up(struct auo_power *power, bool in_use)
{
	struct auo_signals *s = power->signals;
	unsigned int tries;
	int ret;

	for (tries = 0; tries < AUO_POWER_UP_TRIES; tries++) {
		ret = power->started ? 0 : auo_power_on(power);
		if (ret)
			return ret;

		ret = s->ops->start(s->pins, power->started ? KTIME_MIN : power->rose);
		if (ret > 0)
			auo_mark(s, AUO_HPD, true);
		if (ret >= 0 || in_use) {
			power->started = true;
			return 0;
		}

		auo_power_down(power);
		if (auo_power_stayed_up(power)) {
			s->ops->log(KERN_WARNING, s->dev,
				    "%s, and VDD cannot be cycled; going on\n",
				    power->link->start_fault);
			ret = auo_power_on(power);
			power->started = !ret;
			return ret;
		}
	}

	s->ops->log(KERN_ERR, s->dev, "%s after %u power-ups: %pe\n", power->link->start_fault,
		    tries, ERR_PTR(ret));
	return ret;
}

/* Return: until when VDD may stay on, if nobody has used it since @unused. */
ktime_t auo_power_grace_end(struct auo_power *power, ktime_t unused)
{
	struct auo_signals *s = power->signals;
	ktime_t video_ended = s->edge[AUO_VIDEO][0];

	if (video_ended < s->edge[AUO_VDD][1])
		return ktime_add_ms(unused, power->link->idle_grace_ms);

	return ktime_add_ms(video_ended, power->link->grace_ms);
}

/* What cannot be known of the past is taken to have happened just now. */
void auo_power_found(struct auo_power *power, const struct auo_found *found, bool picture)
{
	struct auo_signals *s = power->signals;
	bool on = (found->high & BIT(AUO_VDD)) && !found->vdd_doubtful;
	bool rested = on || found->vdd_off_us >= s->wait_us[AUO_VDD_OFF];
	ktime_t now;

	/* A switch that reads as off may still be an input, or be on. */
	if (!auo_is_high(s, AUO_VDD))
		auo_switch(s, AUO_VDD, 0);

	now = s->ops->now();
	atomic64_cmpxchg(&power->fell, AUO_FELL_UNSEEN, rested ? 0 : now);
	if (found->vdd_doubtful)
		atomic64_set(&power->fell, now);

	if (on || auo_power_stayed_up(power))
		power->rose = now;
	power->started = on && picture;
}
