/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_TEST_RIG_H
#define PANEL_AUO_TEST_RIG_H

#include "panel-auo-test.h"

/**
 * struct auo_rig - a sequencer on simulated pins; a copy that is put back turns the clock back
 * @seq: the sequencer
 * @dev: its device
 * @watch: told of each edge and each new duty just before it, and as HPD of a wait for start-up
 * @found: what the next survey of the pins finds
 * @now: the clock
 * @timer: when the sequencer wants to be called, or 0
 * @busy_until: until then, another consumer keeps pulsing a rail that we do not hold
 * @high: bit mask of the signals that are high
 * @stuck: those that fail to fall [0] and to rise [1]; HPD stands for the panel's start-up
 * @tried: those that the sequencer has tried to move so
 * @unreadable: those that never read as low
 * @pwm_level: the brightness that the PWM runs at
 * @period_us: its period
 * @ramp_us: how much of each rail's ramp is over when its switch returns
 * @start_ms: how long the panel takes to start up
 * @messages: how many the sequencer has logged
 * @vdd_shared: another consumer holds VDD's rail on
 * @vdd_left_on: nobody does, but it is on
 */
struct auo_rig {
	struct auo_seq seq;
	struct device *dev;
	void (*watch)(enum auo_signal signal, bool on);
	struct auo_found found;
	ktime_t now, timer, busy_until;
	unsigned long high, stuck[2], tried[2], unreadable;
	unsigned int pwm_level, period_us, ramp_us, start_ms, messages;
	bool vdd_shared, vdd_left_on;
};

/* There is only one, because the clock's operations take no argument. */
extern struct auo_rig auo_rig;

int auo_rig_init(struct kunit *test);
void auo_rig_exit(struct kunit *test);
struct auo_seq *auo_rig_start(struct kunit *test, unsigned long wired, unsigned long found);
void auo_rig_pass(unsigned int ms);

#endif /* PANEL_AUO_TEST_RIG_H */
