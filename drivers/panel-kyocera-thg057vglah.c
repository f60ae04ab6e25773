// SPDX-License-Identifier: GPL-2.0-only
/*
 * Kyocera THG057VGLAH-H000: 5.7 inch transflective VGA TFT, 18-bit RGB,
 * built-in LED driver with analogue dimming.
 * Section numbers are those of specification TQ3C-8EAF0-E1DKH06-00.
 */

#include "kyocera-panel-sheet.h"

/*
 * 8-1 and 8-2. That The and TVs count from the leading edge of sync is assumed:
 * only then does the sheet's typical line add up.
 */
static const struct kyocera_rule thg057_rules[] = {
	{ KYOCERA_HACTIVE, 640, 640 },			/* THd */
	{ KYOCERA_VACTIVE, 480, 480 },			/* TVd */
	{ KYOCERA_CLOCK, 0, 28330000 },			/* 1/Tc */
	{ KYOCERA_HSYNC, 2, 200 },			/* THp */
	{ KYOCERA_VSYNC, 2, 34 },			/* TVp */
	{ KYOCERA_HSTART, 44, 104 },			/* The */
	{ KYOCERA_VSTART, 34, 34 },			/* TVs */
	{ KYOCERA_HTOTAL, 770, 900 },			/* TH */
	{ KYOCERA_VTOTAL, 515, 560 },			/* TV */
	{ KYOCERA_LINE_PERIOD, 30000, KYOCERA_NO_MAX },	/* TH */
	{ KYOCERA_HSYNC_ACTIVE, 0, 0 },			/* 7-1 */
	{ KYOCERA_VSYNC_ACTIVE, 0, 0 },			/* 7-1 */
	{ KYOCERA_DE_ACTIVE, 1, 1 },			/* 7-1 */
};

KYOCERA_SHEET(thg057_sheet) = {
	.part = "THG057VGLAH-H000",
	.bus = "18-bit RGB",
	/* 3 */
	.width_mm = 115,
	.height_mm = 86,
	/* 8-1 */
	.refresh_hz = 60,
	.tables[0] = {
		.name = "8-1",
		.typical = { {
			[KYOCERA_CLOCK] = 25175000,
			KYOCERA_H(640, 56, 48, 56, 0),	/* meets The from either edge */
			KYOCERA_V(480, 11, 2, 32, 0),
			[KYOCERA_DE_ACTIVE] = 1,
			[KYOCERA_CLOCK_ACTIVE] = 1,	/* assumed */
		} },
		KYOCERA_RULES(thg057_rules),
	},
	/* Assumed: the LVDS modules' delays */
	.t4_ms = 1000,
	.t5_ms = 200,
	.t6_ms = 200,
	/* 9-1, VBRT */
	.dimming = {
		.full_uv = 800000,
		.dimmest_uv = 2800000,
	},
};

#ifdef __KERNEL__

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "kyocera-panel.h"

/* 7-1: upright is R/L low and U/D high. */
static int thg057_probe(struct kyocera_panel *kp, struct device *dev)
{
	bool flip_h = of_property_read_bool(dev->of_node, "flip-horizontal");
	bool flip_v = of_property_read_bool(dev->of_node, "flip-vertical");
	bool has_rl = of_property_present(dev->of_node, "rl-gpios");
	bool has_ud = of_property_present(dev->of_node, "ud-gpios");
	bool turn = has_rl && has_ud && kyocera_panel_take_180(kp);
	int ret;

	if (flip_h && !has_rl)
		return dev_err_probe(dev, -EINVAL, "flip-horizontal needs rl-gpios\n");
	if (flip_v && !has_ud)
		return dev_err_probe(dev, -EINVAL, "flip-vertical needs ud-gpios\n");

	ret = kyocera_panel_probe_parallel(kp, dev);
	if (ret)
		return ret;

	ret = kyocera_panel_add_strap(kp, "rl", flip_h != turn);
	if (ret)
		return ret;

	return kyocera_panel_add_strap(kp, "ud", flip_v == turn);
}

static const struct kyocera_model thg057_model = {
	.sheet = &thg057_sheet,
	.probe = thg057_probe,
};

static const struct of_device_id thg057_of_match[] = {
	{ .compatible = "kyo,thg057vglah-h000", .data = &thg057_model },
	{ }
};
MODULE_DEVICE_TABLE(of, thg057_of_match);

static struct platform_driver thg057_driver = {
	.probe = kyocera_panel_probe,
	.driver = {
		.name = "panel-kyocera-thg057vglah",
		.of_match_table = thg057_of_match,
		.pm = pm_sleep_ptr(&kyocera_panel_pm),
	},
};
module_platform_driver(thg057_driver);

MODULE_AUTHOR("The Kyocera panel drivers project");
MODULE_DESCRIPTION("Kyocera THG057VGLAH-H000 RGB panel driver");
MODULE_LICENSE("GPL");

#endif /* __KERNEL__ */
