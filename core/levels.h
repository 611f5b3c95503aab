/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_LEVELS_H
#define PANEL_AUO_LEVELS_H

#include <linux/types.h>

struct auo_pwm_limits;
struct device_node;

#define AUO_DEFAULT_MAX_LEVEL	1023

/**
 * struct auo_levels - the duty of each brightness level
 * @period_ns: the PWM's period; within the panel's limits, unless the PWM refuses that
 * @floor_ns: the lowest duty to ask for, so that the panel gets no less than it allows
 * @max: the highest level
 * @table: brightness-levels, or NULL for even steps from @floor_ns
 * @steps: how many levels there are to each entry of @table
 * @scale: the highest entry, which stands for 100%
 */
struct auo_levels {
	u32 period_ns;
	u32 floor_ns;
	u32 max;
	const __be32 *table;
	u32 steps;
	u32 scale;
};

u32 auo_pwm_period(const struct auo_pwm_limits *limits, u64 wanted_ns);
u32 auo_pwm_floor(const struct auo_pwm_limits *limits, u32 period_ns);
void auo_levels_init(struct auo_levels *levels, const struct auo_pwm_limits *limits, u64 wanted_ns);
int auo_levels_parse(struct auo_levels *levels, const struct device_node *np);
bool auo_levels_too_dim(const struct auo_levels *levels);
u32 auo_levels_duty(const struct auo_levels *levels, unsigned int level);
unsigned int auo_levels_nearest(const struct auo_levels *levels, u32 duty_ns);

#endif /* PANEL_AUO_LEVELS_H */
