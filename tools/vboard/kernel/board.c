// SPDX-License-Identifier: GPL-2.0-only
/* Switching the board on, and what its bootloader leaves behind. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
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

static bool vdd_left_on;
module_param(vdd_left_on, bool, 0444);
MODULE_PARM_DESC(vdd_left_on, "the bootloader left VDD on, and nothing else");

static bool splash_ec;
module_param(splash_ec, bool, 0444);
MODULE_PARM_DESC(splash_ec, "the bootloader's PWM is the embedded controller's");

static char *restore = "";
module_param(restore, charp, 0444);
MODULE_PARM_DESC(restore, "what the boot before a restore leaves: a picture, or a VDD just cut");

/* With @in_time the bootloader keeps every gap. Otherwise it was done before the recording. */
static void vb_show_splash(unsigned int percent, bool in_time)
{
	bool edp = vb_glass_has_hpd();

	vb_pin_drive(VB_LINE_ENABLE, 1);
	vb_pin_drive(VB_LINE_VDD, 1);
	if (in_time)
		msleep(edp ? 210 : 11);
	vb_glass_skip_start_up();
	vb_pin_drive(VB_LINE_BRIDGE, 1);
	vb_video_pass(true);
	vb_video_source(true);
	vb_pin_drive(VB_LINE_VLED, 1);
	if (in_time)
		msleep(200);
	if (splash_gpio)
		vb_pin_drive(VB_LINE_PWM, 1);
	else if (splash_ec)
		vb_ec_splash(percent);
	else
		vb_pwm_splash(percent);
	if (in_time)
		msleep(20);
	vb_pin_drive(VB_LINE_LED_EN, 1);
}

/*
 * A restore rolls the whole guest back to its image, this module included. So
 * the boot that came between is acted out here, behind the back of every driver.
 */
static int vb_boot_again(struct device *dev)
{
	msleep(520);
	if (!strcmp(restore, "picture")) {
		vb_show_splash(70, true);
	} else if (!strcmp(restore, "cut")) {
		vb_wire(VB_LINE_VDD, 1);
		msleep(20);
		vb_wire(VB_LINE_VDD, 0);
	}
	vb_note("restored");

	return 0;
}

/* The last step into a suspend, and the first one out of it. */
static int vb_suspend(struct device *dev)
{
	vb_note("asleep");

	return 0;
}

static int vb_resume(struct device *dev)
{
	vb_note("awake");

	return 0;
}

static const struct dev_pm_ops vb_pm_ops = {
	.suspend_noirq = vb_suspend,
	.resume_noirq = vb_resume,
	.restore_noirq = vb_boot_again,
};

static const struct of_device_id vb_pins_match[] = { { .compatible = "vboard,pins" }, { } };

static struct platform_driver vb_pins_driver = {
	.driver = { .name = "vboard-pins", .of_match_table = vb_pins_match, .pm = &vb_pm_ops },
	.probe = vb_pins_probe,
};

/* A board is never unplugged, so this module has no exit. */
static int __init vb_init(void)
{
	static struct platform_driver *const drivers[] = {
		&vb_pins_driver, &vb_pwm_driver, &vb_i2c_driver, &vb_faults_driver,
		&vb_pmic_driver, &vb_ec_driver, &vb_irq_driver,
	};
	int ret = vb_recorder_init() ?: vb_bridge_init();

	if (ret)
		return ret;

	vb_faults_init();
	vb_wire(VB_LINE_EXPANDER, true);
	vb_chip_power(&vb_pca9554, true);
	vb_wire(VB_LINE_LED_EN, led_pull_up);
	vb_wire(VB_LINE_VDD, vdd_left_on);
	if (splash) {
		vb_show_splash(splash, false);
		vb_pca9554_splash();
	}
	vb_glass_skip_start_up();
	vb_note("start");

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(vb_init);

MODULE_DESCRIPTION("Virtual board for panel-auo: pins, panel model and recorder");
MODULE_LICENSE("GPL");
