#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Also run when a removal or an upgrade has failed, to put back what prerm took.

set -e

[ "$1" = configure ] && earlier=$2 || earlier=

# By default DKMS serves the running and the newest kernel, but an upgrade empties them all.
autoinstall_all_kernels=yes /usr/lib/dkms/common.postinst panel-auo @VERSION@ "" "" "$earlier"

# Version 1.0.0 leaves this behind in a kernel whose headers are gone.
for edp in /lib/modules/*/updates/dkms/panel-auo-edp.ko*; do
	if [ -e "$edp" ] && ! ls "${edp%/*}"/panel-auo-core.ko* >/dev/null 2>&1; then
		rm "$edp"
		depmod "$(echo "$edp" | cut -d / -f 4)"
	fi
done

ls /lib/modules/*/updates/dkms/panel-auo-core.ko* >/dev/null 2>&1 ||
	echo "panel-auo: no kernel has the modules yet; install the headers of one that suits them" >&2

# Not dpkg's update-initramfs trigger, which serves the newest kernel alone.
/usr/lib/panel-auo/rebuild-initramfs
