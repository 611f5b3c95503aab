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


def edited_headers(kdir, folder, names, edit):
    """A copy made of links, but for the named files, whose text goes through `edit`."""
    run("cp", "-Rs", f"{kdir.resolve()}/.", folder)
    for name in names:
        # Or the text would be written through the link, into the original.
        (folder / name).unlink()
        (folder / name).write_text(edit((kdir / name).read_text()))
    return folder


def lights_by_alias(debian, root, folder):
    modules = sorted(root.rglob("*.ko*"))
    assert [path.name.split(".")[0] for path in modules] == NAMES
    image = repack(debian, modules, folder / "image")
    for panel in LINKS:
        assert lightings(checked_boot(image, folder / panel, Board(panel), BY_ALIAS)) == 1


def has_the_commands(prefix):
    for name in ("panel-check", "panel-doctor", "panel-port"):
        assert run(prefix / "bin" / name, "--help", cwd="/").startswith(f"usage: {name}")
    assert run(prefix / "bin/panel-report", cwd="/").endswith("== end\n")
