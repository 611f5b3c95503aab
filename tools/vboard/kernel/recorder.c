// SPDX-License-Identifier: GPL-2.0-only
/*
 * The logic analyser on the panel's connector.
 *
 * Edges are kept in memory, so that recording takes no guest time to speak of,
 * and are written to the UART at the moment of the reset.
 */

#include <linux/debugfs.h>
#include <linux/io.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/spinlock.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "vboard.h"

#define VB_UART_DATA	0x09000000

static unsigned int capacity = 4096;
module_param(capacity, uint, 0444);
MODULE_PARM_DESC(capacity, "number of edges and notes to make room for");

struct vb_entry {
	u64 ns;
	u32 value;
	char name[20];
};

static const char *const vb_names[VB_NUM_SIGNALS] = {
	"vdd", "hpd", "video", "vled", "pwm", "pwm_period", "pwm_high", "led_en", "vedid", "reset",
};

struct dentry *vb_debugfs;
EXPORT_SYMBOL_GPL(vb_debugfs);

static DEFINE_SPINLOCK(vb_lock); /* the log, the levels and the schedule */
static struct vb_entry *vb_log;
static unsigned int vb_count;
static u32 vb_levels[VB_NUM_SIGNALS];
static void __iomem *vb_uart;

/* Edges that are still to come, soonest first. */
static struct vb_edge {
	u64 ns;
	enum vb_signal signal;
	u32 value;
} vb_schedule[8];
static unsigned int vb_scheduled;

static void vb_append(u64 ns, const char *prefix, const char *name, u32 value)
{
	struct vb_entry *entry = &vb_log[vb_count];

	if (WARN_ONCE(vb_count == capacity, "the recording is full"))
		return;

	entry->ns = ns;
	entry->value = value;
	snprintf(entry->name, sizeof(entry->name), "%s%s", prefix, name);
	vb_count++;
}

static void vb_set(u64 ns, enum vb_signal signal, u32 value)
{
	/* A new period is always followed by its high time, which completes the update. */
	if (signal == VB_PWM_PERIOD && vb_levels[signal] != value)
		vb_levels[VB_PWM_HIGH] = 0;
	if (vb_levels[signal] != value)
		vb_append(ns, "", vb_names[signal], value);
	vb_levels[signal] = value;
}

static void vb_unschedule(unsigned int i)
{
	memmove(&vb_schedule[i], &vb_schedule[i + 1], (--vb_scheduled - i) * sizeof(*vb_schedule));
}

/* Scheduled edges are filled in afterwards, so the board needs no timer of its own. */
static u64 vb_catch_up(void)
{
	u64 now = ktime_get_boottime_ns();

	while (vb_scheduled && vb_schedule[0].ns <= now) {
		vb_set(vb_schedule[0].ns, vb_schedule[0].signal, vb_schedule[0].value);
		vb_unschedule(0);
	}

	return now;
}

/* Make an edge at a time on the boot clock, or now if that has passed. Return: the time. */
u64 vb_drive_at(u64 ns, enum vb_signal signal, u32 value)
{
	unsigned long flags;
	unsigned int i;

	spin_lock_irqsave(&vb_lock, flags);
	ns = max(ns, vb_catch_up());
	if (!WARN_ON(vb_scheduled == ARRAY_SIZE(vb_schedule))) {
		for (i = vb_scheduled++; i && vb_schedule[i - 1].ns > ns; i--)
			vb_schedule[i] = vb_schedule[i - 1];
		vb_schedule[i] = (struct vb_edge){ ns, signal, value };
	}
	vb_catch_up();
	spin_unlock_irqrestore(&vb_lock, flags);

	return ns;
}
EXPORT_SYMBOL_GPL(vb_drive_at);

/* Forget a signal's edges that are still to come. */
void vb_cancel(enum vb_signal signal)
{
	unsigned long flags;
	unsigned int i;

	spin_lock_irqsave(&vb_lock, flags);
	vb_catch_up();
	for (i = vb_scheduled; i--;)
		if (vb_schedule[i].signal == signal)
			vb_unschedule(i);
	spin_unlock_irqrestore(&vb_lock, flags);
}

/* When the next scheduled edge comes, on the boot clock. */
ktime_t vb_next_edge(void)
{
	unsigned long flags;
	ktime_t next;

	spin_lock_irqsave(&vb_lock, flags);
	next = vb_scheduled ? vb_schedule[0].ns : KTIME_MAX;
	spin_unlock_irqrestore(&vb_lock, flags);

	return next;
}
EXPORT_SYMBOL_GPL(vb_next_edge);

u32 vb_level(enum vb_signal signal)
{
	unsigned long flags;
	u32 value;

	spin_lock_irqsave(&vb_lock, flags);
	vb_catch_up();
	value = vb_levels[signal];
	spin_unlock_irqrestore(&vb_lock, flags);

	return value;
}
EXPORT_SYMBOL_GPL(vb_level);

void vb_note(const char *text)
{
	unsigned long flags;

	spin_lock_irqsave(&vb_lock, flags);
	vb_append(vb_catch_up(), "#", text, 0);
	spin_unlock_irqrestore(&vb_lock, flags);
}
EXPORT_SYMBOL_GPL(vb_note);

static ssize_t vb_note_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char text[19] = "";

	if (copy_from_user(text, buf, min(len, sizeof(text) - 1)))
		return -EFAULT;
	vb_note(strim(text));

	return len;
}

static const struct file_operations vb_note_fops = {
	.write = vb_note_write,
};

static int vb_reset(struct sys_off_data *data)
{
	char line[64], *c;
	unsigned int i;

	vb_drive(VB_RESET, 1);

	for (i = 0; i < vb_count; i++) {
		snprintf(line, sizeof(line), "\nvboard %llu %s %u\n",
			 vb_log[i].ns, vb_log[i].name, vb_log[i].value);
		for (c = line + !!i; *c; c++)
			writeb(*c, vb_uart);
	}

	return NOTIFY_DONE;
}

static struct sys_off_handler *vb_handlers[2];

int vb_recorder_init(void)
{
	vb_log = vmalloc(array_size(capacity, sizeof(*vb_log)));
	vb_uart = ioremap(VB_UART_DATA, 4);
	if (!vb_log || !vb_uart)
		return -ENOMEM;

	vb_handlers[0] = register_sys_off_handler(SYS_OFF_MODE_RESTART, SYS_OFF_PRIO_FIRMWARE + 1,
						  vb_reset, NULL);
	vb_handlers[1] = register_sys_off_handler(SYS_OFF_MODE_POWER_OFF, SYS_OFF_PRIO_FIRMWARE + 1,
						  vb_reset, NULL);
	vb_debugfs = debugfs_create_dir("vboard", NULL);
	debugfs_create_file("note", 0200, vb_debugfs, NULL, &vb_note_fops);

	return PTR_ERR_OR_ZERO(vb_handlers[0]) ?: PTR_ERR_OR_ZERO(vb_handlers[1]);
}
