#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pi-overlays.sh add|remove FOLDER
#
# Copies FOLDER's overlays to where a Raspberry Pi's firmware looks, or removes
# them. The package runs this too, as dpkg cannot own files on a FAT partition.
set -eu

root=${DESTDIR:-}
target=${OVERLAY_DIR:-}
for folder in /boot/firmware/overlays /boot/firmware/current/overlays /boot/overlays; do
	[ -n "$target" ] || [ ! -d "$root$folder" ] || target=$folder
done
# A staging folder has no boot partition to go by.
[ -n "$target" ] || [ -z "$root" ] || target=/boot/firmware/overlays
[ -n "$target" ] || exit 0

if [ "$1" = remove ]; then
	for overlay in "$2"/*.dtbo; do
		rm -f "$root$target/${overlay##*/}"
	done
	exit 0
fi

mkdir -p "$root$target"
cp "$2"/*.dtbo "$root$target"

pi5=
if [ -z "$root" ] && grep -qsa bcm2712 /proc/device-tree/compatible; then
	pi5=,pi5
fi
echo "The Raspberry Pi overlays are in $root$target."
echo "Add your module's line to config.txt, and reboot:"
for overlay in "$2"/*.dtbo; do
	echo "    dtoverlay=$(basename "$overlay" .dtbo)$pi5"
done
[ -n "$pi5" ] || echo "On a Pi 5 or CM5, append \",pi5\"."
