/* SPDX-License-Identifier: GPL-2.0-only */
/* The connector's signals: their levels, when each last moved, and the gaps between them. */

#ifndef PANEL_AUO_SIGNALS_H
#define PANEL_AUO_SIGNALS_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "desc.h"

struct auo_pins;
struct device;

/* The last three are the light's pins, in the order in which they rise. */
enum auo_signal {
	AUO_VDD,
	AUO_HPD,
	AUO_VIDEO,
	AUO_VLED,
	AUO_PWM,
	AUO_LED_EN,
	AUO_NUM_SIGNALS
};

#define AUO_LIGHT_PINS	GENMASK(AUO_LED_EN, AUO_VLED)

/*
 * The pins that are all high when the light is on. The DRM core switches anybody else's backlight
 * just after enable and just before disable; an LED_EN with nothing behind it times those moments.
 */
static inline unsigned long auo_light_mask(unsigned long wired)
{
	return wired ?: BIT(AUO_LED_EN);
}

static inline bool auo_is_lit(unsigned long wired, unsigned long high)
{
	return !(auo_light_mask(wired) & ~high);
}

/**
 * struct auo_board - what a board adds to the datasheet
 * @wired: bit mask of the light's pins that we drive
 * @vdd_ramp_us: how long VDD has been ramping by the time that it is reported on
 * @vled_ramp_us: the same for VLED
 * @wait_us: waits that are to be longer than auo_gap_us(), or 0
 */
struct auo_board {
	unsigned long wired;
	u32 vdd_ramp_us;
	u32 vled_ramp_us;
	u32 wait_us[AUO_NUM_GAPS];
};

/* What has kept us from watching the pins. After a restore, drivers remember them wrongly. */
enum auo_absence { AUO_PROBE, AUO_RESUME, AUO_RESTORE };

/**
 * struct auo_found - how somebody else has left the pins
 * @high: bit mask of the signals that are or may be high; %AUO_VIDEO if a picture may show
 * @level: the brightness that the PWM runs at, or 0
 * @period_us: its period, or 0
 * @vdd_doubtful: VDD is in @high, but may be off after all
 * @vdd_off_us: the off time that the board has kept or will keep by itself
 */
struct auo_found {
	unsigned long high;
	unsigned int level;
	u32 period_us;
	bool vdd_doubtful;
	u32 vdd_off_us;
};

/**
 * struct auo_ops - all that the sequencer knows of the world, so that tests can replace it
 * @survey: read the pins, and take hold of those that are in use, without moving one
 * @set: drive a signal to 0 or 1, or the PWM to a brightness; harmless to repeat
 * @is_off: whether a signal can be read back, and reads low
 * @idle_pwm: told once the light is down and the PWM has finished its last period
 * @period_us: the longest that our PWM's period can be, or 0 if there is no PWM
 * @start: as in &struct auo_link
 * @now: a clock that keeps running during system suspend
 * @sleep_until: sleep until a time on that clock, and return whether it was still to come
 * @set_timer: have auo_seq_expire() called at that time instead, or never if it is 0
 * @log: as dev_printk()
 */
struct auo_ops {
	void (*survey)(struct auo_pins *pins, struct auo_found *found, enum auo_absence after);
	int (*set)(struct auo_pins *pins, enum auo_signal signal, unsigned int value);
	bool (*is_off)(struct auo_pins *pins, enum auo_signal signal);
	int (*idle_pwm)(struct auo_pins *pins, bool asleep);
	u32 (*period_us)(struct auo_pins *pins);
	int (*start)(struct auo_pins *pins, ktime_t powered, bool patient);
	ktime_t (*now)(void);
	bool (*sleep_until)(ktime_t deadline);
	void (*set_timer)(struct auo_pins *pins, ktime_t due);
	void (*log)(const char *level, const struct device *dev, const char *fmt, ...)
		__printf(3, 4);
};

/**
 * struct auo_signals - the record that the power and the light both work from
 * @dev: names the panel in messages and trace events
 * @desc: the model
 * @ops: pins and clock
 * @pins: for @ops
 * @high: bit mask of the signals that are high
 * @edge: when each signal last fell [0] and rose [1]; 0 if before we were watching
 * @wait_us: how long to allow for each gap
 * @measured_us: the last length of each gap, or -1
 */
struct auo_signals {
	struct device *dev;
	const struct auo_desc *desc;
	const struct auo_ops *ops;
	struct auo_pins *pins;
	unsigned long high;
	ktime_t edge[AUO_NUM_SIGNALS][2];
	u32 wait_us[AUO_NUM_GAPS];
	s64 measured_us[AUO_NUM_GAPS];
};

extern const char *const auo_signal_names[AUO_NUM_SIGNALS];

static inline bool auo_is_high(const struct auo_signals *s, enum auo_signal signal)
{
	return s->high & BIT(signal);
}

static inline ktime_t auo_after(const struct auo_signals *s, ktime_t edge, enum auo_gap gap)
{
	return ktime_add_us(edge, s->wait_us[gap]);
}

void auo_signals_start(struct auo_signals *s, const struct auo_board *board);
void auo_mark(struct auo_signals *s, enum auo_signal signal, bool on);
void auo_renew(struct auo_signals *s, enum auo_signal signal);
int auo_switch(struct auo_signals *s, enum auo_signal signal, unsigned int value);

#endif /* PANEL_AUO_SIGNALS_H */
