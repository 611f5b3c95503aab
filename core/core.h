/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of panel-auo-core share. The link drivers see only link.h. */

#ifndef PANEL_AUO_CORE_H
#define PANEL_AUO_CORE_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "levels.h"
#include "link.h"
#include "rail.h"
#include "seq.h"

struct drm_edid;
struct gpio_desc;
struct pwm_device;
struct videomode;

#define AUO_SLEEP_SLACK_US	50

/**
 * struct auo_unit - who the connected panel says it is
 * @vendor: the PNP ID; empty until a valid EDID was read
 * @product: the product code
 * @name: the name, made printable; may be empty
 * @width: the width of its first mode
 * @height: the height of that
 * @foreign: this is not the model that the device tree declares
 */
struct auo_unit {
	char vendor[4];
	u16 product;
	char name[14];
	u16 width;
	u16 height;
	bool foreign;
};

/* Whose EDID a connector was given */
enum auo_edid_fit { AUO_EDID_NONE, AUO_EDID_OURS, AUO_EDID_FOREIGN };

/**
 * struct auo_panel - one panel
 * @base: the DRM panel
 * @desc: the model
 * @link: the kind of link
 * @seq: the sequencer
 * @vdd: power-supply
 * @vled: vled-supply
 * @enable: enable-gpios, switched together with @vdd
 * @led_en: led-enable-gpios
 * @pwm: pwms
 * @levels: the period of @pwm, and its duty at each brightness
 * @pwm_stale: @pwm stayed enabled through a suspend, and may have lost its set-up
 * @cut_late: VDD was switched off after the driver of its switch may have suspended
 * @early: switches VDD on after the probe, and off again if nobody came
 * @early_on: it has done the first
 * @ddc: where to read the EDID, or NULL
 * @vedid: vedid-supply
 * @edid_lock: protects the next three
 * @edid_reads: how often the EDID has been asked for
 * @edid: the result, or NULL
 * @unit: the identity in @edid, or in what overrides it
 * @override: the mode from panel-timing; its clock is 0 if there is none
 * @orientation: from the rotation property
 * @prepare_called: prepare has been called since the last unprepare, whatever came of it
 * @owner: the link driver's module
 * @user: the latest DRM device to hold references to us, or NULL
 * @links: how many DRM devices are ordered before us in suspend
 * @claimed: bit 0: a module reference is held for a user that is not known yet
 * @link_data: the link driver's own
 */
struct auo_panel {
	struct drm_panel base;
	const struct auo_desc *desc;
	const struct auo_link *link;
	struct auo_seq seq;

	struct auo_rail vdd;
	struct auo_rail vled;
	struct gpio_desc *enable;
	struct gpio_desc *led_en;
	struct pwm_device *pwm;
	struct auo_levels levels;
	bool pwm_stale;
	bool cut_late;
	struct delayed_work early;
	bool early_on;

	struct i2c_adapter *ddc;
	struct auo_rail vedid;
	struct mutex edid_lock; /* see above */
	unsigned int edid_reads;
	const struct drm_edid *edid;
	struct auo_unit unit;
	struct drm_display_mode override;
	enum drm_panel_orientation orientation;

	bool prepare_called;
	struct module *owner;
	struct drm_device *user;
	atomic_t links;
	unsigned long claimed;

	u64 link_data[];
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

/* backlight.c */
unsigned int auo_backlight_parse(struct auo_panel *panel);
int auo_backlight_register(struct auo_panel *panel, unsigned int level);
void auo_backlight_disable_other(struct auo_panel *panel);

/* debugfs.c */
int auo_debugfs_add(struct auo_panel *panel);

/* dt.c */
u32 auo_dt_read(struct device *dev, const char *name, u32 fallback, u32 min, u32 max);
void auo_dt_parse(struct auo_panel *panel, struct auo_seq_state *found, const char *links);

/* edid.c */
int auo_edid_get(struct auo_panel *panel, struct i2c_adapter *ddc);
enum auo_edid_fit auo_edid_update(struct auo_panel *panel, struct drm_connector *connector);
struct auo_unit auo_edid_unit(struct auo_panel *panel);
void auo_edid_release(struct auo_panel *panel);

/* modes.c */
bool auo_timing_allowed(const struct auo_desc *desc, const struct videomode *vm,
			char *why, size_t size);
void auo_modes_parse(struct auo_panel *panel);

/* pins.c */
int auo_pins_get(struct auo_panel *panel);
unsigned long auo_pins_wired(struct auo_panel *panel);
int auo_pins_set_gpio(struct gpio_desc *gpio, bool on);
int auo_pins_set_vdd(struct auo_panel *panel, bool on);
int auo_pins_idle_pwm(struct auo_seq *seq, bool asleep);

/* pm.c */
int auo_pm_init(struct auo_panel *panel);

/* takeover.c */
int auo_take_over(struct auo_panel *panel, struct auo_seq_state *found);

/* users.c */
void auo_users_claim(struct auo_panel *panel);
void auo_users_unclaim(struct auo_panel *panel);
void auo_users_add(struct auo_panel *panel, struct drm_device *drm);

#endif /* PANEL_AUO_CORE_H */
