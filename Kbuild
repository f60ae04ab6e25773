# SPDX-License-Identifier: GPL-2.0-only

# Only the KUnit kernel has a Kconfig entry that sets these two.
export CONFIG_DRM_PANEL_KYOCERA ?= m

# Defines HAVE_<function> for kyocera-panel-compat.h if a header declares it.
kyocera-have = $(shell grep -qsw $(1) $(srctree)/include/$(2) && echo -DHAVE_$(1))
subdir-ccflags-y := $(call kyocera-have,of_property_present,linux/of.h) \
		    $(call kyocera-have,pwm_apply_might_sleep,linux/pwm.h) \
		    $(call kyocera-have,hrtimer_setup,linux/hrtimer.h) \
		    $(call kyocera-have,drm_of_get_panel_orientation,drm/drm_of.h)

obj-$(CONFIG_DRM_PANEL_KYOCERA) += drivers/

# Not even "make clean" may look for the tests: the DKMS sources lack them.
ifdef CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST
obj-y += kunit/
endif
