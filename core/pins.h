/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_PINS_H
#define PANEL_AUO_PINS_H

#include "link.h"
#include "pwm.h"
#include "signals.h"

struct auo_seq;
struct gpio_desc;

/**
 * struct auo_pins - the real hardware behind &struct auo_ops
 * @base: the panel, with its device and anybody else's backlight
 * @link: the kind of link
 * @seq: the sequencer, to tell of VDD's falls and of @timer
 * @vdd: power-supply
 * @enable: enable-gpios. The panels have no enable pin, so it is a switch behind @vdd.
 * @vled: vled-supply
 * @pwm: pwms
 * @led_en: led-enable-gpios
 * @timer: ends the grace
 */
struct auo_pins {
	struct drm_panel *base;
	const struct auo_link *link;
	struct auo_seq *seq;
	struct auo_rail vdd;
	struct gpio_desc *enable;
	struct auo_rail vled;
	struct auo_pwm pwm;
	struct gpio_desc *led_en;
	struct auo_timer timer;
};

int auo_pins_get(struct auo_pins *pins, struct drm_panel *base, const struct auo_desc *desc,
		 const struct auo_link *link, struct auo_seq *seq);
unsigned long auo_pins_wired(const struct auo_pins *pins);
void auo_pins_parse(struct auo_pins *pins, struct auo_dt *dt, struct auo_board *board);
bool auo_pins_is_vdd(const struct auo_pins *pins, const struct auo_rail *rail);

#endif /* PANEL_AUO_PINS_H */
