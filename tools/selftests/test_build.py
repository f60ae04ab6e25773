# SPDX-License-Identifier: GPL-2.0-only
"""The drivers compile without a warning, and say what a kernel lacks."""

import os
import subprocess
from functools import partial

from build import ARM, setup, sh
from common import checkout, kernels, label
from sheets import MODULES

SPARSE = ["C=1", "CF=-Wsparse-error"]
ARM64 = ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"]


def no_warning(tree, arch, *flags):
    # Objects only: the arm64 trees are not built, so they have no symbols to link to.
    output = sh("make", "-s", "-C", tree, f"M={build.copy('w1-' + tree.name)}", *arch,
                "W=1", "KCFLAGS=-Werror", *flags, "drivers/")
    assert not output, output


def plain_kbuild():
    folder = checkout()
    sh("make", f"-j{os.cpu_count()}", "-C", build.kernel(), f"M={folder}", *ARM,
       "modules")
    assert not list(folder.glob("kunit/*.o"))
    assert len(list(folder.glob("**/*.ko"))) == len(MODULES) + 1
    for module in MODULES:
        aliases = sh("modinfo", "-F", "alias", folder / f"drivers/panel-kyocera-{module.name}.ko")
        assert f"of:N*T*C{module.compatible}\n" in aliases


def refused(message, *variables):
    done = subprocess.run(["make", "-C", checkout(), *variables], text=True, capture_output=True)
    assert done.returncode and message in done.stderr, done.stderr


def tests():
    main = build.kernel()
    yield "plain kbuild gives the modules and no test code", plain_kbuild
    yield "a missing option is named", partial(refused, "need a kernel with CONFIG_PWM.",
                                               f"KDIR={main}", *ARM, "CONFIG_PWM=")
    yield "missing headers are named", partial(refused, "No kernel headers in /none", "KDIR=/none")
    for kernel in kernels():
        name, tree = label(kernel), build.kernel(kernel)
        yield f"W=1 and sparse, {name} arm", partial(no_warning, tree, ARM, *SPARSE)
        yield f"W=1, {name} arm64", partial(no_warning, build.kernel(kernel, "arm64"), ARM64)
