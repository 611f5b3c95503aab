/* SPDX-License-Identifier: GPL-2.0-only */
/* What the eDP and LVDS drivers for AUO notebook panels share. */

#ifndef PANEL_AUO_H
#define PANEL_AUO_H

#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/types.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "panel-auo-seq.h"

struct auo_panel;
struct drm_edid;
struct gpio_desc;
struct i2c_adapter;
struct pwm_device;
struct regulator;
struct videomode;

#define AUO_MAX_LEVEL	1023

/**
 * struct auo_range - an inclusive range
 * @min: the lowest allowed value
 * @max: the highest allowed value
 */
struct auo_range {
	u32 min;
	u32 max;
};

/**
 * struct auo_pwm_limits - what the LED driver's PWM input accepts
 * @hz: the frequency
 * @min_duty: the lowest duty, in percent
 * @slow_hz: below this frequency @slow_min_duty applies instead; 0 for never
 * @slow_min_duty: the lowest duty of a slow PWM, in percent
 */
struct auo_pwm_limits {
	struct auo_range hz;
	u8 min_duty;
	u16 slow_hz;
	u8 slow_min_duty;
};

/**
 * struct auo_desc - everything that the drivers know about one model
 * @model: the name, as the EDID spells it
 * @product: the EDID product code
 * @modes: the modes to offer when there is no EDID; the first is preferred
 * @num_modes: the length of @modes
 * @width_mm: the width of the active area
 * @height_mm: the height of the active area
 * @bpc: bits per colour, unless the unit's EDID says otherwise
 * @normally_white: undriven glass lets the light through
 * @clock_khz: the allowed pixel clock
 * @htotal: the allowed line length
 * @vtotal: the allowed frame length
 * @pwm: the allowed dimming signal
 * @limits: the power sequence, %AUO_NUM_GAPS rows indexed by enum auo_gap
 */
struct auo_desc {
	const char *model;
	u16 product;
	const struct drm_display_mode *modes;
	unsigned int num_modes;
	u16 width_mm;
	u16 height_mm;
	u8 bpc;
	bool normally_white;
	struct auo_range clock_khz;
	struct auo_range htotal;
	struct auo_range vtotal;
	struct auo_pwm_limits pwm;
	const struct auo_limit *limits;
};

/**
 * struct auo_link_ops - what a link with an HPD pin adds to the power sequence
 * @wait_hpd: as &auo_seq_ops.wait_hpd
 * @set_powered: told just after VDD rises and just before it falls
 */
struct auo_link_ops {
	int (*wait_hpd)(struct auo_panel *panel, unsigned long timeout_us);
	void (*set_powered)(struct auo_panel *panel, bool on);
};

/**
 * struct auo_rail - a supply, and whether our one reference to it is taken
 * @supply: the regulator, or NULL if the board has none
 * @nb: hears the rail fall
 * @seq: the sequencer to tell of that, if this is VDD
 * @held: the regulator core counts us as a user
 * @fell: the rail fell since we began to switch it off
 */
struct auo_rail {
	struct regulator *supply;
	struct notifier_block nb;
	struct auo_seq *seq;
	bool held;
	bool fell;
};

/**
 * struct auo_unit - who the connected panel says it is
 * @vendor: the PNP ID; empty until a valid EDID was read
 * @product: the product code
 * @name: the name, made printable; may be empty
 * @foreign: this is not the model that the device tree declares
 */
struct auo_unit {
	char vendor[4];
	u16 product;
	char name[14];
	bool foreign;
};

/**
 * struct auo_panel - one panel
 * @base: the DRM panel
 * @desc: the model
 * @link: the HPD hooks, or NULL
 * @seq: the sequencer
 * @vdd: power-supply
 * @vled: vled-supply
 * @enable: enable-gpios, switched together with @vdd
 * @led_en: led-enable-gpios
 * @pwm: pwms
 * @period_ns: the period of @pwm, within the panel's limits
 * @ddc: where to read the EDID, or NULL
 * @edid_done: the one attempt to read the EDID has been made
 * @edid: its result, or NULL
 * @unit: the identity in @edid; written under &auo_seq.lock
 * @override: the mode from panel-timing; its clock is 0 if there is none
 * @orientation: from the rotation property
 * @owner: the link driver's module
 * @claimed: a module reference is held for a user whose DRM device is not known yet
 */
struct auo_panel {
	struct drm_panel base;
	const struct auo_desc *desc;
	const struct auo_link_ops *link;
	struct auo_seq seq;

	struct auo_rail vdd;
	struct auo_rail vled;
	struct gpio_desc *enable;
	struct gpio_desc *led_en;
	struct pwm_device *pwm;
	u32 period_ns;

	struct i2c_adapter *ddc;
	bool edid_done;
	const struct drm_edid *edid;
	struct auo_unit unit;
	struct drm_display_mode override;
	enum drm_panel_orientation orientation;

	struct module *owner;
	bool claimed;
};

static inline struct auo_panel *to_auo_panel(struct drm_panel *base)
{
	return container_of(base, struct auo_panel, base);
}

/* Whether the board gave us any of the LED driver's own pins. */
static inline bool auo_has_led_pins(const struct auo_panel *panel)
{
	return panel->vled.supply || panel->pwm || panel->led_en;
}

/* For the link drivers */
int auo_panel_init(struct auo_panel *panel);
int auo_panel_prepare(struct drm_panel *base);
int auo_panel_enable(struct drm_panel *base);
int auo_panel_disable(struct drm_panel *base);
int auo_panel_unprepare(struct drm_panel *base);
enum drm_panel_orientation auo_panel_get_orientation(struct drm_panel *base);

extern const struct dev_pm_ops auo_panel_pm_ops;
void auo_panel_shutdown(struct device *dev);

void auo_panel_read_edid(struct auo_panel *panel, struct drm_connector *connector);
int auo_panel_get_modes(struct auo_panel *panel, struct drm_connector *connector);
int auo_panel_get_timings(struct drm_panel *base, unsigned int num,
			  struct display_timing *timings);

int auo_rail_get(struct device *dev, struct auo_rail *rail, const char *name);
int auo_rail_set(struct auo_rail *rail, bool on);

/* Within the core */
int auo_pins_get(struct auo_panel *panel);
int auo_pins_take_over(struct auo_panel *panel);

u32 auo_pwm_period(const struct auo_pwm_limits *limits, u64 wanted_ns);
u32 auo_pwm_duty(const struct auo_pwm_limits *limits, u32 period_ns, unsigned int level);
unsigned int auo_pwm_level(const struct auo_pwm_limits *limits, u32 period_ns, u32 duty_ns);
void auo_backlight_parse(struct auo_panel *panel);
int auo_backlight_register(struct auo_panel *panel);

bool auo_timing_allowed(const struct auo_desc *desc, const struct videomode *vm,
			char *why, size_t size);
void auo_modes_parse(struct auo_panel *panel);

void auo_users_claim(struct auo_panel *panel);
void auo_users_unclaim(struct auo_panel *panel);
void auo_users_add(struct auo_panel *panel, struct drm_device *drm);

void auo_debugfs_init(void);
void auo_debugfs_exit(void);
int auo_debugfs_add(struct auo_panel *panel);

#endif /* PANEL_AUO_H */
