# SPDX-License-Identifier: GPL-2.0-only
"""The bootloader has left a picture on."""

import pytest

from datasheets import EDP, LINKS, LVDS
from scenario import duties, edges
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import PWM_BACKLIGHT, VLED_ON

# The regulator core switches unclaimed rails off 30 s after boot.
TAKE_OVER = """
    note probe; load; cat /sys/class/backlight/*/brightness; modes >/dev/null; sleep 40
    note modeset; on; note done; off
"""
MODESET = ["led_en-", "pwm-", "vled-", "video-", "video+", "vled+", "pwm+", "led_en+"]


@pytest.mark.parametrize("inverted", [0, 1])
def test_picture_is_taken_over_with_no_edge(run, panel, inverted):
    props = {"pwms": f"<&pwm 0 1000000 {inverted}>", "enable-gpios": "<&gpio 4 0>"}
    pins = {"splash": 40, "pwm_inverter": inverted, "load_switch": 1}
    board = Board(panel, props | {"default-brightness": "<9>"}, pins=pins, boots=True)
    result = run(board, TAKE_OVER)

    assert [e for e in edges(result, "probe", "modeset") if "vedid" not in e] == []
    assert [e for e in edges(result, "modeset", "done") if e != "pwm_high"] == MODESET
    assert result.verdict["led-to-pwm-off"].highest <= 12
    assert result.verdict["pwm-to-led"].highest <= 23
    level = int(result.output.split()[0])
    assert 5 + 95 * (level - 1) / 1022 == pytest.approx(40, abs=0.05)


def test_illegal_pwm_is_put_right_by_the_first_modeset(run):
    board = Board(EDP, pins={"splash": 40, "splash_period": 25_000})
    result = run(board, TAKE_OVER, broken=["pwm-hz"])

    assert result.verdict["pwm-hz"].breaks == 1
    assert edges(result, "probe", "modeset") == []
    assert duties(result) == [pytest.approx(400_000, rel=0.01)]


def test_outside_backlight_goes_out_for_the_first_modeset(run, panel):
    props = {**NO_LED_PINS, "backlight": "<&backlight>"}
    dts = PWM_BACKLIGHT + VLED_ON
    board = Board(panel, props, dts=dts, pins={"splash": 40}, fixed=("vled",))
    result = run(board, f"modprobe pwm_bl; {TAKE_OVER}", held=["vled"], maybe=["led-to-pwm-off"])

    # That is pwm-backlight glitching the PWM in its own probe, if a period ends just then.
    glitch = result.verdict["led-to-pwm-off"]
    assert glitch.breaks <= 1
    assert (glitch.first_break_ns or 0) / 1e6 < result.recording.times("#probe")[0]
    modeset = [e for e in edges(result, "modeset", "done") if "pwm" not in e]
    assert modeset == ["led_en-", "video-", "video+", "led_en+"]


@pytest.mark.slow
def test_dpcd_backlight_goes_out_for_the_first_modeset(run):
    pins = {"splash": 40, "dpcd_backlight": 1}
    board = Board(EDP, NO_LED_PINS, pins=pins, fixed=("vled", "pwm"))
    result = run(board, "load; note modeset; on; note done; off")

    modeset = [e for e in edges(result, "modeset", "done") if "pwm" not in e]
    assert modeset == ["led_en-", "video-", "video+", "led_en+"]


@pytest.mark.parametrize("panel", LINKS)
def test_suspend_before_any_modeset(run, panel):
    result = run(Board(panel, pins={"splash": 40}), "load; note sleep; suspend 3; note up; on; off")

    down = [edge for edge in edges(result, "sleep", "up") if edge != "hpd-"]
    assert down == ["led_en-", "pwm-", "vled-", "video-", "vdd-"]
    assert len(result.recording.times("led_en", 1)) == 1


def test_picture_on_a_pwm_that_cannot_be_read_is_taken_down_in_order(run):
    board = Board(LVDS, pins={"splash": 40, "pwm_unreadable": 1})
    result = run(board, "load; note modeset; on; off")

    assert edges(result, "", "modeset") == ["led_en-", "pwm-", "vled-"]


@pytest.mark.slow
def test_reboot_before_any_modeset(run):
    script = "driver; fails rmmod panel-auo-lvds; finish_with reboot"
    result = run(Board(LVDS, pins={"splash": 40}), script, held=None, broken=["off-before-reset"])

    assert edges(result) == ["led_en-", "pwm-", "vled-", "reset+"]


def test_rails_left_on_with_no_picture(run):
    dts = "&vdd { regulator-boot-on; }; &vled { regulator-boot-on; };"
    result = run(Board(EDP, dts=dts), "load; brightness 9; note modeset; on; off")

    assert sorted(edges(result, "", "modeset")) == ["hpd+", "vdd+", "vled+", "vled-"]
    assert len(result.recording.times("vdd", 1)) == len(result.recording.times("led_en", 1)) == 1


def test_hpd_that_is_not_wired_does_not_take_a_picture_down_for_the_edid(run):
    board = Board(EDP, {"hpd-gpios": "<&gpio 7 0>"}, pins={"splash": 40})
    result = run(board, "load; modes; note end", held=None, broken=["off-before-reset"])

    assert edges(result, "", "end") == []


def test_load_switch_that_is_on_vouches_for_its_supply(run):
    props = {**NO_LED_PINS, "enable-gpios": "<&gpio 4 0>"}
    dts = "&vdd { /delete-property/ gpio; /delete-property/ regulator-boot-on; };"
    pins = {"splash": 40, "load_switch": 1}
    board = Board(EDP, props, dts=dts, pins=pins, fixed=("vled", "pwm", "led_en"))
    result = run(board, "load; note modeset; on; off")

    assert edges(result, "", "modeset") == []
