# SPDX-License-Identifier: GPL-2.0-only
"""What firmware, a PMIC or another boot has done to the pins while Linux slept."""

import pytest

from datasheets import BLIND_HPD, EDP, LINKS, LVDS, OFF_TIME
from habits import OFF_IN_SUSPEND, pmic
from scenario import behind, duties, edges, lightings, shows_picture
from vboard import controllers as c
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import PWM_BACKLIGHT, VLED_ON

BOOT_ON = "&vdd { regulator-boot-on; }; &vled { regulator-boot-on; };"
DOWN, UP = ["led_en-", "pwm-", "vled-"], ["vled+", "pwm+", "led_en+"]
# Nobody stops the video, so VDD is on until the reset.
LEFT_ON = {"held": None, "broken": ["off-before-reset"]}


@pytest.mark.parametrize(
    ("controller", "start"),
    [(c.SN65DSI86, BLIND_HPD), (c.IDEAL_EDP, 80), (c.IDEAL_LVDS, 10)],
    ids=str,
)
def test_always_on_rail_that_is_cut_in_suspend(run, controller, start):
    board = behind(controller, dts=pmic("vdd", OFF_IN_SUSPEND), fixed=("vdd",))
    result = run(board, "load; on; suspend 3; note up; off", held=["vdd"])

    at = result.recording.times
    assert shows_picture(result, "up")
    assert start <= at("video", 1)[-1] - at("vdd", 1)[-1] <= start + 40


@pytest.mark.parametrize("panel", LINKS)
def test_picture_with_no_display_driver_comes_back(run, panel):
    script = "driver; note sleep; suspend 3; note between; suspend 3; latch; note up; status"
    result = run(Board(panel, aux_bus=False, pins={"splash": 40}), script, **LEFT_ON)

    assert [e for e in edges(result, "sleep", "up") if e != "pwm_high"] == (DOWN + UP) * 2
    assert duties(result) == [pytest.approx(400_000, rel=0.01)]
    assert "state: inherited" in result.output


@pytest.mark.slow
def test_picture_with_no_display_driver_comes_back_on_an_outside_backlight(run):
    props = {**NO_LED_PINS, "backlight": "<&backlight>"}
    board = Board(LVDS, props, dts=PWM_BACKLIGHT + VLED_ON, pins={"splash": 40}, fixed=("vled",))
    script = "modprobe pwm_bl; driver; suspend 3; latch; note up"
    result = run(board, script, maybe=["led-to-pwm-off"], **LEFT_ON)

    assert shows_picture(result, "up")
    assert not result.recording.times("vdd")


def test_picture_comes_back_if_the_display_driver_never_finished_its_probe(run):
    board = Board(LVDS, pins={"splash": 40}, display={"defers": "1"})
    result = run(board, "load; fails ls /dev/dri/card0; suspend 3; note up", **LEFT_ON)

    assert shows_picture(result, "up")


@pytest.mark.parametrize("switch", [0, 1])
def test_gpios_that_read_as_on_raise_nothing_in_a_resume(run, panel, switch):
    props = {"enable-gpios": "<&gpio 4 0>"} if switch else {}
    pins = {"splash": 40, "high_outputs": 1, "load_switch": switch}
    script = "load; on; off; suspend 3; note blanked; on; suspend 3; note lit; off"
    result = run(Board(panel, props, pins=pins), script)

    assert [edge for edge in edges(result, "asleep", "blanked") if edge.endswith("+")] == []
    assert shows_picture(result, "lit")


@pytest.fixture
def hibernating(image):
    if image.kernel.release.startswith("6.1."):
        pytest.skip("this kernel's test_resume cannot open a swap device that is in use")

    def board(panel, restore, pins=None, **more):
        pins = {"restore": restore, **(pins or {})}
        return Board(panel, pins=pins, cmdline="kmemleak=off hibernate=nocompress", mib=352, **more)

    return board


@pytest.mark.parametrize(
    ("panel", "pins"),
    [(EDP, {}), (LVDS, {"pwm_unreadable": 1}), (LVDS, {"blind_outputs": 1})],
    ids=["plain", "no-pwm", "no-gpio"],
)
@pytest.mark.slow
def test_restore_under_a_picture(run, hibernating, panel, pins):
    board = hibernating(panel, "picture", pins={"splash": 40, **pins})
    result = run(board, "load; on; brightness 300; hibernate; latch; note up; off")

    after = [edge for edge in edges(result, "restored", "up") if edge != "pwm_high"]
    assert after == [*DOWN, "video-", "video+", *UP]
    assert duties(result)[-2:] == [700_000, pytest.approx(327_900, rel=0.01)]


@pytest.mark.slow
def test_restore_under_a_picture_while_blanked(run, hibernating):
    script = "load; on; off; hibernate; status; note up; on; off"
    result = run(hibernating(LVDS, "picture", pins={"splash": 40}), script)

    assert edges(result, "restored", "up") == DOWN
    assert "state: inherited" in result.output
    assert "vdd+" not in edges(result, "restored")


@pytest.mark.slow
@pytest.mark.parametrize("why", ["pwm_unreadable", "pwm_read_fails"])
def test_restore_puts_out_a_pwm_that_is_the_only_pin_and_cannot_be_read(run, hibernating, why):
    board = hibernating(EDP, "picture", pins={"splash": 40, why: 1})
    board.props, board.fixed = {**NO_LED_PINS, "pwms": "<&pwm 0 1000000 0>"}, ("vled", "led_en")
    result = run(board, "load; on; hibernate; latch; note up; off")

    after = [edge for edge in edges(result, "restored", "up") if edge != "pwm_high"]
    assert after == ["pwm-", "video-", "video+", "pwm+"]


@pytest.mark.slow
@pytest.mark.parametrize(("panel", "dts"), [(LVDS, ""), (EDP, BOOT_ON)], ids=["plain", "boot-on"])
def test_restore_keeps_the_off_time_of_the_kernel_that_loaded_it(run, hibernating, panel, dts):
    board = hibernating(panel, "cut", dts=dts, fixed=("vdd",) * bool(dts))
    result = run(board, "load; on; hibernate; note up; off")

    at = result.recording.times
    assert shows_picture(result, "up")
    assert OFF_TIME <= at("vdd", 1)[-1] - at("vdd", 0)[-2] < OFF_TIME * 1.5
    assert lightings(result) == 2
