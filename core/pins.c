// SPDX-License-Identifier: GPL-2.0-only
/* The regulators, GPIOs and PWM behind the sequencer. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/moduleparam.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "core.h"

static bool suspend_disables_pwm;
module_param(suspend_disables_pwm, bool, 0644);
MODULE_PARM_DESC(suspend_disables_pwm, "Disable the PWM for suspend even if it is the only pin");

/*
 * A GPIO is left as it was found until it first has to move, so it may still be
 * an input. Some chips ignore the value if the direction is already right.
 */
int auo_pins_set_gpio(struct gpio_desc *gpio, bool on)
{
	return gpiod_direction_output(gpio, on) ?: gpiod_set_value_cansleep(gpio, on);
}

int auo_pins_set_vdd(struct auo_panel *panel, bool on)
{
	int ret;

	if (!on) {
		if (panel->link->set_powered)
			panel->link->set_powered(&panel->base, false);

		/* The panels have no enable pin, so the GPIO is a switch in the supply. */
		ret = auo_pins_set_gpio(panel->enable, 0);
		if (panel->enable && regulator_is_enabled(panel->vdd.supply))
			auo_seq_vdd_dropped(&panel->seq);

		return auo_rail_set(&panel->vdd, false) ?: ret;
	}

	ret = auo_rail_set(&panel->vdd, true);
	if (ret)
		return ret;

	ret = auo_pins_set_gpio(panel->enable, 1);
	if (ret)
		auo_rail_set(&panel->vdd, false);
	else if (panel->link->set_powered)
		panel->link->set_powered(&panel->base, true);

	return ret;
}

static int auo_apply_pwm(struct auo_panel *panel, unsigned int level, bool enabled)
{
	struct pwm_state state;

	pwm_init_state(panel->pwm, &state);
	state.period = panel->levels.period_ns;
	state.duty_cycle = auo_levels_duty(&panel->levels, level);
	state.enabled = enabled;

	return pwm_apply_might_sleep(panel->pwm, &state);
}

static int auo_set_pwm(struct auo_panel *panel, unsigned int level)
{
	/* Only a channel that was disabled is set up afresh. The light is due, so it may float. */
	if (level && panel->pwm_stale) {
		int ret = auo_apply_pwm(panel, 0, false);

		if (ret)
			return ret;
		panel->pwm_stale = false;
	}

	return auo_apply_pwm(panel, level, true);
}

/*
 * An enabled PWM can keep its chip powered, block its suspend, or fail to come
 * back from that. But a disabled one need not rest at its inactive level, and
 * an inverted one seldom does. So it is disabled only if another pin keeps the
 * light out, and an inverted one only for suspend.
 */
int auo_pins_idle_pwm(struct auo_seq *seq, bool asleep)
{
	struct auo_panel *panel = container_of(seq, struct auo_panel, seq);
	bool gated = panel->led_en ||
		     (panel->vled.supply && !regulator_is_enabled(panel->vled.supply));
	struct pwm_state state;
	bool disable;

	pwm_init_state(panel->pwm, &state);
	if (asleep)
		disable = gated || suspend_disables_pwm;
	else
		disable = gated && state.polarity == PWM_POLARITY_NORMAL;
	panel->pwm_stale = !disable && (asleep || panel->pwm_stale);

	return auo_apply_pwm(panel, 0, !disable);
}

static int auo_pins_set(struct auo_seq *seq, enum auo_signal signal, unsigned int value)
{
	struct auo_panel *panel = container_of(seq, struct auo_panel, seq);

	switch (signal) {
	case AUO_VDD:
		return auo_pins_set_vdd(panel, value);
	case AUO_VLED:
		return auo_rail_set(&panel->vled, value);
	case AUO_PWM:
		return auo_set_pwm(panel, value);
	case AUO_LED_EN:
		return auo_pins_set_gpio(panel->led_en, value);
	default:
		return -EINVAL;
	}
}

static int auo_pins_wait_hpd(struct auo_seq *seq, unsigned long timeout_us)
{
	struct auo_panel *panel = container_of(seq, struct auo_panel, seq);

	return panel->link->wait_hpd(&panel->base, timeout_us);
}

/* Not msleep() or fsleep(): they may overshoot by an eighth or more. */
static bool auo_pins_sleep_until(ktime_t deadline)
{
	s64 left_ns = ktime_to_ns(ktime_sub(deadline, ktime_get_boottime()));
	unsigned long us;

	if (left_ns <= 0)
		return false;

	us = DIV_ROUND_UP_ULL(left_ns, NSEC_PER_USEC);
	usleep_range(us, us + AUO_SLEEP_SLACK_US);

	return true;
}

static const struct auo_seq_ops auo_pins_ops = {
	.set = auo_pins_set,
	.idle_pwm = auo_pins_idle_pwm,
	.wait_hpd = auo_pins_wait_hpd,
	.now = ktime_get_boottime,
	.sleep_until = auo_pins_sleep_until,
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
	int ret;

	auo_seq_init(&panel->seq, dev, &auo_pins_ops, panel->desc);
	panel->vdd.seq = &panel->seq;

	ret = auo_check_one_backlight(dev) ?: auo_rail_get(dev, &panel->vdd, "power") ?:
	      auo_rail_get(dev, &panel->vled, "vled");
	if (ret)
		return ret;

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

	return 0;
}

/* Return: a bit mask of the light's pins that the sequencer is to drive. */
unsigned long auo_pins_wired(struct auo_panel *panel)
{
	unsigned long wired = 0;

	/*
	 * The DRM core switches any other backlight just after enable and just
	 * before disable. An LED_EN with no GPIO behind it times those moments.
	 */
	if (panel->led_en || !auo_has_led_pins(panel))
		wired |= BIT(AUO_LED_EN);
	if (panel->pwm)
		wired |= BIT(AUO_PWM);
	if (panel->vled.supply)
		wired |= BIT(AUO_VLED);

	return wired;
}
