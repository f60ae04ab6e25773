# SPDX-License-Identifier: GPL-2.0-only
"""Each DPI overlay on QEMU's raspi2b, judged by what the real drivers program."""

import json
import re
from functools import partial

import build
import raspi
import sequence
from board import CHECKED, RASPI, Board
from common import FORMAT_1, NO_VBLANK, expect_clean_log, expect_cycles, overlays, pwms, system
from sheets import DIRECT, KHS072, MODULES, TCG085, TCG104, TCG121, THG057

DEBUG = "/sys/kernel/debug"
# Raspberry Pi OS has no pwm-regulator. The bridge's slab goes unpoisoned: with any panel,
# 6.12's vc4 frees its bridge just before it detaches it.
PI_OS = "slub_debug=FZP;-,kmalloc-4k kmemleak=off initcall_blacklist=pwm_regulator_driver_init"
# vc4 warns when the blocks that QEMU lacks do not answer.
NO_HARDWARE = f"{NO_VBLANK}|WARNING:.*/vc4/"
VIDEO = (*range(10), *range(12, 18), *range(20, 26))
# What a Pi 2 or 3 makes of each default: 500 MHz over up to 16, 19.2 MHz over 1 or more, or for
# the THG057 a share of HDMI's PLL
CLOCKS = {TCG104: (40e6, "no-vblank"), TCG121: (40e6, "no-vblank"), TCG085: (33.2e6, "no-vblank"),
          THG057: (25.175e6, "wrong-clock"), KHS072: (31.5e6, "no-vblank"),
          DIRECT: (9e6, "clock-jitter")}


def registers(board, name):
    return {key: int(value, 16) for key, value in
            re.findall(r"(\w+) = (0x\w+)", board.run(f"cat {DEBUG}/dri/0/{name}_regs"))}


def expect_pads(board, module, lit):
    listing = board.run(f"cat {DEBUG}/pinctrl/*/pins")
    pads = {int(n): function if "alt" in function else f"{function} {level}" for n, function, level
            in re.findall(r"pin (\d+) .* function (\w+) in (\w+)", listing) if int(n) < 28}
    stn = module in (KHS072, DIRECT)
    switched = (26, 27, *[10] * stn, *[11] * (module in (KHS072, TCG104, TCG121)))

    expected = {n: pads[n] if pads[n].startswith("gpio_in") else "untouched" for n in range(28)}
    expected |= {n: "alt2" if lit else "gpio_out lo" for n in VIDEO}
    expected |= {n: "gpio_out hi" if lit else "gpio_out lo" for n in switched}
    expected |= {n: "alt5" for n in (18, *[19] * stn)}
    assert pads == expected, {n: pad for n, pad in pads.items() if pad != expected[n]}


def expect_programmed(board, module):
    # Padded RGB666 with DE, the data changing on the rising edge, and the syncs' polarities
    low_h, low_v = module.family not in ("LVDS", "DIRECT"), module.family != "LVDS"
    assert registers(board, "dpi")["DPI_C"] == 1 | 5 << 11 | 1 << 16 | low_h << 9 | low_v << 8

    valve = registers(board, "crtc0")
    for axis, (active, front, sync, back) in (("HORZ", module.h), ("VERT", module.v)):
        assert (valve[f"PV_{axis}A"], valve[f"PV_{axis}B"]) == (back << 16 | sync,
                                                                front << 16 | active)

    hz, cause = CLOCKS[module]
    made = board.run(f"cat {DEBUG}/clk/dpi/clk_rate {DEBUG}/clk/dpi/clk_parent").split()
    assert abs(int(made[0]) / hz - 1) < 0.001, made
    causes = [f["cause"] for f in json.loads(board.attempt("kyopanel check --json")[1])["findings"]]
    assert {*causes} - {"no-encoder"} == {cause, "no-vblank"}, causes

    light = (40000, 0) if module == THG057 else (1000000, 1000000)
    assert pwms(board) == [light, *[(50000, 50000 * 1950 // 3300)] * (module in (KHS072, DIRECT))]


def boot(overlay, bootargs):
    return Board(RASPI, system("main"), raspi.for_qemu(build.merge(raspi.base_tree(), overlay)),
                 bootargs)


def expect_a_cycle(board, module, while_lit):
    modetest = board.modetest(module.size)
    sequence.start(board)
    board.show(modetest, 40)
    while_lit()
    # vc4 runs on without a plane when modetest ends.
    board.run(f"{board.HIDE}; modetest -M vc4 -w {board.connector('vc4')}:DPMS:3; sleep 1")
    stn = ("VCONT", "DISP") * (module in (KHS072, DIRECT))
    expect_cycles(sequence.read(board), 1, ("signals", "VDD", "pads", "BLEN", *stn))


def outlives_its_drivers(board, module):
    """vc4's bridge reaches the panel at the last close, with every driver gone."""
    vc4 = "/sys/bus/platform/drivers/vc4_dpi"
    device = board.run(f"cd {vc4}; ls -d *.dpi").strip()
    board.run(f"exec 8</dev/dri/card0; rmmod panel-kyocera-{module.driver}")
    assert board.attempt("rmmod kyocera_panel_common")[0], "vc4 still needs it"
    board.run(f"echo {device} >{vc4}/unbind && rmmod kyocera_panel_common; exec 8<&-")
    board.run(f"modprobe panel-kyocera-{module.driver}; echo {device} >{vc4}/bind")
    board.show(board.modetest(module.size), 40)
    expect_pads(board, module, lit=True)


def shipped(module):
    with boot(overlays()[f"kyocera-{module.name}"], PI_OS) as board:
        board.autoload()
        expect_pads(board, module, lit=False)
        expect_a_cycle(board, module, lambda: (expect_pads(board, module, lit=True),
                                               expect_programmed(board, module)))
        expect_pads(board, module, lit=False)
        assert not pwms(board)

        if module == DIRECT:
            assert "640x480" in board.run("modetest -M kyocera-stn -c")
        if module == THG057:
            text = board.run(r"printf '[pi2]\ndtparam=spi=on' >/tmp/config.txt;"
                             " kyopanel setup thg057 --config /tmp/config.txt")
            assert "#dtparam=spi=on" in text and "clock-frequency=19200000" in text, text
        if module == TCG085:
            outlives_its_drivers(board, module)
        expect_clean_log(board, NO_HARDWARE)


def format_1(module):
    with boot(FORMAT_1[f"kyocera-{module.name}"], CHECKED) as board:
        board.autoload()
        expect_a_cycle(board, module, lambda: None)
        expect_clean_log(board, NO_HARDWARE)


def tests():
    for module in (*MODULES, DIRECT):
        yield module.name, partial(shipped, module)
    for module in MODULES:
        yield f"{module.name}, format 1", partial(format_1, module)
