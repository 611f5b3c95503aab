// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIO controller. */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "vboard.h"

static bool blind_outputs;
module_param(blind_outputs, bool, 0444);
MODULE_PARM_DESC(blind_outputs, "a GPIO that is an output reads back 0");

static bool high_outputs;
module_param(high_outputs, bool, 0444);
MODULE_PARM_DESC(high_outputs, "LED_EN and VDD's switch read back as on, once they are outputs");

static bool atomic_gpios;
module_param(atomic_gpios, bool, 0444);
MODULE_PARM_DESC(atomic_gpios, "the GPIOs do not sleep, as pwm-gpio demands");

static bool vb_outputs[VB_NUM_LINES];

/* Make a line an output. Two of them power a chip, and do not reach the connector. */
void vb_pin_drive(enum vb_line line, bool level)
{
	vb_outputs[line] = true;
	vb_wire(line, level);
	if (line == VB_LINE_BRIDGE)
		vb_bridge_power(level);
	if (line == VB_LINE_EXPANDER)
		vb_chip_power(&vb_pca9554, level);
}

static int vb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	if (line == VB_LINE_LED_EN && vb_fault("read", true))
		return -EIO;

	if (line == VB_LINE_HPD && vb_fault("hpd", true))
		return -EIO;
	if (high_outputs && vb_outputs[line] && line >= VB_LINE_LED_EN)
		return 1;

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
	if (line == VB_LINE_LED_EN && value && vb_fault("led_en-late", true)) {
		vb_pin_drive(line, value);
		return -EIO;
	}
	if (vb_outputs[line] && vb_wire_level(line) == !!value)
		return 0;
	if ((line == VB_LINE_LED_EN && vb_fault("led_en", value)) ||
	    (line == VB_LINE_ENABLE && vb_fault("enable", value)))
		return -EIO;

	if (line == VB_LINE_LED_EN && value && !vb_level(VB_VDD))
		vb_note("led-forced");
	vb_pin_drive(line, value);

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

int vb_pins_probe(struct platform_device *pdev)
{
	vb_gpio.parent = &pdev->dev;
	vb_gpio.can_sleep = !atomic_gpios;

	return vb_supplies_register(&pdev->dev) ?:
	       devm_gpiochip_add_data(&pdev->dev, &vb_gpio, NULL);
}
