// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switching a signal, and keeping the record.
 *
 * Every edge is stamped just after it happened, and every wait runs until a
 * deadline counted from such a stamp. Time that has already passed, for
 * whatever reason, is therefore never waited for again.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "signals.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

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
	enum auo_gap gap;
	enum auo_signal from;
	bool from_on;
	enum auo_signal to;
	bool to_on;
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

void auo_signals_start(struct auo_signals *s, const struct auo_board *board)
{
	enum auo_gap gap;

	for (gap = 0; gap < AUO_NUM_GAPS; gap++) {
		s->wait_us[gap] = max(board->wait_us[gap], auo_gap_us(s->desc, gap));
		s->measured_us[gap] = -1;
	}

	/* A longer delay may be a slower ramp, so it is not taken off what follows the ramp. */
	s->wait_us[AUO_VLED_TO_PWM] -= min(board->vled_ramp_us,
					   s->desc->limits[AUO_VLED_RISE].max_us);
}

/* Record an edge, if it is one. */
void auo_mark(struct auo_signals *s, enum auo_signal signal, bool on)
{
	ktime_t now = s->ops->now();
	unsigned int i;

	if (auo_is_high(s, signal) == on)
		return;

	for (i = 0; i < ARRAY_SIZE(auo_spans); i++) {
		ktime_t from = s->edge[auo_spans[i].from][auo_spans[i].from_on];

		if (auo_spans[i].to == signal && auo_spans[i].to_on == on &&
		    ktime_after(from, s->edge[signal][on]))
			s->measured_us[auo_spans[i].gap] = ktime_us_delta(now, from);
	}

	s->edge[signal][on] = now;
	__assign_bit(signal, &s->high, on);
	trace_panel_auo_edge(s->dev, auo_signal_names[signal], on);
}

/* Count the waits that follow a high signal from now, though it has not moved. */
void auo_renew(struct auo_signals *s, enum auo_signal signal)
{
	s->edge[signal][1] = s->ops->now();
}

/*
 * A pin that fails to fall is worth insisting on. One that reports a failure to
 * rise may be high all the same, and counts as high unless it is seen to be low.
 */
int auo_switch(struct auo_signals *s, enum auo_signal signal, unsigned int value)
{
	unsigned int tries = value ? 1 : AUO_SWITCH_OFF_TRIES;
	int ret, err = 0;

	do {
		ret = s->ops->set(s->pins, signal, value);
		err = err ?: ret;
	} while (ret && --tries);

	if (!ret || (value && !s->ops->is_off(s->pins, signal)))
		auo_mark(s, signal, value);

	if (err)
		s->ops->log(KERN_ERR, s->dev, "failed to switch %s %s: %pe%s\n",
			    auo_signal_names[signal], value ? "on" : "off", ERR_PTR(err),
			    ret ? "" : "; a retry worked");

	return ret;
}
