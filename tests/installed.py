# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of make install and of DKMS share."""

from datasheets import LINKS
from host import run
from scenario import checked_boot, lightings
from vboard.board import Board
from vboard.image import repack

NAMES = ["panel-auo-core", "panel-auo-edp", "panel-auo-lvds"]
BY_ALIAS = """
    display
    modprobe "$(grep -h Cauo, /sys/bus/*/devices/*/modalias)"; settle
    on; off
"""


def mirror(kdir, folder):
    """Headers made of links, so that a file of theirs can be replaced."""
    run("cp", "-Rs", f"{kdir.resolve()}/.", folder)
    return folder


def lights_by_alias(debian, root, folder):
    modules = sorted(root.rglob("*.ko*"))
    assert [path.name.split(".")[0] for path in modules] == NAMES
    image = repack(debian, modules, folder / "image")
    for panel in LINKS:
        assert lightings(checked_boot(image, folder / panel, Board(panel), BY_ALIAS)) == 1
