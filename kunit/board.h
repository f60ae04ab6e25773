/* SPDX-License-Identifier: GPL-2.0-only */
/* The fake board that the tests share. */

#ifndef KYOCERA_KUNIT_BOARD_H
#define KYOCERA_KUNIT_BOARD_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>

#include <kunit/test.h>

struct backlight_device;
struct device_node;
struct drm_connector;
struct drm_panel;

/* sheets.c: typed in from the data sheets, apart from the drivers' tables */

#define T4_MS		1000
#define T5_MS		200
#define T6_MS		200
#define DISP_OFF_MS	500
#define TWO_FRAMES_US	28572

struct test_mode {
	u32 clock;
	u32 h[4];	/* active, front porch, sync, back porch */
	u32 v[4];
};

struct test_module {
	const char *name;	/* of its fully wired node in board.dtso */
	struct test_mode mode;
	u32 width_mm, height_mm;
	bool lvds;
	u32 min_percent;	/* of BLBRT's duty */
	bool vbrt;
	bool stn;
	const char *on;		/* the edges of switching on, in order */
	const char *off;
};

enum { TCG104, TCG121, TCG085, THG057, KHS072, NUM_MODULES };

extern const struct test_module test_modules[NUM_MODULES];
const void *test_module_gen_params(const void *prev, char *desc);

/* fake-pins.c: the module's end of the cable */

/* board.dtso uses these numbers. */
enum pin {
	VDD, STRAP_A, STRAP_B, GATE, DISP, BLEN, VIN, VCONT, PADS, PWM, OUTSIDE, VIDEO, NUM_PINS
};

struct pins {
	struct mutex lock;		/* everything here */
	const struct test_module *module;
	unsigned long wired;		/* rules about other pins do not apply */
	unsigned long high;
	ktime_t rose[NUM_PINS], fell[NUM_PINS];
	unsigned int lit_count;
	u64 period, duty;
	int vcont_uv;
	char edges[512];
	char breach[128];		/* the first rule that was broken */

	unsigned int fail_in;		/* the call that many from now fails */
	bool stay_broken;		/* and so do later ones to the same pin */
	enum pin failed;		/* NUM_PINS until then */
};

extern struct pins pins;

void pins_reset(void);
int pins_access(enum pin pin);
void pins_set(enum pin pin, bool level);
void pins_set_pwm(u64 period, u64 duty);
void pins_fail(unsigned int call, bool stay_broken);
const char *pins_take_edges(struct kunit *test);

static inline bool is_high(enum pin pin)
{
	return pins.high & BIT(pin);
}

/* fake-providers.c, fake-controller.c */

extern struct platform_driver fake_provider_driver;
extern struct platform_driver fake_controller_driver;

struct drm_connector *fake_connector(struct kunit *test, struct drm_panel *panel);
void display_on(struct drm_panel *panel);
void display_off(struct drm_panel *panel);

/* board.c */

extern u8 __dtbo_board_begin[], __dtbo_board_end[];

int board_suite_init(struct kunit_suite *suite);
int board_init(struct kunit *test);

#define BOARD_SUITE(suite_name, cases)			\
	static struct kunit_suite cases##_suite = {	\
		.name = (suite_name),			\
		.suite_init = board_suite_init,		\
		.init = board_init,			\
		.test_cases = cases,			\
	};						\
	kunit_test_suite(cases##_suite)

struct device_node *board_node(const char *name);
void board_set_cell(struct device_node *np, const char *property, unsigned int index, u32 value);
struct device *board_add_node(struct kunit *test, struct device_node *np);
struct device *board_add(struct kunit *test, const char *name);
void board_remove(struct kunit *test, struct device *dev);
void board_add_providers(struct kunit *test, const char *except);
struct drm_panel *board_panel(struct kunit *test, struct device *dev);
void board_judge(const struct test_module *module, struct device_node *np);
struct device *board_plug(struct kunit *test, const struct test_module *module, const char *name);
const char *board_take_log(struct kunit *test);

struct backlight_device *board_backlight(struct kunit *test, struct device *dev);
void board_set_bl_power(struct backlight_device *bd, bool on);
ssize_t board_set_contrast(struct device *dev, const char *text);
const char *board_contrast(struct kunit *test, struct device *dev);
void board_wait_ms(unsigned int ms);

/* Switches on and lets t5 pass. */
static inline void display_light(struct drm_panel *panel)
{
	display_on(panel);
	board_wait_ms(T5_MS + 50);
}

/* These use the caller's "test". */
#define EXPECT_EDGES(expected)	KUNIT_EXPECT_STREQ(test, pins_take_edges(test), expected)
#define EXPECT_LOG(expected)	KUNIT_EXPECT_STREQ(test, board_take_log(test), expected)
#define EXPECT_ALL_LOW()	KUNIT_EXPECT_EQ(test, pins.high & ~BIT(VIDEO), 0)

/* In whole ms. The time is simulated, so this shows which delays were waited out. */
#define TIME_OF(call) ({				\
	ktime_t start__ = ktime_get_boottime();		\
	call;						\
	ktime_ms_delta(ktime_get_boottime(), start__);	\
})

/* Less than any delay of the sheets but the two frames */
#define NO_WAIT_MS	100

#endif
