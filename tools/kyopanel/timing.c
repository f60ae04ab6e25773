// SPDX-License-Identifier: GPL-2.0-only
/* "kyopanel timing" */

#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kyopanel.h"

/* In integers, as 33.2 has no exact binary form. Any clock past 32 bits reads as the largest. */
static bool parse_clock(const char *text, uint32_t *hz)
{
	const char *point = NULL, *end;
	int exponent = 0, digits = 0;
	uint64_t value = 0;

	for (end = text; isdigit((unsigned char)*end) || (*end == '.' && !point); end++) {
		if (*end == '.') {
			point = end;
			continue;
		}
		if (++digits > 18)
			return false;
		value = value * 10 + (*end - '0');
		exponent -= !!point;
	}

	end += strspn(end, " ");
	if (*end && strchr("kKmM", *end))
		exponent += tolower((unsigned char)*end++) == 'k' ? 3 : 6;
	if (!digits || (*end && strcasecmp(end, "Hz")))
		return false;

	for (; exponent > 0 && value <= UINT32_MAX; exponent--)
		value *= 10;
	for (; exponent < 0; exponent++, value /= 10)
		if (value % 10)
			return false;

	*hz = value > UINT32_MAX ? UINT32_MAX : value;

	return true;
}

static int refuse_clock(const struct kyocera_sheet *sheet, const struct kyocera_table *table,
			const char *clock)
{
	struct kyocera_rule range = kyocera_table_range(table, KYOCERA_CLOCK);
	uint32_t low = range.min / 1000, high = range.max / 1000;
	struct kyocera_timing timing;

	while (!solve(sheet, table, low * 1000, &timing))
		low++;
	while (!solve(sheet, table, high * 1000, &timing))
		high--;

	warnx("the %s has no legal timing at %s%s; clocks from %.3f MHz to %.3f MHz work",
	      sheet->part, clock, strpbrk(clock, "kKmMzZ") ? "" : " Hz", low / 1e3, high / 1e3);

	return EXIT_FAILURE;
}

static void print_node(const struct kyocera_table *table, const struct kyocera_timing *timing)
{
	enum kyocera_quantity size;

	if (table->selected_by)
		printf("%s;\n", table->selected_by);

	puts("panel-timing {");
	for (size = 0; size < KYOCERA_NUM_SIZES; size++)
		printf("\t%s = <%u>;\n", kyocera_quantity_name(size), timing->field[size]);
	puts("};");
}

/* On several lines, because the firmware cuts one at 98 characters */
static void print_config_txt(const struct kyocera_sheet *sheet, bool de_only, const __u32 *f)
{
	char name[NAME_LEN];

	model_short_name(sheet, name);
	printf("dtoverlay=kyocera-%s%s\n", name, de_only ? ",de-only" : "");
	printf("dtparam=clock-frequency=%u\n", f[KYOCERA_CLOCK]);
	printf("dtparam=hfp=%u,hsync=%u,hbp=%u\n", f[KYOCERA_HFRONT], f[KYOCERA_HSYNC],
	       f[KYOCERA_HBACK]);
	printf("dtparam=vfp=%u,vsync=%u,vbp=%u\n", f[KYOCERA_VFRONT], f[KYOCERA_VSYNC],
	       f[KYOCERA_VBACK]);
}

int command_timing(const char *model, const char *clock, bool de_only, bool config_txt)
{
	const struct kyocera_sheet *sheet = model_find(model);
	const struct kyocera_table *table;
	struct kyocera_timing timing;
	struct kyocera_ratio rate;
	double refresh;
	uint32_t hz;

	if (!sheet)
		errx(EXIT_USAGE, "unknown model '%s': use one of %s", model, model_names());

	table = &sheet->tables[de_only];
	if (!table->name)
		errx(EXIT_USAGE, "--de-only does not apply: the %s has one timing table",
		     sheet->part);
	if (!clock)
		errx(EXIT_USAGE, "'timing' needs --clock FREQ");
	if (!parse_clock(clock, &hz))
		errx(EXIT_USAGE,
		     "cannot read '%s' as whole hertz: write 36MHz, 36000kHz, 33.2M or 36000000",
		     clock);

	if (!solve(sheet, table, hz, &timing))
		return refuse_clock(sheet, table, clock);

	rate = kyocera_timing_measure(&timing, KYOCERA_FRAME_RATE);
	refresh = rate.num / 1e3 / rate.den;
	if (refresh < sheet->refresh_hz - 10)
		warnx("the sheet allows %.2f Hz, but warns that a low rate flickers", refresh);

	printf("%s %s at %.2f Hz%s\n", config_txt ? "#" : "/*", sheet->part, refresh,
	       config_txt ? "" : " */");
	if (config_txt)
		print_config_txt(sheet, de_only, timing.field);
	else
		print_node(table, &timing);

	return EXIT_SUCCESS;
}
