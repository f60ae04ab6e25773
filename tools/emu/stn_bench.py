# SPDX-License-Identifier: GPL-2.0-only
"""What the STN's picture costs: the encoder alone, and kyostn on the emulated board."""

import re
import subprocess

import build
import direct
from board import UNCHECKED, VEXPRESS, Board

# The cross compiler's prefix, and the emulator
ARCHES = {"host": ("", ""), "arm": ("arm-linux-gnueabihf-", "qemu-arm"),
          "arm64": ("aarch64-linux-gnu-", "qemu-aarch64")}
STILL_SECONDS = 5


def program(arch: str) -> list[str]:
    """The command for stn-compare, which is built with kyostn's own flags."""
    cross, emulator = ARCHES[arch]
    built = build.tool("kyostn", f"CROSS_COMPILE={cross}", "LDFLAGS=-static", "DRM_CFLAGS=",
                       "DRM_LIBS=-lc", "SOURCES=encode.c ../selftests/stn-compare.c")
    return [*[emulator] * bool(emulator), str(built)]


def instructions(arch: str) -> int:
    emulator, path = program(arch)
    step = "-one-insn-per-tb" if "one-insn" in build.sh(emulator, "-h") else "-singlestep"

    def count(screens: int) -> int:
        return int(subprocess.check_output(
            f"{emulator} {step} -d exec,nochain {path} repeat {screens} 2>&1 | wc -l", shell=True))

    return count(1) - count(0)


def free_kib(board: Board) -> int:
    return int(board.run("grep MemFree /proc/meminfo").split()[1])


def on_the_board() -> list[tuple[str, str, str]]:
    system = build.system("main", build.board_tool("kyostn"))
    with Board(VEXPRESS, system, direct.tree(system.source), f"{UNCHECKED} nohlt", True) as board:
        board.autoload()
        before = free_kib(board)
        board.run(f"{direct.START}; sleep 2")
        kib = before - free_kib(board)

        # The scheduler's own count of the time spent idle, so that workers and interrupts count
        idle = "grep -m1 idle_sleeptime /proc/timer_list; grep -m1 'now at' /proc/timer_list"
        first = direct.counters(board)
        times = board.run(f"{idle}; sleep {STILL_SECONDS}; {idle}")
        idle0, now0, idle1, now1 = map(int, re.findall(r"(\d+) nsecs", times))
        still = direct.counters(board)
        board.run("echo 'A line of text' >/dev/tty1; sleep 0.5")
        text = direct.counters(board)

    busy = 1 - (idle1 - idle0) / (now1 - now0)
    return [("a still picture: rows encoded", f"{still[1] - first[1]}", "0"),
            ("a still picture: % of the CPU", f"{100 * busy:.2f}", "2"),
            ("a line of text: rows encoded", f"{text[1] - still[1]}", "16"),
            # pl111's buffers are the board's video RAM, and the screen's copy was there before.
            ("MiB: kyostn, raw frames, screen's copy",
             f"{kib / 1024 + (direct.PHASES * 480 * 240 + 640 * 480) * 4 / 2**20:.1f}", "8")]


def rows() -> list[tuple[str, str, str]]:
    """Each as a name, a figure and its highest allowed value."""
    plain, ours, copy = map(float, build.sh(*program("host"), "time").split())
    return [("all phases of a screen, ms", f"{ours:.3f}", ""),
            ("a memcpy of the same output, ms", f"{copy:.3f}", ""),
            ("the encoder, in memcpys", f"{ours / copy:.1f}", "4"),
            ("the plain encoder, in encoders", f"{plain / ours:.0f}", ""),
            *((f"instructions for a screen, {arch}", f"{instructions(arch)}", "")
              for arch in ("arm", "arm64")),
            *on_the_board()]
