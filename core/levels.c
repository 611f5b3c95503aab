// SPDX-License-Identifier: GPL-2.0-only
/* From a brightness level to a duty that the panel allows, and back. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/time64.h>

#include "desc.h"
#include "levels.h"

/* The legal period nearest to the wanted one. */
u32 auo_pwm_period(const struct auo_pwm_limits *limits, u64 wanted_ns)
{
	return clamp_t(u64, wanted_ns, DIV_ROUND_UP(NSEC_PER_SEC, limits->hz.max),
		       NSEC_PER_SEC / limits->hz.min);
}
EXPORT_SYMBOL_IF_KUNIT(auo_pwm_period);

/* The shortest legal pulse at a period. */
u32 auo_pwm_floor(const struct auo_pwm_limits *limits, u32 period_ns)
{
	bool slow = (u64)period_ns * limits->slow_hz > NSEC_PER_SEC;

	return DIV_ROUND_UP_ULL((u64)period_ns * (slow ? limits->slow_min_duty : limits->min_duty),
				100);
}

void auo_levels_init(struct auo_levels *levels, const struct auo_pwm_limits *limits, u64 wanted_ns)
{
	u32 period_ns = auo_pwm_period(limits, wanted_ns);

	*levels = (struct auo_levels){
		.period_ns = period_ns,
		.floor_ns = auo_pwm_floor(limits, period_ns),
		.max = AUO_DEFAULT_MAX_LEVEL,
	};
}
EXPORT_SYMBOL_IF_KUNIT(auo_levels_init);

/*
 * Take a node's table, with the meaning that pwm-backlight gives it. @levels then
 * points into the node. Return: 0 if it has none or a good one, else -EINVAL.
 */
int auo_levels_parse(struct auo_levels *levels, const struct device_node *np)
{
	u32 i, last, steps = 0, scale = 0;
	const __be32 *table;
	int size;

	table = of_get_property(np, "brightness-levels", &size);
	if (!table)
		return 0;

	if (of_property_present(np, "num-interpolated-steps") &&
	    of_property_read_u32(np, "num-interpolated-steps", &steps))
		return -EINVAL;

	steps = steps ?: 1;
	last = size / sizeof(*table) - 1;
	if (size % sizeof(*table) || !last || last > U16_MAX / steps)
		return -EINVAL;

	for (i = 0; i <= last; i++)
		scale = max(scale, be32_to_cpu(table[i]));
	if (!scale)
		return -EINVAL;

	levels->max = last * steps;
	levels->table = table;
	levels->steps = steps;
	levels->scale = scale;

	return 0;
}

static u32 auo_levels_wanted(const struct auo_levels *levels, unsigned int level)
{
	const __be32 *entry;
	u32 part;
	s64 value;

	if (!levels->table)
		return levels->floor_ns +
		       div_u64((u64)(levels->period_ns - levels->floor_ns) * (level - 1),
			       levels->max - 1);

	entry = &levels->table[level / levels->steps];
	part = level % levels->steps;
	value = be32_to_cpu(entry[0]);
	if (part)
		value += div_s64((be32_to_cpu(entry[1]) - value) * part, levels->steps);

	return div_u64((u64)value * levels->period_ns, levels->scale);
}

/* Whether the table asks for less than the lowest duty at any lit level. */
bool auo_levels_too_dim(const struct auo_levels *levels)
{
	u32 least = auo_levels_wanted(levels, 1);
	unsigned int level;

	/* The levels between two entries lie between them. */
	for (level = levels->steps; level <= levels->max; level += levels->steps)
		least = min(least, auo_levels_wanted(levels, level));

	/* The floor was rounded up and the table's duties are rounded down. */
	return least < levels->floor_ns - 1;
}

/* Level 0 is off. With no table, level 1 is the lowest duty and the rest rise evenly to 100%. */
u32 auo_levels_duty(const struct auo_levels *levels, unsigned int level)
{
	return level ? max(auo_levels_wanted(levels, level), levels->floor_ns) : 0;
}
EXPORT_SYMBOL_IF_KUNIT(auo_levels_duty);

/* The lit level nearest to a duty. A table need not be in order. */
unsigned int auo_levels_nearest(const struct auo_levels *levels, u32 duty_ns)
{
	unsigned int level, best = 1;
	u32 least = U32_MAX;

	for (level = 1; level <= levels->max; level++) {
		u32 off = abs((s32)(auo_levels_duty(levels, level) - duty_ns));

		if (off < least) {
			least = off;
			best = level;
		}
	}

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(auo_levels_nearest);
