/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lets code written for the newest kernel build on older ones. Stable and
 * vendor trees backport, so each case goes by feature; Kbuild looks in the
 * kernel's headers for the HAVE_ ones.
 */

#ifndef KYOCERA_PANEL_COMPAT_H
#define KYOCERA_PANEL_COMPAT_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/drm_of.h>
#include <drm/drm_panel.h>

/* Not in 6.1. The values are user-space ABI. */
#ifndef MEDIA_BUS_FMT_BGR666_1X18
#define MEDIA_BUS_FMT_BGR666_1X18		0x1023
#endif
#ifndef MEDIA_BUS_FMT_BGR666_1X24_CPADHI
#define MEDIA_BUS_FMT_BGR666_1X24_CPADHI	0x1024
#endif

/* New in 6.3 */
#ifndef HAVE_of_property_present
#define of_property_present of_property_read_bool
#endif

/* Renamed in 6.8 */
#ifndef HAVE_pwm_apply_might_sleep
#define pwm_apply_might_sleep pwm_apply_state
#endif

/* New in 6.13 */
#ifndef HAVE_hrtimer_setup
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* New in 6.16, and the only way from 7.2, which does not export drm_panel_init() */
#ifndef devm_drm_panel_alloc
static inline void *kyocera_drm_panel_alloc(struct device *dev, size_t size, size_t offset,
					    const struct drm_panel_funcs *funcs, int type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector) \
	kyocera_drm_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector)
#endif

/* Renamed in 7.3 */
#ifndef HAVE_drm_of_get_panel_orientation
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#endif
