// SPDX-License-Identifier: GPL-2.0-only
/* The display controller's DRM device. It scans nothing out; it makes the video edges. */

#include <linux/component.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_graph.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_simple_kms_helper.h>

#include "display.h"

#define VB_SOC_STATE_SIZE	32

static bool defers;
module_param(defers, bool, 0444);
MODULE_PARM_DESC(defers, "set the connector up, and then miss another component");

static bool console;
module_param(console, bool, 0444);
MODULE_PARM_DESC(console, "emulate a frame buffer, and so show a console");

static bool asks_orientation;
module_param(asks_orientation, bool, 0444);
MODULE_PARM_DESC(asks_orientation, "ask the panel, in case the panel bridge does not");

struct drm_device *vb_drm;
static struct drm_connector *vb_connector;
static bool vb_active;
static DECLARE_WAIT_QUEUE_HEAD(vb_committed);

static void vb_encoder_enable(struct drm_encoder *encoder)
{
	vb_controller->enable(vb_connector_panel());
}

static void vb_encoder_disable(struct drm_encoder *encoder)
{
	vb_controller->disable(vb_connector_panel());
}

static const struct drm_encoder_helper_funcs vb_encoder_funcs = {
	.enable = vb_encoder_enable,
	.disable = vb_encoder_disable,
};

static void vb_crtc_committed(struct work_struct *work)
{
	struct drm_crtc *crtc = drm_crtc_from_index(vb_drm, 0);

	/* A blocking commit holds this lock until the panel's calls have returned. */
	drm_modeset_lock(&crtc->mutex, NULL);
	vb_active = crtc->state->active;
	drm_modeset_unlock(&crtc->mutex);
	wake_up(&vb_committed);
}

static DECLARE_WORK(vb_commit_work, vb_crtc_committed);

static void vb_pipe_enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc,
			   struct drm_plane_state *plane)
{
	if (vb_controller->crtc)
		vb_controller->crtc(vb_connector_gets_video());
	schedule_work(&vb_commit_work);
}

static void vb_pipe_disable(struct drm_simple_display_pipe *pipe)
{
	if (vb_controller->crtc)
		vb_controller->crtc(false);
	schedule_work(&vb_commit_work);
}

/* An SoC's encoder keeps what it tells the CRTC behind the CRTC's state. */
static struct drm_crtc_state *vb_crtc_state_alloc(void)
{
	return kzalloc(sizeof(struct drm_crtc_state) + VB_SOC_STATE_SIZE, GFP_KERNEL);
}

static void vb_pipe_reset(struct drm_simple_display_pipe *pipe)
{
	if (pipe->crtc.state)
		drm_atomic_helper_crtc_destroy_state(&pipe->crtc, pipe->crtc.state);
	__drm_atomic_helper_crtc_reset(&pipe->crtc, vb_crtc_state_alloc());
}

static struct drm_crtc_state *vb_pipe_duplicate(struct drm_simple_display_pipe *pipe)
{
	struct drm_crtc_state *state = vb_crtc_state_alloc();

	if (state)
		__drm_atomic_helper_crtc_duplicate_state(&pipe->crtc, state);

	return state;
}

static const struct drm_simple_display_pipe_funcs vb_pipe_funcs = {
	.reset_crtc = vb_pipe_reset,
	.duplicate_crtc_state = vb_pipe_duplicate,
	.enable = vb_pipe_enable,
	.disable = vb_pipe_disable,
};

static const struct drm_mode_config_funcs vb_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(vb_fops);

static const struct drm_driver vb_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.name = "vboard",
	.desc = "Virtual board for panel-auo",
	VB_DRM_DATE
	VB_FBDEV_OPS
	.fops = &vb_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

/* Lets a script sleep until a modeset that runs in another process is over. */
static int vb_await_set(void *unused, u64 active)
{
	return wait_event_timeout(vb_committed, vb_active == active, 30 * HZ) ? 0 : -ETIMEDOUT;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_await_fops, NULL, vb_await_set, "%llu\n");

/* What a controller learns from the panel and modetest does not print. */
static int vb_info_show(struct seq_file *m, void *unused)
{
	const struct drm_display_info *info = &vb_connector->display_info;

	seq_printf(m, "bpc=%u bus_format=%#x bus_flags=%#x orientation=%d\n", info->bpc,
		   info->num_bus_formats ? info->bus_formats[0] : 0, info->bus_flags,
		   info->panel_orientation);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vb_info);

static struct drm_bridge *vb_bridge_get(struct drm_device *drm, struct device_node *output)
{
	if (vb_controller->output == VB_PANEL || vb_controller->output == VB_COMPONENT)
		return NULL;

	/* Up to 6.12 a panel bridge is freed with its panel, so it must go before an AUX bus. */
	if (vb_controller->transfer)
		return drmm_of_get_bridge(drm, output, 0, 0);

	return devm_drm_of_get_bridge(drm->dev, output, 0, 0);
}

static int vb_pipe_attach(struct drm_simple_display_pipe *pipe, struct drm_bridge *bridge,
			  struct device_node *output)
{
	struct drm_device *drm = pipe->crtc.dev;
	struct drm_connector *connector;
	int ret;

	switch (vb_controller->output) {
	case VB_COMPONENT:
		/* It brings its own encoder, and finds the CRTC by this port. */
		pipe->crtc.port = of_graph_get_port_by_id(drm->dev->of_node, 0);
		of_node_put(pipe->crtc.port);
		return component_bind_all(drm->dev, drm);
	case VB_PANEL:
		connector = vb_connector_create(drm, output);
		break;
	case VB_BRIDGE_CONNECTOR:
		ret = drm_bridge_attach(&pipe->encoder, bridge, NULL,
					DRM_BRIDGE_ATTACH_NO_CONNECTOR);
		connector = ret ? ERR_PTR(ret) : drm_bridge_connector_init(drm, &pipe->encoder);
		break;
	default:
		return drm_simple_display_pipe_attach_bridge(pipe, bridge);
	}

	return PTR_ERR_OR_ZERO(connector) ?:
	       drm_connector_attach_encoder(connector, &pipe->encoder);
}

static int vb_pipe_create(struct drm_device *drm, struct device_node *output)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct drm_simple_display_pipe *pipe;
	struct drm_bridge *bridge;
	int ret;

	pipe = drmm_kzalloc(drm, sizeof(*pipe), GFP_KERNEL);
	if (!pipe)
		return -ENOMEM;

	/* First, so that it outlasts the encoder. */
	bridge = vb_bridge_get(drm, output);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;
	drm->mode_config.funcs = &vb_config_funcs;

	ret = drm_simple_display_pipe_init(drm, pipe, &vb_pipe_funcs, formats, 1, NULL, NULL) ?:
	      vb_pipe_attach(pipe, bridge, output);
	if (ret)
		return ret;

	vb_connector = list_first_entry(&drm->mode_config.connector_list, struct drm_connector,
					head);
	if (asks_orientation)
		drm_panel_bridge_set_orientation(vb_connector, bridge);

	drm_encoder_helper_add(&pipe->encoder, &vb_encoder_funcs);
	drm_mode_config_reset(drm);

	return 0;
}

void vb_read_modes(void)
{
	mutex_lock(&vb_drm->mode_config.mutex);
	vb_connector->funcs->fill_modes(vb_connector, 4096, 4096);
	mutex_unlock(&vb_drm->mode_config.mutex);
}

int vb_drm_create(struct device *dev)
{
	struct drm_device *drm = drm_dev_alloc(&vb_drm_driver, dev);
	struct device_node *encoder;
	int ret;

	if (IS_ERR(drm))
		return PTR_ERR(drm);

	encoder = of_parse_phandle(dev->of_node, "vboard,output", 0);
	ret = vb_pipe_create(drm, encoder ?: dev->of_node);
	if (!ret)
		ret = defers ? -EPROBE_DEFER : drm_dev_register(drm, 0);
	of_node_put(encoder);
	if (ret) {
		drm_dev_put(drm);
		return ret;
	}

	vb_drm = drm;
	debugfs_create_file_unsafe("await", 0200, vb_debugfs, NULL, &vb_await_fops);
	debugfs_create_file("info", 0400, vb_debugfs, NULL, &vb_info_fops);

	if (vb_controller->reads_modes_in_probe)
		vb_read_modes();
	if (console)
		vb_console_setup(drm);

	return 0;
}

void vb_drm_destroy(void *unused)
{
	if (!vb_drm)
		return;

	debugfs_lookup_and_remove("await", vb_debugfs);
	debugfs_lookup_and_remove("info", vb_debugfs);
	drm_dev_unregister(vb_drm);
	drm_atomic_helper_shutdown(vb_drm);
	flush_work(&vb_commit_work);
	if (vb_controller->output == VB_COMPONENT)
		component_unbind_all(vb_drm->dev, vb_drm);
	drm_dev_put(vb_drm);
	vb_drm = NULL;

	if (vb_controller->depopulates_in_unbind)
		of_dp_aux_depopulate_bus(&vb_aux);
}
