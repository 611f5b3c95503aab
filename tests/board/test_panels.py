# SPDX-License-Identifier: GPL-2.0-only
"""Each panel lights, says what it is, and waits no longer than its datasheet asks."""

import re

import pytest

from datasheets import (
    EDID_BPC,
    EDP,
    GRACE,
    LINKS,
    LVDS,
    MODES,
    OFF_TIME,
    PANELS,
    SIZE,
    VIDEO_TO_LIGHT,
)
from scenario import edges, lightings, modes
from vboard.board import Board


@pytest.mark.each("panel")
@pytest.mark.parametrize("panel", PANELS)
def test_lights_at_the_datasheets_floor(run, panel):
    script = "load; modes; cat $VB/info; on; brightness 200; off; blink 150"
    result = run(Board(panel), script)

    assert lightings(result) == 3
    assert {rule.verdict for rule in result.verdict.rules} == {"kept"}
    assert modes(result) == MODES[panel]
    assert result.output.count("preferred") == 1
    assert re.search(rf"\t{'LVDS' if panel == LVDS else 'eDP'}-1 *\t{SIZE[panel]}\t", result.output)
    assert f"bpc={EDID_BPC[panel]} " in result.output

    assert result.verdict["video-to-light"].highest <= VIDEO_TO_LIGHT[panel] + 1
    off, on = result.recording.times("vdd", 0)[-2], result.recording.times("vdd", 1)[-1]
    assert on - off <= OFF_TIME + 2
    assert result.verdict["video-to-vdd-off"].highest <= GRACE[panel] + 1


@pytest.mark.slow
def test_modetest_gets_the_same_edges_from_a_snapshot_as_from_a_boot(run, panel):
    script = "load; pattern; suspend 3; finish_with reboot"
    restored, booted = (run(Board(panel, boots=b), script, held=None) for b in (False, True))

    assert "snapshot" in restored.console and "snapshot" not in booted.console
    assert edges(restored) == edges(booted)
    assert lightings(booted) == 2


@pytest.mark.parametrize(
    ("mapping", "bus_format"), [(None, 0x1010), ('"jeida-18"', 0x1010), ('"jeida-24"', 0x1012)]
)
def test_lvds_bus_format_and_rotation(run, mapping, bus_format):
    board = Board(
        LVDS, {"data-mapping": mapping, "rotation": "<180>"}, display={"asks_orientation": "1"}
    )
    result = run(board, "load; modes; cat $VB/info")

    assert f"bpc=6 bus_format={bus_format:#x} bus_flags=0x2 orientation=1" in result.output


@pytest.mark.parametrize("panel", LINKS)
def test_debugfs_and_tracepoints_agree_with_the_pins(run, panel):
    script = """
        mount -t tracefs tracefs /sys/kernel/tracing
        load; echo 1 >/sys/kernel/tracing/events/panel_auo/enable
        on; off; on; status; off; cat /sys/kernel/tracing/trace
    """
    result = run(
        Board(panel, {"label": '"lid"', "pwms": "<&pwm 0 2000000 0>"}, traces=True), script
    )

    product = "0x21ed" if panel == EDP else "0x43ec"
    model = panel.upper()
    assert f'model: {model}\nlabel: lid\nedid: AUO {product} "{model}"\nstate: lit' in result.output

    rows = {row[0]: row for row in map(str.split, result.output.splitlines()) if len(row) >= 7}
    for row, rule in [("video-to-led", "video-to-light"), ("vdd-off", "off-time")]:
        assert int(rows[row][6]) / 1000 == pytest.approx(result.verdict[rule].lowest, abs=0.5)
    assert int(rows["video-to-led"][4]) == VIDEO_TO_LIGHT[panel] * 1000
    assert rows["vled-step-up"][6:] == ["10000", "computed"]
    assert rows["vdd-off"][3] == ("stated" if panel == EDP else "assumed")

    traced = re.findall(r"panel_auo_edge: \S+ (\w+)=(\d)", result.output)
    traced = [name.lower() + "-+"[int(level)] for name, level in traced]
    recorded = [e for e in edges(result) if not e.startswith(("pwm_", "vedid", "reset"))]
    assert traced == recorded


@pytest.mark.parametrize("panel", LINKS)
def test_no_sleep_no_spin_and_no_timer(run, panel):
    script = r"""
        T=/sys/kernel/tracing; mount -t tracefs tracefs $T
        sleeps() { while read -r k v; do [ $k != voluntary_ctxt_switches: ] || n=$v; done; }
        load; on; b=$(echo /sys/class/backlight/*/brightness)

        sleeps </proc/self/status; before=$n
        for level in 1 500 1023 2; do echo $level >$b; done
        sleeps </proc/self/status; echo "dimming slept $((n - before))"

        before=$n
        echo 0 >$b; echo 9 >$b
        sleeps </proc/self/status; echo "switching slept $((n - before))"

        events() {
            for e in timer/timer_start timer/hrtimer_start workqueue/workqueue_queue_work \
                     rpm panel_auo; do echo $1 >$T/events/$e/enable; done
        }
        sleep 1; events 1; sleep 5; events 0; off
        sleep 1; events 1; sleep 5; events 0
        echo "traced $(grep -c _start: $T/trace)"
        echo "ours $(grep -cE 'auo|rpm_|pm_suspend_timer|pm_runtime_work' $T/trace)"
    """
    result = run(Board(panel, traces=True), script)

    assert "dimming slept 0\n" in result.output
    assert "switching slept 4\n" in result.output  # T14 to T17, one sleep each
    assert re.search(r"^traced [1-9]\d*\nours 0$", result.output, re.M)
