// SPDX-License-Identifier: GPL-2.0-only
/* The regulators, GPIOs and PWM behind the sequencer: getting, reading and driving them. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "pins.h"
#include "seq.h"

/*
 * A GPIO is left as it was found until it first has to move, so it may still be
 * an input. Some chips ignore the value if the direction is already right.
 */
static int auo_set_gpio(struct gpio_desc *gpio, bool on)
{
	return gpiod_direction_output(gpio, on) ?: gpiod_set_value_cansleep(gpio, on);
}

static bool auo_gpio_is_off(struct gpio_desc *gpio)
{
	return gpio && gpiod_get_value_cansleep(gpio) == 0;
}

static bool auo_pins_is_off(struct auo_pins *pins, enum auo_signal signal)
{
	switch (signal) {
	case AUO_VDD:
		return auo_rail_is_off(&pins->vdd) || auo_gpio_is_off(pins->enable);
	case AUO_VLED:
		return auo_rail_is_off(&pins->vled);
	case AUO_PWM:
		return auo_pwm_is_off(&pins->pwm);
	default:
		return auo_gpio_is_off(pins->led_en);
	}
}

static int auo_pins_set_vdd(struct auo_pins *pins, bool on)
{
	bool was_held = pins->vdd.held;
	int ret = 0;

	if (on) {
		ret = auo_rail_set(&pins->vdd, true);
		if (!ret || !auo_rail_is_off(&pins->vdd))
			ret = auo_set_gpio(pins->enable, 1) ?: ret;
		if (ret && auo_pins_is_off(pins, AUO_VDD))
			auo_rail_set(&pins->vdd, false);
	} else {
		ret = auo_set_gpio(pins->enable, 0);
		if (pins->enable && was_held)
			auo_seq_vdd_fell(pins->seq);
		ret = auo_rail_set(&pins->vdd, false) ?: ret;
	}

	/* On a rail that somebody else holds on, the panel goes on answering. */
	if (pins->link->set_powered)
		pins->link->set_powered(pins->base,
					(on && !ret) || !auo_pins_is_off(pins, AUO_VDD));

	return ret;
}

static int auo_pins_set(struct auo_pins *pins, enum auo_signal signal, unsigned int value)
{
	switch (signal) {
	case AUO_VDD:
		return auo_pins_set_vdd(pins, value);
	case AUO_VLED:
		return auo_rail_set(&pins->vled, value);
	case AUO_PWM:
		return auo_pwm_set(&pins->pwm, value);
	default:
		return auo_set_gpio(pins->led_en, value);
	}
}

/* Return: a bit mask of the light's pins that the board lets us drive. */
unsigned long auo_pins_wired(const struct auo_pins *pins)
{
	return (pins->vled.supply ? BIT(AUO_VLED) : 0) | (pins->pwm.pwm ? BIT(AUO_PWM) : 0) |
	       (pins->led_en ? BIT(AUO_LED_EN) : 0);
}

/* What each pin's driver says of it: 0, more than 0, or an error code. */
struct auo_reading {
	int vdd;
	int enable;
	int vled;
	int led_en;
	bool pwm_known;
};

/* A rail that we hold already has nothing new to tell. */
static int auo_rail_read(struct auo_rail *rail)
{
	return rail->supply && !rail->held ? regulator_is_enabled(rail->supply) : -ENODATA;
}

static void auo_pins_read(struct auo_pins *pins, struct auo_reading *r, struct auo_found *found,
			  bool slept)
{
	struct backlight_device *other = pins->base->backlight;

	r->enable = pins->enable ? gpiod_get_value_cansleep(pins->enable) : 1;
	r->led_en = other && !slept ? backlight_get_brightness(other) :
				      gpiod_get_value_cansleep(pins->led_en);
	r->pwm_known = auo_pwm_survey(&pins->pwm, found, slept);
	r->vdd = auo_rail_read(&pins->vdd);
	r->vled = auo_rail_read(&pins->vled);
}

/*
 * It takes two witnesses, as a regulator with no switch of its own reads as enabled
 * while its parent is off. The device tree speaks only of how a boot leaves a rail.
 */
static bool auo_rail_found_on(struct auo_rail *rail, int state, bool in_use, enum auo_absence after)
{
	bool boots_on = rail->boot_on || rail->always_on;

	if (!rail->supply || rail->held)
		return false;

	if (state > 0)
		return in_use || (boots_on && after == AUO_PROBE);

	return in_use && boots_on && after == AUO_RESTORE;
}

/* Some GPIO controllers read an output back as low, so a running PWM outvotes a low GPIO. */
static void auo_pins_judge(struct auo_pins *pins, const struct auo_reading *r,
			   struct auo_found *found, enum auo_absence after)
{
	bool slept = after != AUO_PROBE, pwm = found->level;
	bool in_use = pwm || (r->led_en > 0 && (slept || !pins->pwm.pwm));
	bool switched_on = pins->enable && r->enable > 0;
	bool vdd = auo_rail_found_on(&pins->vdd, r->vdd, in_use || switched_on, after) &&
		   (r->enable || pwm);
	bool vled = auo_rail_found_on(&pins->vled, r->vled, in_use, after);
	unsigned long wired = auo_pins_wired(pins);

	__assign_bit(AUO_VDD, &found->high, vdd);
	__assign_bit(AUO_VLED, &found->high, vled);
	__assign_bit(AUO_PWM, &found->high, pwm);
	__assign_bit(AUO_LED_EN, &found->high, r->led_en > 0 || (pins->led_en && pwm));
	found->vdd_doubtful = vdd && (r->enable <= 0 || (slept && !in_use));
	found->vdd_off_us = !slept && !r->vdd ? pins->vdd.off_us : 0;

	/* Video cannot be seen from here. Assume it unless the light is known to be off. */
	if (vdd && (auo_is_lit(wired, found->high) || (!wired && !pins->base->backlight)))
		found->high |= BIT(AUO_VIDEO);

	/* A pin that cannot be read back looks off. Take it down in its turn all the same. */
	if (vled || r->led_en || (!r->pwm_known && !pins->led_en))
		found->high |= wired & (BIT(AUO_PWM) | BIT(AUO_LED_EN));
}

/*
 * Neither a guess nor a reading that failed ever raises a pin. If a call fails
 * here, the first modeset switches that pin on again.
 */
static void auo_pins_hold(struct auo_pins *pins, const struct auo_reading *r,
			  struct auo_found *found, bool slept)
{
	bool picture = found->high & BIT(AUO_VIDEO);

	if (found->high & BIT(AUO_VDD))
		found->vdd_doubtful = auo_rail_set(&pins->vdd, true) || found->vdd_doubtful ||
				      auo_pins_set_vdd(pins, true);
	if (found->high & BIT(AUO_VLED))
		auo_rail_set(&pins->vled, true);
	if (picture && r->led_en > 0)
		auo_set_gpio(pins->led_en, 1);
	if (picture && found->level)
		auo_pwm_hold(&pins->pwm);

	/* The sequencer cannot reach this one, and is about to drive VDD's switch. */
	if (!picture && !slept)
		backlight_disable(pins->base->backlight);
}

static void auo_pins_survey(struct auo_pins *pins, struct auo_found *found, enum auo_absence after)
{
	struct auo_reading reading;

	auo_pins_read(pins, &reading, found, after != AUO_PROBE);
	auo_pins_judge(pins, &reading, found, after);
	auo_pins_hold(pins, &reading, found, after != AUO_PROBE);
}

static int auo_pins_idle_pwm(struct auo_pins *pins, bool asleep)
{
	return auo_pwm_idle(&pins->pwm, pins->led_en || auo_rail_is_off(&pins->vled), asleep);
}

static u32 auo_pins_period_us(struct auo_pins *pins)
{
	return auo_pwm_period_us(&pins->pwm);
}

static int auo_pins_start(struct auo_pins *pins, ktime_t powered, bool patient)
{
	return pins->link->start(pins->base, powered, patient);
}

static void auo_pins_set_timer(struct auo_pins *pins, ktime_t due)
{
	auo_timer_set(&pins->timer, due);
}

static const struct auo_ops auo_pins_ops = {
	.survey = auo_pins_survey,
	.set = auo_pins_set,
	.is_off = auo_pins_is_off,
	.idle_pwm = auo_pins_idle_pwm,
	.period_us = auo_pins_period_us,
	.start = auo_pins_start,
	.now = ktime_get_boottime,
	.sleep_until = auo_sleep_until,
	.set_timer = auo_pins_set_timer,
	.log = _dev_printk,
};

static void auo_pins_expired(struct kthread_work *work)
{
	auo_seq_expire(container_of(work, struct auo_pins, timer.work)->seq);
}

/* Behind enable-gpios, the panel loses its power only when we open that switch. */
static void auo_pins_vdd_fell(struct auo_rail *rail)
{
	struct auo_pins *pins = container_of(rail, struct auo_pins, vdd);

	if (!pins->enable)
		auo_seq_vdd_fell(pins->seq);
}

/* Whether switching @rail would switch the panel's VDD too. */
bool auo_pins_is_vdd(const struct auo_pins *pins, const struct auo_rail *rail)
{
	return !pins->enable && regulator_is_equal(rail->supply, pins->vdd.supply);
}

/* Moves no pin, so that a probe that is deferred leaves a splash screen alone. */
int auo_pins_get(struct auo_pins *pins, struct drm_panel *base, const struct auo_desc *desc,
		 const struct auo_link *link, struct auo_seq *seq)
{
	struct device *dev = base->dev;
	int ret;

	pins->base = base;
	pins->link = link;
	pins->seq = seq;
	pins->vdd.on_fall = auo_pins_vdd_fell;
	auo_seq_init(seq, dev, desc, link, &auo_pins_ops, pins);

	ret = auo_rail_get(dev, &pins->vdd, "power", false) ?:
	      auo_rail_get(dev, &pins->vled, "vled", true) ?:
	      auo_pwm_get(dev, &pins->pwm, &desc->pwm);
	if (ret)
		return ret;

	/* Last, because some pin controllers let a GPIO float once it is freed. */
	pins->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(pins->enable))
		return dev_err_probe(dev, PTR_ERR(pins->enable), "failed to get enable-gpios\n");

	pins->led_en = devm_gpiod_get_optional(dev, "led-enable", GPIOD_ASIS);
	if (IS_ERR(pins->led_en))
		return dev_err_probe(dev, PTR_ERR(pins->led_en),
				     "failed to get led-enable-gpios\n");

	return devm_auo_timer_init(dev, &pins->timer, auo_pins_expired);
}

/* Tell the sequencer of the wiring, and of the delays that the device tree gives. */
void auo_pins_parse(struct auo_pins *pins, struct auo_dt *dt, struct auo_board *board)
{
	u32 video_us = dt->desc->limits[AUO_VDD_TO_VIDEO].max_us;

	board->wired = auo_pins_wired(pins);
	board->vdd_ramp_us = pins->enable ? 0 : pins->vdd.ramp_us;
	board->vled_ramp_us = pins->vled.ramp_us;

	if (video_us && board->vdd_ramp_us > video_us && !pins->vdd.always_on)
		dev_warn(dt->dev, "power-supply: its start-up delay of %u us is over the %u us allowed from VDD to video; shorten it\n",
			 board->vdd_ramp_us, video_us);

	if (pins->pwm.pwm && pins->led_en) {
		board->wait_us[AUO_PWM_TO_LED] =
			auo_dt_delay_us(dt, "post-pwm-on-delay-ms", AUO_PWM_TO_LED);
		board->wait_us[AUO_LED_TO_PWM_OFF] =
			auo_dt_delay_us(dt, "pwm-off-delay-ms", AUO_LED_TO_PWM_OFF);
	} else if (pins->pwm.pwm && pins->enable) {
		dev_warn(dt->dev, "enable-gpios is taken as the VDD switch; LED_EN is led-enable-gpios\n");
	}
}
