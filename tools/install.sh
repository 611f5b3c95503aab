#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|remove: for "make install" and "make uninstall", whose variables it inherits.

set -eu
PATH=$PATH:/usr/sbin:/sbin

die() {
	echo "error: $*" >&2
	exit 1
}

here=$(cd "$(dirname "$0")" && pwd)
# Kbuild would take a relative path from a folder of its own.
root=$(realpath -m -- "${INSTALL_MOD_PATH:-/}")
root=${root%/}

# Keep the user's variables, such as O=, but not make's options: we are not in its jobserver.
case ${MAKEFLAGS:-} in
*"-- "*) MAKEFLAGS="-- ${MAKEFLAGS#*-- }" ;;
*) MAKEFLAGS= ;;
esac

kbuild() {
	make --no-print-directory -C "$KDIR" INSTALL_MOD_PATH="$root" "$@"
}

# "clean" is the one target that reads a Kbuild file and needs no compiler.
answers=$(kbuild -s M="$here/ask-kbuild" MO= clean) || die "kbuild does not work in $KDIR"

answer() {
	printf '%s\n' "$answers" | sed -n "s/^auo-$1=//p"
}

release=$(answer release)
modules=$(answer modules)
[ "$release" ] || die "the kernel in $KDIR is not built; if it was built with O=, give that too"

# Apart from the .deb's, which has the same files.
hook=$root/etc/initramfs-tools/hooks/panel-auo
dracut=$root/usr/lib/dracut/modules.d/50panel-auo-local
softdep=$root/etc/modprobe.d/panel-auo.conf

# However they are compressed. Prints each file.
remove_modules() {
	for name in core edp lvds; do
		rm -fv "$modules/updates/panel-auo-$name.ko"*
	done
}

# other_copy FOLDER: a module there that we did not install, such as DKMS's
other_copy() {
	find "$modules$1" -name 'panel-auo-*.ko*' ! -path '*/updates/panel-auo-*' 2>/dev/null | head -n 1
}

not_ours() {
	die "$1 is not from \"make install\"; remove it as it was installed"
}

# With MODLIB= the modules lie outside any system, and the rest is the user's to do.
stop_if_staged() {
	[ "$modules" != "$root/lib/modules/$release" ] || return 0
	echo "panel-auo: MODLIB is set, so depmod and the initramfs are left to you"
	exit 0
}

# Kbuild skips depmod when the headers come without a System.map, as most do.
index() {
	depmod -b "$root/" "$release"
}

rebuild_initramfs() {
	if [ -z "$root" ]; then
		"$here/initramfs/rebuild.sh" "$release"
	elif [ -d "$root/etc/initramfs-tools" ] || [ -d "$root/usr/lib/dracut" ]; then
		echo "panel-auo: now rebuild the initramfs of $release from inside $root"
	fi
}

install_all() {
	# Which of two copies under updates/ depmod takes is a matter of chance.
	[ ! "$(other_copy /updates)" ] || not_ours "$(other_copy /updates)"

	# Distributions' headers ask for a signature, and come without the key.
	[ "$(answer certificate)" ] || set -- CONFIG_MODULE_SIG_ALL=

	remove_modules >/dev/null
	kbuild M="$(dirname "$here")" INSTALL_MOD_DIR=updates DEPMOD=true "$@" modules_install
	stop_if_staged
	index

	found=$(modinfo -b "$root/" -k "$release" -n panel-auo-core)
	case $found in
	*/updates/panel-auo-core.ko*) ;;
	*) not_ours "$found" ;;
	esac
	[ "$(modinfo -F signer "$found")" ] ||
		echo "panel-auo: the modules are not signed; for Secure Boot see \"Signing\" in install.rst"

	"$here/install-tools.sh" install "$root/usr/local"
	install -vDm644 "$here/modprobe.conf" "$softdep"
	[ ! -d "$root/etc/initramfs-tools" ] || install -vD "$here/initramfs/hook.sh" "$hook"
	[ ! -d "$root/usr/lib/dracut" ] || install -vDt "$dracut" "$here/initramfs/module-setup.sh"
	rebuild_initramfs
}

remove_all() {
	removed=$(remove_modules)
	[ "$removed" ] || [ ! "$(other_copy /)" ] || not_ours "$(other_copy /)"
	echo "${removed:-panel-auo: nothing is installed in $modules}"
	[ -d "$modules" ] || return 0
	stop_if_staged

	# Another kernel may still have the modules.
	if ! ls "$root"/lib/modules/*/updates/panel-auo-core.ko* >/dev/null 2>&1; then
		rm -rfv "$hook" "$dracut" "$softdep"
		"$here/install-tools.sh" remove "$root/usr/local"
	fi
	index
	rebuild_initramfs
}

"$1_all"
