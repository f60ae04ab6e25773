// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the running system: the device tree, sysfs and the kernel log. A node
 * or a device is the path of its folder in sysfs.
 */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "kyopanel.h"

#define TREE		"/sys/firmware/devicetree/base"
#define DEFERRED	"/sys/kernel/debug/devices_deferred"

/* Returns the length, or -1. @buf always ends up a string. */
int read_file(char *buf, size_t size, const char *path_format, ...)
{
	char path[PATH_MAX];
	va_list args;
	int fd, len;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);

	buf[0] = '\0';
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return -1;

	len = read(fd, buf, size - 1);
	if (len > 0)
		buf[len] = '\0';
	close(fd);

	return len;
}

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
	return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

bool node_has(const char *node, const char *property)
{
	char path[PATH_MAX];

	return join(path, node, property) && !access(path, F_OK);
}

bool node_is_enabled(const char *node)
{
	char status[16];

	return read_file(status, sizeof(status), "%s/status", node) < 0 ||
	       !strncmp(status, "ok", 2);
}

/* Its path within the device tree */
const char *node_name(const char *node)
{
	return node + strlen(TREE);
}

static bool node_search(const char *node, bool (*match)(const char *node, void *data), void *data,
			char found[PATH_MAX])
{
	char child[PATH_MAX];
	struct dirent *entry;
	bool done = false;
	DIR *folder;

	if (match(node, data)) {
		snprintf(found, PATH_MAX, "%s", node);
		return true;
	}

	folder = opendir(node);
	if (!folder)
		return false;

	while (!done && (entry = readdir(folder)))
		if (entry->d_type == DT_DIR && entry->d_name[0] != '.' &&
		    join(child, node, entry->d_name))
			done = node_search(child, match, data, found);
	closedir(folder);

	return done;
}

bool node_find(bool (*match)(const char *node, void *data), void *data, char node[PATH_MAX])
{
	return node_search(TREE, match, data, node);
}

static bool has_phandle(const char *node, void *phandle)
{
	char own[5];

	return read_file(own, sizeof(own), "%s/phandle", node) == 4 && !memcmp(own, phandle, 4);
}

/* Finds the node that a phandle property points to. */
bool node_follow(const char *node, const char *property, char target[PATH_MAX])
{
	char phandle[5];

	return read_file(phandle, sizeof(phandle), "%s/%s", node, property) == 4 &&
	       node_find(has_phandle, phandle, target);
}

/* Finds, among the folders that @pattern matches, the device made from @node. */
bool device_find(const char *pattern, const char *node, char device[PATH_MAX])
{
	char link[PATH_MAX], target[PATH_MAX];
	bool found = false;
	glob_t paths;
	size_t i;

	if (glob(pattern, 0, NULL, &paths))
		return false;

	for (i = 0; i < paths.gl_pathc && !found; i++) {
		found = join(link, paths.gl_pathv[i], "of_node") && realpath(link, target) &&
			!strcmp(target, node);
		if (found)
			snprintf(device, PATH_MAX, "%s", paths.gl_pathv[i]);
	}
	globfree(&paths);

	return found;
}

bool device_driver(const char *device, char driver[NAME_MAX + 1])
{
	char link[PATH_MAX], target[PATH_MAX];

	if (!join(link, device, "driver") || !realpath(link, target))
		return false;

	snprintf(driver, NAME_MAX + 1, "%s", basename(target));

	return true;
}

/* Returns 1 and the reason if the probe is deferred, 0 if not, and -1 without debugfs. */
int device_deferral(const char *device, char *reason, size_t size)
{
	const char *name = basename(device);
	FILE *list = fopen(DEFERRED, "r");
	char line[512], *text;
	bool found = false;

	if (!list)
		return -1;

	while (!found && fgets(line, sizeof(line), list)) {
		text = line;
		found = !strcmp(strsep(&text, "\t"), name) && text;
		if (found)
			snprintf(reason, size, "%s",
				 *text == '\n' ? "no reason given" : strsep(&text, "\n"));
	}
	fclose(list);

	return found;
}

/* The device's last message that has @containing in it, without the prefix */
bool device_last_log(const char *device, const char *containing, char *line, size_t size)
{
	int len, fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	char record[2048], prefix[NAME_MAX + 4], *text;
	bool found = false;

	if (fd < 0)
		return false;

	snprintf(prefix, sizeof(prefix), " %s: ", basename(device));
	while ((len = read(fd, record, sizeof(record) - 1)) > 0 || (len < 0 && errno == EPIPE)) {
		record[len < 0 ? 0 : len] = '\0';
		record[strcspn(record, "\n")] = '\0';
		text = strstr(record, prefix);
		if (text && strstr(text, containing)) {
			snprintf(line, size, "%s", text + strlen(prefix));
			found = true;
		}
	}
	close(fd);

	return found;
}
