// SPDX-License-Identifier: GPL-2.0-only
/* The real controller, whose pixels are the module's data words. A failure ends the program. */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "kyostn.h"

#define BUSY_TRIES	200
#define BUSY_WAIT_US	5000

static bool is_raw(int fd, const drmModeConnector *connector, const void *data)
{
	(void)data;

	return connector->modes->hdisplay == KYOCERA_STN_RAW_WIDTH &&
	       connector->modes->vdisplay == KYOCERA_STN_RAW_HEIGHT &&
	       kms_is_non_desktop(fd, connector);
}

bool raw_is_card(const char *card)
{
	struct kms_output output;
	bool found = kms_open(&output, card, is_raw, NULL);

	if (!found && errno != ENODEV)
		err(EXIT_FAILURE, "cannot open %s", card);
	kms_close(&output);

	return found;
}

static void make_plain(int fd, uint32_t object, const char *name, uint64_t plain)
{
	uint64_t value;
	uint32_t id = kms_property(fd, object, name, &value);

	if (id && value != plain &&
	    drmModeObjectSetProperty(fd, object, DRM_MODE_OBJECT_ANY, id, plain))
		err(EXIT_FAILURE, "cannot reset %s", name);
}

/* Undoes whatever an earlier master has left that would alter the bits. */
static void make_transparent(const struct raw *raw)
{
	int fd = raw->output.fd;
	drmModePlaneRes *planes;
	drmModePlane *plane;
	uint32_t i;

	if (raw->output.crtc)
		drmModeSetCrtc(fd, raw->crtc, 0, 0, 0, NULL, 0, NULL);

	make_plain(fd, raw->crtc, "DEGAMMA_LUT", 0);
	make_plain(fd, raw->crtc, "CTM", 0);
	make_plain(fd, raw->crtc, "GAMMA_LUT", 0);

	drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	planes = drmModeGetPlaneResources(fd);
	for (i = 0; planes && i < planes->count_planes; i++) {
		plane = drmModeGetPlane(fd, planes->planes[i]);
		if (plane && plane->crtc_id == raw->crtc)
			drmModeSetPlane(fd, plane->plane_id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
		if (plane && (plane->crtc_id == raw->crtc || !plane->crtc_id)) {
			make_plain(fd, plane->plane_id, "rotation", DRM_MODE_ROTATE_0);
			make_plain(fd, plane->plane_id, "alpha", UINT16_MAX);
		}
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);
}

void raw_open(struct raw *raw)
{
	struct kms_output *output = &raw->output;
	int i;

	if (!kms_find(output, is_raw, NULL))
		errx(EXIT_FAILURE, "no card has the module's raw connector; run 'kyopanel check'");
	if (!drmIsMaster(output->fd))
		errx(EXIT_FAILURE, "another program has %s", output->card);

	raw->crtc = kms_pick_crtc(output);
	if (!raw->crtc)
		errx(EXIT_FAILURE, "%s has no free CRTC for the module", output->card);

	for (i = 0; i < STN_PHASES; i++) {
		if (!kms_make_buffer(output->fd, output->connector->modes, &raw->buffers[i]))
			err(EXIT_FAILURE, "cannot make a framebuffer on %s", output->card);
		raw->frames.pixels[i] = raw->buffers[i].pixels;
		raw->frames.stride = raw->buffers[i].stride;
	}

	make_transparent(raw);
}

/* The panel's driver runs the power sequence within this. */
void raw_set_on(struct raw *raw, bool on)
{
	drmModeConnector *connector = raw->output.connector;

	if (drmModeSetCrtc(raw->output.fd, raw->crtc, on ? raw->buffers[raw->phase].id : 0, 0, 0,
			   &connector->connector_id, on, on ? connector->modes : NULL))
		err(EXIT_FAILURE, "cannot switch %s %s", raw->output.card, on ? "on" : "off");
	raw->on = on;
}

/*
 * Asks for the next phase. An event on the card tells when it shows. A controller
 * stays busy only if it has no vblank, which the missing event then reports.
 */
void raw_flip(struct raw *raw)
{
	int tries;

	raw->phase = (raw->phase + 1) % STN_PHASES;
	for (tries = 0; tries < BUSY_TRIES; tries++) {
		if (!drmModePageFlip(raw->output.fd, raw->crtc, raw->buffers[raw->phase].id,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL))
			return;
		if (errno != EBUSY)
			err(EXIT_FAILURE, "cannot flip on %s", raw->output.card);
		usleep(BUSY_WAIT_US);
	}
}
