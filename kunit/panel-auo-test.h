/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PANEL_AUO_TEST_H
#define PANEL_AUO_TEST_H

#include <kunit/test.h>
#include <linux/device.h>

#include "../core/levels.h"
#include "../core/link.h"
#include "../core/modes.h"
#include "../core/seq.h"

/* What a datasheet says, typed in apart from the drivers' tables. */
struct auo_sheet {
	const char *compatible;
	const char *model;
	bool edp;
	const u8 *edid;
	u16 width_mm, height_mm;
	u8 bpc;
	struct auo_range clock_khz, htotal, vtotal;
	bool slow_pwm_dims_to_1;
};

extern const struct auo_sheet auo_sheets[4];

static inline void auo_sheet_name(const struct auo_sheet *sheet, char *name)
{
	strscpy(name, sheet->model, KUNIT_PARAM_DESC_SIZE);
}

/* Has no owner, because tests may run before their module is in sysfs. */
static inline struct device *auo_test_device(void)
{
	return __root_device_register("panel-auo-test", NULL);
}

/* The table entry that the loaded driver has for this case's sheet. */
const struct auo_desc *auo_test_desc(struct kunit *test);

#endif /* PANEL_AUO_TEST_H */
