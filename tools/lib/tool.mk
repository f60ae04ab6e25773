# SPDX-License-Identifier: GPL-2.0-only
# What the programs' Makefiles share. Each sets PROGRAM and SOURCES first.

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g
DRM_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags libdrm 2>/dev/null)
DRM_LIBS ?= $(shell $(PKG_CONFIG) --libs libdrm 2>/dev/null)
VERSION := $(shell sed -n 's/^PACKAGE_VERSION=//p' ../../dkms.conf)

# Always built, since the last build may have been for another machine.
.PHONY: all clean
all:
	$(if $(DRM_LIBS),,$(error $(notdir $(CURDIR)) needs libdrm: install libdrm-dev and \
		$(PKG_CONFIG), or set DRM_CFLAGS and DRM_LIBS))
	$(if $(NEEDS),@echo "#include <$(NEEDS)>" | $(CC) $(DRM_CFLAGS) $(CPPFLAGS) -E - >/dev/null 2>&1 || \
		{ echo "$(notdir $(CURDIR)) needs $(NEEDS): install $(NEEDS:.h=)-dev" >&2; exit 1; })
	$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='$(VERSION)' -Wall -Wextra \
		-I. -I../lib -I../../drivers $(OWN_CFLAGS) $(DRM_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
		$(LDFLAGS) -o $(PROGRAM) $(SOURCES) $(DRM_LIBS) $(OWN_LIBS)

clean:
	$(RM) $(PROGRAM)
