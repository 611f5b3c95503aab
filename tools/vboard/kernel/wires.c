// SPDX-License-Identifier: GPL-2.0-only
/* The wires from the board's switches to the connector. */

#include <linux/module.h>

#include "vboard.h"

static bool load_switch;
module_param(load_switch, bool, 0444);
MODULE_PARM_DESC(load_switch, "VDD also passes a switch on the enable GPIO");

static unsigned int vdd_lines = BIT(VB_LINE_VDD);
module_param(vdd_lines, uint, 0444);
MODULE_PARM_DESC(vdd_lines, "bit mask of the switches in series with VDD");

static unsigned int vled_lines = BIT(VB_LINE_VLED);
module_param(vled_lines, uint, 0444);
MODULE_PARM_DESC(vled_lines, "likewise for VLED");

static unsigned long vb_lines;

bool vb_wire_level(enum vb_line line)
{
	return line == VB_LINE_HPD ? vb_level(VB_HPD) : test_bit(line, &vb_lines);
}

void vb_wire(enum vb_line line, bool level)
{
	assign_bit(line, &vb_lines, level);

	switch (line) {
	case VB_LINE_VEDID:
		return vb_drive(VB_VEDID, level);
	case VB_LINE_LED_EN:
		return vb_drive(VB_LED_EN, level);
	case VB_LINE_PWM:
		return vb_drive(VB_PWM, level);
	default:
		vb_glass_power(!((vdd_lines | load_switch << VB_LINE_ENABLE) & ~vb_lines));
		vb_drive(VB_VLED, !(vled_lines & ~vb_lines));
	}
}
