/* SPDX-License-Identifier: GPL-2.0-only */
/* Forced ahead of every source file, so that the driver's data sheet can be linked to. */

#define KYOCERA_SHEET(name)	const struct kyocera_sheet name

extern const struct kyocera_sheet khs072_sheet;
