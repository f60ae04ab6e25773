# SPDX-License-Identifier: GPL-2.0-only
"""Builds what an emulated board boots: kernel, initramfs and device tree."""

import atexit
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterable, NamedTuple

from sheets import Module

TOP = Path(__file__).resolve().parents[2]
OUT = TOP / os.environ.get("OUT", "out")
SCRATCH = Path(tempfile.mkdtemp(prefix="kyocera-"))
atexit.register(shutil.rmtree, SCRATCH)

ARM = ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"]
CPP = ["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp"]

for name in ("MAKEFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE", "DESTDIR", "OVERLAY_DIR"):
    os.environ.pop(name, None)
os.environ["PATH"] += ":/usr/sbin:/sbin"


class Unavailable(Exception):
    """This machine cannot have something that a test needs."""


def sh(*command: str | Path, **options: Any) -> str:
    """Returns a command's output, or raises an error that quotes it."""
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stdout}")
    return str(done.stdout)


def scratch() -> Path:
    return Path(tempfile.mkdtemp(dir=SCRATCH))


@functools.cache
def setup(*args: str) -> Path:
    done = subprocess.run([str(TOP / "tools/emu/setup.sh"), *args], text=True,
                          stdout=subprocess.PIPE)
    if done.returncode == 4:
        raise Unavailable(f"this distribution has no linux-source-{args[1]}")
    if done.returncode:
        raise RuntimeError(f"setup.sh {' '.join(args)} failed")
    return Path(done.stdout.strip())


class System(NamedTuple):
    source: Path
    image: Path
    initramfs: Path


def initramfs(release: str, modules: Iterable[Path], programs: Iterable[Path] = ()) -> Path:
    root, userland = scratch(), setup("userland")
    folder = root / "lib/modules" / release
    for path in (folder, *(root / d for d in ("bin", "dev", "proc", "sys", "tmp"))):
        path.mkdir(parents=True)
    shutil.copy(TOP / "tools/emu/init", root)
    for program in (*userland.glob("**/bin/busybox"), userland / "usr/bin/modetest", *programs):
        shutil.copy(program, root / "bin")
    for library in ("ld-linux-armhf.so.3", "libc.so.6", "libgcc_s.so.1", "libdrm.so.2"):
        shutil.copy(next(userland.glob(f"**/arm-linux-gnueabihf/{library}")), root / "lib")
    for module in modules:
        shutil.copy(module, folder)
    sh("depmod", "-b", root, release)
    sh("sh", "-c", f"find . | cpio -o -H newc -R 0:0 >{root}.cpio", cwd=root)
    return Path(f"{root}.cpio")


def system(kernel: str = "main", extras: tuple[Path, ...] = ()) -> System:
    """The boards' kernel with the drivers; extras are more modules or programs."""
    build = setup("kernel", kernel)
    release = (build / "include/config/kernel.release").read_text().strip()
    modules = [(build / line).with_suffix(".ko")
               for line in (build / "modules.order").read_text().split()]
    modules += setup("modules", kernel).glob("drivers/*.ko")
    modules += [path for path in extras if path.suffix == ".ko"]
    programs = [path for path in extras if path.suffix != ".ko"]
    return System(setup("source", kernel), build / "arch/arm/boot/zImage",
                  initramfs(release, modules, programs))


def compile_dts(text: str, *cpp_flags: str) -> Path:
    blob = scratch() / "tree.dtb"
    sh("dtc", "-@", "-q", "-I", "dts", "-O", "dtb", "-o", blob, "-",
       input=sh(*CPP, *cpp_flags, "-", input=text))
    return blob


@functools.cache
def board_tree(source: Path, board: str, append: str = "") -> Path:
    """One of the kernel's own trees, with its labels kept for overlays."""
    found = [path for arch in ("arm", "arm64")
             for path in (source / f"arch/{arch}/boot/dts").rglob(f"{board}.dts")]
    return compile_dts(f'#include "{found[0]}"\n{append}',
                       f"-I{source}/scripts/dtc/include-prefixes", f"-I{source}/include")


def merge(base: Path, overlay: Path) -> Path:
    blob = scratch() / "merged.dtb"
    sh("fdtoverlay", "-i", base, "-o", blob, overlay)
    return blob


def vexpress_tree(source: Path, module: Module, extra: str = "", define: str = "") -> Path:
    """The module on vexpress-a9; extra is more overlay source."""
    text = (f'#define COMPATIBLE "{module.compatible}"\n#define PINS {module.family}_PINS\n'
            f'{define}\n#include "{TOP}/tools/emu/vexpress.dtso"\n{extra}')
    return merge(board_tree(source, "vexpress-v2p-ca9"), compile_dts(text))
