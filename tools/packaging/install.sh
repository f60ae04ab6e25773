#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Installs what make has built, below $DESTDIR. The Makefile and deb.sh call it:
#
#   install KDIR | uninstall KDIR | dkms-install | dkms-uninstall
#   put_sources | put_overlays | put_tool
set -euo pipefail
cd "$(dirname "$0")/../.."

# shellcheck source=dkms.conf
. ./dkms.conf
PATH+=:/usr/sbin:/sbin
root=${DESTDIR:-}
prefix=$root${PREFIX:-/usr/local}
overlays=$prefix/share/$PACKAGE_NAME
sources=$root/usr/src/$PACKAGE_NAME-$PACKAGE_VERSION

put_sources() {
	install -Dm644 -t "$sources" Kbuild dkms.conf
	find drivers \( -name Kbuild -o -name '*.[ch]' ! -name '*.mod.c' \) \
		-exec install -Dm644 -t "$sources/drivers" {} +
}

put_overlays() {
	install -Dm644 -t "$overlays/rpi" dts/rpi/*.dtbo
	install -Dm644 -t "$overlays/imx" dts/imx/*.dtbo
}

put_tool() {
	[ -f tools/kyopanel/kyopanel ] || return 0
	install -Dm755 -t "$prefix/bin" tools/kyopanel/kyopanel
	install -Dm644 -t "$prefix/share/man/man1" tools/kyopanel/kyopanel.1
}

put_the_rest() {
	put_tool
	put_overlays
	echo "The i.MX overlays are in $overlays/imx."
	tools/packaging/pi-overlays.sh add "$overlays/rpi"
}

remove_the_rest() {
	tools/packaging/pi-overlays.sh remove "$overlays/rpi"
	rm -rf "$overlays" "$prefix/bin/kyopanel" "$prefix/share/man/man1/kyopanel.1"
}

# Not modules_install, which skips depmod under a distribution's headers.
with_modules() {
	local release folder

	release=$(sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' "$2/include/generated/utsrelease.h")
	folder=$root/lib/modules/${release:?}/updates/$PACKAGE_NAME
	rm -rf "$folder"
	[ "$1" = remove ] || install -Dm644 -t "$folder" drivers/*.ko

	# Not in a staging folder, where the kernel's own modules are absent
	[ ! -e "$root/lib/modules/$release/modules.order" ] || depmod -b "${root:-/}" "$release"
}

need_dkms() {
	[ -n "$root" ] || command -v dkms >/dev/null ||
		{ echo "dkms is not installed." >&2; exit 1; }
}

remove_sources() {
	if [ -z "$root" ] && [ -n "$(dkms status "$PACKAGE_NAME/$PACKAGE_VERSION")" ]; then
		dkms remove "$PACKAGE_NAME/$PACKAGE_VERSION" --all
	fi
	rm -rf "$sources"
}

case $1 in
install)
	with_modules add "$2"
	put_the_rest
	;;
uninstall)
	with_modules remove "$2"
	remove_the_rest
	;;
dkms-install)
	need_dkms
	remove_sources
	put_sources
	[ -n "$root" ] || dkms install "$PACKAGE_NAME/$PACKAGE_VERSION"
	put_the_rest
	;;
dkms-uninstall)
	need_dkms
	remove_sources
	remove_the_rest
	;;
*)
	"$1"
	;;
esac
