/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the board's display controller. */

#ifndef VBOARD_DISPLAY_H
#define VBOARD_DISPLAY_H

#include <drm/display/drm_dp_helper.h>

#include "vboard.h"

struct drm_connector;
struct drm_device;
struct drm_panel;

/**
 * enum vb_output - what a display driver puts after its CRTC
 * @VB_BRIDGE: a chain of bridges, the last of which makes the connector
 * @VB_BRIDGE_CONNECTOR: the same, with the DRM helpers' connector over the whole chain
 * @VB_PANEL: a connector of its own; it calls the panel itself
 * @VB_COMPONENT: another driver's encoder, as a component
 */
enum vb_output { VB_BRIDGE, VB_BRIDGE_CONNECTOR, VB_PANEL, VB_COMPONENT };

/**
 * struct vb_controller - one display driver's order of calls
 * @name: that driver's name
 * @output: see above
 * @port: with %VB_PANEL, the one on whose first endpoint it looks for the panel
 * @compatible: optional, with %VB_PANEL; no video reaches a panel whose node lacks it
 * @panel_name: optional; with no node of this name on its AUX bus, it takes itself for DisplayPort
 * @reads_modes_in_probe: it asks for the modes before its probe has returned
 * @depopulates_in_unbind: the DRM device's unbind takes the AUX bus down
 * @resets_at_probe: its probe ends a bootloader's video
 * @resets_at_wake: so does its runtime resume
 * @before_modes: optional, with %VB_PANEL; the modes are about to be asked for
 * @crtc: optional; the CRTC starts, before any call to the panel, or stops, after them all
 * @enable: the encoder's hook. The panel is given with %VB_PANEL.
 * @disable: likewise
 * @transfer: the AUX channel, if there is one
 * @wait_hpd: optional; as wait_hpd_asserted
 */
struct vb_controller {
	const char *name;
	enum vb_output output;
	unsigned int port;
	const char *compatible;
	const char *panel_name;
	bool reads_modes_in_probe;
	bool depopulates_in_unbind;
	bool resets_at_probe;
	bool resets_at_wake;
	void (*before_modes)(struct drm_panel *panel);
	void (*crtc)(bool on);
	void (*enable)(struct drm_panel *panel);
	void (*disable)(struct drm_panel *panel);
	ssize_t (*transfer)(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg);
	int (*wait_hpd)(struct drm_dp_aux *aux, unsigned long wait_us);
};

/* controllers.c */
extern const struct vb_controller *vb_controller;
bool vb_controller_choose(void);

/* encoder.c */
extern struct drm_dp_aux vb_aux;
extern struct platform_driver vb_encoder_driver;
void vb_encoder_init(const struct vb_controller *controller);
int vb_aux_populate(struct device *dev, int (*done)(struct drm_dp_aux *aux));
bool vb_encoder_sees_panel(void);

/* kms.c */
extern struct drm_device *vb_drm;
int vb_drm_create(struct device *dev);
void vb_read_modes(void);
void vb_drm_destroy(void *unused);

/* connector.c */
struct drm_connector *vb_connector_create(struct drm_device *drm, struct device_node *output);
struct drm_panel *vb_connector_panel(void);
bool vb_connector_gets_video(void);

#endif /* VBOARD_DISPLAY_H */
