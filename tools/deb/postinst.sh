#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Also run when a removal or an upgrade has failed, to put back what prerm took.

set -e

die() {
	echo "error: $*" >&2
	exit 1
}

# has FOLDER NAME
has() {
	ls "$1/panel-auo-$2.ko"* >/dev/null 2>&1
}

for kernel in /lib/modules/*; do
	if [ -e "$kernel/build" ] && has "$kernel/updates" core; then
		die "$kernel has the modules from \"make install\", which would hide these;" \
			"run \"make uninstall KDIR=$kernel/build\""
	fi
done

# By default DKMS serves the running and the newest kernel, but an upgrade empties them all.
autoinstall_all_kernels=yes /usr/lib/dkms/common.postinst panel-auo @VERSION@

for kernel in /lib/modules/*; do
	if [ ! -d "$kernel" ] || has "$kernel/updates/dkms" core || has "$kernel/updates" core; then
		continue
	fi
	release=${kernel##*/}
	lack="Linux $release has no panel-auo modules: it lacks its headers, or does not suit them"

	# Stop while the initramfs still has the drivers that light this machine's panel.
	[ "$release" != "$(uname -r)" ] || [ ! -d /sys/module/panel_auo_core ] || die "$lack"
	echo "$lack" >&2

	# Version 1.0.0 leaves this behind in a kernel whose headers are gone.
	if has "$kernel/updates/dkms" edp; then
		rm "$kernel"/updates/dkms/panel-auo-edp.ko*
		depmod "$release"
	fi
done

# Not dpkg's update-initramfs trigger, which serves the newest kernel alone.
/usr/lib/panel-auo/rebuild-initramfs
