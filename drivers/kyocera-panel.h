/* SPDX-License-Identifier: GPL-2.0-only */
/* What the common module offers to a model file. */

#ifndef KYOCERA_PANEL_H
#define KYOCERA_PANEL_H

#include <linux/ktime.h>
#include <linux/pm.h>
#include <linux/types.h>

#include "kyocera-panel-compat.h"
#include "kyocera-panel-sheet.h"

struct device;
struct gpio_desc;
struct kyocera_panel;
struct platform_device;
struct regulator;

/**
 * struct kyocera_model - the match data of a compatible
 * @sheet: its data sheet
 * @probe: reads the module's own properties and claims its pins, all low
 * @start: optional; runs once VDD and the signals are up, before t5
 * @stop: optional; undoes @start after t6, also when @start failed half way
 */
struct kyocera_model {
	const struct kyocera_sheet *sheet;
	int (*probe)(struct kyocera_panel *kp, struct device *dev);
	int (*start)(struct kyocera_panel *kp);
	void (*stop)(struct kyocera_panel *kp);
};

int kyocera_panel_probe(struct platform_device *pdev);
extern const struct dev_pm_ops kyocera_panel_pm;

void kyocera_panel_set_priv(struct kyocera_panel *kp, void *priv);
void *kyocera_panel_priv(struct kyocera_panel *kp);

/* For the probe hook */
int kyocera_panel_probe_lvds(struct kyocera_panel *kp, struct device *dev);
int kyocera_panel_probe_parallel(struct kyocera_panel *kp, struct device *dev);
int kyocera_panel_add_strap(struct kyocera_panel *kp, const char *name, bool level);
bool kyocera_panel_take_180(struct kyocera_panel *kp);

/* A rail or a pin. One that the board does not wire accepts every change. */
struct kyocera_supply {
	struct device *dev;
	const char *name;
	struct regulator *regulator;
	bool on;
};

struct kyocera_pin {
	struct device *dev;
	const char *name;
	struct gpio_desc *gpio;
};

int kyocera_supply_get(struct kyocera_supply *supply, struct device *dev, const char *name);
int kyocera_supply_set(struct kyocera_supply *supply, bool on);
int kyocera_supply_reset(struct kyocera_supply *supply);
int kyocera_pin_get(struct kyocera_pin *pin, struct device *dev, const char *name);
int kyocera_pin_set(struct kyocera_pin *pin, bool level);
int kyocera_read_u32(struct device *dev, const char *name, u32 min, u32 max, u32 *value);

/* Deadlines are in boot time, so that a suspend counts towards them. */
static inline ktime_t kyocera_deadline(unsigned int ms)
{
	return ktime_add_ms(ktime_get_boottime(), ms);
}

void kyocera_sleep_until(ktime_t deadline);

#endif
