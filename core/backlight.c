// SPDX-License-Identifier: GPL-2.0-only
/* The backlight device for the panel's own LED driver, and a look at anyone else's. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "core.h"

/* Set @levels up for the PWM of a node, and warn of what the panel does not allow. */
static void auo_backlight_check(struct auo_panel *panel, struct auo_levels *levels,
				struct device_node *np, u64 period_ns)
{
	const struct auo_pwm_limits *limits = &panel->desc->pwm;
	struct device *dev = panel->base.dev;
	bool ours = np == dev->of_node;

	auo_levels_init(levels, limits, period_ns);
	if (levels->period_ns != period_ns)
		dev_warn(dev, "%pOFn: pwms: period %llu ns (%llu Hz) is outside %u to %u Hz; %s %lu Hz\n",
			 np, period_ns, period_ns ? div64_u64(NSEC_PER_SEC, period_ns) : 0,
			 limits->hz.min, limits->hz.max, ours ? "using" : "use",
			 NSEC_PER_SEC / levels->period_ns);

	/* With no table, pwm-backlight has a curve of its own that starts from 0%. */
	if (auo_levels_parse(levels, np))
		dev_warn(dev, "%pOFn: ignoring brightness-levels, num-interpolated-steps and default-brightness-level: they need to give 2 to 65536 levels, not all 0\n",
			 np);
	else if (auo_levels_duty(levels, 1) > auo_levels_duty(levels, levels->max))
		dev_warn(dev, "%pOFn: brightness-levels fall; for an inverter, make them rise and give PWM_POLARITY_INVERTED\n",
			 np);
	else if (levels->table ? auo_levels_too_dim(levels) : !ours)
		dev_warn(dev, "%pOFn: the lowest levels are under a duty of %u%%; %s\n", np,
			 levels->floor_ns * 100 / levels->period_ns,
			 ours ? "raising them" : "start brightness-levels there");
}

/* We cannot hold a pwm-backlight to the panel's limits, but we can read its node. */
static void auo_backlight_check_other(struct auo_panel *panel)
{
	struct device_node *np = dev_of_node(panel->base.backlight->dev.parent);
	struct of_phandle_args pwm = {};
	struct auo_levels levels;
	u32 period_ns;

	if (!of_device_is_compatible(np, "pwm-backlight") ||
	    of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &pwm))
		return;
	of_node_put(pwm.np);

	/* The period follows the channel, but a specifier may lack either. Then assume 1 kHz. */
	period_ns = max(pwm.args[0], pwm.args[1]);
	auo_backlight_check(panel, &levels, np, period_ns > U8_MAX ? period_ns : NSEC_PER_MSEC);
}

/* Settles the PWM's period and the levels. Return: the default brightness. */
unsigned int auo_backlight_parse(struct auo_panel *panel)
{
	struct auo_levels *levels = &panel->levels;
	struct device *dev = panel->base.dev;
	const char *name = "default-brightness";

	levels->max = 1;
	if (panel->base.backlight)
		auo_backlight_check_other(panel);
	if (!auo_has_led_pins(panel))
		return 1;

	if (panel->pwm)
		auo_backlight_check(panel, levels, dev->of_node, panel->pwm->args.period);
	if (levels->table && of_property_present(dev->of_node, "default-brightness-level"))
		name = "default-brightness-level";

	return auo_dt_read(dev, name, levels->max, 0, levels->max);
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
		.scale = panel->levels.table ? BACKLIGHT_SCALE_UNKNOWN : BACKLIGHT_SCALE_LINEAR,
		.max_brightness = panel->levels.max,
		.brightness = level,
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
