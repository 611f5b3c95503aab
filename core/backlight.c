// SPDX-License-Identifier: GPL-2.0-only
/* The backlight device for the panel's own LED driver, and a look at anyone else's. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_panel.h>

#include "backlight.h"
#include "dt.h"
#include "pwm.h"
#include "seq.h"

/* Give @levels the table of a node, and warn of what the panel does not allow. */
static void auo_backlight_check(struct auo_dt *dt, struct auo_levels *levels,
				struct device_node *np)
{
	struct device *dev = dt->dev;
	bool ours = np == dev->of_node;

	/* With no table, pwm-backlight has a curve of its own that starts from 0%. */
	if (auo_levels_parse(levels, np) && ours)
		dev_warn(dev, "%pOFn: ignoring brightness-levels, num-interpolated-steps and default-brightness-level: they need to give 2 to 65536 levels, not all 0\n",
			 np);
	else if (auo_levels_duty(levels, 1) > auo_levels_duty(levels, levels->max))
		dev_warn(dev, "%pOFn: brightness-levels fall; for an inverter, make them rise and give PWM_POLARITY_INVERTED\n",
			 np);
	else if (levels->table ? auo_levels_too_dim(levels) : !ours)
		dev_warn(dev, "%pOFn: the lowest levels %s under a duty of %u%%; %s\n", np,
			 levels->table ? "are" : "may be",
			 levels->floor_ns * 100 / levels->period_ns,
			 ours ? "raising them" : "start brightness-levels there");
}

/* Read the levels of our own pins, which may lack a PWM. Return: the default brightness. */
unsigned int auo_backlight_parse(struct auo_dt *dt, struct auo_levels *levels)
{
	struct device_node *np = dt->dev->of_node;
	const char *name = "default-brightness";

	if (levels->period_ns)
		auo_backlight_check(dt, levels, np);

	/* A table that was refused has had its warning, which names all three. */
	if (levels->period_ns && of_property_present(np, "brightness-levels")) {
		auo_dt_use(dt, "brightness-levels");
		auo_dt_use(dt, "num-interpolated-steps");
		auo_dt_use(dt, "default-brightness-level");
	}
	if (levels->table && of_property_present(np, "default-brightness-level"))
		name = "default-brightness-level";

	return auo_dt_read(dt, name, levels->max, 0, levels->max);
}

/* Not backlight_get_brightness(), whose blanking no modeset would ever undo. */
static int auo_backlight_update_status(struct backlight_device *bd)
{
	return auo_seq_set_level(bl_get_data(bd), bd->props.power ? 0 : bd->props.brightness,
				 bd->props.state & BL_CORE_FBBLANK);
}

static const struct backlight_ops auo_backlight_ops = {
	.update_status = auo_backlight_update_status,
};

/*
 * This device is not handed to the DRM core as drm_panel.backlight. It only
 * carries the user's wishes, which so outlast modesets; the sequencer decides
 * when the light may follow them.
 *
 * It takes the name of a disabled backlight node that it replaces, which programs know.
 */
int auo_backlight_register(struct device *dev, struct auo_seq *seq,
			   const struct auo_levels *levels, unsigned int level)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_PLATFORM, /* Weston passes over a raw one on a built-in panel */
		.scale = levels->table ? BACKLIGHT_SCALE_UNKNOWN : BACKLIGHT_SCALE_LINEAR,
		.max_brightness = levels->max,
		.brightness = level,
	};
	struct device_node *old = of_parse_phandle(dev->of_node, "backlight", 0);
	struct backlight_device *bd;

	bd = devm_backlight_device_register(dev, old ? kbasename(old->full_name) : dev_name(dev),
					    dev, seq, &auo_backlight_ops, &props);
	of_node_put(old);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "failed to register the backlight\n");

	return 0;
}

int auo_backlight_get_other(struct drm_panel *base)
{
	static const char *const own[] = { "pwms", "vled-supply", "led-enable-gpios" };
	struct device *dev = base->dev;
	struct device_node *other;
	const char *pin = NULL;
	unsigned int i;
	int ret = 0;

	for (i = 0; !pin && i < ARRAY_SIZE(own); i++)
		if (of_property_present(dev->of_node, own[i]))
			pin = own[i];

	other = of_parse_phandle(dev->of_node, "backlight", 0);
	if (pin && other && of_device_is_available(other))
		ret = dev_err_probe(dev, -EINVAL,
				    "backlight = <&%pOF> conflicts with %s; give either backlight, or any of pwms, vled-supply and led-enable-gpios with that node disabled\n",
				    other, pin);
	of_node_put(other);
	if (pin)
		return ret;

	ret = drm_panel_of_backlight(base);

	return ret ? dev_err_probe(dev, ret, "failed to get backlight\n") : 0;
}

/* We cannot hold a pwm-backlight to the panel's limits, but we can read its node. */
void auo_backlight_check_other(struct auo_dt *dt, struct backlight_device *other)
{
	struct device_node *np = dev_of_node(other->dev.parent);
	struct auo_levels levels;

	if (!of_device_is_compatible(np, "pwm-backlight"))
		return;

	auo_pwm_warn_period(dt->dev, np, &dt->desc->pwm, "use");
	auo_levels_init(&levels, &dt->desc->pwm, auo_pwm_node_period(np));
	auo_backlight_check(dt, &levels, np);
}
