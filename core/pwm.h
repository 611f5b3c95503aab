/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_PWM_H
#define PANEL_AUO_PWM_H

#include "levels.h"

struct auo_found;
struct device;
struct pwm_device;

/**
 * struct auo_pwm - the dimming signal
 * @dev: the panel's device
 * @pwm: pwms, or NULL if the board has none
 * @limits: what the panel accepts
 * @levels: its period, and its duty at each brightness
 * @proven: the PWM has accepted that period
 * @misreads: what it reads back does not follow what it is told
 * @stale: the PWM core's memory of the channel is from before a sleep
 */
struct auo_pwm {
	struct device *dev;
	struct pwm_device *pwm;
	const struct auo_pwm_limits *limits;
	struct auo_levels levels;
	bool proven;
	bool misreads;
	bool stale;
};

int auo_pwm_get(struct device *dev, struct auo_pwm *pwm, const struct auo_pwm_limits *limits);
u32 auo_pwm_node_period(const struct device_node *np);
void auo_pwm_warn_period(struct device *dev, const struct device_node *np,
			 const struct auo_pwm_limits *limits, const char *verb);
bool auo_pwm_survey(struct auo_pwm *pwm, struct auo_found *found, bool slept);
void auo_pwm_hold(struct auo_pwm *pwm);
int auo_pwm_set(struct auo_pwm *pwm, unsigned int level);
int auo_pwm_idle(struct auo_pwm *pwm, bool gated, bool asleep);
bool auo_pwm_is_off(struct auo_pwm *pwm);
u32 auo_pwm_period_us(const struct auo_pwm *pwm);

#endif /* PANEL_AUO_PWM_H */
