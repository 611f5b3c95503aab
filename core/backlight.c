// SPDX-License-Identifier: GPL-2.0-only
/* The backlight device for the panel's own LED driver, and its levels. */

#include <kunit/visibility.h>
#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "core.h"

/* The legal period nearest to the wanted one. */
u32 auo_pwm_period(const struct auo_pwm_limits *limits, u64 wanted_ns)
{
	return clamp_t(u64, wanted_ns, DIV_ROUND_UP(NSEC_PER_SEC, limits->hz.max),
		       NSEC_PER_SEC / limits->hz.min);
}
EXPORT_SYMBOL_IF_KUNIT(auo_pwm_period);

static u32 auo_pwm_min_duty(const struct auo_pwm_limits *limits, u32 period_ns)
{
	bool slow = (u64)period_ns * limits->slow_hz > NSEC_PER_SEC;

	return DIV_ROUND_UP(period_ns * (slow ? limits->slow_min_duty : limits->min_duty), 100);
}

/* Level 0 is off, level 1 the minimum duty, and the rest rise evenly to 100%. */
u32 auo_pwm_duty(const struct auo_pwm_limits *limits, u32 period_ns, unsigned int level)
{
	u32 floor = auo_pwm_min_duty(limits, period_ns);

	if (!level)
		return 0;

	return floor + div_u64((u64)(period_ns - floor) * (level - 1), AUO_MAX_LEVEL - 1);
}
EXPORT_SYMBOL_IF_KUNIT(auo_pwm_duty);

/* The lit level nearest to a duty. */
unsigned int auo_pwm_level(const struct auo_pwm_limits *limits, u32 period_ns, u32 duty_ns)
{
	u32 floor = auo_pwm_min_duty(limits, period_ns);
	u64 above = clamp(duty_ns, floor, period_ns) - floor;

	return 1 + DIV_ROUND_CLOSEST_ULL(above * (AUO_MAX_LEVEL - 1), period_ns - floor);
}
EXPORT_SYMBOL_IF_KUNIT(auo_pwm_level);

static unsigned int auo_max_level(struct auo_panel *panel)
{
	return panel->pwm ? AUO_MAX_LEVEL : 1;
}

/* Settles the PWM's period. Return: the default brightness. */
unsigned int auo_backlight_parse(struct auo_panel *panel)
{
	const struct auo_pwm_limits *limits = &panel->desc->pwm;
	struct device *dev = panel->base.dev;
	u32 level = auo_max_level(panel);
	struct pwm_state wanted;

	if (auo_has_led_pins(panel))
		of_property_read_u32(dev->of_node, "default-brightness", &level);
	if (level > auo_max_level(panel)) {
		dev_warn(dev, "default-brightness %u is outside 0 to %u; using the maximum\n",
			 level, auo_max_level(panel));
		level = auo_max_level(panel);
	}

	if (!panel->pwm)
		return level;

	pwm_init_state(panel->pwm, &wanted);
	panel->period_ns = auo_pwm_period(limits, wanted.period);
	if (panel->period_ns != wanted.period)
		dev_warn(dev, "pwms: period %llu ns (%llu Hz) is outside %u to %u Hz; using %lu Hz\n",
			 wanted.period, wanted.period ? div64_u64(NSEC_PER_SEC, wanted.period) : 0,
			 limits->hz.min, limits->hz.max, NSEC_PER_SEC / panel->period_ns);

	return level;
}

/*
 * Not backlight_get_brightness(), which follows the frame buffer's blanking. That
 * reaches us through the panel anyway, and no modeset would ever undo it.
 */
static int auo_backlight_update_status(struct backlight_device *bd)
{
	struct auo_panel *panel = bl_get_data(bd);

	return auo_seq_set_level(&panel->seq, bd->props.power ? 0 : bd->props.brightness);
}

static const struct backlight_ops auo_backlight_ops = {
	.update_status = auo_backlight_update_status,
};

/*
 * This device is not handed to the DRM core as drm_panel.backlight. It only
 * carries the user's wishes, which so outlast modesets; the sequencer decides
 * when the light may follow them.
 */
int auo_backlight_register(struct auo_panel *panel, unsigned int level)
{
	struct device *dev = panel->base.dev;
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = auo_max_level(panel),
		.brightness = min(level, auo_max_level(panel)),
	};
	struct backlight_device *bd;

	if (!auo_has_led_pins(panel))
		return 0;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, panel,
					    &auo_backlight_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "failed to register the backlight\n");

	return 0;
}

/* A backlight that is not ours is out of the sequencer's reach, so it has to go first. */
void auo_backlight_disable_other(struct auo_panel *panel)
{
	backlight_disable(panel->base.backlight);
}
