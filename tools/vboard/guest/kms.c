// SPDX-License-Identifier: GPL-2.0-only
/* The few KMS calls that modetest is too slow to make. Any failure is fatal. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>

#include <drm.h>

#include "kms.h"

#define DPMS_OFF 3

static int card, is_set;
static __u32 crtc, connector, framebuffer, dpms_property;
static struct drm_mode_modeinfo modes[8];
static unsigned int num_modes;

static void call(unsigned long request, void *arg)
{
	while (ioctl(card, request, arg))
		if (errno != EINTR && errno != EAGAIN)
			err(1, "ioctl %#lx", request);
}

void kms_probe(void)
{
	struct drm_mode_get_connector get = { .connector_id = connector };

	call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
	num_modes = get.count_modes;
	if (!num_modes || num_modes > COUNT(modes))
		errx(1, "%u modes", num_modes);

	get = (struct drm_mode_get_connector){
		.connector_id = connector, .count_modes = num_modes, .modes_ptr = (uintptr_t)modes,
	};
	call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
}

void kms_set_mode(long index)
{
	struct drm_mode_crtc set = { .crtc_id = crtc };

	if (index >= 0) {
		set.fb_id = framebuffer;
		set.set_connectors_ptr = (uintptr_t)&connector;
		set.count_connectors = 1;
		set.mode_valid = 1;
		set.mode = modes[index % num_modes];
	}
	call(DRM_IOCTL_MODE_SETCRTC, &set);
	is_set = index >= 0;
}

void kms_change_mode(void)
{
	if (num_modes == 1)
		modes[0].vsync_end++;
	kms_set_mode(1);
}

void kms_dpms(int on)
{
	struct drm_mode_connector_set_property set = {
		.connector_id = connector,
		.prop_id = dpms_property,
		.value = on ? 0 : DPMS_OFF,
	};

	if (!is_set)
		kms_set_mode(0);
	call(DRM_IOCTL_MODE_SETPROPERTY, &set);
}

static void find_dpms(void)
{
	__u32 ids[32];
	__u64 values[32];
	struct drm_mode_obj_get_properties get = {
		.obj_id = connector,
		.obj_type = DRM_MODE_OBJECT_CONNECTOR,
		.count_props = COUNT(ids),
		.props_ptr = (uintptr_t)ids,
		.prop_values_ptr = (uintptr_t)values,
	};
	unsigned int i;

	call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &get);
	for (i = 0; i < get.count_props && i < COUNT(ids); i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		call(DRM_IOCTL_MODE_GETPROPERTY, &property);
		if (!strcmp(property.name, "DPMS"))
			dpms_property = ids[i];
	}
}

void kms_open(void)
{
	struct drm_mode_card_res res = {
		.count_crtcs = 1, .crtc_id_ptr = (uintptr_t)&crtc,
		.count_connectors = 1, .connector_id_ptr = (uintptr_t)&connector,
	};
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	struct drm_mode_fb_cmd fb = { .bpp = 32, .depth = 24 };

	card = open("/dev/dri/card0", O_RDWR);
	if (card < 0)
		err(1, "card0");
	call(DRM_IOCTL_MODE_GETRESOURCES, &res);
	kms_probe();
	find_dpms();

	dumb.width = modes[0].hdisplay;
	dumb.height = modes[0].vdisplay;
	call(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);

	fb.width = dumb.width;
	fb.height = dumb.height;
	fb.pitch = dumb.pitch;
	fb.handle = dumb.handle;
	call(DRM_IOCTL_MODE_ADDFB, &fb);
	framebuffer = fb.fb_id;
}
