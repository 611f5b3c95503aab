// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIOs, DDC bus and upstream supplies, wired to the connector. */

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>

#include "vboard.h"

static unsigned int splash;
module_param(splash, uint, 0444);
MODULE_PARM_DESC(splash, "the bootloader left a picture, at this duty in percent");

static bool splash_gpio;
module_param(splash_gpio, bool, 0444);
MODULE_PARM_DESC(splash_gpio, "the bootloader holds the PWM pin high with a GPIO");

static bool load_switch;
module_param(load_switch, bool, 0444);
MODULE_PARM_DESC(load_switch, "VDD also passes a switch on the enable GPIO");

static bool switchless_vdd;
module_param(switchless_vdd, bool, 0444);
MODULE_PARM_DESC(switchless_vdd, "VDD has no GPIO, and follows its regulator's parent");

static bool blind_outputs;
module_param(blind_outputs, bool, 0444);
MODULE_PARM_DESC(blind_outputs, "a GPIO that is an output reads back 0");

static bool led_pull_up;
module_param(led_pull_up, bool, 0444);
MODULE_PARM_DESC(led_pull_up, "LED_EN is high until it is driven");

static bool atomic_gpios;
module_param(atomic_gpios, bool, 0444);
MODULE_PARM_DESC(atomic_gpios, "the GPIOs do not sleep, as pwm-gpio demands");

static bool vb_lines[VB_NUM_LINES], vb_outputs[VB_NUM_LINES];

bool vb_wire_level(enum vb_line line)
{
	return line == VB_LINE_HPD ? vb_level(VB_HPD) : vb_lines[line];
}

void vb_wire(enum vb_line line, bool level)
{
	vb_lines[line] = level;

	switch (line) {
	case VB_LINE_VLED:
		return vb_drive(VB_VLED, level);
	case VB_LINE_VEDID:
		return vb_drive(VB_VEDID, level);
	case VB_LINE_LED_EN:
		return vb_drive(VB_LED_EN, level);
	case VB_LINE_PWM:
		return vb_drive(VB_PWM, level);
	case VB_LINE_BRIDGE:
		return vb_video_power_bridge(level);
	case VB_LINE_EXPANDER:
		return vb_chip_power(&vb_pca9554, level);
	default:
		return vb_glass_power(vb_lines[VB_LINE_VDD] &&
				      (vb_lines[VB_LINE_ENABLE] || !load_switch));
	}
}

static int vb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return !(blind_outputs && vb_outputs[line]) && vb_wire_level(line);
}

static int vb_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return vb_outputs[line] ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int vb_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return vb_outputs[line] ? -EINVAL : 0;
}

static int vb_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	if (line == VB_LINE_HPD)
		return -EINVAL;
	if (vb_outputs[line] && vb_lines[line] == !!value)
		return 0;
	if ((line == VB_LINE_LED_EN && vb_fault("led_en", value)) ||
	    (line == VB_LINE_ENABLE && vb_fault("enable", value)))
		return -EIO;

	if (line == VB_LINE_LED_EN && value && !vb_level(VB_VDD))
		vb_note("led-forced");
	vb_outputs[line] = true;
	vb_wire(line, value);

	return 0;
}

static struct gpio_chip vb_gpio = {
	.label = "vboard",
	.base = -1,
	.ngpio = VB_NUM_LINES,
	.get = vb_gpio_get,
	.get_direction = vb_gpio_get_direction,
	.direction_input = vb_gpio_input,
	.direction_output = vb_gpio_output,
	.set = VB_GPIO_SET(vb_gpio_output),
};

/* Each regulator-fixed hangs off one of these, so that switching it on can fail. */
static const char *const vb_rails[] = { "vdd", "vled", "vedid" };
static bool vb_inputs[ARRAY_SIZE(vb_rails)];

static int vb_input_enable(struct regulator_dev *rdev)
{
	int id = rdev_get_id(rdev), ret = vb_fault(vb_rails[id], true);

	vb_inputs[id] = !ret;
	if (id == VB_LINE_VDD && switchless_vdd)
		vb_wire(VB_LINE_VDD, !ret);

	return ret;
}

static int vb_input_disable(struct regulator_dev *rdev)
{
	int ret = vb_fault(rdev->desc->name, false);

	vb_inputs[rdev_get_id(rdev)] = ret;
	if (rdev_get_id(rdev) == VB_LINE_VDD && switchless_vdd)
		vb_wire(VB_LINE_VDD, ret);

	return ret;
}

static int vb_input_is_enabled(struct regulator_dev *rdev)
{
	return vb_inputs[rdev_get_id(rdev)];
}

static const struct regulator_ops vb_input_ops = {
	.enable = vb_input_enable,
	.disable = vb_input_disable,
	.is_enabled = vb_input_is_enabled,
};

static const struct regulator_desc vb_input_descs[] = {
	{ .id = 0, .name = "vdd-in", .of_match = "vdd-in", .ops = &vb_input_ops },
	{ .id = 1, .name = "vled-in", .of_match = "vled-in", .ops = &vb_input_ops },
	{ .id = 2, .name = "vedid-in", .of_match = "vedid-in", .ops = &vb_input_ops },
};

static int vb_pins_probe(struct platform_device *pdev)
{
	const struct regulator_config config = { .dev = &pdev->dev };
	struct regulator_dev *rdev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vb_input_descs); i++) {
		rdev = devm_regulator_register(&pdev->dev, &vb_input_descs[i], &config);
		if (IS_ERR(rdev))
			return PTR_ERR(rdev);
	}

	vb_gpio.parent = &pdev->dev;
	vb_gpio.can_sleep = !atomic_gpios;

	return devm_gpiochip_add_data(&pdev->dev, &vb_gpio, NULL);
}

static int vb_ddc_probe(struct platform_device *pdev)
{
	static struct i2c_adapter adapter = { .name = "vboard-ddc", .algo = &vb_ddc_algorithm };

	adapter.dev.parent = &pdev->dev;
	device_set_node(&adapter.dev, dev_fwnode(&pdev->dev));

	return devm_i2c_add_adapter(&pdev->dev, &adapter);
}

/* The last step into a suspend, and the first one out of it. */
static int vb_pins_suspend(struct device *dev)
{
	vb_note("asleep");

	return 0;
}

static int vb_pins_resume(struct device *dev)
{
	vb_note("awake");

	return 0;
}

static const struct dev_pm_ops vb_pins_pm_ops = {
	.suspend_noirq = vb_pins_suspend,
	.resume_noirq = vb_pins_resume,
};

static const struct of_device_id vb_pins_match[] = { { .compatible = "vboard,pins" }, { } };
static const struct of_device_id vb_ddc_match[] = { { .compatible = "vboard,ddc" }, { } };

static struct platform_driver vb_pins_driver = {
	.driver = { .name = "vboard-pins", .of_match_table = vb_pins_match, .pm = &vb_pins_pm_ops },
	.probe = vb_pins_probe,
};

static struct platform_driver vb_ddc_driver = {
	.driver = { .name = "vboard-ddc", .of_match_table = vb_ddc_match },
	.probe = vb_ddc_probe,
};

static void __init vb_show_splash(void)
{
	vb_gpio_output(NULL, VB_LINE_ENABLE, 1);
	vb_gpio_output(NULL, VB_LINE_VDD, 1);
	vb_glass_skip_start_up();
	vb_gpio_output(NULL, VB_LINE_BRIDGE, 1);
	vb_video_splash();
	vb_gpio_output(NULL, VB_LINE_VLED, 1);
	if (splash_gpio)
		vb_gpio_output(NULL, VB_LINE_PWM, 1);
	else
		vb_pwm_splash(splash);
	vb_gpio_output(NULL, VB_LINE_LED_EN, 1);
	vb_pca9554_splash();
}

/* A board is never unplugged, so this module has no exit. */
static int __init vb_init(void)
{
	static struct platform_driver *const drivers[] = {
		&vb_pins_driver, &vb_pwm_driver, &vb_ddc_driver, &vb_i2c_driver, &vb_faults_driver,
	};
	int ret = vb_recorder_init() ?: vb_video_init();

	if (ret)
		return ret;

	vb_faults_init();
	vb_wire(VB_LINE_EXPANDER, true);
	vb_wire(VB_LINE_LED_EN, led_pull_up);
	if (splash)
		vb_show_splash();
	vb_note("start");

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(vb_init);

MODULE_DESCRIPTION("Virtual board for panel-auo: pins, panel model and recorder");
MODULE_LICENSE("GPL");
