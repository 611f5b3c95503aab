// SPDX-License-Identifier: GPL-2.0-only
/* Deadlines on the boot-time clock. Ticks, msleep() and fsleep() are all too coarse. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "timer.h"

#define AUO_SLEEP_SLACK_US	50

/* Return: whether the deadline was still to come. */
bool auo_sleep_until(ktime_t deadline)
{
	ktime_t now = ktime_get_boottime();
	unsigned long us;

	if (deadline <= now)
		return false;

	us = DIV_ROUND_UP_ULL(ktime_to_ns(ktime_sub(deadline, now)), NSEC_PER_USEC);
	usleep_range(us, us + AUO_SLEEP_SLACK_US);

	return true;
}
EXPORT_SYMBOL_GPL(auo_sleep_until);

static enum hrtimer_restart auo_timer_fired(struct hrtimer *hrtimer)
{
	struct auo_timer *timer = container_of(hrtimer, struct auo_timer, hrtimer);

	kthread_queue_work(&timer->worker, &timer->work);

	return HRTIMER_NORESTART;
}

/* Move the timer, or stop it if @due is 0. Work that is queued already still runs. */
void auo_timer_set(struct auo_timer *timer, ktime_t due)
{
	if (due)
		hrtimer_start(&timer->hrtimer, due, HRTIMER_MODE_ABS);
	else
		hrtimer_try_to_cancel(&timer->hrtimer);
}

static void auo_timer_release(void *data)
{
	struct auo_timer *timer = data;

	hrtimer_cancel(&timer->hrtimer);
	kthread_cancel_work_sync(&timer->work);
	kthread_stop(timer->thread);
}

/*
 * A workqueue will not do, even at high priority. A switch on an I2C bus sleeps
 * several times, and on a busy system each wake-up would wait for a tick or two.
 */
int devm_auo_timer_init(struct device *dev, struct auo_timer *timer, kthread_work_func_t func)
{
	hrtimer_setup(&timer->hrtimer, auo_timer_fired, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	kthread_init_work(&timer->work, func);
	kthread_init_worker(&timer->worker);

	timer->thread = kthread_run(kthread_worker_fn, &timer->worker, "panel-auo");
	if (IS_ERR(timer->thread))
		return PTR_ERR(timer->thread);
	sched_set_fifo_low(timer->thread);

	return devm_add_action_or_reset(dev, auo_timer_release, timer);
}
