// SPDX-License-Identifier: GPL-2.0-only
/* Brightness and contrast. The fake pins judge every duty against the sheet. */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/of.h>

#include <drm/drm_panel.h>

#include "board.h"

static void restore_period(void *np)
{
	board_set_cell(np, "pwms", 2, 1000000);
}

static struct device *light_at(struct kunit *test, const struct test_module *m, u32 period)
{
	struct device_node *np = board_node(m->name);
	struct device *dev;

	board_set_cell(np, "pwms", 2, period);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, restore_period, np), 0);
	board_judge(m, np);
	dev = board_add_node(test, np);
	display_light(board_panel(test, dev));

	return dev;
}

/* How much light the pins ask for, in a unit of the module's own */
static u64 light(const struct test_module *m)
{
	return m->vbrt ? pins.period - pins.duty : pins.duty;
}

static u64 light_of(const struct test_module *m, struct backlight_device *bd, int level)
{
	backlight_device_set_brightness(bd, level);

	return light(m);
}

static void sweep(struct kunit *test, const struct test_module *m, u32 period)
{
	struct device *dev = light_at(test, m, period);
	struct backlight_device *bd = board_backlight(test, dev);
	u64 dimmest, half, span, previous = 0;
	int level;

	KUNIT_EXPECT_EQ(test, bd->props.max_brightness, 255);
	KUNIT_EXPECT_EQ(test, bd->props.brightness, 255);
	KUNIT_EXPECT_EQ(test, light(m), period);

	for (level = 1; level <= 255; level++) {
		KUNIT_ASSERT_EQ(test, backlight_device_set_brightness(bd, level), 0);
		KUNIT_ASSERT_TRUE(test, is_high(BLEN) && is_high(VIN));
		KUNIT_ASSERT_EQ(test, pins.period, period);
		KUNIT_ASSERT_GE(test, light(m), max(previous, 1ULL));
		previous = light(m);
	}

	dimmest = light_of(m, bd, 1);
	if (m->lvds)
		KUNIT_EXPECT_EQ(test, pins.duty,
				max(50000U, DIV_ROUND_UP(period * m->min_percent, 100)));
	else if (m->vbrt)
		KUNIT_EXPECT_EQ(test, pins.duty, div_u64(period * 28ULL, 33));

	/* To the eye, half way is 18 % of the light. VBRT's last step adds none. */
	span = light_of(m, bd, 254) - dimmest;
	half = light_of(m, bd, 128) - dimmest;
	if (span)
		KUNIT_EXPECT_EQ(test, div64_u64(half * 100, span), 18);
	if (m->vbrt)
		KUNIT_EXPECT_GT(test, (period - light_of(m, bd, 254)) * 3300, period * 800ULL);

	backlight_device_set_brightness(bd, 0);
	KUNIT_EXPECT_FALSE(test, is_high(BLEN) || is_high(PWM) || is_high(VIN));
	EXPECT_LOG("");
	board_remove(test, dev);
}

static void every_level_at_several_periods(struct kunit *test)
{
	static const u32 periods[] = { 100000, 125001, 500000, 1000000, 3333333, 5000000 };
	const struct test_module *m = test->param_value;
	unsigned int i;

	board_add_providers(test, NULL);
	for (i = 0; i < ARRAY_SIZE(periods); i++)
		sweep(test, m, periods[i]);
	if (!m->lvds) {
		sweep(test, m, 40000);
		sweep(test, m, 20000000);
	}
}

static void illegal_period_is_replaced(struct kunit *test)
{
	static const u32 periods[] = { 0, 40000, 99999, 5000001, U32_MAX };
	const struct test_module *m = test->param_value;
	struct device *dev;
	unsigned int i;

	board_add_providers(test, NULL);
	for (i = 0; i < (m->lvds ? ARRAY_SIZE(periods) : 1); i++) {
		dev = light_at(test, m, periods[i]);
		KUNIT_EXPECT_TRUE(test, pins.period >= 100000 && pins.period <= 5000000);
		KUNIT_EXPECT_NOT_NULL(test, strstr(board_take_log(test),
						   m->lvds ? "200 to 10000 Hz" : "no period"));
		board_remove(test, dev);
	}
}

static void level_waits_for_the_panel(struct kunit *test)
{
	const struct test_module *m = test->param_value;
	struct device *dev = board_plug(test, m, NULL);
	struct backlight_device *bd = board_backlight(test, dev);
	struct drm_panel *panel = board_panel(test, dev);
	u64 duty;

	backlight_device_set_brightness(bd, 77);
	board_set_bl_power(bd, true);
	EXPECT_EDGES("");
	KUNIT_EXPECT_EQ(test, bd->ops->get_brightness(bd), 0);

	display_light(panel);
	KUNIT_EXPECT_EQ(test, bd->ops->get_brightness(bd), 77);
	duty = pins.duty;
	KUNIT_EXPECT_TRUE(test, duty > 0 && duty < pins.period);

	board_set_bl_power(bd, false);
	display_off(panel);
	display_light(panel);
	KUNIT_EXPECT_FALSE(test, is_high(BLEN));
	board_set_bl_power(bd, true);
	KUNIT_EXPECT_TRUE(test, is_high(BLEN));
	KUNIT_EXPECT_EQ(test, pins.duty, duty);
}

static struct backlight_device *light_node(struct kunit *test, const struct test_module *m,
					   const char *name)
{
	struct device *dev = board_plug(test, m, name);

	display_light(board_panel(test, dev));

	return board_backlight(test, dev);
}

static void default_level(struct kunit *test)
{
	struct backlight_device *bd = light_node(test, &test_modules[TCG104], "half-bright");

	KUNIT_EXPECT_EQ(test, bd->props.brightness, 128);
	KUNIT_EXPECT_TRUE(test, pins.duty > 50000 && pins.duty < 500000);
}

static void on_off_only(struct kunit *test)
{
	struct backlight_device *bd = light_node(test, &test_modules[TCG104], "on-off");

	KUNIT_EXPECT_EQ(test, bd->props.max_brightness, 1);
	KUNIT_EXPECT_EQ(test, bd->props.brightness, 1);
	backlight_device_set_brightness(bd, 0);
	EXPECT_EDGES("+VDD +PADS +GATE +BLEN -BLEN");
}

static void vbrt_from_five_volts(struct kunit *test)
{
	backlight_device_set_brightness(light_node(test, &test_modules[THG057], "vbrt-5v"), 1);
	KUNIT_EXPECT_EQ(test, pins.duty, 1000000 * 28 / 50);
}

/* The fake pins know only 3.3 V, so they are not told the module. */
static void vbrt_short_of_the_dimmest(struct kunit *test)
{
	backlight_device_set_brightness(light_node(test, NULL, "vbrt-1v8"), 1);
	KUNIT_EXPECT_EQ(test, pins.duty, pins.period);
}

static void outside_backlight(struct kunit *test)
{
	struct drm_panel *panel;

	pins.high = BIT(OUTSIDE);
	panel = board_panel(test, board_plug(test, &test_modules[TCG104], "outside-light"));
	EXPECT_EDGES("-OUTSIDE");

	display_light(panel);
	display_off(panel);
	EXPECT_EDGES("+VDD +PADS +GATE +OUTSIDE -OUTSIDE -GATE -PADS -VDD");

	display_on(panel);
	KUNIT_EXPECT_LT(test, TIME_OF(display_off(panel)), NO_WAIT_MS);

	display_on(panel);
	pins_fail(1, false);
	board_wait_ms(T5_MS + 50);
	EXPECT_LOG("cannot switch backlight on: -EIO\n");
}

static void contrast(struct kunit *test)
{
	static const char * const bad[] = { "201", "-1", "", "1.5", "high", "4294967296" };
	struct device *dev = board_plug(test, &test_modules[KHS072], NULL);
	struct drm_panel *panel = board_panel(test, dev);
	char text[8];
	int i;

	display_light(panel);
	KUNIT_EXPECT_EQ(test, pins.vcont_uv, 1950000);
	KUNIT_EXPECT_STREQ(test, board_contrast(test, dev), "115\n");

	for (i = 0; i <= 200; i++) {
		snprintf(text, sizeof(text), "%d\n", i);
		KUNIT_ASSERT_EQ(test, board_set_contrast(dev, text), strlen(text));
		KUNIT_ASSERT_EQ(test, pins.vcont_uv, 800000 + i * 10000);
	}
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		KUNIT_EXPECT_LT(test, board_set_contrast(dev, bad[i]), 0);

	pins_fail(1, true);
	KUNIT_EXPECT_EQ(test, board_set_contrast(dev, "50"), -EIO);
	pins_fail(0, false);
	KUNIT_EXPECT_STREQ(test, board_contrast(test, dev), "200\n");

	display_off(panel);
	board_set_contrast(dev, "60");
	KUNIT_EXPECT_FALSE(test, is_high(VCONT));
	display_on(panel);
	KUNIT_EXPECT_EQ(test, pins.vcont_uv, 1400000);
}

static void contrast_from_the_tree(struct kunit *test)
{
	struct device *dev = board_plug(test, &test_modules[KHS072], "vcont-2v2");

	KUNIT_EXPECT_EQ(test, pins.vcont_uv, 2200000);
	KUNIT_EXPECT_STREQ(test, board_contrast(test, dev), "140\n");
}

static struct kunit_case backlight_cases[] = {
	KUNIT_CASE_PARAM(every_level_at_several_periods, test_module_gen_params),
	KUNIT_CASE_PARAM(illegal_period_is_replaced, test_module_gen_params),
	KUNIT_CASE_PARAM(level_waits_for_the_panel, test_module_gen_params),
	KUNIT_CASE(default_level),
	KUNIT_CASE(on_off_only),
	KUNIT_CASE(vbrt_from_five_volts),
	KUNIT_CASE(vbrt_short_of_the_dimmest),
	KUNIT_CASE(outside_backlight),
	KUNIT_CASE(contrast),
	KUNIT_CASE(contrast_from_the_tree),
	{ }
};

BOARD_SUITE("kyocera-backlight", backlight_cases);
