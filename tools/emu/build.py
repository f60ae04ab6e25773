# SPDX-License-Identifier: GPL-2.0-only
"""Builds what an emulated board boots: kernel, initramfs and device tree."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any, Callable, Iterable, NamedTuple, ParamSpec, TypeVar, cast

from sheets import Module

TOP = Path(__file__).resolve().parents[2]
EMU = TOP / "tools/emu"
OUT = TOP / os.environ.get("OUT", "out")
SCRATCH = Path(tempfile.mkdtemp(prefix="kyocera-"))
atexit.register(shutil.rmtree, SCRATCH)

P = ParamSpec("P")
T = TypeVar("T")

ARM = ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"]
CPP = ["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp"]

for name in ("MAKEFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE", "DESTDIR", "OVERLAY_DIR"):
    os.environ.pop(name, None)
if not os.environ.get("KSRC"):
    os.environ.pop("KSRC", None)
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


def once(function: Callable[P, T]) -> Callable[P, T]:
    """Caches results. A second thread waits for the first, and does not repeat its work."""
    cached = cast(Callable[P, T], functools.cache(function))
    locks: dict[object, threading.Lock] = {}

    @functools.wraps(function)
    def locked(*args: P.args, **options: P.kwargs) -> T:
        with locks.setdefault(args, threading.Lock()):
            return cached(*args, **options)

    return locked


@once
def script(name: str, *args: str | Path) -> Path:
    done = subprocess.run([EMU / f"{name}.sh", *args], text=True, stdout=subprocess.PIPE)
    if done.returncode == 4:
        raise Unavailable(f"this distribution has no linux-source-{args[0]}")
    if done.returncode:
        raise RuntimeError(f"{name}.sh {' '.join(map(str, args))} failed")
    return Path(done.stdout.strip())


def source(name: str = "main") -> Path:
    return script("source", name)


def kernel(name: str = "main", what: str = "arm") -> Path:
    """A build folder of kernel.sh."""
    main, own = name == "main", what == "built-in"
    configs = ["board", *["main"] * main, *["ksrc"] * (main and "KSRC" in os.environ),
               *[what] * own]
    if own:
        kernel()
    return script("kernel", what, in_tree() if own else source(name),
                  *(EMU / f"{config}.config" for config in configs))


@once
def in_tree() -> Path:
    """The main source tree, with the drivers in it."""
    sh("make", "-C", TOP, "in-tree", f"KSRC={source()}")
    return source()


def userland() -> Path:
    return script("armhf", "userland", "busybox-static", "libc6", "libgcc-s1", "libdrm2",
                  "libdrm-dev", "libdrm-tests", "libfdt1", "libfdt-dev")


def copy(name: str) -> Path:
    """The sources, to build in. Contents are compared, so checkouts can share the cache."""
    folder = source().parent / "work" / name
    folder.mkdir(parents=True, exist_ok=True)
    sh("rsync", "-rc", "--delete", "--exclude=*.mod.c", "--include=*/", "--include=Kbuild",
       "--include=*.[ch]", "--include=*.dts[io]", "--exclude=*",
       *(TOP / part for part in ("Kbuild", "drivers", "kunit")), folder)
    return folder


@once
def modules(name: str) -> Path:
    """This project's modules, with the KUnit suites if that kernel is new enough for them."""
    folder = copy(kernel(name).name)
    sh("make", "-s", f"-j{os.cpu_count()}", "-C", kernel(name), f"M={folder}", *ARM,
       *["CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST=m"] * has_kunit(name), "modules")
    return folder


def version(name: str) -> tuple[int, ...]:
    text = (source(name) / "Makefile").read_text()
    return tuple(map(int, re.findall(r"^(?:VERSION|PATCHLEVEL) = (\d+)", text, re.M)))


def has_kunit(name: str) -> bool:
    """The fake board uses the provider APIs of 6.12, some of which have changed since."""
    return version(name) == (6, 12)


def cross_libraries() -> list[str]:
    root = userland()
    return [f"DRM_CFLAGS=-I{root}/usr/include/libdrm -idirafter {root}/usr/include",
            f"DRM_LIBS=-L{root}/usr/lib/arm-linux-gnueabihf -ldrm"]


@once
def tool(name: str, *variables: str) -> Path:
    program = scratch() / name
    sh("make", "-C", TOP / "tools" / name, f"PROGRAM={program}", *variables)
    return program


def board_tool(name: str) -> Path:
    return tool(name, *ARM, *cross_libraries())


class System(NamedTuple):
    source: Path
    image: Path
    initramfs: Path


def initramfs(release: str, modules: Iterable[Path], programs: Iterable[Path] = ()) -> Path:
    root, armhf = scratch(), userland()
    folder = root / "lib/modules" / release
    for path in (folder, *(root / d for d in ("bin", "dev", "proc", "sys", "tmp"))):
        path.mkdir(parents=True)
    shutil.copy(EMU / "init", root)
    for program in (*armhf.glob("**/bin/busybox"), armhf / "usr/bin/modetest", *programs):
        shutil.copy(program, root / "bin")
    for library in ("ld-linux-armhf.so.3", "libc.so.6", "libgcc_s.so.1", "libdrm.so.2",
                    "libfdt.so.1"):
        shutil.copy(next(armhf.glob(f"**/arm-linux-gnueabihf/{library}")), root / "lib")
    for module in modules:
        shutil.copy(module, folder)
    sh("depmod", "-b", root, release)
    sh("sh", "-c", f"find . | cpio -o -H newc -R 0:0 >{root}.cpio", cwd=root)
    return Path(f"{root}.cpio")


@once
def system(name: str = "main", *extras: Path) -> System:
    """The boards' kernel with the drivers; extras are more modules or programs."""
    build = kernel(name)
    release = (build / "include/config/kernel.release").read_text().strip()
    found = [(build / line).with_suffix(".ko")
             for line in (build / "modules.order").read_text().split()]
    found += modules(name).glob("drivers/*.ko")
    found += [path for path in extras if path.suffix == ".ko"]
    programs = [path for path in extras if path.suffix != ".ko"]
    return System(source(name), build / "arch/arm/boot/zImage", initramfs(release, found, programs))


def compile_dts(text: str, *cpp_flags: str) -> Path:
    blob = scratch() / "tree.dtb"
    sh("dtc", "-@", "-q", "-I", "dts", "-O", "dtb", "-o", blob, "-",
       input=sh(*CPP, *cpp_flags, "-", input=text))
    return blob


@once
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
