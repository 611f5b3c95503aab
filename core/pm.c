// SPDX-License-Identifier: GPL-2.0-only
/*
 * System suspend, hibernation and shutdown.
 *
 * A display driver takes down the panel that it has prepared. What is left for
 * us is a bootloader's picture that no modeset took over. If there is a display
 * driver, it will stop that video: the light goes out before, and VDD after.
 * If there is none, the video runs on, and only the light sleeps. The same goes
 * for a suspend that fails before the display driver is known to have had its turn.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>

#include "panel.h"

static bool auo_pm_picture_ends(struct auo_panel *panel)
{
	return auo_seq_display(&panel->seq) == AUO_INHERITED &&
	       auo_users_have_display(&panel->users);
}

int auo_pm_prepare(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	if (auo_pm_picture_ends(panel)) {
		backlight_disable(panel->base.backlight);
		auo_seq_pause(&panel->seq);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(auo_pm_prepare);

int auo_pm_suspend(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	auo_seq_suspend(&panel->seq);

	/* A linked display is suspended by now, and VDD's switch is not. */
	if (auo_users_suspend_first(&panel->users) && auo_pm_picture_ends(panel))
		auo_seq_unprepare(&panel->seq);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_pm_suspend);

int auo_pm_suspend_late(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	/* A suspended GPIO expander passes this on only when it resumes. */
	if (auo_pm_picture_ends(panel)) {
		auo_seq_unprepare(&panel->seq);
		auo_seq_lose_track(&panel->seq);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(auo_pm_suspend_late);

/* The kernel that loaded the hibernation image may have switched the panel off just now. */
int auo_pm_restore_noirq(struct device *dev)
{
	auo_seq_lose_track(&to_auo_panel(dev_get_drvdata(dev))->seq);

	return 0;
}
EXPORT_SYMBOL_GPL(auo_pm_restore_noirq);

int auo_pm_resume(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	auo_seq_resume(&panel->seq, !auo_users_have_display(&panel->users));

	return 0;
}
EXPORT_SYMBOL_GPL(auo_pm_resume);

void auo_pm_complete(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	if (auo_seq_unpause(&panel->seq))
		backlight_enable(panel->base.backlight);
}
EXPORT_SYMBOL_GPL(auo_pm_complete);

void auo_pm_shutdown(struct device *dev)
{
	struct auo_panel *panel = to_auo_panel(dev_get_drvdata(dev));

	backlight_disable(panel->base.backlight);
	auo_seq_stop(&panel->seq, false);
}
EXPORT_SYMBOL_GPL(auo_pm_shutdown);
