// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rails, pins, properties and waits, each reporting its own failure.
 *
 * A failed step on the way up is unwound, but nothing unwinds one on the way
 * down. So switching off gets a second try, in case the fault was a passing one.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "kyocera-panel.h"

int kyocera_supply_get(struct kyocera_supply *supply, struct device *dev, const char *name)
{
	struct regulator *regulator = NULL;
	char property[32];

	/* Without the property, the core would take any regulator that has this name. */
	snprintf(property, sizeof(property), "%s-supply", name);
	if (of_property_present(dev->of_node, property))
		regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	*supply = (struct kyocera_supply){ .dev = dev, .name = name, .regulator = regulator };

	return 0;
}
EXPORT_SYMBOL_GPL(kyocera_supply_get);

/* After a failed disable the reference is still held, and @supply->on says so. */
int kyocera_supply_set(struct kyocera_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->on == on)
		return 0;

	if (on)
		ret = regulator_enable(supply->regulator);
	else
		ret = regulator_disable(supply->regulator);
	if (ret && !on)
		ret = regulator_disable(supply->regulator);

	if (ret)
		dev_err(supply->dev, "cannot switch %s-supply %s: %pe\n", supply->name,
			on ? "on" : "off", ERR_PTR(ret));
	else
		supply->on = on;

	return ret;
}
EXPORT_SYMBOL_GPL(kyocera_supply_set);

/* Switches off a rail that the bootloader left on, unless something else uses it. */
int kyocera_supply_reset(struct kyocera_supply *supply)
{
	if (!supply->regulator || regulator_is_enabled(supply->regulator) <= 0)
		return 0;

	return kyocera_supply_set(supply, true) ?: kyocera_supply_set(supply, false);
}
EXPORT_SYMBOL_GPL(kyocera_supply_reset);

int kyocera_pin_get(struct kyocera_pin *pin, struct device *dev, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);

	*pin = (struct kyocera_pin){ .dev = dev, .name = name, .gpio = gpio };

	return 0;
}
EXPORT_SYMBOL_GPL(kyocera_pin_get);

int kyocera_pin_set(struct kyocera_pin *pin, bool level)
{
	/* Unlike gpiod_set_value_cansleep(), this reports failure on every kernel. */
	int ret = gpiod_direction_output(pin->gpio, level);

	if (ret && !level)
		ret = gpiod_direction_output(pin->gpio, level);
	if (ret)
		dev_err(pin->dev, "cannot set %s-gpios to %d: %pe\n", pin->name, level,
			ERR_PTR(ret));

	return ret;
}
EXPORT_SYMBOL_GPL(kyocera_pin_set);

/* Reads an optional property; without it, @value keeps its default. */
int kyocera_read_u32(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	int ret = of_property_read_variable_u32_array(dev->of_node, name, value, 1, 1);

	if (ret == -EINVAL)
		return 0;
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL, "%s must be one cell, %u to %u\n",
				     name, min, max);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u, but must be %u to %u\n",
				     name, *value, min, max);

	return 0;
}
EXPORT_SYMBOL_GPL(kyocera_read_u32);

void kyocera_sleep_until(ktime_t deadline)
{
	s64 us = ktime_us_delta(deadline, ktime_get_boottime());

	/* Not msleep(), whose slack adds up to an eighth of the delay. */
	if (us >= 0)
		usleep_range(us + 1, us + 100);
}
EXPORT_SYMBOL_GPL(kyocera_sleep_until);
