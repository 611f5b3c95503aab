// SPDX-License-Identifier: GPL-2.0-only
/* The wires from the board's switches to the connector. */

#include <linux/module.h>

#include "vboard.h"

static bool load_switch;
module_param(load_switch, bool, 0444);
MODULE_PARM_DESC(load_switch, "VDD also passes a switch on the enable GPIO");

static bool vb_lines[VB_NUM_LINES];

bool vb_wire_level(enum vb_line line)
{
	return line == VB_LINE_HPD ? vb_level(VB_HPD) : vb_lines[line];
}

void vb_wire(enum vb_line line, bool level)
{
	vb_lines[line] = level;

	switch (line) {
	case VB_LINE_VLED:
		return vb_drive(VB_VLED, level);
	case VB_LINE_VEDID:
		return vb_drive(VB_VEDID, level);
	case VB_LINE_LED_EN:
		return vb_drive(VB_LED_EN, level);
	case VB_LINE_PWM:
		return vb_drive(VB_PWM, level);
	default:
		return vb_glass_power(vb_lines[VB_LINE_VDD] &&
				      (vb_lines[VB_LINE_ENABLE] || !load_switch));
	}
}
