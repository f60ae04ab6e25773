# SPDX-License-Identifier: GPL-2.0-only

PROGRAM ?= kyopanel
FDT_LIBS ?= -lfdt

DRIVERS := ../../drivers
SHARED := $(patsubst %,$(DRIVERS)/kyocera-panel-%.c,binding dimming node timing) \
	  $(sort $(filter-out %.mod.c,$(wildcard $(DRIVERS)/panel-kyocera-*.c)))
MAIN ?= main.c
SOURCES := $(MAIN) $(filter-out main.c,$(wildcard *.c)) ../lib/kms.c $(SHARED)

NEEDS := libfdt.h
OWN_CFLAGS := -include sheets.h
OWN_LIBS := $(FDT_LIBS)

include ../lib/tool.mk
