// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the drm_panel valid for as long as a display controller may use it.
 *
 * DRM never tells a controller that its panel has gone, and the panel bridge
 * that the controller creates is a managed resource of drm_panel.dev. So the
 * drm_panel belongs to a device of its own, a handle, which can outlive the
 * driver's binding. An unbound panel's handle does nothing, and the next bind
 * takes it over.
 */

#include <linux/device.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/slab.h>

#include <drm/drm_panel.h>

#include "kyocera-panel-internal.h"

struct kyocera_handle {
	struct drm_panel panel;
	struct list_head node;
	struct mutex lock;		/* @kp, for the length of a callback */
	struct kyocera_panel *kp;	/* NULL while unbound */
	bool held;			/* under the controller's device lock */
};

static LIST_HEAD(kyocera_unbound_handles);
static DEFINE_MUTEX(kyocera_unbound_lock);

/* Returns NULL, with the lock held all the same, if the panel has been unbound. */
struct kyocera_panel *kyocera_handle_lock(struct drm_panel *panel)
{
	struct kyocera_handle *handle = container_of(panel, struct kyocera_handle, panel);

	mutex_lock(&handle->lock);

	return handle->kp;
}

void kyocera_handle_unlock(struct drm_panel *panel)
{
	mutex_unlock(&container_of(panel, struct kyocera_handle, panel)->lock);
}

/* The device at the far end of the panel's port: a controller or a bridge. */
static struct device *kyocera_get_controller(struct device_node *panel)
{
	struct device_node *np = of_graph_get_remote_node(panel, -1, -1);
	struct device *dev;

	/* The port may belong to a channel, one level below the device. */
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);
	if (!np)
		return NULL;

	dev = get_dev_from_fwnode(of_fwnode_handle(np));
	of_node_put(np);

	return dev;
}

static void kyocera_controller_gone(void *data)
{
	struct kyocera_handle *handle = data;

	handle->held = false;
	module_put(THIS_MODULE);
}

/*
 * Pins this module while a controller is bound, and says whether one is. The
 * device lock also waits for a controller that is half way through unbinding.
 */
static bool kyocera_handle_hold(struct kyocera_handle *handle)
{
	struct device *controller = kyocera_get_controller(handle->panel.dev->of_node);
	bool held;

	if (!controller)
		return false;

	device_lock(controller);
	if (controller->driver && !handle->held && try_module_get(THIS_MODULE)) {
		handle->held = true;
		/* Should this fail, staying loaded for good is the safe outcome. */
		if (devm_add_action(controller, kyocera_controller_gone, handle))
			dev_warn(handle->panel.dev, "the module can no longer be unloaded\n");
	}
	held = handle->held;
	device_unlock(controller);
	put_device(controller);

	return held;
}

static void kyocera_handle_retire(struct kyocera_handle *handle)
{
	if (!kyocera_handle_hold(handle)) {
		put_device(handle->panel.dev);
		return;
	}

	mutex_lock(&kyocera_unbound_lock);
	list_add(&handle->node, &kyocera_unbound_handles);
	mutex_unlock(&kyocera_unbound_lock);
}

static void kyocera_handle_detach(void *data)
{
	struct kyocera_handle *handle = data;

	drm_panel_remove(&handle->panel);

	mutex_lock(&handle->lock);
	kyocera_power_lower(handle->kp, KYOCERA_OFF);
	handle->kp = NULL;
	mutex_unlock(&handle->lock);

	kyocera_handle_retire(handle);
}

static struct kyocera_handle *kyocera_handle_adopt(struct device_node *np)
{
	struct kyocera_handle *handle, *found = NULL;

	mutex_lock(&kyocera_unbound_lock);
	list_for_each_entry(handle, &kyocera_unbound_handles, node) {
		if (handle->panel.dev->of_node == np) {
			list_del(&handle->node);
			found = handle;
			break;
		}
	}
	mutex_unlock(&kyocera_unbound_lock);

	return found;
}

static void kyocera_handle_release(struct device *dev)
{
	of_node_put(dev->of_node);
	kfree(dev);
}

static struct kyocera_handle *kyocera_handle_create(struct kyocera_panel *kp,
						    const struct drm_panel_funcs *funcs)
{
	struct kyocera_handle *handle = ERR_PTR(-ENOMEM);
	struct device *dev;

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return handle;

	/* Never added to the system: it only owns memory, and names the node. */
	device_initialize(dev);
	dev->release = kyocera_handle_release;
	device_set_of_node_from_dev(dev, kp->dev);
	dev->fwnode = dev_fwnode(kp->dev);

	if (!dev_set_name(dev, "%s", dev_name(kp->dev)))
		handle = devm_drm_panel_alloc(dev, struct kyocera_handle, panel, funcs,
					      kp->connector_type);
	if (IS_ERR(handle))
		put_device(dev);
	else
		mutex_init(&handle->lock);

	return handle;
}

/* Publishes the panel. Unbinding withdraws it and switches the module off. */
int kyocera_handle_attach(struct kyocera_panel *kp, const struct drm_panel_funcs *funcs)
{
	struct kyocera_handle *handle = kyocera_handle_adopt(kp->dev->of_node);

	if (!handle)
		handle = kyocera_handle_create(kp, funcs);
	if (IS_ERR(handle))
		return PTR_ERR(handle);

	mutex_lock(&handle->lock);
	handle->kp = kp;
	mutex_unlock(&handle->lock);

	drm_panel_add(&handle->panel);

	return devm_add_action_or_reset(kp->dev, kyocera_handle_detach, handle);
}

/* The module is going, so no handle is held, and none can be again. */
void kyocera_handle_exit(void)
{
	struct kyocera_handle *handle, *next;

	list_for_each_entry_safe(handle, next, &kyocera_unbound_handles, node)
		kyocera_handle_retire(handle);
}
