/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef KYOPANEL_H
#define KYOPANEL_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include <xf86drmMode.h>

#include "kyocera-panel-sheet.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define PRINTF(format_arg)	__attribute__((format(printf, format_arg, format_arg + 1)))

#define EXIT_USAGE	2
#define NAME_LEN	32
#define LIMIT_LEN	(2 * KYOCERA_VALUE_LEN + 16)

/* models.c */
void list_append(char *list, size_t size, const char *word);
const struct kyocera_sheet *model_find(const char *name);
const char *model_names(void);
void model_short_name(const struct kyocera_sheet *sheet, char name[NAME_LEN]);
void rule_format_limit(const struct kyocera_rule *rule, char buf[LIMIT_LEN]);
int command_list(void);

/* solve.c */
bool solve(const struct kyocera_sheet *sheet, const struct kyocera_table *table, uint32_t clock,
	   struct kyocera_timing *timing);

/* timing.c */
int command_timing(const char *model, const char *clock, bool de_only, bool config_txt);

/* system.c: the device tree, sysfs and the kernel log */
PRINTF(3) int read_file(char *buf, size_t size, const char *path_format, ...);
bool node_has(const char *node, const char *property);
bool node_is_enabled(const char *node);
const char *node_name(const char *node);
bool node_find(bool (*match)(const char *node, void *data), void *data, char node[PATH_MAX]);
bool node_follow(const char *node, const char *property, char target[PATH_MAX]);
bool device_find(const char *pattern, const char *node, char device[PATH_MAX]);
bool device_driver(const char *device, char driver[NAME_MAX + 1]);
int device_deferral(const char *device, char *reason, size_t size);
bool device_last_log(const char *device, const char *containing, char *line, size_t size);

/* locate.c */
struct panel {
	const struct kyocera_sheet *sheet;
	char node[PATH_MAX];
	char device[PATH_MAX];
	char card[NAME_LEN];
	int fd;
	drmModeRes *resources;
	drmModeConnector *connector;
	drmModeCrtc *crtc;		/* NULL while none drives the connector */

	const char *cause;		/* why there is no picture, as a keyword */
	char advice[1024];		/* and in words */
};

bool panel_locate(struct panel *panel);
void panel_close(struct panel *panel);
PRINTF(3) bool panel_blame(struct panel *panel, const char *cause, const char *format, ...);

/* report.c */
enum verdict { OK, WARNING, UNKNOWN, BAD };

void report_row(const char *item, const char *value, const char *limit, enum verdict verdict);
int report_print(const struct panel *panel, bool json);

/* check.c */
int command_check(bool json);

/* draw.c */
struct canvas {
	uint32_t *pixels;		/* XRGB8888 */
	unsigned int width, height;
	unsigned int stride;		/* in pixels */
	unsigned int lines;		/* data lines a colour */
};

struct pattern {
	const char *name;
	void (*draw)(const struct canvas *canvas);
	uint32_t background;
};

const struct pattern *pattern_find(const char *name);
const char *pattern_names(void);
void pattern_draw(const struct pattern *pattern, const struct canvas *canvas);

/* pattern.c */
int command_pattern(const char *name, const char *seconds);

#endif
