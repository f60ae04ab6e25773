// SPDX-License-Identifier: GPL-2.0-only
/*
 * Kyocera KHS072VG2MA-J80: 7.2 inch transflective VGA dual-scan STN, CFL.
 * Section numbers are those of specification TQ3C-8EAC0-E1CWJ02-01.
 *
 * No DRM controller makes STN signals. The timings here are those of the RGB
 * input of a converter that passes frames on one for one.
 */

#include "kyocera-panel-sheet.h"

/*
 * 5. The cycle times of 11-1 follow: tCCL is the top of fcp, and no line is as
 * short as tLCL. Polarities are the converter's business.
 */
static const struct kyocera_rule khs072_rules[] = {
	{ KYOCERA_HACTIVE, 640, 640 },			/* 3 */
	{ KYOCERA_VACTIVE, 480, 480 },			/* 3 */
	{ KYOCERA_SHIFT_CLOCK, 4030000, 10000000 },	/* fcp */
	{ KYOCERA_FRAME_RATE, 70000, 80000 },		/* fFRM */
};

KYOCERA_SHEET(khs072_sheet) = {
	.part = "KHS072VG2MA-J80",
	.bus = "dual-scan STN, behind an RGB converter",
	/* 3, from the dot pitch */
	.width_mm = 146,
	.height_mm = 109,
	/* 5 */
	.refresh_hz = 75,
	.tables[0] = {
		.name = "5",
		/* VESA 640x480 at 75 Hz */
		.typical = { {
			[KYOCERA_CLOCK] = 31500000,
			KYOCERA_H(640, 16, 64, 120, 0),
			KYOCERA_V(480, 1, 3, 16, 0),
			[KYOCERA_DE_ACTIVE] = 1,
			[KYOCERA_CLOCK_ACTIVE] = 1,	/* assumed */
		} },
		KYOCERA_RULES(khs072_rules),
	},
	/* Assumed: the LVDS modules' delays */
	.t4_ms = 1000,
	.t5_ms = 200,
	.t6_ms = 200,
	/* Assumed: the inverter is the board's, and the sheet sets no limit. */
	.dimming.min_percent = 1,
};

#ifdef __KERNEL__

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/sysfs.h>

#include "kyocera-panel.h"

/* 5 */
#define KHS072_VCONT_MIN_UV	800000
#define KHS072_VCONT_TYP_UV	1950000
#define KHS072_VCONT_MAX_UV	2800000
#define KHS072_VCONT_STEP_UV	10000
/* 12 */
#define KHS072_DISP_OFF_MS	500
/* Assumed: two frames at 70 Hz between the steps of 12 */
#define KHS072_SETTLE_MS	29

struct khs072 {
	struct kyocera_supply vcont;
	struct kyocera_pin disp;
	bool disp_on;
	ktime_t rest_end;	/* of the interval that follows DISP going low */
	struct mutex lock;	/* @vcont_uv and the regulator's voltage */
	u32 vcont_uv;
};

/* The regulator keeps its voltage while off, so the contrast survives blanking. */
static int khs072_set_vcont(struct khs072 *khs, u32 uv)
{
	u32 low = max_t(u32, uv - KHS072_VCONT_STEP_UV / 2, KHS072_VCONT_MIN_UV);
	u32 high = min_t(u32, uv + KHS072_VCONT_STEP_UV / 2, KHS072_VCONT_MAX_UV);
	int ret;

	mutex_lock(&khs->lock);
	ret = regulator_set_voltage_triplet(khs->vcont.regulator, low, uv, high);
	if (!ret)
		khs->vcont_uv = uv;
	mutex_unlock(&khs->lock);

	return ret;
}

/* 12. DC destroys the cell, so VCONT and DISP are on only while the signals run. */
static int khs072_start(struct kyocera_panel *kp)
{
	struct khs072 *khs = kyocera_panel_priv(kp);
	int ret;

	if (khs->vcont.regulator) {
		kyocera_sleep_until(kyocera_deadline(KHS072_SETTLE_MS));
		ret = kyocera_supply_set(&khs->vcont, true);
		if (ret)
			return ret;
	}

	kyocera_sleep_until(max(kyocera_deadline(KHS072_SETTLE_MS), khs->rest_end));
	khs->disp_on = true;

	return kyocera_pin_set(&khs->disp, true);
}

static void khs072_stop(struct kyocera_panel *kp)
{
	struct khs072 *khs = kyocera_panel_priv(kp);

	if (khs->disp_on) {
		khs->disp_on = kyocera_pin_set(&khs->disp, false);
		khs->rest_end = kyocera_deadline(KHS072_DISP_OFF_MS);
		/* The interval may end at VCONT off or at the next DISP on; this suits both. */
		kyocera_sleep_until(khs->rest_end);
	}

	kyocera_supply_set(&khs->vcont, false);
}

static int khs072_probe(struct kyocera_panel *kp, struct device *dev)
{
	u32 uv = KHS072_VCONT_TYP_UV;
	struct khs072 *khs;
	int ret;

	khs = devm_kzalloc(dev, sizeof(*khs), GFP_KERNEL);
	if (!khs)
		return -ENOMEM;

	mutex_init(&khs->lock);
	kyocera_panel_set_priv(kp, khs);

	ret = kyocera_pin_get(&khs->disp, dev, "enable");
	if (ret)
		return ret;
	if (!khs->disp.gpio)
		return dev_err_probe(dev, -EINVAL,
				     "enable-gpios is missing: it must name the GPIO that drives DISP\n");

	ret = kyocera_supply_get(&khs->vcont, dev, "vcont");
	if (ret)
		return ret;

	/*
	 * The controller is about to stop the bootloader's signals, so VCONT cannot
	 * wait out the interval. The next DISP on does.
	 */
	if (khs->vcont.regulator && regulator_is_enabled(khs->vcont.regulator) > 0)
		khs->rest_end = kyocera_deadline(KHS072_DISP_OFF_MS);
	ret = kyocera_supply_reset(&khs->vcont);
	if (ret)
		return ret;

	ret = kyocera_panel_probe_parallel(kp, dev);
	if (ret)
		return ret;

	ret = kyocera_read_u32(dev, "kyo,vcont-microvolt", KHS072_VCONT_MIN_UV,
			       KHS072_VCONT_MAX_UV, &uv);
	if (ret || !khs->vcont.regulator)
		return ret;

	ret = khs072_set_vcont(khs, uv);
	if (ret)
		return dev_err_probe(dev, ret,
				     "vcont-supply cannot give %u uV: set kyo,vcont-microvolt to a voltage that it can\n",
				     uv);

	return 0;
}

static ssize_t contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct khs072 *khs = kyocera_panel_priv(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%u\n",
			  DIV_ROUND_CLOSEST(READ_ONCE(khs->vcont_uv) - KHS072_VCONT_MIN_UV,
					    KHS072_VCONT_STEP_UV));
}

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct khs072 *khs = kyocera_panel_priv(dev_get_drvdata(dev));
	unsigned int contrast;
	int ret;

	ret = kstrtouint(buf, 10, &contrast);
	if (ret)
		return ret;
	if (contrast > (KHS072_VCONT_MAX_UV - KHS072_VCONT_MIN_UV) / KHS072_VCONT_STEP_UV)
		return -EINVAL;

	ret = khs072_set_vcont(khs, KHS072_VCONT_MIN_UV + contrast * KHS072_VCONT_STEP_UV);

	return ret ?: count;
}
static DEVICE_ATTR_RW(contrast);

static umode_t khs072_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct khs072 *khs = kyocera_panel_priv(dev_get_drvdata(kobj_to_dev(kobj)));

	return khs->vcont.regulator ? attr->mode : 0;
}

static struct attribute *khs072_attrs[] = {
	&dev_attr_contrast.attr,
	NULL
};

static const struct attribute_group khs072_group = {
	.attrs = khs072_attrs,
	.is_visible = khs072_attr_is_visible,
};
__ATTRIBUTE_GROUPS(khs072);

static const struct kyocera_model khs072_model = {
	.sheet = &khs072_sheet,
	.probe = khs072_probe,
	.start = khs072_start,
	.stop = khs072_stop,
};

static const struct of_device_id khs072_of_match[] = {
	{ .compatible = "kyo,khs072vg2ma-j80", .data = &khs072_model },
	{ }
};
MODULE_DEVICE_TABLE(of, khs072_of_match);

static struct platform_driver khs072_driver = {
	.probe = kyocera_panel_probe,
	.driver = {
		.name = "panel-kyocera-khs072vg2ma",
		.of_match_table = khs072_of_match,
		.pm = pm_sleep_ptr(&kyocera_panel_pm),
		.dev_groups = khs072_groups,
	},
};
module_platform_driver(khs072_driver);

MODULE_AUTHOR("The Kyocera panel drivers project");
MODULE_DESCRIPTION("Kyocera KHS072VG2MA-J80 STN panel driver");
MODULE_LICENSE("GPL");

#endif /* __KERNEL__ */
