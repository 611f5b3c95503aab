// SPDX-License-Identifier: GPL-2.0-only
/* Runtime PM, system suspend, hibernation and shutdown. */

#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/export.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* With no video VDD stays up this long, as a modeset tends to follow. */
#define AUO_AUTOSUSPEND_MS	2000

/*
 * The display driver takes down the panel that it has prepared. What is left for
 * us is a bootloader's picture that no modeset took over: its light goes out
 * before any display is suspended, and its VDD after the video has stopped.
 */
static int auo_pm_prepare(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	cancel_delayed_work_sync(&panel->early);
	auo_seq_put(&panel->seq, AUO_HOLD_EARLY);

	if (auo_seq_held(&panel->seq, AUO_HOLD_BOOT)) {
		auo_backlight_disable_other(panel);
		auo_seq_disable(&panel->seq);
	}

	return 0;
}

static int auo_suspend(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);
	int ret;

	ret = pm_runtime_force_suspend(dev);
	if (ret)
		return ret;

	if (auo_has_led_pins(panel))
		auo_seq_set_asleep(&panel->seq, true);

	/* A linked display is suspended by now, and VDD's switch is not. */
	if (atomic_read(&panel->links))
		auo_seq_put(&panel->seq, AUO_HOLD_BOOT);

	return 0;
}

static int auo_suspend_late(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	panel->cut_late = auo_seq_held(&panel->seq, AUO_HOLD_BOOT);
	auo_seq_put(&panel->seq, AUO_HOLD_BOOT);

	return 0;
}

static int auo_resume(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	/* A suspended GPIO expander passes a write on only when it resumes. */
	if (panel->cut_late)
		auo_seq_vdd_dropped(&panel->seq);
	panel->cut_late = false;

	if (auo_has_led_pins(panel))
		auo_seq_set_asleep(&panel->seq, false);

	return pm_runtime_force_resume(dev);
}

/* The kernel that loaded the hibernation image may have switched the panel off just now. */
static int auo_restore_early(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	auo_seq_vdd_dropped(&panel->seq);

	return 0;
}

/*
 * Runtime PM, which only eDP has, is for AUX access alone. Modesets hold VDD
 * without it, because the PM core blocks runtime suspend just when T10 is
 * running: during system suspend and shutdown.
 */
static int auo_runtime_resume(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	/* Linger only in a power cycle that has seen no video, and so has no T10. */
	if (!auo_seq_held(&panel->seq, AUO_HOLD_DISPLAY | AUO_HOLD_BOOT))
		pm_runtime_use_autosuspend(dev);

	return auo_seq_get(&panel->seq, AUO_HOLD_AUX);
}

static int auo_runtime_suspend(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	auo_seq_put(&panel->seq, AUO_HOLD_AUX);

	return 0;
}

static void auo_pm_early(struct work_struct *work)
{
	struct auo_panel *panel = container_of(work, struct auo_panel, early.work);

	if (panel->early_on) {
		auo_seq_put(&panel->seq, AUO_HOLD_EARLY);
		return;
	}

	panel->early_on = true;
	auo_seq_power_early(&panel->seq);
	if (auo_seq_held(&panel->seq, AUO_HOLD_EARLY))
		queue_delayed_work(system_long_wq, &panel->early,
				   msecs_to_jiffies(AUO_AUTOSUSPEND_MS));
}

/* Let the panel start up while the display driver loads. LVDS may not wait for video. */
int auo_pm_init(struct auo_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret;

	ret = devm_delayed_work_autocancel(dev, &panel->early, auo_pm_early);
	if (ret || !panel->link->wait_hpd)
		return ret;

	/* A rail that reads as on may carry a picture that we could not see, and would cut. */
	if (panel->enable || !regulator_is_enabled(panel->vdd.supply))
		queue_delayed_work(system_long_wq, &panel->early, 0);

	pm_runtime_set_autosuspend_delay(dev, AUO_AUTOSUSPEND_MS);

	return devm_pm_runtime_enable(dev);
}

const struct dev_pm_ops auo_panel_pm_ops = {
	.prepare = pm_sleep_ptr(auo_pm_prepare),
	SYSTEM_SLEEP_PM_OPS(auo_suspend, auo_resume)
	.suspend_late = pm_sleep_ptr(auo_suspend_late),
	.restore_early = pm_sleep_ptr(auo_restore_early),
	RUNTIME_PM_OPS(auo_runtime_suspend, auo_runtime_resume, NULL)
};
EXPORT_SYMBOL_GPL(auo_panel_pm_ops);

void auo_panel_shutdown(struct device *dev)
{
	struct auo_panel *panel = dev_get_drvdata(dev);

	auo_backlight_disable_other(panel);
	auo_seq_stop(&panel->seq, false);
}
EXPORT_SYMBOL_GPL(auo_panel_shutdown);
