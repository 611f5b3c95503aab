// SPDX-License-Identifier: GPL-2.0-only
/* The Analogix eDP transmitter of an RK3399. Its driver trains the link, over AUX. */

#include <linux/bits.h>

#include "vboard.h"

/* The registers are words. */
#define ADP_RESET	(0x014 / 4)
#define ADP_VIDEO	(0x020 / 4)	/* bit 7: send; bit 6: mute */
#define ADP_POWER_DOWN	(0x12c / 4)	/* bit 5: AUX; bit 4: the PLL; below: the lanes */
#define ADP_HPD_EVENTS	(0x3d0 / 4)	/* write 1 to clear */
#define ADP_AUX_EVENTS	(0x3dc / 4)	/* likewise; bit 1: done; bit 0: failed */
#define ADP_INPUT	(0x600 / 4)	/* bit 2: the CRTC's clock runs */
#define ADP_STATUS	(0x608 / 4)	/* bit 6: HPD, or bit 5 if bit 4; bit 2: video */
#define ADP_PATTERN	(0x688 / 4)	/* bits 1 and 0: the training pattern */
#define ADP_PLL		(0x6c0 / 4)	/* bit 4: locked */
#define ADP_AUX_ERROR	(0x780 / 4)	/* 1 refused, 2 no reply */
#define ADP_AUX_COMMAND	(0x794 / 4)	/* the length less one, above the request */
#define ADP_AUX_ADDRESS	(0x798 / 4)	/* low byte first */
#define ADP_AUX_SEND	(0x7a4 / 4)	/* bit 1: no data; bit 0: send */
#define ADP_AUX_DATA	(0x7c0 / 4)

#define ADP_DEGLITCH_US	280	/* what the driver sets, at 24 MHz */

static ktime_t vb_adp_started;
static bool vb_adp_trained;

static void vb_adp_reset(u8 *regs)
{
	vb_adp_started = ktime_get_boottime();
	vb_adp_trained = false;
	vb_video_pass(false);
}

static bool vb_adp_sends(const u8 *regs)
{
	return vb_adp_trained && regs[ADP_VIDEO] >> 6 == 2;
}

static void vb_adp_refresh(u8 *regs, unsigned int reg)
{
	bool hpd;

	if (reg == ADP_PLL)
		regs[reg] = ~regs[ADP_POWER_DOWN] & BIT(4);
	if (reg == ADP_INPUT)
		regs[reg] = vb_video_is_sent() << 2;
	if (reg == ADP_STATUS) {
		hpd = regs[reg] & BIT(4) ? regs[reg] & BIT(5) :
					   vb_glass_is_seen(vb_adp_started, ADP_DEGLITCH_US);
		regs[reg] = (regs[reg] & (BIT(5) | BIT(4))) | hpd << 6 | vb_adp_sends(regs) << 2;
	}
}

static void vb_adp_send_aux(u8 *regs)
{
	size_t size = regs[ADP_AUX_SEND] & BIT(1) ? 0 : (regs[ADP_AUX_COMMAND] >> 4) + 1;
	int ret = -ETIMEDOUT;

	if (!(regs[ADP_POWER_DOWN] & BIT(5)))
		ret = vb_glass_request(regs[ADP_AUX_COMMAND] & 0xf,
				       vb_aux_address(regs + ADP_AUX_ADDRESS),
				       regs + ADP_AUX_DATA, size);
	regs[ADP_AUX_ERROR] = ret == -ETIMEDOUT ? 2 : !!ret;
	regs[ADP_AUX_EVENTS] |= ret ? BIT(1) | BIT(0) : BIT(1);
	regs[ADP_AUX_SEND] = 0;
}

static void vb_adp_write(u8 *regs, unsigned int reg, u8 value)
{
	u8 was = regs[reg];

	regs[reg] = reg == ADP_AUX_EVENTS || reg == ADP_HPD_EVENTS ? was & ~value : value;

	switch (reg) {
	case ADP_RESET:
		return vb_adp_reset(regs);
	case ADP_AUX_SEND:
		if (value & BIT(0))
			vb_adp_send_aux(regs);
		return;
	case ADP_PATTERN:
		if ((was | value) & 3)
			vb_adp_trained = (was & 3) == 2 && !(value & 3) && vb_level(VB_HPD);
		break;
	case ADP_POWER_DOWN:
		vb_adp_trained &= !(value & GENMASK(4, 0));
		break;
	case ADP_VIDEO:
		break;
	default:
		return;
	}
	vb_video_pass(vb_adp_sends(regs));
}

struct vb_chip vb_analogix_dp = {
	.driver = "analogix_dp",
	.reset = vb_adp_reset,
	.refresh = vb_adp_refresh,
	.write = vb_adp_write,
};
