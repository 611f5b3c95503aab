/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_POWER_H
#define PANEL_AUO_POWER_H

#include <linux/atomic.h>

#include "signals.h"

struct auo_link;

/**
 * struct auo_power - VDD's off time, the panel's start-up, and the grace
 * @signals: the record
 * @link: the graces, and the name of a failed start-up
 * @ramp_us: how much of VDD's ramp is over when its switch returns
 * @fell: when the rail last really fell. Another consumer may cause that, so no lock covers it.
 * @rose: the latest time at which the rail may really have risen
 * @round_ends: until when a panel that has failed to start is cycled; 0 once it starts
 * @started: VDD is on and the panel has started up
 * @left_on: the rail was found on, with nobody known to hold it; no lock covers it
 * @fault: why the last power-up failed, or NULL if it did not
 * @error: its error code
 */
struct auo_power {
	struct auo_signals *signals;
	const struct auo_link *link;
	u32 ramp_us;
	atomic64_t fell;
	ktime_t rose;
	ktime_t round_ends;
	bool started;
	bool left_on;
	const char *fault;
	int error;
};

void auo_power_fell(struct auo_power *power);
void auo_power_fell_unseen(struct auo_power *power);
void auo_power_found(struct auo_power *power, const struct auo_found *found, bool picture);
bool auo_power_is_untouched(struct auo_power *power);
void auo_power_wait_off_time(struct auo_power *power);
int auo_power_on(struct auo_power *power);
int auo_power_up(struct auo_power *power, bool in_use, bool modeset);
void auo_power_down(struct auo_power *power);
ktime_t auo_power_grace_end(struct auo_power *power, ktime_t unused);

#endif /* PANEL_AUO_POWER_H */
