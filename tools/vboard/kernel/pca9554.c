// SPDX-License-Identifier: GPL-2.0-only
/* A PCA9554 GPIO expander, on the same five wires as the board's first GPIOs. */

#include <linux/bits.h>

#include "vboard.h"

enum { PCA_INPUT, PCA_OUTPUT, PCA_POLARITY, PCA_IS_INPUT };

static u8 vb_pca_driven;

/* A wire that it lets go of is pulled down. */
static void vb_pca_drive(u8 *regs)
{
	u8 driven = ~regs[PCA_IS_INPUT];
	enum vb_line line;

	for (line = 0; line <= VB_LINE_ENABLE; line++)
		if ((driven | vb_pca_driven) & BIT(line))
			vb_wire(line, driven & regs[PCA_OUTPUT] & BIT(line));
	vb_pca_driven = driven;
}

static void vb_pca_reset(u8 *regs)
{
	regs[PCA_OUTPUT] = 0xff;
	regs[PCA_IS_INPUT] = 0xff;
	vb_pca_drive(regs);
}

static void vb_pca_refresh(u8 *regs, unsigned int reg)
{
	enum vb_line line;

	regs[PCA_INPUT] = regs[PCA_POLARITY];
	for (line = 0; line <= VB_LINE_HPD; line++)
		regs[PCA_INPUT] ^= vb_wire_level(line) << line;
}

static void vb_pca_write(u8 *regs, unsigned int reg, u8 value)
{
	regs[reg] = value;
	vb_pca_drive(regs);
}

struct vb_chip vb_pca9554 = {
	.addresses = { 0x20 },
	.reset = vb_pca_reset,
	.refresh = vb_pca_refresh,
	.write = vb_pca_write,
};

/* The bootloader has set it up to drive what is high now. */
void vb_pca9554_splash(void)
{
	u8 *regs = vb_pca9554.regs;

	vb_pca_refresh(regs, PCA_INPUT);
	vb_pca_driven = regs[PCA_INPUT] & ~BIT(VB_LINE_HPD);
	regs[PCA_IS_INPUT] = ~vb_pca_driven;
}
