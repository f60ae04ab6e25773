// SPDX-License-Identifier: GPL-2.0-only
/* How the module is connected and mounted: bus format, strap pins, rotation. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_of.h>

#include "kyocera-panel-internal.h"

static const struct {
	const char *name;
	u32 format;
} kyocera_parallel_formats[] = {
	{ "rgb666", MEDIA_BUS_FMT_RGB666_1X18 },
	{ "rgb666-padhi", MEDIA_BUS_FMT_RGB666_1X24_CPADHI },
	{ "bgr666", MEDIA_BUS_FMT_BGR666_1X18 },
	{ "bgr666-padhi", MEDIA_BUS_FMT_BGR666_1X24_CPADHI },
	{ "rgb888", MEDIA_BUS_FMT_RGB888_1X24 },
	{ "rgb565", MEDIA_BUS_FMT_RGB565_1X16 },
};

/* Without the property, the bus format stays as it is. */
static int kyocera_read_parallel_format(struct kyocera_panel *kp, const char *property)
{
	const char *name = "";
	unsigned int i;

	if (of_property_read_string(kp->dev->of_node, property, &name) == -EINVAL)
		return 0;

	for (i = 0; i < ARRAY_SIZE(kyocera_parallel_formats); i++) {
		if (!strcmp(name, kyocera_parallel_formats[i].name)) {
			kp->bus_format = kyocera_parallel_formats[i].format;
			return 0;
		}
	}

	return dev_err_probe(kp->dev, -EINVAL,
			     "%s is \"%s\", but must be rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888 or rgb565\n",
			     property, name);
}

int kyocera_panel_probe_parallel(struct kyocera_panel *kp, struct device *dev)
{
	kp->connector_type = DRM_MODE_CONNECTOR_DPI;
	kp->bus_format = MEDIA_BUS_FMT_RGB666_1X18;
	/* Six lines a colour reach the module, however wide the bus is. */
	kp->bpc = 6;

	return kyocera_read_parallel_format(kp, "kyo,bus-format");
}
EXPORT_SYMBOL_GPL(kyocera_panel_probe_parallel);

int kyocera_panel_probe_lvds(struct kyocera_panel *kp, struct device *dev)
{
	int format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	const char *name = "";
	int ret;

	if (of_property_read_string(dev->of_node, "data-mapping", &name) != -EINVAL)
		format = drm_of_lvds_get_data_mapping(dev->of_node);

	switch (format) {
	case MEDIA_BUS_FMT_RGB888_1X7X4_SPWG:
	case MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA:
		kp->bpc = 8;
		break;
	case MEDIA_BUS_FMT_RGB666_1X7X3_SPWG:
		kp->bpc = 6;
		break;
	default:
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is \"%s\", but must be vesa-24, jeida-24 or jeida-18\n",
				     name);
	}

	kp->connector_type = DRM_MODE_CONNECTOR_LVDS;
	kp->bus_format = format;

	/*
	 * The Raspberry Pi's DPI drivers take their pin layout from the connector,
	 * whatever lies between, so there the transmitter's input is reported.
	 */
	ret = kyocera_read_parallel_format(kp, "kyo,transmitter-bus-format");
	if (ret)
		return ret;

	return kyocera_panel_add_strap(kp, "sellvds", format != MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
}
EXPORT_SYMBOL_GPL(kyocera_panel_probe_lvds);

/* Drives <@name>-gpios, if wired, to @level while the module has power. */
int kyocera_panel_add_strap(struct kyocera_panel *kp, const char *name, bool level)
{
	unsigned int i = kp->num_straps;

	if (WARN_ON(i == KYOCERA_MAX_STRAPS))
		return -ENOSPC;

	kp->num_straps++;
	kp->straps[i].level = level;

	return kyocera_pin_get(&kp->straps[i].pin, kp->dev, name);
}
EXPORT_SYMBOL_GPL(kyocera_panel_add_strap);

/*
 * For a module whose scan pins are wired. If it is mounted upside down, returns
 * true: the caller must reverse the scan, and DRM will see an upright panel.
 */
bool kyocera_panel_take_180(struct kyocera_panel *kp)
{
	if (kp->orientation != DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP)
		return false;

	kp->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;

	return true;
}
EXPORT_SYMBOL_GPL(kyocera_panel_take_180);

int kyocera_wiring_probe(struct kyocera_panel *kp)
{
	if (drm_of_get_panel_orientation(kp->dev->of_node, &kp->orientation))
		return dev_err_probe(kp->dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");

	return kp->model->probe(kp, kp->dev);
}
