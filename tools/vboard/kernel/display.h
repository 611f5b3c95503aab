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
 * struct vb_controller - one display driver's order of calls
 * @name: that driver's name
 * @calls_panel: it has a connector of its own and calls the panel, with no panel bridge
 * @reads_modes_in_probe: it asks for the modes before its probe has returned
 * @depopulates_in_unbind: the DRM device's unbind takes the AUX bus down
 * @resets_at_probe: its probe ends a bootloader's video
 * @resets_at_wake: so does its runtime resume
 * @crtc: optional; the CRTC starts, before any call to the panel, or stops, after them all
 * @enable: the encoder's hook. The panel is given with @calls_panel.
 * @disable: likewise
 * @transfer: the AUX channel, if there is one
 * @wait_hpd: optional; as wait_hpd_asserted
 */
struct vb_controller {
	const char *name;
	bool calls_panel;
	bool reads_modes_in_probe;
	bool depopulates_in_unbind;
	bool resets_at_probe;
	bool resets_at_wake;
	void (*crtc)(bool on);
	void (*enable)(struct drm_panel *panel);
	void (*disable)(struct drm_panel *panel);
	ssize_t (*transfer)(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg);
	int (*wait_hpd)(struct drm_dp_aux *aux, unsigned long wait_us);
};

/* controllers.c */
const struct vb_controller *vb_controller_find(void);

/* encoder.c */
extern struct drm_dp_aux vb_aux;
extern struct platform_driver vb_encoder_driver;
void vb_encoder_init(const struct vb_controller *controller);
int vb_aux_populate(struct device *dev, int (*done)(struct drm_dp_aux *aux));
bool vb_encoder_has_settled(void);

/* connector.c */
struct drm_connector *vb_connector_create(struct drm_device *drm, struct device_node *output);
struct drm_panel *vb_connector_panel(void);

#endif /* VBOARD_DISPLAY_H */
