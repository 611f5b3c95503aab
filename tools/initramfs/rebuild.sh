#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# rebuild.sh [RELEASE]: rebuild the initramfs of that kernel, or of all, if it has one.

set -eu
PATH=$PATH:/usr/sbin:/sbin

for modules in /lib/modules/*; do
	release=${modules##*/}
	[ "$release" = "${1:-$release}" ] || continue
	for image in "/boot/initrd.img-$release" "/boot/initramfs-$release.img" "/boot/initrd-$release"; do
		[ -f "$image" ] || continue
		if command -v update-initramfs >/dev/null; then
			update-initramfs -u -k "$release"
		elif command -v dracut >/dev/null; then
			echo "dracut: rebuilding $image"
			dracut --quiet --force "$image" "$release"
		else
			echo "panel-auo: rebuild $image yourself; see \"The initramfs\" in install.rst" >&2
		fi
	done
done
