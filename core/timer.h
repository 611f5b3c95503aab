/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_TIMER_H
#define PANEL_AUO_TIMER_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>

struct device;

/**
 * struct auo_timer - delayed work that neither the tick nor busy tasks can make late
 * @hrtimer: queues @work
 * @work: may sleep
 * @worker: runs it
 * @thread: behind @worker, at real-time priority
 */
struct auo_timer {
	struct hrtimer hrtimer;
	struct kthread_work work;
	struct kthread_worker worker;
	struct task_struct *thread;
};

int devm_auo_timer_init(struct device *dev, struct auo_timer *timer, kthread_work_func_t func);
void auo_timer_set(struct auo_timer *timer, ktime_t due);
bool auo_sleep_until(ktime_t deadline);

#endif /* PANEL_AUO_TIMER_H */
