/* SPDX-License-Identifier: GPL-2.0-only */
/* The form in which a link driver writes down a datasheet. */

#ifndef PANEL_AUO_DESC_H
#define PANEL_AUO_DESC_H

#include <linux/types.h>

#include <drm/drm_modes.h>

/* How often to try a pin that fails to fall */
#define AUO_SWITCH_OFF_TRIES	3

/* Named by their edges, because eDP and LVDS datasheets number them differently. */
enum auo_gap {
	AUO_VDD_RISE,
	AUO_VDD_TO_BLACK,
	AUO_VDD_TO_HPD,
	AUO_HPD_TO_TRAINING,
	AUO_TRAINING,
	AUO_LINK_IDLE,
	AUO_VDD_TO_VIDEO,
	AUO_VIDEO_TO_PICTURE,
	AUO_VIDEO_TO_LED,
	AUO_LED_TO_VIDEO_OFF,
	AUO_VIDEO_TO_VDD_OFF,
	AUO_VDD_FALL,
	AUO_VDD_OFF,
	AUO_VLED_RISE,
	AUO_VLED_TO_PWM,
	AUO_PWM_TO_LED,
	AUO_LED_TO_PWM_OFF,
	AUO_PWM_TO_VLED_OFF,
	AUO_VLED_FALL,
	AUO_VLED_STEP_DOWN,
	AUO_VLED_STEP_UP,
	AUO_NUM_GAPS
};

enum auo_owner { AUO_ABSENT, AUO_BOARD, AUO_PANEL, AUO_SOURCE, AUO_DRIVER };
enum auo_basis { AUO_STATED, AUO_DERIVED, AUO_ASSUMED };

/**
 * struct auo_limit - one row of a datasheet's power sequence table
 * @t: the datasheet's T-number, or 0 if it is not known
 * @owner: whose job the limit is; %AUO_ABSENT if the panel has no such gap
 * @basis: whether the datasheet states the limit, implies it, or is silent
 * @min_us: the shortest allowed time
 * @max_us: the longest allowed time, or 0 for no limit
 */
struct auo_limit {
	u8 t;
	enum auo_owner owner;
	enum auo_basis basis;
	u32 min_us;
	u32 max_us;
};

/**
 * struct auo_range - an inclusive range
 * @min: the lowest allowed value
 * @max: the highest allowed value
 */
struct auo_range {
	u32 min;
	u32 max;
};

/**
 * struct auo_pwm_limits - what the LED driver's PWM input accepts
 * @hz: the frequency
 * @min_duty: the lowest duty, in percent
 * @slow_hz: below this frequency @slow_min_duty applies instead; 0 for never
 * @slow_min_duty: the lowest duty of a slow PWM, in percent
 */
struct auo_pwm_limits {
	struct auo_range hz;
	u8 min_duty;
	u16 slow_hz;
	u8 slow_min_duty;
};

/**
 * struct auo_desc - everything that the drivers know about one model
 * @model: the name, as the EDID spells it
 * @product: the EDID product code
 * @modes: the modes to offer when there is no EDID; the first is preferred
 * @num_modes: the length of @modes
 * @width_mm: the width of the active area
 * @height_mm: the height of the active area
 * @bpc: bits per colour, unless the unit's EDID says otherwise
 * @clock_khz: the allowed pixel clock
 * @htotal: the allowed line length
 * @vtotal: the allowed frame length
 * @pwm: the allowed dimming signal
 * @limits: the power sequence, %AUO_NUM_GAPS rows indexed by enum auo_gap
 */
struct auo_desc {
	const char *model;
	u16 product;
	const struct drm_display_mode *modes;
	unsigned int num_modes;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	struct auo_range clock_khz;
	struct auo_range htotal;
	struct auo_range vtotal;
	struct auo_pwm_limits pwm;
	const struct auo_limit *limits;
};

/*
 * The least time to allow for a gap. The datasheets count from the end of a rail's
 * ramp and we can only count from its switch, so the slowest ramp is added.
 */
static inline u32 auo_gap_us(const struct auo_desc *desc, enum auo_gap gap)
{
	const struct auo_limit *limits = desc->limits;

	switch (gap) {
	case AUO_VDD_RISE:
		return limits[gap].max_us;
	case AUO_VDD_TO_HPD:
		return limits[AUO_VDD_RISE].max_us + limits[gap].max_us;
	case AUO_VDD_OFF:
		return limits[AUO_VDD_FALL].max_us + limits[gap].min_us;
	case AUO_VLED_TO_PWM:
		return limits[AUO_VLED_RISE].max_us + limits[gap].min_us;
	default:
		return limits[gap].min_us;
	}
}

#endif /* PANEL_AUO_DESC_H */
