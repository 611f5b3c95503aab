# SPDX-License-Identifier: GPL-2.0-only
# What Kconfig would do in a kernel tree, and the feature tests for compat.h.

auo-compat := $(patsubst %/,%,$(dir $(abspath $(lastword $(MAKEFILE_LIST)))))
auo-unset = $(strip $(foreach o,$1,$(if $(CONFIG_$o),,CONFIG_$o)))

auo-lacks := $(call auo-unset,MODULES OF GPIOLIB DRM DRM_PANEL BACKLIGHT_CLASS_DEVICE \
			      VIDEOMODE_HELPERS)
auo-edp-lacks := $(strip $(call auo-unset,DRM_DISPLAY_DP_HELPER DRM_KMS_HELPER) \
		 $(if $(CONFIG_DRM_DP_AUX_BUS),,$(call auo-unset,DRM_DISPLAY_DP_AUX_BUS)))

# "make clean" reads no configuration, and modpost would repeat the warning.
ifneq ($(and $(CONFIG_GCC_VERSION)$(CONFIG_CC_VERSION_TEXT),$(filter %/Makefile.build,$(MAKEFILE_LIST))),)
ifeq ($(shell expr $(VERSION) \* 1000 + $(PATCHLEVEL) \< 6001),1)
$(error Linux 6.1 or later is needed; these headers are for $(VERSION).$(PATCHLEVEL))
endif
ifneq ($(auo-lacks),)
$(error this kernel lacks $(auo-lacks); see "Kernel options" in Documentation/install.rst)
endif
ifneq ($(auo-edp-lacks),)
$(warning not building panel-auo-edp: this kernel lacks $(auo-edp-lacks), \
	which CONFIG_DRM_PANEL_EDP=m selects)
endif
endif

CONFIG_DRM_PANEL_AUO_CORE := m
CONFIG_DRM_PANEL_AUO_EDP := $(if $(auo-edp-lacks),,m)
CONFIG_DRM_PANEL_AUO_LVDS := m

# Vendor kernels backport, so ask the headers and not the version number. Each
# probe looks for the very thing that its user needs, never for something that came with it.
auo-has = $(if $(shell grep -sE '$3' $(srctree)/include/$2),-DAUO_HAVE_$1)

subdir-ccflags-y += \
	$(call auo-has,PANEL_GET,drm/drm_panel.h,drm_panel .drm_panel_get\b) \
	$(call auo-has,FIND_AND_GET_BRIDGE,drm/drm_bridge.h,drm_bridge .of_drm_find_and_get_bridge\b) \
	$(call auo-has,DEVM_PANEL_ADD,drm/drm_panel.h,int devm_drm_panel_add\b) \
	$(call auo-has,DRM_OF_ORIENTATION,drm/drm_of.h,drm_of_get_panel_orientation) \
	$(call auo-has,EDID_ADD_MODES,drm/drm_edid.h,drm_edid_connector_add_modes) \
	$(call auo-has,DPCD_SET_POWERED,drm/display/drm_dp_helper.h,drm_dp_dpcd_set_powered) \
	$(call auo-has,GPIO_SET_RESULT,linux/gpio/consumer.h,^int gpiod_set_value_cansleep\b) \
	$(call auo-has,PWM_MIGHT_SLEEP,linux/pwm.h,pwm_apply_might_sleep) \
	$(call auo-has,PWM_STATE_HW,linux/pwm.h,pwm_get_state_hw) \
	$(call auo-has,PWM_STATE_RESULT,linux/pwm.h,int .\*get_state\W) \
	$(call auo-has,PWMCHIP_ALLOC,linux/pwm.h,devm_pwmchip_alloc) \
	$(call auo-has,PROPERTY_PRESENT,linux/of.h,of_property_present) \
	$(call auo-has,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\b) \
	$(call auo-has,VOID_REMOVE,linux/platform_device.h,void .\*remove\W) \
	$(call auo-has,HEX_H,linux/hex.h,hex2bin) \
	$(call auo-has,DRM_DATE,drm/drm_drv.h,char .date;) \
	$(call auo-has,FBDEV_SHMEM_H,drm/drm_fbdev_shmem.h,drm_fbdev_shmem) \
	$(call auo-has,FBDEV_GENERIC_H,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call auo-has,DRM_CLIENTS,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call auo-has,BARE_NAMESPACE,linux/module.h,import_ns. __stringify) \
	-idirafter $(auo-compat)/fallback -include $(auo-compat)/compat.h

# For vboard-rockchip.h alone, so they are run only when it is built.
auo-analogix-flags = \
	$(call auo-has,ANALOGIX_POWER_ON_START,drm/bridge/analogix_dp.h,power_on_start) \
	$(call auo-has,ANALOGIX_FINISH_PROBE,drm/bridge/analogix_dp.h,analogix_dp_finish_probe) \
	$(call auo-has,ANALOGIX_CONNECTOR,drm/bridge/analogix_dp.h,skip_connector)

# For modinfo, in one object of each module. In a kernel's tree the kernel's version serves.
auo-version := $(shell sh $(auo-compat)/../tools/version.sh)
$(foreach o,core/panel panel-auo-edp panel-auo-lvds, \
	$(eval CFLAGS_$o.o += -DAUO_VERSION='"$(auo-version)"'))
