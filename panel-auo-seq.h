/* SPDX-License-Identifier: GPL-2.0-only */
/* The power sequencer: which signal may move when. It knows no hardware. */

#ifndef PANEL_AUO_SEQ_H
#define PANEL_AUO_SEQ_H

#include <linux/atomic.h>
#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/types.h>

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
	AUO_VLED_STEP_UP,
	AUO_VLED_STEP_DOWN,
	AUO_NUM_GAPS
};

enum auo_owner { AUO_ABSENT, AUO_BOARD, AUO_PANEL, AUO_SOURCE, AUO_DRIVER };
enum auo_basis { AUO_STATED, AUO_DERIVED, AUO_ASSUMED };

/**
 * struct auo_limit - one row of a datasheet's power sequence table
 * @t: the datasheet's T-number, or 0 if it is not known
 * @owner: enum auo_owner, whose job the limit is; %AUO_ABSENT if the panel has no such gap
 * @basis: enum auo_basis, whether the datasheet states the limit, implies it, or is silent
 * @min_us: the shortest allowed time
 * @max_us: the longest allowed time, or 0 for no limit
 */
struct auo_limit {
	u8 t;
	u8 owner;
	u8 basis;
	u32 min_us;
	u32 max_us;
};

/* Reasons to keep VDD on. It goes off with the last of them. */
enum auo_hold {
	AUO_HOLD_DISPLAY = BIT(0),	/* from prepare to unprepare */
	AUO_HOLD_BOOT = BIT(1),		/* found on at probe; the first prepare inherits it */
	AUO_HOLD_AUX = BIT(2),		/* runtime PM */
	AUO_HOLD_EDID = BIT(3),
};

/**
 * struct auo_seq_ops - the sequencer's view of the world
 * @set: drive VDD or a pin of the light; harmless to repeat. The PWM rises to &auo_seq.level.
 * @wait_hpd: return 0 once HPD is high, -ETIMEDOUT, or -EOPNOTSUPP if HPD cannot be seen
 * @now: a clock that keeps running during system suspend
 * @sleep: sleep for at least the given time
 */
struct auo_seq_ops {
	int (*set)(struct auo_seq *seq, enum auo_signal signal, bool on);
	int (*wait_hpd)(struct auo_seq *seq, unsigned long timeout_us);
	ktime_t (*now)(void);
	void (*sleep)(unsigned long us);
};

/**
 * struct auo_seq - the state of one panel's power sequence
 * @dev: names the panel in messages and trace events
 * @ops: pins and clock
 * @limits: the panel's table, indexed by enum auo_gap
 * @normally_white: light without video would be a white flash
 * @wired: bit mask of the light's pins that the board lets us drive; never empty
 * @vdd_dropped: when the rail last really fell. On a shared rail that may be another
 *	consumer's doing, so it is written without @lock.
 * @lock: protects the rest, and is held across the waits
 * @high: bit mask of the signals that are high
 * @holds: mask of enum auo_hold
 * @ready: VDD is on and the panel has started up
 * @stopping: the system or the driver is going down; nothing may rise again
 * @level: the brightness asked for; 0 is off
 * @pwm_level: the brightness that the PWM was last set to
 * @edge: when each signal last fell [0] and rose [1]; 0 if before we were watching
 * @vdd_rose: the latest time at which the rail may really have risen
 * @dark: when the light last went out
 * @measured_us: the last length of each gap, or -1
 */
struct auo_seq {
	struct device *dev;
	const struct auo_seq_ops *ops;
	const struct auo_limit *limits;
	bool normally_white;
	unsigned long wired;
	atomic64_t vdd_dropped;

	struct mutex lock; /* see above */
	unsigned long high;
	unsigned int holds;
	bool ready;
	bool stopping;
	unsigned int level;
	unsigned int pwm_level;
	ktime_t edge[AUO_NUM_SIGNALS][2];
	ktime_t vdd_rose;
	ktime_t dark;
	s64 measured_us[AUO_NUM_GAPS];
};

extern const char *const auo_signal_names[AUO_NUM_SIGNALS];

static inline void auo_seq_vdd_dropped(struct auo_seq *seq)
{
	atomic64_set(&seq->vdd_dropped, seq->ops->now());
}

u32 auo_seq_wait_us(const struct auo_limit *limits, enum auo_gap gap);

void auo_seq_start(struct auo_seq *seq, unsigned long found);
int auo_seq_get(struct auo_seq *seq, enum auo_hold hold);
void auo_seq_put(struct auo_seq *seq, enum auo_hold hold);
bool auo_seq_held(struct auo_seq *seq, unsigned int holds);
int auo_seq_enable(struct auo_seq *seq);
void auo_seq_disable(struct auo_seq *seq);
int auo_seq_set_level(struct auo_seq *seq, unsigned int level);
void auo_seq_stop(struct auo_seq *seq, bool force);

#endif /* PANEL_AUO_SEQ_H */
