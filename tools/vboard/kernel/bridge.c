// SPDX-License-Identifier: GPL-2.0-only
/* Which model stands between the display controller and the panel, if any. */

#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "vboard.h"

static char *bridge = "";
module_param(bridge, charp, 0444);
MODULE_PARM_DESC(bridge, "the mainline module whose hardware is fitted");

static bool bridge_tied_on;
module_param(bridge_tied_on, bool, 0444);
MODULE_PARM_DESC(bridge_tied_on, "the bridge's enable pin is tied high");

struct vb_chip *vb_bridge;

/* It has no registers, and passes the video whenever it is powered. */
static void vb_codec_reset(u8 *regs)
{
	vb_video_pass(vb_bridge->powered);
}

static struct vb_chip vb_lvds_codec = { .driver = "lvds-codec", .reset = vb_codec_reset };

static struct vb_chip *const vb_bridges[] = {
	&vb_analogix_dp, &vb_anx7625, &vb_fsl_ldb, &vb_imx_ldb, &vb_lvds_codec, &vb_ps8640,
	&vb_sn65dsi83, &vb_sn65dsi86,
};

void vb_bridge_power(bool on)
{
	if (vb_bridge)
		vb_chip_power(vb_bridge, on);
}
EXPORT_SYMBOL_GPL(vb_bridge_power);

/* For a driver that was built to call these: a page of words, of which the low bytes count. */
static unsigned int vb_bridge_word(const void __iomem *address)
{
	return (__force unsigned long)address % SZ_4K / sizeof(u32);
}

u32 vb_bridge_readl(const void __iomem *address)
{
	return vb_chip_read(vb_bridge, vb_bridge_word(address));
}
EXPORT_SYMBOL_GPL(vb_bridge_readl);

void vb_bridge_writel(u32 value, void __iomem *address)
{
	vb_chip_write(vb_bridge, vb_bridge_word(address), value);
}
EXPORT_SYMBOL_GPL(vb_bridge_writel);

int vb_bridge_init(void)
{
	unsigned int i;

	vb_video_pass(!bridge[0]);
	if (!bridge[0])
		return 0;

	for (i = 0; i < ARRAY_SIZE(vb_bridges); i++)
		if (!strcmp(bridge, vb_bridges[i]->driver))
			vb_bridge = vb_bridges[i];
	if (!vb_bridge)
		return -EINVAL;

	vb_bridge_power(bridge_tied_on);

	return vb_bridge->fit ? vb_bridge->fit(vb_bridge) : 0;
}
