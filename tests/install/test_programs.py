# SPDX-License-Identifier: GPL-2.0-only
"""Debian 13's own programs that use a backlight, and our commands, on Debian's kernel."""

import re
import subprocess
from dataclasses import replace

import pytest

from datasheets import EDP, LVDS
from host import TOP, setup
from scenario import checked_boot, duties, edges, shows_picture
from vboard.board import Board
from vboard.image import cpio

pytestmark = pytest.mark.slow

CHROOT = """
    for d in dev proc sys; do mount -o rbind /$d /debian/$d; done
    export XDG_RUNTIME_DIR=/run SYSTEMD_IN_CHROOT=0
    debian() { chroot /debian "$@"; }
    level() { echo "$1 $(cat /sys/class/backlight/*/brightness)"; }
"""
KEY_SPACE, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP = 57, 224, 225


@pytest.fixture
def run(debian, tmp_path):
    image = replace(debian, initramfs=tmp_path / "initramfs.cpio")
    subprocess.run([TOP / "tools/install-tools.sh", "install", tmp_path / "tools/debian/opt"])
    parts = debian.initramfs.read_bytes(), setup("programs.sh").read_bytes()
    image.initramfs.write_bytes(b"".join([*parts, cpio(tmp_path / "tools")]))

    def boot(panel, script, **expect):
        board = Board(panel, display={"console": "1"}, mib=1536, boots=True)
        return checked_boot(
            image, tmp_path, board, CHROOT + script, held=None, timeout=600, **expect
        )

    yield boot
    image.initramfs.unlink()


def levels(result):
    return {name: int(n) for name, n in re.findall(r"^(\w+) (\d+)$", result.output, re.M)}


def test_brightnessctl_and_systemd_backlight(run):
    script = """
        load; sleep 1; debian brightnessctl set 50%; latch; level set
        device=backlight:$(ls /sys/class/backlight)
        debian /usr/lib/systemd/systemd-backlight save $device
        brightness 1023
        debian /usr/lib/systemd/systemd-backlight load $device; latch; level restored
    """
    result = run(EDP, script)

    assert levels(result) == {"set": 512, "restored": 512}
    assert duties(result) == [1_000_000, 525_000] * 2


def test_weston(run):
    script = f"""
        load; modprobe -a evdev uinput
        mkfifo /tmp/keys; keys </tmp/keys & exec 4>/tmp/keys
        press() {{ echo $1 >&4; sleep 2; }}
        debian /usr/lib/systemd/systemd-udevd --daemon --resolve-names=never
        debian udevadm trigger -s input -s drm -s backlight; debian udevadm settle
        debian seatd & sleep 1
        printf '[shell]\\nlocking=false\\nstartup-animation=none\\npanel-position=none\\n' \\
            >/debian/run/weston.ini
        debian weston --backend=drm --renderer=pixman --idle-time=10 --config=/run/weston.ini &
        sleep 5; note started
        press {KEY_BRIGHTNESSDOWN}; level down; press {KEY_BRIGHTNESSUP}; level up
        sleep 12; note idle; press {KEY_SPACE}; note woken
        chvt 2; sleep 1; note console; chvt 1; sleep 1; note returned
        suspend 3; press {KEY_SPACE}; note resumed
        pidof weston
    """
    result = run(LVDS, script)

    assert levels(result)["down"] < levels(result)["up"]
    assert edges(result, "started", "idle")[:2] == ["pwm_high"] * 2
    for moment in ("started", "woken", "console", "returned", "resumed"):
        assert shows_picture(result, moment), moment
    assert "vdd-" in edges(result, "started", "idle")


def test_doctor_on_the_board_itself(run):
    """With Debian's own shell tools, and a kernel that is locked down as by Secure Boot."""
    script = """
        doctor() { debian /opt/bin/panel-doctor "$@" || echo "status $?"; }
        insmod $KO/panel-auo-core.ko; display; insmod $KO/panel-auo-lvds.ko; sleep 1
        echo lit; doctor; doctor /sys/firmware/fdt
        rmmod vboard-display panel-auo-lvds
        mount -t securityfs none /sys/kernel/security; echo integrity >/sys/kernel/security/lockdown
        fails driver; echo refused; doctor
    """
    lit, refused = run(LVDS, script, says=None).output.split("refused\n")

    assert "ok       light" in lit and lit.count("ok       pads") == 2 and "status" not in lit
    assert re.search(r"BROKEN +modules .* its\s+signature.*status 1", refused, re.S)
