# SPDX-License-Identifier: GPL-2.0-only
"""A device tree with which QEMU's raspi2b runs the real vc4, pin, clock and PWM drivers."""

import os
import shutil
from pathlib import Path

import build
from board import SPARE_RAM
from build import sh

# What Raspberry Pi OS's trees have and mainline's lack, or have off and mainline's on
PI_OS_LABELS = """
#define DPI(name, list) name: name { brcm,pins = <list>; brcm,function = <6>; }
#define LOW 0 1 2 3 4 5 6 7 8
#define ABOVE 12 13 14 15 16 17
&gpio { DPI(dpi_18bit_cpadhi_gpio0, LOW 9 ABOVE 20 21 22 23 24 25); };
&gpio { DPI(dpi_18bit_gpio0, LOW 9 10 11 ABOVE 18 19 20 21); };
&gpio { DPI(dpi_16bit_cpadhi_gpio0, LOW ABOVE 20 21 22 23 24); };
&gpio { DPI(dpi_16bit_gpio0, LOW 9 10 11 ABOVE 18 19); };
i2c0if: &i2c0 { };
i2c_csi_dsi: &i2c0 { status = "disabled"; };
&i2c0mux { status = "disabled"; };
&gpio { /delete-property/ pinctrl-0; };
&i2c1 { status = "disabled"; };
&uart1 { status = "disabled"; };
"""
NO_MUX = "i2c0mux: &i2c0 { };"

# The blocks that QEMU lacks and the drivers need, DPI first, and those that neither needs
MOVED = ("dpi@7e208000", "pwm@7e20c000", "pixelvalve@7e206000", "pixelvalve@7e207000",
         "pixelvalve@7e807000", "hvs@7e400000")
DISABLED = ("v3d", "txp", "thermal", "hdmi", "vec")
SPARE_BUS, BLOCK = 0x60000000, 0x10000


@build.once
def base_tree() -> Path:
    """Raspberry Pi OS's own if RPI_DTBS is set, else mainline's with Pi OS's labels."""
    if folder := os.environ.get("RPI_DTBS"):
        return sorted(Path(folder).glob("bcm27??-rpi-2-b.dtb"))[0]
    return build.board_tree(build.source(), "bcm2836-rpi-2-b", NO_MUX + PI_OS_LABELS)


def for_qemu(merged: Path) -> Path:
    tree = Path(shutil.copy(merged, build.scratch()))

    def put(node: str, name: str, *cells: int) -> None:
        sh("fdtput", "-t", "u", tree, node, name, *map(str, cells))

    def status(node: str, value: str) -> None:
        sh("fdtput", "-t", "s", tree, node, "status", value)

    ranges = map(int, sh("fdtget", "-t", "u", tree, "/soc", "ranges").split())
    put("/soc", "ranges", *ranges, SPARE_BUS, SPARE_RAM, BLOCK * len(MOVED))
    for number, name in enumerate(MOVED):
        put(f"/soc/{name}", "reg", SPARE_BUS + number * BLOCK, BLOCK)
    for name in sh("fdtget", "-l", tree, "/soc").split():
        if name.startswith(DISABLED):
            status(f"/soc/{name}", "disabled")
        elif name.startswith(("pixelvalve", "hvs", "gpu")):
            status(f"/soc/{name}", "okay")

    # A kernel for one core expects it to be number 0.
    put("/cpus/cpu@0", "reg", 0)
    # The console needs no pins here.
    status("/soc/serial@7e201000", "okay")
    put("/soc/serial@7e201000", "pinctrl-0")
    return tree
