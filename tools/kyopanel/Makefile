# SPDX-License-Identifier: GPL-2.0-only

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g
DRM_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags libdrm 2>/dev/null)
DRM_LIBS ?= $(shell $(PKG_CONFIG) --libs libdrm 2>/dev/null)
PROGRAM ?= kyopanel

DRIVERS := ../../drivers
SOURCES := $(wildcard *.c) $(DRIVERS)/kyocera-panel-timing.c \
	   $(sort $(filter-out %.mod.c,$(wildcard $(DRIVERS)/panel-kyocera-*.c)))

# Always built, since the last build may have been for another machine.
.PHONY: all clean
all:
	$(if $(DRM_LIBS),,$(error kyopanel needs libdrm: install libdrm-dev and $(PKG_CONFIG), \
		or set DRM_CFLAGS and DRM_LIBS))
	$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra -include sheets.h \
		-I$(DRIVERS) $(DRM_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
		-o $(PROGRAM) $(SOURCES) $(DRM_LIBS)

clean:
	$(RM) $(PROGRAM)
