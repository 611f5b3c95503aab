#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh VERSION|TREE: build an arm64 test kernel, and print its build folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need make bc bison flex libelf-dev libssl-dev
need_cross_compiler

# One tick rate each, so that three builds also show that no wait depends on HZ.
case $1 in
6.1) hz=100 ;;
7.3) hz=1000 ;;
*) hz=250 ;;
esac

if [[ $1 == */* ]]; then
	tree=$(readlink -f "$1")
	[[ -f $tree/kernel/fork.c ]] || die "$1 is not a Linux source tree"
	name=own-$(sha256sum <<<"$tree" | cut -c 1-12)
else
	tree=$("$setup/source.sh" "$1")
	name=$1
fi

out=$cache/kernel/$name
kmake=(make -C "$tree" "O=$out" ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)
wanted=$(grep CONFIG_ "$setup/test.config"; echo "CONFIG_HZ_$hz=y")
unset MAKEFLAGS

lock "kernel-$name"
if [[ $(cat "$out/wanted" 2>/dev/null) != "$wanted" ]]; then
	mkdir -p "$out"
	step "Configuring Linux $1" "${kmake[@]}" tinyconfig
	echo "$wanted" >>"$out/.config"
	step "Adding the test options" "${kmake[@]}" olddefconfig
	rm -f "$out/built"
	echo "$wanted" >"$out/wanted"
fi
if [[ ! -e $out/built || $name == own-* ]]; then
	step "Building Linux $1 (about 5 minutes on two cores, once)" \
		"${kmake[@]}" -j"$(nproc)" Image modules
	touch "$out/built"
fi
echo "$out"
