/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_SEQ_H
#define PANEL_AUO_SEQ_H

#include <linux/mutex.h>

#include "light.h"
#include "power.h"

/**
 * enum auo_display - whose picture the panel is there for
 * @AUO_IDLE: nobody's
 * @AUO_INHERITED: VDD was found on, so perhaps a bootloader's; the next prepare takes over
 * @AUO_PREPARED: the display driver's, from prepare to unprepare
 * @AUO_REFUSED: nobody's, as the last prepare failed
 */
enum auo_display { AUO_IDLE, AUO_INHERITED, AUO_PREPARED, AUO_REFUSED };

/**
 * struct auo_seq - one panel's sequencer; only seq.c looks inside
 * @lock: protects the rest, and is held across the waits
 * @signals: the record
 * @power: VDD
 * @light: the light
 * @display: whether a picture needs VDD
 * @users: how many others need it
 * @unused: since when nobody has, or since when an inherited VDD has had no picture
 * @absence: what the next look at the pins comes after; no lock covers it
 * @paused: the light of a bootloader's picture is out for a suspend, which may yet fail
 * @fb_blank: a frame buffer is blanked, even if a modeset has overruled that since
 * @stopped: the system or the driver is going down; nothing may rise again
 */
struct auo_seq {
	struct mutex lock; /* see above */
	struct auo_signals signals;
	struct auo_power power;
	struct auo_light light;
	enum auo_display display;
	unsigned int users;
	ktime_t unused;
	enum auo_absence absence;
	bool paused;
	bool fb_blank;
	bool stopped;
};

/**
 * struct auo_status - the sequencer's state between two sequences
 * @display: as in &struct auo_seq
 * @high: bit mask of the signals that are high
 * @wired: bit mask of the light's pins that we drive
 * @lit: all of the light's pins are
 * @level: the brightness asked for
 * @pwm_level: the brightness that the PWM runs at
 * @fault: why the last power-up failed, or NULL
 * @error: its error code
 * @measured_us: the last length of each gap, or -1
 */
struct auo_status {
	enum auo_display display;
	unsigned long high;
	unsigned long wired;
	bool lit;
	unsigned int level;
	unsigned int pwm_level;
	const char *fault;
	int error;
	s64 measured_us[AUO_NUM_GAPS];
};

void auo_seq_init(struct auo_seq *seq, struct device *dev, const struct auo_desc *desc,
		  const struct auo_link *link, const struct auo_ops *ops, struct auo_pins *pins);
void auo_seq_start(struct auo_seq *seq, const struct auo_board *board, unsigned int level,
		   unsigned int max_level, struct auo_status *status);
void auo_seq_stop(struct auo_seq *seq, bool force);
int auo_seq_read(struct auo_seq *seq, struct auo_status *status);
enum auo_display auo_seq_display(struct auo_seq *seq);

int auo_seq_prepare(struct auo_seq *seq);
int auo_seq_enable(struct auo_seq *seq);
void auo_seq_disable(struct auo_seq *seq);
void auo_seq_unprepare(struct auo_seq *seq);
int auo_seq_set_level(struct auo_seq *seq, unsigned int level, bool fb_blank);

int auo_seq_get(struct auo_seq *seq);
void auo_seq_put(struct auo_seq *seq);
void auo_seq_power_ahead(struct auo_seq *seq);
void auo_seq_expire(struct auo_seq *seq);

void auo_seq_pause(struct auo_seq *seq);
bool auo_seq_unpause(struct auo_seq *seq);
void auo_seq_suspend(struct auo_seq *seq);
void auo_seq_resume(struct auo_seq *seq, bool keep_picture);
void auo_seq_vdd_fell(struct auo_seq *seq);
void auo_seq_lose_track(struct auo_seq *seq);

#endif /* PANEL_AUO_SEQ_H */
