/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_DEBUGFS_H
#define PANEL_AUO_DEBUGFS_H

/* The parts that a panel's file shows */
struct auo_debugfs {
	struct device *dev;
	const struct auo_desc *desc;
	struct auo_seq *seq;
	struct auo_edid *edid;
	const struct auo_levels *levels;
};

int auo_debugfs_add(struct auo_debugfs *shown);

#endif /* PANEL_AUO_DEBUGFS_H */
