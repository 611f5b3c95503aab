/* SPDX-License-Identifier: GPL-2.0-only */
/* How the work has moved between analogix_dp and the SoC's driver around it. */

#ifndef PANEL_AUO_COMPAT_VBOARD_ROCKCHIP_H
#define PANEL_AUO_COMPAT_VBOARD_ROCKCHIP_H

#include <linux/component.h>

#include <drm/bridge/analogix_dp.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_of.h>

#include "vboard.h"

#ifdef AUO_HAVE_ANALOGIX_POWER_ON_START
#define VB_ANALOGIX_POWER_ON power_on_start
#else
#define VB_ANALOGIX_POWER_ON power_on
#endif

/* Find the panel, and then offer the component. */
static inline int vb_analogix_add(struct analogix_dp_device *dp, struct analogix_dp_plat_data *plat,
				  struct device *dev, const struct component_ops *ops)
{
#ifdef AUO_HAVE_ANALOGIX_FINISH_PROBE
	plat->ops = ops;

	return analogix_dp_finish_probe(dp);
#else
	return drm_of_find_panel_or_bridge(dev->of_node, 1, 0, &plat->panel, NULL) ?:
	       component_add(dev, ops);
#endif
}

static inline void vb_analogix_put_panel(struct analogix_dp_plat_data *plat)
{
	if (plat->panel)
		vb_put_found_panel(plat->panel);
}

static inline int vb_analogix_connect(struct analogix_dp_plat_data *plat, struct drm_device *drm)
{
#ifdef AUO_HAVE_ANALOGIX_CONNECTOR
	return 0;
#else
	struct drm_connector *connector = drm_bridge_connector_init(drm, plat->encoder);

	return PTR_ERR_OR_ZERO(connector) ?: drm_connector_attach_encoder(connector, plat->encoder);
#endif
}

#endif /* PANEL_AUO_COMPAT_VBOARD_ROCKCHIP_H */
