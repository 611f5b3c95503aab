#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# programs.sh: pack Debian 13's programs that use a backlight, and Python, as /debian, and print the archive.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need cpio

wanted=(weston seatd brightnessctl systemd udev)
wanted+=(python3 libfdt1 dash coreutils findutils grep sed mawk util-linux) # for panel-doctor
archive=$cache/programs-$(cksum <<<"${wanted[*]}" | cut -d ' ' -f 1).cpio
lock programs
if [[ ! -e $archive ]]; then
	root=$cache/programs.new/debian
	rm -rf "${root%/*}"
	use_suite trixie arm64 || die "the mirror has no Debian 13 for arm64"

	# Weston draws with pixman here, so it needs no GL driver, video or remote desktop.
	mapfile -t packages < <(private apt-get -s install --no-install-recommends \
		"${wanted[@]}" | awk '/^Inst / { print $2 }' |
		grep -vE 'llvm|gallium|libz3|freerdp|winpr|^libav|^libsw|codec|x26[45]|^perl')
	unpack "$root" "${packages[@]}"

	rm -rf "$root"/usr/share/{doc,locale,man}
	mkdir -p "$root"/{dev,proc,run,sys,tmp}
	ln -s usr/lib usr/bin "$root"
	ln -s mawk "$root/usr/bin/awk"
	(cd "$root/.." && find debian | cpio --quiet -o -H newc -R 0:0) >"$archive.new"
	mv "$archive.new" "$archive"
	rm -r "${root%/*}"
fi
echo "$archive"
