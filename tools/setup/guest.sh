#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# guest.sh [arm64|armhf]: install QEMU, make the guest's user space, and print its folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need qemu-system-arm device-tree-compiler cpio kmod libdrm-dev

arch=${1:-arm64}
need_cross_compiler "$arch"

root=$cache/guest-$arch
lock guest
if [[ ! -d $root ]]; then
	debs=$root.debs new=$root.new
	rm -rf "$debs" "$new"
	use_suite bookworm "$arch" || die "the mirror has no Debian 12 for $arch"
	unpack "$debs" busybox-static libdrm-tests libdrm2 libc6

	mkdir -p "$new"/{bin,dev,lib,proc,sys,tmp}
	cp "$debs/bin/busybox" "$debs/usr/bin/modetest" "$new/bin"
	ln -s busybox "$new/bin/sh"
	for library in 'ld-linux-*.so.?' libc.so.6 libm.so.6 libdrm.so.2; do
		cp -L "$(find "$debs" -name "$library" -path "*/$cross/*")" "$new/lib"
	done
	rm -r "$debs"
	mv "$new" "$root"
fi
echo "$root"
