# SPDX-License-Identifier: GPL-2.0-only

include $(src)/compat/compat.mk

panel-auo-core-y := \
	core/backlight.o \
	core/debugfs.o \
	core/dt.o \
	core/edid.o \
	core/levels.o \
	core/light.o \
	core/modes.o \
	core/panel.o \
	core/pins.o \
	core/pm.o \
	core/power.o \
	core/pwm.o \
	core/rail.o \
	core/seq.o \
	core/signals.o \
	core/timer.o \
	core/users.o

# For core/trace.h
CFLAGS_core/signals.o := -I$(src)

obj-$(CONFIG_DRM_PANEL_AUO_CORE) += panel-auo-core.o
obj-$(CONFIG_DRM_PANEL_AUO_EDP) += panel-auo-edp.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_KUNIT_TEST) += kunit/
