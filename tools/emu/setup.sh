#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Installs, unpacks and builds what the emulated boards need, in a cache outside
# the checkout. A command prints the path of its result; progress goes to stderr.
#
#   packages GROUP...    install the host's packages, or list the missing ones
#   source KERNEL        a kernel source tree
#   kernel KERNEL        the boards' ARM kernel, built
#   headers KERNEL       an arm64 tree, prepared for compiling against
#   modules KERNEL       this project's modules, built for that ARM kernel
#   graft                a kernel source tree with this project inside, for KUnit
#   copy NAME            an up-to-date copy of the sources, to build in
#   armhf DIR PKG...     the distribution's armhf packages, unpacked
#   userland             the boards' busybox, libc, libdrm and modetest
#
# KERNEL is "main" ($KSRC if set, else the distribution's 6.12 or its newest)
# or a series such as 6.1.
set -euo pipefail
shopt -s inherit_errexit

top=$(realpath "$(dirname "$0")/../..")
cache=${KYO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/kyocera-panels}
arm=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
PATH+=:/usr/sbin:/sbin
unset MAKEFLAGS MAKELEVEL ARCH CROSS_COMPILE
mkdir -p "$cache"

say() { echo "  $*" >&2; }
die() { echo "$*" >&2; exit 1; }
current() { [ "$(cat "$1/.stamp" 2>/dev/null)" = "$2" ]; }
have_apt() { command -v apt-get >/dev/null; }

apt_get() {
	local sudo=()

	[ "$(id -u)" = 0 ] || sudo=(sudo)
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q "$@" >&2
}

install_packages() {
	local p missing=()

	for p; do
		[ "$(dpkg-query -Wf '${db:Status-Status}' "$p" 2>/dev/null)" = installed ] ||
			missing+=("$p")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	say "installing ${missing[*]}"
	apt_get update
	apt_get install -y --no-install-recommends "${missing[@]}"
}

do_packages() {
	local group package probe wanted=() missing=()

	while read -r group package probe; do
		[[ " demo $* " = *" $group "* ]] || continue
		wanted+=("$package")
		command -v "$probe" >/dev/null || [ -e "$probe" ] || missing+=("$package")
	done <"$top/tools/emu/packages.txt"
	if have_apt; then
		install_packages "${wanted[@]}"
	elif [ ${#missing[@]} -gt 0 ]; then
		die "Missing, by their Debian names: ${missing[*]}"
	fi
}

# Picks the source package for KERNEL from the names on stdin.
pick_source() {
	local names

	names=$(grep -E '^linux-source-[0-9.]+$' | sort -V) || return
	grep -Fx "linux-source-${1/main/6.12}" <<<"$names" ||
		{ [ "$1" = main ] && tail -n 1 <<<"$names"; }
}

do_source() {
	local package tarball dir stamp

	if [ "$1" = main ] && [ -n "${KSRC:-}" ]; then
		[ -f "$KSRC/Kconfig" ] || die "KSRC=$KSRC is not a kernel source tree"
		realpath "$KSRC"
		return
	fi
	have_apt || die "Missing: a kernel source tree; name one with KSRC=<folder>"
	package=linux-source-${1/main/6.12}
	if [ ! -f "/usr/src/$package.tar.xz" ]; then
		package=$(apt-cache pkgnames linux-source- | pick_source "$1") ||
			{ apt_get update && package=$(apt-cache pkgnames | pick_source "$1"); } ||
			{ say "this distribution has no linux-source-$1"; exit 4; }
		install_packages "$package"
	fi
	tarball=$(echo "/usr/src/$package".tar.*)
	dir=$cache/$package
	stamp=$(stat -Lc '%s %Y' "$tarball")
	if ! current "$dir" "$stamp"; then
		say "unpacking $tarball"
		rm -rf "$dir" "$dir"-*
		mkdir "$dir"
		tar -xf "$tarball" -C "$dir" --strip-components=1
		echo "$stamp" >"$dir/.stamp"
	fi
	echo "$dir"
}

count_lines() {
	local n=0

	while read -r _; do
		((++n % 200)) || say "  $n files after $SECONDS s"
	done
}

# build KERNEL ARCH CROSS_COMPILE TARGET...
build() {
	local src dir stamp config

	src=$(do_source "$1")
	dir=$cache/$(basename "$src")-$2
	config=$(<"$top/tools/emu/board.config")
	if [[ $src != "$cache"/* ]]; then
		dir+=-$(cksum <<<"$src" | cut -d' ' -f1)
		# Some vendor trees do not link without it.
		config+=$'\nCONFIG_NET=y'
	fi
	stamp=$({ cat - "$src/Makefile" <<<"$config"; "$3gcc" --version; } | cksum)
	if ! current "$dir" "$stamp"; then
		local make=(make -C "$src" O="$dir" ARCH="$2" CROSS_COMPILE="$3" -j"$(nproc)")

		say "building $(basename "$dir"), once; the log is $dir.log"
		echo "$config" >"$dir.config"
		{
			"${make[@]}" KCONFIG_ALLCONFIG="$dir.config" allnoconfig &&
				"${make[@]}" "${@:4}"
		} 2>&1 | tee "$dir.log" | count_lines || die "$(grep -v '^  [A-Z]' "$dir.log" | tail)"
		echo "$stamp" >"$dir/.stamp"
	fi
	echo "$dir"
}

do_kernel() { build "$1" arm arm-linux-gnueabihf- zImage modules; }
do_headers() { build "$1" arm64 aarch64-linux-gnu- modules_prepare; }

# Compares contents, not times, so that checkouts can share the cache.
do_copy() {
	mkdir -p "$cache/work/$1"
	rsync -rc --delete --prune-empty-dirs --exclude='*.mod.c' --include='*/' \
		--include='*.'{c,h,dts,dtsi,dtso} --include={Kbuild,Kconfig,Makefile,.kunitconfig} \
		--exclude='*' "$top"/{Kbuild,drivers,kunit} "$cache/work/$1"
	echo "$cache/work/$1"
}

do_modules() {
	local kernel dir

	kernel=$(do_kernel "$1")
	dir=$(do_copy "$(basename "$kernel")")
	make -s -C "$kernel" M="$dir" "${arm[@]}" -j"$(nproc)" "${@:2}" modules >&2
	echo "$dir"
}

# kunit.py runs only built-in code, so the sources are grafted into a hard-linked
# twin of the kernel tree.
do_graft() {
	local src dir panels=drivers/gpu/drm/panel

	src=$(do_source main)
	dir=$cache/$(basename "$src")-graft
	if ! current "$dir" "$src"; then
		rm -rf "$dir"
		cp -al "$src" "$dir" 2>/dev/null || cp -aT "$src" "$dir"
		rm -f "$dir/.stamp"
		ln -s "$cache/work/graft" "$dir/$panels/kyocera"
		sed -i "\$a source \"$panels/kyocera/kunit/Kconfig\"" "$dir/$panels/Kconfig"
		sed -i "\$a obj-y += kyocera/" "$dir/$panels/Makefile"
		echo "$src" >"$dir/.stamp"
	fi
	do_copy graft >/dev/null
	echo "$dir"
}

# A private apt state, so that the host needs no second architecture.
armhf_apt() {
	local state=$cache/apt ID VERSION_CODENAME
	local opts=(-o APT::Architecture=armhf -o APT::Architectures=armhf
		-o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status"
		-o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)")

	mkdir -p "$state/lists/partial"
	touch "$state/status"
	eval "$(grep -E '^(ID|VERSION_CODENAME)=' /etc/os-release)"
	if [ "$ID" = ubuntu ]; then
		# Ubuntu keeps armhf in an archive of its own.
		echo "deb [signed-by=/usr/share/keyrings/ubuntu-archive-keyring.gpg]" \
			"http://ports.ubuntu.com/ $VERSION_CODENAME main universe" >"$state/sources.list"
		opts+=(-o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=-)
	fi
	"$1" "${opts[@]}" "${@:2}"
}

# A name that ends in + brings the packages of the kernel it depends on.
do_armhf() {
	local dir=$cache/$1 name deb

	shift
	if ! current "$dir" "$*"; then
		have_apt || die "Missing: Debian's armhf packages $*, unpacked in $dir"
		say "downloading for armhf: $*"
		rm -rf "$dir"
		mkdir -p "$dir"
		# A third-party archive without armhf may fail; the download is what counts.
		armhf_apt apt-get -qq update >&2 || true
		for name; do
			[[ $name = *+ ]] || { echo "$name"; continue; }
			armhf_apt apt-cache depends --recurse --important "${name%+}" |
				grep -E '^linux-(image|headers)-[0-9]'
		done | sort -u | (cd "$dir" && mapfile -t names &&
			armhf_apt apt-get -qq download "${names[@]}" >&2)
		for deb in "$dir"/*.deb; do
			dpkg-deb -x "$deb" "$dir"
			rm "$deb"
		done
		echo "$*" >"$dir/.stamp"
	fi
	echo "$dir"
}

do_userland() { do_armhf userland busybox-static libc6 libgcc-s1 libdrm2 libdrm-dev libdrm-tests; }

"do_$1" "${@:2}"
