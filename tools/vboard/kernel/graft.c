// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts a board into a machine that was booted without one.
 *
 * Loading this module waits for QEMU to offer a device tree, and the snapshot is
 * taken meanwhile. Each restore offers one, with a scenario's files. An overlay would
 * not do, because fw_devlink orders an overlay's devices otherwise than a boot's.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_fdt.h>
#include <linux/of_platform.h>
#include <linux/slab.h>
#include <uapi/linux/qemu_fw_cfg.h>

#define VB_FW_CFG		0x09020000
#define VB_FW_CFG_SELECT	8

#define VB_BEAT_US		(2 * USEC_PER_SEC)

static void __iomem *vb_fw_cfg;

/* Return: the size of one of QEMU's files, which is then ready to be read. */
static u32 vb_open(const char *name)
{
	struct fw_cfg_file file;
	__be32 count;
	u32 i;

	iowrite16be(FW_CFG_FILE_DIR, vb_fw_cfg + VB_FW_CFG_SELECT);
	ioread32_rep(vb_fw_cfg, &count, 1);
	for (i = 0; i < be32_to_cpu(count); i++) {
		ioread32_rep(vb_fw_cfg, &file, sizeof(file) / 4);
		if (!strcmp(file.name, name)) {
			iowrite16be(be16_to_cpu(file.select), vb_fw_cfg + VB_FW_CFG_SELECT);
			return be32_to_cpu(file.size);
		}
	}

	return 0;
}

static int vb_fetch(const char *name, struct debugfs_blob_wrapper *blob)
{
	blob->size = vb_open(name);
	blob->data = kmalloc(round_up(blob->size, 4), GFP_KERNEL);
	if (!blob->data)
		return -ENOMEM;
	ioread32_rep(vb_fw_cfg, blob->data, DIV_ROUND_UP(blob->size, 4));

	return 0;
}

/* A device links to its node in sysfs. */
static int vb_publish(struct device_node *np)
{
	int ret = kobject_add(&np->kobj, &np->parent->kobj, "%s", np->full_name);

	for (np = np->child; np && !ret; np = np->sibling)
		ret = vb_publish(np);

	return ret;
}

/* Move the top nodes that the machine lacks to the end of its tree. Nothing else runs now. */
static int vb_graft(struct device_node *board)
{
	struct device_node *np, *next, **at;
	int ret = 0;

	for (np = board->child; np && !ret; np = next) {
		next = np->sibling;
		for (at = &of_root->child; *at && strcmp((*at)->full_name, np->full_name);)
			at = &(*at)->sibling;
		if (*at)
			continue;

		np->parent = of_root;
		np->sibling = NULL;
		*at = np;
		ret = vb_publish(np);
	}

	return ret;
}

static void vb_sleep_to_beat(void)
{
	u32 us;

	div_u64_rem(ktime_to_us(ktime_get()), VB_BEAT_US, &us);
	usleep_range(VB_BEAT_US - us, VB_BEAT_US - us);
}

static int __init vb_graft_init(void)
{
	static struct debugfs_blob_wrapper tree, files;
	struct device_node *board;

	vb_fw_cfg = ioremap(VB_FW_CFG, 16);
	if (!vb_fw_cfg)
		return -ENOMEM;

	/* The boot's background work is done once, before the snapshot. */
	vb_sleep_to_beat();

	/* It spins, because a guest that sleeps skips ahead in time without end. */
	pr_warn("ready for a snapshot\n");
	while (vb_open("opt/tree") < 2)
		cpu_relax();

	/* A scenario begins at the same guest time, however long the host took to save. */
	vb_sleep_to_beat();

	if (vb_fetch("opt/tree", &tree) || vb_fetch("opt/files", &files) ||
	    !of_fdt_unflatten_tree(tree.data, NULL, &board))
		return -ENOMEM;
	debugfs_create_blob("files", 0400, NULL, &files);

	return vb_graft(board) ?: of_platform_default_populate(NULL, NULL, NULL);
}
module_init(vb_graft_init);

MODULE_DESCRIPTION("Virtual board for panel-auo: adds the board to a restored snapshot");
MODULE_LICENSE("GPL");
