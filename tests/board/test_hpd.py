# SPDX-License-Identifier: GPL-2.0-only
import pytest

from datasheets import BLIND_HPD, EDP, GRACE, VIDEO_TO_LIGHT
from habits import OFF_IN_SUSPEND, pmic
from scenario import behind, edges, lightings
from vboard import controllers as c
from vboard.board import Board

pytestmark = pytest.mark.any_kernel

GPIO = {"hpd-gpios": "<&gpio 5 0>"}
CYCLE = "load; on; off; on; off"
SOURCES = pytest.mark.parametrize("props", [{}, GPIO], ids=["controller", "gpio"])


def video_after_vdd(result):
    return result.recording.times("video", 1)[-1] - result.recording.times("vdd", 1)[-1]


@SOURCES
def test_hpd_is_noticed_within_a_millisecond(run, props):
    script = "load; on; off; for ms in 11 23 47 199; do tune hpd_ms $ms; on; off; done"
    result = run(Board(EDP, props, aux_bus=not props), script)

    hpd, video = (result.recording.times(name, 1)[1:] for name in ("hpd", "video"))
    assert len(video) == 4
    assert all(0 < b - a <= 1 for a, b in zip(hpd, video, strict=True))


@pytest.mark.parametrize(
    "board",
    [
        Board(EDP, {"no-hpd": ""}),
        Board(EDP, aux_bus=False),
        Board(EDP, display={"sees_hpd": "0"}),
    ],
    ids=["no-hpd", "platform", "blind-controller"],
)
def test_without_hpd_it_waits_for_the_slowest_panel(run, board):
    result = run(board, CYCLE)

    assert BLIND_HPD <= video_after_vdd(result) <= BLIND_HPD + 1
    assert lightings(result) == 2


@pytest.mark.parametrize("ms", [8, 30])
@SOURCES
def test_glitch_at_power_on_is_ignored(run, props, ms):
    props = props | ({"hpd-reliable-delay-ms": "<31>"} if ms > 10 else {})
    result = run(Board(EDP, props, pins={"hpd_glitch": ms}), CYCLE)

    assert 80 <= video_after_vdd(result) <= 81
    assert lightings(result) == 2


@pytest.mark.parametrize("ms", [300, 1990])
@pytest.mark.slow
def test_late_hpd_is_the_panels_fault_and_still_lights(run, ms):
    result = run(Board(EDP, pins={"hpd_ms": ms}), CYCLE, broken=["vdd-to-hpd"])

    assert lightings(result) == len(result.recording.times("vdd", 1)) == 2


@SOURCES
@pytest.mark.slow
def test_missing_hpd_is_tried_for_as_often_as_panel_edp_does(run, props):
    script = "load; on; off; tune hpd_misses 4; note late; on; off"
    result = run(Board(EDP, props), script, broken=["vdd-to-hpd"])

    assert edges(result, "late").count("vdd+") == 5
    assert lightings(result) == 2


@pytest.mark.slow
def test_hpd_that_cannot_be_read_gets_the_blind_wait(run):
    board = Board(EDP, GPIO, dts=pmic("vdd", OFF_IN_SUSPEND), aux_bus=False, fixed=("vdd",))
    script = "load; on; fault hpd 1 9; suspend 3; off"
    result = run(board, script, says=["no HPD, and VDD cannot be cycled"], held=["vdd"])

    assert video_after_vdd(result) >= BLIND_HPD
    assert lightings(result) == 2


def test_hpd_that_is_not_wired_on_a_rail_that_cannot_be_cycled(run):
    dts = "&vdd { regulator-always-on; };"
    board = Board(EDP, {"hpd-gpios": "<&gpio 7 0>"}, dts=dts, aux_bus=False, fixed=("vdd",))
    says = ["no HPD, and VDD cannot be cycled; going on"]

    assert lightings(run(board, "load; on; off", says=says, held=["vdd"])) == 1


@pytest.mark.parametrize("aux_bus", [True, False], ids=["aux", "platform"])
def test_hpd_gpio_from_a_bridge_that_waits_for_the_panel(run, aux_bus):
    result = run(Board(EDP, {"hpd-gpios": "<&display 0 0>"}, aux_bus=aux_bus), CYCLE)

    assert result.recording.times("#bridge-hpd")
    assert 80 <= video_after_vdd(result) <= 81


def test_runtime_pm_powers_the_panel_for_aux_alone(run):
    script = """
        load; note get; aux on; note put; aux auto; sleep 3
        note lit; on; aux on; aux auto; off
        note held; on; aux on; off; note release; aux auto; usleep 10000
        note dead; tune hpd_misses 4; aux on; aux auto; on; off
        note revived; aux on; aux auto
    """
    result = run(Board(EDP), script, broken=["vdd-to-hpd"], says=["no HPD after 4"])

    assert edges(result, "get", "put") == ["vdd+", "hpd+"]
    assert edges(result, "put", "lit") == edges(result, "release", "dead") == ["vdd-", "hpd-"]
    assert edges(result, "revived", "idle") == ["vdd+", "hpd+"]
    assert result.verdict["video-to-vdd-off"].lowest <= GRACE[EDP] + 1


def ready_after_vdd(result):
    """Until the controller's first step towards the video, which on analogix_dp is a few ms."""
    at = result.recording.times
    return (at("#link-start") or at("video", 1))[-1] - at("vdd", 1)[-1]


@pytest.mark.parametrize("controller", [c.SN65DSI86, c.ANX7625_IRQ, c.ANALOGIX_FORCED], ids=str)
def test_hpd_that_is_reported_blindly_costs_just_the_blind_wait(run, controller):
    result = run(behind(controller, pins={"hpd_ms": 200}), "load; modes; on; off; on; off")

    # ti-sn65dsi86 oversleeps by 1 ms and wakes in 2; analogix_dp trains the link first.
    assert BLIND_HPD <= ready_after_vdd(result) <= BLIND_HPD + (5 if controller.glue else 3)
    assert not result.recording.times("#aux-unanswered")
    assert lightings(result) == 2


@pytest.mark.parametrize("controller", [c.ANX7625, c.ANALOGIX_AUX, c.MSM, c.MTK_DP], ids=str)
def test_controller_that_sees_hpd_is_believed_and_never_made_to_time_out(run, controller):
    """It is first asked of a panel that has long been up, and then of a fast and a slow one."""
    script = "driver; sleep 1; display; on; off; on; off; tune hpd_ms 200; on; off"
    result = run(behind(controller), script)

    hpd, lit = (result.recording.times(name, 1)[1:] for name in ("hpd", "led_en"))
    assert len(lit) == 2
    # Of that, anx7625 takes up to 5 ms to report HPD, 2 to read the DPCD and 17 to start the video.
    assert all(b - a < VIDEO_TO_LIGHT[EDP] + 25 for a, b in zip(hpd, lit, strict=True))


@pytest.mark.parametrize("lies_after_ms", [0, 3])
def test_yes_from_a_controller_is_not_taken_on_trust(run, lies_after_ms):
    result = run(Board(EDP, display={"lies_after_ms": str(lies_after_ms)}), CYCLE)

    assert BLIND_HPD <= video_after_vdd(result) <= BLIND_HPD + 1
    assert bool(result.recording.times("#aux-unanswered")) == bool(lies_after_ms)


def test_hpd_gpio_that_is_tied_high_gets_the_blind_wait(run):
    result = run(Board(EDP, {"hpd-gpios": "<&gpio 7 1>"}), CYCLE)

    assert BLIND_HPD <= video_after_vdd(result) <= BLIND_HPD + 1


@pytest.mark.slow
def test_hpd_gpio_that_rises_before_it_is_reliable_is_acted_on_then(run):
    result = run(Board(EDP, GPIO | {"hpd-reliable-delay-ms": "<100>"}), CYCLE)

    assert 100 <= video_after_vdd(result) <= 101


@pytest.mark.parametrize("controller", [c.ANALOGIX], ids=str)
@pytest.mark.slow
def test_gpio_saves_the_blind_wait_where_there_is_no_aux_bus(run, controller):
    result = run(behind(controller, GPIO), CYCLE)

    assert 80 <= video_after_vdd(result) <= 85


def test_controller_that_reads_the_dpcd_on_hpd_is_not_asked_during_a_glitch(run):
    result = run(behind(c.MTK_DP, pins={"hpd_glitch": 8}), CYCLE)

    assert result.recording.times("#hpd-wait")
    for asked in result.recording.times("#hpd-wait"):
        assert not [t for t in result.recording.times("vdd", 1) if 0 <= asked - t < 10]
    assert lightings(result) == 2
