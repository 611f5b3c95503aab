// SPDX-License-Identifier: GPL-2.0-only
/* The node's numbers, held within the datasheet, and a word about all that goes unused. */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/parser.h>
#include <linux/string.h>

#include "core.h"

/* For a gap that has no maximum. Anything longer is taken for a slip. */
#define AUO_LONGEST_DELAY_MS	10000

/* Kept clear of a maximum, for the slowest PWM's period and for a late wake-up. */
#define AUO_MARGIN_MS		10

/* Return: a property's value held within @min and @max, or @fallback if there is none. */
u32 auo_dt_read(struct device *dev, const char *name, u32 fallback, u32 min, u32 max)
{
	u32 value = fallback, used;
	int ret = of_property_read_u32(dev->of_node, name, &value);

	used = clamp(value, min, max);
	if (ret && ret != -EINVAL)
		dev_warn(dev, "%s is not a number; using %u\n", name, used);
	else if (used != value)
		dev_warn(dev, "%s %u is outside %u to %u; using %u\n", name, value, min, max, used);

	return used;
}

static void auo_dt_delay(struct auo_panel *panel, struct auo_seq_state *found, const char *name,
			 enum auo_gap gap)
{
	const struct auo_limit *limit = &panel->desc->limits[gap];
	u32 min = auo_gap_us(panel->desc, gap) / USEC_PER_MSEC;
	u32 max = AUO_LONGEST_DELAY_MS;

	if (limit->owner == AUO_DRIVER && limit->max_us)
		max = limit->max_us / USEC_PER_MSEC - AUO_MARGIN_MS;

	found->wait_us[gap] = auo_dt_read(panel->base.dev, name, min, min, max) * USEC_PER_MSEC;
}

enum {
	AUO_IF_PINS = BIT(0),
	AUO_IF_PWM = BIT(1),
	AUO_IF_LED_EN = BIT(2),
	AUO_IF_TABLE = BIT(3),
	AUO_IF_CHILD = BIT(4),
	AUO_IF_PROPERTY = BIT(5),
	AUO_NEVER = BIT(6),
};

/* The first row that has a name tells when it is used, and what to say otherwise. */
static const struct {
	const char *names;
	const char *advice;
	unsigned int needs;
} auo_dt_names[] = {
	{ "panel-timing\0port\0ports\0", "it has to be a node", AUO_IF_CHILD },
	{ "backlight\0", "it has to be a property", AUO_IF_PROPERTY },
	{ "compatible\0ddc-i2c-bus\0enable-gpio*\0label\0led-enable-gpio*\0power-supply\0"
	  "pwms\0pwm-names\0rotation\0vled-supply\0" },
	/* The driver core's and the bootloader's */
	{ "#*\0assigned-clock*\0bootph-*\0name\0*phandle\0pinctrl-*\0power-domains\0status\0"
	  "u-boot,*\0" },
	{ "default-brightness\0", "it needs pwms and no default-brightness-level", AUO_IF_PINS },
	{ "brightness-levels\0", "it needs pwms", AUO_IF_PWM },
	{ "default-brightness-level\0num-interpolated-steps\0",
	  "it needs pwms and brightness-levels", AUO_IF_PWM | AUO_IF_TABLE },
	{ "post-pwm-on-delay-ms\0pwm-off-delay-ms\0",
	  "it needs pwms and led-enable-gpios", AUO_IF_PWM | AUO_IF_LED_EN },
	{ "*hpd*gpio*\0no-hpd\0", "eDP takes either hpd-gpios or no-hpd", AUO_NEVER },
	{ "vedid-supply\0", "it needs LVDS and ddc-i2c-bus", AUO_NEVER },
	{ "*gpio*\0*-supply\0",
	  "the pins are power-supply, vled-supply, pwms and led-enable-gpios", AUO_NEVER },
	{ "*delay*\0*-mm\0bpc\0", "the compatible sets that", AUO_NEVER },
	{ "bus-format\0*data-*\0", "LVDS takes data-mapping", AUO_NEVER },
	{ "display-timings\0", "use panel-timing", AUO_NEVER },
	{ "*\0", "not in the binding", AUO_NEVER },
};

/* @list is like a string list in the device tree, with an empty string at its end. */
static bool auo_dt_listed(const char *list, const char *name)
{
	while (*list && !match_wildcard(list, name))
		list += strlen(list) + 1;

	return *list;
}

static void auo_dt_check(struct device *dev, const char *name, const char *links, unsigned int has)
{
	unsigned int i = 0;

	while (!auo_dt_listed(auo_dt_names[i].names, name))
		i++;

	if ((auo_dt_names[i].needs & ~has) && !auo_dt_listed(links, name))
		dev_warn(dev, "ignoring %s: %s\n", name, auo_dt_names[i].advice);
}

/*
 * Read the delays, and warn of whatever nobody reads. Most nodes began as
 * another driver's. @links lists the properties that the link driver reads.
 */
void auo_dt_parse(struct auo_panel *panel, struct auo_seq_state *found, const char *links)
{
	struct device *dev = panel->base.dev;
	struct device_node *np = dev->of_node, *child;
	struct property *prop;
	unsigned int has = 0;

	if (panel->link->wait_hpd)
		auo_dt_delay(panel, found, "hpd-absent-delay-ms", AUO_VDD_TO_HPD);

	if (panel->pwm && panel->led_en) {
		auo_dt_delay(panel, found, "post-pwm-on-delay-ms", AUO_PWM_TO_LED);
		auo_dt_delay(panel, found, "pwm-off-delay-ms", AUO_LED_TO_PWM_OFF);
	} else if (panel->pwm && panel->enable) {
		dev_warn(dev, "enable-gpios is taken as the VDD switch; LED_EN is led-enable-gpios\n");
	}

	has |= panel->pwm ? AUO_IF_PWM : 0;
	has |= panel->led_en ? AUO_IF_LED_EN : 0;
	has |= of_property_present(np, "brightness-levels") ? AUO_IF_TABLE : 0;
	if (auo_has_led_pins(panel) &&
	    !(panel->levels.table && of_property_present(np, "default-brightness-level")))
		has |= AUO_IF_PINS;

	for_each_property_of_node(np, prop)
		auo_dt_check(dev, prop->name, links, has | AUO_IF_PROPERTY);
	for_each_available_child_of_node(np, child)
		auo_dt_check(dev, child->name, links, has | AUO_IF_CHILD);
}
