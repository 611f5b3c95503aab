// SPDX-License-Identifier: GPL-2.0-only
/* A connector for the controllers that use no panel bridge. It never asks for the orientation. */

#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#include "display.h"

static struct drm_panel *vb_panel;

struct drm_panel *vb_connector_panel(void)
{
	return vb_panel;
}

bool vb_connector_gets_video(void)
{
	return !vb_controller->compatible ||
	       of_device_is_compatible(vb_panel->dev->of_node, vb_controller->compatible);
}

static int vb_connector_get_modes(struct drm_connector *connector)
{
	if (vb_controller->before_modes)
		vb_controller->before_modes(vb_panel);

	return drm_panel_get_modes(vb_panel, connector);
}

static const struct drm_connector_helper_funcs vb_connector_helpers = {
	.get_modes = vb_connector_get_modes,
};

static const struct drm_connector_funcs vb_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static void vb_connector_put_panel(struct drm_device *drm, void *panel)
{
	vb_put_found_panel(panel);
}

struct drm_connector *vb_connector_create(struct drm_device *drm, struct device_node *output)
{
	struct device_node *remote = of_graph_get_remote_node(output, vb_controller->port, 0);
	struct drm_connector *connector;
	int ret;

	vb_panel = of_drm_find_panel(remote);
	of_node_put(remote);
	if (IS_ERR(vb_panel))
		return ERR_CAST(vb_panel);

	ret = drmm_add_action_or_reset(drm, vb_connector_put_panel, vb_panel);
	if (ret)
		return ERR_PTR(ret);

	connector = drmm_kzalloc(drm, sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return ERR_PTR(-ENOMEM);

	drm_connector_helper_add(connector, &vb_connector_helpers);
	ret = drmm_connector_init(drm, connector, &vb_connector_funcs, vb_panel->connector_type,
				  NULL);

	return ret ? ERR_PTR(ret) : connector;
}
