// SPDX-License-Identifier: GPL-2.0-only
/* The video's way to the panel: from the display controller, through a bridge if there is one. */

#include <linux/export.h>

#include "vboard.h"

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

bool vb_video_is_sent(void)
{
	return vb_sending;
}
