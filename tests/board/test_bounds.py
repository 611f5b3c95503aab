# SPDX-License-Identifier: GPL-2.0-only
"""Neither a dead panel nor another driver makes a wait endless, and each hold on VDD ends."""

import pytest

from datasheets import BLIND_HPD, EDP, LVDS, OFF_TIME, VIDEO_TO_LIGHT
from habits import pmic
from scenario import behind, edges, lightings, shows_picture
from vboard import controllers as c
from vboard import waits
from vboard.board import Board

PULSES = "(while :; do share vdd 1; usleep 150000; share vdd 0; usleep 150000; done) &"


@pytest.mark.parametrize(
    ("controller", "props"),
    [(c.IDEAL_EDP, {}), (c.IDEAL_EDP, {"hpd-gpios": "<&gpio 5 0>"}), (c.MSM, {}), (c.MTK_DP, {})],
    ids=["controller", "gpio", "msm", "mtk_dp"],
)
def test_unplugged_panel_holds_nobody_up_and_lights_once_it_is_back(run, controller, props):
    script = f"load; {waits.UNPLUGGED}; off; tune hpd_misses 0; on; note back; status; off"
    board = behind(controller, props, pins={"hpd_misses": 99})
    result = run(board, script, broken=["vdd-to-hpd"], says=None)

    first, later, resume = waits.held_up(result)
    assert first <= 5000
    assert later < 1000 and resume < 1000
    assert shows_picture(result, "back")
    assert all(line.startswith(("no HPD after", "Skipping")) for line in result.messages)
    assert "power-up failed" not in result.output
    assert not result.recording.times("#long-hpd-wait")


@pytest.mark.slow
def test_panel_that_is_found_on_and_needs_a_power_cycle_gets_one(run):
    board = Board(EDP, dts="&vdd { regulator-boot-on; };", pins={"hpd_misses": 1})
    result = run(board, "load; modes; sleep 9; on; off", broken=["vdd-to-hpd"], says=["no valid"])

    assert lightings(result) == 1


@pytest.mark.slow
def test_one_error_does_not_end_the_patience_with_a_slow_panel(run):
    board = Board(EDP, {"hpd-gpios": "<&gpio 5 0>"}, aux_bus=False, pins={"hpd_ms": 300})
    script = "load; on; off; fault hpd 1 3; note faulty; on; off"
    result = run(board, script, broken=["vdd-to-hpd"])

    assert edges(result, "faulty").count("vdd+") == lightings(result) == 2


@pytest.mark.slow
def test_busy_shared_rail_costs_two_off_times_at_most(run, panel):
    script = f"""
        load; on; off; {PULSES}
        usleep 400000; note ask; on; off; usleep 400000; finish_with reboot
    """
    result = run(Board(panel, fixed=("vdd",)), script, held=None, maybe=None)

    at = result.recording.times
    up = (10 if panel == LVDS else BLIND_HPD) + VIDEO_TO_LIGHT[panel]
    assert at("led_en", 1)[1] - at("#ask")[0] < 2 * OFF_TIME + up + 30
    assert at("reset")[0] - at("#ending")[0] < 2 * OFF_TIME + 30


def test_falls_behind_our_own_switch_cost_nothing(run):
    board = Board(LVDS, {"enable-gpios": "<&gpio 4 0>"}, pins={"load_switch": 1})
    script = f"load; on; off; {PULSES} sleep 1; note ask; on; off"
    result = run(board, script, held=None, maybe=["off-before-reset"])

    assert result.recording.times("vdd", 1)[-1] - result.recording.times("#ask")[0] < 30


@pytest.mark.slow
def test_rail_that_the_regulator_core_cuts_unannounced_gets_its_off_time(run):
    script = """
        load; sleep 29
        while grep -q enabled /sys/devices/platform/regulator-vdd/regulator/*/state; do
            usleep 200000
        done
        on; off
    """
    board = Board(LVDS, dts=pmic("vdd"), pins={"vdd_left_on": 1}, boots=True)
    result = run(board, script)

    assert result.verdict["off-time"].count == lightings(result) == 1


@pytest.mark.parametrize("first", ["true", "modes"], ids=["unlinked", "linked"])
@pytest.mark.slow
def test_picture_comes_back_from_a_suspend_that_is_refused(run, panel, first):
    board = Board(panel, aux_bus=False, pins={"splash": 40}, display={"refuses_suspend": "1"})
    script = f"load; {first}; fails suspend 3; latch; note back; sleep 31; finish_with reboot"
    result = run(board, script, says=None, held=None, broken=["off-before-reset"])

    assert shows_picture(result, "back")
    assert not result.recording.times("vdd")
    assert not result.messages


def test_no_device_link_is_added_during_a_suspend(run):
    board = Board(LVDS, display={"probes_in_suspend": "1"})
    result = run(board, "load; suspend 3; note between; suspend 3")

    at = result.recording.times
    assert [linked > at("#between")[0] for linked in at("#linked")] == [True]


def test_debugfs_tells_of_an_unplugged_panel(run):
    props = {"no-hpd": "", "led-enable-gpios": None}
    board = Board(EDP, props, pins={"hpd_misses": 99}, fixed=("led_en",))
    script = "load; status; modes; sleep 3; fault vdd 1 1; on; status; off"
    says = ["no valid EDID, and no answer at all", "failed to switch VDD on"]
    result = run(board, script, says=says, broken=["vdd-to-hpd"])

    assert "not wired: HPD LED_EN\nanswered: not asked\ngap" in result.output
    assert "answered: never\npower-up failed: VDD did not come on (-" in result.output
    assert "video+" not in edges(result)
