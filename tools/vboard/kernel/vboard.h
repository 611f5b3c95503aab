/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board: everything around the panel driver, and a recorder on the connector. */

#ifndef VBOARD_H
#define VBOARD_H

#include <linux/ktime.h>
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
	VB_LINE_BRIDGE,		/* powers the bridge chip, or ends its reset */
	VB_LINE_PWM,		/* for pwm-gpio */
	VB_LINE_EXPANDER,	/* powers the GPIO expander */
	VB_LINE_SPARE,		/* the first of those for longer chains of supplies */
	VB_NUM_LINES = 24
};

/* An I2C chip's registers are numbered on through its addresses, 256 to each. */
#define VB_MAX_PAGES		8
#define VB_PAGE(page, reg)	((page) << 8 | (reg))

/**
 * struct vb_chip - a register model
 * @driver: for a bridge, the module that drives it
 * @addresses: where it answers on the I2C bus, if it does
 * @powered: whether it answers
 * @regs: its registers
 * @fit: optional; it is on this board
 * @reset: set the registers that are not 0 at power-on, and let go of the outputs
 * @refresh: optional; bring a register up to date, as it is about to be read
 * @write: act on a write, and store what is to be read back
 */
struct vb_chip {
	const char *driver;
	u8 addresses[VB_MAX_PAGES];
	bool powered;
	u8 regs[VB_PAGE(VB_MAX_PAGES, 0)];
	int (*fit)(struct vb_chip *chip);
	void (*reset)(u8 *regs);
	void (*refresh)(u8 *regs, unsigned int reg);
	void (*write)(u8 *regs, unsigned int reg, u8 value);
};

/* chip.c */
void vb_chip_power(struct vb_chip *chip, bool on);
u8 vb_chip_read(struct vb_chip *chip, unsigned int reg);
void vb_chip_write(struct vb_chip *chip, unsigned int reg, u8 value);

/* recorder.c */
extern struct dentry *vb_debugfs;
int vb_recorder_init(void);
u64 vb_drive_at(u64 ns, enum vb_signal signal, u32 value);
void vb_cancel(enum vb_signal signal);
ktime_t vb_next_edge(void);
u32 vb_level(enum vb_signal signal);
void vb_note(const char *text);

static inline void vb_drive(enum vb_signal signal, u32 value)
{
	vb_drive_at(0, signal, value);
}

/* glass.c */
extern const struct i2c_algorithm vb_ddc_algorithm;
bool vb_glass_has_hpd(void);
void vb_glass_power(bool on);
void vb_glass_skip_start_up(void);
ssize_t vb_glass_aux(struct drm_dp_aux_msg *msg);
u32 vb_aux_address(const u8 *bytes);
int vb_glass_request(u8 request, u32 address, u8 *buffer, size_t size);
bool vb_glass_is_seen(ktime_t since, unsigned int settle_us);
void vb_glass_watch(void (*switched)(void));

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
bool vb_video_is_sent(void);

/* bridge.c, and the models that it can fit */
extern struct vb_chip *vb_bridge;
extern struct vb_chip vb_analogix_dp, vb_anx7625, vb_fsl_ldb, vb_imx_ldb, vb_ps8640;
extern struct vb_chip vb_sn65dsi83, vb_sn65dsi86;
int vb_bridge_init(void);
void vb_bridge_power(bool on);
u32 vb_bridge_readl(const void __iomem *address);
void vb_bridge_writel(u32 value, void __iomem *address);

/* i2c.c, pca9554.c */
extern struct platform_driver vb_i2c_driver;
extern struct vb_chip vb_pca9554;
void vb_pca9554_splash(void);

/* irq.c */
extern struct platform_driver vb_irq_driver;
void vb_irq_raise(void);

/* faults.c */
extern struct platform_driver vb_faults_driver;
void vb_faults_init(void);
int vb_fault(const char *part, bool on);

#endif /* VBOARD_H */
