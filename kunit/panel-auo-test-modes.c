// SPDX-License-Identifier: GPL-2.0-only
/* Modes, timing ranges and the panel-timing check. */

#include <linux/device.h>

#include <video/display_timing.h>
#include <video/videomode.h>

#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>

#include "panel-auo-test.h"

KUNIT_ARRAY_PARAM(sheet, auo_sheets, auo_sheet_name);

struct auo_test_drm {
	struct drm_device drm;
	struct drm_connector connector;
};

static const struct drm_driver auo_test_driver = { .driver_features = DRIVER_MODESET };
static const struct drm_connector_funcs auo_test_connector_funcs;

/* A connector with the modes that the kernel finds in the datasheet's EDID. */
static struct drm_connector *auo_test_parse_edid(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	const struct drm_edid *edid;
	struct auo_test_drm *t;
	struct device *dev;
	int ret;

	dev = auo_test_device();
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	test->priv = dev;

	t = devm_drm_dev_alloc(dev, &auo_test_driver, struct auo_test_drm, drm);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, t);
	KUNIT_ASSERT_EQ(test, drmm_mode_config_init(&t->drm), 0);
	ret = drmm_connector_init(&t->drm, &t->connector, &auo_test_connector_funcs,
				  DRM_MODE_CONNECTOR_eDP, NULL);
	KUNIT_ASSERT_EQ(test, ret, 0);

	edid = drm_edid_alloc(sheet->edid, EDID_LENGTH);
	KUNIT_ASSERT_NOT_NULL(test, edid);

	mutex_lock(&t->drm.mode_config.mutex);
	drm_edid_connector_update(&t->connector, edid);
	drm_edid_connector_add_modes(&t->connector);
	mutex_unlock(&t->drm.mode_config.mutex);
	drm_edid_free(edid);

	return &t->connector;
}

static void auo_test_modes_exit(struct kunit *test)
{
	if (test->priv)
		root_device_unregister(test->priv);
}

static void auo_test_modes_match_the_edid(struct kunit *test)
{
	const struct auo_desc *desc = auo_test_desc(test);
	struct drm_connector *connector = auo_test_parse_edid(test);
	struct drm_display_mode *mode;
	unsigned int i = 0;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		KUNIT_ASSERT_LT(test, i, desc->num_modes);
		KUNIT_EXPECT_TRUE_MSG(test, drm_mode_equal(mode, &desc->modes[i]),
				      "the EDID has " DRM_MODE_FMT, DRM_MODE_ARG(mode));
		KUNIT_EXPECT_EQ(test, mode->clock, desc->modes[i].clock);
		i++;
	}
	KUNIT_EXPECT_EQ(test, i, desc->num_modes);
}

static void auo_expect_total(struct kunit *test, struct auo_range range, u32 typ,
			     struct timing_entry active, struct timing_entry front,
			     struct timing_entry sync, struct timing_entry back)
{
	KUNIT_EXPECT_EQ(test, active.min + front.min + sync.min + back.min, range.min);
	KUNIT_EXPECT_EQ(test, active.typ + front.typ + sync.typ + back.typ, typ);
	KUNIT_EXPECT_EQ(test, active.max + front.max + sync.max + back.max, range.max);
}

static void auo_test_timings_span_the_ranges(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct auo_modes modes = { .desc = auo_test_desc(test) };
	struct drm_connector *connector = auo_test_parse_edid(test);
	struct drm_display_mode *mode;
	struct display_timing timings[2];
	int num, i = 0;

	num = auo_modes_timings(&modes, ARRAY_SIZE(timings), timings);
	KUNIT_EXPECT_EQ(test, auo_modes_timings(&modes, 0, NULL), num);

	list_for_each_entry(mode, &connector->probed_modes, head) {
		struct display_timing t;

		KUNIT_ASSERT_LT(test, i, num);
		t = timings[i++];
		KUNIT_EXPECT_EQ(test, t.pixelclock.min, sheet->clock_khz.min * 1000);
		KUNIT_EXPECT_EQ(test, t.pixelclock.typ, mode->clock * 1000);
		KUNIT_EXPECT_EQ(test, t.pixelclock.max, sheet->clock_khz.max * 1000);
		auo_expect_total(test, sheet->htotal, mode->htotal,
				 t.hactive, t.hfront_porch, t.hsync_len, t.hback_porch);
		auo_expect_total(test, sheet->vtotal, mode->vtotal,
				 t.vactive, t.vfront_porch, t.vsync_len, t.vback_porch);
	}
	KUNIT_EXPECT_EQ(test, i, num);
}

static void auo_expect(struct kunit *test, const struct videomode *vm, const char *at_fault)
{
	char why[80] = "";

	KUNIT_EXPECT_EQ_MSG(test, auo_timing_allowed(auo_test_desc(test), vm, why, sizeof(why)),
			    !at_fault, "%s", at_fault ?: why);
	if (at_fault)
		KUNIT_EXPECT_PTR_EQ_MSG(test, strstr(why, at_fault), &why[0], "%s", why);
}

/* Try a field at each end of its range, and one step beyond. */
static void auo_try_range(struct kunit *test, struct videomode *vm, u32 *field, u32 rest,
			  struct auo_range range, const char *name)
{
	*field = range.min - rest - 1;
	auo_expect(test, vm, name);
	*field = range.max - rest + 1;
	auo_expect(test, vm, name);
	*field = range.max - rest;
	auo_expect(test, vm, NULL);
	*field = range.min - rest;
	auo_expect(test, vm, NULL);
}

static void auo_test_override_is_checked(struct kunit *test)
{
	const struct auo_sheet *sheet = test->param_value;
	struct drm_connector *connector = auo_test_parse_edid(test);
	struct drm_display_mode *mode;
	struct videomode vm = {};

	mode = list_first_entry_or_null(&connector->probed_modes, struct drm_display_mode, head);
	KUNIT_ASSERT_NOT_NULL(test, mode);
	vm.hactive = mode->hdisplay;
	vm.vactive = mode->vdisplay;
	vm.hback_porch = mode->htotal - mode->hdisplay;
	vm.vback_porch = mode->vtotal - mode->vdisplay;

	vm.pixelclock = (sheet->clock_khz.min - 1) * 1000;
	auo_expect(test, &vm, "clock-frequency");
	vm.pixelclock = (sheet->clock_khz.max + 1) * 1000;
	auo_expect(test, &vm, "clock-frequency");
	vm.pixelclock = sheet->clock_khz.min * 1000;
	auo_expect(test, &vm, NULL);
	vm.pixelclock = sheet->clock_khz.max * 1000;

	auo_try_range(test, &vm, &vm.hback_porch, vm.hactive, sheet->htotal, "H total");
	auo_try_range(test, &vm, &vm.vback_porch, vm.vactive, sheet->vtotal, "V total");
	auo_try_range(test, &vm, &vm.hactive, 0,
		      (struct auo_range){ mode->hdisplay, mode->hdisplay }, "hactive");
	auo_try_range(test, &vm, &vm.vactive, 0,
		      (struct auo_range){ mode->vdisplay, mode->vdisplay }, "vactive");

	vm.flags = DISPLAY_FLAGS_INTERLACED;
	auo_expect(test, &vm, "interlaced");

	/* Two halves that would wrap around to a legal total. */
	vm.hfront_porch = BIT(31);
	vm.hsync_len = BIT(31);
	auo_expect(test, &vm, "H total");
}

static struct kunit_case auo_modes_cases[] = {
	KUNIT_CASE_PARAM(auo_test_modes_match_the_edid, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_timings_span_the_ranges, sheet_gen_params),
	KUNIT_CASE_PARAM(auo_test_override_is_checked, sheet_gen_params),
	{ }
};

static struct kunit_suite auo_modes_suite = {
	.name = "panel_auo_modes",
	.exit = auo_test_modes_exit,
	.test_cases = auo_modes_cases,
};

kunit_test_suite(auo_modes_suite);
