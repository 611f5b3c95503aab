#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# debian-kernel.sh arm64|armhf: fetch Debian's ready-made 6.12 kernel and its headers,
# and print the folder that they are unpacked in. Its "build" link is the KDIR.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need make pahole xz-utils
need_cross_compiler "$1"
flavour=${1/armhf/armmp}

root=$cache/debian/$1
lock "debian-$1"
if [[ ! -e $root/build ]]; then
	rm -rf "$root"
	# Debian 12 has 6.12 in its security archive alone, which not every mirror carries.
	if use_suite bookworm "$1" && meta=$(offers "linux-headers-6.12-$flavour"); then
		suite=bookworm
	else
		suite=trixie meta=linux-headers-$flavour
		use_suite $suite "$1" || die "the mirror has neither Debian 12's security archive nor Debian 13"
	fi
	headers=$(depends "$meta" linux-headers-)
	release=${headers#linux-headers-}
	kbuild=$(depends "$headers" linux-kbuild-)
	packages=("$headers" "$(depends "$headers" linux-headers-)")
	[[ $1 != arm64 ]] || packages+=("linux-image-$release")
	unpack "$root" "${packages[@]}"

	# The build tools run here, not on the board.
	use_suite $suite "$(dpkg --print-architecture)"
	unpack "$root" "$kbuild"

	sed -i "s|/usr/src/|$root/usr/src/|g" "$root/usr/src/$headers/Makefile"
	# The headers name their own suite's compiler, which this machine may not have.
	sed -i -E 's/gcc-[0-9]+/gcc/' "$root/usr/src/$headers/.kernelvariables"
	[[ -e $root/lib ]] || ln -s usr/lib "$root/lib"
	ln -s "usr/src/$headers" "$root/build"
fi
echo "$root"
