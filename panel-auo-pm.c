// SPDX-License-Identifier: GPL-2.0-only
/* System suspend, hibernation and shutdown. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/pwm.h>

#include "panel-auo.h"

/*
 * Some PWM controllers refuse to suspend while a channel is enabled. Disabling
 * it is left for the board to ask for, as the line might not stay low.
 */
static bool suspend_disables_pwm;
module_param(suspend_disables_pwm, bool, 0644);
MODULE_PARM_DESC(suspend_disables_pwm, "Disable the idle PWM during system suspend");

static int auo_idle_pwm(struct device *dev, bool enabled)
{
	struct auo_panel *panel = dev_get_drvdata(dev);
	struct pwm_state state;
	int ret = 0;

	mutex_lock(&panel->seq.lock);
	if (panel->pwm && !(panel->seq.high & BIT(AUO_PWM))) {
		pwm_get_state(panel->pwm, &state);
		state.enabled = enabled;
		ret = pwm_apply_might_sleep(panel->pwm, &state);
	}
	mutex_unlock(&panel->seq.lock);

	return ret;
}

int auo_panel_suspend(struct device *dev)
{
	return suspend_disables_pwm ? auo_idle_pwm(dev, false) : 0;
}
EXPORT_SYMBOL_GPL(auo_panel_suspend);

int auo_panel_resume(struct device *dev)
{
	return auo_idle_pwm(dev, true);
}
EXPORT_SYMBOL_GPL(auo_panel_resume);

/*
 * The display driver takes down the panel that it has prepared. What is left for
 * these two is a bootloader's picture that no modeset took over: its light goes
 * out before any display is suspended, and its VDD after they all are.
 */
int auo_panel_pm_prepare(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	if (auo_seq_held(&panel->seq, AUO_HOLD_BOOT)) {
		backlight_disable(panel->base.backlight);
		auo_seq_disable(&panel->seq);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_pm_prepare);

int auo_panel_suspend_late(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	auo_seq_put(&panel->seq, AUO_HOLD_BOOT);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_suspend_late);

/* The kernel that loaded the hibernation image may have switched the panel off just now. */
int auo_panel_restore_early(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	auo_seq_vdd_dropped(&panel->seq);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_panel_restore_early);

void auo_panel_shutdown(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	backlight_disable(panel->base.backlight);
	auo_seq_stop(&panel->seq, false);
}
EXPORT_SYMBOL_GPL(auo_panel_shutdown);
