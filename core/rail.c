// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that stays balanced when calls fail, and that reports its real falls. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "rail.h"

static int auo_rail_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_rail *rail = container_of(nb, struct auo_rail, nb);

	if (event & REGULATOR_EVENT_DISABLE) {
		WRITE_ONCE(rail->fell, true);
		if (rail->on_fall)
			rail->on_fall(rail);
	}

	return NOTIFY_OK;
}

static void auo_rail_release(void *data)
{
	struct auo_rail *rail = data;

	auo_rail_set(rail, false);
	rail->supply = NULL;
}

static const void *auo_rail_gpio(const struct device_node *np, int *size)
{
	return of_get_property(np, "gpios", size) ?: of_get_property(np, "gpio", size);
}

/* Whether this is a fixed regulator with a GPIO that no other one switches. */
static bool auo_rail_has_own_switch(const struct device_node *np)
{
	struct device_node *other;
	int size, other_size, users = 0;
	const void *gpio = auo_rail_gpio(np, &size), *other_gpio;

	if (!gpio || !of_device_is_compatible(np, "regulator-fixed"))
		return false;

	/* The last cell holds the flags. */
	for_each_compatible_node(other, NULL, "regulator-fixed") {
		other_gpio = auo_rail_gpio(other, &other_size);
		if (other_gpio && other_size == size && of_device_is_available(other))
			users += !memcmp(gpio, other_gpio, max(size - 4, 0));
	}

	return users == 1;
}

/*
 * The regulator core keeps these delays only for a rail that it really switches,
 * and has no call that tells them. A delay that is not found is kept twice.
 */
static void auo_rail_parse(struct auo_rail *rail, const struct device_node *np)
{
	rail->always_on = !np || of_property_read_bool(np, "regulator-always-on");
	rail->boot_on = of_property_read_bool(np, "regulator-boot-on");

	if (!auo_rail_has_own_switch(np))
		return;

	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->ramp_us))
		of_property_read_u32(np, "startup-delay-us", &rail->ramp_us);

	/*
	 * The first off time counts from the regulator's probe, but from a stamp on
	 * the monotonic clock. Any time spent suspended before that is cut from it.
	 */
	if (!ktime_mono_to_any(0, TK_OFFS_BOOT))
		of_property_read_u32(np, "off-on-delay-us", &rail->off_us);
}

/**
 * auo_rail_get() - look up a supply for the lifetime of the device's binding
 * @dev: the panel's device
 * @rail: the rail to fill in
 * @name: the property's name without "-supply"
 * @optional: without its property the regulator core is not asked, as it would
 *	hand out any regulator that happens to be called @name
 *
 * Return: 0, or a negative error code with the cause logged.
 */
int auo_rail_get(struct device *dev, struct auo_rail *rail, const char *name, bool optional)
{
	struct regulator *supply;
	struct device_node *np;
	char property[16];
	int ret;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (optional && !of_property_present(dev->of_node, property))
		return 0;

	np = of_parse_phandle(dev->of_node, property, 0);
	auo_rail_parse(rail, np);
	of_node_put(np);

	supply = devm_regulator_get(dev, name);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "failed to get %s\n", property);

	rail->supply = supply;
	rail->nb.notifier_call = auo_rail_event;
	ret = devm_regulator_register_notifier(supply, &rail->nb);
	if (ret)
		return dev_err_probe(dev, ret, "failed to watch %s\n", property);

	return devm_add_action(dev, auo_rail_release, rail);
}
EXPORT_SYMBOL_GPL(auo_rail_get);

/**
 * auo_rail_set() - take or drop our reference to a supply; harmless to repeat
 * @rail: the rail
 * @on: whether to hold it on
 *
 * Return: 0, or the regulator's error.
 */
int auo_rail_set(struct auo_rail *rail, bool on)
{
	int ret;

	if (!rail->supply || rail->held == on)
		return 0;

	if (on) {
		ret = regulator_enable(rail->supply);
		rail->held = !ret;
		return ret;
	}

	/* If the rail fell and only its parent failed, our reference is gone all the same. */
	WRITE_ONCE(rail->fell, false);
	ret = regulator_disable(rail->supply);
	rail->held = ret && !READ_ONCE(rail->fell);

	return ret;
}
EXPORT_SYMBOL_GPL(auo_rail_set);

/* Whether the rail is known to be off. Some cannot tell until they have been switched. */
bool auo_rail_is_off(struct auo_rail *rail)
{
	return rail->supply && regulator_is_enabled(rail->supply) == 0;
}
