/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_LIGHT_H
#define PANEL_AUO_LIGHT_H

#include "signals.h"

/**
 * struct auo_light - the order and the gaps of VLED, PWM and LED_EN
 * @signals: the record
 * @wired: bit mask of the pins that we drive; 0 if the backlight is somebody else's
 * @level: the brightness asked for; 0 is off
 * @pwm_level: the brightness that the PWM was last set to
 * @found_period_us: the period that the PWM was found at, until we first raise it
 * @blanked: a frame buffer's blanking keeps the light out
 * @asleep: the drivers of @wired may be suspended, so those pins stay down
 * @dark: when the light last went out
 */
struct auo_light {
	struct auo_signals *signals;
	unsigned long wired;
	unsigned int level;
	unsigned int pwm_level;
	u32 found_period_us;
	bool blanked;
	bool asleep;
	ktime_t dark;
};

bool auo_light_is_on(const struct auo_light *light);
void auo_light_found(struct auo_light *light, const struct auo_found *found);
int auo_light_update(struct auo_light *light);
void auo_light_end_video(struct auo_light *light);

#endif /* PANEL_AUO_LIGHT_H */
