// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIOs, PWM, DDC bus and upstream supplies, wired to the connector. */

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/regulator/driver.h>

#include "vboard.h"

static unsigned int splash;
module_param(splash, uint, 0444);
MODULE_PARM_DESC(splash, "the bootloader left a picture, at this duty in percent");

static unsigned int splash_period = 1000000;
module_param(splash_period, uint, 0444);
MODULE_PARM_DESC(splash_period, "the bootloader's PWM period in ns");

static bool load_switch;
module_param(load_switch, bool, 0444);
MODULE_PARM_DESC(load_switch, "VDD also passes a switch on the enable GPIO");

static bool pwm_inverter;
module_param(pwm_inverter, bool, 0444);
MODULE_PARM_DESC(pwm_inverter, "the PWM passes an inverter");

static bool pwm_floats;
module_param(pwm_floats, bool, 0444);
MODULE_PARM_DESC(pwm_floats, "a PWM that is disabled floats high at the panel");

static bool pwm_unreadable;
module_param(pwm_unreadable, bool, 0444);
MODULE_PARM_DESC(pwm_unreadable, "the PWM cannot tell its state");

static bool pwm_blocks_suspend;
module_param(pwm_blocks_suspend, bool, 0444);
MODULE_PARM_DESC(pwm_blocks_suspend, "the PWM refuses to suspend while it is enabled");

/* The line numbers that the device tree uses. */
enum { VB_GPIO_VDD, VB_GPIO_VLED, VB_GPIO_VEDID, VB_GPIO_LED_EN, VB_GPIO_ENABLE, VB_GPIO_HPD };

static bool vb_lines[VB_GPIO_HPD];
static struct pwm_state vb_pwm_state;

static int vb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return line == VB_GPIO_HPD ? vb_level(VB_HPD) : vb_lines[line];
}

static int vb_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == VB_GPIO_HPD ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int vb_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return line == VB_GPIO_HPD ? 0 : -EINVAL;
}

static int vb_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	if (line == VB_GPIO_HPD)
		return -EINVAL;
	if ((line == VB_GPIO_LED_EN && vb_fault("led_en", value)) ||
	    (line == VB_GPIO_ENABLE && vb_fault("enable", value)))
		return -EIO;

	vb_lines[line] = value;

	if (line == VB_GPIO_VLED)
		vb_drive(VB_VLED, value);
	else if (line == VB_GPIO_VEDID)
		vb_drive(VB_VEDID, value);
	else if (line == VB_GPIO_LED_EN)
		vb_drive(VB_LED_EN, value);
	else
		vb_glass_power(vb_lines[VB_GPIO_VDD] && (vb_lines[VB_GPIO_ENABLE] || !load_switch));

	return 0;
}

static struct gpio_chip vb_gpio = {
	.label = "vboard",
	.base = -1,
	.ngpio = VB_GPIO_HPD + 1,
	.can_sleep = true,
	.get = vb_gpio_get,
	.get_direction = vb_gpio_get_direction,
	.direction_input = vb_gpio_input,
	.direction_output = vb_gpio_output,
	.set = VB_GPIO_SET(vb_gpio_output),
};

static int vb_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			const struct pwm_state *state)
{
	u32 high = state->duty_cycle;

	if (!state->enabled)
		high = pwm_floats ? state->period : 0;
	else if ((state->polarity == PWM_POLARITY_INVERSED) != pwm_inverter)
		high = state->period - high;

	if (vb_fault("pwm", high))
		return -EIO;

	vb_pwm_state = *state;
	if (high) {
		vb_drive(VB_PWM_PERIOD, state->period);
		vb_drive(VB_PWM_HIGH, high);
	}
	vb_drive(VB_PWM, !!high);

	return 0;
}

static int vb_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm_unreadable)
		*state = vb_pwm_state;

	return 0;
}

static const struct pwm_ops vb_pwm_ops = {
	.apply = vb_pwm_apply,
	.get_state = vb_pwm_get_state,
};

static int vb_pwm_suspend(struct device *dev)
{
	return pwm_blocks_suspend && vb_pwm_state.enabled ? -EBUSY : 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vb_pwm_pm, vb_pwm_suspend, NULL);

static int vb_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &vb_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

/* Each regulator-fixed hangs off one of these, so that switching it on can fail. */
static const char *const vb_rails[] = { "vdd", "vled", "vedid" };
static bool vb_inputs[ARRAY_SIZE(vb_rails)];

static int vb_input_enable(struct regulator_dev *rdev)
{
	int id = rdev_get_id(rdev), ret = vb_fault(vb_rails[id], true);

	vb_inputs[id] = !ret;

	return ret;
}

static int vb_input_disable(struct regulator_dev *rdev)
{
	int ret = vb_fault(rdev->desc->name, false);

	vb_inputs[rdev_get_id(rdev)] = ret;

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

	return devm_gpiochip_add_data(&pdev->dev, &vb_gpio, NULL);
}

static int vb_ddc_probe(struct platform_device *pdev)
{
	static struct i2c_adapter adapter = { .name = "vboard-ddc", .algo = &vb_ddc_algorithm };

	adapter.dev.parent = &pdev->dev;
	device_set_node(&adapter.dev, dev_fwnode(&pdev->dev));

	return devm_i2c_add_adapter(&pdev->dev, &adapter);
}

static const struct of_device_id vb_pins_match[] = { { .compatible = "vboard,pins" }, { } };
static const struct of_device_id vb_pwm_match[] = { { .compatible = "vboard,pwm" }, { } };
static const struct of_device_id vb_ddc_match[] = { { .compatible = "vboard,ddc" }, { } };

static struct platform_driver vb_pins_driver = {
	.driver = { .name = "vboard-pins", .of_match_table = vb_pins_match },
	.probe = vb_pins_probe,
};

static struct platform_driver vb_pwm_driver = {
	.driver = { .name = "vboard-pwm", .of_match_table = vb_pwm_match, .pm = &vb_pwm_pm },
	.probe = vb_pwm_probe,
};

static struct platform_driver vb_ddc_driver = {
	.driver = { .name = "vboard-ddc", .of_match_table = vb_ddc_match },
	.probe = vb_ddc_probe,
};

static void __init vb_show_splash(void)
{
	const struct pwm_state state = {
		.period = splash_period,
		.duty_cycle = splash_period / 100 * splash,
		.polarity = pwm_inverter ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = true,
	};

	vb_gpio_output(NULL, VB_GPIO_ENABLE, 1);
	vb_gpio_output(NULL, VB_GPIO_VDD, 1);
	vb_glass_skip_start_up();
	vb_drive(VB_VIDEO, 1);
	vb_gpio_output(NULL, VB_GPIO_VLED, 1);
	vb_pwm_apply(NULL, NULL, &state);
	vb_gpio_output(NULL, VB_GPIO_LED_EN, 1);
}

/* A board is never unplugged, so this module has no exit. */
static int __init vb_init(void)
{
	static struct platform_driver *const drivers[] = {
		&vb_pins_driver, &vb_pwm_driver, &vb_ddc_driver, &vb_faults_driver,
	};
	int ret = vb_recorder_init();

	if (ret)
		return ret;

	vb_faults_init();
	if (splash)
		vb_show_splash();
	vb_note("start");

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(vb_init);

MODULE_DESCRIPTION("Virtual board for panel-auo: pins, panel model and recorder");
MODULE_LICENSE("GPL");
