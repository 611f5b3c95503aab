// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS bridges of the i.MX6 and the i.MX8MP. Their registers are in a syscon, at an
 * address where QEMU ignores writes, so they are watched through regmap's tracepoint.
 * They are part of the SoC, and never lose their power.
 */

#include <linux/bits.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#include "vboard.h"

#define IMX6_GPR2		0x08	/* bits 1 and 0: channel 0's source, or 0 for off */
#define IMX6_24_BIT_JEIDA	(BIT(5) | BIT(6))
#define IMX8_LVDS_CONTROL	0x128	/* bit 0: channel 0's drivers are on */

struct regmap;

static void vb_ldb_reset(u8 *regs)
{
	vb_video_pass(false);
}

static void vb_imx6_write(u8 *regs, unsigned int reg, u8 value)
{
	u8 format = value & IMX6_24_BIT_JEIDA;
	bool on = value & GENMASK(1, 0);

	if (reg != IMX6_GPR2)
		return;

	if (on)
		vb_note(!format ? "jeida-18" :
			format == IMX6_24_BIT_JEIDA ? "jeida-24" : "vesa-24");
	vb_video_pass(on);
}

static void vb_imx8_write(u8 *regs, unsigned int reg, u8 value)
{
	if (reg == IMX8_LVDS_CONTROL)
		vb_video_pass(value & BIT(0));
}

/* No other regmap on the board reaches either register. */
static void vb_ldb_written(void *chip, struct regmap *map, unsigned int reg, unsigned int value)
{
	vb_chip_write(chip, reg, value);
}

static void vb_ldb_find(struct tracepoint *tracepoint, void *data)
{
	struct tracepoint **found = data;

	if (!strcmp(tracepoint->name, "regmap_reg_write"))
		*found = tracepoint;
}

static int vb_ldb_fit(struct vb_chip *chip)
{
	struct tracepoint *found = NULL;

	vb_chip_power(chip, true);
	for_each_kernel_tracepoint(vb_ldb_find, &found);

	return found ? tracepoint_probe_register(found, vb_ldb_written, chip) : -ENODEV;
}

struct vb_chip vb_imx_ldb = {
	.driver = "imx-ldb",
	.fit = vb_ldb_fit,
	.reset = vb_ldb_reset,
	.write = vb_imx6_write,
};

struct vb_chip vb_fsl_ldb = {
	.driver = "fsl-ldb",
	.fit = vb_ldb_fit,
	.reset = vb_ldb_reset,
	.write = vb_imx8_write,
};
