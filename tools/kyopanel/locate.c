// SPDX-License-Identifier: GPL-2.0-only
/* Follows the panel from its device tree node to its DRM connector, or says where that ends. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <xf86drm.h>

#include "kyopanel.h"

/* Records the first cause found. Returns false, for the caller to pass on. */
bool panel_blame(struct panel *panel, const char *cause, const char *format, ...)
{
	va_list args;

	if (panel->cause)
		return false;

	panel->cause = cause;
	va_start(args, format);
	vsnprintf(panel->advice, sizeof(panel->advice), format, args);
	va_end(args);

	return false;
}

static bool is_kyocera(const char *node, void *data)
{
	const struct kyocera_sheet *sheet = NULL;
	struct panel *panel = data;
	char list[256];
	int at, len = read_file(list, sizeof(list), "%s/compatible", node);

	for (at = 0; at < len && !sheet; at += strlen(list + at) + 1)
		if (strchr(list + at, ','))
			sheet = model_find(list + at);
	if (sheet)
		panel->sheet = sheet;

	return sheet;
}

static bool is_enabled_kyocera(const char *node, void *panel)
{
	return node_is_enabled(node) && is_kyocera(node, panel);
}

static bool find_node(struct panel *panel)
{
	if (node_find(is_enabled_kyocera, panel, panel->node))
		return true;

	if (node_find(is_kyocera, panel, panel->node))
		return panel_blame(panel, "no-node", "The Kyocera node %s is disabled.",
				   node_name(panel->node));

	return panel_blame(panel, "no-node",
			   "No Kyocera node is in the device tree. Add the overlay, and reboot.");
}

static bool find_driver(struct panel *panel)
{
	char name[NAME_LEN], ours[2 * NAME_LEN], driver[NAME_MAX + 1], text[512];
	int deferred;

	model_short_name(panel->sheet, name);
	snprintf(ours, sizeof(ours), "panel-kyocera-%s", name);

	if (!device_find("/sys/bus/platform/devices/*", panel->node, panel->device))
		return panel_blame(panel, "no-device",
				   "The kernel made no device of %s. Move the node to the root.",
				   node_name(panel->node));

	if (device_driver(panel->device, driver))
		return !strcmp(driver, ours) ||
		       panel_blame(panel, "wrong-driver",
				   "%s has the panel. Leave only the Kyocera compatible in its node.",
				   driver);

	if (!node_has("/sys/bus/platform/drivers", ours))
		return panel_blame(panel, "module-not-loaded",
				   "The module is not loaded. Run 'modprobe %s'; if that fails, install the drivers for this kernel.",
				   ours);

	deferred = device_deferral(panel->device, text, sizeof(text));
	if (deferred > 0)
		return panel_blame(panel, "probe-deferred",
				   "The probe is deferred (%s). Load or enable what it waits for.",
				   text);

	if (device_last_log(panel->device, ": error -", text, sizeof(text)))
		return panel_blame(panel, "probe-refused", "The probe was refused: %s", text);

	if (device_last_log(panel->device, "Error applying setting", text, sizeof(text)))
		return panel_blame(panel, "pin-conflict",
				   "Another device has one of the panel's pins. 'dmesg | grep already' names it; disable it.");

	return panel_blame(panel, "not-bound", "The driver is not bound. %s",
			   deferred < 0 ? "To learn why, run this as root with debugfs mounted." :
					  "The kernel log does not say why.");
}

/* No connector names its panel, but each of these has a physical size of its own. */
static bool is_our_connector(const struct panel *panel, const drmModeConnector *connector)
{
	return connector && connector->count_modes &&
	       connector->mmWidth == panel->sheet->width_mm &&
	       connector->mmHeight == panel->sheet->height_mm;
}

static bool search_card(struct panel *panel, const char *card)
{
	drmModeEncoder *encoder;
	int i;

	panel->fd = open(card, O_RDWR | O_CLOEXEC);
	if (panel->fd < 0)
		return false;

	snprintf(panel->card, sizeof(panel->card), "%s", card);
	panel->resources = drmModeGetResources(panel->fd);

	for (i = 0; panel->resources && i < panel->resources->count_connectors; i++) {
		panel->connector = drmModeGetConnector(panel->fd, panel->resources->connectors[i]);
		if (is_our_connector(panel, panel->connector)) {
			encoder = drmModeGetEncoder(panel->fd, panel->connector->encoder_id);
			if (encoder)
				panel->crtc = drmModeGetCrtc(panel->fd, encoder->crtc_id);
			drmModeFreeEncoder(encoder);
			return true;
		}
		drmModeFreeConnector(panel->connector);
		panel->connector = NULL;
	}

	panel_close(panel);

	return false;
}

static bool blame_controller(struct panel *panel)
{
	char node[PATH_MAX], device[PATH_MAX], driver[NAME_MAX + 1], reason[512];
	const char *cause = "controller-not-bound";

	if (!node_follow(panel->node, "port/endpoint/remote-endpoint", node) &&
	    !node_follow(panel->node, "port/endpoint@0/remote-endpoint", node))
		return panel_blame(panel, cause,
				   "The controller is not bound: the panel's port leads nowhere.");

	/* Up from the far endpoint, to the node of a device */
	while (!node_has(node, "compatible") && strchr(node_name(node), '/'))
		*strrchr(node, '/') = '\0';

	if (!node_is_enabled(node))
		return panel_blame(panel, cause, "The controller is not bound: %s is disabled.",
				   node_name(node));

	if (device_find("/sys/bus/*/devices/*", node, device)) {
		if (device_deferral(device, reason, sizeof(reason)) > 0)
			return panel_blame(panel, cause,
					   "The controller is not bound: %s is deferred (%s).",
					   node_name(node), reason);
		if (device_driver(device, driver))
			return panel_blame(panel, cause,
					   "The controller is not bound: %s has %s, but no DRM device shows the panel. Look for errors in dmesg.",
					   driver, node_name(node));
	}

	return panel_blame(panel, cause,
			   "The controller is not bound: %s has no driver. Load its module.",
			   node_name(node));
}

static bool find_connector(struct panel *panel)
{
	bool found = false, denied = false;
	glob_t cards;
	size_t i;

	if (!glob("/dev/dri/card*", 0, NULL, &cards)) {
		for (i = 0; i < cards.gl_pathc && !found; i++) {
			denied |= access(cards.gl_pathv[i], R_OK | W_OK) != 0;
			found = search_card(panel, cards.gl_pathv[i]);
		}
		globfree(&cards);
	}

	if (!found && denied)
		return panel_blame(panel, "no-access",
				   "Cannot open /dev/dri. Run this as root, or in the video group.");

	return found || blame_controller(panel);
}

bool panel_locate(struct panel *panel)
{
	*panel = (struct panel){ .fd = -1 };

	return find_node(panel) && find_driver(panel) && find_connector(panel);
}

void panel_close(struct panel *panel)
{
	drmModeFreeCrtc(panel->crtc);
	drmModeFreeConnector(panel->connector);
	drmModeFreeResources(panel->resources);
	if (panel->fd >= 0)
		close(panel->fd);

	panel->crtc = NULL;
	panel->connector = NULL;
	panel->resources = NULL;
	panel->fd = -1;
}
