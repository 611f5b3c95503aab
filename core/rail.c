// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that stays balanced when calls fail, and that reports its real falls. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "rail.h"
#include "seq.h"

static int auo_rail_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_rail *rail = container_of(nb, struct auo_rail, nb);

	if (event & REGULATOR_EVENT_DISABLE) {
		WRITE_ONCE(rail->fell, true);
		if (rail->seq)
			auo_seq_vdd_dropped(rail->seq);
	}

	return NOTIFY_OK;
}

static void auo_rail_release(void *data)
{
	struct auo_rail *rail = data;

	auo_rail_set(rail, false);
	rail->supply = NULL;
}

/**
 * auo_rail_get() - look up a supply for the lifetime of the device's binding
 * @dev: the panel's device
 * @rail: the rail to fill in
 * @name: the property's name without "-supply"
 *
 * For an optional supply, test for the property first. Without it the regulator
 * core would hand out any regulator that happens to be called @name.
 *
 * Return: 0, or a negative error code with the cause logged.
 */
int auo_rail_get(struct device *dev, struct auo_rail *rail, const char *name)
{
	struct regulator *supply;
	int ret;

	supply = devm_regulator_get(dev, name);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "failed to get %s-supply\n", name);

	rail->supply = supply;
	rail->nb.notifier_call = auo_rail_event;
	ret = devm_regulator_register_notifier(supply, &rail->nb);
	if (ret)
		return dev_err_probe(dev, ret, "failed to watch %s-supply\n", name);

	return devm_add_action(dev, auo_rail_release, rail);
}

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
