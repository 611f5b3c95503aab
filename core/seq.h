/* SPDX-License-Identifier: GPL-2.0-only */
/* The power sequencer: which signal may move when. It knows no hardware. */

#ifndef PANEL_AUO_SEQ_H
#define PANEL_AUO_SEQ_H

#include <linux/atomic.h>
#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/types.h>

#include "desc.h"

struct auo_seq;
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

/* Reasons to keep VDD on. It goes off with the last of them. */
enum auo_hold {
	AUO_HOLD_DISPLAY = BIT(0),	/* from prepare to unprepare */
	AUO_HOLD_BOOT = BIT(1),		/* found on at probe; the first prepare inherits it */
	AUO_HOLD_AUX = BIT(2),		/* runtime PM */
	AUO_HOLD_EDID = BIT(3),
	AUO_HOLD_EARLY = BIT(4),	/* switched on ahead of use; inherited likewise */
};

/**
 * struct auo_seq_ops - the sequencer's view of the world
 * @set: drive VDD or a pin of the light to 0 or 1, or the PWM to a brightness; harmless
 *	to repeat
 * @idle_pwm: told once the light is down and the PWM has finished its last period
 * @wait_hpd: return 0 once HPD is high, -ETIMEDOUT, or -EOPNOTSUPP if HPD cannot be seen
 * @now: a clock that keeps running during system suspend
 * @sleep_until: sleep until a time on that clock, and return whether it was still to come
 */
struct auo_seq_ops {
	int (*set)(struct auo_seq *seq, enum auo_signal signal, unsigned int value);
	int (*idle_pwm)(struct auo_seq *seq, bool asleep);
	int (*wait_hpd)(struct auo_seq *seq, unsigned long timeout_us);
	ktime_t (*now)(void);
	bool (*sleep_until)(ktime_t deadline);
};

/**
 * struct auo_seq_state - what the sequencer tells of itself
 * @wired: bit mask of the light's pins that the board lets us drive; never empty
 * @high: bit mask of the signals that are high
 * @holds: mask of enum auo_hold
 * @level: the brightness asked for; 0 is off
 * @pwm_level: the brightness that the PWM was last set to
 * @period_us: the period that we run the PWM at, or 0
 * @lag_us: the period that it runs at now. A change may take that long to reach the pin.
 * @vdd_off_us: the off time that the board keeps by itself, from before our probe too
 * @vdd_ramp_us: how long VDD has been ramping by the time that it is reported on
 * @vled_ramp_us: the same for VLED
 * @wait_us: how long to allow for each gap; raised to auo_gap_us() at the start
 * @measured_us: the last length of each gap, or -1
 */
struct auo_seq_state {
	unsigned long wired;
	unsigned long high;
	unsigned int holds;
	unsigned int level;
	unsigned int pwm_level;
	u32 period_us;
	u32 lag_us;
	u32 vdd_off_us;
	u32 vdd_ramp_us;
	u32 vled_ramp_us;
	u32 wait_us[AUO_NUM_GAPS];
	s64 measured_us[AUO_NUM_GAPS];
};

/**
 * struct auo_seq - one panel's power sequence; only seq.c looks inside
 * @dev: names the panel in messages and trace events
 * @ops: pins and clock
 * @desc: the model
 * @vdd_dropped: when the rail last really fell. On a shared rail that may be another
 *	consumer's doing, so it is written without @lock.
 * @lock: protects the rest, and is held across the waits
 * @state: the part that others may have a copy of
 * @ready: VDD is on and the panel has started up
 * @hpd_honest: HPD has been seen low, so a high one means something
 * @asleep: the light's pins may be suspended, so they stay down
 * @stopping: the system or the driver is going down; nothing may rise again
 * @edge: when each signal last fell [0] and rose [1]; 0 if before we were watching
 * @vdd_rose: the latest time at which the rail may really have risen
 * @dark: when the light last went out
 */
struct auo_seq {
	struct device *dev;
	const struct auo_seq_ops *ops;
	const struct auo_desc *desc;
	atomic64_t vdd_dropped;

	struct mutex lock; /* see above */
	struct auo_seq_state state;
	bool ready;
	bool hpd_honest;
	bool asleep;
	bool stopping;
	ktime_t edge[AUO_NUM_SIGNALS][2];
	ktime_t vdd_rose;
	ktime_t dark;
};

extern const char *const auo_signal_names[AUO_NUM_SIGNALS];

static inline bool auo_is_lit(const struct auo_seq_state *state)
{
	return (state->high & state->wired) == state->wired;
}

u32 auo_gap_us(const struct auo_desc *desc, enum auo_gap gap);
void auo_seq_init(struct auo_seq *seq, struct device *dev, const struct auo_seq_ops *ops,
		  const struct auo_desc *desc);
void auo_seq_start(struct auo_seq *seq, const struct auo_seq_state *found);
void auo_seq_vdd_dropped(struct auo_seq *seq);
void auo_seq_power_early(struct auo_seq *seq);
int auo_seq_get(struct auo_seq *seq, enum auo_hold hold);
void auo_seq_put(struct auo_seq *seq, enum auo_hold hold);
bool auo_seq_held(struct auo_seq *seq, unsigned int holds);
int auo_seq_enable(struct auo_seq *seq);
void auo_seq_disable(struct auo_seq *seq);
int auo_seq_set_level(struct auo_seq *seq, unsigned int level);
void auo_seq_set_asleep(struct auo_seq *seq, bool asleep);
void auo_seq_stop(struct auo_seq *seq, bool force);
void auo_seq_read(struct auo_seq *seq, struct auo_seq_state *state);

#endif /* PANEL_AUO_SEQ_H */
