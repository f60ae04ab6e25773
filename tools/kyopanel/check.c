// SPDX-License-Identifier: GPL-2.0-only
/* "kyopanel check": judges what the controller is really doing. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <xf86drm.h>

#include "kyopanel.h"

#define MEASURED_FRAMES		60
/* Within this, a measured clock is the one asked for, and may sit on a limit. */
#define NOISE_PERCENT		0.1
#define TOLERANCE_PERCENT	2

static const struct kyocera_table *table_in_force(const struct panel *panel)
{
	const struct kyocera_table *tables = panel->sheet->tables;
	unsigned int i;

	for (i = 1; i < KYOCERA_MAX_TABLES && tables[i].name; i++)
		if (node_has(panel->node, tables[i].selected_by))
			return &tables[i];

	return tables;
}

static struct kyocera_timing timing_of(const drmModeModeInfo *m)
{
	return (struct kyocera_timing){ {
		[KYOCERA_CLOCK] = m->clock > UINT32_MAX / 1000 ? UINT32_MAX : m->clock * 1000,
		/* A sync without a polarity is not known to be the negative one asked for. */
		KYOCERA_H(m->hdisplay, m->hsync_start - m->hdisplay, m->hsync_end - m->hsync_start,
			  m->htotal - m->hsync_end, !(m->flags & DRM_MODE_FLAG_NHSYNC)),
		KYOCERA_V(m->vdisplay, m->vsync_start - m->vdisplay, m->vsync_end - m->vsync_start,
			  m->vtotal - m->vsync_end, !(m->flags & DRM_MODE_FLAG_NVSYNC)),
		/* No mode shows this; the driver has checked it. */
		[KYOCERA_DE_ACTIVE] = 1,
		[KYOCERA_INTERLACED] = !!(m->flags & DRM_MODE_FLAG_INTERLACE),
		[KYOCERA_DOUBLESCAN] = !!(m->flags & DRM_MODE_FLAG_DBLSCAN),
		[KYOCERA_DOUBLECLK] = !!(m->flags & DRM_MODE_FLAG_DBLCLK),
	} };
}

static bool judge_row(const char *prefix, const struct kyocera_rule *rule,
		      const struct kyocera_timing *timing)
{
	enum kyocera_verdict verdict = kyocera_rule_check(rule, timing);
	char item[2 * NAME_LEN], value[KYOCERA_VALUE_LEN], limit[LIMIT_LEN];

	snprintf(item, sizeof(item), "%s%s", prefix, kyocera_quantity_name(rule->quantity));
	kyocera_quantity_format(rule->quantity, kyocera_rule_value(rule, timing), value);
	rule_format_limit(rule, limit);
	report_row(item, value, limit,
		   verdict == KYOCERA_LEGAL ? OK : verdict == KYOCERA_DOUBTFUL ? WARNING : BAD);

	return verdict < KYOCERA_ILLEGAL;
}

static bool is_offered(const struct panel *panel, const struct kyocera_timing *timing)
{
	const drmModeModeInfo *mode = panel->connector->modes;
	struct kyocera_timing offered;

	for (; mode < panel->connector->modes + panel->connector->count_modes; mode++) {
		offered = timing_of(mode);
		if (mode->type & DRM_MODE_TYPE_DRIVER && !memcmp(&offered, timing, sizeof(offered)))
			return true;
	}

	return false;
}

static void check_mode(struct panel *panel, const struct kyocera_table *table,
		       const struct kyocera_timing *timing)
{
	char reason[KYOCERA_REASON_LEN];
	const struct kyocera_rule *why;
	unsigned int i;

	for (i = 0; i < table->num_rules; i++)
		if (table->rules[i].quantity != KYOCERA_DE_ACTIVE)
			judge_row("", &table->rules[i], timing);

	if (kyocera_timing_check(table, timing, &why) < KYOCERA_ILLEGAL)
		return;

	kyocera_rule_explain(why, timing, reason);
	panel_blame(panel, "illegal-mode", "The running mode is outside the data sheet: %s. %s",
		    reason, is_offered(panel, timing) ?
		    "It is offered only because strict_timings is off." :
		    "The driver never offered it: look at video= and the compositor's settings.");
}

static int wait_frames(const struct panel *panel, unsigned int frames, drmVBlank *vblank)
{
	unsigned int pipe = 0;

	while (panel->resources->crtcs[pipe] != panel->crtc->crtc_id)
		pipe++;

	vblank->request.type = DRM_VBLANK_RELATIVE | pipe << DRM_VBLANK_HIGH_CRTC_SHIFT;
	vblank->request.sequence = frames;

	return drmWaitVBlank(panel->fd, vblank) ? errno : 0;
}

/* Returns 0 or an errno. In short waits, as the kernel gives up on one after three seconds. */
static int measure_frame_rate(const struct panel *panel, double *hz)
{
	drmVBlank first, last;
	int ret = wait_frames(panel, 1, &first);

	for (last = first; !ret && last.reply.sequence - first.reply.sequence < MEASURED_FRAMES; )
		ret = wait_frames(panel, 1, &last);
	if (ret)
		return ret;

	*hz = (last.reply.sequence - first.reply.sequence) /
	      (last.reply.tval_sec - first.reply.tval_sec +
	       (last.reply.tval_usec - first.reply.tval_usec) / 1e6);

	return 0;
}

static bool depends_on_clock(enum kyocera_quantity quantity)
{
	return quantity == KYOCERA_CLOCK || quantity >= KYOCERA_LINE_PERIOD;
}

static void check_clock(struct panel *panel, const struct kyocera_table *table,
			struct kyocera_timing timing)
{
	double hz, error, asked = timing.field[KYOCERA_CLOCK];
	char value[LIMIT_LEN], limit[LIMIT_LEN], name[NAME_LEN];
	int ret = measure_frame_rate(panel, &hz);
	unsigned int i;
	bool good;

	snprintf(limit, sizeof(limit), "%.0f Hz within %d %%", asked, TOLERANCE_PERCENT);
	if (ret) {
		/* A controller may lack the interrupt. One that has it must deliver. */
		report_row("real clock", "no vblank", limit, ret == EBUSY ? BAD : UNKNOWN);
		if (ret == EBUSY)
			panel_blame(panel, "no-vblank",
				    "There is no vblank, so the real clock cannot be measured. The controller may not be scanning out.");
		return;
	}

	hz *= (double)panel->crtc->mode.htotal * panel->crtc->mode.vtotal;
	error = 100 * (hz > asked ? hz - asked : asked - hz) / asked;
	if (error > NOISE_PERCENT)
		timing.field[KYOCERA_CLOCK] = hz < UINT32_MAX ? (__u32)(hz / 1000 + 0.5) * 1000 :
								UINT32_MAX;

	good = error <= TOLERANCE_PERCENT;
	snprintf(value, sizeof(value), "%.0f Hz", hz);
	report_row("real clock", value, limit, good ? OK : BAD);

	for (i = 0; i < table->num_rules; i++)
		if (depends_on_clock(table->rules[i].quantity))
			good &= judge_row("real ", &table->rules[i], &timing);

	model_short_name(panel->sheet, name);
	if (!good)
		panel_blame(panel, "wrong-clock",
			    "The SoC makes %.3f MHz, not %.3f MHz. Set its video PLL, or try 'kyopanel timing %s --clock %.3fM'.",
			    hz / 1e6, asked / 1e6, name, hz / 1e6);
}

/* The folder of the driver's own backlight, or of the outside one */
static bool find_backlight(const struct panel *panel, char folder[PATH_MAX])
{
	char node[PATH_MAX];

	if (!node_follow(panel->node, "backlight", node))
		snprintf(node, sizeof(node), "%s", panel->node);
	if (!device_find("/sys/class/backlight/*/device", node, folder))
		return false;

	*strrchr(folder, '/') = '\0';

	return true;
}

static void check_backlight(struct panel *panel)
{
	static const struct {
		const char *file;
		bool zero;
		const char *fix;
	} settings[] = {
		{ "bl_power", true, "Write 0 to it." },
		{ "brightness", false, "Write a higher level to it." },
		{ "actual_brightness", false, "Look in dmesg for what failed to switch on." },
	};
	char folder[PATH_MAX], value[16];
	unsigned int i;
	bool good;

	if (!find_backlight(panel, folder)) {
		report_row("backlight", "not in the tree", "", UNKNOWN);
		return;
	}

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		if (read_file(value, sizeof(value), "%s/%s", folder, settings[i].file) < 1)
			continue;

		value[strcspn(value, "\n")] = '\0';
		good = !strcmp(value, "0") == settings[i].zero;
		report_row(settings[i].file, value, settings[i].zero ? "0" : "at least 1",
			   good ? OK : BAD);
		if (!good)
			panel_blame(panel, "backlight-off", "The backlight is off: %s/%s is %s. %s",
				    folder, settings[i].file, value, settings[i].fix);
	}
}

static bool is_running(const struct panel *panel)
{
	const drmModeConnector *connector = panel->connector;
	bool on = panel->crtc && panel->crtc->mode_valid;
	drmModePropertyRes *property;
	int i;

	for (i = 0; on && i < connector->count_props; i++) {
		property = drmModeGetProperty(panel->fd, connector->props[i]);
		if (property && !strcmp(property->name, "DPMS"))
			on = connector->prop_values[i] == DRM_MODE_DPMS_ON;
		drmModeFreeProperty(property);
	}

	return on;
}

static void check_running(struct panel *panel)
{
	const struct kyocera_table *table = table_in_force(panel);
	struct kyocera_timing timing = timing_of(&panel->crtc->mode);
	char line[512];

	check_mode(panel, table, &timing);
	check_clock(panel, table, timing);
	check_backlight(panel);

	if (device_last_log(panel->device, "; ignored", line, sizeof(line)))
		panel_blame(panel, "timing-ignored", "The driver dropped a timing: %s", line);
}

int command_check(bool json)
{
	struct panel panel;

	if (panel_locate(&panel)) {
		/* The first to open a card becomes its master, and would lock a compositor out. */
		drmDropMaster(panel.fd);

		if (is_running(&panel))
			check_running(&panel);
		else
			panel_blame(&panel, "display-off",
				    "The panel is ready, but nothing is showing on it. Try 'kyopanel pattern white'.");
	}
	panel_close(&panel);

	return report_print(&panel, json);
}
