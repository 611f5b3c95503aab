#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# source.sh VERSION|newest: fetch Debian's Linux source, and print its folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

# Backports keeps only its newest kernel or two, so nothing may count on one version of it.
suites=(bookworm trixie trixie-backports forky-backports)
version=$1

[[ $version =~ ^([0-9]+\.[0-9]+|newest)$ ]] ||
	die "no kernel \"$version\"; use 6.1, 6.12 or newest, or KSRC= for a tree of your own"

lock source
if [[ $version == newest ]]; then
	if [[ ! -s $cache/newest ]]; then
		for suite in "${suites[@]}"; do
			! use_suite "$suite" arm64 || offers 'linux-source-[0-9]+\.[0-9]+' || true
		done >"$cache/newest.all"
		[[ -s $cache/newest.all ]] || die "Debian's mirror offers no Linux source"
		cut -d - -f 3 "$cache/newest.all" | sort -V | tail -n 1 >"$cache/newest"
	fi
	version=$(<"$cache/newest")
fi

package=linux-source-$version
tree=$cache/src/$package
if [[ ! -d $tree ]]; then
	need xz-utils
	for suite in "${suites[@]}" ""; do
		[[ $suite ]] ||
			die "Debian does not offer Linux $version; use KERNEL=newest, or KSRC= for a tree of your own"
		! { use_suite "$suite" arm64 && offers "$package" >/dev/null; } || break
	done
	rm -rf "$tree.new"
	unpack "$tree.new" "$package"
	step "Unpacking Linux $version" tar -C "$tree.new" -xf "$tree.new/usr/src/$package.tar.xz"
	mv "$tree.new/$package" "$tree"
	rm -r "$tree.new"
fi
echo "$tree"
