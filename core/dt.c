// SPDX-License-Identifier: GPL-2.0-only
/* The node's numbers, held within the datasheet, and a word about all that goes unused. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/parser.h>

#include "dt.h"

/* For a gap that has no maximum. Anything longer is taken for a slip. */
#define AUO_LONGEST_DELAY_MS	10000

/* Kept clear of a maximum, for the slowest PWM's period and for a late wake-up. */
#define AUO_MARGIN_MS		10

/* Note that a property is read, so that it gets no warning. */
void auo_dt_use(struct auo_dt *dt, const char *pattern)
{
	if (!WARN_ON(dt->num_used == ARRAY_SIZE(dt->used)))
		dt->used[dt->num_used++] = pattern;
}
EXPORT_SYMBOL_GPL(auo_dt_use);

/* Return: a property's value held within @min and @max, or @fallback if there is none. */
u32 auo_dt_read(struct auo_dt *dt, const char *name, u32 fallback, u32 min, u32 max)
{
	u32 value = fallback, used;
	int ret = of_property_read_u32(dt->dev->of_node, name, &value);

	auo_dt_use(dt, name);
	used = clamp(value, min, max);
	if (ret && ret != -EINVAL)
		dev_warn(dt->dev, "%s is not a number; using %u\n", name, used);
	else if (used != value)
		dev_warn(dt->dev, "%s %u is outside %u to %u; using %u\n",
			 name, value, min, max, used);

	return used;
}

/* Return: the wait for a gap. A property in ms can lengthen it, but never shorten it. */
u32 auo_dt_delay_us(struct auo_dt *dt, const char *name, enum auo_gap gap)
{
	const struct auo_limit *limit = &dt->desc->limits[gap];
	u32 min = auo_gap_us(dt->desc, gap) / USEC_PER_MSEC;
	u32 max = AUO_LONGEST_DELAY_MS;

	if (limit->owner == AUO_DRIVER && limit->max_us)
		max = limit->max_us / USEC_PER_MSEC - AUO_MARGIN_MS;

	return auo_dt_read(dt, name, min, min, max) * USEC_PER_MSEC;
}
EXPORT_SYMBOL_GPL(auo_dt_delay_us);

static const char *const auo_dt_properties[] = {
	"backlight", "compatible", "ddc-i2c-bus", "enable-gpio*", "label", "led-enable-gpio*",
	"power-supply", "pwms", "pwm-names", "rotation", "vled-supply",
	/* The driver core's and the bootloader's */
	"#*", "assigned-clock*", "bootph-*", "name", "*phandle", "pinctrl-*", "power-domains",
	"status", "u-boot,*",
};

static const char *const auo_dt_children[] = { "panel-timing", "port", "ports" };

/* Most nodes began as another driver's. The first row that matches is the one. */
static const struct {
	const char *patterns[3];
	const char *advice;
} auo_dt_advice[] = {
	{ { "panel-timing", "port", "ports" }, "it has to be a node" },
	{ { "backlight" }, "it has to be a property" },
	{ { "default-brightness" }, "it needs pwms and no default-brightness-level" },
	{ { "brightness-levels" }, "it needs pwms" },
	{ { "default-brightness-level", "num-interpolated-steps" },
	  "it needs pwms and brightness-levels" },
	{ { "post-pwm-on-delay-ms", "pwm-off-delay-ms" }, "it needs pwms and led-enable-gpios" },
	{ { "*hpd*gpio*", "no-hpd" }, "eDP takes either hpd-gpios or no-hpd" },
	{ { "vedid-supply" }, "it needs LVDS and ddc-i2c-bus" },
	{ { "*gpio*", "*-supply" },
	  "the pins are power-supply, vled-supply, pwms and led-enable-gpios" },
	{ { "*delay*", "*-mm", "bpc" }, "the compatible sets that" },
	{ { "bus-format", "*data-*" }, "LVDS takes data-mapping" },
	{ { "display-timings" }, "use panel-timing" },
	{ { "*" }, "not in the binding" },
};

static bool auo_dt_listed(const char *const *patterns, size_t num, const char *name)
{
	while (num--)
		if (patterns[num] && match_wildcard(patterns[num], name))
			return true;

	return false;
}

static void auo_dt_warn(const struct auo_dt *dt, const char *name)
{
	unsigned int i = 0;

	while (!auo_dt_listed(auo_dt_advice[i].patterns, ARRAY_SIZE(auo_dt_advice->patterns), name))
		i++;
	dev_warn(dt->dev, "ignoring %s: %s\n", name, auo_dt_advice[i].advice);
}

void auo_dt_warn_unused(const struct auo_dt *dt)
{
	struct device_node *child;
	struct property *prop;

	for_each_property_of_node(dt->dev->of_node, prop)
		if (!auo_dt_listed(auo_dt_properties, ARRAY_SIZE(auo_dt_properties), prop->name) &&
		    !auo_dt_listed(dt->used, dt->num_used, prop->name))
			auo_dt_warn(dt, prop->name);

	for_each_available_child_of_node(dt->dev->of_node, child)
		if (!auo_dt_listed(auo_dt_children, ARRAY_SIZE(auo_dt_children), child->name))
			auo_dt_warn(dt, child->name);
}
