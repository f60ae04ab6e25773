// SPDX-License-Identifier: GPL-2.0-only
/* Collects the rows of "kyopanel check", and prints them as a table or as JSON. */

#include <stdio.h>
#include <stdlib.h>

#include "kyopanel.h"

static const char * const verdict_names[] = {
	[OK] = "ok", [WARNING] = "warning", [UNKNOWN] = "unknown", [BAD] = "bad",
};

static struct row {
	char item[2 * NAME_LEN], value[LIMIT_LEN], limit[LIMIT_LEN];
	enum verdict verdict;
} rows[2 * KYOCERA_NUM_QUANTITIES];

static unsigned int num_rows;

void report_row(const char *item, const char *value, const char *limit, enum verdict verdict)
{
	struct row *row = &rows[num_rows++];

	snprintf(row->item, sizeof(row->item), "%s", item);
	snprintf(row->value, sizeof(row->value), "%s", value);
	snprintf(row->limit, sizeof(row->limit), "%s", limit);
	row->verdict = verdict;
}

static void json_member(const char *key, const char *text, const char *after)
{
	printf("\"%s\": ", key);
	if (!text) {
		printf("null%s", after);
		return;
	}

	putchar('"');
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			printf("\\%c", *text);
		else if (*text < ' ' || *text > '~')
			printf("\\u%04x", (unsigned char)*text);
		else
			putchar(*text);
	}
	printf("\"%s", after);
}

static void print_json(const struct panel *panel)
{
	unsigned int i;

	printf("{\n  \"ok\": %s,\n  ", panel->cause ? "false" : "true");
	json_member("cause", panel->cause, ",\n  ");
	json_member("advice", panel->cause ? panel->advice : NULL, ",\n  ");
	json_member("module", panel->sheet ? panel->sheet->part : NULL, ",\n  ");
	json_member("node", panel->sheet ? node_name(panel->node) : NULL, ",\n  ");
	printf("\"rows\": [");

	for (i = 0; i < num_rows; i++) {
		printf("%s\n    { ", i ? "," : "");
		json_member("item", rows[i].item, ", ");
		json_member("value", rows[i].value, ", ");
		json_member("limit", rows[i].limit, ", ");
		json_member("verdict", verdict_names[rows[i].verdict], " }");
	}
	printf("%s]\n}\n", num_rows ? "\n  " : "");
}

static void print_table(const struct panel *panel)
{
	unsigned int i;

	if (panel->sheet)
		printf("%s at %s\n\n", panel->sheet->part, node_name(panel->node));

	if (num_rows)
		printf("%-26s %-15s %-29s %s\n", "", "value", "limit", "verdict");
	for (i = 0; i < num_rows; i++)
		printf("%-26s %-15s %-29s %s\n", rows[i].item, rows[i].value, rows[i].limit,
		       verdict_names[rows[i].verdict]);

	printf("%s%s\n", num_rows ? "\n" : "", panel->cause ? panel->advice : "All is well.");
}

/* Returns the exit status. */
int report_print(const struct panel *panel, bool json)
{
	if (json)
		print_json(panel);
	else
		print_table(panel);

	return panel->cause ? EXIT_FAILURE : EXIT_SUCCESS;
}
