/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_RAIL_H
#define PANEL_AUO_RAIL_H

#include <linux/notifier.h>
#include <linux/types.h>

struct device;
struct regulator;

/**
 * struct auo_rail - a supply, and whether our one reference to it is taken
 * @supply: the regulator, or NULL if the board has none
 * @nb: hears the rail fall
 * @on_fall: optional; told of that
 * @ramp_us: how long the regulator core waits after it has switched the rail on
 * @off_us: how long it keeps the rail off
 * @always_on: the device tree says so, or names no regulator
 * @boot_on: it says that the rail was on at boot
 * @held: the regulator core counts us as a user
 * @fell: the rail fell since we began to switch it off
 */
struct auo_rail {
	struct regulator *supply;
	struct notifier_block nb;
	void (*on_fall)(struct auo_rail *rail);
	u32 ramp_us;
	u32 off_us;
	bool always_on;
	bool boot_on;
	bool held;
	bool fell;
};

int auo_rail_get(struct device *dev, struct auo_rail *rail, const char *name, bool optional);
int auo_rail_set(struct auo_rail *rail, bool on);
bool auo_rail_is_off(struct auo_rail *rail);

#endif /* PANEL_AUO_RAIL_H */
