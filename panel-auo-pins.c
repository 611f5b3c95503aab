// SPDX-License-Identifier: GPL-2.0-only
/* The regulators, GPIOs and PWM behind the sequencer, and their state at probe. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "panel-auo.h"

#define AUO_SLEEP_SLACK_US	50

static int auo_set_vdd(struct auo_panel *panel, bool on)
{
	int ret;

	if (!on) {
		if (panel->link)
			panel->link->set_powered(panel, false);

		/* The panels have no enable pin, so the GPIO is a switch in the supply. */
		ret = gpiod_set_value_cansleep(panel->enable, 0);
		if (panel->enable)
			auo_seq_vdd_dropped(&panel->seq);

		return auo_rail_set(&panel->vdd, false) ?: ret;
	}

	ret = auo_rail_set(&panel->vdd, true);
	if (ret)
		return ret;

	ret = gpiod_set_value_cansleep(panel->enable, 1);
	if (ret)
		auo_rail_set(&panel->vdd, false);
	else if (panel->link)
		panel->link->set_powered(panel, true);

	return ret;
}

/* Off is a duty of zero: a disabled PWM may rest at either level. */
static int auo_set_pwm(struct auo_panel *panel, unsigned int level)
{
	struct pwm_state state;

	pwm_init_state(panel->pwm, &state);
	state.period = panel->period_ns;
	state.duty_cycle = auo_pwm_duty(&panel->desc->pwm, panel->period_ns, level);
	state.enabled = true;

	return pwm_apply_might_sleep(panel->pwm, &state);
}

static int auo_pins_set(struct auo_seq *seq, enum auo_signal signal, bool on)
{
	struct auo_panel *panel = container_of(seq, struct auo_panel, seq);

	switch (signal) {
	case AUO_VDD:
		return auo_set_vdd(panel, on);
	case AUO_VLED:
		return auo_rail_set(&panel->vled, on);
	case AUO_PWM:
		return auo_set_pwm(panel, on ? seq->level : 0);
	case AUO_LED_EN:
		return gpiod_set_value_cansleep(panel->led_en, on);
	default:
		return -EINVAL;
	}
}

static int auo_pins_wait_hpd(struct auo_seq *seq, unsigned long timeout_us)
{
	struct auo_panel *panel = container_of(seq, struct auo_panel, seq);

	return panel->link->wait_hpd(panel, timeout_us);
}

/* Not msleep() or fsleep(): they may overshoot by an eighth or more. */
static void auo_pins_sleep(unsigned long us)
{
	usleep_range(us, us + AUO_SLEEP_SLACK_US);
}

static const struct auo_seq_ops auo_pins_ops = {
	.set = auo_pins_set,
	.wait_hpd = auo_pins_wait_hpd,
	.now = ktime_get_boottime,
	.sleep = auo_pins_sleep,
};

static int auo_check_one_backlight(struct device *dev)
{
	static const char *const own[] = { "pwms", "vled-supply", "led-enable-gpios" };
	struct device_node *other;
	unsigned int i;
	int ret = 0;

	other = of_parse_phandle(dev->of_node, "backlight", 0);
	for (i = 0; other && !ret && i < ARRAY_SIZE(own); i++)
		if (of_property_present(dev->of_node, own[i]))
			ret = dev_err_probe(dev, -EINVAL,
					    "backlight = <&%pOF> conflicts with %s; give either backlight, or any of pwms, vled-supply and led-enable-gpios\n",
					    other, own[i]);
	of_node_put(other);

	return ret;
}

/* Moves no pin, so that a probe that is deferred leaves a splash screen alone. */
int auo_pins_get(struct auo_panel *panel)
{
	struct device *dev = panel->base.dev;
	struct auo_seq *seq = &panel->seq;
	int ret;

	seq->dev = dev;
	seq->ops = &auo_pins_ops;
	seq->limits = panel->desc->limits;
	seq->normally_white = panel->desc->normally_white;
	panel->vdd.seq = seq;

	ret = auo_check_one_backlight(dev);
	if (ret)
		return ret;

	ret = auo_rail_get(dev, &panel->vdd, "power");
	if (ret)
		return ret;

	if (of_property_present(dev->of_node, "vled-supply")) {
		ret = auo_rail_get(dev, &panel->vled, "vled");
		if (ret)
			return ret;
	}

	if (of_property_present(dev->of_node, "pwms")) {
		panel->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(panel->pwm))
			return dev_err_probe(dev, PTR_ERR(panel->pwm), "failed to get pwms\n");
	}

	ret = drm_panel_of_backlight(&panel->base);
	if (ret)
		return dev_err_probe(dev, ret, "failed to get backlight\n");

	/* Last, because some pin controllers let a GPIO float once it is freed. */
	panel->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(panel->enable))
		return dev_err_probe(dev, PTR_ERR(panel->enable), "failed to get enable-gpios\n");

	panel->led_en = devm_gpiod_get_optional(dev, "led-enable", GPIOD_ASIS);
	if (IS_ERR(panel->led_en))
		return dev_err_probe(dev, PTR_ERR(panel->led_en),
				     "failed to get led-enable-gpios\n");

	/*
	 * The DRM core switches any other backlight just after enable and just
	 * before disable. An LED_EN with no GPIO behind it times those moments.
	 */
	if (panel->led_en || !auo_has_led_pins(panel))
		seq->wired |= BIT(AUO_LED_EN);
	if (panel->pwm)
		seq->wired |= BIT(AUO_PWM);
	if (panel->vled.supply)
		seq->wired |= BIT(AUO_VLED);

	return 0;
}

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
	unsigned long found = 0;

	if (ret < 0)
		return ret;

	__assign_bit(AUO_VDD, &found, vdd && enable);
	__assign_bit(AUO_VLED, &found, vled);
	__assign_bit(AUO_PWM, &found, pwm_level);
	__assign_bit(AUO_LED_EN, &found, led_en);

	/* Video cannot be seen from here. Assume it unless the light is known to be off. */
	if ((found & BIT(AUO_VDD)) &&
	    ((found & panel->seq.wired) == panel->seq.wired ||
	     (!other && !auo_has_led_pins(panel))))
		found |= BIT(AUO_VIDEO);

	/* A PWM that cannot be read back looks off. Take it down in its turn all the same. */
	if (panel->pwm && (vled || led_en))
		found |= BIT(AUO_PWM);

	return found;
}

/* Make every pin ours at the level that it has, and start the sequencer from there. */
int auo_pins_take_over(struct auo_panel *panel)
{
	struct device *dev = panel->base.dev;
	struct auo_seq *seq = &panel->seq;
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
		ret = auo_set_pwm(panel, 0);
		if (ret)
			return dev_err_probe(dev, ret, "failed to drive pwms\n");
	}

	/* VLED first: if VDD then fails, only the light has to be taken down. */
	ret = auo_rail_set(&panel->vled, found & BIT(AUO_VLED));
	if (ret)
		return dev_err_probe(dev, ret, "failed to hold vled-supply\n");

	ret = auo_rail_set(&panel->vdd, found & BIT(AUO_VDD));
	if (ret) {
		auo_seq_start(seq, found & seq->wired);
		return dev_err_probe(dev, ret, "failed to hold power-supply\n");
	}

	if (found & BIT(AUO_VIDEO)) {
		seq->level = level ?: AUO_MAX_LEVEL;
		/* A signal outside the limits is put right by the first modeset. */
		seq->pwm_level = legal ? level : 0;
	} else {
		backlight_disable(panel->base.backlight);
	}

	if (panel->link)
		panel->link->set_powered(panel, found & BIT(AUO_VDD));
	auo_seq_start(seq, found);

	return 0;
}
