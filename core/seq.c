// SPDX-License-Identifier: GPL-2.0-only
/* The sequencer: who needs the panel, and so when the power and the light move. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "seq.h"

/* As long as the regulator core leaves a rail on that nobody claims */
#define AUO_UNCLAIMED_MS	30000

static bool auo_seq_in_use(struct auo_seq *seq)
{
	return seq->display == AUO_INHERITED || seq->display == AUO_PREPARED ||
	       (seq->users && !seq->stopped);
}

/* The one place where VDD is kept on for a grace, or switched off for want of a user. */
static void auo_seq_settle(struct auo_seq *seq)
{
	struct auo_signals *s = &seq->signals;
	ktime_t due = 0;

	/* A VDD that was found on with no picture waits for a modeset, but not for ever. */
	if (seq->display == AUO_INHERITED && !auo_is_high(s, AUO_VIDEO) && !seq->paused &&
	    !seq->light.asleep && !seq->stopped) {
		due = ktime_add_ms(seq->unused, AUO_UNCLAIMED_MS);
		if (due <= s->ops->now()) {
			due = 0;
			seq->display = AUO_IDLE;
		}
	}

	if (!auo_seq_in_use(seq)) {
		if (auo_is_high(s, AUO_VDD) && !seq->light.asleep && !seq->stopped)
			due = auo_power_grace_end(&seq->power, seq->unused);
		if (due <= s->ops->now()) {
			due = 0;
			auo_power_down(&seq->power);
		}

		/* Whatever runs after us cannot know how long the panel has been off. */
		if (seq->stopped && s->edge[AUO_VDD][0])
			auo_power_wait_off_time(&seq->power);
	}
	s->ops->set_timer(s->pins, due);
}

static void auo_seq_user_left(struct auo_seq *seq)
{
	if (seq->display != AUO_INHERITED)
		seq->unused = seq->signals.ops->now();
	auo_seq_settle(seq);
}

/* Probe, resume and restore all begin with pins that somebody else may have moved. */
static void auo_seq_find_out(struct auo_seq *seq)
{
	enum auo_absence after = xchg(&seq->absence, AUO_RESUME);
	struct auo_signals *s = &seq->signals;
	struct auo_found found = {};

	/* Before our own resume the pins' drivers may still sleep. Only a restore is worth that. */
	if (!seq->light.asleep || after == AUO_RESTORE) {
		s->ops->survey(s->pins, &found, after);
		s->high |= found.high;
		auo_light_found(&seq->light, &found);
	}

	/* A display driver that woke before us has been through this already. */
	if (seq->display == AUO_PREPARED)
		return;

	if (found.high & BIT(AUO_VDD)) {
		seq->display = AUO_INHERITED;
		seq->unused = s->ops->now();
	}

	/* Only a picture that no sleep has come between shows that the panel has started. */
	auo_power_found(&seq->power, &found, after == AUO_PROBE && auo_is_high(s, AUO_VIDEO) &&
			auo_light_is_on(&seq->light));
}

static void auo_seq_copy(struct auo_seq *seq, struct auo_status *status)
{
	status->display = seq->display;
	status->high = seq->signals.high;
	status->wired = seq->light.wired;
	status->lit = auo_light_is_on(&seq->light);
	status->level = seq->light.level;
	status->pwm_level = seq->light.pwm_level;
	status->fault = seq->power.fault;
	status->error = seq->power.error;
	memcpy(status->measured_us, seq->signals.measured_us, sizeof(status->measured_us));
}

/* Enough to be told of VDD's falls, which can come before auo_seq_start(). */
void auo_seq_init(struct auo_seq *seq, struct device *dev, const struct auo_desc *desc,
		  const struct auo_link *link, const struct auo_ops *ops, struct auo_pins *pins)
{
	*seq = (struct auo_seq){
		.signals = { .dev = dev, .desc = desc, .ops = ops, .pins = pins },
		.power = { .signals = &seq->signals, .link = link },
		.light = { .signals = &seq->signals },
		.absence = AUO_PROBE,
	};
	mutex_init(&seq->lock);
	auo_power_fell_unseen(&seq->power);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_init);

/**
 * auo_seq_start() - take the panel over in whatever state it is in
 * @seq: the sequencer
 * @board: the wiring and its delays
 * @level: the brightness to begin with, unless a picture is showing
 * @max_level: the brightness of a picture that no PWM dims
 * @status: gets the outcome
 */
void auo_seq_start(struct auo_seq *seq, const struct auo_board *board, unsigned int level,
		   unsigned int max_level, struct auo_status *status)
{
	struct auo_signals *s = &seq->signals;

	mutex_lock(&seq->lock);
	auo_signals_start(s, board);
	seq->power.ramp_us = min(board->vdd_ramp_us, s->desc->limits[AUO_VDD_RISE].max_us);
	seq->light.wired = board->wired;
	auo_seq_find_out(seq);

	if (auo_is_high(s, AUO_VIDEO))
		level = seq->light.pwm_level ?: max_level;
	seq->light.level = level;
	auo_seq_settle(seq);
	auo_seq_copy(seq, status);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_start);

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
	seq->stopped = true;
	if (force || (seq->display == AUO_INHERITED && !auo_is_high(&seq->signals, AUO_VIDEO)))
		seq->display = AUO_IDLE;
	auo_light_end_video(&seq->light);
	auo_seq_settle(seq);

	/* The display driver may still call, but must find no pin to switch. */
	if (force) {
		seq->signals.high = 0;
		seq->light.wired = 0;
		seq->power.left_on = false;
	}
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_stop);

/* Return: 0, or -EINTR. A power-up can hold the lock for seconds. */
int auo_seq_read(struct auo_seq *seq, struct auo_status *status)
{
	if (mutex_lock_interruptible(&seq->lock))
		return -EINTR;

	auo_seq_copy(seq, status);
	mutex_unlock(&seq->lock);

	return 0;
}

enum auo_display auo_seq_display(struct auo_seq *seq)
{
	enum auo_display display;

	mutex_lock(&seq->lock);
	display = seq->display;
	mutex_unlock(&seq->lock);

	return display;
}

/* Return: 0 if the panel may be powered. A display driver can wake before we do. */
static int auo_seq_admit(struct auo_seq *seq)
{
	if (seq->stopped)
		return -ESHUTDOWN;

	if (seq->light.asleep)
		auo_seq_find_out(seq);

	return 0;
}

/* Return: 0 once the panel has started up, or an error code with VDD off and the cause logged. */
int auo_seq_prepare(struct auo_seq *seq)
{
	int ret;

	mutex_lock(&seq->lock);
	ret = auo_seq_admit(seq);
	if (!ret && seq->display != AUO_PREPARED) {
		/* The first modeset restarts the bootloader's link, so the light has to be out. */
		if (seq->display == AUO_INHERITED)
			auo_light_end_video(&seq->light);

		ret = auo_power_up(&seq->power, seq->users, true);
		seq->display = ret ? AUO_REFUSED : AUO_PREPARED;
		auo_seq_settle(seq);
	}
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_prepare);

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
	if (seq->display == AUO_PREPARED && !seq->stopped) {
		auo_mark(&seq->signals, AUO_VIDEO, true);
		seq->light.blanked = false;
		auo_light_update(&seq->light);
		ret = 0;
	}
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_enable);

static void auo_seq_end_video(struct auo_seq *seq)
{
	bool had_video = auo_is_high(&seq->signals, AUO_VIDEO);

	auo_light_end_video(&seq->light);
	if (had_video)
		seq->unused = seq->signals.ops->now();
}

/* Put the light out, and return once the video may stop. */
void auo_seq_disable(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	auo_seq_end_video(seq);
	auo_seq_settle(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_disable);

/* The picture, whoever's it was, needs VDD no longer. */
void auo_seq_unprepare(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	auo_light_end_video(&seq->light);
	seq->display = AUO_IDLE;
	seq->paused = false;
	auo_seq_user_left(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_unprepare);

/**
 * auo_seq_set_level() - set the brightness, or remember it while there is no video
 * @seq: the sequencer
 * @level: the brightness; 0 is off
 * @fb_blank: a frame buffer is blanked. That darkens the panel only until the next
 *	modeset, since a KMS client never unblanks the frame buffer that it replaces.
 *
 * Return: 0, or a pin's error.
 */
int auo_seq_set_level(struct auo_seq *seq, unsigned int level, bool fb_blank)
{
	int ret;

	mutex_lock(&seq->lock);
	if (fb_blank != seq->fb_blank)
		seq->light.blanked = fb_blank;
	seq->fb_blank = fb_blank;
	seq->light.level = level;
	ret = auo_light_update(&seq->light);
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_set_level);

/* Keep the panel started until auo_seq_put(). Return: as auo_seq_prepare(). */
int auo_seq_get(struct auo_seq *seq)
{
	int ret;

	mutex_lock(&seq->lock);
	ret = auo_seq_admit(seq);
	if (!ret && seq->display != AUO_PREPARED)
		ret = auo_power_up(&seq->power, auo_seq_in_use(seq), false);
	if (!ret)
		seq->users++;
	auo_seq_settle(seq);
	mutex_unlock(&seq->lock);

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_get);

void auo_seq_put(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	if (seq->users)
		seq->users--;
	auo_seq_user_left(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_put);

/* Be the first user of VDD, and leave at once, so that the panel starts up within the grace. */
void auo_seq_power_ahead(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	if (!seq->stopped && !seq->light.asleep && !auo_seq_in_use(seq) &&
	    auo_power_is_untouched(&seq->power) && !auo_power_on(&seq->power))
		auo_seq_user_left(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_power_ahead);

/* The timer has run out. A call that a new user has overtaken does no harm. */
void auo_seq_expire(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	auo_seq_settle(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_expire);

/* To a panel that may have lost its power, a bootloader's video is new. */
static void auo_seq_restart_picture(struct auo_seq *seq)
{
	if (!seq->power.started)
		auo_power_up(&seq->power, true, true);
	auo_mark(&seq->signals, AUO_VIDEO, true);
	auo_renew(&seq->signals, AUO_VIDEO);
}

/* A suspend is about to stop a bootloader's video. Put the light out, and return once it may. */
void auo_seq_pause(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	seq->paused = auo_is_high(&seq->signals, AUO_VIDEO);
	auo_seq_end_video(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_pause);

/* The suspend is over. Return: whether nobody has ended the picture, so that it is back. */
bool auo_seq_unpause(struct auo_seq *seq)
{
	bool back;

	mutex_lock(&seq->lock);
	back = seq->paused && seq->display == AUO_INHERITED;
	seq->paused = false;
	if (back) {
		auo_seq_restart_picture(seq);
		auo_light_update(&seq->light);
	}
	mutex_unlock(&seq->lock);

	return back;
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_unpause);

/*
 * Until auo_seq_resume() there is no grace, and no light on our own pins. The
 * display driver cannot always be made to go before us and to come back after us.
 */
void auo_seq_suspend(struct auo_seq *seq)
{
	mutex_lock(&seq->lock);
	seq->light.asleep = true;
	auo_light_update(&seq->light);
	auo_seq_settle(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_suspend);

/**
 * auo_seq_resume() - find out what a sleep has left, and bring the light back
 * @seq: the sequencer
 * @keep_picture: no display driver has stopped, or will restart, a bootloader's video
 */
void auo_seq_resume(struct auo_seq *seq, bool keep_picture)
{
	struct auo_signals *s = &seq->signals;

	mutex_lock(&seq->lock);
	seq->light.asleep = false;
	auo_seq_find_out(seq);

	if (seq->display == AUO_INHERITED && !keep_picture)
		auo_seq_end_video(seq);
	else if (seq->display == AUO_INHERITED && auo_is_high(s, AUO_VIDEO))
		auo_seq_restart_picture(seq);
	auo_light_update(&seq->light);
	auo_seq_settle(seq);
	mutex_unlock(&seq->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_resume);

/* VDD has just fallen, perhaps by another consumer's doing. Takes no lock. */
void auo_seq_vdd_fell(struct auo_seq *seq)
{
	auo_power_fell(&seq->power);
}
EXPORT_SYMBOL_IF_KUNIT(auo_seq_vdd_fell);

/* Until we next look, the pins may move with their own drivers none the wiser. Takes no lock. */
void auo_seq_lose_track(struct auo_seq *seq)
{
	auo_power_fell_unseen(&seq->power);
	WRITE_ONCE(seq->absence, AUO_RESTORE);
}
