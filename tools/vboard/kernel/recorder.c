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

static DEFINE_SPINLOCK(vb_lock); /* the log, the levels and the HPD schedule */
static struct vb_entry *vb_log;
static unsigned int vb_count;
static u32 vb_levels[VB_NUM_SIGNALS];
static void __iomem *vb_uart;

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
	if (vb_levels[signal] != value)
		vb_append(ns, "", vb_names[signal], value);
	vb_levels[signal] = value;
}

/* HPD edges are filled in afterwards, so the board needs no timer of its own. */
static u64 vb_catch_up(void)
{
	u64 now = ktime_get_boottime_ns();

	while (vb_glass_next_hpd_edge() <= now) {
		vb_set(vb_glass_next_hpd_edge(), VB_HPD, !vb_levels[VB_HPD]);
		vb_glass_hpd_edge_taken();
	}

	return now;
}

void vb_drive(enum vb_signal signal, u32 value)
{
	unsigned long flags;
	bool vdd_edge;
	u64 now;

	spin_lock_irqsave(&vb_lock, flags);
	now = vb_catch_up();
	vdd_edge = signal == VB_VDD && vb_levels[VB_VDD] != value;
	/* A new period is always followed by its high time, which completes the update. */
	if (signal == VB_PWM_PERIOD && vb_levels[signal] != value)
		vb_levels[VB_PWM_HIGH] = 0;
	vb_set(now, signal, value);
	if (vdd_edge) {
		vb_set(now, VB_HPD, 0);
		vb_glass_vdd_edge(value, now);
	}
	spin_unlock_irqrestore(&vb_lock, flags);
}
EXPORT_SYMBOL_GPL(vb_drive);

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
