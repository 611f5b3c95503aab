// SPDX-License-Identifier: GPL-2.0-only
/* Parts that fail on request, and a second consumer of the panel's rails. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/spinlock.h>
#include <linux/uaccess.h>

#include "vboard.h"

static DEFINE_SPINLOCK(vb_fault_lock); /* the three below */
static char vb_fault_part[16];
static unsigned int vb_fault_on, vb_fault_count;

/* The result of switching a part: an error if that was asked for. */
int vb_fault(const char *part, bool on)
{
	char text[20];
	bool hit;

	spin_lock(&vb_fault_lock);
	hit = vb_fault_count && on == vb_fault_on && !strcmp(part, vb_fault_part);
	vb_fault_count -= hit;
	spin_unlock(&vb_fault_lock);

	if (!hit)
		return 0;

	snprintf(text, sizeof(text), "fault-%s-%d", part, on);
	vb_note(text);

	return -EIO;
}

/* "PART LEVEL COUNT": the next COUNT attempts to switch PART to LEVEL fail. */
static ssize_t vb_fault_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char text[40] = "";
	int fields;

	if (copy_from_user(text, buf, min(len, sizeof(text) - 1)))
		return -EFAULT;

	spin_lock(&vb_fault_lock);
	fields = sscanf(text, "%15s %u %u", vb_fault_part, &vb_fault_on, &vb_fault_count);
	spin_unlock(&vb_fault_lock);

	return fields == 3 ? len : -EINVAL;
}

static const struct file_operations vb_fault_fops = {
	.write = vb_fault_write,
};

void vb_faults_init(void)
{
	debugfs_create_file("fault", 0200, vb_debugfs, NULL, &vb_fault_fops);
}

static struct vb_consumer {
	const char *name;
	struct regulator *supply;
	struct notifier_block nb;
} vb_consumers[] = { { "vdd" }, { "vled" }, { "vedid" } };

/* regulator-fixed cannot fail by itself, but it can be refused leave to switch off. */
static int vb_consumer_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct vb_consumer *consumer = container_of(nb, struct vb_consumer, nb);

	if ((event & REGULATOR_EVENT_PRE_DISABLE) && vb_fault(consumer->name, false))
		return NOTIFY_BAD;

	return NOTIFY_OK;
}

static int vb_consumer_set(void *supply, u64 on)
{
	return on ? regulator_enable(supply) : regulator_disable(supply);
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_consumer_fops, NULL, vb_consumer_set, "%llu\n");

static int vb_faults_probe(struct platform_device *pdev)
{
	struct vb_consumer *c;
	int ret;

	for (c = vb_consumers; c < vb_consumers + ARRAY_SIZE(vb_consumers); c++) {
		c->supply = devm_regulator_get(&pdev->dev, c->name);
		if (IS_ERR(c->supply))
			return PTR_ERR(c->supply);

		c->nb.notifier_call = vb_consumer_event;
		ret = devm_regulator_register_notifier(c->supply, &c->nb);
		if (ret)
			return ret;
	}

	for (c = vb_consumers; c < vb_consumers + ARRAY_SIZE(vb_consumers); c++)
		debugfs_create_file_unsafe(c->name, 0200, vb_debugfs, c->supply, &vb_consumer_fops);

	return 0;
}

static const struct of_device_id vb_faults_match[] = {
	{ .compatible = "vboard,consumer" },
	{ }
};

struct platform_driver vb_faults_driver = {
	.driver = { .name = "vboard-consumer", .of_match_table = vb_faults_match },
	.probe = vb_faults_probe,
};
