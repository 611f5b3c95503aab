// SPDX-License-Identifier: GPL-2.0-only
/* A ChromeOS embedded controller, as far as mainline's pwm-cros-ec talks to it. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/of_platform.h>
#include <linux/platform_data/cros_ec_commands.h>
#include <linux/platform_data/cros_ec_proto.h>
#include <linux/platform_device.h>

#include "vboard.h"

/* Both assumed. The firmware fixes the period, and the kernel cannot ask for it. */
#define VB_EC_PERIOD_NS	4000000
#define VB_EC_BUS_US	300

static u16 vb_ec_duty;

void vb_ec_splash(unsigned int percent)
{
	vb_ec_duty = EC_PWM_MAX_DUTY * percent / 100;
	vb_pwm_run(VB_EC_PERIOD_NS, VB_EC_PERIOD_NS / 100 * percent);
}

static int vb_ec_transfer(struct cros_ec_device *ec, struct cros_ec_command *msg)
{
	struct ec_params_pwm_set_duty *set = (void *)msg->data;
	struct ec_params_pwm_get_duty *get = (void *)msg->data;
	struct ec_response_pwm_get_duty *got = (void *)msg->data;

	usleep_range(VB_EC_BUS_US, VB_EC_BUS_US + 10);
	msg->result = EC_RES_SUCCESS;

	if (msg->command == EC_CMD_PWM_GET_DUTY && !get->index) {
		got->duty = vb_ec_duty;
		return sizeof(*got);
	}

	if (msg->command == EC_CMD_PWM_SET_DUTY && !set->index) {
		vb_ec_duty = set->duty;
		vb_pwm_run(VB_EC_PERIOD_NS,
			   div_u64((u64)VB_EC_PERIOD_NS * vb_ec_duty, EC_PWM_MAX_DUTY));
	} else {
		msg->result = EC_RES_INVALID_PARAM;
	}

	return 0;
}

static int vb_ec_probe(struct platform_device *pdev)
{
	static struct cros_ec_device ec = {
		.proto_version = 3,
		.max_request = 64,
		.max_response = 64,
		.pkt_xfer = vb_ec_transfer,
	};

	ec.dev = &pdev->dev;
	mutex_init(&ec.lock);
	platform_set_drvdata(pdev, &ec);

	return devm_of_platform_populate(&pdev->dev);
}

static const struct of_device_id vb_ec_match[] = { { .compatible = "vboard,ec" }, { } };

struct platform_driver vb_ec_driver = {
	.driver = { .name = "vboard-ec", .of_match_table = vb_ec_match },
	.probe = vb_ec_probe,
};
