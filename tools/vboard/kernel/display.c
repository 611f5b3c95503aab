// SPDX-License-Identifier: GPL-2.0-only
/* The board's display controller as a device: how it binds, and when it sleeps and shuts down. */

#include <linux/component.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

#include "display.h"

static char *order = "natural";
module_param(order, charp, 0444);
MODULE_PARM_DESC(order, "when to suspend and shut down: natural, first, last or never");

static bool refuses_suspend;
module_param(refuses_suspend, bool, 0644);
MODULE_PARM_DESC(refuses_suspend, "fail a suspend, with the video left running");

static bool probes_in_suspend;
module_param(probes_in_suspend, bool, 0444);
MODULE_PARM_DESC(probes_in_suspend, "ask for the modes during a suspend, as a hotplug event can");

static int vb_aux_panel_probed(struct drm_dp_aux *aux)
{
	return vb_drm_create(aux->dev);
}

static void vb_master_unbind(struct device *dev)
{
	vb_drm_destroy(NULL);
}

static const struct component_master_ops vb_master_ops = {
	.bind = vb_drm_create,
	.unbind = vb_master_unbind,
};

/* The DRM device comes and goes with the SoC's encoder. */
static int vb_master_add(struct device *dev)
{
	struct device_node *encoder = of_parse_phandle(dev->of_node, "vboard,output", 0);
	struct component_match *match = NULL;

	component_match_add_release(dev, &match, component_release_of, component_compare_of,
				    encoder);

	return component_master_add_with_match(dev, &vb_master_ops, match);
}

static VB_REMOVE_RESULT vb_display_remove(struct platform_device *pdev)
{
	if (vb_controller->output == VB_COMPONENT)
		component_master_del(&pdev->dev, &vb_master_ops);

	return (VB_REMOVE_RESULT)0;
}

/* Like some bridges, the controller has an HPD GPIO that appears only after the panel. */
static int vb_hpd_get(struct gpio_chip *chip, unsigned int line)
{
	vb_note("bridge-hpd");

	return vb_level(VB_HPD);
}

static int vb_hpd_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static struct gpio_chip vb_hpd_gpio = {
	.label = "vboard-display",
	.ngpio = 1,
	.can_sleep = true,
	.get = vb_hpd_get,
	.get_direction = vb_hpd_get_direction,
};

static bool vb_goes(const char *when)
{
	return vb_drm && !strcmp(order, when);
}

static int vb_shut_down(const char *when)
{
	if (vb_goes(when))
		drm_atomic_helper_shutdown(vb_drm);

	return NOTIFY_DONE;
}

static int vb_shutdown_first(struct notifier_block *nb, unsigned long action, void *data)
{
	return vb_shut_down("first");
}

static void vb_shutdown(struct platform_device *pdev)
{
	vb_shut_down("natural");
}

static int vb_shutdown_last(struct sys_off_data *data)
{
	return vb_shut_down("last");
}

static int vb_suspend_at(const char *when)
{
	int ret;

	if (!vb_goes(when))
		return 0;

	/* A bootloader's video ends here too. */
	ret = drm_mode_config_helper_suspend(vb_drm);
	vb_video_source(false);

	return ret;
}

static int vb_resume_at(const char *when)
{
	return vb_goes(when) ? drm_mode_config_helper_resume(vb_drm) : 0;
}

static int vb_prepare(struct device *dev)
{
	return vb_suspend_at("first");
}

static void vb_probe_modes(struct device *dev)
{
	struct device_link *link;

	vb_read_modes();
	msleep(20);
	list_for_each_entry(link, &dev->links.suppliers, c_node)
		if (link->flags & DL_FLAG_STATELESS)
			vb_note("linked");
}

static int vb_suspend(struct device *dev)
{
	if (refuses_suspend)
		return -EBUSY;
	if (probes_in_suspend)
		vb_probe_modes(dev);

	return vb_suspend_at("natural");
}

static int vb_suspend_late(struct device *dev)
{
	return vb_suspend_at("last");
}

static int vb_resume_early(struct device *dev)
{
	return vb_resume_at("last");
}

static int vb_resume(struct device *dev)
{
	return vb_resume_at("natural");
}

static void vb_complete(struct device *dev)
{
	vb_resume_at("first");
}

static const struct dev_pm_ops vb_pm_ops = {
	.prepare = vb_prepare,
	SYSTEM_SLEEP_PM_OPS(vb_suspend, vb_resume)
	LATE_SYSTEM_SLEEP_PM_OPS(vb_suspend_late, vb_resume_early)
	.complete = vb_complete,
};

static int vb_display_probe(struct platform_device *pdev)
{
	static struct notifier_block first = { .notifier_call = vb_shutdown_first };
	struct device *dev = &pdev->dev;
	struct device_node *aux_bus;
	int ret;

	/* The ideal controller has its AUX bus on the DRM device itself. */
	aux_bus = of_get_child_by_name(dev->of_node, "aux-bus");
	ret = aux_bus ? vb_aux_populate(dev, vb_aux_panel_probed) : -ENODEV;
	of_node_put(aux_bus);
	if (ret == -ENODEV)
		ret = vb_controller->output == VB_COMPONENT ? vb_master_add(dev) :
							      vb_drm_create(dev);
	if (ret)
		return ret;

	vb_hpd_gpio.parent = dev;
	vb_hpd_gpio.base = -1;

	return devm_add_action_or_reset(dev, vb_drm_destroy, NULL) ?:
	       devm_gpiochip_add_data(dev, &vb_hpd_gpio, NULL) ?:
	       devm_register_reboot_notifier(dev, &first) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_RESTART_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, vb_shutdown_last, NULL) ?:
	       devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, vb_shutdown_last, NULL);
}

static const struct of_device_id vb_display_match[] = {
	{ .compatible = "vboard,display" },
	{ }
};

static struct platform_driver vb_display_driver = {
	.driver = {
		.name = "vboard-display",
		.of_match_table = vb_display_match,
		.pm = &vb_pm_ops,
	},
	.probe = vb_display_probe,
	.remove = vb_display_remove,
	.shutdown = vb_shutdown,
};

static struct platform_driver *const vb_drivers[] = { &vb_encoder_driver, &vb_display_driver };

static int __init vb_display_init(void)
{
	if (!vb_controller_choose())
		return -EINVAL;
	vb_encoder_init(vb_controller);

	return platform_register_drivers(vb_drivers, ARRAY_SIZE(vb_drivers));
}
module_init(vb_display_init);

static void __exit vb_display_exit(void)
{
	platform_unregister_drivers(vb_drivers, ARRAY_SIZE(vb_drivers));
}
module_exit(vb_display_exit);

MODULE_DESCRIPTION("Virtual board for panel-auo: display controller");
MODULE_LICENSE("GPL");
