#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# install-tools.sh install|remove PREFIX: put the users' commands into PREFIX/bin, or take them away.

set -eu

here=$(dirname "$0")
commands="panel-check panel-doctor panel-port panel-report"
own=$2/lib/panel-auo/tools

case $1 in
install | remove) ;;
*) echo "usage: $0 install|remove PREFIX" >&2 && exit 2 ;;
esac

rm -rf "$own"
for name in $commands; do
	[ "$(readlink "$2/bin/$name")" != "../lib/panel-auo/tools/$name" ] || rm "$2/bin/$name"
done
if [ "$1" = remove ]; then
	rmdir "${own%/*}" 2>/dev/null || true
	exit 0
fi

for package in bringup panelcheck; do
	install -Dm644 -t "$own/$package" "$here/$package"/*.py
done
install -d "$2/bin"
for name in $commands; do
	install -t "$own" "$here/$name"
	ln -s "../lib/panel-auo/tools/$name" "$2/bin/$name" 2>/dev/null ||
		echo "panel-auo: $2/bin/$name is not ours, and is left as it is; ours is in $own" >&2
done
