#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make-deb.sh FOLDER: pack the sources as a DKMS package. Run from the top of the checkout.

set -eu
umask 022

version=$(sh tools/version.sh)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
source=$root/usr/src/panel-auo-$version
doc=$root/usr/share/doc/panel-auo-dkms

mkdir -p "$1" "$source" "$doc" "$root/DEBIAN"
cp -R --parents Kbuild Makefile dkms.conf tools/version.sh compat core/*.[ch] \
	panel-auo-edp.c panel-auo-lvds.c "$source"
rm "$source"/compat/vboard*.h
cp -R README.md Documentation/*.rst dt-bindings "$doc"
cp COPYING "$doc/copyright"

install -D tools/initramfs/hook.sh "$root/usr/share/initramfs-tools/hooks/panel-auo"
install -Dt "$root/usr/lib/dracut/modules.d/50panel-auo" tools/initramfs/module-setup.sh
install -D tools/initramfs/rebuild.sh "$root/usr/lib/panel-auo/rebuild-initramfs"
install -Dm644 tools/modprobe.conf "$root/lib/modprobe.d/panel-auo.conf"
tools/install-tools.sh install "$root/usr"

hook=/etc/kernel/header_postinst.d/panel-auo
install -D tools/deb/headers-hook.sh "$root$hook"
echo $hook >"$root/DEBIAN/conffiles"

cat >"$root/DEBIAN/control" <<END
Package: panel-auo-dkms
Version: $version
Architecture: all
Maintainer: The panel-auo project <maintainers@panel-auo.invalid>
Depends: dkms (>= 3.0.10)
Recommends: device-tree-compiler, python3 (>= 3.10)
Section: kernel
Priority: optional
Description: DRM drivers for four AUO notebook panels (DKMS)
 B156HAN02.1, B156ZAN03.1 and B173HAN04.2 (eDP), and B156XTN04.3 (LVDS).
 With the commands panel-port, panel-doctor, panel-report and panel-check.
 Tested on a virtual board only.
END

for script in postinst prerm; do
	sed "s/@VERSION@/$version/g" tools/deb/$script.sh >"$root/DEBIAN/$script"
done

chmod -R u=rwX,go=rX "$root"
chmod 755 "$root/DEBIAN/postinst" "$root/DEBIAN/prerm"
# Only one, so that a pattern names it.
rm -f "$1"/panel-auo-dkms_*_all.deb
dpkg-deb --root-owner-group --build "$root" "$1/panel-auo-dkms_${version}_all.deb"
