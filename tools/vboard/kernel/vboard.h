/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board: everything around the panel driver, and a recorder on the connector. */

#ifndef VBOARD_H
#define VBOARD_H

#include <linux/types.h>

struct dentry;
struct drm_dp_aux_msg;
struct i2c_algorithm;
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
void vb_glass_power(bool on);
void vb_glass_skip_start_up(void);
ssize_t vb_glass_aux(struct drm_dp_aux_msg *msg);

/* faults.c */
extern struct platform_driver vb_faults_driver;
void vb_faults_init(void);
int vb_fault(const char *part, bool on);

#endif /* VBOARD_H */
