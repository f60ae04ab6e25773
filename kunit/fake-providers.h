/* SPDX-License-Identifier: GPL-2.0-only */
/* What the panel is wired to. */

#ifndef KYOCERA_KUNIT_FAKE_PROVIDERS_H
#define KYOCERA_KUNIT_FAKE_PROVIDERS_H

#include <linux/platform_device.h>

extern struct platform_driver fake_provider_driver;

#endif
