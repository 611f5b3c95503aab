#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# If a kernel's headers come after its image, DKMS builds when the initramfs is already made.
# This runs after DKMS's own hook, and stays in /etc when the package is removed.

rebuild=/usr/lib/panel-auo/rebuild-initramfs

if [ -x $rebuild ] && ls "/lib/modules/$1"/updates/dkms/panel-auo-core.ko* >/dev/null 2>&1; then
	exec $rebuild "$1"
fi
