# SPDX-License-Identifier: GPL-2.0-only
"""VDD stays on for a while after its last user, and not for too long."""

import pytest

from datasheets import EDP, GRACE, LINKS
from scenario import EXPANDER, behind, edges, lightings
from vboard import controllers as c
from vboard.board import Board

POWER = "/sys/bus/dp-aux/devices/*/power"


@pytest.mark.parametrize(
    "controller",
    [
        c.IDEAL_EDP,
        c.IDEAL_LVDS,
        c.SN65DSI86.without("tied-on", "enable-gpios"),
        c.LVDS_CODEC.without("tied-on", "powerdown-gpios"),
        c.FSL_LDB,
    ],
    ids=str,
)
def test_mode_change_keeps_vdd_and_takes_as_long_as_a_take_over(run, controller):
    board = behind(controller, pins={"splash": 40})
    if controller.edp:
        board.panel = "b173han04.2"
    result = run(board, "load; blink mode")

    at = result.recording.times
    take_over, change = (b - a for a, b in zip(at("led_en", 0), at("led_en", 1), strict=False))
    assert change <= take_over + 2
    assert at("video", 1)[-1] > at("#change")[0]
    assert len(at("vdd")) == 1


@pytest.mark.slow
def test_restart_behind_a_slow_bridge_late_in_the_grace(run):
    result = run(behind(c.SN65DSI83), "load; blink 12")

    at = result.recording.times
    assert at("video", 1)[1] - at("video", 0)[0] > 50
    assert len(at("vdd", 1)) == 1


@pytest.mark.each("panel")
@pytest.mark.parametrize("switch", ["", EXPANDER], ids=["gpio", "expander"])
@pytest.mark.parametrize("panel", LINKS)
def test_grace_ends_in_time_with_every_cpu_busy(run, panel, switch):
    # On one CPU. QEMU would run two busy ones in turn, and stop each for a tick at a time.
    script = f"""
        load; sleep 2; brightness 0; sleep 1; renice -n -20 -p $$
        for task in 1 2 3 4 5 6; do sh -c 'while :; do :; done' & busy="$busy $!"; done
        usleep 30000; fb_blank 4; usleep {(GRACE[panel] + 30) * 1000}
        awk '{{ print "running", $4 + 0 }}' /proc/loadavg; note calm; kill $busy
    """
    board = Board(panel, dts=switch, modules=("gpio-pca953x",), display={"console": "1"})
    result = run(board, script)

    assert int(result.output.split("running")[1].split()[0]) > 6
    assert result.recording.times("vdd", 0)[0] < result.recording.times("#calm")[0]
    assert GRACE[panel] - 1 <= result.verdict["video-to-vdd-off"].highest <= GRACE[panel] + 2


@pytest.mark.slow
def test_panel_with_no_video_stays_on_from_its_last_use(run):
    result = run(Board(EDP), "load; sleep 1; aux on; sleep 3; aux auto; note left")

    at = result.recording.times
    assert at("vdd", 0)[0] - at("#left")[0] == pytest.approx(2000, abs=10)


@pytest.mark.parametrize("delay", [-1, 0, 300])
@pytest.mark.slow
def test_nothing_written_to_the_power_files_hangs_it(run, delay):
    script = f"""
        delay() {{ for p in {POWER}; do echo $1 >$p/autosuspend_delay_ms; done; }}
        load; modes >/dev/null; delay {delay}; on; off; aux on; aux auto; note held
        usleep 100000; note freed; delay 0; sleep 3; on; off
    """
    result = run(Board(EDP), script)

    assert lightings(result) == 2
    assert "vdd-" not in edges(result, "held", "freed")
