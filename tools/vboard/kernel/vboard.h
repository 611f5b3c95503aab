/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board: everything around the panel driver, and a recorder on the connector. */

#ifndef VBOARD_H
#define VBOARD_H

#include <linux/types.h>

struct dentry;
struct device;
struct drm_dp_aux_msg;
struct i2c_algorithm;
struct platform_device;
struct platform_driver;

enum vb_signal {
	VB_VDD,
	VB_HPD,
	VB_VIDEO,
	VB_VLED,
	VB_PWM,		/* high while the PWM line pulses or is high */
	VB_PWM_PERIOD,
	VB_PWM_HIGH,
	VB_LED_EN,
	VB_VEDID,
	VB_RESET,
	VB_NUM_SIGNALS
};

/* The board's wires, by the GPIO numbers that the device tree uses. */
enum vb_line {
	VB_LINE_VDD,
	VB_LINE_VLED,
	VB_LINE_VEDID,
	VB_LINE_LED_EN,
	VB_LINE_ENABLE,		/* a load switch behind the VDD regulator */
	VB_LINE_HPD,
	VB_LINE_BRIDGE,		/* powers the bridge chip */
	VB_LINE_PWM,		/* for pwm-gpio */
	VB_LINE_EXPANDER,	/* powers the GPIO expander */
	VB_LINE_SPARE,		/* the first of those for longer chains of supplies */
	VB_NUM_LINES = 24
};

/**
 * struct vb_chip - a register model on the I2C bus
 * @address: where it answers
 * @powered: whether it answers
 * @regs: its registers
 * @reset: set the registers that are not 0 at power-on, and let go of the outputs
 * @refresh: optional; bring the inputs up to date before a read
 * @write: act on a write, and store what is to be read back
 */
struct vb_chip {
	u8 address;
	bool powered;
	u8 regs[256];
	void (*reset)(u8 *regs);
	void (*refresh)(u8 *regs);
	void (*write)(u8 *regs, u8 reg, u8 value);
};

/* recorder.c */
extern struct dentry *vb_debugfs;
int vb_recorder_init(void);
u64 vb_drive_at(u64 ns, enum vb_signal signal, u32 value);
void vb_cancel(enum vb_signal signal);
u32 vb_level(enum vb_signal signal);
void vb_note(const char *text);

static inline void vb_drive(enum vb_signal signal, u32 value)
{
	vb_drive_at(0, signal, value);
}

/* glass.c */
extern const struct i2c_algorithm vb_ddc_algorithm;
bool vb_glass_has_hpd(void);
bool vb_glass_is_dead(void);
void vb_glass_power(bool on);
void vb_glass_skip_start_up(void);
ssize_t vb_glass_aux(struct drm_dp_aux_msg *msg);

/* pins.c */
int vb_pins_probe(struct platform_device *pdev);
void vb_pin_drive(enum vb_line line, bool level);

/* supplies.c */
int vb_supplies_register(struct device *dev);

/* wires.c */
void vb_wire(enum vb_line line, bool level);
bool vb_wire_level(enum vb_line line);

/* pwm-line.c */
void vb_pwm_run(u32 period_ns, u32 high_ns);
void vb_pwm_stop(bool level);

/* pwm.c, ec.c, pmic.c */
extern struct platform_driver vb_pwm_driver, vb_ec_driver, vb_pmic_driver;
void vb_pwm_splash(unsigned int percent);
void vb_ec_splash(unsigned int percent);

/* video.c */
void vb_video_source(bool on);
void vb_video_pass(bool on);

/* bridge.c */
int vb_bridge_init(void);
void vb_bridge_power(bool on);

/* i2c.c and its chips; ldb.c */
extern struct platform_driver vb_i2c_driver;
extern struct vb_chip vb_pca9554, vb_sn65dsi83, vb_sn65dsi86;
void vb_chip_power(struct vb_chip *chip, bool on);
void vb_pca9554_splash(void);
int vb_ldb_init(void);

/* faults.c */
extern struct platform_driver vb_faults_driver;
void vb_faults_init(void);
int vb_fault(const char *part, bool on);

#endif /* VBOARD_H */
