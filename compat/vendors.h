/* SPDX-License-Identifier: GPL-2.0-only */
/* What vendors' kernels do to a panel, and mainline does not. */

#ifndef PANEL_AUO_COMPAT_VENDORS_H
#define PANEL_AUO_COMPAT_VENDORS_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

/* Whether a route's "connect", which names an endpoint of a CRTC, leads to @output. */
static inline bool auo_compat_route_uses(struct device_node *route, struct device_node *output)
{
	struct device_node *endpoint = of_parse_phandle(route, "connect", 0);
	struct device_node *target = endpoint ? of_graph_get_remote_port_parent(endpoint) : NULL;

	of_node_put(endpoint);
	of_node_put(target);

	return target && target == output;
}

/*
 * Rockchip's U-Boot adds "logo,offset" to the route that shows its logo. Many of
 * Rockchip's kernels then take that output's panel for panel-simple's own struct.
 * We cannot stop them, but the cause can be in the log ahead of the oops.
 */
static inline void auo_compat_warn_of_logo(struct device *dev)
{
	struct device_node *route, *output;

	for_each_node_with_property(route, "logo,offset") {
		output = of_graph_get_remote_node(dev->of_node, -1, -1);
		if (of_device_is_available(route) && auo_compat_route_uses(route, output))
			dev_warn(dev, "disable %pOF: Rockchip's boot logo code may crash on this panel\n",
				 route);
		of_node_put(output);
	}
}

#endif /* PANEL_AUO_COMPAT_VENDORS_H */
