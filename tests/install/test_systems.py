# SPDX-License-Identifier: GPL-2.0-only
"""Installing, upgrading and removing for real, in a copy of this machine that is thrown away."""

import re

import pytest

from host import ARM64, TOP, ToolError, run
from installed import NAMES

pytestmark = pytest.mark.slow

RELEASED = "de76303"

# What the scripts below have to work with. A kernel's packages run the same hooks.
BOARD = r"""
    export DEBIAN_FRONTEND=noninteractive PATH=/usr/sbin:/sbin:$PATH XZ_OPT=-0
    debian=$2
    rm -rf /boot/* /lib/modules/* /var/lib/man-db/auto-update
    tools() { apt-get -qq install --no-install-recommends ccache dkms $generator >/dev/null; }
    tools || { apt-get -qq update; tools; }
    mkdir -p /etc/initramfs-tools/conf.d /lib/modules
    printf '%s\n' MODULES=list COMPRESSLEVEL=1 >/etc/initramfs-tools/conf.d/small

    # These tests build the same sources a dozen times. apt's PATH begins with /usr/sbin too.
    ln -s ../bin/ccache /usr/sbin/aarch64-linux-gnu-gcc
    printf '%s\n' cache_dir=/ccache depend_mode=true max_size=200M umask=0 >/etc/ccache.conf
    git config --global safe.directory '*'; git clone -q "file://$1" /clone; cd /clone

    add_image() (
        mkdir -p /lib/modules/$release; cp "$debian"/boot/* /boot
        cd "$debian/lib/modules/$release"
        cp -R --parents modules.* kernel/drivers/gpu/drm/*.ko* kernel/drivers/gpu/drm/display \
            /lib/modules/$release
        depmod $release
        run-parts --exit-on-error -a $release -a /boot/vmlinuz-$release /etc/kernel/postinst.d
    )
    add_headers() {
        mkdir -p /lib/modules/$release; ln -s "$debian/build" /lib/modules/$release/build
        run-parts --exit-on-error -a $release /etc/kernel/header_postinst.d
    }

    make_install() { make -j2 install KDIR=/lib/modules/$release/build $cross; }
    make_remove() { make uninstall KDIR=/lib/modules/$release/build; }
    deb_install() { make deb; apt-get -y install ./build/*.deb; }
    deb_remove() { apt-get -y remove panel-auo-dkms; }
    fails() { if "$@"; then echo "did not fail: $*"; exit 1; fi; }

    report() (
        echo "=== $1"
        rm -rf /image; mkdir /image; cd /image
        if [ $generator = dracut ]; then lsinitrd --unpack /boot/initrd.img-$release
        else unmkinitramfs /boot/initrd.img-$release .; fi
        find . -name drm_dp_aux_bus.ko* -o -name sh
        for ko in $(find /lib/modules /image -name 'panel-auo-*.ko*'); do
            echo "module $ko $(modinfo -F version $ko)"
        done
        grep -H panel-auo /lib/modules/*/modules.dep || true
        dkms status
        find /etc/initramfs-tools /usr/share/initramfs-tools /usr/lib/dracut /usr/src \
            -name '*panel-auo*' 2>/dev/null || true
        echo "=== end"
    )
"""


@pytest.fixture
def board(throwaway, debian):
    """Runs a script, and returns its reports by name."""

    def inside(script, generator="initramfs-tools"):
        settings = (
            f"generator={generator} release={debian.kernel.release} cross='{' '.join(ARM64)}'"
        )
        output = throwaway(settings + BOARD + script)
        return dict(re.findall(r"^=== (?!end)(\w+)$(.*?)^=== end$", output, re.M | re.S))

    return inside


@pytest.fixture
def history():
    try:
        run("git", "cat-file", "-e", RELEASED, cwd=TOP)
    except ToolError:
        pytest.skip(f"this checkout does not reach back to {RELEASED}")


def check_installed(report, version=None):
    """Each module once in /lib/modules and once in the initramfs, at today's version."""
    version = run(TOP / "tools/version.sh").strip() if version is None else version
    found = re.findall(r"^module /(\w+)/.*/(panel-auo-\w+)\.ko\S* (.*)$", report, re.M)
    assert sorted(found) == [(top, name, version) for top in ("image", "lib") for name in NAMES]
    assert "/drm_dp_aux_bus.ko" in report


def check_removed(report):
    assert "bin/sh" in report
    assert "panel-auo" not in report


@pytest.mark.parametrize("way", ["make", "deb"])
def test_install_and_remove_with_dracut(board, way):
    script = f"""
        add_headers; add_image
        {way}_install; report installed
        {way}_remove; report removed
    """
    reports = board(script, "dracut")

    check_installed(reports["installed"])
    check_removed(reports["removed"])


@pytest.mark.parametrize("way", ["make", "deb"])
def test_upgrade_from_the_last_release(board, history, way):
    """The kernel is neither the running nor the newest one, which DKMS would serve anyway."""
    script = f"""
        add_headers; add_image
        git checkout -q {RELEASED}; {way}_install; report old
        mkdir /lib/modules/99.0.0-1-arm64; touch /boot/config-99.0.0-1-arm64
        git checkout -q -; {way}_install; report new
        {way}_remove; report removed
    """
    reports = board(script)

    check_installed(reports["old"], version="")
    check_installed(reports["new"])
    assert "1.0.0" not in reports["new"]
    check_removed(reports["removed"])


def test_upgrade_leaves_nothing_in_a_kernel_whose_headers_are_gone(board, history):
    script = f"""
        add_headers; add_image
        git checkout -q {RELEASED}; deb_install; rm /lib/modules/$release/build
        git checkout -q -; deb_install; report upgraded
        deb_remove; report removed
    """
    reports = board(script)

    assert ".ko" not in reports["upgraded"].replace("drm_dp_aux_bus.ko", "")
    check_removed(reports["removed"])


@pytest.mark.parametrize("order", ["add_headers; add_image", "add_image; add_headers"])
def test_kernel_that_comes_after_the_package(board, order):
    """At the end its headers go before the package does, and come back after it."""
    script = f"""
        deb_install; {order}; report installed
        rm /lib/modules/$release/build; deb_remove; add_headers; report removed
    """
    reports = board(script)

    check_installed(reports["installed"])
    check_removed(reports["removed"])


def test_package_fails_if_the_initramfs_cannot_be_rebuilt(board):
    script = """
        add_image
        hook=/etc/initramfs-tools/hooks/broken
        breaks() { printf '#!/bin/sh\\n[ "$1" = prereqs ]\\n' >$hook; chmod +x $hook; }
        breaks; fails deb_install; rm $hook; dpkg --configure -a
        breaks; fails deb_remove; rm $hook; deb_remove; report removed
    """

    check_removed(board(script)["removed"])


def test_package_fails_if_it_does_not_get_its_modules_loaded(board):
    """Under a copy from make install; and for a running kernel that uses them, with no headers."""
    script = """
        add_headers; copy=/lib/modules/$release/updates/panel-auo-core.ko
        install -D /dev/null $copy; fails deb_install >/hidden 2>&1; rm -r /lib/modules/*

        mkdir /lib/modules/$(uname -r)
        mount -t tmpfs tmpfs /sys/module; mkdir /sys/module/panel_auo_core
        fails dpkg --configure -a >/running 2>&1
        umount /sys/module; dpkg --configure -a
        for name in hidden running; do echo "=== $name"; cat /$name; echo "=== end"; done
    """
    reports = board(script)

    assert 'run "make uninstall KDIR=/lib/modules/' in reports["hidden"]
    assert re.search(r"error: Linux \S+ has no panel-auo modules", reports["running"])


def test_upgrade_stops_if_dkms_cannot_remove_the_old_version(board, history):
    script = f"""
        git checkout -q {RELEASED}; deb_install; git checkout -q -
        printf '#!/bin/sh\\n[ $1 != remove ] && exec /usr/sbin/dkms.real "$@"\\n' >/broken
        mv /usr/sbin/dkms /usr/sbin/dkms.real; install /broken /usr/sbin/dkms
        fails deb_install
        echo "=== left"; ls /usr/src/panel-auo-*/dkms.conf; echo "=== end"
    """

    assert board(script)["left"].split() == ["/usr/src/panel-auo-1.0.0/dkms.conf"]


def test_dkms_from_a_checkout(board):
    """As install.rst has it. Root is given a checkout that belongs to someone else."""
    script = """
        add_headers; add_image
        echo panel-auo-edp >>/etc/initramfs-tools/modules
        echo panel-auo-lvds >>/etc/initramfs-tools/modules
        git config --global --unset safe.directory; chown -R nobody .
        dkms install . -k $release; update-initramfs -u -k $release; report installed
        fails make_remove
    """
    report = board(script)["installed"]

    check_installed(report)
    assert f"panel-auo/{run(TOP / 'tools/version.sh').strip()}," in report
