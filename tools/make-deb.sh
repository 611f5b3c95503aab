#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make-deb.sh FOLDER: pack the sources as a DKMS package. Run from the top of the checkout.

set -eu
umask 022

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
source=$root/usr/src/panel-auo-$version
doc=$root/usr/share/doc/panel-auo-dkms

mkdir -p "$1" "$source" "$doc" "$root/DEBIAN"
cp -R --parents Kbuild Makefile dkms.conf compat core/*.[ch] panel-auo-edp.c panel-auo-lvds.c "$source"
rm "$source"/compat/vboard*.h
cp -R README.md Documentation/*.rst dt-bindings "$doc"
cp COPYING "$doc/copyright"

rebuild=/usr/lib/panel-auo/rebuild-initramfs
install -D tools/initramfs/hook.sh "$root/usr/share/initramfs-tools/hooks/panel-auo"
install -Dt "$root/usr/lib/dracut/modules.d/50panel-auo" tools/initramfs/module-setup.sh
install -D tools/initramfs/rebuild.sh "$root$rebuild"

# Not dpkg's update-initramfs trigger, which serves the newest kernel alone.
releases="\$(ls /lib/modules/*/updates/dkms/panel-auo-core.ko* 2>/dev/null | cut -d / -f 4)"

cat >"$root/DEBIAN/control" <<END
Package: panel-auo-dkms
Version: $version
Architecture: all
Maintainer: The panel-auo project <maintainers@panel-auo.invalid>
Depends: dkms (>= 3.0.10)
Section: kernel
Priority: optional
Description: DRM drivers for four AUO notebook panels (DKMS)
 B156HAN02.1, B156ZAN03.1 and B173HAN04.2 (eDP), and B156XTN04.3 (LVDS).
 Tested on a virtual board only.
END

cat >"$root/DEBIAN/postinst" <<END
#!/bin/sh
set -e
[ "\$1" = configure ] || exit 0
/usr/lib/dkms/common.postinst panel-auo $version "" "" "\$2"
$rebuild $releases
END

cat >"$root/DEBIAN/prerm" <<END
#!/bin/sh
set -e
releases=$releases
[ -z "\$(dkms status -m panel-auo -v $version)" ] || dkms remove -m panel-auo -v $version --all
[ "\$1" = upgrade ] || $rebuild \$releases ||
	echo "panel-auo: the initramfs still has the modules; rebuild it" >&2
END

chmod -R u=rwX,go=rX "$root"
chmod 755 "$root/DEBIAN/postinst" "$root/DEBIAN/prerm"
dpkg-deb --root-owner-group --build "$root" "$1/panel-auo-dkms_${version}_all.deb"
