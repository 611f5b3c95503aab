#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# source.sh VERSION: fetch Debian's Linux source, and print its folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

case $1 in
6.1 | 6.12) suite=bookworm ;;
7.3) suite=trixie-backports ;;
*) die "no kernel \"$1\"; use 6.1, 6.12 or 7.3, or KSRC= for a tree of your own" ;;
esac

tree=$cache/src/linux-source-$1
lock "source-$1"
if [[ ! -d $tree ]]; then
	need xz-utils
	rm -rf "$tree.new"
	use_suite "$suite" arm64
	unpack "$tree.new" "linux-source-$1"
	step "Unpacking Linux $1" tar -C "$tree.new" -xf "$tree.new/usr/src/linux-source-$1.tar.xz"
	mv "$tree.new/linux-source-$1" "$tree"
	rm -r "$tree.new"
fi
echo "$tree"
