# SPDX-License-Identifier: GPL-2.0-only
"""The generic series changes nothing for other boards, but the order of VLED and the PWM."""

from dataclasses import replace

import pytest

from compare.rewire import for_mainline
from compare.test_mainline import LIFE
from panelcheck.events import MS, Event
from scenario import folder_for
from trees import cells
from vboard.image import get_image
from vboard.machine import boot
from vboard.patched import with_series

pytestmark = pytest.mark.slow

REORDERED = ("vled", "pwm", "pwm_period", "pwm_high")
START = Event(0, "#start", 0)


@pytest.fixture(scope="module")
def images():
    stock = get_image("newest", borrow=True)
    return stock, with_series(stock)


def someone_elses(sample):
    """The series leaves panel-lvds alone, so LVDS gets a panel that panel-simple has long had."""
    board = for_mainline(sample)
    if board.is_edp:
        return board, "panel-edp"
    props = {**board.props, "compatible": '"auo,b116xw03"'}
    return replace(board, props=props, children=""), "panel-simple"


def jitter(ms):
    """By how much two runs of the same sleep can differ: at HZ=1000 a long one ends on 8 ticks."""
    return 2 + 8 * (ms > 60)


def ramp(wiring):
    """How long VLED's regulators can sleep, which the PWM now waits for."""
    delays = [v for s in wiring.vled for name, v in s.flags if "startup" in name or "ramp" in name]
    return sum(cells(value)[0] for value in delays) / 1000 * 1.25


def steady(log):
    return [event for event in log if event.name not in REORDERED]


def assert_same_gap(before, after, more=0):
    """Each is a pair of events."""
    old, new = ((end.ns - start.ns) / MS for start, end in (before, after))
    assert abs(new - old) <= jitter(abs(old)) + more, (before, after)


def test_same_edges_and_times(request, images, specimen):
    wiring = specimen.wiring
    folder = folder_for(request, "compare", "runs")
    board, driver = someone_elses(specimen)
    script = f"modprobe -a pwm_bl {driver}; {LIFE}\non; finish_with reboot"
    if not wiring.habit:
        # This kernel has no gpio-backlight, and the series does not touch it.
        board.props = {**board.props, "backlight": None}
    stock, patched = (
        boot(image, board, script, folder / name)
        for image, name in zip(images, ("mainline", "series"), strict=True)
    )
    old, new = stock.recording.log, patched.recording.log
    assert len(patched.recording.times("video", 1)) == 4, folder
    assert len(patched.splats) == len(stock.splats), folder

    # All else comes in the same order, and after the same gaps. The boot counts as one gap,
    # as a rail that is on from the start moves with the time that the board takes to load.
    marks = steady(old), steady(new)
    assert [e[1:3] for e in marks[0]] == [e[1:3] for e in marks[1]], folder
    video = [e.name for e in marks[0]].index("video")
    assert_same_gap((START, marks[0][video]), (START, marks[1][video]))
    for i in range(video + 1, len(marks[0])):
        if marks[0][i].name != "#awake":
            assert_same_gap(marks[0][i - 1 : i + 1], marks[1][i - 1 : i + 1])

    # A change reaches the PWM's pin up to a period later, which may be after the reset.
    period = max((e.value for e in old if e.name == "pwm_period"), default=0)
    for name in REORDERED:
        edges = [[e for e in log if e.name == name] for log in (old, new)]
        for mine, other, log in zip(edges, edges[::-1], (old, new), strict=True):
            if name == "pwm" and len(mine) > len(other) and log[-1].ns - mine[-1].ns < period:
                mine.pop()
        assert [e.value for e in edges[0]] == [e.value for e in edges[1]], (name, folder)
        for was, now in zip(*edges, strict=True):
            i = min(range(video, len(marks[0])), key=lambda i: abs(marks[0][i].ns - was.ns))
            assert_same_gap((marks[0][i], was), (marks[1][i], now), ramp(wiring) + period / MS)

    # Behind an inverter, a disabled PWM is high whatever the driver does.
    if not wiring.inverted:
        assert not patched.verdict["vled-to-pwm"].disorders, folder
        # With no gap asked for, only a PWM that stops at once is sure to stop before VLED.
        stops_at_once = wiring.led_en and wiring.habit != "cros-ec"
        assert not (stops_at_once and patched.verdict["pwm-to-vled-off"].disorders), folder
