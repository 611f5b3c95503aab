# SPDX-License-Identifier: GPL-2.0-only
"""Installing for real, with each generator, in a copy of this machine that is thrown away."""

import os
import re

import pytest

from host import ARM64, TOP, ToolError, run

NAMES = ["panel-auo-core", "panel-auo-edp", "panel-auo-lvds"]
SUDO = ["sudo"] * (os.geteuid() != 0)

# $1 is an empty folder, $2 the checkout, $3 Debian's kernel and $4 the script.
THROWAWAY = """
    mount -t tmpfs tmpfs "$1"; cd "$1"; mkdir upper work root
    mount -t overlay -o lowerdir=/,upperdir=upper,workdir=work overlay root
    for d in /dev /proc /sys; do mount --rbind $d root$d; done
    for d in "$2" "$3"; do mkdir -p "root$d"; mount --bind -r "$d" "root$d"; done
    cp -L --remove-destination /etc/resolv.conf root/etc || true
    exec chroot root sh -ec "$4" sh "$2" "$3"
"""

# A board that has the DRM core's modules and an initramfs.
BOARD = """
    export DEBIAN_FRONTEND=noninteractive PATH=$PATH:/usr/sbin:/sbin
    rm -rf /boot/* /lib/modules/*
    apt-get -qq update
    apt-get -qq install --no-install-recommends dkms {generator} >/dev/null
    mkdir -p /etc/initramfs-tools/conf.d /lib/modules/{release}
    echo MODULES=list >/etc/initramfs-tools/conf.d/small
    cp "$2"/boot/* /boot; touch /boot/initrd.img-{release}
    cd "$2/lib/modules/{release}"
    cp -R --parents modules.* kernel/drivers/gpu/drm/*.ko* kernel/drivers/gpu/drm/display \\
        /lib/modules/{release}
    ln -s "$2/build" /lib/modules/{release}/build
    git config --global safe.directory '*'; git clone -q "$1" /clone; cd /clone

    listing() {{
        echo "=== $1"
        {lister} /boot/initrd.img-{release}
        find /etc/initramfs-tools /usr/share/initramfs-tools /usr/lib/dracut -name '*panel-auo*' \\
            -printf 'left %p\\n' 2>/dev/null || true
        echo "=== end"
    }}
    {install}; listing installed
    {remove}; listing removed
"""
WAYS = {
    "make": ("make -j2 install {kernel}", "make uninstall {kernel}"),
    "deb": ("make deb; dpkg -i build/*.deb", "dpkg -r panel-auo-dkms"),
}


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("generator", "lister"), [("initramfs-tools", "lsinitramfs"), ("dracut", "lsinitrd")]
)
def test_modules_go_into_the_initramfs_and_out_again(debian, tmp_path, generator, lister, way):
    def throwaway(script):
        args = (tmp_path, TOP, debian.kernel.kdir.parent, script)
        return run(*SUDO, "unshare", "--mount", "sh", "-ec", THROWAWAY, "sh", *args)

    try:
        throwaway("true")
    except ToolError:
        pytest.skip("this machine does not let us mount an overlay")

    release = debian.kernel.release
    kernel = " ".join((f"KDIR=/lib/modules/{release}/build", *ARM64))
    install, remove = (step.format(kernel=kernel) for step in WAYS[way])
    output = throwaway(
        BOARD.format(
            generator=generator, lister=lister, release=release, install=install, remove=remove
        )
    )

    lists = dict(re.findall(r"^=== (installed|removed)$(.*?)^=== end$", output, re.M | re.S))
    assert sorted(re.findall(r"/(panel-auo-\w+)\.ko", lists["installed"])) == NAMES
    assert "/drm_dp_aux_bus.ko" in lists["installed"]
    assert "bin/sh" in lists["removed"]
    assert "panel-auo" not in lists["removed"]
