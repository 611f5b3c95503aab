/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel differences that only the virtual board meets. */

#ifndef PANEL_AUO_COMPAT_VBOARD_H
#define PANEL_AUO_COMPAT_VBOARD_H

#include <linux/gpio/driver.h>
#include <linux/kernel.h>
#include <linux/pwm.h>
#include <linux/version.h>

/* hex2bin() moved out of kernel.h. */
#ifdef AUO_HAVE_HEX_H
#include <linux/hex.h>
#endif

static inline void vb_compat_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	chip->direction_output(chip, line, value);
}

/* gpio_chip.set, made from direction_output, whichever it returns. */
#define VB_GPIO_SET(fn) \
	_Generic(((struct gpio_chip *)NULL)->set, \
		 typeof(&vb_compat_gpio_set) : vb_compat_gpio_set, default : (fn))

#ifdef AUO_HAVE_VOID_REMOVE
#define VB_REMOVE_RESULT void
#else
#define VB_REMOVE_RESULT int
#endif

/* While drm_driver had a date, DRM_IOCTL_VERSION warned if it was missing. */
#ifdef AUO_HAVE_DRM_DATE
#define VB_DRM_DATE .date = "0",
#else
#define VB_DRM_DATE
#endif

/* Frame buffer emulation has had a new name and home every few releases. */
#ifdef AUO_HAVE_FBDEV_SHMEM_H
#include <drm/drm_fbdev_shmem.h>
#endif

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#ifdef AUO_HAVE_DRM_CLIENTS
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define VB_FBDEV_OPS DRM_FBDEV_SHMEM_DRIVER_OPS,
#define vb_console_setup(drm) drm_client_setup(drm, NULL)
#elif defined(AUO_HAVE_FBDEV_SHMEM_H)
#define VB_FBDEV_OPS
#define vb_console_setup(drm) drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef AUO_HAVE_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif
#define VB_FBDEV_OPS
#define vb_console_setup(drm) drm_fbdev_generic_setup(drm, 32)
#endif

/* No header shows since when of_drm_find_panel() takes a reference. */
static inline void vb_put_found_panel(struct drm_panel *panel)
{
#if KERNEL_VERSION(7, 3, 0) <= LINUX_VERSION_CODE
	drm_panel_put(panel);
#endif
}

#ifndef AUO_HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

#endif /* PANEL_AUO_COMPAT_VBOARD_H */
