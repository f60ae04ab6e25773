/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A data sheet as data. Each model file starts with one, and the kyopanel tool
 * compiles that part of the file too.
 */

#ifndef KYOCERA_PANEL_SHEET_H
#define KYOCERA_PANEL_SHEET_H

#include "kyocera-panel-timing.h"

#define KYOCERA_MAX_TABLES	2

/**
 * struct kyocera_dimming - what the backlight's dimming input accepts
 * @min_hz: lowest PWM frequency; 0 with @max_hz if the sheet sets no range
 * @max_hz: highest PWM frequency
 * @min_pulse_ns: shortest on pulse, and shortest off pulse below 100 % duty
 * @min_percent: lowest duty
 * @full_uv: for an inverted analogue input, the highest voltage of full light
 * @dimmest_uv: the voltage of its least light; 0 for a PWM input
 */
struct kyocera_dimming {
	__u32 min_hz;
	__u32 max_hz;
	__u32 min_pulse_ns;
	__u32 min_percent;
	__u32 full_uv;
	__u32 dimmest_uv;
};

/**
 * struct kyocera_sheet - one module's data sheet
 * @part: part number; the compatible is "kyo," and this in lower case
 * @bus: the video interface, in words
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @refresh_hz: typical refresh rate
 * @tables: timing tables; one without a name is unused
 * @t4_ms: how long VDD must stay off
 * @t5_ms: from valid signals to light
 * @t6_ms: from dark to the end of the signals
 * @dimming: backlight limits
 *
 * The sheets' sequence drawings were not available: what @t4_ms, @t5_ms and
 * @t6_ms span is assumed.
 */
struct kyocera_sheet {
	const char *part;
	const char *bus;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int refresh_hz;
	struct kyocera_table tables[KYOCERA_MAX_TABLES];
	unsigned int t4_ms;
	unsigned int t5_ms;
	unsigned int t6_ms;
	struct kyocera_dimming dimming;
};

/* kyopanel has a definition of its own, which also lists the sheet. */
#ifndef KYOCERA_SHEET
#define KYOCERA_SHEET(name)	static const struct kyocera_sheet name
#endif

#endif
