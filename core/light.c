// SPDX-License-Identifier: GPL-2.0-only
/* The light: its pins rise in order once the video has settled, and fall in reverse. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "light.h"

bool auo_light_is_on(const struct auo_light *light)
{
	return auo_is_lit(light->wired, light->signals->high);
}

/* Many PWMs change only when their current period ends, and return before that. */
static u32 auo_light_lag_us(struct auo_light *light)
{
	struct auo_signals *s = light->signals;

	return max(light->found_period_us, s->ops->period_us(s->pins));
}

/* How long an edge may take to show at the panel. */
static u32 auo_light_delay_us(struct auo_light *light, enum auo_signal pin)
{
	return pin == AUO_PWM ? auo_light_lag_us(light) : 0;
}

static int auo_light_raise(struct auo_light *light, enum auo_signal pin)
{
	int ret = auo_switch(light->signals, pin, pin == AUO_PWM ? light->level : 1);

	if (!ret && pin == AUO_PWM) {
		light->pwm_level = light->level;
		light->found_period_us = 0;
	}

	return ret;
}

static int auo_light_lower(struct auo_light *light, enum auo_signal pin)
{
	struct auo_signals *s = light->signals;
	bool was_on = auo_light_is_on(light);
	int ret = auo_switch(s, pin, 0);

	if (ret)
		return ret;

	if (pin == AUO_PWM)
		light->pwm_level = 0;
	if (was_on)
		light->dark = ktime_add_us(s->edge[pin][0], pin == AUO_VLED ?
					   s->desc->limits[AUO_VLED_FALL].max_us :
					   auo_light_delay_us(light, pin));

	return 0;
}

/* Carries on past a stuck pin, since any one of the three puts the light out. */
static int auo_light_down(struct auo_light *light)
{
	struct auo_signals *s = light->signals;
	enum auo_signal pin;
	ktime_t due = 0;
	int ret = 0, err;

	for (pin = AUO_LED_EN; pin >= AUO_VLED; pin--) {
		if (auo_is_high(s, pin)) {
			s->ops->sleep_until(due);
			ret = auo_light_lower(light, pin) ?: ret;
		}
		if (auo_light_mask(light->wired) & BIT(pin))
			due = ktime_add_us(s->edge[pin][0], auo_light_delay_us(light, pin));
		due = auo_after(s, due,
				pin == AUO_LED_EN ? AUO_LED_TO_PWM_OFF : AUO_PWM_TO_VLED_OFF);
	}

	if (ret || !(light->wired & BIT(AUO_PWM)))
		return ret;

	s->ops->sleep_until(ktime_add_us(s->edge[AUO_PWM][0], auo_light_lag_us(light)));
	err = s->ops->idle_pwm(s->pins, light->asleep);
	if (err)
		s->ops->log(KERN_ERR, s->dev, "failed to switch the idle PWM: %pe\n", ERR_PTR(err));

	return 0;
}

/*
 * Only the last low pin, which lets the light out, waits for the video to settle.
 * The PWM's lead on LED_EN has a maximum too, so it gets twice its minimum,
 * enough that a slow PWM driver does not delay the light, or what the node asks.
 */
static ktime_t auo_light_earliest(struct auo_light *light, enum auo_signal pin)
{
	struct auo_signals *s = light->signals;
	ktime_t settled = auo_after(s, s->edge[AUO_VIDEO][1], AUO_VIDEO_TO_LED);
	u32 lag_us = auo_light_lag_us(light);
	u32 lead_us = max(2 * (s->desc->limits[AUO_PWM_TO_LED].min_us + lag_us),
			  s->wait_us[AUO_PWM_TO_LED] + lag_us);

	if (pin == __fls(auo_light_mask(light->wired) & ~s->high))
		return settled;

	return pin == AUO_PWM ? ktime_sub_us(settled, lead_us) : 0;
}

/* Gives up only for a pin that stays low. With any other fault there can still be light. */
static int auo_light_up(struct auo_light *light)
{
	struct auo_signals *s = light->signals;
	unsigned long pins = auo_light_mask(light->wired), low = pins & ~s->high;
	enum auo_signal pin;
	ktime_t due = 0;
	int ret = 0;

	/* A pin that stuck high should come down before an earlier one rises. */
	if (low && (s->high >> __ffs(low)))
		ret = auo_light_down(light);

	if (auo_is_high(s, AUO_PWM) && light->pwm_level != light->level)
		ret = auo_light_raise(light, AUO_PWM) ?: ret;

	for (pin = AUO_VLED; pin <= AUO_LED_EN; pin++) {
		if (pins & ~s->high & BIT(pin)) {
			s->ops->sleep_until(max(due, auo_light_earliest(light, pin)));
			ret = auo_light_raise(light, pin) ?: ret;
			if (!auo_is_high(s, pin)) {
				auo_light_down(light);
				return ret;
			}
		}
		if (pins & BIT(pin))
			due = ktime_add_us(s->edge[pin][1], auo_light_delay_us(light, pin));
		due = auo_after(s, due, pin == AUO_VLED ? AUO_VLED_TO_PWM : AUO_PWM_TO_LED);
	}

	return ret;
}

/* Follow the level, if there is video. Return: 0, or the error of a pin. */
int auo_light_update(struct auo_light *light)
{
	if (!light->level || light->blanked || (light->asleep && light->wired))
		return auo_light_down(light);

	return auo_is_high(light->signals, AUO_VIDEO) ? auo_light_up(light) : 0;
}

/* Once this returns the source may stop the video, so that is when we take it to stop. */
void auo_light_end_video(struct auo_light *light)
{
	struct auo_signals *s = light->signals;

	auo_light_down(light);

	/* Even with no video that we know of: a bootloader's may be running. */
	s->ops->sleep_until(auo_after(s, light->dark, AUO_LED_TO_VIDEO_OFF));
	auo_mark(s, AUO_VIDEO, false);
}

/* A picture is left alone, and so is somebody else's backlight. Any other light is taken down. */
void auo_light_found(struct auo_light *light, const struct auo_found *found)
{
	struct auo_signals *s = light->signals;

	if (found->level) {
		light->pwm_level = found->level;
		light->found_period_us = found->period_us;
	}

	if ((found->high & BIT(AUO_VIDEO)) || (!light->wired && auo_is_high(s, AUO_VIDEO)))
		return;

	/* Even if it reads low: it may still be an input. */
	if (!auo_is_high(s, AUO_LED_EN))
		auo_switch(s, AUO_LED_EN, 0);
	auo_light_down(light);
}
