#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# install.sh index|remove: finish "make install", or undo it. Reads KDIR and INSTALL_MOD_PATH.

set -eu
PATH=$PATH:/usr/sbin:/sbin

here=$(dirname "$0")
root=${INSTALL_MOD_PATH:-}
release=$(cut -d '"' -f 2 "$KDIR/include/generated/utsrelease.h")
modules=$root/lib/modules/$release

# Apart from the .deb's, which has the same two files.
hook=$root/etc/initramfs-tools/hooks/panel-auo
dracut=$root/usr/lib/dracut/modules.d/50panel-auo-local

if [ "$1" = remove ]; then
	[ -d "$modules" ] || exit 0
	for name in core edp lvds; do
		rm -fv "$modules/updates/panel-auo-$name.ko"*
	done
	# Another kernel may still have the modules.
	ls "$root"/lib/modules/*/updates/panel-auo-core.ko* >/dev/null 2>&1 || rm -rfv "$hook" "$dracut"
else
	[ ! -d "$root/etc/initramfs-tools" ] || install -vD "$here/initramfs/hook.sh" "$hook"
	[ ! -d "$root/usr/lib/dracut" ] || install -vDt "$dracut" "$here/initramfs/module-setup.sh"
fi

# Kbuild skips this when the headers come without a System.map, as most do.
depmod -b "${root:-/}" "$release"

if [ -z "${root#/}" ]; then
	"$here/initramfs/rebuild.sh" "$release"
elif [ -d "$root/etc/initramfs-tools" ] || [ -d "$root/usr/lib/dracut" ]; then
	echo "panel-auo: now rebuild the initramfs of $release from inside $root"
fi
