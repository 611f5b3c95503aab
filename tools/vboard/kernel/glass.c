// SPDX-License-Identifier: GPL-2.0-only
/* The panel's own behaviour: HPD, the EDID ROM and the DPCD. */

#include <linux/i2c.h>
#include <linux/module.h>

#include <drm/display/drm_dp_helper.h>

#include "vboard.h"

#define VB_EDID_ADDRESS		0x50
#define VB_GLITCH_START_MS	1

static unsigned int hpd_ms = 80;
module_param(hpd_ms, uint, 0644);
MODULE_PARM_DESC(hpd_ms, "time from VDD to HPD; 0 for a panel with no HPD pin");

static unsigned int hpd_misses;
module_param(hpd_misses, uint, 0644);
MODULE_PARM_DESC(hpd_misses, "number of power-ups to come in which HPD stays low");

static unsigned int hpd_glitch;
module_param(hpd_glitch, uint, 0644);
MODULE_PARM_DESC(hpd_glitch, "HPD is high by mistake until this many ms after VDD");

static char *edid = "";
module_param(edid, charp, 0444);
MODULE_PARM_DESC(edid, "the ROM in hex; reading past its end is NAKed");

static bool dpcd_backlight;
module_param(dpcd_backlight, bool, 0444);
MODULE_PARM_DESC(dpcd_backlight, "LED_EN is driven from the DPCD");

static void (*vb_watcher)(void);
static u8 vb_rom_offset;
static u8 vb_dpcd[0x800] = {
	[DP_DPCD_REV] = DP_DPCD_REV_12,
	[DP_MAX_LINK_RATE] = DP_LINK_BW_5_4,
	[DP_MAX_LANE_COUNT] = 2,
	[DP_EDP_GENERAL_CAP_1] = DP_EDP_TCON_BACKLIGHT_ADJUSTMENT_CAP |
				 DP_EDP_BACKLIGHT_AUX_ENABLE_CAP,
	[DP_EDP_BACKLIGHT_ADJUSTMENT_CAP] = DP_EDP_BACKLIGHT_BRIGHTNESS_AUX_SET_CAP,
	[DP_EDP_PWMGEN_BIT_COUNT] = 8,
	[DP_EDP_PWMGEN_BIT_COUNT_CAP_MIN] = 8,
	[DP_EDP_PWMGEN_BIT_COUNT_CAP_MAX] = 8,
};

bool vb_glass_has_hpd(void)
{
	return hpd_ms;
}

/* Whether a controller that has been watching since then has noticed HPD. */
bool vb_glass_is_seen(ktime_t since, unsigned int settle_us)
{
	return ktime_us_delta(ktime_get_boottime(), since) >= settle_us && vb_level(VB_HPD);
}
EXPORT_SYMBOL_GPL(vb_glass_is_seen);

/* Have a function called, in any context, whenever VDD moves. */
void vb_glass_watch(void (*switched)(void))
{
	vb_watcher = switched;
}

/* Both lanes lock at the first try, and stay so once the pattern ends. */
static void vb_glass_train(u8 pattern)
{
	bool equal = pattern != DP_TRAINING_PATTERN_1;
	u8 lane = equal ? DP_CHANNEL_EQ_BITS : DP_LANE_CR_DONE;

	vb_dpcd[DP_LANE0_1_STATUS] = lane << 4 | lane;
	vb_dpcd[DP_LANE_ALIGN_STATUS_UPDATED] = equal ? DP_INTERLANE_ALIGN_DONE : 0;
}

void vb_glass_power(bool on)
{
	u64 now;

	if (vb_level(VB_VDD) == on)
		return;

	vb_cancel(VB_HPD);
	now = vb_drive_at(0, VB_VDD, on);
	vb_drive(VB_HPD, 0);
	vb_dpcd[DP_LANE0_1_STATUS] = 0;
	if (vb_watcher)
		vb_watcher();
	if (!on || !hpd_ms)
		return;

	if (hpd_misses)
		hpd_misses--;
	else
		vb_drive_at(now + hpd_ms * NSEC_PER_MSEC, VB_HPD, 1);

	if (hpd_glitch) {
		vb_drive_at(now + VB_GLITCH_START_MS * NSEC_PER_MSEC, VB_HPD, 1);
		vb_drive_at(now + hpd_glitch * NSEC_PER_MSEC, VB_HPD, 0);
	}
}

/* If the panel is on, it has been since before the recording. */
void vb_glass_skip_start_up(void)
{
	vb_cancel(VB_HPD);
	vb_drive(VB_HPD, hpd_ms && vb_level(VB_VDD));
}

static bool vb_rom_transfer(unsigned int address, bool read, u8 *buf, size_t len)
{
	size_t size = strlen(edid) / 2;
	u8 offset = vb_rom_offset;

	if (address != VB_EDID_ADDRESS || !size || !vb_level(hpd_ms ? VB_HPD : VB_VEDID))
		return false;

	if (!read) {
		if (len)
			vb_rom_offset = buf[0];
		return true;
	}

	if (len && !offset)
		vb_note("edid-read");
	vb_rom_offset += len;

	return offset + len <= size && !hex2bin(buf, edid + 2 * offset, len);
}

static int vb_ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	int i;

	for (i = 0; i < num; i++)
		if (!vb_rom_transfer(msgs[i].addr, msgs[i].flags & I2C_M_RD,
				     msgs[i].buf, msgs[i].len))
			return -ENXIO;

	return num;
}

static u32 vb_ddc_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

const struct i2c_algorithm vb_ddc_algorithm = {
	.master_xfer = vb_ddc_transfer,
	.functionality = vb_ddc_functionality,
};

ssize_t vb_glass_aux(struct drm_dp_aux_msg *msg)
{
	bool read = msg->request & DP_AUX_I2C_READ;

	if (!vb_level(VB_HPD)) {
		vb_note("aux-unanswered");
		return -ETIMEDOUT;
	}

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;

	if (!(msg->request & DP_AUX_NATIVE_WRITE)) {
		if (!vb_rom_transfer(msg->address, read, msg->buffer, msg->size))
			msg->reply = DP_AUX_I2C_REPLY_NACK;
	} else if (msg->address + msg->size > sizeof(vb_dpcd)) {
		msg->reply = DP_AUX_NATIVE_REPLY_NACK;
	} else if (!dpcd_backlight && msg->address >= DP_EDP_DPCD_REV) {
		if (read)
			memset(msg->buffer, 0, msg->size);
	} else if (read) {
		memcpy(msg->buffer, vb_dpcd + msg->address, msg->size);
	} else {
		memcpy(vb_dpcd + msg->address, msg->buffer, msg->size);
		if (msg->address == DP_TRAINING_PATTERN_SET)
			vb_glass_train(vb_dpcd[msg->address] & DP_TRAINING_PATTERN_MASK);
		if (msg->address == DP_EDP_DISPLAY_CONTROL_REGISTER)
			vb_drive(VB_LED_EN, vb_dpcd[msg->address] & DP_EDP_BACKLIGHT_ENABLE);
		if (msg->address == DP_EDP_BACKLIGHT_BRIGHTNESS_MSB)
			vb_drive(VB_PWM_HIGH, vb_dpcd[msg->address]);
	}

	return msg->size;
}
EXPORT_SYMBOL_GPL(vb_glass_aux);

/* The same for a register model. Return: 0, -ETIMEDOUT if nothing answers, or -ENXIO for a NACK. */
int vb_glass_request(u8 request, u32 address, u8 *buffer, size_t size)
{
	struct drm_dp_aux_msg msg = {
		.address = address, .request = request, .buffer = buffer, .size = size,
	};

	return vb_glass_aux(&msg) < 0 ? -ETIMEDOUT : msg.reply ? -ENXIO : 0;
}

/* An AUX address as most chips hold it: 20 bits, low byte first. */
u32 vb_aux_address(const u8 *bytes)
{
	return (bytes[2] & 0xf) << 16 | bytes[1] << 8 | bytes[0];
}
