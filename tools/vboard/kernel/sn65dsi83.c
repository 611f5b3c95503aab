// SPDX-License-Identifier: GPL-2.0-only
/* An SN65DSI83, DSI to LVDS. It sends from its soft reset on, while its PLL runs. */

#include <linux/bits.h>

#include "vboard.h"

#define SN_SOFT_RESET	0x09
#define SN_PLL_STATUS	0x0a	/* bit 7: locked */
#define SN_PLL_ENABLE	0x0d
#define SN_ERRORS	0xe5	/* write 1 to clear */

static void vb_sn83_reset(u8 *regs)
{
	vb_video_pass(false);
}

static void vb_sn83_refresh(u8 *regs, unsigned int reg)
{
	regs[SN_PLL_STATUS] = (regs[SN_PLL_STATUS] & ~BIT(7)) | (regs[SN_PLL_ENABLE] & 1) << 7;
}

static void vb_sn83_write(u8 *regs, unsigned int reg, u8 value)
{
	if (reg != SN_ERRORS && reg != SN_SOFT_RESET)
		regs[reg] = value;

	if (reg == SN_PLL_ENABLE && !value)
		vb_video_pass(false);
	if (reg == SN_SOFT_RESET && value)
		vb_video_pass(regs[SN_PLL_ENABLE]);
}

struct vb_chip vb_sn65dsi83 = {
	.driver = "ti-sn65dsi83",
	.addresses = { 0x2d },
	.reset = vb_sn83_reset,
	.refresh = vb_sn83_refresh,
	.write = vb_sn83_write,
};
