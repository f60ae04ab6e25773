# SPDX-License-Identifier: GPL-2.0-only
"""make install, uninstall and deb, into a staging folder."""

import functools

from build import ARM, scratch, setup, sh
from common import checkout, cross_libdrm
from sheets import MODULES


@functools.cache
def project():
    return checkout()


def make(*arguments):
    return sh("make", "-j2", "-C", project(), f"KDIR={build.kernel()}", *ARM,
              *build.cross_libraries(), *arguments)


def files(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if path.is_file()}


def install_and_uninstall(boot, exists):
    root = scratch()
    if exists:
        (root / boot / "overlays").mkdir(parents=True)
        (root / boot / "config.txt").write_text("dtoverlay=vc4-kms-v3d\n")
        (root / boot / "overlays/other.dtbo").touch()
    before = files(root)

    output = make("install", f"DESTDIR={root}")
    assert len(list(root.glob("lib/modules/*/updates/kyocera-panels/*.ko"))) == len(MODULES) + 1
    for module in MODULES:
        assert f"{boot}/overlays/kyocera-{module.name}.dtbo" in files(root)
        assert f"dtoverlay=kyocera-{module.name}\n" in output
    assert {"usr/local/bin/kyopanel", "usr/local/share/man/man1/kyopanel.1"} <= files(root)
    assert not exists or (root / boot / "config.txt").read_text() == "dtoverlay=vc4-kms-v3d\n"

    make("uninstall", f"DESTDIR={root}")
    assert files(root) == before


def packages():
    make("deb")
    root = scratch()
    drivers, = project().glob("out/kyocera-panels-dkms_*_all.deb")
    tool, = project().glob("out/kyopanel_*_armhf.deb")
    for package in (drivers, tool):
        sh("dpkg-deb", "-x", package, root)
    assert len(list(root.glob("usr/share/kyocera-panels/*/*.dtbo"))) == 14
    assert "usr/bin/kyopanel" in files(root)
    assert not [name for name in files(root) if name.endswith((".o", ".ko", ".mod.c"))]

    conf, = root.glob("usr/src/kyocera-panels-*/dkms.conf")
    names = sh("bash", "-c", f'. {conf}; echo "${{BUILT_MODULE_NAME[@]}}"').split()
    assert set(names) == {"kyocera_panel_common", *(f"panel-kyocera-{m.name}" for m in MODULES)}


def every_way():
    for boot, exists in (("boot/firmware", True), ("boot", True), ("boot/firmware", False)):
        install_and_uninstall(boot, exists)
    packages()


def tests():
    # One test, as the steps share a build folder.
    yield "install and uninstall for each boot layout, and the packages", every_way
