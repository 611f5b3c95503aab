// SPDX-License-Identifier: GPL-2.0-only
/* An SN65DSI86, DSI to eDP. GPIO1 may drive LED_EN, GPIO2 sees HPD, and GPIO4 may be the PWM. */

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/string.h>

#include <drm/display/drm_dp_helper.h>

#include "vboard.h"

#define SN_PLL		0x0a	/* bit 7: locked; bits 3 to 1: the reference clock */
#define SN_PLL_ENABLE	0x0d
#define SN_STREAM	0x5a	/* bit 3: send video */
#define SN_GPIO_LEVELS	0x5e	/* inputs above outputs */
#define SN_GPIO_MODES	0x5f	/* two bits each: 1 output, 2 special */
#define SN_AUX_OUT	0x64
#define SN_AUX_ADDRESS	0x74
#define SN_AUX_LENGTH	0x77
#define SN_AUX_COMMAND	0x78	/* the request above bit 0, which sends it */
#define SN_AUX_IN	0x79
#define SN_LINK		0x96	/* 0x0a trains; reads 1 once trained */
#define SN_PWM_DIVIDER	0xa0
#define SN_PWM_SCALE	0xa1
#define SN_PWM_DUTY	0xa3
#define SN_PWM_ENABLE	0xa5	/* bit 1 */
#define SN_AUX_ERRORS	0xf4	/* bit 3: no reply; bit 6: refused. Write 1 to clear. */

static bool vb_sn86_has_pwm, vb_sn86_has_led;

static u32 vb_sn86_ticks_to_ns(const u8 *regs, u8 reg, u32 more)
{
	static const u32 khz[8] = { 12000, 19200, 26000, 27000, 38400, 1, 1, 1 };
	u64 ticks = (regs[reg] | regs[reg + 1] << 8) + more;

	return div_u64(ticks * regs[SN_PWM_DIVIDER] * 1000000, khz[regs[SN_PLL] >> 1 & 7]);
}

static void vb_sn86_drive_pwm(const u8 *regs)
{
	bool on = regs[SN_GPIO_MODES] >> 6 == 2 && (regs[SN_PWM_ENABLE] & BIT(1));

	if (on)
		vb_pwm_run(vb_sn86_ticks_to_ns(regs, SN_PWM_SCALE, 1),
			   vb_sn86_ticks_to_ns(regs, SN_PWM_DUTY, 0));
	else if (vb_sn86_has_pwm)
		vb_pwm_stop(false);
	vb_sn86_has_pwm = on;
}

static void vb_sn86_drive_led(const u8 *regs)
{
	bool output = (regs[SN_GPIO_MODES] & 3) == 1;

	if (output || vb_sn86_has_led)
		vb_drive(VB_LED_EN, output && (regs[SN_GPIO_LEVELS] & BIT(0)));
	vb_sn86_has_led = output;
}

static void vb_sn86_reset(u8 *regs)
{
	memcpy(regs, "68ISD   ", 8);
	vb_video_pass(false);
	vb_sn86_drive_pwm(regs);
	vb_sn86_drive_led(regs);
}

static void vb_sn86_refresh(u8 *regs, unsigned int reg)
{
	regs[SN_PLL] = (regs[SN_PLL] & ~BIT(7)) | (regs[SN_PLL_ENABLE] & 1) << 7;
	regs[SN_GPIO_LEVELS] = (regs[SN_GPIO_LEVELS] & 0x0f) | vb_level(VB_HPD) << 5;
}

static void vb_sn86_send_aux(u8 *regs)
{
	const u8 *address = regs + SN_AUX_ADDRESS;
	u8 request = regs[SN_AUX_COMMAND] >> 4;
	int ret;

	ret = vb_glass_request(request, address[0] << 16 | address[1] << 8 | address[2],
			       regs + (request & DP_AUX_I2C_READ ? SN_AUX_IN : SN_AUX_OUT),
			       regs[SN_AUX_LENGTH]);
	if (ret)
		regs[SN_AUX_ERRORS] |= ret == -ETIMEDOUT ? BIT(3) : BIT(6);
	regs[SN_AUX_COMMAND] &= ~BIT(0);
}

static void vb_sn86_write(u8 *regs, unsigned int reg, u8 value)
{
	regs[reg] = reg == SN_AUX_ERRORS ? regs[reg] & ~value : value;

	switch (reg) {
	case SN_AUX_COMMAND:
		if (value & BIT(0))
			vb_sn86_send_aux(regs);
		break;
	case SN_LINK:
		vb_video_pass(false);
		regs[SN_LINK] = value == 0x0a && regs[SN_PLL_ENABLE] && vb_level(VB_HPD);
		fallthrough;
	case SN_STREAM:
		vb_video_pass(regs[SN_LINK] && (regs[SN_STREAM] & BIT(3)));
		break;
	case SN_GPIO_LEVELS:
	case SN_GPIO_MODES:
		vb_sn86_drive_led(regs);
		break;
	case SN_PWM_ENABLE:
		vb_sn86_drive_pwm(regs);
		break;
	}
}

struct vb_chip vb_sn65dsi86 = {
	.driver = "ti-sn65dsi86",
	.addresses = { 0x2c },
	.reset = vb_sn86_reset,
	.refresh = vb_sn86_refresh,
	.write = vb_sn86_write,
};
