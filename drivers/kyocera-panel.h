/* SPDX-License-Identifier: GPL-2.0-only */
/* What the common module offers to a model file. */

#ifndef KYOCERA_PANEL_H
#define KYOCERA_PANEL_H

#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/pwm.h>
#include <linux/types.h>

#include "kyocera-panel-sheet.h"

struct gpio_desc;
struct kyocera_panel;
struct regulator;

/**
 * struct kyocera_model - the match data of a compatible
 * @sheet: its data sheet
 * @probe: optional; claims the module's own pins, all low
 * @start: optional; runs once VDD and the signals are up, before t5
 * @stop: optional; undoes @start after t6, also when @start failed half way
 * @takes_enable: enable-gpios is a pin of the module, which these hooks drive
 */
struct kyocera_model {
	const struct kyocera_sheet *sheet;
	int (*probe)(struct kyocera_panel *kp, struct device *dev);
	int (*start)(struct kyocera_panel *kp);
	void (*stop)(struct kyocera_panel *kp);
	bool takes_enable;
};

int kyocera_panel_probe(struct platform_device *pdev);
extern const struct dev_pm_ops kyocera_panel_pm;
extern const struct attribute_group kyocera_panel_group;

/* Makes a module of a model. Any further arguments are its own attribute groups. */
#define module_kyocera_panel(model, short_name, of_compatible, ...)		\
	static const struct of_device_id kyocera_of_match[] = {			\
		{ .compatible = (of_compatible), .data = &(model) },		\
		{ }								\
	};									\
	MODULE_DEVICE_TABLE(of, kyocera_of_match);				\
										\
	static const struct attribute_group *kyocera_groups[] = {		\
		&kyocera_panel_group, ##__VA_ARGS__, NULL			\
	};									\
										\
	static struct platform_driver kyocera_driver = {			\
		.probe = kyocera_panel_probe,					\
		.driver = {							\
			.name = "panel-kyocera-" short_name,			\
			.of_match_table = kyocera_of_match,			\
			.pm = pm_sleep_ptr(&kyocera_panel_pm),			\
			.dev_groups = kyocera_groups,				\
		},								\
	};									\
	module_platform_driver(kyocera_driver)

void kyocera_panel_set_priv(struct kyocera_panel *kp, void *priv);
void *kyocera_panel_priv(struct kyocera_panel *kp);

/* For the probe hook. The node has passed the checks of the sheet's properties. */
bool kyocera_panel_has(struct kyocera_panel *kp, const char *property);
int kyocera_panel_add_strap(struct kyocera_panel *kp, const char *name, bool level);
bool kyocera_panel_take_180(struct kyocera_panel *kp);

/* A rail, a pin or a PWM. One that the board does not wire accepts every change. */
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

struct kyocera_pwm {
	struct device *dev;
	const char *name;
	struct pwm_device *device;
	struct pwm_state state;
};

int kyocera_supply_get(struct kyocera_supply *supply, struct device *dev, const char *name);
int kyocera_supply_set(struct kyocera_supply *supply, bool on);
int kyocera_supply_reset(struct kyocera_supply *supply);
int kyocera_pin_get(struct kyocera_pin *pin, struct device *dev, const char *name);
int kyocera_pin_set(struct kyocera_pin *pin, bool level);
int kyocera_pwm_get(struct kyocera_pwm *pwm, struct device *dev, struct device_node *np,
		    const char *name);
int kyocera_pwm_set(struct kyocera_pwm *pwm, u32 duty);
bool kyocera_pwm_rests_idle(const struct kyocera_pwm *pwm);
int kyocera_pwm_stop(struct kyocera_pwm *pwm);

/* Deadlines are in boot time, so that a suspend counts towards them. */
static inline ktime_t kyocera_deadline(unsigned int ms)
{
	return ktime_add_ms(ktime_get_boottime(), ms);
}

void kyocera_sleep_until(ktime_t deadline);

#endif
