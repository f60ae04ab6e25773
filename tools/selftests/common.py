# SPDX-License-Identifier: GPL-2.0-only
"""What several groups of tests share."""

import functools
import os
import re
import shutil
from pathlib import Path

import build
import sequence
from board import SPLAT
from build import TOP, setup, sh

PANEL = "/sys/bus/platform/devices/kyocera-panel"
BACKLIGHT = "/sys/class/backlight/kyocera-panel"


def kernels():
    """KSRC alone if it is set; otherwise the newest kernel, then the oldest supported."""
    return ("main",) if os.environ.get("KSRC") else ("main", "6.1")


def version(kernel):
    text = (build.source(kernel) / "Makefile").read_text()
    return tuple(map(int, re.search(r"VERSION = (\d+)\nPATCHLEVEL = (\d+)", text).groups()))


def label(kernel):
    return "%d.%d" % version(kernel)


def project_files(*patterns):
    built = (".mod.c", ".dtbo")
    return sorted(path.relative_to(TOP) for pattern in patterns for path in TOP.glob(pattern)
                  if not path.name.endswith(built))


def checkout():
    """A copy of the project without build products, to run make in."""
    folder = build.scratch() / "project"
    shutil.copytree(TOP, folder, ignore=shutil.ignore_patterns(
        ".git", "out", "*.o", "*.ko", "*.cmd", "*.mod*", "*.dtbo", "*.a", "modules.order"))
    return folder


@functools.cache
def overlays():
    folder = checkout()
    sh("make", "-C", folder, "overlays")
    return {path.stem: path for path in sorted(folder.glob("dts/*/*.dtbo"))}


def build.cross_libraries():
    userland = setup("userland")
    return [f"DRM_CFLAGS=-I{userland}/usr/include -I{userland}/usr/include/libdrm",
            f"DRM_LIBS=-L{userland}/usr/lib/arm-linux-gnueabihf -ldrm"]


def make_tool(*variables):
    program = build.scratch() / "kyopanel"
    sh("make", "-C", TOP / "tools/kyopanel", f"PROGRAM={program}", *variables)
    return program


@functools.cache
def system(kernel):
    tool = () if kernel != "main" else (make_tool(*build.ARM, *build.cross_libraries()),)
    return build.system(kernel, tool)


def imx_tree(source: Path, module, extra=""):
    """The shipped overlay for the module, on the i.MX board that QEMU has."""
    name, tree = (("imx6q-sabrelite", "imx6q-sabrelite") if module.family == "LVDS" else
                  ("imx6ul-evk", "imx6ul-14x14-evk"))
    merged = build.merge(build.board_tree(source, tree),
                         overlays()[f"{name}-kyocera-{module.name}"])
    if extra:
        merged = build.merge(merged, build.compile_dts(f"/dts-v1/; /plugin/; {extra}"))
    return merged


def expect_cycles(edges, count, signals=("VDD", "VIN", "BLEN")):
    """The sequence is legal, and each signal went on and off that many times."""
    assert not sequence.faults(edges), sequence.faults(edges)
    for signal in signals:
        levels = [edge.level for edge in edges if edge.signal == signal]
        assert levels == [True, False] * count, (signal, edges)


def expect_clean_log(board, allowed=None):
    """No backtrace and no complaint from the drivers, but what `allowed` matches."""
    log = board.run("dmesg -r")
    bad = [line for line in log.splitlines()
           if SPLAT.search(line) or re.match(r"<[0-4]>.*panel-kyocera", line)]
    assert not [line for line in bad if not (allowed and re.search(allowed, line))], log[-8000:]


def expect_no_leak(board):
    # An object is reported once it is five seconds old and has been seen twice.
    leaks = board.run("sleep 6; for i in 1 2; do echo scan >/sys/kernel/debug/kmemleak; done;"
                      " cat /sys/kernel/debug/kmemleak")
    assert not leaks, leaks
