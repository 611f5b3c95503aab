#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# install.sh index|remove: finish "make install", or undo it. Reads KDIR and INSTALL_MOD_PATH.

set -eu
PATH=$PATH:/usr/sbin:/sbin

release=$(cut -d '"' -f 2 "$KDIR/include/generated/utsrelease.h")
modules=${INSTALL_MOD_PATH:-}/lib/modules/$release

if [ "$1" = remove ]; then
	[ -d "$modules" ] || exit 0
	for name in core edp lvds; do
		rm -fv "$modules/updates/panel-auo-$name.ko"*
	done
fi

# Kbuild skips this when the headers come without a System.map, as most do.
depmod -b "${INSTALL_MOD_PATH:-/}" "$release"
