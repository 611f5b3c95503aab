#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# debian-kernel.sh arm64|armhf: fetch Debian's ready-made 6.12 kernel and its headers,
# and print the folder that they are unpacked in. Its "build" link is the KDIR.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need make pahole xz-utils
if [[ $1 == arm64 ]]; then
	flavour=arm64
	need_cross_compiler
else
	flavour=armmp
	need gcc-arm-linux-gnueabihf
fi

root=$cache/debian/$1
lock "debian-$1"
if [[ ! -e $root/build ]]; then
	rm -rf "$root"
	use_suite bookworm "$1"
	headers=$(depends "linux-headers-6.12-$flavour" linux-headers-)
	[[ $headers ]] || die "Debian's mirror has no linux-headers-6.12-$flavour; is its security archive set up?"
	release=${headers#linux-headers-}
	kbuild=$(depends "$headers" linux-kbuild-)
	packages=("$headers" "$(depends "$headers" linux-headers-)")
	[[ $1 != arm64 ]] || packages+=("linux-image-$release")
	unpack "$root" "${packages[@]}"

	# The build tools run here, not on the board.
	use_suite bookworm "$(dpkg --print-architecture)"
	unpack "$root" "$kbuild"

	sed -i "s|/usr/src/|$root/usr/src/|g" "$root/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$root/build"
fi
echo "$root"
