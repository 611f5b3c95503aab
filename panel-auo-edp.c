// SPDX-License-Identifier: GPL-2.0-only
/* AUO notebook panels with an eDP link. */

#include <linux/backlight.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>

#include "core/link.h"

#define AUO_HPD_POLL_US		500

/* A controller that answers sooner than this has not waited for anything. */
#define AUO_HPD_AT_ONCE_US	500

/* As long as panel-edp waits, once. Patience costs a good panel nothing. */
#define AUO_HPD_PATIENCE_US	2000000U

/**
 * struct auo_edp - what only eDP needs
 * @base: the panel
 * @aux: the AUX channel, or NULL for a platform device
 * @ahead: powers the panel after the probe, so that it starts while the display driver loads
 * @hpd_reliable_us: how long HPD means nothing after VDD is switched on
 * @hpd_absent_us: how long the slowest panel takes to raise it
 * @awake: 1 while we hold a runtime PM reference on the controller; -1 if we may take none
 * @no_hpd: HPD is not wired
 * @try_dpcd_backlight: the node has no backlight, and the panel has not been asked for one
 */
struct auo_edp {
	struct drm_panel *base;
	struct drm_dp_aux *aux;
	struct work_struct ahead;
	u32 hpd_reliable_us;
	u32 hpd_absent_us;
	atomic_t awake;
	bool no_hpd;
	bool try_dpcd_backlight;
};

/**
 * struct auo_hpd_wait - one wait for HPD
 * @reliable: HPD means nothing before this
 * @slowest: by this time any good panel has started
 * @last: the wait ends here
 * @proof: set if this one has shown that it started sooner
 */
struct auo_hpd_wait {
	ktime_t reliable;
	ktime_t slowest;
	ktime_t last;
	bool proof;
};

/* Never 0, which would mean no timeout. */
static unsigned long auo_us_until(ktime_t deadline)
{
	ktime_t now = ktime_get_boottime();

	return ktime_us_delta(max(deadline, now), now) + 1;
}

/* A GPIO may be tied high, so it takes a rise to prove anything. */
static int auo_edp_wait_gpio(struct gpio_desc *gpio, struct auo_hpd_wait *wait)
{
	int ret = 0, hpd;

	do {
		hpd = gpiod_get_value_cansleep(gpio);
		wait->proof |= !hpd;
	} while (auo_sleep_until(wait->reliable));

	if (hpd <= 0)
		ret = readx_poll_timeout(gpiod_get_value_cansleep, gpio, hpd, hpd, AUO_HPD_POLL_US,
					 auo_us_until(wait->last));

	return hpd < 0 ? hpd : ret;
}

/*
 * One bare transfer. The DPCD helpers would try 32 times, and they follow
 * &drm_dp_aux.drm_dev, which bridges leave behind when their display driver goes.
 */
static bool auo_edp_answers(struct drm_panel *base)
{
	struct auo_edp *edp = auo_link_data(base);
	struct drm_dp_aux *aux = edp->aux;
	u8 revision;
	struct drm_dp_aux_msg msg = {
		.address = DP_DPCD_REV,
		.request = DP_AUX_NATIVE_READ,
		.buffer = &revision,
		.size = sizeof(revision),
	};
	ssize_t ret;

	if (!aux)
		return false;

	mutex_lock(&aux->hw_mutex);
	ret = aux->transfer(aux, &msg);
	mutex_unlock(&aux->hw_mutex);

	return ret > 0 && (msg.reply & DP_AUX_NATIVE_REPLY_MASK) == DP_AUX_NATIVE_REPLY_ACK;
}

/*
 * Some controllers report HPD whatever the panel does: at once, or after sleeping for
 * the whole timeout. Others log an error when a wait runs out, so none is asked in the
 * hope of a no. A yes is proof if it took time, and the panel then answers over AUX.
 */
static int auo_edp_wait_controller(struct auo_edp *edp, struct auo_hpd_wait *wait)
{
	unsigned int waits = DIV_ROUND_UP(auo_us_until(wait->last), edp->hpd_absent_us) + 1;
	unsigned long timeout_us = edp->hpd_absent_us;
	struct drm_dp_aux *aux = edp->aux;
	ktime_t asked, answered;
	int ret;

	/* First, so that the time it takes to wake is not mistaken for a wait. */
	pm_runtime_get_sync(aux->dev);
	auo_sleep_until(wait->reliable);

	/* Ask for no longer than a good panel needs, unless it may be new to the controller. */
	asked = ktime_get_boottime();
	if (!pm_runtime_enabled(aux->dev))
		timeout_us = auo_us_until(wait->slowest);

	/* In short waits, since some controllers poll at a fraction of the timeout. */
	do {
		ret = aux->wait_hpd_asserted(aux, timeout_us);
		timeout_us = min_t(unsigned long, edp->hpd_absent_us, auo_us_until(wait->last));
	} while (ret == -ETIMEDOUT && timeout_us > AUO_HPD_AT_ONCE_US && --waits);

	answered = ktime_get_boottime();
	wait->proof = !ret && answered < wait->slowest &&
		      ktime_us_delta(answered, asked) > AUO_HPD_AT_ONCE_US &&
		      auo_edp_answers(edp->base);
	pm_runtime_put(aux->dev);

	return ret;
}

/*
 * The GPIO is requested for each wait: its provider may be a bridge that will
 * not probe before this panel has. Return: -EOPNOTSUPP if HPD cannot be seen.
 */
static int auo_edp_wait_hpd(struct auo_edp *edp, struct auo_hpd_wait *wait)
{
	struct device *dev = edp->base->dev;
	struct gpio_desc *gpio;
	int ret;

	if (edp->no_hpd)
		return -EOPNOTSUPP;

	gpio = gpiod_get_optional(dev, "hpd", GPIOD_IN);
	if (IS_ERR(gpio)) {
		if (PTR_ERR(gpio) != -EPROBE_DEFER)
			dev_warn(dev, "failed to get hpd-gpios: %pe; waiting blind\n", gpio);
		return -EOPNOTSUPP;
	}

	if (gpio) {
		ret = auo_edp_wait_gpio(gpio, wait);
		gpiod_put(gpio);
		return ret;
	}

	if (edp->aux && edp->aux->wait_hpd_asserted)
		return auo_edp_wait_controller(edp, wait);

	return -EOPNOTSUPP;
}

/*
 * The panel gets as long as the slowest one needs, unless it proves to be ready.
 * One that has started before is asked again: the controller may have slept
 * meanwhile, and some learn about the panel only within that call.
 */
static int auo_edp_start(struct drm_panel *base, ktime_t powered, bool patient)
{
	struct auo_edp *edp = auo_link_data(base);
	struct auo_hpd_wait wait = {
		.reliable = ktime_add_us(powered, edp->hpd_reliable_us),
		.slowest = ktime_add_us(powered, edp->hpd_absent_us),
	};
	int ret;

	/* Only now, as the grace could run out while a slow controller wakes. */
	if (atomic_read(&edp->awake) > 0)
		pm_runtime_resume(base->dev->parent);

	wait.last = ktime_add_us(ktime_get_boottime(), patient ? AUO_HPD_PATIENCE_US : 0);
	wait.last = max(wait.last, wait.slowest);
	ret = auo_edp_wait_hpd(edp, &wait);
	if (ret || !wait.proof)
		auo_sleep_until(wait.slowest);

	return ret == -EOPNOTSUPP ? 0 : ret ?: 1;
}

/* The EDID ROM runs from VDD. The controller is kept awake too, or it would forget the panel. */
static int auo_edp_power_rom(struct drm_panel *base, bool on)
{
	struct device *controller = base->dev->parent;
	int ret = 0;

	if (on) {
		pm_runtime_get_sync(controller);
		ret = auo_panel_get_power(base);
	} else {
		auo_panel_put_power(base);
	}

	if (ret || !on)
		pm_runtime_put(controller);

	return ret;
}

static void auo_edp_set_powered(struct drm_panel *base, bool on)
{
	struct auo_edp *edp = auo_link_data(base);

	drm_dp_dpcd_set_powered(edp->aux, on);
}

static void auo_edp_forget_backlight(void *data)
{
	struct drm_panel *base = data;

	backlight_disable(base->backlight);
	base->backlight = NULL;
}

/* Done at the first modeset: probe would have to wait out the off time to ask. */
static int auo_edp_add_dpcd_backlight(struct drm_panel *base)
{
	struct auo_edp *edp = auo_link_data(base);
	int ret;

	ret = drm_panel_dp_aux_backlight(base, edp->aux) ?:
	      devm_add_action_or_reset(base->dev, auo_edp_forget_backlight, base);
	if (ret)
		return ret;

	edp->try_dpcd_backlight = false;

	/* The helper takes the light to be off, which a bootloader's is not. */
	if (base->backlight)
		drm_dp_dpcd_writeb(edp->aux, DP_EDP_DISPLAY_CONTROL_REGISTER, 0);

	return 0;
}

/*
 * The controller stays awake from prepare to unprepare, as it does under panel-edp. Some
 * forget the panel when they sleep, and do not wait for it again before they train the link.
 */
static void auo_edp_keep_awake(struct auo_edp *edp, bool awake)
{
	if (atomic_cmpxchg(&edp->awake, !awake, awake) != !awake)
		return;

	if (awake)
		pm_runtime_get_noresume(edp->base->dev->parent);
	else
		pm_runtime_put(edp->base->dev->parent);
}

/* Those that want a reset with every modeset do, and panel-edp cannot keep them awake either. */
static bool auo_edp_ignores_children(struct device *controller)
{
#ifdef CONFIG_PM
	return controller->power.ignore_children;
#else
	return true;
#endif
}

static void auo_edp_release_controller(void *data)
{
	struct auo_edp *edp = data;

	if (atomic_xchg(&edp->awake, -1) > 0)
		pm_runtime_put(edp->base->dev->parent);
}

static int auo_edp_prepare(struct drm_panel *base)
{
	struct auo_edp *edp = auo_link_data(base);
	int ret;

	auo_edp_keep_awake(edp, true);
	ret = auo_panel_prepare(base);
	if (ret) {
		auo_edp_keep_awake(edp, false);
		return ret;
	}

	/* The panel works, so forget any failure that has locked runtime PM. */
	if (pm_runtime_suspended(base->dev))
		pm_runtime_set_suspended(base->dev);

	if (edp->try_dpcd_backlight)
		auo_edp_add_dpcd_backlight(base);

	return 0;
}

static int auo_edp_enable(struct drm_panel *base)
{
	struct auo_edp *edp = auo_link_data(base);
	int ret;

	ret = auo_panel_enable(base);
	if (ret || !edp->try_dpcd_backlight)
		return ret;

	/* Some bridges have no AUX channel yet when the panel is prepared. */
	ret = auo_edp_add_dpcd_backlight(base);
	if (ret)
		dev_warn(base->dev, "failed to set up the DPCD backlight: %pe\n", ERR_PTR(ret));

	return 0;
}

static int auo_edp_unprepare(struct drm_panel *base)
{
	int ret = auo_panel_unprepare(base);

	auo_edp_keep_awake(auo_link_data(base), false);

	return ret;
}

static const struct drm_panel_funcs auo_edp_funcs = {
	.prepare = auo_edp_prepare,
	.enable = auo_edp_enable,
	.disable = auo_panel_disable,
	.unprepare = auo_edp_unprepare,
	.get_modes = auo_panel_get_modes,
	.get_orientation = auo_panel_get_orientation,
	.get_timings = auo_panel_get_timings,
};

static const struct auo_link auo_edp_link = {
	.funcs = &auo_edp_funcs,
	.connector_type = DRM_MODE_CONNECTOR_eDP,
	.data_size = sizeof(struct auo_edp),
	.grace_ms = 100, /* T10 allows 500, and the panel shows black by itself meanwhile */
	.idle_grace_ms = 2000, /* T10 has not begun */
	.start = auo_edp_start,
	.start_fault = "no HPD",
	.power_rom = auo_edp_power_rom,
	.answers = auo_edp_answers,
	.set_powered = auo_edp_set_powered,
};

/*
 * Runtime PM is for AUX access alone. Modesets hold VDD without it, because the
 * PM core blocks runtime suspend just when T10 is running: during system
 * suspend and shutdown.
 */
static int auo_edp_runtime_resume(struct device *dev)
{
	return auo_panel_get_power(dev_get_drvdata(dev));
}

static int auo_edp_runtime_suspend(struct device *dev)
{
	auo_panel_put_power(dev_get_drvdata(dev));

	return 0;
}

static int auo_edp_suspend(struct device *dev)
{
	return pm_runtime_force_suspend(dev) ?: auo_pm_suspend(dev);
}

static int auo_edp_resume(struct device *dev)
{
	return auo_pm_resume(dev) ?: pm_runtime_force_resume(dev);
}

static const struct dev_pm_ops auo_edp_pm_ops = {
	AUO_SLEEP_PM_OPS(auo_edp_suspend, auo_edp_resume)
	RUNTIME_PM_OPS(auo_edp_runtime_suspend, auo_edp_runtime_resume, NULL)
};

static void auo_edp_power_ahead(struct work_struct *work)
{
	auo_panel_power_ahead(container_of(work, struct auo_edp, ahead)->base);
}

static int auo_edp_probe(struct device *dev, struct drm_dp_aux *aux)
{
	struct drm_panel *base;
	struct auo_edp *edp;
	struct auo_dt dt;
	int ret;

	base = devm_auo_panel_alloc(dev, &auo_edp_link);
	if (IS_ERR(base))
		return PTR_ERR(base);

	edp = auo_link_data(base);
	edp->base = base;
	edp->aux = aux;
	atomic_set(&edp->awake, auo_edp_ignores_children(dev->parent) ? -1 : 0);
	ret = devm_add_action(dev, auo_edp_release_controller, edp) ?:
	      auo_panel_init(base, &dt, aux ? &aux->ddc : NULL);
	if (ret)
		return ret;

	edp->no_hpd = device_property_read_bool(dev, "no-hpd");
	auo_dt_use(&dt, edp->no_hpd ? "no-hpd" : "hpd-gpio*");
	edp->hpd_reliable_us = auo_dt_delay_us(&dt, "hpd-reliable-delay-ms", AUO_VDD_RISE);
	edp->hpd_absent_us = auo_dt_delay_us(&dt, "hpd-absent-delay-ms", AUO_VDD_TO_HPD);
	edp->hpd_absent_us = max(edp->hpd_absent_us, edp->hpd_reliable_us);
	edp->try_dpcd_backlight = aux && !auo_panel_has_backlight(base);

	ret = devm_work_autocancel(dev, &edp->ahead, auo_edp_power_ahead);
	if (ret)
		return ret;
	queue_work(system_long_wq, &edp->ahead);

	/* The grace needs no delay here, but user space may set one. */
	pm_runtime_use_autosuspend(dev);

	/* Modesets take no reference, so a power domain stays on only with runtime PM disabled. */
	ret = dev->pm_domain ? 0 : devm_pm_runtime_enable(dev);

	return ret ?: auo_panel_add(base, &dt);
}

/*
 * Section 6.4 of B156HAN02.1 v1.0, B156ZAN03.1 v1.0 and B173HAN04.2 v1.0, which
 * agree. T8 has no figure of its own but must outlast T7. The edges of T13 to T20
 * are those in the figure of a sibling, B173HAN04.4 v0.3, page 23.
 */
static const struct auo_limit auo_edp_limits[AUO_NUM_GAPS] = {
	/*			     T, whose job,  basis,       min/us, max/us */
	[AUO_VDD_RISE]		= {  1, AUO_BOARD,  AUO_STATED,     500,  10000 },
	[AUO_VDD_TO_BLACK]	= {  2, AUO_PANEL,  AUO_STATED,       0, 200000 },
	[AUO_VDD_TO_HPD]	= {  3, AUO_PANEL,  AUO_STATED,       0, 200000 },
	[AUO_HPD_TO_TRAINING]	= {  4, AUO_SOURCE, AUO_STATED,       0,      0 },
	[AUO_TRAINING]		= {  5, AUO_SOURCE, AUO_STATED,       0,      0 },
	[AUO_LINK_IDLE]		= {  6, AUO_SOURCE, AUO_STATED,       0,      0 },
	[AUO_VIDEO_TO_PICTURE]	= {  7, AUO_PANEL,  AUO_STATED,       0,  50000 },
	[AUO_VIDEO_TO_LED]	= {  8, AUO_DRIVER, AUO_DERIVED,  50000,      0 },
	[AUO_LED_TO_VIDEO_OFF]	= {  9, AUO_DRIVER, AUO_STATED,       0,      0 },
	[AUO_VIDEO_TO_VDD_OFF]	= { 10, AUO_DRIVER, AUO_STATED,       0, 500000 },
	[AUO_VDD_FALL]		= { 11, AUO_BOARD,  AUO_STATED,       0,  10000 },
	[AUO_VDD_OFF]		= { 12, AUO_DRIVER, AUO_STATED,  500000,      0 },
	[AUO_VLED_RISE]		= { 13, AUO_BOARD,  AUO_STATED,     500,  10000 },
	[AUO_VLED_TO_PWM]	= { 14, AUO_DRIVER, AUO_STATED,   10000,      0 },
	[AUO_PWM_TO_LED]	= { 15, AUO_DRIVER, AUO_STATED,   10000,      0 },
	[AUO_LED_TO_PWM_OFF]	= { 16, AUO_DRIVER, AUO_STATED,   10000,      0 },
	[AUO_PWM_TO_VLED_OFF]	= { 17, AUO_DRIVER, AUO_STATED,   10000,      0 },
	[AUO_VLED_FALL]		= { 18, AUO_BOARD,  AUO_STATED,     500,  10000 },
	[AUO_VLED_STEP_DOWN]	= { 19, AUO_BOARD,  AUO_STATED,    1000,      0 },
	[AUO_VLED_STEP_UP]	= { 20, AUO_BOARD,  AUO_STATED,    1000,      0 },
};

/* Modes are from each datasheet's EDID appendix, ranges from 6.3, the PWM from 5.2.2. */
static const struct drm_display_mode b156han02_1_modes[] = {
	{
		.clock = 141000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 108,
		.hsync_end = 1920 + 108 + 48,
		.htotal = 1920 + 108 + 48 + 10,
		.vdisplay = 1080,
		.vsync_start = 1080 + 10,
		.vsync_end = 1080 + 10 + 10,
		.vtotal = 1080 + 10 + 10 + 26,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_desc b156han02_1 = {
	.model = "B156HAN02.1",
	.product = 0x21ed,
	.modes = b156han02_1_modes,
	.num_modes = ARRAY_SIZE(b156han02_1_modes),
	.width_mm = 344,
	.height_mm = 193,
	.bpc = 6, /* as in 2.1; the EDID appendix says 8, and units say either */
	.clock_khz = { 1, 149099 }, /* no minimum is given */
	.htotal = { 2000, 2320 },
	.vtotal = { 1084, 3080 },
	.pwm = { .hz = { 200, 10000 }, .min_duty = 5, .slow_hz = 1000, .slow_min_duty = 1 },
	.limits = auo_edp_limits,
};

static const struct drm_display_mode b156zan03_1_modes[] = {
	{
		.clock = 533300,
		.hdisplay = 3840,
		.hsync_start = 3840 + 48,
		.hsync_end = 3840 + 48 + 32,
		.htotal = 3840 + 48 + 32 + 80,
		.vdisplay = 2160,
		.vsync_start = 2160 + 3,
		.vsync_end = 2160 + 3 + 5,
		.vtotal = 2160 + 3 + 5 + 54,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_desc b156zan03_1 = {
	.model = "B156ZAN03.1",
	.product = 0x31eb,
	.modes = b156zan03_1_modes,
	.num_modes = ARRAY_SIZE(b156zan03_1_modes),
	.width_mm = 344,
	.height_mm = 193,
	.bpc = 8,
	.clock_khz = { 533300, 533500 }, /* the EDID's figure, and that of 6.3 */
	.htotal = { 4000, 4000 },
	.vtotal = { 2222, 2222 },
	.pwm = { .hz = { 200, 10000 }, .min_duty = 5 },
	.limits = auo_edp_limits,
};

static const struct drm_display_mode b173han04_2_modes[] = {
	{
		.clock = 144000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 16,
		.hsync_end = 1920 + 16 + 16,
		.htotal = 1920 + 16 + 16 + 148,
		.vdisplay = 1080,
		.vsync_start = 1080 + 3,
		.vsync_end = 1080 + 3 + 14,
		.vtotal = 1080 + 3 + 14 + 45,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	}, {
		.clock = 144000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 16,
		.hsync_end = 1920 + 16 + 16,
		.htotal = 1920 + 16 + 16 + 148,
		.vdisplay = 1080,
		.vsync_start = 1080 + 3,
		.vsync_end = 1080 + 3 + 14,
		.vtotal = 1080 + 3 + 14 + 331,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

static const struct auo_desc b173han04_2 = {
	.model = "B173HAN04.2",
	.product = 0x429d,
	.modes = b173han04_2_modes,
	.num_modes = ARRAY_SIZE(b173han04_2_modes),
	.width_mm = 382,
	.height_mm = 215,
	.bpc = 8,
	.clock_khz = { 144000, 144000 },
	.htotal = { 2100, 2100 }, /* 6.3.1 has its period and blanking rows swapped */
	.vtotal = { 1142, 1428 },
	.pwm = { .hz = { 200, 10000 }, .min_duty = 5 },
	.limits = auo_edp_limits,
};

static const struct of_device_id auo_edp_of_match[] = {
	{ .compatible = "auo,b156han02.1", .data = &b156han02_1 },
	{ .compatible = "auo,b156zan03.1", .data = &b156zan03_1 },
	{ .compatible = "auo,b173han04.2", .data = &b173han04_2 },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_edp_of_match);

static int auo_edp_aux_probe(struct dp_aux_ep_device *ep)
{
	return auo_edp_probe(&ep->dev, ep->aux);
}

static void auo_edp_aux_shutdown(struct dp_aux_ep_device *ep)
{
	auo_pm_shutdown(&ep->dev);
}

static struct dp_aux_ep_driver auo_edp_aux_driver = {
	.driver = {
		.name = "panel-auo-edp",
		.of_match_table = auo_edp_of_match,
		.pm = pm_ptr(&auo_edp_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = auo_edp_aux_probe,
	.shutdown = auo_edp_aux_shutdown,
};

static int auo_edp_platform_probe(struct platform_device *pdev)
{
	return auo_edp_probe(&pdev->dev, NULL);
}

static void auo_edp_platform_shutdown(struct platform_device *pdev)
{
	auo_pm_shutdown(&pdev->dev);
}

static struct platform_driver auo_edp_platform_driver = {
	.driver = {
		.name = "panel-auo-edp",
		.of_match_table = auo_edp_of_match,
		.pm = pm_ptr(&auo_edp_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = auo_edp_platform_probe,
	.shutdown = auo_edp_platform_shutdown,
};

static int __init auo_edp_init(void)
{
	int ret;

	ret = platform_driver_register(&auo_edp_platform_driver);
	if (ret)
		return ret;

	ret = dp_aux_dp_driver_register(&auo_edp_aux_driver);
	if (ret)
		platform_driver_unregister(&auo_edp_platform_driver);

	return ret;
}
module_init(auo_edp_init);

static void __exit auo_edp_exit(void)
{
	dp_aux_dp_driver_unregister(&auo_edp_aux_driver);
	platform_driver_unregister(&auo_edp_platform_driver);
}
module_exit(auo_edp_exit);

MODULE_DESCRIPTION("AUO eDP notebook panel driver");
MODULE_LICENSE("GPL");
