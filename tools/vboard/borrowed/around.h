/* SPDX-License-Identifier: GPL-2.0-only */
/* Read before a borrowed driver's source, in place of what its SoC and its kernel would give it. */

#ifndef VBOARD_AROUND_H
#define VBOARD_AROUND_H

#include <linux/iopoll.h>
#include <linux/phy/phy.h>
#include <linux/usb/typec.h>

#include <drm/display/drm_hdcp_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_encoder.h>
#include <drm/drm_of.h>

#include "../kernel/vboard.h"

/* analogix_dp: its registers are the model's, and it needs no PHY. */
#undef readl
#undef writel
#define readl			vb_bridge_readl
#define writel			vb_bridge_writel
#define devm_phy_get(...)	NULL

/* imx-ldb: the two calls that it makes into imx-drm */
static inline int imx_drm_encoder_parse_of(struct drm_device *drm, struct drm_encoder *encoder,
					   struct device_node *np)
{
	encoder->possible_crtcs = drm_of_find_possible_crtcs(drm, np);

	return encoder->possible_crtcs ? 0 : -ENODEV;
}

#define imx_drm_connector_destroy	drm_connector_cleanup

/* anx7625: HDCP and a USB-C port, which no panel has. A call would fail the scenario. */
static inline void *vb_absent(void)
{
	WARN(1, "the board has no HDCP and no USB-C port\n");

	return ERR_PTR(-ENODEV);
}

#define drm_hdcp_update_content_protection(...)	vb_absent()
#define typec_get_drvdata(...)			vb_absent()
#define typec_get_fw_cap(...)			PTR_ERR(vb_absent())
#define typec_register_port(...)		vb_absent()
#define typec_set_data_role(...)		vb_absent()
#define typec_set_orientation(...)		vb_absent()
#define typec_set_pwr_role(...)			vb_absent()
#define typec_set_vconn_role(...)		vb_absent()
#define typec_unregister_port(port)		WARN_ON(port)

#endif /* VBOARD_AROUND_H */
