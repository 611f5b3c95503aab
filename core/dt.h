/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_DT_H
#define PANEL_AUO_DT_H

#include "desc.h"

struct device;

/**
 * struct auo_dt - the panel's node, while the probe reads it
 * @dev: the device
 * @desc: the model, whose limits the delays are held within
 * @used: the properties that count only on some boards, and do on this one
 * @num_used: the length of @used
 */
struct auo_dt {
	struct device *dev;
	const struct auo_desc *desc;
	const char *used[12];
	unsigned int num_used;
};

void auo_dt_use(struct auo_dt *dt, const char *pattern);
u32 auo_dt_read(struct auo_dt *dt, const char *name, u32 fallback, u32 min, u32 max);
u32 auo_dt_delay_us(struct auo_dt *dt, const char *name, enum auo_gap gap);
void auo_dt_warn_unused(const struct auo_dt *dt);

#endif /* PANEL_AUO_DT_H */
