#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

set -e

# If the old package's prerm fails, dpkg has the new one's try to do its work.
version=@VERSION@
[ "$1" != failed-upgrade ] || version=$2

status=$(dkms status -m panel-auo -v "$version")
[ -z "$status" ] || dkms remove -m panel-auo -v "$version" --all

case $1 in
*upgrade) ;;
*) /usr/lib/panel-auo/rebuild-initramfs ;;
esac
