#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

set -e

[ -z "$(dkms status -m panel-auo -v @VERSION@)" ] || dkms remove -m panel-auo -v @VERSION@ --all
[ "$1" = upgrade ] || /usr/lib/panel-auo/rebuild-initramfs
