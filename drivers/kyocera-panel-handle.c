// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the drm_panel valid for as long as a display controller may reach it.
 *
 * DRM never tells a controller that its panel has gone, and the panel bridge is
 * a managed resource of drm_panel.dev. Nor does it tell a panel when that bridge
 * is done with it: a DRM-managed one lasts until the card's last close, which
 * may come after every driver has been unloaded.
 *
 * So the drm_panel belongs to a device of its own, which is never removed. It
 * does nothing while the panel is unbound, and every later bind takes it over.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/rwsem.h>
#include <linux/slab.h>

#include <drm/drm_panel.h>

#include "kyocera-panel-internal.h"

struct kyocera_handle {
	struct drm_panel panel;
	struct kyocera_panel *kp;	/* NULL while unbound */

	/* The controller may call this module's code until it is unbound itself. */
	struct device *pinned_by;	/* only compared */
	struct notifier_block notifier;
	struct list_head watching;

	typeof_member(struct device, bus) bus;	/* const in some kernels */
};

/* Written to change a handle or the list, and read for the length of a callback */
static DECLARE_RWSEM(kyocera_handles_sem);
static LIST_HEAD(kyocera_watching_handles);

/* Returns NULL, with the lock held all the same, if the panel has been unbound. */
struct kyocera_panel *kyocera_handle_lock(struct drm_panel *panel)
{
	down_read(&kyocera_handles_sem);

	return container_of(panel, struct kyocera_handle, panel)->kp;
}

void kyocera_handle_unlock(void)
{
	up_read(&kyocera_handles_sem);
}

static int kyocera_handle_unpin(struct notifier_block *nb, unsigned long action, void *dev)
{
	struct kyocera_handle *handle = container_of(nb, struct kyocera_handle, notifier);

	if ((action == BUS_NOTIFY_UNBOUND_DRIVER || action == BUS_NOTIFY_DRIVER_NOT_BOUND) &&
	    cmpxchg(&handle->pinned_by, dev, NULL) == dev)
		module_put(THIS_MODULE);

	return NOTIFY_DONE;
}

/* Keeps this module loaded while the device at the far end of the port is bound. */
static void kyocera_handle_pin(struct kyocera_handle *handle, struct device_node *panel)
{
	struct device_node *np = of_graph_get_remote_node(panel, -1, -1);
	struct device *controller;

	/* The port may belong to a channel, one level below the device. */
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);
	controller = np ? get_dev_from_fwnode(of_fwnode_handle(np)) : NULL;
	of_node_put(np);

	if (controller && controller->bus && !handle->bus) {
		handle->bus = controller->bus;
		handle->notifier.notifier_call = kyocera_handle_unpin;
		bus_register_notifier(controller->bus, &handle->notifier);
		list_add(&handle->watching, &kyocera_watching_handles);
	}

	if (controller && !READ_ONCE(handle->pinned_by)) {
		__module_get(THIS_MODULE);
		/* Stored first, so that an unbinding is either seen here or notified */
		smp_store_mb(handle->pinned_by, controller);
		if (!READ_ONCE(controller->driver))
			kyocera_handle_unpin(&handle->notifier, BUS_NOTIFY_UNBOUND_DRIVER,
					     controller);
	}
	put_device(controller);
}

static void kyocera_handle_detach(void *data)
{
	struct kyocera_handle *handle = data;
	struct kyocera_panel *kp = handle->kp;

	drm_panel_remove(&handle->panel);
	kyocera_power_block(kp);

	down_write(&kyocera_handles_sem);
	handle->kp = NULL;
	handle->panel.dev->of_node = NULL;
	handle->panel.dev->fwnode = NULL;
	kyocera_handle_pin(handle, kp->dev->of_node);
	up_write(&kyocera_handles_sem);
}

static void kyocera_handle_release(struct device *dev)
{
	kfree(dev);
}

/* On no bus, so that no driver and no search by node takes it for the panel itself */
static struct device *kyocera_handle_device(const char *name)
{
	struct device *dev = device_find_child_by_name(&platform_bus, name);
	int ret;

	if (dev) {
		put_device(dev);
		return dev;
	}

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return ERR_PTR(-ENOMEM);

	device_initialize(dev);
	dev->parent = &platform_bus;
	dev->release = kyocera_handle_release;
	ret = dev_set_name(dev, "%s", name) ?: device_add(dev);
	if (ret)
		put_device(dev);

	return ret ? ERR_PTR(ret) : dev;
}

/* Publishes the panel. Unbinding withdraws it and switches the module off. */
int kyocera_handle_attach(struct kyocera_panel *kp, const struct drm_panel_funcs *funcs)
{
	char *name = devm_kasprintf(kp->dev, GFP_KERNEL, "%s-drm", dev_name(kp->dev));
	struct device *dev = name ? kyocera_handle_device(name) : ERR_PTR(-ENOMEM);
	struct kyocera_handle *handle;

	if (IS_ERR(dev))
		return PTR_ERR(dev);

	handle = dev_get_drvdata(dev) ?:
		 devm_drm_panel_alloc(dev, struct kyocera_handle, panel, funcs, kp->connector_type);
	if (IS_ERR(handle))
		return PTR_ERR(handle);

	dev_set_drvdata(dev, handle);

	down_write(&kyocera_handles_sem);
	dev->of_node = kp->dev->of_node;
	dev->fwnode = kp->dev->fwnode;
	handle->kp = kp;
	handle->panel.funcs = funcs;
	handle->panel.connector_type = kp->connector_type;
	kyocera_mark_off(&handle->panel);
	kyocera_set_orientation(&handle->panel, kp->orientation);
	up_write(&kyocera_handles_sem);

	drm_panel_add(&handle->panel);

	return devm_add_action_or_reset(kp->dev, kyocera_handle_detach, handle);
}

void kyocera_handle_exit(void)
{
	struct kyocera_handle *handle;

	list_for_each_entry(handle, &kyocera_watching_handles, watching) {
		bus_unregister_notifier(handle->bus, &handle->notifier);
		handle->bus = NULL;
	}
}
