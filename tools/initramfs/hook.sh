#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# For initramfs-tools: add the panel drivers, if this kernel has them.

[ "${1:-}" != prereqs ] || exit 0

# shellcheck source=/dev/null
. /usr/share/initramfs-tools/hook-functions
manual_add_modules panel-auo-edp panel-auo-lvds
