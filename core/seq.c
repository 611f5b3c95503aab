// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequencer.
 *
 * Every edge is timestamped just after it happened, and every wait runs until
 * a deadline counted from such a stamp. Time that has already passed, for
 * whatever reason, is therefore never waited for again.
 */

#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "seq.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define AUO_POWER_UP_TRIES	3
#define AUO_SWITCH_OFF_TRIES	3

const char *const auo_signal_names[AUO_NUM_SIGNALS] = {
	[AUO_VDD] = "VDD",
	[AUO_HPD] = "HPD",
	[AUO_VIDEO] = "video",
	[AUO_VLED] = "VLED",
	[AUO_PWM] = "PWM",
	[AUO_LED_EN] = "LED_EN",
};

/* The gaps whose two edges the driver sees. */
static const struct {
	u8 gap, from, from_on, to, to_on;
} auo_spans[] = {
	{ AUO_VDD_TO_HPD,	AUO_VDD, 1,	AUO_HPD, 1 },
	{ AUO_VDD_TO_VIDEO,	AUO_VDD, 1,	AUO_VIDEO, 1 },
	{ AUO_VIDEO_TO_LED,	AUO_VIDEO, 1,	AUO_LED_EN, 1 },
	{ AUO_LED_TO_VIDEO_OFF,	AUO_LED_EN, 0,	AUO_VIDEO, 0 },
	{ AUO_VIDEO_TO_VDD_OFF,	AUO_VIDEO, 0,	AUO_VDD, 0 },
	{ AUO_VDD_OFF,		AUO_VDD, 0,	AUO_VDD, 1 },
	{ AUO_VLED_TO_PWM,	AUO_VLED, 1,	AUO_PWM, 1 },
	{ AUO_PWM_TO_LED,	AUO_PWM, 1,	AUO_LED_EN, 1 },
	{ AUO_LED_TO_PWM_OFF,	AUO_LED_EN, 0,	AUO_PWM, 0 },
	{ AUO_PWM_TO_VLED_OFF,	AUO_PWM, 0,	AUO_VLED, 0 },
};

/*
 * The least time to allow for a gap. The datasheets count from the end of a rail's
 * ramp and we can only count from its switch, so the slowest ramp is added.
 */
u32 auo_gap_us(const struct auo_desc *desc, enum auo_gap gap)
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

/* A period is added after the PWM, as many only change once the current one ends. */
static u32 auo_wait_us(struct auo_seq *seq, enum auo_gap gap)
{
	bool lags = gap == AUO_PWM_TO_LED || gap == AUO_PWM_TO_VLED_OFF;

	return seq->state.wait_us[gap] + (lags ? seq->state.lag_us : 0);
}

static ktime_t auo_after(struct auo_seq *seq, ktime_t edge, enum auo_gap gap)
{
	return ktime_add_us(edge, auo_wait_us(seq, gap));
}

/* Sleep until a gap has passed since an edge. Return: whether any of it was left. */
static bool auo_wait(struct auo_seq *seq, ktime_t edge, enum auo_gap gap)
{
	return seq->ops->sleep_until(auo_after(seq, edge, gap));
}

static bool auo_is_high(struct auo_seq *seq, enum auo_signal signal)
{
	return seq->state.high & BIT(signal);
}

/* The last pin to rise lets the light out: LED_EN, if the board gives us that. */
static enum auo_signal auo_gate(struct auo_seq *seq)
{
	return __fls(seq->state.wired);
}

/* How long the light may stay on after a pin was switched off. */
static u32 auo_afterglow_us(struct auo_seq *seq, enum auo_signal pin)
{
	if (pin == AUO_VLED)
		return seq->desc->limits[AUO_VLED_FALL].max_us;

	return pin == AUO_PWM ? seq->state.lag_us : 0;
}

static void auo_mark(struct auo_seq *seq, enum auo_signal signal, bool on)
{
	ktime_t now = seq->ops->now();
	unsigned int i;

	lockdep_assert_held(&seq->lock);

	if (auo_is_high(seq, signal) == on)
		return;

	for (i = 0; i < ARRAY_SIZE(auo_spans); i++) {
		ktime_t from = seq->edge[auo_spans[i].from][auo_spans[i].from_on];

		if (auo_spans[i].to == signal && auo_spans[i].to_on == on &&
		    ktime_after(from, seq->edge[signal][on]))
			seq->state.measured_us[auo_spans[i].gap] = ktime_us_delta(now, from);
	}

	if (auo_is_lit(&seq->state) && (seq->state.wired & BIT(signal)))
		seq->dark = ktime_add_us(now, auo_afterglow_us(seq, signal));

	seq->edge[signal][on] = now;
	__assign_bit(signal, &seq->state.high, on);
	trace_panel_auo_edge(seq->dev, auo_signal_names[signal], on);
}

/* A pin that fails to rise can be left low. One that fails to fall is worth insisting on. */
static int auo_switch(struct auo_seq *seq, enum auo_signal signal, bool on)
{
	unsigned int tries = on ? 1 : AUO_SWITCH_OFF_TRIES;
	unsigned int value = on && signal == AUO_PWM ? seq->state.level : on;
	int ret, err = 0;

	do {
		ret = seq->ops->set(seq, signal, value);
		err = err ?: ret;
	} while (ret && --tries);

	if (!ret) {
		auo_mark(seq, signal, on);
		if (signal == AUO_PWM)
			seq->state.pwm_level = value;
		if (signal == AUO_PWM && on)
			seq->state.lag_us = seq->state.period_us;
	}

	if (err)
		dev_err(seq->dev, "failed to switch %s %s: %pe%s\n", auo_signal_names[signal],
			on ? "on" : "off", ERR_PTR(err), ret ? "" : "; a retry worked");

	return ret;
}

static void auo_idle_pwm(struct auo_seq *seq)
{
	int ret;

	seq->ops->sleep_until(ktime_add_us(seq->edge[AUO_PWM][0], seq->state.lag_us));
	ret = seq->ops->idle_pwm(seq, seq->asleep);
	if (ret)
		dev_err(seq->dev, "failed to switch the idle PWM: %pe\n", ERR_PTR(ret));
}

/* Carries on past a stuck pin, since any one of the three puts the light out. */
static int auo_light_down(struct auo_seq *seq)
{
	enum auo_signal pin;
	ktime_t due = 0;
	int ret = 0;

	for (pin = AUO_LED_EN; pin >= AUO_VLED; pin--) {
		if (auo_is_high(seq, pin)) {
			seq->ops->sleep_until(due);
			ret = auo_switch(seq, pin, false) ?: ret;
		}
		if (seq->state.wired & BIT(pin))
			due = seq->edge[pin][0];
		due = auo_after(seq, due,
				pin == AUO_LED_EN ? AUO_LED_TO_PWM_OFF : AUO_PWM_TO_VLED_OFF);
	}

	if (!ret && (seq->state.wired & BIT(AUO_PWM)))
		auo_idle_pwm(seq);

	return ret;
}

/*
 * VLED and the PWM rise while the video settles; only the gate waits for that.
 * The PWM's lead on LED_EN has a maximum too, so it gets twice its minimum,
 * enough that a slow PWM driver does not delay the light, or what the node asks.
 */
static ktime_t auo_earliest_rise(struct auo_seq *seq, enum auo_signal pin)
{
	ktime_t settled = auo_after(seq, seq->edge[AUO_VIDEO][1], AUO_VIDEO_TO_LED);
	u32 lead_us = 2 * (seq->desc->limits[AUO_PWM_TO_LED].min_us + seq->state.lag_us);

	if (pin == auo_gate(seq))
		return settled;

	lead_us = max(lead_us, auo_wait_us(seq, AUO_PWM_TO_LED));

	return pin == AUO_PWM ? ktime_sub_us(settled, lead_us) : 0;
}

static int auo_light_up(struct auo_seq *seq)
{
	unsigned long low = seq->state.wired & ~seq->state.high;
	enum auo_signal pin;
	ktime_t due = 0;
	int ret;

	if (!seq->state.level || !auo_is_high(seq, AUO_VIDEO) || seq->asleep)
		return 0;

	/* A pin that stuck high must come down before an earlier one may rise. */
	if (low && (seq->state.high >> __ffs(low))) {
		ret = auo_light_down(seq);
		if (ret)
			return ret;
	}

	if (auo_is_high(seq, AUO_PWM) && seq->state.pwm_level != seq->state.level) {
		ret = auo_switch(seq, AUO_PWM, true);
		if (ret)
			return ret;
	}

	for (pin = AUO_VLED; pin <= AUO_LED_EN; pin++) {
		if (seq->state.wired & ~seq->state.high & BIT(pin)) {
			seq->ops->sleep_until(max(due, auo_earliest_rise(seq, pin)));
			ret = auo_switch(seq, pin, true);
			if (ret) {
				auo_light_down(seq);
				return ret;
			}
		}
		if (seq->state.wired & BIT(pin))
			due = seq->edge[pin][1];
		due = auo_after(seq, due, pin == AUO_VLED ? AUO_VLED_TO_PWM : AUO_PWM_TO_LED);
	}

	return 0;
}

/* Once this returns the source may stop the video, so that is when we take it to stop. */
static void auo_blank(struct auo_seq *seq)
{
	auo_light_down(seq);

	/* Even with no video that we know of: a bootloader's may be running. */
	auo_wait(seq, seq->dark, AUO_LED_TO_VIDEO_OFF);
	auo_mark(seq, AUO_VIDEO, false);
}

static void auo_wait_off_time(struct auo_seq *seq)
{
	/* A shared rail can drop again while we sleep. */
	while (auo_wait(seq, atomic64_read(&seq->vdd_dropped), AUO_VDD_OFF))
		;
}

static void auo_power_down(struct auo_seq *seq)
{
	auo_blank(seq);
	seq->ready = false;

	if (auo_is_high(seq, AUO_VDD))
		auo_switch(seq, AUO_VDD, false);
	auo_mark(seq, AUO_HPD, false);

	/* Whatever runs after us cannot know how long the panel has been off. */
	if (seq->stopping && seq->edge[AUO_VDD][0])
		auo_wait_off_time(seq);
}

/*
 * Some controllers report HPD whatever the panel does: at once, or after
 * sleeping for the whole timeout. So the first question is asked too early and
 * with no patience, and a source of HPD is believed only once it has said no.
 */
static int auo_wait_hpd(struct auo_seq *seq)
{
	u32 hpd_us = auo_wait_us(seq, AUO_VDD_TO_HPD);
	int ret = 0;

	if (!seq->hpd_honest) {
		ret = seq->ops->wait_hpd(seq, 1);
		seq->hpd_honest = ret && ret != -EOPNOTSUPP;
	}

	if (seq->hpd_honest) {
		/* HPD means nothing while the rail ramps. */
		auo_wait(seq, seq->vdd_rose, AUO_VDD_RISE);
		ret = seq->ops->wait_hpd(seq, hpd_us);

		/* Patience costs a good panel nothing, and saves a slow one a power cycle. */
		if (ret == -ETIMEDOUT)
			ret = seq->ops->wait_hpd(seq, hpd_us);
	}

	if (!seq->ready && (ret == -EOPNOTSUPP || !seq->hpd_honest))
		auo_wait(seq, seq->vdd_rose, AUO_VDD_TO_HPD);
	if (!ret)
		auo_mark(seq, AUO_HPD, true);

	return ret == -EOPNOTSUPP ? 0 : ret;
}

static int auo_vdd_on(struct auo_seq *seq)
{
	int ret;

	auo_wait_off_time(seq);
	ret = auo_switch(seq, AUO_VDD, true);

	/* A rail that has not dropped since the panel started needs no new start-up. */
	if (!ret && atomic64_read(&seq->vdd_dropped) >= seq->vdd_rose)
		seq->vdd_rose = ktime_sub_us(seq->ops->now(), seq->state.vdd_ramp_us);

	return ret;
}

/*
 * HPD is asked for even if the panel is up. The controller may have slept
 * meanwhile, and some learn about the panel only within that call.
 */
static int auo_power_up(struct auo_seq *seq, enum auo_hold hold)
{
	unsigned int tries = 0;
	int ret;

	do {
		ret = seq->ready ? 0 : auo_vdd_on(seq);
		if (ret)
			return ret;

		if (seq->desc->limits[AUO_VDD_TO_HPD].owner == AUO_ABSENT)
			auo_wait(seq, seq->vdd_rose, AUO_VDD_TO_VIDEO);
		else
			ret = auo_wait_hpd(seq);

		/* Only a modeset is worth taking a running panel down for. */
		if (!ret || (seq->ready && hold != AUO_HOLD_DISPLAY)) {
			seq->ready = true;
			return 0;
		}

		seq->state.holds = 0;
		auo_power_down(seq);
	} while (++tries < AUO_POWER_UP_TRIES);

	dev_err(seq->dev, "no HPD after %u power-ups: %pe\n", tries, ERR_PTR(ret));
	return ret;
}

/**
 * auo_seq_init() - set a sequencer up, so that it can be told of its rail's falls
 * @seq: the sequencer, zeroed
 * @dev: names the panel in messages and trace events
 * @ops: pins and clock
 * @desc: the model
 */
void auo_seq_init(struct auo_seq *seq, struct device *dev, const struct auo_seq_ops *ops,
		  const struct auo_desc *desc)
{
	seq->dev = dev;
	seq->ops = ops;
	seq->desc = desc;
	mutex_init(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_init);

/**
 * auo_seq_vdd_dropped() - note that VDD has just fallen; takes no lock
 * @seq: the sequencer
 */
void auo_seq_vdd_dropped(struct auo_seq *seq)
{
	atomic64_set(&seq->vdd_dropped, seq->ops->now());
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_vdd_dropped);

/**
 * auo_seq_start() - take over from whatever state the panel was found in
 * @seq: the sequencer
 * @found: the pins, their levels and the brightness; %AUO_VIDEO if a picture may be showing
 *
 * A picture is left alone. Without one the light is taken down, and a VDD that
 * is off counts as switched off just now, unless the board keeps the whole off time.
 * One that is said to be on, but after auo_seq_vdd_dropped(), is held as if it
 * were on and waited for as if it were off.
 */
void auo_seq_start(struct auo_seq *seq, const struct auo_seq_state *found)
{
	const struct auo_limit *limits = seq->desc->limits;
	unsigned int i;

	mutex_lock(&seq->lock);
	seq->state = *found;
	for (i = 0; i < AUO_NUM_GAPS; i++) {
		seq->state.wait_us[i] = max(found->wait_us[i], auo_gap_us(seq->desc, i));
		seq->state.measured_us[i] = -1;
	}

	/* A longer delay may be a slower ramp, so it is not taken off what follows the ramp. */
	seq->state.vdd_ramp_us = min(found->vdd_ramp_us, limits[AUO_VDD_RISE].max_us);
	seq->state.wait_us[AUO_VLED_TO_PWM] -= min(found->vled_ramp_us,
						   limits[AUO_VLED_RISE].max_us);

	if (auo_is_high(seq, AUO_VDD))
		seq->state.holds = AUO_HOLD_BOOT;
	else if (found->vdd_off_us < auo_wait_us(seq, AUO_VDD_OFF))
		auo_seq_vdd_dropped(seq);

	if (seq->state.holds && !atomic64_read(&seq->vdd_dropped)) {
		seq->vdd_rose = seq->ops->now();
		seq->ready = auo_is_high(seq, AUO_VIDEO) && auo_is_lit(&seq->state);
	}

	if (!auo_is_high(seq, AUO_VIDEO))
		auo_light_down(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_start);

/**
 * auo_seq_power_early() - switch VDD on for %AUO_HOLD_EARLY, unless it has been on already
 * @seq: the sequencer
 *
 * HPD is left to the first user, as the controller may not be awake yet.
 */
void auo_seq_power_early(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	if (!seq->stopping && !seq->vdd_rose && !seq->state.holds && !auo_vdd_on(seq))
		seq->state.holds = AUO_HOLD_EARLY;
	mutex_unlock(&seq->lock);
}

/**
 * auo_seq_get() - power the panel and wait until it has started up
 * @seq: the sequencer
 * @hold: the reason, to be given back to auo_seq_put()
 *
 * Return: 0, or a negative error code with the panel off and the cause logged.
 */
int auo_seq_get(struct auo_seq *seq, enum auo_hold hold)
{
	int ret = -ESHUTDOWN;

	mutex_lock(&seq->lock);
	if (seq->stopping)
		goto unlock;

	/* The first modeset restarts the bootloader's link, so the light has to be out. */
	if (hold == AUO_HOLD_DISPLAY && (seq->state.holds & AUO_HOLD_BOOT))
		auo_blank(seq);

	ret = seq->state.holds & AUO_HOLD_DISPLAY ? 0 : auo_power_up(seq, hold);
	if (ret)
		goto unlock;

	seq->state.holds |= hold;
	if (hold == AUO_HOLD_DISPLAY)
		seq->state.holds &= ~(AUO_HOLD_BOOT | AUO_HOLD_EARLY);
unlock:
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_get);

/**
 * auo_seq_put() - give up a reason to keep VDD on, and switch it off with the last one
 * @seq: the sequencer
 * @hold: the reason; nothing happens if it is not held
 */
void auo_seq_put(struct auo_seq *seq, enum auo_hold hold)
{
	mutex_lock(&seq->lock);
	if (seq->state.holds & hold) {
		seq->state.holds &= ~hold;
		if (!seq->state.holds)
			auo_power_down(seq);
	}
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_put);

/**
 * auo_seq_held() - tell whether VDD is being kept on for any of some reasons
 * @seq: the sequencer
 * @holds: mask of enum auo_hold
 *
 * Return: true if it is.
 */
bool auo_seq_held(struct auo_seq *seq, unsigned int holds)
{
	bool held;

	mutex_lock(&seq->lock);
	held = seq->state.holds & holds;
	mutex_unlock(&seq->lock);

	return held;
}

/**
 * auo_seq_enable() - note that the video has started, and light the panel
 * @seq: the sequencer
 *
 * A light that fails to come on is logged but is no error here: the DRM core
 * would then skip the disable call, and a later brightness write could light
 * the panel with nobody left to put it out before the video stops.
 *
 * Return: 0, or -EIO if the panel is not prepared. The panel bridge goes on
 * to enable after a failed prepare.
 */
int auo_seq_enable(struct auo_seq *seq)
{
	int ret = -EIO;

	mutex_lock(&seq->lock);
	if ((seq->state.holds & AUO_HOLD_DISPLAY) && !seq->stopping) {
		auo_mark(seq, AUO_VIDEO, true);
		auo_light_up(seq);
		ret = 0;
	}
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_enable);

/**
 * auo_seq_disable() - put the light out, and return once the video may stop
 * @seq: the sequencer
 */
void auo_seq_disable(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	auo_blank(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_disable);

/**
 * auo_seq_set_level() - set the brightness, or remember it while there is no video
 * @seq: the sequencer
 * @level: the brightness; 0 is off
 *
 * Return: 0, or the error of the pin that failed.
 */
int auo_seq_set_level(struct auo_seq *seq, unsigned int level)
{
	int ret;

	mutex_lock(&seq->lock);
	seq->state.level = level;
	ret = level ? auo_light_up(seq) : auo_light_down(seq);
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_set_level);

/**
 * auo_seq_set_asleep() - keep the light down from our suspend to our resume
 * @seq: the sequencer
 * @asleep: which of the two this is
 *
 * In between, the drivers of the light's pins may be suspended. The display
 * driver cannot always be made to go before us and to come back after us.
 */
void auo_seq_set_asleep(struct auo_seq *seq, bool asleep)
{
	mutex_lock(&seq->lock);
	seq->asleep = asleep;
	auo_light_down(seq);
	auo_light_up(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_set_asleep);

/**
 * auo_seq_stop() - take the panel down for good
 * @seq: the sequencer
 * @force: the pins are going away: cut VDD even if video may still be running
 *
 * The light goes out at once. Video must not drive an unpowered panel, so
 * unless @force is set, VDD and its off time are left to the unprepare call
 * that the display driver's own shutdown will make.
 */
void auo_seq_stop(struct auo_seq *seq, bool force)
{
	mutex_lock(&seq->lock);
	seq->stopping = true;

	if (force)
		seq->state.holds = 0;
	else if (auo_is_high(seq, AUO_VIDEO))
		seq->state.holds &= AUO_HOLD_DISPLAY | AUO_HOLD_BOOT;
	else
		seq->state.holds &= AUO_HOLD_DISPLAY;

	if (seq->state.holds)
		auo_blank(seq);
	else
		auo_power_down(seq);

	/* The display driver may still call, but must find no pin to switch. */
	if (force) {
		seq->state.high = 0;
		seq->state.wired = BIT(AUO_LED_EN);
	}
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_stop);

/**
 * auo_seq_read() - copy the state, as it is between two sequences
 * @seq: the sequencer
 * @state: where to put it
 */
void auo_seq_read(struct auo_seq *seq, struct auo_seq_state *state)
{
	mutex_lock(&seq->lock);
	*state = seq->state;
	mutex_unlock(&seq->lock);
}
