// SPDX-License-Identifier: GPL-2.0-only
/* Which bridge chip is fitted, if any. */

#include <linux/module.h>
#include <linux/string.h>

#include "vboard.h"

static char *bridge = "";
module_param(bridge, charp, 0444);
MODULE_PARM_DESC(bridge, "ti-sn65dsi83, ti-sn65dsi86, lvds-codec or fsl-ldb");

static bool bridge_tied_on;
module_param(bridge_tied_on, bool, 0444);
MODULE_PARM_DESC(bridge_tied_on, "the bridge's enable pin is tied high");

void vb_bridge_power(bool on)
{
	if (!strcmp(bridge, "ti-sn65dsi83"))
		vb_chip_power(&vb_sn65dsi83, on);
	else if (!strcmp(bridge, "ti-sn65dsi86"))
		vb_chip_power(&vb_sn65dsi86, on);
	else if (!strcmp(bridge, "lvds-codec"))
		vb_video_pass(on);
}

int vb_bridge_init(void)
{
	vb_video_pass(!bridge[0]);
	if (bridge_tied_on)
		vb_bridge_power(true);

	return strcmp(bridge, "fsl-ldb") ? 0 : vb_ldb_init();
}
