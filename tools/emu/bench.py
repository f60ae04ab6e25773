# SPDX-License-Identifier: GPL-2.0-only
"""Times the TCG104's power sequence under these drivers and under mainline's, tuned."""

import re
import sys
from pathlib import Path

import build
import sequence
from board import UNCHECKED, VEXPRESS, Board
from sheets import TCG104

MAINLINE = """
&{/} { light: backlight {
    compatible = "pwm-backlight"; pwms = <&backlight_pwm 0 1000000 0>; power-supply = <&vin>;
    enable-gpios = PIN(2); brightness-levels = <0 255>; default-brightness-level = <1>;
    post-pwm-on-delay-ms = <200>; pwm-off-delay-ms = <200>; }; };
&vdd { off-on-delay-us = <1000000>; };
&panel {
    compatible = "panel-lvds"; backlight = <&light>; enable-gpios = PIN(3);
    data-mapping = "vesa-24"; width-mm = <211>; height-mm = <158>;
    panel-timing { clock-frequency = <40000000>;
        hactive = <800>; hfront-porch = <40>; hsync-len = <128>; hback-porch = <88>;
        vactive = <600>; vfront-porch = <1>; vsync-len = <4>; vback-porch = <23>; }; };
"""
ALWAYS_ON = "&vdd { regulator-always-on; };"
CALLS = ("prepare", "enable", "disable", "unprepare")

# Name, floor and target, in ms
ROWS = (("signals to light (t5)", 200, 202),
        ("dark to power off (t6)", 200, 202),
        ("VDD off time on a quick off-on (t4)", 1000, 1002),
        ("time added to the caller's modeset", 0, 2),
        ("blanking when already dark", 0, 2),
        ("off-on with an always-on VDD", 0, 2))


def trace(system: build.System, mainline: bool, extra: str = "") -> tuple[str, list[sequence.Edge]]:
    """Three cycles: from rest, at once again, and one that ends in the dark."""
    tree = build.vexpress_tree(system.source, TCG104, MAINLINE * mainline + extra,
                               "#define NO_BACKLIGHT" * mainline)
    with Board(VEXPRESS, system, tree, UNCHECKED) as board:
        board.autoload()
        modetest = board.modetest(TCG104.size)
        vdd, = sequence.pin_names(board, {"regulator-vdd": ""})
        for call in CALLS:
            for kind, name in (("p", call), ("r", f"{call}_done")):
                board.run(f"echo '{kind}:video/{name} drm_panel_{call}'"
                          f" >>{sequence.TRACING}/kprobe_events")
        sequence.start(board)
        board.run(f"sleep 3; sleep 2 | {modetest}; sleep 3 | {modetest}; sleep 3;"
                  f" (sleep 2; echo 0 | tee /sys/class/backlight/*/brightness >/dev/null; sleep 2)"
                  f" | {modetest}")
        text = board.run(f"cat {sequence.TRACING}/trace")
    return text, sequence.parse(text, {vdd + 2: "BLEN", vdd + 3: "gate"})


def spent(text: str, calls: tuple[str, ...], cycle: int) -> float:
    def at(event: str) -> float:
        return float(re.findall(rf"(\d+\.\d+): {event}: ", text)[cycle]) * 1000

    return sum(at(f"{call}_done") - at(call) for call in calls)


def measure(system: build.System, mainline: bool) -> list[float]:
    text, edges = trace(system, mainline)

    def at(signal: str, level: bool, cycle: int = 0) -> float:
        return [e.ms for e in edges if (e.signal, e.level) == (signal, level)][cycle]

    return [at("BLEN", True) - at("gate", True), at("VDD", False) - at("BLEN", False),
            at("VDD", True, 1) - at("VDD", False), spent(text, CALLS[:2], 0),
            spent(text, CALLS[2:], 2), spent(trace(system, mainline, ALWAYS_ON)[0], CALLS[:1], 1)]


def size(*modules: Path) -> int:
    totals = build.sh("arm-linux-gnueabihf-size", "--totals", *modules).splitlines()[-1]
    return int(totals.split()[3])


def main() -> int:
    system = build.system()
    theirs, ours = measure(system, True), measure(system, False)
    print(f"{'ms':38}{'floor':>8}{'mainline':>10}{'kyocera':>10}{'target':>8}")
    for (name, floor, target), their, our in zip(ROWS, theirs, ours):
        verdict = "" if floor <= our <= target else "  missed"
        print(f"{name:38}{floor:8}{their:10.1f}{our:10.1f}{target:8}{verdict}")

    drivers = build.modules("main") / "drivers"
    common = drivers / "kyocera_panel_common.ko"
    print("\nbytes of text, data and bss")
    for name, total in (
        ("common module and TCG104", size(common, drivers / f"panel-kyocera-{TCG104.name}.ko")),
        ("panel-simple", size(build.kernel() /
                              "drivers/gpu/drm/panel/panel-simple.ko")),
    ):
        print(f"{name:38}{total:8}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
