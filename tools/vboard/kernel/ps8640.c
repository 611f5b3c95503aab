// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PS8640, DSI to eDP. Its firmware trains the link by itself, which is assumed to take no time.
 * Its driver never powers it down without a reset, so the reset pin stands for both.
 */

#include <linux/bits.h>

#include <drm/display/drm_dp_helper.h>

#include "vboard.h"

#define PS_AUX_RESET	VB_PAGE(0, 0x76)
#define PS_AUX_ADDRESS	VB_PAGE(0, 0x7d)	/* 20 bits, low byte first, and then the request */
#define PS_AUX_LENGTH	VB_PAGE(0, 0x80)	/* less one; bit 7: no data */
#define PS_AUX_PUSH	VB_PAGE(0, 0x81)
#define PS_AUX_POP	VB_PAGE(0, 0x82)
#define PS_AUX_SEND	VB_PAGE(0, 0x83)
#define PS_AUX_STATUS	VB_PAGE(0, 0x84)	/* bits 7 to 5: 1 refused, 7 no reply */
#define PS_GPIOS	VB_PAGE(2, 0xa7)	/* bit 1: the firmware has seen HPD */
#define PS_DSI_INDEX	VB_PAGE(3, 0xfe)
#define PS_DSI_VALUE	VB_PAGE(3, 0xff)

#define PS_VIDEO_INDEX	0x13	/* bit 2 of that value: send video */
#define PS_FIRMWARE_US	150000	/* assumed; the driver allows 200 ms */

static u8 vb_ps_fifo[DP_AUX_MAX_PAYLOAD_BYTES];
static unsigned int vb_ps_position;
static ktime_t vb_ps_started;

static void vb_ps_reset(u8 *regs)
{
	vb_ps_started = ktime_get_boottime();
	vb_video_pass(false);
}

static u8 *vb_ps_next(void)
{
	return &vb_ps_fifo[vb_ps_position++ % sizeof(vb_ps_fifo)];
}

static void vb_ps_refresh(u8 *regs, unsigned int reg)
{
	if (reg == PS_AUX_POP)
		regs[reg] = *vb_ps_next();
	if (reg == PS_GPIOS)
		regs[reg] = vb_glass_is_seen(vb_ps_started, PS_FIRMWARE_US) << 1;
}

static void vb_ps_send_aux(u8 *regs)
{
	const u8 *address = regs + PS_AUX_ADDRESS;
	size_t size = regs[PS_AUX_LENGTH] & BIT(7) ? 0 : (regs[PS_AUX_LENGTH] & 0xf) + 1;
	int ret;

	ret = vb_glass_request(address[2] >> 4, vb_aux_address(address), vb_ps_fifo, size);
	regs[PS_AUX_STATUS] = (ret == -ETIMEDOUT ? 7 : !!ret) << 5;
	regs[PS_AUX_SEND] = 0;
	vb_ps_position = 0;
}

static void vb_ps_write(u8 *regs, unsigned int reg, u8 value)
{
	regs[reg] = value;

	if (reg == PS_AUX_RESET)
		vb_ps_position = 0;
	if (reg == PS_AUX_PUSH)
		*vb_ps_next() = value;
	if (reg == PS_AUX_SEND && (value & BIT(0)))
		vb_ps_send_aux(regs);
	if (reg == PS_DSI_VALUE && regs[PS_DSI_INDEX] == PS_VIDEO_INDEX)
		vb_video_pass((value & BIT(2)) && vb_glass_is_seen(vb_ps_started, PS_FIRMWARE_US));
}

struct vb_chip vb_ps8640 = {
	.driver = "parade-ps8640",
	.addresses = { 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f },
	.reset = vb_ps_reset,
	.refresh = vb_ps_refresh,
	.write = vb_ps_write,
};
