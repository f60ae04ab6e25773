// SPDX-License-Identifier: GPL-2.0-only
/* "kyopanel pattern": borrows the display, and gives it back. */

#include <err.h>
#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <xf86drm.h>

#include "kyopanel.h"

#define MAX_SECONDS	86400

static void name_the_users(const char *card)
{
	char users[512] = "", user[64], command[32], target[PATH_MAX];
	long pid, previous = 0;
	glob_t fds;
	size_t i;

	if (!glob("/proc/[0-9]*/fd/*", 0, NULL, &fds)) {
		for (i = 0; i < fds.gl_pathc; i++) {
			pid = strtol(fds.gl_pathv[i] + strlen("/proc/"), NULL, 10);
			/* Init and logind only keep the card open for a session. */
			if (pid == 1 || pid == previous || pid == getpid() ||
			    !realpath(fds.gl_pathv[i], target) || strcmp(target, card))
				continue;

			read_file(command, sizeof(command), "/proc/%ld/comm", pid);
			command[strcspn(command, "\n")] = '\0';
			snprintf(user, sizeof(user), "%s (pid %ld)", command, pid);
			if (strcmp(command, "systemd-logind"))
				list_append(users, sizeof(users), user);
			previous = pid;
		}
		globfree(&fds);
	}

	if (users[0])
		warnx("%s is busy: stop %s, or switch to a text console", card, users);
	else
		warnx("%s is busy: run this as root to see who has it", card);
}

static unsigned int data_lines(const struct panel *panel)
{
	char mapping[16];

	read_file(mapping, sizeof(mapping), "%s/data-mapping", panel->node);

	return !strcmp(panel->sheet->bus, "LVDS") && strcmp(mapping, "jeida-18") ? 8 : 6;
}

/* Returns 0 on failure. Closing the card frees the buffer. */
static uint32_t make_framebuffer(const struct panel *panel, const drmModeModeInfo *mode,
				 const struct pattern *pattern)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = { };
	struct canvas canvas = {
		.width = dumb.width, .height = dumb.height, .lines = data_lines(panel),
	};
	uint32_t id;

	if (drmIoctl(panel->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return 0;

	map.handle = dumb.handle;
	if (drmIoctl(panel->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return 0;

	canvas.pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, panel->fd, map.offset);
	if (canvas.pixels == MAP_FAILED)
		return 0;

	canvas.stride = dumb.pitch / sizeof(*canvas.pixels);
	pattern_draw(pattern, &canvas);
	munmap(canvas.pixels, dumb.size);

	if (drmModeAddFB(panel->fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle, &id))
		return 0;

	return id;
}

/* A CRTC that can drive the connector and shows nothing else, or 0 */
static uint32_t idle_crtc(const struct panel *panel)
{
	drmModeEncoder *encoder = drmModeGetEncoder(panel->fd, panel->connector->encoders[0]);
	drmModeCrtc *crtc;
	uint32_t id = 0;
	int i;

	for (i = 0; encoder && !id && i < panel->resources->count_crtcs; i++) {
		crtc = drmModeGetCrtc(panel->fd, panel->resources->crtcs[i]);
		if (crtc && !crtc->mode_valid && encoder->possible_crtcs & 1U << i)
			id = crtc->crtc_id;
		drmModeFreeCrtc(crtc);
	}
	drmModeFreeEncoder(encoder);

	return id;
}

static int borrow_display(struct panel *panel, const struct pattern *pattern, long seconds)
{
	drmModeCrtc *before = panel->crtc && panel->crtc->mode_valid ? panel->crtc : NULL;
	/* The kernel lists the preferred mode first. */
	drmModeModeInfo *mode = before ? &before->mode : panel->connector->modes;
	uint32_t *connector = &panel->connector->connector_id;
	uint32_t crtc = before ? before->crtc_id : idle_crtc(panel);
	uint32_t fb = make_framebuffer(panel, mode, pattern);
	struct timespec timeout = { .tv_sec = seconds };
	sigset_t endings;
	int ret;

	sigemptyset(&endings);
	sigaddset(&endings, SIGHUP);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGQUIT);
	sigaddset(&endings, SIGTERM);
	sigprocmask(SIG_BLOCK, &endings, NULL);

	if (!fb || drmModeSetCrtc(panel->fd, crtc, fb, 0, 0, connector, 1, mode)) {
		warn("cannot show %ux%u on %s", mode->hdisplay, mode->vdisplay, panel->card);
		return EXIT_FAILURE;
	}

	fprintf(stderr, "Showing %s; Ctrl-C ends it.\n", pattern->name);
	do {
		ret = sigtimedwait(&endings, NULL, seconds ? &timeout : NULL);
	} while (ret < 0 && errno == EINTR);

	if (before)
		ret = drmModeSetCrtc(panel->fd, crtc, before->buffer_id, before->x, before->y,
				     connector, 1, mode);
	else
		ret = drmModeSetCrtc(panel->fd, crtc, 0, 0, 0, NULL, 0, NULL);
	if (ret)
		warn("cannot restore the display");

	return ret ? EXIT_FAILURE : EXIT_SUCCESS;
}

int command_pattern(const char *name, const char *seconds)
{
	const struct pattern *pattern = pattern_find(name);
	int status = EXIT_FAILURE;
	struct panel panel;
	long duration = 0;
	char *end;

	if (!pattern)
		errx(EXIT_USAGE, "unknown pattern '%s': use one of %s", name, pattern_names());

	if (seconds) {
		duration = strtol(seconds, &end, 10);
		if (*end || duration < 1 || duration > MAX_SECONDS)
			errx(EXIT_USAGE, "--seconds is '%s', but must be 1 to %d", seconds,
			     MAX_SECONDS);
	}

	if (!panel_locate(&panel))
		warnx("%s", panel.advice);
	else if (!drmIsMaster(panel.fd))
		name_the_users(panel.card);
	else
		status = borrow_display(&panel, pattern, duration);
	panel_close(&panel);

	return status;
}
