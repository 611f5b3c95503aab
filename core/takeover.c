// SPDX-License-Identifier: GPL-2.0-only
/* Finding out how the bootloader left the pins, and making them ours without moving one. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* The brightness that the PWM is running at, and whether we could have chosen that signal. */
static unsigned int auo_found_level(struct auo_panel *panel, bool *legal)
{
	const struct auo_pwm_limits *limits = &panel->desc->pwm;
	struct pwm_state state, ours;
	u64 active;

	pwm_get_state(panel->pwm, &state);
	pwm_init_state(panel->pwm, &ours);
	if (!state.enabled || !state.period || state.duty_cycle > state.period)
		return 0;

	active = state.duty_cycle;
	if (state.polarity != ours.polarity)
		active = state.period - active;
	if (!active)
		return 0;

	*legal = auo_pwm_period(limits, state.period) == state.period &&
		 active >= auo_pwm_duty(limits, state.period, 1);

	return auo_pwm_level(limits, panel->period_ns,
			     div64_u64(active * panel->period_ns, state.period));
}

/* Return: a bit mask of the signals that are high, or a negative error code. */
static long auo_found_signals(struct auo_panel *panel, unsigned int pwm_level)
{
	struct backlight_device *other = panel->base.backlight;
	int vdd = regulator_is_enabled(panel->vdd.supply);
	int vled = panel->vled.supply ? regulator_is_enabled(panel->vled.supply) : 0;
	int enable = panel->enable ? gpiod_get_value_cansleep(panel->enable) : 1;
	int led_en = other ? backlight_get_brightness(other) :
			     gpiod_get_value_cansleep(panel->led_en);
	int ret = min(min(vdd, vled), min(enable, led_en));
	unsigned long wired = auo_pins_wired(panel), found = 0;

	if (ret < 0)
		return ret;

	__assign_bit(AUO_VDD, &found, vdd && enable);
	__assign_bit(AUO_VLED, &found, vled);
	__assign_bit(AUO_PWM, &found, pwm_level);
	__assign_bit(AUO_LED_EN, &found, led_en);

	/* Video cannot be seen from here. Assume it unless the light is known to be off. */
	if ((found & BIT(AUO_VDD)) &&
	    ((found & wired) == wired || (!other && !auo_has_led_pins(panel))))
		found |= BIT(AUO_VIDEO);

	/* A PWM that cannot be read back looks off. Take it down in its turn all the same. */
	if (panel->pwm && (vled || led_en))
		found |= BIT(AUO_PWM);

	return found;
}

/*
 * Make every pin ours at the level that it has, and start the sequencer from
 * there. @state comes with the default brightness, and gets what was found.
 */
int auo_take_over(struct auo_panel *panel, struct auo_seq_state *state)
{
	struct device *dev = panel->base.dev;
	unsigned int level = 0;
	bool legal = false;
	long found;
	int ret;

	if (panel->pwm)
		level = auo_found_level(panel, &legal);
	found = auo_found_signals(panel, level);
	if (found < 0)
		return dev_err_probe(dev, found, "failed to read the supplies and GPIOs\n");

	ret = gpiod_direction_output(panel->enable, !!(found & BIT(AUO_VDD)));
	if (ret)
		return dev_err_probe(dev, ret, "failed to drive enable-gpios\n");

	ret = gpiod_direction_output(panel->led_en, !!(found & BIT(AUO_LED_EN)));
	if (ret)
		return dev_err_probe(dev, ret, "failed to drive led-enable-gpios\n");

	if (panel->pwm && !(found & BIT(AUO_PWM))) {
		ret = auo_pins_set_pwm(panel, 0);
		if (ret)
			return dev_err_probe(dev, ret, "failed to drive pwms\n");
	}

	/* VLED first: if VDD then fails, only the light has to be taken down. */
	ret = auo_rail_set(&panel->vled, found & BIT(AUO_VLED));
	if (ret)
		return dev_err_probe(dev, ret, "failed to hold vled-supply\n");

	state->wired = auo_pins_wired(panel);
	ret = auo_rail_set(&panel->vdd, found & BIT(AUO_VDD));
	if (ret) {
		state->high = found & state->wired;
		auo_seq_start(&panel->seq, state);
		return dev_err_probe(dev, ret, "failed to hold power-supply\n");
	}

	if (found & BIT(AUO_VIDEO)) {
		state->level = level ?: AUO_MAX_LEVEL;
		/* A signal outside the limits is put right by the first modeset. */
		state->pwm_level = legal ? level : 0;
	} else {
		backlight_disable(panel->base.backlight);
	}

	if (panel->link->set_powered)
		panel->link->set_powered(&panel->base, found & BIT(AUO_VDD));
	state->high = found;
	auo_seq_start(&panel->seq, state);

	return 0;
}
