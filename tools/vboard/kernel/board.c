// SPDX-License-Identifier: GPL-2.0-only
/* Switching the board on, and what its bootloader leaves behind. */

#include <linux/module.h>
#include <linux/platform_device.h>

#include "vboard.h"

static unsigned int splash;
module_param(splash, uint, 0444);
MODULE_PARM_DESC(splash, "the bootloader left a picture, at this duty in percent");

static bool splash_gpio;
module_param(splash_gpio, bool, 0444);
MODULE_PARM_DESC(splash_gpio, "the bootloader holds the PWM pin high with a GPIO");

static bool led_pull_up;
module_param(led_pull_up, bool, 0444);
MODULE_PARM_DESC(led_pull_up, "LED_EN is high until it is driven");

static void __init vb_show_splash(void)
{
	vb_pin_drive(VB_LINE_ENABLE, 1);
	vb_pin_drive(VB_LINE_VDD, 1);
	vb_glass_skip_start_up();
	vb_pin_drive(VB_LINE_BRIDGE, 1);
	vb_video_pass(true);
	vb_video_source(true);
	vb_pin_drive(VB_LINE_VLED, 1);
	if (splash_gpio)
		vb_pin_drive(VB_LINE_PWM, 1);
	else
		vb_pwm_splash(splash);
	vb_pin_drive(VB_LINE_LED_EN, 1);
	vb_pca9554_splash();
}

/* A board is never unplugged, so this module has no exit. */
static int __init vb_init(void)
{
	static struct platform_driver *const drivers[] = {
		&vb_pins_driver, &vb_pwm_driver, &vb_i2c_driver, &vb_faults_driver,
	};
	int ret = vb_recorder_init() ?: vb_bridge_init();

	if (ret)
		return ret;

	vb_faults_init();
	vb_wire(VB_LINE_EXPANDER, true);
	vb_chip_power(&vb_pca9554, true);
	vb_wire(VB_LINE_LED_EN, led_pull_up);
	if (splash)
		vb_show_splash();
	vb_note("start");

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(vb_init);

MODULE_DESCRIPTION("Virtual board for panel-auo: pins, panel model and recorder");
MODULE_LICENSE("GPL");
