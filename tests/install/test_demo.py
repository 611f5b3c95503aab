# SPDX-License-Identifier: GPL-2.0-only
"""make demo and make bench, and that they would notice a wrong driver."""

import re

import pytest

from datasheets import LINKS, OFF_TIME
from host import BUILD, TOP, run
from vboard import waits
from vboard.bench import OURS, SERIES, bench, measure, times
from vboard.controllers import IDEAL_EDP, IDEAL_LVDS
from vboard.image import copy_sources, repack
from vboard.mainline import SETUPS


@pytest.mark.parametrize("panel", LINKS)
def test_make_demo(panel):
    output = run("make", "demo", f"PANEL={panel}", cwd=TOP)

    assert f"{panel.upper()}: {16 + (panel != 'b156xtn04.3')} kept, 0 broken, 0 not" in output
    assert (BUILD / "demo" / panel / "pins.svg").stat().st_size


@pytest.mark.slow
def test_bench_finds_mainlines_faults_and_none_of_ours(monkeypatch, capsys):
    """These two controllers have the series' rows, and test_waits.py measures the others."""
    monkeypatch.setattr(waits, "CONTROLLERS", (IDEAL_EDP, IDEAL_LVDS))
    assert bench() == 0
    output = capsys.readouterr().out

    counts = dict(re.findall(r"^(panel-.*?)  +\d+\.\d  +(\d+)\b(?![.\d])", output, re.M))
    assert [int(counts[setup.title]) > 1 for setup in SETUPS] == [True] * len(SETUPS)
    assert [counts[setup.title] for setup in (*OURS, *SERIES)] == ["0"] * 4


@pytest.mark.slow
def test_checker_catches_a_driver_that_is_too_quick_and_too_slow(debian, tmp_path):
    source = copy_sources(tmp_path / "src") / "panel-auo-lvds.c"
    text = source.read_text().replace("AUO_DERIVED, 200000", "AUO_DERIVED, 199000")
    source.write_text(text.replace("10000,  50000", "51000,  50000"))
    built = BUILD / "debian/src"
    alone = ("CONFIG_DRM_PANEL_AUO_CORE=", "CONFIG_DRM_PANEL_AUO_EDP=")
    debian.kernel.make(source.parent, *alone, f"KBUILD_EXTRA_SYMBOLS={built}/Module.symvers")

    image = repack(debian, [*built.glob("*.ko"), source.with_suffix(".ko")], tmp_path / "image")
    result = measure(image, OURS[1], tmp_path)
    assert result.verdict.broken == ["vdd-to-video", "video-to-light"]
    assert times(result)[1] >= OFF_TIME
