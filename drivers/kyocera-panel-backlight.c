// SPDX-License-Identifier: GPL-2.0-only
/*
 * The light: the driver's own backlight device, an outside one, or none.
 *
 * Neither kind is handed to drm_panel.backlight, because the DRM core would
 * light it without waiting for t5.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>

#include "kyocera-panel-internal.h"

#define KYOCERA_MAX_LEVEL		255
/* 1 kHz: clear of flicker, and 50 us pulses still reach down to 5 % */
#define KYOCERA_FALLBACK_PERIOD_NS	1000000
#define KYOCERA_FULL_SCALE_UV		3300000
#define KYOCERA_MAX_FULL_SCALE_UV	5500000

struct kyocera_backlight {
	struct device *dev;
	const struct kyocera_sheet *sheet;
	struct backlight_device *outside;

	struct kyocera_supply supply;
	struct kyocera_pin enable;
	struct pwm_device *pwm;
	u32 period;
	u32 full_scale_uv;

	/* Delayed work would round t5 up to the next slot of the timer wheel. */
	struct hrtimer t5_timer;
	struct work_struct t5_work;

	struct mutex lock;	/* the pins and what follows; unused with @outside */
	u32 level;		/* the user's choice */
	bool allowed;		/* between the end of t5 and the next stop */
	bool lit;
	ktime_t t6_end;
};

/* The part of @span that looks like @step of @steps to the eye (CIE 1976 L*). */
static u32 kyocera_perceptual(u32 span, u32 step, u32 steps)
{
	u64 root = 100 * step + 16 * steps, one = 116 * steps;
	u32 share;

	if (100 * step <= 8 * steps)
		share = div_u64(1000ULL * step << 16, 9033 * steps);
	else
		share = div64_u64(root * root * root << 16, one * one * one);

	return mul_u64_u32_shr(span, share, 16);
}

/* The duty in ns for a @level from 1, the dimmest legal output, to full. */
static u32 kyocera_duty(const struct kyocera_dimming *limits, u32 period, u32 full_scale_uv,
			u32 level)
{
	u32 low, high, uv;

	if (level == KYOCERA_MAX_LEVEL)
		return limits->dimmest_uv ? 0 : period;

	if (limits->dimmest_uv) {
		/* That the light falls linearly with the voltage is assumed. */
		uv = min(limits->dimmest_uv, full_scale_uv);
		uv -= kyocera_perceptual(uv - limits->full_uv, level - 1, KYOCERA_MAX_LEVEL - 1);

		return div_u64((u64)period * uv, full_scale_uv);
	}

	low = DIV_ROUND_UP_ULL((u64)period * limits->min_percent, 100);
	low = max(low, limits->min_pulse_ns);
	high = period - limits->min_pulse_ns;

	return low + kyocera_perceptual(high - low, level - 1, KYOCERA_MAX_LEVEL - 1);
}

static int kyocera_pwm_set(struct kyocera_backlight *bl, u32 duty)
{
	struct pwm_state state;
	int ret;

	if (!bl->pwm)
		return 0;

	/* Enabled even at zero, because a disabled PWM's level is undefined. */
	pwm_init_state(bl->pwm, &state);
	state.period = bl->period;
	state.duty_cycle = duty;
	state.enabled = true;

	ret = pwm_apply_might_sleep(bl->pwm, &state);
	if (ret && !duty)
		ret = pwm_apply_might_sleep(bl->pwm, &state);
	if (ret)
		dev_err(bl->dev, "cannot set pwms to %u of %u ns: %pe\n", duty, bl->period,
			ERR_PTR(ret));

	return ret;
}

static int kyocera_light_off(struct kyocera_backlight *bl)
{
	int blen, pwm, supply;

	if (!bl->lit)
		return 0;

	blen = kyocera_pin_set(&bl->enable, false);
	pwm = kyocera_pwm_set(bl, 0);
	supply = kyocera_supply_set(&bl->supply, false);

	/* Whatever failed gets another chance at the next call. */
	bl->lit = blen || pwm || supply;
	bl->t6_end = kyocera_deadline(bl->sheet->t6_ms);

	return blen ?: pwm ?: supply;
}

static int kyocera_light_update(struct kyocera_backlight *bl)
{
	u32 duty = 0;
	int ret;

	lockdep_assert_held(&bl->lock);

	if (!bl->allowed || !bl->level)
		return kyocera_light_off(bl);

	if (bl->pwm)
		duty = kyocera_duty(&bl->sheet->dimming, bl->period, bl->full_scale_uv, bl->level);

	bl->lit = true;
	ret = kyocera_supply_set(&bl->supply, true);
	if (!ret)
		ret = kyocera_pwm_set(bl, duty);
	if (!ret)
		ret = kyocera_pin_set(&bl->enable, true);
	if (ret)
		kyocera_light_off(bl);

	return ret;
}

static void kyocera_light_allow(struct kyocera_backlight *bl, bool allowed)
{
	int ret;

	if (!bl->outside) {
		mutex_lock(&bl->lock);
		bl->allowed = allowed;
		kyocera_light_update(bl);
		mutex_unlock(&bl->lock);
		return;
	}

	ret = allowed ? backlight_enable(bl->outside) : backlight_disable(bl->outside);
	if (ret)
		dev_err(bl->dev, "cannot switch backlight %s: %pe\n", allowed ? "on" : "off",
			ERR_PTR(ret));

	/* An outside backlight does not tell when it went dark, so assume just now. */
	if (bl->allowed)
		bl->t6_end = kyocera_deadline(bl->sheet->t6_ms);
	bl->allowed = allowed;
}

static void kyocera_t5_work(struct work_struct *work)
{
	kyocera_light_allow(container_of(work, struct kyocera_backlight, t5_work), true);
}

static enum hrtimer_restart kyocera_t5_expired(struct hrtimer *timer)
{
	struct kyocera_backlight *bl = container_of(timer, struct kyocera_backlight, t5_timer);

	queue_work(system_highpri_wq, &bl->t5_work);

	return HRTIMER_NORESTART;
}

/* Returns at once; the light comes on after t5. */
void kyocera_backlight_start(struct kyocera_backlight *bl)
{
	if (bl)
		hrtimer_start(&bl->t5_timer, ms_to_ktime(bl->sheet->t5_ms), HRTIMER_MODE_REL);
}

/* Returns when the light has been off for t6. */
void kyocera_backlight_stop(struct kyocera_backlight *bl)
{
	ktime_t t6_end;

	if (!bl)
		return;

	hrtimer_cancel(&bl->t5_timer);
	cancel_work_sync(&bl->t5_work);
	kyocera_light_allow(bl, false);

	mutex_lock(&bl->lock);
	t6_end = bl->t6_end;
	mutex_unlock(&bl->lock);

	kyocera_sleep_until(t6_end);
}

static int kyocera_backlight_update_status(struct backlight_device *bd)
{
	struct kyocera_backlight *bl = bl_get_data(bd);
	int ret;

	mutex_lock(&bl->lock);
	/*
	 * Not backlight_get_brightness(): it also obeys the blanking of any
	 * framebuffer, and nothing would undo that when a DRM client takes over.
	 */
	bl->level = bd->props.power ? 0 : bd->props.brightness;
	ret = kyocera_light_update(bl);
	mutex_unlock(&bl->lock);

	return ret;
}

static int kyocera_backlight_get_brightness(struct backlight_device *bd)
{
	struct kyocera_backlight *bl = bl_get_data(bd);
	int level;

	mutex_lock(&bl->lock);
	level = bl->lit ? bl->level : 0;
	mutex_unlock(&bl->lock);

	return level;
}

static const struct backlight_ops kyocera_backlight_ops = {
	.update_status = kyocera_backlight_update_status,
	.get_brightness = kyocera_backlight_get_brightness,
};

int kyocera_backlight_register(struct kyocera_backlight *bl)
{
	struct backlight_properties props = { .type = BACKLIGHT_RAW };
	struct backlight_device *bd;
	struct pwm_args args;

	if (!bl || bl->outside)
		return 0;

	props.brightness = bl->level;
	props.max_brightness = 1;

	if (bl->pwm) {
		props.max_brightness = KYOCERA_MAX_LEVEL;
		props.scale = BACKLIGHT_SCALE_NON_LINEAR;

		/* Warned of here, past the last deferral, so that it shows once. */
		pwm_get_args(bl->pwm, &args);
		if (args.period != bl->period && bl->sheet->dimming.max_hz)
			dev_warn(bl->dev, "pwms: a period of %llu ns is outside %u to %u Hz, using %u ns\n",
				 args.period, bl->sheet->dimming.min_hz,
				 bl->sheet->dimming.max_hz, bl->period);
		else if (args.period != bl->period)
			dev_warn(bl->dev, "pwms: no period, using %u ns\n", bl->period);
	}

	bd = devm_backlight_device_register(bl->dev, dev_name(bl->dev), bl->dev, bl,
					    &kyocera_backlight_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(bl->dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}

static int kyocera_pwm_probe(struct kyocera_backlight *bl)
{
	const struct kyocera_dimming *limits = &bl->sheet->dimming;
	struct device *dev = bl->dev;
	struct pwm_args args;
	int ret;

	if (limits->dimmest_uv) {
		if (!bl->enable.gpio && !bl->supply.regulator)
			return dev_err_probe(dev, -EINVAL,
					     "pwms cannot switch this light off: add backlight-enable-gpios or backlight-supply\n");

		bl->full_scale_uv = KYOCERA_FULL_SCALE_UV;
		ret = kyocera_read_u32(dev, "kyo,vbrt-full-scale-microvolt", limits->full_uv + 1,
				       KYOCERA_MAX_FULL_SCALE_UV, &bl->full_scale_uv);
		if (ret)
			return ret;
	}

	bl->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(bl->pwm))
		return dev_err_probe(dev, PTR_ERR(bl->pwm), "cannot get pwms\n");

	pwm_get_args(bl->pwm, &args);
	bl->period = args.period;
	if (!args.period ||
	    (limits->max_hz && (args.period * limits->min_hz > NSEC_PER_SEC ||
				args.period * limits->max_hz < NSEC_PER_SEC)))
		bl->period = KYOCERA_FALLBACK_PERIOD_NS;

	return kyocera_pwm_set(bl, 0);
}

static int kyocera_own_probe(struct kyocera_backlight *bl, struct regulator *vdd, bool pwm)
{
	int ret;

	bl->level = KYOCERA_MAX_LEVEL;
	ret = kyocera_read_u32(bl->dev, "default-brightness-level", 0, KYOCERA_MAX_LEVEL,
			       &bl->level);
	if (ret)
		return ret;

	ret = kyocera_supply_get(&bl->supply, bl->dev, "backlight");
	if (ret)
		return ret;

	ret = kyocera_pin_get(&bl->enable, bl->dev, "backlight-enable");
	if (ret)
		return ret;

	if (pwm) {
		ret = kyocera_pwm_probe(bl);
		if (ret)
			return ret;
	} else {
		bl->level = !!bl->level;
	}

	/* Dropping a rail that is also VDD would cost t4. */
	if (vdd && bl->supply.regulator && regulator_is_equal(vdd, bl->supply.regulator))
		return 0;

	return kyocera_supply_reset(&bl->supply);
}

static int kyocera_outside_probe(struct kyocera_backlight *bl)
{
	bl->outside = devm_of_find_backlight(bl->dev);
	if (IS_ERR(bl->outside))
		return dev_err_probe(bl->dev, PTR_ERR(bl->outside), "cannot get backlight\n");
	if (!bl->outside)
		return dev_err_probe(bl->dev, -EINVAL, "backlight must be a phandle\n");

	kyocera_light_allow(bl, false);

	return 0;
}

/* Leaves the light off, and @kp->backlight NULL if the board cannot switch it. */
int kyocera_backlight_probe(struct kyocera_panel *kp)
{
	static const char * const own_properties[] = {
		"pwms", "backlight-supply", "backlight-enable-gpios",
	};
	struct device_node *np = kp->dev->of_node;
	bool outside = of_property_present(np, "backlight");
	struct kyocera_backlight *bl;
	const char *own = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(own_properties) && !own; i++)
		if (of_property_present(np, own_properties[i]))
			own = own_properties[i];

	if (!own && !outside)
		return 0;
	if (own && outside)
		return dev_err_probe(kp->dev, -EINVAL,
				     "backlight conflicts with %s: give either backlight, or any of pwms, backlight-supply and backlight-enable-gpios\n",
				     own);

	bl = devm_kzalloc(kp->dev, sizeof(*bl), GFP_KERNEL);
	if (!bl)
		return -ENOMEM;

	bl->dev = kp->dev;
	bl->sheet = kp->model->sheet;
	mutex_init(&bl->lock);
	hrtimer_setup(&bl->t5_timer, kyocera_t5_expired, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_WORK(&bl->t5_work, kyocera_t5_work);
	kp->backlight = bl;

	if (outside)
		return kyocera_outside_probe(bl);

	return kyocera_own_probe(bl, kp->vdd.regulator, of_property_present(np, "pwms"));
}
