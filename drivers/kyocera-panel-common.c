// SPDX-License-Identifier: GPL-2.0-only
/* The drm_panel that every Kyocera module shares. */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/reboot.h>

#include <drm/drm_panel.h>

#include <video/display_timing.h>

#include "kyocera-panel-internal.h"

static int kyocera_panel_raise(struct drm_panel *panel, enum kyocera_state state)
{
	struct kyocera_panel *kp = kyocera_handle_lock(panel);
	int ret = kp ? kyocera_power_raise(kp, state) : -ENODEV;

	kyocera_handle_unlock(panel);

	return ret;
}

/* Never fails: DRM would take the panel to be still on, and skip the next power-on. */
static int kyocera_panel_lower(struct drm_panel *panel, enum kyocera_state state)
{
	struct kyocera_panel *kp = kyocera_handle_lock(panel);

	if (kp)
		kyocera_power_lower(kp, state);
	kyocera_handle_unlock(panel);

	return 0;
}

static int kyocera_panel_prepare(struct drm_panel *panel)
{
	return kyocera_panel_raise(panel, KYOCERA_POWERED);
}

static int kyocera_panel_enable(struct drm_panel *panel)
{
	return kyocera_panel_raise(panel, KYOCERA_RUNNING);
}

static int kyocera_panel_disable(struct drm_panel *panel)
{
	return kyocera_panel_lower(panel, KYOCERA_POWERED);
}

static int kyocera_panel_unprepare(struct drm_panel *panel)
{
	return kyocera_panel_lower(panel, KYOCERA_OFF);
}

static int kyocera_panel_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct kyocera_panel *kp = kyocera_handle_lock(panel);
	int count = kp ? kyocera_modes_add(kp, connector) : 0;

	kyocera_handle_unlock(panel);

	return count;
}

static int kyocera_panel_get_timings(struct drm_panel *panel, unsigned int num_timings,
				     struct display_timing *timings)
{
	struct kyocera_panel *kp = kyocera_handle_lock(panel);
	unsigned int i, count = kp ? kp->num_timings : 0;

	for (i = 0; timings && i < min(count, num_timings); i++)
		timings[i] = kp->timings[i];
	kyocera_handle_unlock(panel);

	return count;
}

static enum drm_panel_orientation kyocera_panel_get_orientation(struct drm_panel *panel)
{
	struct kyocera_panel *kp = kyocera_handle_lock(panel);
	enum drm_panel_orientation orientation;

	orientation = kp ? kp->orientation : DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	kyocera_handle_unlock(panel);

	return orientation;
}

static const struct drm_panel_funcs kyocera_panel_funcs = {
	.prepare = kyocera_panel_prepare,
	.enable = kyocera_panel_enable,
	.disable = kyocera_panel_disable,
	.unprepare = kyocera_panel_unprepare,
	.get_modes = kyocera_panel_get_modes,
	.get_timings = kyocera_panel_get_timings,
	.get_orientation = kyocera_panel_get_orientation,
};

/*
 * A .shutdown callback would be too late: the controller's usually runs first,
 * and some stop the signals there without disabling the panel.
 */
static int kyocera_panel_reboot(struct notifier_block *nb, unsigned long action, void *data)
{
	kyocera_power_block(container_of(nb, struct kyocera_panel, reboot_notifier));

	return NOTIFY_DONE;
}

/* The controller may suspend before the panel, after it, or not at all. */
static int kyocera_panel_suspend(struct device *dev)
{
	kyocera_power_block(dev_get_drvdata(dev));

	return 0;
}

static int kyocera_panel_resume(struct device *dev)
{
	return kyocera_power_unblock(dev_get_drvdata(dev));
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(kyocera_panel_pm, kyocera_panel_suspend, kyocera_panel_resume);

void kyocera_panel_set_priv(struct kyocera_panel *kp, void *priv)
{
	kp->priv = priv;
}
EXPORT_SYMBOL_GPL(kyocera_panel_set_priv);

void *kyocera_panel_priv(struct kyocera_panel *kp)
{
	return kp->priv;
}
EXPORT_SYMBOL_GPL(kyocera_panel_priv);

/* The device's driver data is the struct kyocera_panel. */
int kyocera_panel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct kyocera_panel *kp;
	int ret;

	kp = devm_kzalloc(dev, sizeof(*kp), GFP_KERNEL);
	if (!kp)
		return -ENOMEM;

	kp->dev = dev;
	kp->model = device_get_match_data(dev);
	if (!kp->model)
		return -ENODEV;

	platform_set_drvdata(pdev, kp);

	ret = kyocera_supply_get(&kp->vdd, dev, "power");
	if (ret)
		return ret;

	/* The bootloader may have lit the module: claim in the order of switching off. */
	ret = kyocera_backlight_probe(kp);
	if (ret)
		return ret;

	ret = kyocera_wiring_probe(kp);
	if (ret)
		return ret;

	ret = kyocera_power_probe(kp);
	if (ret)
		return ret;

	ret = kyocera_modes_probe(kp);
	if (ret)
		return ret;

	ret = kyocera_backlight_register(kp->backlight);
	if (ret)
		return ret;

	kp->reboot_notifier.notifier_call = kyocera_panel_reboot;
	ret = devm_register_reboot_notifier(dev, &kp->reboot_notifier);
	if (ret)
		return ret;

	return kyocera_handle_attach(kp, &kyocera_panel_funcs);
}
EXPORT_SYMBOL_GPL(kyocera_panel_probe);

static void __exit kyocera_panel_exit(void)
{
	kyocera_handle_exit();
}
module_exit(kyocera_panel_exit);

MODULE_AUTHOR("The Kyocera panel drivers project");
MODULE_DESCRIPTION("Common code of the Kyocera LCD module drivers");
MODULE_LICENSE("GPL");
