# SPDX-License-Identifier: GPL-2.0-only

# Only the KUnit kernel has a Kconfig entry that sets these two.
export CONFIG_DRM_PANEL_KYOCERA ?= m

obj-$(CONFIG_DRM_PANEL_KYOCERA) += drivers/

# Not even "make clean" may look for the tests: the DKMS sources lack them.
ifdef CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST
obj-y += kunit/
endif
