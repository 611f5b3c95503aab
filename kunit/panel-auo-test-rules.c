// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules that the search holds the rig's pins to.
 *
 * The times are typed in from section 6.4 of each datasheet, with 10 ms added for
 * the slowest ramp of a rail. For LVDS all but T3 are assumed, as in the tables.
 */

#include "panel-auo-test-rules.h"

#define AUO_RAMP_MS	10
#define AUO_STEP_MS	10	/* between two of the light's pins */
#define AUO_OFF_MS	(AUO_RAMP_MS + 500)

/* The project's own bounds */
#define AUO_ROUND_MS		5000	/* for a panel that does not start */
#define AUO_UNCLAIMED_MS	30000	/* for a VDD that was found on with no picture */

struct auo_world auo_world;

static void auo_rule(bool kept, const char *fault)
{
	if (!kept && !auo_world.fault)
		auo_world.fault = fault;
}

static bool auo_passed(ktime_t edge, unsigned int ms)
{
	return auo_rig.now >= ktime_add_ms(edge, ms);
}

/* The latest time at which an edge shows: a PWM may first finish its period. */
static ktime_t auo_shows(enum auo_signal signal, ktime_t edge)
{
	return ktime_add_us(edge, signal == AUO_PWM ? auo_rig.period_us : 0);
}

/* With no pin wired, LED_EN stands for a backlight that the DRM core switches. */
static unsigned long auo_pins(void)
{
	return auo_world.wired ?: BIT(AUO_LED_EN);
}

bool auo_world_needs_vdd(void)
{
	struct auo_world *w = &auo_world;

	if (w->display == AUO_INHERITED && !auo_world_high(AUO_VIDEO) && !w->asleep &&
	    !w->stopped && auo_passed(w->unclaimed, AUO_UNCLAIMED_MS))
		w->display = AUO_IDLE;

	return w->display == AUO_INHERITED || w->display == AUO_PREPARED || (w->aux && !w->stopped);
}

/* When a VDD that nobody needs is to be let go. The graces are well inside T10 and T5. */
static ktime_t auo_vdd_due(void)
{
	struct auo_world *w = &auo_world;
	ktime_t video_ended = w->edge[AUO_VIDEO][0];

	if (w->asleep || w->stopped)
		return 0;
	if (video_ended < w->taken)
		return ktime_add_ms(w->needed, w->times->idle_grace);

	return ktime_add_ms(video_ended, w->times->grace);
}

static void auo_rules_vdd(bool on)
{
	unsigned long inputs = BIT(AUO_VIDEO) | BIT(AUO_PWM) | BIT(AUO_LED_EN);
	struct auo_world *w = &auo_world;
	ktime_t due = auo_vdd_due();

	if (on) {
		auo_rule(!w->stopped, "VDD rose after the shutdown");
		auo_rule(auo_rig.vdd_shared || auo_rig.vdd_left_on ||
			 auo_passed(w->edge[AUO_VDD][0], AUO_OFF_MS),
			 "VDD's off time was too short");
		w->taken = auo_rig.now;
		w->needed = auo_rig.now;
		return;
	}

	auo_rule(!(auo_rig.high & inputs & ~w->excused), "VDD fell under an input that is high");

	if (w->display == AUO_INHERITED) {
		auo_rule(!auo_world_needs_vdd() || w->aux, "an inherited VDD fell too soon");
		return;
	}
	auo_rule(auo_rig.now >= due || w->failed, "VDD fell within the grace");
	auo_rule(auo_rig.now <= max(due, w->needed) || w->failed || !due,
		 "VDD fell after the grace");
}

/* The pins rise in order and fall in reverse, so only the nearest wired one before counts. */
static void auo_rules_light_pin(enum auo_signal pin, bool on)
{
	struct auo_world *w = &auo_world;
	unsigned int ms = 0, step = on ? -1 : 1;
	enum auo_signal before = pin;

	do {
		before += step;
		ms += AUO_STEP_MS + (before == AUO_VLED) * AUO_RAMP_MS;
	} while (BIT(before) & AUO_LIGHT_PINS & ~w->wired);

	auo_rule(!on || !((auo_rig.high & ~auo_rig.stuck[0]) >> pin),
		 "a pin of the light rose behind one that could have been lowered");
	if (!(BIT(before) & w->wired) || w->excused)
		return;

	auo_rule(auo_world_high(before) == on, "the light's pins moved out of order");
	auo_rule(auo_passed(auo_shows(before, w->edge[before][on]), ms),
		 "a pin of the light moved too soon after the one before");

	if (w->times->pwm_most && pin != AUO_VLED && before != AUO_VLED &&
	    !(auo_rig.stuck[1] & BIT(before)))
		auo_rule(auo_shows(pin, auo_rig.now) <=
			 ktime_add_ms(w->edge[before][on], w->times->pwm_most),
			 "the PWM and LED_EN moved too far apart");
}

/* Called just before an edge of a pin, or of the video. */
void auo_rules_edge(enum auo_signal signal, bool on)
{
	unsigned long low = auo_pins() & ~auo_rig.high;
	struct auo_world *w = &auo_world;

	if (auo_world_high(signal) == on)
		return;

	/* A pin that is stuck high breaks the rules about it, whatever the sequencer does. */
	w->excused |= auo_rig.stuck[0] & auo_rig.tried[0];

	if (signal == AUO_VDD)
		auo_rules_vdd(on);
	else if (signal == AUO_VIDEO && !on)
		auo_rule(!(auo_pins() & ~w->excused) ||
			 (low && auo_passed(w->dark, w->times->dark)),
			 "the video ended too soon after the light");
	else if (signal != AUO_VIDEO)
		auo_rules_light_pin(signal, on);

	if (on && low == BIT(signal))
		auo_rule(auo_world_high(AUO_VIDEO) &&
			 auo_passed(w->edge[AUO_VIDEO][1], w->times->settle) &&
			 auo_passed(w->edge[AUO_VDD][1], w->times->start + w->times->settle),
			 "the light came too soon after the video");
	if (!on && !low && (BIT(signal) & AUO_LIGHT_PINS))
		w->dark = ktime_add_ms(auo_shows(signal, auo_rig.now),
				       (signal == AUO_VLED) * AUO_RAMP_MS);

	/* The grace of a paused picture has begun already, and a rail that is on has no edge. */
	if (signal == AUO_VIDEO ? !w->paused :
	    signal != AUO_VDD || !(auo_rig.vdd_shared || auo_rig.vdd_left_on))
		w->edge[signal][on] = auo_rig.now;
	if (signal == AUO_VDD)
		auo_rig.vdd_left_on = false;
	if (!on)
		w->excused &= ~BIT(signal);
}

/* Called with the result of a request for a started panel. */
void auo_rules_use(int result)
{
	struct auo_world *w = &auo_world;

	if (result)
		auo_rule(w->stopped || (auo_rig.stuck[1] & auo_rig.tried[1]),
			 "a working panel was refused");
	else
		auo_rule(auo_passed(w->edge[AUO_VDD][1], w->times->start),
			 "the panel was used before it had started");
}

/* Called as a call returns. The light's steps and the panel's start-up take under 500 ms. */
void auo_rules_wait(ktime_t began)
{
	unsigned int ms = AUO_OFF_MS * (auo_rig.busy_until > began ? 2 : 1);
	struct auo_world *w = &auo_world;

	if (auo_rig.tried[1] & BIT(AUO_HPD))
		w->dead = auo_rig.stuck[1] & BIT(AUO_HPD) ? w->dead ?: began : 0;

	auo_rule(auo_rig.now <= ktime_add_ms(began, ms + 490) ||
		 auo_rig.now <= ktime_add_ms(w->dead, ms + AUO_ROUND_MS),
		 "a call was held for too long");
}

/* Called once an event is over. */
void auo_rules_at_rest(void)
{
	unsigned long unrisen = auo_rig.stuck[1] & auo_rig.tried[1], lit;
	unsigned long unfallen = auo_rig.stuck[0] & auo_rig.tried[0];
	struct auo_world *w = &auo_world;

	auo_rule(!auo_rig.messages || unrisen || unfallen, "a message had no cause");
	auo_rule(auo_rig.messages || !(unfallen | (unrisen & ~BIT(AUO_HPD))),
		 "a pin failed with no message");
	w->excused = (w->excused | unfallen) & auo_rig.high;
	w->spoilt |= unrisen & AUO_LIGHT_PINS;

	lit = auo_rig.high & auo_pins();
	if (auo_world_high(AUO_VIDEO) && w->level && !w->stopped && !w->paused && !w->blanked &&
	    !(w->spoilt & ~auo_rig.high) && !(w->asleep && w->wired)) {
		auo_rule(lit == auo_pins(), "the light is off");
		auo_rule(!(w->wired & ~w->spoilt & BIT(AUO_PWM)) || auo_rig.pwm_level == w->level,
			 "the brightness is wrong");
	} else {
		auo_rule(!(lit & ~w->excused), "a pin of the light is high");
	}

	if (auo_world_needs_vdd())
		auo_rule(auo_world_high(AUO_VDD), "VDD is off under a user");
	else if (auo_world_high(AUO_VDD))
		auo_rule((w->excused & BIT(AUO_VDD)) || !auo_passed(auo_vdd_due(), 0),
			 "VDD is on after the grace");
	else if (w->stopped && w->taken && !auo_rig.vdd_shared)
		auo_rule(auo_passed(w->edge[AUO_VDD][0], AUO_OFF_MS),
			 "the shutdown ended within the off time");
}

void auo_rules_start(bool edp, unsigned long wired)
{
	static const struct auo_times edp_times = {
		.start = AUO_RAMP_MS + 200, .settle = 50, .grace = 100, .idle_grace = 2000,
	};
	static const struct auo_times lvds_times = {
		.start = AUO_RAMP_MS, .settle = 200, .dark = 200, .pwm_most = 180, .grace = 25,
	};

	auo_world = (struct auo_world){ .times = edp ? &edp_times : &lvds_times, .wired = wired };
	auo_rig.start_ms = auo_world.times->start;
}
