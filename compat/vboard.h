/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel differences that only the virtual board meets: it provides GPIOs and a PWM. */

#ifndef PANEL_AUO_COMPAT_VBOARD_H
#define PANEL_AUO_COMPAT_VBOARD_H

#include <linux/gpio/driver.h>
#include <linux/kernel.h>
#include <linux/pwm.h>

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

/* While drm_driver had a date, DRM_IOCTL_VERSION warned if it was missing. */
#ifdef AUO_HAVE_DRM_DATE
#define VB_DRM_DATE .date = "0",
#else
#define VB_DRM_DATE
#endif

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
