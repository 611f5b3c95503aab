/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_RAIL_H
#define PANEL_AUO_RAIL_H

#include <linux/notifier.h>
#include <linux/types.h>

struct auo_seq;
struct device;
struct regulator;

/**
 * struct auo_rail - a supply, and whether our one reference to it is taken
 * @supply: the regulator, or NULL if the board has none
 * @nb: hears the rail fall
 * @seq: the sequencer to tell of that, if this is VDD
 * @held: the regulator core counts us as a user
 * @fell: the rail fell since we began to switch it off
 */
struct auo_rail {
	struct regulator *supply;
	struct notifier_block nb;
	struct auo_seq *seq;
	bool held;
	bool fell;
};

int auo_rail_get(struct device *dev, struct auo_rail *rail, const char *name);
int auo_rail_set(struct auo_rail *rail, bool on);

#endif /* PANEL_AUO_RAIL_H */
