# SPDX-License-Identifier: GPL-2.0-only
"""The usual linter of each language."""

import sys
from functools import partial

import build
from build import TOP, scratch, sh
from common import project_files

# libdrm's names, attributes without the kernel's macros for them, and a for_each macro
USER_SPACE = "--ignore=CAMELCASE,PREFER_DEFINED_ATTRIBUTE_MACRO,MACRO_ARG_REUSE"


def run(*command):
    sh(*command, cwd=TOP)


def tests():
    script = build.source() / "scripts/checkpatch.pl"
    for folder in ("drivers", "kunit", "tools", "dts"):
        files = project_files(f"{folder}/**/*.[ch]", f"{folder}/**/*.dts[io]")
        yield f"checkpatch --strict {folder}", partial(
            run, script, "--strict", "--no-tree", "--terse", "--show-types",
            *[USER_SPACE] * (folder == "tools"), "-f", *files)
    yield "checkpatch --strict Kconfig", partial(run, script, "--strict", "--no-tree", "--terse",
                                                 "-f", "drivers/Kconfig")
    scripts = project_files("tools/**/*.sh", "tools/emu/init", ".ci/run", "dkms.conf")
    yield "shellcheck", partial(run, "shellcheck", "-x", *scripts)
    yield "flake8", partial(run, sys.executable, "-m", "flake8", "tools")
    yield "mypy", partial(run, sys.executable, "-m", "mypy", "--strict",
                          f"--cache-dir={scratch()}", "tools/emu")
    yield "yamllint", partial(run, "yamllint", "--strict", "dt-bindings")
