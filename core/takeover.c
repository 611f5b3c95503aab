// SPDX-License-Identifier: GPL-2.0-only
/* Finding out how the bootloader left the pins, and making them ours without moving one. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* Return: the brightness that the PWM is running at, or 0. */
static unsigned int auo_found_pwm(struct auo_panel *panel, struct auo_seq_state *found)
{
	const struct auo_pwm_limits *limits = &panel->desc->pwm;
	const struct auo_levels *levels = &panel->levels;
	struct pwm_state state, ours;
	u64 active;

	found->period_us = DIV_ROUND_UP(levels->period_ns, NSEC_PER_USEC);
	found->lag_us = found->period_us;

	pwm_get_state(panel->pwm, &state);
	pwm_init_state(panel->pwm, &ours);
	if (!state.enabled || !state.period || state.duty_cycle > state.period)
		return 0;

	active = state.duty_cycle;
	if (state.polarity != ours.polarity)
		active = state.period - active;
	if (!active)
		return 0;

	found->lag_us = max_t(u32, found->lag_us,
			      DIV_ROUND_UP(auo_pwm_period(limits, state.period), NSEC_PER_USEC));

	return auo_levels_nearest(levels, div64_u64(active * levels->period_ns, state.period));
}

/*
 * A regulator with no switch of its own reads as enabled while its parent is
 * off. So it takes a second witness: the device tree, or a pin that is in use.
 */
static int auo_found_rail(struct auo_rail *rail, bool in_use)
{
	int on = rail->supply ? regulator_is_enabled(rail->supply) : 0;

	return on <= 0 ? on : in_use || rail->boot_on || rail->always_on;
}

/*
 * Fill in which signals are high. Some GPIO controllers read an output back as
 * low, so a running PWM outvotes a low GPIO. That guess never raises a pin.
 *
 * Return: a bit mask of the GPIOs that really read high, or a negative error code.
 */
static int auo_found_signals(struct auo_panel *panel, struct auo_seq_state *found)
{
	struct backlight_device *other = panel->base.backlight;
	int enable = panel->enable ? gpiod_get_value_cansleep(panel->enable) : 1;
	int led_en = other ? backlight_get_brightness(other) :
			     gpiod_get_value_cansleep(panel->led_en);
	bool pwm = found->pwm_level, in_use = panel->pwm ? pwm : led_en > 0;
	int vdd = auo_found_rail(&panel->vdd, in_use || (panel->enable && enable > 0));
	int vled = auo_found_rail(&panel->vled, in_use);
	int ret = min(min(vdd, vled), min(enable, led_en));
	unsigned long high = 0;

	if (ret < 0)
		return ret;

	__assign_bit(AUO_VDD, &high, vdd && (enable || pwm));
	__assign_bit(AUO_VLED, &high, vled);
	__assign_bit(AUO_PWM, &high, pwm);
	__assign_bit(AUO_LED_EN, &high, led_en || (panel->led_en && pwm));

	/* Video cannot be seen from here. Assume it unless the light is known to be off. */
	if ((high & BIT(AUO_VDD)) &&
	    ((high & found->wired) == found->wired || (!other && !auo_has_led_pins(panel))))
		high |= BIT(AUO_VIDEO);

	/* A pin that cannot be read back looks off. Take it down in its turn all the same. */
	if (vled || led_en)
		high |= found->wired & (BIT(AUO_PWM) | BIT(AUO_LED_EN));
	found->high = high;

	return (enable ? BIT(AUO_VDD) : 0) | (led_en ? BIT(AUO_LED_EN) : 0);
}

static int auo_take_light(struct auo_panel *panel, const struct auo_seq_state *found, bool led_en)
{
	bool picture = found->high & BIT(AUO_VIDEO);
	struct device *dev = panel->base.dev;
	int ret;

	ret = picture && !led_en ? 0 : auo_pins_set_gpio(panel->led_en, picture);
	if (ret)
		return dev_err_probe(dev, ret, "failed to drive led-enable-gpios\n");

	if (panel->pwm && !(found->high & BIT(AUO_PWM))) {
		ret = auo_pins_idle_pwm(&panel->seq, false);
		if (ret)
			return dev_err_probe(dev, ret, "failed to drive pwms\n");
	}

	ret = auo_rail_set(&panel->vled, found->high & BIT(AUO_VLED));
	if (ret)
		return dev_err_probe(dev, ret, "failed to hold vled-supply\n");

	if (!picture)
		auo_backlight_disable_other(panel);

	return 0;
}

/*
 * Make every pin ours, and start the sequencer from there. @found comes with
 * the default brightness, and gets what was found.
 */
int auo_take_over(struct auo_panel *panel, struct auo_seq_state *found)
{
	struct device *dev = panel->base.dev;
	int seen, ret;

	found->wired = auo_pins_wired(panel);
	found->vdd_off_us = panel->vdd.off_us;
	found->vdd_ramp_us = panel->enable ? 0 : panel->vdd.ramp_us;
	found->vled_ramp_us = panel->vled.ramp_us;
	if (panel->pwm)
		found->pwm_level = auo_found_pwm(panel, found);
	seen = auo_found_signals(panel, found);
	if (seen < 0)
		return dev_err_probe(dev, seen, "failed to read the supplies and GPIOs\n");

	ret = auo_take_light(panel, found, seen & BIT(AUO_LED_EN));
	if (ret)
		return ret;

	if (found->high & BIT(AUO_VDD)) {
		if (seen & BIT(AUO_VDD)) {
			ret = auo_pins_set_vdd(panel, true);
		} else {
			/* It may be off after all, so it is left alone and gets every wait. */
			auo_seq_vdd_dropped(&panel->seq);
			ret = auo_rail_set(&panel->vdd, true);
		}
		if (ret) {
			dev_err_probe(dev, ret, "failed to hold power-supply and enable-gpios\n");
			found->high &= found->wired;
		}
	}

	if (found->high & BIT(AUO_VIDEO))
		found->level = found->pwm_level ?: panel->levels.max;
	auo_seq_start(&panel->seq, found);
	if (ret || (found->high & BIT(AUO_VDD)))
		return ret;

	/* Only now that the light is down, in case the switch read low and was not. */
	ret = auo_pins_set_vdd(panel, false);

	return ret ? dev_err_probe(dev, ret, "failed to drive enable-gpios\n") : 0;
}
