// SPDX-License-Identifier: GPL-2.0-only
/* VDD: off for long enough, on until the panel has started, and not on for too long. */

#include <linux/device.h>
#include <linux/minmax.h>

#include "link.h"
#include "power.h"

/* How long a panel that does not start is tried for, by an EDID read and a modeset together */
#define AUO_ROUND_MS		5000

/* For &auo_power.fell: perhaps lately. The next auo_power_found() takes it as just then. */
#define AUO_FELL_UNSEEN		(-1)

void auo_power_fell(struct auo_power *power)
{
	WRITE_ONCE(power->left_on, false);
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

/* A shared rail can drop again while we sleep. That is waited for, up to a second off time. */
void auo_power_wait_off_time(struct auo_power *power)
{
	struct auo_signals *s = power->signals;
	ktime_t latest = ktime_add_us(s->ops->now(), 2 * s->wait_us[AUO_VDD_OFF]), due;

	do {
		/* The regulator core cuts a rail that nobody holds, and tells nobody. */
		if (READ_ONCE(power->left_on) && s->ops->is_off(s->pins, AUO_VDD))
			auo_power_fell(power);
		due = auo_after(s, atomic64_read(&power->fell), AUO_VDD_OFF);
	} while (s->ops->sleep_until(min(due, latest)));
}

/* Switch VDD on, but do not wait for the panel. Return: 0 unless VDD is seen to stay off. */
int auo_power_on(struct auo_power *power)
{
	struct auo_signals *s = power->signals;
	int ret;

	auo_power_wait_off_time(power);
	ret = auo_switch(s, AUO_VDD, 1);
	if (!auo_is_high(s, AUO_VDD)) {
		power->fault = "VDD did not come on";
		power->error = ret;
		return ret;
	}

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

/* Once a wait has run out, the panel gets no more than the datasheet's time until it starts. */
static int auo_power_wait_start(struct auo_power *power)
{
	bool patient = !power->round_ends || power->error != -ETIMEDOUT;
	struct auo_signals *s = power->signals;
	ktime_t began = s->ops->now();
	int ret;

	ret = s->ops->start(s->pins, power->started ? KTIME_MIN : power->rose, patient);
	if (ret > 0)
		auo_mark(s, AUO_HPD, true);

	power->error = min(ret, 0);
	power->fault = ret < 0 ? power->link->start_fault : NULL;
	power->round_ends = ret < 0 ? power->round_ends ?: ktime_add_ms(began, AUO_ROUND_MS) : 0;

	return power->error;
}

/*
 * Power the panel and wait until it has started. One that does not is power cycled for
 * a round, of which anything but a modeset leaves one try for the modeset that follows.
 * From then on each call makes one try, until the panel answers. Where VDD cannot
 * be cycled, the panel has had every wait and may well work.
 */
int auo_power_up(struct auo_power *power, bool in_use, bool modeset)
{
	struct auo_signals *s = power->signals;
	s64 try_us = s->wait_us[AUO_VDD_OFF] + s->wait_us[AUO_VDD_TO_HPD];
	unsigned int tries = 0;
	ktime_t failed = 0;
	int ret;

	do {
		ret = power->started ? 0 : auo_power_on(power);
		if (ret)
			return ret;

		tries += !power->started;
		ret = auo_power_wait_start(power);
		if (!ret || in_use) {
			power->started = true;
			return 0;
		}

		auo_power_down(power);
		if (auo_power_stayed_up(power)) {
			s->ops->log(KERN_WARNING, s->dev,
				    "%s, and VDD cannot be cycled; going on\n", power->fault);
			ret = auo_power_on(power);
			power->started = !ret;
			return ret;
		}

		/* A controller can make a try take longer than the datasheet does. */
		if (failed)
			try_us = ktime_us_delta(s->ops->now(), failed);
		failed = s->ops->now();
	} while (!tries ||
		 ktime_add_us(failed, modeset ? try_us : 2 * try_us) <= power->round_ends);

	s->ops->log(KERN_ERR, s->dev, "%s after %u power-up%s: %pe\n", power->fault, tries,
		    tries > 1 ? "s" : "", ERR_PTR(ret));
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

	if (!auo_is_high(s, AUO_VDD) && !s->ops->is_off(s->pins, AUO_VDD))
		WRITE_ONCE(power->left_on, true);

	if (on || auo_power_stayed_up(power))
		power->rose = now;
	power->started = on && picture;
}
