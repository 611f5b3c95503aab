#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

set -e

# If the old package's prerm fails, dpkg has the new one's try to do its work.
version=@VERSION@
[ "$1" != failed-upgrade ] || version=$2

status=$(dkms status -m panel-auo -v "$version")
[ -z "$status" ] || dkms remove -m panel-auo -v "$version" --all

# Python writes these when root runs one of the commands.
rm -rf /usr/lib/panel-auo/tools/*/__pycache__

case $1 in
*upgrade) ;;
*) /usr/lib/panel-auo/rebuild-initramfs ;;
esac
