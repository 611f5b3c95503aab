# SPDX-License-Identifier: GPL-2.0-only

include $(src)/compat/compat.mk

panel-auo-core-y := \
	panel-auo-backlight.o \
	panel-auo-debugfs.o \
	panel-auo-edid.o \
	panel-auo-modes.o \
	panel-auo-panel.o \
	panel-auo-pins.o \
	panel-auo-pm.o \
	panel-auo-rail.o \
	panel-auo-seq.o \
	panel-auo-users.o

# For panel_auo_trace.h
CFLAGS_panel-auo-seq.o := -I$(src)

obj-$(CONFIG_DRM_PANEL_AUO_CORE) += panel-auo-core.o
obj-$(CONFIG_DRM_PANEL_AUO_EDP) += panel-auo-edp.o
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
obj-$(CONFIG_DRM_PANEL_AUO_KUNIT_TEST) += kunit/
