# SPDX-License-Identifier: GPL-2.0-only
"""From the .deb and from a clone, outside the checkout, to a lit panel."""

import re

import pytest

from datasheets import LINKS, OFF_TIME, PANELS
from host import ARM64, BUILD, TOP, run, setup
from scenario import checked_boot, lightings
from vboard.bench import OURS, measure, times
from vboard.board import Board
from vboard.image import copy_sources, repack
from vboard.mainline import SETUPS

NAMES = ["panel-auo-core", "panel-auo-edp", "panel-auo-lvds"]
BY_ALIAS = """
    display
    modprobe "$(grep -h Cauo, /sys/bus/*/devices/*/modalias)"; settle
    on; off
"""


def lights_by_alias(debian, root, folder):
    modules = sorted(root.rglob("*.ko*"))
    assert [path.name.split(".")[0] for path in modules] == NAMES
    image = repack(debian, modules, folder / "image")
    for panel in LINKS:
        assert lightings(checked_boot(image, folder / panel, Board(panel), BY_ALIAS)) == 1


def test_clone_make_install_and_uninstall(debian, tmp_path):
    clone, root = tmp_path / "clone", tmp_path / "root"
    run("git", "clone", "-q", TOP.as_uri(), clone)
    make = ["make", "-j2", f"KDIR={debian.kernel.kdir}", *ARM64]

    run(*make, cwd=clone)
    assert sorted(str(path.relative_to(clone))[:-3] for path in clone.rglob("*.ko")) == NAMES
    assert run("git", "status", "--porcelain", cwd=clone) == ""

    run(*make, "install", f"INSTALL_MOD_PATH={root}", cwd=clone)
    aliases = root / "lib/modules" / debian.kernel.release / "modules.alias"
    assert all(f"Cauo,{panel} " in aliases.read_text() for panel in PANELS)
    lights_by_alias(debian, root, tmp_path)

    run(*make, "uninstall", f"INSTALL_MOD_PATH={root}", cwd=clone)
    assert not list(root.rglob("*.ko*"))
    assert "auo" not in aliases.read_text()


@pytest.mark.slow
def test_deb_through_dkms(debian, tmp_path):
    setup("need.sh", "dkms")
    deb = TOP / re.search(r"in '(.*\.deb)'", run("make", "deb", cwd=TOP, env={"LC_ALL": "C"}))[1]
    run("dpkg-deb", "-x", deb, tmp_path)
    version = run("dpkg-deb", "-f", deb, "Version").strip()

    state, modules = tmp_path / "state", tmp_path / "lib/modules"
    state.mkdir()
    (modules / debian.kernel.release).mkdir(parents=True)
    run(
        *("/usr/sbin/dkms", "install", f"panel-auo/{version}", "--no-depmod"),
        *("-k", f"{debian.kernel.release}/aarch64", "--kernelsourcedir", debian.kernel.kdir),
        *("--sourcetree", tmp_path / "usr/src", "--dkmstree", state, "--installtree", modules),
    )
    lights_by_alias(debian, modules, tmp_path)


@pytest.mark.parametrize("panel", PANELS)
def test_make_demo(panel):
    output = run("make", "demo", f"PANEL={panel}", cwd=TOP)

    assert f"{panel.upper()}: {16 + (panel != 'b156xtn04.3')} kept, 0 broken, 0 not" in output
    assert (BUILD / "demo" / panel / "pins.svg").stat().st_size


@pytest.mark.slow
def test_make_bench_finds_mainlines_faults_and_none_of_ours():
    output = run("make", "bench", cwd=TOP)

    counts = dict(re.findall(r"^(panel-.*?)  +[\d.]+  +(\d+)\b(?![.\d])", output, re.M))
    assert [int(counts[setup.title]) > 1 for setup in SETUPS] == [True] * len(SETUPS)
    assert [counts[setup.title] for setup in OURS] == ["0", "0"]


@pytest.mark.slow
def test_checker_catches_a_driver_that_is_too_quick_and_too_slow(debian, tmp_path):
    source = copy_sources(tmp_path / "src") / "panel-auo-lvds.c"
    text = source.read_text().replace("AUO_DERIVED, 200000", "AUO_DERIVED, 199000")
    source.write_text(text.replace("10000,  50000", "51000,  50000"))
    debian.kernel.make(source.parent, "modules")

    image = repack(debian, source.parent.glob("*.ko"), tmp_path / "image")
    result = measure(image, OURS[1], tmp_path)
    assert result.verdict.broken == ["vdd-to-video", "video-to-light"]
    assert times(result)[1] >= OFF_TIME
