// SPDX-License-Identifier: GPL-2.0-only
/* What every register model does: it answers only while powered, and forgets with its power. */

#include <linux/string.h>

#include "vboard.h"

void vb_chip_power(struct vb_chip *chip, bool on)
{
	if (chip->powered == on)
		return;

	chip->powered = on;
	memset(chip->regs, 0, sizeof(chip->regs));
	chip->reset(chip->regs);
}

u8 vb_chip_read(struct vb_chip *chip, unsigned int reg)
{
	if (chip->powered && chip->refresh)
		chip->refresh(chip->regs, reg);

	return chip->regs[reg];
}

void vb_chip_write(struct vb_chip *chip, unsigned int reg, u8 value)
{
	if (chip->powered)
		chip->write(chip->regs, reg, value);
}
