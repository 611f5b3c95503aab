/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_TEST_RULES_H
#define PANEL_AUO_TEST_RULES_H

#include "panel-auo-test-rig.h"

/**
 * struct auo_times - what one link's rules come to, in ms from switch to switch
 * @start: from VDD until the slowest panel has started
 * @settle: from video to light
 * @dark: from the end of the light to that of the video
 * @pwm_most: the most between an edge of the PWM and that of LED_EN, or 0 for no limit
 * @grace: how long an unused VDD stays on from the end of the video
 * @idle_grace: the same from its last use, if there has been no video
 */
struct auo_times {
	unsigned int start, settle, dark, pwm_most, grace, idle_grace;
};

/**
 * struct auo_world - what has been done to the rig, recorded apart from the sequencer
 * @times: the link's rules
 * @fault: the first rule that was broken, or NULL
 * @wired: bit mask of the light's pins that the sequencer drives
 * @excused: those of all pins that have failed to fall, and are still high
 * @spoilt: those that have failed to rise since light was last asked for
 * @edge: when each signal last fell [0] and rose [1]; for VDD, the rail itself
 * @dark: when the light went out
 * @taken: when the sequencer last took hold of VDD
 * @needed: when anybody last needed it
 * @unclaimed: since when an inherited VDD has had no picture
 * @dead: since when the panel has failed to start, or 0
 * @level: the brightness asked for
 * @display: whose picture it is
 * @aux: an AUX user holds the panel
 * @paused: the light is out for a suspend, under a bootloader's video
 * @fb_blank: a frame buffer is blanked
 * @blanked: and no modeset has come since
 * @asleep: between suspend and resume
 * @stopped: after shutdown
 * @failed: a part has failed in this order of events already
 */
struct auo_world {
	const struct auo_times *times;
	const char *fault;
	unsigned long wired, excused, spoilt;
	ktime_t edge[AUO_NUM_SIGNALS][2], dark, taken, needed, unclaimed, dead;
	unsigned int level;
	enum auo_display display;
	bool aux, paused, fb_blank, blanked, asleep, stopped, failed;
};

extern struct auo_world auo_world;

static inline bool auo_world_high(enum auo_signal signal)
{
	return auo_rig.high & BIT(signal);
}

bool auo_world_needs_vdd(void);
void auo_rules_start(bool edp, unsigned long wired);
void auo_rules_edge(enum auo_signal signal, bool on);
void auo_rules_use(int result);
void auo_rules_wait(ktime_t began);
void auo_rules_at_rest(void);

#endif /* PANEL_AUO_TEST_RULES_H */
