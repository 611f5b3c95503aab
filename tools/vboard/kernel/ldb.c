// SPDX-License-Identifier: GPL-2.0-only
/*
 * The i.MX8MP's LVDS bridge. Its registers are memory mapped, at an address where
 * QEMU ignores writes, so they are watched through regmap's tracepoint.
 */

#include <linux/bits.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#include "vboard.h"

/* Bit 0 turns channel 0's drivers on. No other regmap on the board reaches this high. */
#define LDB_LVDS_CONTROL	0x128

struct regmap;

static void vb_ldb_written(void *unused, struct regmap *map, unsigned int reg, unsigned int value)
{
	if (reg == LDB_LVDS_CONTROL)
		vb_video_pass(value & BIT(0));
}

static void vb_ldb_find(struct tracepoint *tracepoint, void *data)
{
	struct tracepoint **found = data;

	if (!strcmp(tracepoint->name, "regmap_reg_write"))
		*found = tracepoint;
}

int vb_ldb_init(void)
{
	struct tracepoint *found = NULL;

	for_each_kernel_tracepoint(vb_ldb_find, &found);

	return found ? tracepoint_probe_register(found, vb_ldb_written, NULL) : -ENODEV;
}
