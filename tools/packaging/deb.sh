#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Builds two packages in $OUT: the drivers' sources for DKMS with the overlays,
# for any architecture, and kyopanel, for the one it was compiled for.
set -euo pipefail
cd "$(dirname "$0")/../.."
umask 022

# shellcheck source=dkms.conf
. ./dkms.conf
out=${OUT:-out}
share=/usr/share/$PACKAGE_NAME
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
export PREFIX=/usr DESTDIR

# pack NAME ARCHITECTURE DESCRIPTION FIELD...
pack() {
	mkdir -p "$DESTDIR/DEBIAN" "$out"
	install -Dm644 LICENSE "$DESTDIR/usr/share/doc/$1/copyright"
	printf '%s\n' "Package: $1" "Version: $PACKAGE_VERSION" "Architecture: $2" \
		"Maintainer: The Kyocera panel drivers project <kyocera-panels@example.invalid>" \
		"Priority: optional" "${@:4}" "Description: $3" >"$DESTDIR/DEBIAN/control"
	dpkg-deb --root-owner-group --build "$DESTDIR" "$out"
}

DESTDIR=$stage/dkms
tools/packaging/install.sh put_sources
tools/packaging/install.sh put_overlays
install -m755 tools/packaging/pi-overlays.sh "$DESTDIR$share"

install -Dm755 /dev/stdin "$DESTDIR/DEBIAN/postinst" <<END
#!/bin/sh
set -e
[ "\$1" = configure ] || exit 0
/usr/lib/dkms/common.postinst $PACKAGE_NAME $PACKAGE_VERSION $share "" "\$2"
$share/pi-overlays.sh add $share/rpi
END
install -Dm755 /dev/stdin "$DESTDIR/DEBIAN/prerm" <<END
#!/bin/sh
set -e
if [ -n "\$(dkms status $PACKAGE_NAME/$PACKAGE_VERSION)" ]; then
	dkms remove $PACKAGE_NAME/$PACKAGE_VERSION --all
fi
$share/pi-overlays.sh remove $share/rpi
END
pack "$PACKAGE_NAME-dkms" all "DRM drivers and overlays for Kyocera LCD modules" \
	"Section: kernel" "Depends: dkms" "Recommends: kyopanel"

[ -f tools/kyopanel/kyopanel ] || exit 0
DESTDIR=$stage/tool
tools/packaging/install.sh put_tool
machine=$("${CC:-${CROSS_COMPILE:-}gcc}" -dumpmachine)
pack kyopanel "$(dpkg-architecture -t"$machine" -qDEB_HOST_ARCH 2>/dev/null)" \
	"finds out why the picture on a Kyocera LCD module is wrong" \
	"Section: utils" "Depends: libc6, libdrm2"
