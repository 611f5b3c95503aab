// SPDX-License-Identifier: GPL-2.0-only
/* The order in which some display drivers call a panel. They imitate; none is the real driver. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>

#include <drm/drm_panel.h>

#include "display.h"

static char *controller = "edp";
module_param(controller, charp, 0444);
MODULE_PARM_DESC(controller, "plain, dsi, soc or edp for an ideal one, or the driver to imitate");

static int lies_after_ms = -1;
module_param(lies_after_ms, int, 0444);
MODULE_PARM_DESC(lies_after_ms, "the ideal controller reports HPD after this, whatever it is");

const struct vb_controller *vb_controller;

/* Every controller restarts the link that a bootloader left running. */
static void vb_restart(bool works)
{
	vb_note("link-start");
	vb_video_source(false);
	vb_video_source(works);
}

static void vb_plain_enable(struct drm_panel *panel)
{
	vb_restart(true);
}

static void vb_stop(struct drm_panel *panel)
{
	vb_video_source(false);
}

/* eDP cannot train without a panel. */
static void vb_edp_enable(struct drm_panel *panel)
{
	vb_restart(vb_level(VB_HPD));
}

static ssize_t vb_edp_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	return vb_glass_aux(msg);
}

static int vb_edp_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	ktime_t end = ktime_add_us(ktime_get_boottime(), wait_us);

	if (lies_after_ms > 0)
		fsleep(lies_after_ms * USEC_PER_MSEC);
	if (lies_after_ms >= 0)
		return 0;

	/* Some bridges sleep for the whole of a wait, so none may be longer than T1 + T3. */
	if (wait_us > 210000)
		vb_note("long-hpd-wait");

	/* It notices HPD within 0.1 ms. To poll that often would take most of a scenario's time. */
	while (!vb_level(VB_HPD)) {
		ktime_t now = ktime_get_boottime();
		unsigned long us = ktime_us_delta(max(now, min(end, vb_next_edge())), now);

		if (now >= end)
			return -ETIMEDOUT;
		usleep_range(us + 50, us + 100);
	}

	return 0;
}

/* msm sleeps as soon as a call returns. */
static int vb_msm_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	bool hpd;
	int ret;

	pm_runtime_get_sync(aux->dev);
	ret = read_poll_timeout(vb_encoder_sees_panel, hpd, hpd, min(wait_us, 2000UL), wait_us,
				false);
	pm_runtime_put_sync(aux->dev);

	return ret;
}

static ssize_t vb_msm_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	ssize_t ret;

	pm_runtime_get_sync(aux->dev);
	ret = vb_encoder_sees_panel() ? vb_glass_aux(msg) : -ETIMEDOUT;
	pm_runtime_put_sync(aux->dev);

	return ret;
}

/* It reads the DPCD with no wait for HPD, so it has to have been kept awake. */
static void vb_msm_enable(struct drm_panel *panel)
{
	/* A sleep that is due comes first, whichever way the race would go. */
	pm_runtime_barrier(vb_aux.dev);
	pm_runtime_idle(vb_aux.dev);
	pm_runtime_get_sync(vb_aux.dev);
	vb_restart(vb_encoder_sees_panel());
}

static void vb_stop_and_sleep(struct drm_panel *panel)
{
	vb_video_source(false);
	pm_runtime_put_sync(vb_aux.dev);
}

/*
 * mtk_dp reads the link's capabilities nowhere but in its HPD wait, and trains with
 * them. AUX is assumed to work outside a modeset, as panel-edp needs it to.
 */
static u8 vb_mtk_link_rate;

static int vb_mtk_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	ssize_t ret;
	u32 hpd;

	vb_note("hpd-wait");
	ret = readx_poll_timeout(vb_level, VB_HPD, hpd, hpd, wait_us / 100, wait_us) ?:
	      drm_dp_dpcd_read(aux, DP_MAX_LINK_RATE, &vb_mtk_link_rate, 1);

	return ret < 0 ? ret : 0;
}

static void vb_mtk_enable(struct drm_panel *panel)
{
	drm_dp_dpcd_writeb(&vb_aux, DP_SET_POWER, DP_SET_POWER_D0);
	usleep_range(2000, 5000);
	vb_restart(vb_mtk_link_rate && vb_level(VB_HPD));
}

static void vb_mtk_disable(struct drm_panel *panel)
{
	drm_dp_dpcd_writeb(&vb_aux, DP_SET_POWER, DP_SET_POWER_D3);
	usleep_range(2000, 3000);
	vb_video_source(false);
	msleep(20);
}

/* anx6345 reads the EDID itself, once, between a prepare and an unprepare of its own. */
static void vb_anx6345_read_edid(struct drm_panel *panel)
{
	static bool read;

	if (!read) {
		drm_panel_prepare(panel);
		drm_panel_unprepare(panel);
	}
	read = true;
}

/* It enables the panel before it has prepared it or started the video. */
static void vb_anx6345_enable(struct drm_panel *panel)
{
	drm_panel_enable(panel);
	drm_panel_prepare(panel);
	usleep_range(10000, 15000);
	vb_edp_enable(panel);
}

static void vb_anx6345_disable(struct drm_panel *panel)
{
	vb_video_source(false);
	drm_panel_disable(panel);
	drm_panel_unprepare(panel);
}

/* Tegra reads the link's capabilities before it prepares the panel, and trains with them. */
static void vb_tegra_enable(struct drm_panel *panel)
{
	u8 rate;
	ssize_t ret = drm_dp_dpcd_read(&vb_aux, DP_MAX_LINK_RATE, &rate, 1);

	drm_panel_prepare(panel);
	vb_restart(ret > 0 && vb_level(VB_HPD));
	drm_panel_enable(panel);
}

static void vb_tegra_disable(struct drm_panel *panel)
{
	drm_panel_disable(panel);
	vb_video_source(false);
	drm_panel_unprepare(panel);
}

/* sun4i's video follows its CRTC, and so both precedes and outlasts every call to the panel. */
static void vb_sun4i_enable(struct drm_panel *panel)
{
	drm_panel_prepare(panel);
	drm_panel_enable(panel);
}

static void vb_sun4i_disable(struct drm_panel *panel)
{
	drm_panel_disable(panel);
	drm_panel_unprepare(panel);
}

static const struct vb_controller vb_controllers[] = {
	{
		.name = "plain",
		.enable = vb_plain_enable,
		.disable = vb_stop,
	}, {
		.name = "dsi",
		.output = VB_BRIDGE_CONNECTOR,
		.enable = vb_plain_enable,
		.disable = vb_stop,
	}, {
		.name = "soc",
		.output = VB_COMPONENT,
		.crtc = vb_video_source,
	}, {
		.name = "edp",
		.enable = vb_edp_enable,
		.disable = vb_stop,
		.transfer = vb_edp_transfer,
		.wait_hpd = vb_edp_wait_hpd,
	}, {
		.name = "msm",
		.panel_name = "panel",
		.reads_modes_in_probe = true,
		.depopulates_in_unbind = true,
		.resets_at_wake = true,
		.enable = vb_msm_enable,
		.disable = vb_stop_and_sleep,
		.transfer = vb_msm_transfer,
		.wait_hpd = vb_msm_wait_hpd,
	}, {
		.name = "mtk_dp",
		.resets_at_probe = true,
		.enable = vb_mtk_enable,
		.disable = vb_mtk_disable,
		.transfer = vb_edp_transfer,
		.wait_hpd = vb_mtk_wait_hpd,
	}, {
		.name = "anx6345",
		.output = VB_PANEL,
		.port = 1,
		.before_modes = vb_anx6345_read_edid,
		.enable = vb_anx6345_enable,
		.disable = vb_anx6345_disable,
	}, {
		.name = "tegra",
		.output = VB_PANEL,
		.enable = vb_tegra_enable,
		.disable = vb_tegra_disable,
		.transfer = vb_edp_transfer,
	}, {
		.name = "sun4i",
		.output = VB_PANEL,
		.port = 1,
		.compatible = "panel-lvds", /* or it sends parallel RGB */
		.crtc = vb_video_source,
		.enable = vb_sun4i_enable,
		.disable = vb_sun4i_disable,
	},
};

/* Return: whether the module's parameter names one. */
bool vb_controller_choose(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vb_controllers); i++)
		if (!strcmp(controller, vb_controllers[i].name))
			vb_controller = &vb_controllers[i];

	return vb_controller;
}
