// SPDX-License-Identifier: GPL-2.0-only
/*
 * An ANX7625, DSI to eDP. Its firmware trains the link by itself, which is assumed to take no time.
 * Its driver never powers it down without a reset, so the reset pin stands for both.
 */

#include <linux/bits.h>
#include <linux/workqueue.h>

#include <drm/display/drm_dp_helper.h>

#include "vboard.h"

#define ANX_LOADED	VB_PAGE(0, 0x05)	/* bit 7: the firmware has been read from flash */
#define ANX_AUX_ADDRESS	VB_PAGE(0, 0x11)	/* low byte first */
#define ANX_AUX_CONTROL	VB_PAGE(0, 0x14)	/* bit 5: no data; bit 4: send; below: errors */
#define ANX_AUX_DATA	VB_PAGE(0, 0x15)
#define ANX_AUX_COMMAND	VB_PAGE(0, 0x27)	/* the length less one, above the request */
#define ANX_INPUT	VB_PAGE(0, 0x28)	/* bit 5: receive; bit 4: mute */
#define ANX_CHANGED	VB_PAGE(0, 0x44)	/* bit 7: HPD has */
#define ANX_STATUS	VB_PAGE(0, 0x45)	/* bit 7: HPD */
#define ANX_PINS	VB_PAGE(0, 0x49)	/* bit 6: the firmware has set up the HPD pin */
#define ANX_CPU		VB_PAGE(0, 0x88)	/* bit 6: hold it in reset */

#define ANX_FIRMWARE_US	10000	/* assumed; the driver allows 40 ms */
#define ANX_DEBOUNCE_US	2000

static ktime_t vb_anx_started;
static bool vb_anx_reported;

static bool vb_anx_sees_hpd(void)
{
	return vb_glass_is_seen(vb_anx_started, ANX_FIRMWARE_US + ANX_DEBOUNCE_US);
}

/* Interrupts for each change of HPD, and looks again for as long as one is to come. */
static void vb_anx_look(struct work_struct *work)
{
	bool hpd = vb_anx_sees_hpd();

	if (!vb_anx7625.powered)
		return;

	if (hpd != vb_anx_reported) {
		vb_anx_reported = hpd;
		vb_anx7625.regs[ANX_CHANGED] |= BIT(7);
		vb_irq_raise();
	}
	if (!hpd && vb_level(VB_VDD))
		schedule_delayed_work(to_delayed_work(work), 1);
}

static DECLARE_DELAYED_WORK(vb_anx_work, vb_anx_look);

static void vb_anx_watch(void)
{
	schedule_delayed_work(&vb_anx_work, 0);
}

static int vb_anx_fit(struct vb_chip *chip)
{
	vb_glass_watch(vb_anx_watch);

	return 0;
}

static void vb_anx_reset(u8 *regs)
{
	regs[ANX_LOADED] = BIT(7);
	vb_anx_started = ktime_get_boottime();
	vb_anx_reported = false;
	vb_video_pass(false);
	vb_anx_watch();
}

static void vb_anx_refresh(u8 *regs, unsigned int reg)
{
	if (reg == ANX_PINS)
		regs[reg] = (ktime_us_delta(ktime_get_boottime(), vb_anx_started) >=
			     ANX_FIRMWARE_US) << 6;
	if (reg == ANX_STATUS)
		regs[reg] = vb_anx_sees_hpd() << 7;
}

static void vb_anx_send_aux(u8 *regs)
{
	size_t size = regs[ANX_AUX_CONTROL] & BIT(5) ? 0 : (regs[ANX_AUX_COMMAND] >> 4) + 1;

	regs[ANX_AUX_CONTROL] =
		!!vb_glass_request(regs[ANX_AUX_COMMAND] & 0xf,
				   vb_aux_address(regs + ANX_AUX_ADDRESS),
				   regs + ANX_AUX_DATA, size);
}

static void vb_anx_write(u8 *regs, unsigned int reg, u8 value)
{
	regs[reg] = value;

	if (reg == ANX_CPU)
		vb_anx_reset(regs);
	if (reg == ANX_AUX_CONTROL && (value & BIT(4)))
		vb_anx_send_aux(regs);
	if (reg == ANX_INPUT)
		vb_video_pass((value & (BIT(5) | BIT(4))) == BIT(5) && vb_anx_sees_hpd());
}

struct vb_chip vb_anx7625 = {
	.driver = "anx7625",
	.addresses = { 0x3f, 0x2a, 0x2c, 0x38, 0x39, 0x3d, 0x42, 0x58 },
	.fit = vb_anx_fit,
	.reset = vb_anx_reset,
	.refresh = vb_anx_refresh,
	.write = vb_anx_write,
};
