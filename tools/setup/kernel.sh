#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# kernel.sh VERSION|newest|TREE [arm64|armhf]: build a test kernel, and print its build folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need make bc bison flex libelf-dev libssl-dev
arch=${2:-arm64}
need_cross_compiler "$arch"

if [[ $1 == */* ]]; then
	tree=$(readlink -f "$1")
	[[ -f $tree/kernel/fork.c ]] || die "$1 is not a Linux source tree"
	name=own-$(sha256sum <<<"$tree" | cut -c 1-12)
else
	tree=$("$setup/source.sh" "$1")
	name=${tree##*-}
fi

# One tick rate each, so that three builds also show that no wait depends on HZ.
case $name in
6.1) hz=100 ;;
6.12 | own-*) hz=250 ;;
*) hz=1000 ;;
esac

wanted=$(grep CONFIG_ "$setup/test.config"; echo "CONFIG_HZ_$hz=y")
if [[ $arch == armhf ]]; then
	name+=-arm
	wanted=$(grep -h CONFIG_ - "$setup/arm.config" <<<"$wanted" | grep -v KASAN)
fi

out=$cache/kernel/$name
kmake=(make -C "$tree" "O=$out" "ARCH=$karch" "CROSS_COMPILE=$cross-")
# KASAN watches the drivers, ours and mainline's. To instrument the scheduler, the memory
# manager and lockdep itself would only slow every build and every boot.
# shellcheck disable=SC2016 # make expands it, for each folder
kmake+=('KASAN_SANITIZE=$(if $(filter drivers/%,$(obj)),,n)')
unset MAKEFLAGS

lock "kernel-$name"
if [[ $(cat "$out/wanted" 2>/dev/null) != "$wanted" ]]; then
	mkdir -p "$out"
	rm -f "$out/built"
	echo "$wanted" >"$out/wanted.new"
	step "Configuring Linux $name" "${kmake[@]}" "KCONFIG_ALLCONFIG=$out/wanted.new" allnoconfig
	mv "$out/wanted.new" "$out/wanted"
fi
if [[ ! -e $out/built || $name == own-* ]]; then
	lines=1350 step "Building Linux $name (5 to 10 minutes on two cores, once)" \
		"${kmake[@]}" -j"$(nproc)" "$image" modules
	touch "$out/built"
fi
echo "$out"
