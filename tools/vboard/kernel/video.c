// SPDX-License-Identifier: GPL-2.0-only
/* The video's way to the panel: from the display controller, through a bridge if there is one. */

#include <linux/module.h>
#include <linux/string.h>

#include "vboard.h"

static char *bridge = "";
module_param(bridge, charp, 0444);
MODULE_PARM_DESC(bridge, "ti-sn65dsi83, ti-sn65dsi86, lvds-codec or fsl-ldb");

static bool bridge_tied_on;
module_param(bridge_tied_on, bool, 0444);
MODULE_PARM_DESC(bridge_tied_on, "the bridge's enable pin is tied high");

static bool vb_sending, vb_passing;

void vb_video_source(bool on)
{
	vb_sending = on;
	vb_drive(VB_VIDEO, vb_sending && vb_passing);
}
EXPORT_SYMBOL_GPL(vb_video_source);

void vb_video_pass(bool on)
{
	vb_passing = on;
	vb_drive(VB_VIDEO, vb_sending && vb_passing);
}

void vb_video_power_bridge(bool on)
{
	if (!strcmp(bridge, "ti-sn65dsi83"))
		vb_chip_power(&vb_sn65dsi83, on);
	else if (!strcmp(bridge, "ti-sn65dsi86"))
		vb_chip_power(&vb_sn65dsi86, on);
	else if (!strcmp(bridge, "lvds-codec"))
		vb_video_pass(on);
}

void vb_video_splash(void)
{
	vb_video_pass(true);
	vb_video_source(true);
}

int vb_video_init(void)
{
	vb_passing = !bridge[0];
	if (bridge_tied_on)
		vb_video_power_bridge(true);

	return strcmp(bridge, "fsl-ldb") ? 0 : vb_ldb_init();
}
