// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence:
 *
 *   on:   t4 -> VDD -> straps -> bus gate | model's start -> t5 -> light
 *   off:  dark -> t6 -> model's stop | bus gate -> straps -> VDD
 *
 * The bar is KYOCERA_POWERED. Only to the right of it on the way up, and to
 * the left on the way down, does DRM promise running video signals.
 */

#include <linux/device.h>
#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

#include "kyocera-panel-internal.h"

static int kyocera_pads_set(struct kyocera_panel *kp, bool on)
{
	int ret;

	if (!kp->pinctrl)
		return 0;

	ret = pinctrl_select_state(kp->pinctrl, on ? kp->pads_on : kp->pads_off);
	if (ret && !on)
		ret = pinctrl_select_state(kp->pinctrl, kp->pads_off);
	if (ret)
		dev_err(kp->dev, "cannot select pinctrl state %s: %pe\n",
			on ? "default" : "sleep", ERR_PTR(ret));

	return ret;
}

static bool kyocera_vdd_is_up(struct kyocera_panel *kp)
{
	return !kp->vdd.regulator || regulator_is_enabled(kp->vdd.regulator) > 0;
}

/* A shared VDD drops when its last user lets go, which need not be this driver. */
static int kyocera_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct kyocera_panel *kp = container_of(nb, struct kyocera_panel, vdd_notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&kp->t4_end, kyocera_deadline(kp->model->sheet->t4_ms));
	else if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&kp->t4_end, KTIME_MAX);

	return NOTIFY_OK;
}

static int kyocera_power_on(struct kyocera_panel *kp)
{
	unsigned int i;
	int ret;

	/* The regulator core drops an unused rail without an event: all of t4 is owed. */
	if (!kyocera_vdd_is_up(kp))
		kyocera_sleep_until(min_t(ktime_t, atomic64_read(&kp->t4_end),
					  kyocera_deadline(kp->model->sheet->t4_ms)));

	ret = kyocera_supply_set(&kp->vdd, true);
	if (ret)
		return ret;

	kp->state = KYOCERA_POWERED;

	for (i = 0; i < kp->num_straps; i++) {
		ret = kyocera_pin_set(&kp->straps[i].pin, kp->straps[i].level);
		if (ret)
			return ret;
	}

	return kyocera_pads_set(kp, true) ?: kyocera_pin_set(&kp->gate, true);
}

static int kyocera_power_start(struct kyocera_panel *kp)
{
	int ret = 0;

	kp->state = KYOCERA_RUNNING;

	if (kp->model->start)
		ret = kp->model->start(kp);
	if (!ret)
		kyocera_backlight_start(kp->backlight);

	return ret;
}

/* Carries on past a failed step, which has been reported. */
static void kyocera_power_down(struct kyocera_panel *kp, enum kyocera_state state)
{
	unsigned int i;

	if (kp->state == KYOCERA_RUNNING) {
		kyocera_backlight_stop(kp->backlight);
		if (kp->model->stop)
			kp->model->stop(kp);
		kp->state = KYOCERA_POWERED;
	}

	if (state == KYOCERA_POWERED)
		return;

	if (kp->state == KYOCERA_POWERED) {
		kyocera_pin_set(&kp->gate, false);
		kyocera_pads_set(kp, false);
		for (i = 0; i < kp->num_straps; i++)
			kyocera_pin_set(&kp->straps[i].pin, false);
		kp->state = KYOCERA_OFF;
	}

	kyocera_supply_set(&kp->vdd, false);
}

/* Reaches the wanted state, or leaves the module off. */
static int kyocera_power_up(struct kyocera_panel *kp)
{
	int ret = 0;

	if (kp->blocked)
		return 0;

	if (kp->state == KYOCERA_OFF && kp->wanted > kp->state)
		ret = kyocera_power_on(kp);
	if (!ret && kp->wanted > kp->state)
		ret = kyocera_power_start(kp);
	if (ret)
		kyocera_power_down(kp, KYOCERA_OFF);

	return ret;
}

int kyocera_power_raise(struct kyocera_panel *kp, enum kyocera_state state)
{
	enum kyocera_state before;
	int ret;

	mutex_lock(&kp->lock);

	before = kp->wanted;
	if (state > before + 1) {
		/* Controllers call enable even after prepare has failed. */
		ret = -EIO;
	} else {
		kp->wanted = max(before, state);
		ret = kyocera_power_up(kp);
		if (ret)
			kp->wanted = before;
	}

	mutex_unlock(&kp->lock);

	return ret;
}

void kyocera_power_lower(struct kyocera_panel *kp, enum kyocera_state state)
{
	mutex_lock(&kp->lock);
	kp->wanted = min(kp->wanted, state);
	kyocera_power_down(kp, state);
	mutex_unlock(&kp->lock);
}

/* Switches off. Until unblocked, the controller's calls are only remembered. */
void kyocera_power_block(struct kyocera_panel *kp)
{
	mutex_lock(&kp->lock);
	kp->blocked++;
	kyocera_power_down(kp, KYOCERA_OFF);
	mutex_unlock(&kp->lock);
}

int kyocera_power_unblock(struct kyocera_panel *kp)
{
	int ret;

	mutex_lock(&kp->lock);
	kp->blocked--;
	ret = kyocera_power_up(kp);
	mutex_unlock(&kp->lock);

	return ret;
}

static int kyocera_pads_probe(struct kyocera_panel *kp)
{
	/* The driver core has already deferred the probe for a missing pin controller. */
	struct pinctrl *pinctrl = devm_pinctrl_get(kp->dev);

	if (PTR_ERR(pinctrl) == -ENODEV || !pinctrl)
		return 0;
	if (IS_ERR(pinctrl))
		return dev_err_probe(kp->dev, PTR_ERR(pinctrl), "cannot get pinctrl\n");

	kp->pads_off = pinctrl_lookup_state(pinctrl, PINCTRL_STATE_SLEEP);
	if (IS_ERR(kp->pads_off))
		return 0;

	kp->pads_on = pinctrl_lookup_state(pinctrl, PINCTRL_STATE_DEFAULT);
	if (IS_ERR(kp->pads_on))
		return dev_err_probe(kp->dev, -EINVAL,
				     "pinctrl-names has \"sleep\", so it needs \"default\" too\n");

	kp->pinctrl = pinctrl;

	return kyocera_pads_set(kp, false);
}

/* Closes the bus gate and starts to watch VDD, which stays as it was found. */
int kyocera_power_probe(struct kyocera_panel *kp)
{
	int ret;

	mutex_init(&kp->lock);

	ret = kyocera_pin_get(&kp->gate, kp->dev, "bus-enable");
	if (ret)
		return ret;

	ret = kyocera_pads_probe(kp);
	if (ret || !kp->vdd.regulator)
		return ret;

	/* Nothing says how long VDD has been off, so t4 counts from now. */
	atomic64_set(&kp->t4_end, kyocera_vdd_is_up(kp) ?
		     KTIME_MAX : kyocera_deadline(kp->model->sheet->t4_ms));
	kp->vdd_notifier.notifier_call = kyocera_vdd_event;

	return devm_regulator_register_notifier(kp->vdd.regulator, &kp->vdd_notifier);
}
