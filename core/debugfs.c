// SPDX-License-Identifier: GPL-2.0-only
/* One debugfs file per panel: what it is, its state, and each gap beside its limit. */

#include <linux/bitops.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/seq_file.h>

#include "debugfs.h"
#include "edid.h"
#include "levels.h"
#include "seq.h"

/* A VLED step is invisible if it is spread over this many PWM periods. */
#define AUO_SEAMLESS_PERIODS	5

static struct dentry *auo_debugfs_root;

static const char *const auo_gap_names[AUO_NUM_GAPS] = {
	[AUO_VDD_RISE] = "vdd-rise",
	[AUO_VDD_TO_BLACK] = "vdd-to-black",
	[AUO_VDD_TO_HPD] = "vdd-to-hpd",
	[AUO_HPD_TO_TRAINING] = "hpd-to-training",
	[AUO_TRAINING] = "training",
	[AUO_LINK_IDLE] = "link-idle",
	[AUO_VDD_TO_VIDEO] = "vdd-to-video",
	[AUO_VIDEO_TO_PICTURE] = "video-to-picture",
	[AUO_VIDEO_TO_LED] = "video-to-led",
	[AUO_LED_TO_VIDEO_OFF] = "led-to-video-off",
	[AUO_VIDEO_TO_VDD_OFF] = "video-to-vdd-off",
	[AUO_VDD_FALL] = "vdd-fall",
	[AUO_VDD_OFF] = "vdd-off",
	[AUO_VLED_RISE] = "vled-rise",
	[AUO_VLED_TO_PWM] = "vled-to-pwm",
	[AUO_PWM_TO_LED] = "pwm-to-led",
	[AUO_LED_TO_PWM_OFF] = "led-to-pwm-off",
	[AUO_PWM_TO_VLED_OFF] = "pwm-to-vled-off",
	[AUO_VLED_FALL] = "vled-fall",
	[AUO_VLED_STEP_UP] = "vled-step-up",
	[AUO_VLED_STEP_DOWN] = "vled-step-down",
};

static void auo_show_us(struct seq_file *m, bool known, s64 us)
{
	if (known)
		seq_printf(m, " %10lld", us);
	else
		seq_printf(m, " %10s", "-");
}

static void auo_show_gap(struct seq_file *m, const struct auo_debugfs *shown, enum auo_gap gap,
			 s64 measured_us)
{
	static const char *const owners[] = {
		[AUO_BOARD] = "board", [AUO_PANEL] = "panel",
		[AUO_SOURCE] = "source", [AUO_DRIVER] = "driver",
	};
	static const char *const bases[] = {
		[AUO_STATED] = "stated", [AUO_DERIVED] = "derived", [AUO_ASSUMED] = "assumed",
	};
	const struct auo_limit *limit = &shown->desc->limits[gap];

	if (limit->owner == AUO_ABSENT)
		return;

	seq_printf(m, "%-17s", auo_gap_names[gap]);
	if (limit->t)
		seq_printf(m, "T%-3u", limit->t);
	else
		seq_puts(m, "-   ");
	seq_printf(m, "%-7s%-8s", owners[limit->owner], bases[limit->basis]);

	auo_show_us(m, true, limit->min_us);
	auo_show_us(m, limit->max_us, limit->max_us);

	if (shown->levels->period_ns && (gap == AUO_VLED_STEP_UP || gap == AUO_VLED_STEP_DOWN)) {
		u32 us = DIV_ROUND_UP(AUO_SEAMLESS_PERIODS * shown->levels->period_ns, 1000);

		auo_show_us(m, true, max(us, limit->min_us));
		seq_puts(m, " computed");
	} else {
		auo_show_us(m, measured_us >= 0, measured_us);
	}
	seq_putc(m, '\n');
}

static const char *auo_state_name(const struct auo_status *state)
{
	if (state->display == AUO_INHERITED)
		return "inherited";
	if (!(state->high & BIT(AUO_VDD)))
		return "off";
	if (!(state->high & BIT(AUO_VIDEO)))
		return "powered";

	return state->lit ? "lit" : "dark";
}

/* The levels that are shown for these are only what the driver would like them to be. */
static void auo_show_unwired(struct seq_file *m, const struct device_node *np, unsigned long wired)
{
	unsigned long unwired = AUO_LIGHT_PINS & ~wired;
	unsigned int i;

	if (!of_property_present(np, "power-supply") && !of_property_present(np, "enable-gpios") &&
	    !of_property_present(np, "enable-gpio"))
		unwired |= BIT(AUO_VDD);
	if (of_property_present(np, "no-hpd"))
		unwired |= BIT(AUO_HPD);

	seq_puts(m, "not wired:");
	for_each_set_bit(i, &unwired, AUO_NUM_SIGNALS)
		seq_printf(m, " %s", auo_signal_names[i]);
	seq_puts(m, unwired ? "\n" : " none\n");
}

static int auo_status_show(struct seq_file *m, void *unused)
{
	const struct auo_debugfs *shown = m->private;
	struct auo_status state;
	struct auo_unit unit;
	const char *label, *answered;
	unsigned int i;

	if (auo_edid_unit(shown->edid, &unit, &answered) || auo_seq_read(shown->seq, &state))
		return -ERESTARTSYS;

	seq_printf(m, "model: %s\n", shown->desc->model);
	if (!of_property_read_string(shown->dev->of_node, "label", &label))
		seq_printf(m, "label: %s\n", label);
	if (unit.vendor[0])
		seq_printf(m, "edid: %s 0x%04x \"%s\"%s\n", unit.vendor, unit.product,
			   unit.name, unit.foreign ? " (another model)" : "");
	else
		seq_puts(m, "edid: none\n");

	seq_printf(m, "state: %s\nsignals:", auo_state_name(&state));
	for (i = 0; i < AUO_NUM_SIGNALS; i++)
		seq_printf(m, " %s=%d", auo_signal_names[i], !!(state.high & BIT(i)));
	seq_putc(m, '\n');

	if (shown->levels->period_ns)
		seq_printf(m, "pwm: %u of %u ns\n",
			   auo_levels_duty(shown->levels, state.pwm_level),
			   shown->levels->period_ns);

	auo_show_unwired(m, shown->dev->of_node, state.wired);
	seq_printf(m, "answered: %s\n", answered);
	if (state.fault)
		seq_printf(m, "power-up failed: %s (%pe)\n", state.fault, ERR_PTR(state.error));

	seq_printf(m, "\n%-17s%-4s%-7s%-8s %10s %10s %10s\n",
		   "gap", "T", "owner", "basis", "min/us", "max/us", "last/us");
	for (i = 0; i < AUO_NUM_GAPS; i++)
		auo_show_gap(m, shown, i, state.measured_us[i]);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_status);

static void auo_debugfs_remove(void *file)
{
	debugfs_remove(file);
}

/* Not drm_panel_funcs.debugfs_init: bring-up needs this before any connector exists. */
int auo_debugfs_add(struct auo_debugfs *shown)
{
	struct device *dev = shown->dev;
	struct dentry *file;

	file = debugfs_create_file(dev_name(dev), 0444, auo_debugfs_root, shown, &auo_status_fops);

	return devm_add_action_or_reset(dev, auo_debugfs_remove, file);
}

static int __init auo_debugfs_init(void)
{
	auo_debugfs_root = debugfs_create_dir("panel-auo", NULL);

	return 0;
}
subsys_initcall(auo_debugfs_init);

static void __exit auo_debugfs_exit(void)
{
	debugfs_remove(auo_debugfs_root);
}
module_exit(auo_debugfs_exit);
