// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every order of events up to a depth, on the simulated clock.
 *
 * Each event is tried from each state. If it moves a pin, it is tried again with
 * that pin stuck, unless a part has failed in that order already.
 */

#include <linux/lockdep.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/siphash.h>
#include <linux/vmalloc.h>

#include "panel-auo-test-rules.h"

#define AUO_MAX_DEPTH	12
#define AUO_SEEN	BIT(18)

static unsigned int depth = 5;
module_param(depth, uint, 0444);
MODULE_PARM_DESC(depth, "how many events the search puts in a row");

enum auo_event {
	AUO_PREPARE, AUO_ENABLE, AUO_DISABLE, AUO_UNPREPARE, AUO_DIM, AUO_DARKEN,
	AUO_AUX_GET, AUO_AUX_PUT, AUO_POWER_AHEAD, AUO_SHORT_PAUSE, AUO_LONG_PAUSE,
	AUO_SUSPEND, AUO_WAKE, AUO_SHUTDOWN, AUO_OTHER_ON, AUO_OTHER_OFF, AUO_MEND,
	/* The rest do not depend on the wiring, so they come only with every pin wired. */
	AUO_FB_BLANK, AUO_FB_UNBLANK, AUO_SUSPEND_BEGINS, AUO_SUSPEND_ENDS, AUO_OTHER_BUSY,
	AUO_HALF_MINUTE,
	AUO_NUM_EVENTS
};

static const char *const auo_event_names[AUO_NUM_EVENTS] = {
	"prepare", "enable", "disable", "unprepare", "new brightness", "brightness 0",
	"AUX get", "AUX put", "power ahead", "short pause", "long pause",
	"suspend", "resume", "shutdown", "other consumer on", "other consumer off", "part mended",
	"frame buffer blanked", "frame buffer unblanked", "suspend begins", "suspend ends",
	"other consumer pulses", "half a minute",
};

static const char *const auo_pin_names[AUO_NUM_SIGNALS] = {
	"VDD", "HPD", "video", "VLED", "PWM", "LED_EN",
};

/* A state, and the event that is being tried from it */
struct auo_step {
	struct auo_rig rig;
	struct auo_world world;
	enum auo_event event;
	unsigned long stuck[2];
};

struct auo_search {
	struct auo_step steps[AUO_MAX_DEPTH];
	u64 seen[AUO_SEEN];
	unsigned long count, lit;
	unsigned int depth;
	bool edp;
	const char *start;
	char report[512];
};

static bool auo_may_come(enum auo_event event, bool edp)
{
	struct auo_world *w = &auo_world;
	bool video = auo_world_high(AUO_VIDEO);

	if (event > AUO_MEND && w->wired != AUO_LIGHT_PINS)
		return false;

	switch (event) {
	case AUO_FB_BLANK:
	case AUO_FB_UNBLANK:
		return w->fb_blank == (event == AUO_FB_UNBLANK);
	case AUO_SUSPEND_BEGINS:
		return w->display == AUO_INHERITED && video && !w->paused && !w->asleep &&
		       !w->stopped;
	case AUO_SUSPEND_ENDS:
		return w->paused && !w->asleep;
	case AUO_OTHER_BUSY:
		return !auo_rig.busy_until && !auo_rig.vdd_shared && !auo_rig.vdd_left_on;
	case AUO_HALF_MINUTE:
		return w->display == AUO_INHERITED || auo_rig.vdd_left_on;
	case AUO_ENABLE: /* The panel bridge goes on to this after a failed prepare. */
		return w->display == AUO_REFUSED || (w->display == AUO_PREPARED && !video);
	case AUO_DISABLE:
		return video && !w->paused;
	case AUO_UNPREPARE:
		return w->display != AUO_IDLE && (!video || w->paused);
	case AUO_DIM:
	case AUO_DARKEN:
		return w->wired && (w->level || event == AUO_DIM);
	case AUO_AUX_GET:
	case AUO_AUX_PUT:
		return edp && w->aux == (event == AUO_AUX_PUT);
	case AUO_POWER_AHEAD:
		return edp && !w->taken;
	case AUO_SUSPEND:
	case AUO_SHUTDOWN:
		return !w->asleep && !w->stopped && !(w->paused && event == AUO_SHUTDOWN);
	case AUO_WAKE:
		return w->asleep;
	case AUO_OTHER_ON:
	case AUO_OTHER_OFF:
		return auo_rig.vdd_shared == (event == AUO_OTHER_OFF) && !auo_rig.busy_until;
	case AUO_MEND:
		return auo_rig.stuck[0] | auo_rig.stuck[1];
	default:
		return true;
	}
}

static void auo_set_video(bool on)
{
	auo_rules_edge(AUO_VIDEO, on);
	__assign_bit(AUO_VIDEO, &auo_rig.high, on);
}

/* The first modeset ends a bootloader's video, here as soon as the panel is waited for. */
static void auo_watch(enum auo_signal signal, bool on)
{
	if (signal != AUO_HPD)
		auo_rules_edge(signal, on);
	else if (auo_world.display == AUO_REFUSED)
		auo_set_video(false);
}

static void auo_happen(enum auo_event event)
{
	struct auo_seq *seq = &auo_rig.seq;
	struct auo_world *w = &auo_world;
	ktime_t began = auo_rig.now;
	int ret;

	if (auo_world_needs_vdd())
		w->needed = auo_rig.now;

	switch (event) {
	case AUO_PREPARE:
		if (w->display != AUO_PREPARED && !w->stopped)
			w->display = AUO_REFUSED;
		ret = auo_seq_prepare(seq);
		auo_rules_use(ret);
		if (!ret)
			w->display = AUO_PREPARED;
		break;
	case AUO_ENABLE:
		w->spoilt = 0;
		auo_set_video(w->display == AUO_PREPARED);
		w->blanked &= w->display != AUO_PREPARED;
		auo_seq_enable(seq);
		break;
	case AUO_DISABLE:
		auo_seq_disable(seq);
		auo_set_video(false);
		w->unclaimed = auo_rig.now;
		break;
	case AUO_UNPREPARE:
		auo_set_video(false);
		w->display = AUO_IDLE;
		auo_seq_unprepare(seq);
		break;
	case AUO_DIM:
	case AUO_DARKEN:
		w->spoilt = 0;
		w->level = event == AUO_DARKEN ? 0 : w->level == 100 ? 7 : 100;
		auo_seq_set_level(seq, w->level, w->fb_blank);
		break;
	case AUO_FB_BLANK:
	case AUO_FB_UNBLANK:
		w->spoilt = 0;
		w->fb_blank = event == AUO_FB_BLANK;
		w->blanked = w->fb_blank;
		auo_seq_set_level(seq, w->level, w->fb_blank);
		break;
	case AUO_SUSPEND_BEGINS:
		w->paused = true;
		auo_seq_pause(seq);
		w->edge[AUO_VIDEO][0] = auo_rig.now;
		break;
	case AUO_SUSPEND_ENDS:
		w->paused = false;
		w->spoilt = 0;
		auo_seq_unpause(seq);
		break;
	case AUO_OTHER_BUSY:
		auo_rig.busy_until = ktime_add_ms(auo_rig.now, 20000);
		break;
	case AUO_HALF_MINUTE: /* The regulator core then cuts a rail that nobody holds. */
		auo_rig_pass(30000);
		if (auo_rig.vdd_left_on)
			w->edge[AUO_VDD][0] = auo_rig.now;
		auo_rig.vdd_left_on = false;
		began = auo_rig.now;
		break;
	case AUO_AUX_GET:
		ret = auo_seq_get(seq);
		auo_rules_use(ret);
		w->aux = !ret;
		break;
	case AUO_AUX_PUT:
		w->aux = false;
		auo_seq_put(seq);
		break;
	case AUO_POWER_AHEAD:
		auo_seq_power_ahead(seq);
		break;
	case AUO_SHORT_PAUSE: /* Within either grace */
		auo_rig_pass(20);
		break;
	case AUO_LONG_PAUSE: /* Beyond either grace, and within the off time that follows it */
		auo_rig_pass(400);
		break;
	case AUO_SUSPEND:
		w->asleep = true;
		auo_seq_suspend(seq);

		/* Firmware may cut the rail in a sleep, unless we have kept the panel in use. */
		auo_rig_pass(3000);
		began = auo_rig.now;
		if (w->display != AUO_PREPARED && !w->aux && !w->excused)
			w->edge[AUO_VDD][1] = auo_rig.now;
		break;
	case AUO_WAKE:
		w->asleep = false;
		w->spoilt = 0;
		auo_seq_resume(seq, auo_world_high(AUO_VIDEO) && !w->paused);
		break;
	case AUO_SHUTDOWN:
		w->stopped = true;
		if (w->display == AUO_INHERITED && !auo_world_high(AUO_VIDEO))
			w->display = AUO_IDLE;
		auo_seq_stop(seq, false);
		break;
	case AUO_OTHER_ON:
	case AUO_OTHER_OFF:
		auo_rig.vdd_shared = event == AUO_OTHER_ON;
		if (auo_world_high(AUO_VDD))
			break;
		if (!auo_rig.vdd_left_on)
			w->edge[AUO_VDD][auo_rig.vdd_shared] = auo_rig.now;
		auo_rig.vdd_left_on = false;
		if (!auo_rig.vdd_shared)
			auo_seq_vdd_fell(seq);

		/* After a shutdown, the off time is no longer ours to keep. */
		if (w->stopped)
			w->taken = 0;
		break;
	default:
		memset(auo_rig.stuck, 0, sizeof(auo_rig.stuck));
	}

	w->paused &= w->display == AUO_INHERITED;
	auo_rules_wait(began);
	auo_rules_at_rest();
}

static void auo_report(struct auo_search *search, unsigned int last)
{
	size_t len, size = sizeof(search->report);
	char *text = search->report;
	struct auo_step *step;
	unsigned int pin, on;

	len = scnprintf(text, size, "%s after: %s with", auo_world.fault, search->start);
	for_each_set_bit(pin, &auo_world.wired, AUO_NUM_SIGNALS)
		len += scnprintf(text + len, size - len, " %s", auo_pin_names[pin]);
	len += scnprintf(text + len, size - len, auo_world.wired ? " wired" : " no pin wired");

	for (step = search->steps; step <= &search->steps[last]; step++) {
		len += scnprintf(text + len, size - len, ", %s", auo_event_names[step->event]);
		for (on = 0; on < 2; on++)
			for_each_set_bit(pin, &step->stuck[on], AUO_NUM_SIGNALS)
				len += scnprintf(text + len, size - len, " (%s stuck %s)",
						 auo_pin_names[pin], on ? "low" : "high");
	}
}

/* Whether this very state has been searched from, with as many events left or more. */
static bool auo_seen(struct auo_search *search, unsigned int at)
{
	static const siphash_key_t key;
	u64 hash = siphash(&search->steps[at], offsetof(struct auo_step, event), &key);
	u64 *slot = &search->seen[hash % AUO_SEEN];

	/* The bits that chose the slot are free to hold the depth. */
	hash -= hash % AUO_SEEN;
	if (*slot - hash <= at)
		return true;
	*slot = hash + at;

	return false;
}

static void auo_search_on(struct auo_search *search, unsigned int at);

/* Try a step's event, and all that can follow. @tried gets the moves that it asked for. */
static void auo_try(struct auo_search *search, unsigned int at, unsigned long *tried)
{
	struct auo_step *step = &search->steps[at];
	/* A part's failure is an event too. */
	unsigned int events = at + 1 + (step->world.failed || !tried);

	if (events > search->depth)
		return;

	auo_rig = step->rig;
	auo_world = step->world;
	auo_rig.stuck[0] |= step->stuck[0];
	auo_rig.stuck[1] |= step->stuck[1];
	auo_world.failed |= !tried;
	auo_happen(step->event);

	if (tried && !auo_world.failed)
		memcpy(tried, auo_rig.tried, sizeof(auo_rig.tried));
	search->count++;
	search->lit += auo_world_high(AUO_VIDEO) && auo_world.edge[AUO_VIDEO][1];

	/* From here on, look only for a shorter order. */
	if (auo_world.fault) {
		auo_report(search, at);
		search->depth = events - 1;
	} else if (events < search->depth) {
		auo_search_on(search, at + 1);
	}
}

static void auo_search_on(struct auo_search *search, unsigned int at)
{
	struct auo_step *step = &search->steps[at];
	unsigned long can_fail = auo_world.wired | BIT(AUO_VDD) | (search->edp ? BIT(AUO_HPD) : 0);
	unsigned long events = 0;
	unsigned int event, pin, on;

	memset(auo_rig.tried, 0, sizeof(auo_rig.tried));
	auo_rig.messages = 0;
	step->rig = auo_rig;
	step->world = auo_world;
	if (auo_seen(search, at))
		return;

	/* No failed switch can be told from a rail that is on by itself. */
	if (auo_rig.vdd_left_on)
		can_fail &= ~BIT(AUO_VDD);

	for (event = 0; event < AUO_NUM_EVENTS; event++)
		events |= auo_may_come(event, search->edp) << event;

	for_each_set_bit(event, &events, AUO_NUM_EVENTS) {
		unsigned long tried[2] = {};

		step->event = event;
		auo_try(search, at, tried);

		for (on = 0; on < 2; on++) {
			tried[on] &= can_fail;
			for_each_set_bit(pin, &tried[on], AUO_NUM_SIGNALS) {
				step->stuck[on] = BIT(pin);
				auo_try(search, at, NULL);
			}
			step->stuck[on] = 0;
		}
	}
	cond_resched();
}

static const struct auo_start {
	const char *name;
	unsigned long found;
	bool left_on;
} auo_starts[] = {
	{ "a cold start" },
	{ "a bootloader's picture", BIT(AUO_VDD) | BIT(AUO_VIDEO) },
	/* These too come only with every pin wired. */
	{ "VDD found on", BIT(AUO_VDD) },
	{ "VDD left on unawares", .left_on = true },
};

static void auo_search_from(struct kunit *test, struct auo_search *search, unsigned long wired,
			    const struct auo_start *start)
{
	unsigned long found = start->found;

	auo_rig = (struct auo_rig){ .dev = auo_rig.dev, .watch = auo_watch, .now = auo_rig.now };
	auo_rig.vdd_left_on = start->left_on;
	auo_rules_start(search->edp, wired);
	auo_world.level = 100;
	auo_world.display = found ? AUO_INHERITED : AUO_IDLE;
	auo_world.taken = !!found;
	auo_world.edge[AUO_VIDEO][0] = !!found;
	auo_world.unclaimed = auo_rig.now;

	/* VDD may have been switched off just before the probe. */
	if (!found)
		auo_world.edge[AUO_VDD][0] = auo_rig.now;
	if (found & BIT(AUO_VIDEO)) {
		found |= auo_light_mask(wired);
		auo_rig.pwm_level = wired & BIT(AUO_PWM) ? auo_world.level : 0;
		auo_rig.found.level = auo_rig.pwm_level;
	}
	auo_rig_start(test, wired, found);
	search->start = start->name;

	/* One task and one lock show lockdep nothing, and it would take most of the time. */
	lockdep_off();
	auo_search_on(search, 0);
	lockdep_on();
}

static void auo_test_every_order(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct auo_search *search;
	unsigned long wired;
	unsigned int i;

	KUNIT_ASSERT_LE(test, depth, AUO_MAX_DEPTH);
	search = vzalloc(sizeof(*search));
	KUNIT_ASSERT_NOT_NULL(test, search);
	search->depth = depth;
	search->edp = sheet->edp;

	for (wired = 0; wired <= AUO_LIGHT_PINS; wired += BIT(AUO_VLED))
		for (i = 0; i < (wired == AUO_LIGHT_PINS ? ARRAY_SIZE(auo_starts) : 2); i++)
			auo_search_from(test, search, wired, &auo_starts[i]);

	if (search->report[0])
		KUNIT_FAIL(test, "%s", search->report);
	else
		KUNIT_EXPECT_GT(test, search->lit, 0);
	kunit_info(test, "%lu steps to a depth of %u\n", search->count, depth);
	vfree(search);
}

/* The eDP panels share one table of limits, so one sheet of each link will do. */
static const struct auo_sheet auo_links[] = {
	{ .compatible = "auo,b156han02.1", .model = "eDP", .edp = true },
	{ .compatible = "auo,b156xtn04.3", .model = "LVDS" },
};

KUNIT_ARRAY_PARAM(link, auo_links, auo_sheet_name);

static struct kunit_case auo_search_cases[] = {
	KUNIT_CASE_PARAM(auo_test_every_order, link_gen_params),
	{ }
};

static struct kunit_suite auo_search_suite = {
	.name = "panel_auo_search",
	.init = auo_rig_init,
	.exit = auo_rig_exit,
	.test_cases = auo_search_cases,
};

kunit_test_suite(auo_search_suite);
