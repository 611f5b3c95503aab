# SPDX-License-Identifier: GPL-2.0-only
"""Other drivers' nodes: ported by panel-port, or only given our compatible."""

import re

import pytest

from datasheets import EDP, LVDS, MODES
from scenario import behind, duties, lightings
from trees import ported
from vboard import controllers as c
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import VLED_ON, panel_timing

pytestmark = pytest.mark.any_kernel

WHICH = "ls -d /sys/bus/*/drivers/*panel*/*/of_node;"
PINS = "power-supply = <&vled>; enable-gpios = <&gpio 3 0>;"
SIZE = 'data-mapping = "jeida-18"; width-mm = <344>; height-mm = <193>;'
# By compatible: the panel, its node, its backlight's, the duty, and what our driver says of them.
OLD = {
    "panel-lvds": (
        LVDS,
        SIZE + panel_timing(MODES[LVDS][0]),
        f"pwms = <&pwm 0 50000 0>; {PINS} brightness-levels = <0 4 8 16 32 64 128 255>;"
        "default-brightness-level = <6>;",
        5 + 95 * 128 / 255,
        ["20000 Hz", "duty of 5%", "width-mm", "height-mm"],
    ),
    "edp-panel": (
        EDP,
        "no-hpd; hpd-absent-delay-ms = <200>;",
        f"pwms = <&pwm 0 1000000 0>; {PINS} post-pwm-on-delay-ms = <10>;",
        100,
        ["duty of 5%", "hpd-absent-delay-ms 200"],
    ),
    "simple-panel": (
        LVDS,
        "prepare-delay-ms = <120>; bus-format = <0x1010>; bpc = <6>; display-timings { t0 { }; };",
        "pwms = <&pwm 0 25000 0>; enable-gpios = <&gpio 3 0>;",
        100,
        ["40000 Hz", "duty of 5%", "prepare-delay-ms", "bus-format", "bpc", "display-timings"],
    ),
}


def old_board(name, compatible):
    panel, body, light, *_ = OLD[name]
    props = dict.fromkeys(("ddc-i2c-bus", "vedid-supply", *NO_LED_PINS))
    props |= {"compatible": f'"{compatible}"', "backlight": "<&old>"}
    dts = f'/ {{ old: backlight {{ compatible = "pwm-backlight"; {light} }}; }};'
    steady = "&vled" not in light
    return Board(panel, props, body, dts + VLED_ON * steady, fixed=("vled",) * steady)


def bound(result):
    return re.findall(r"/drivers/([^/]+)/", result.output)


@pytest.mark.parametrize("name", OLD)
def test_ported_node_lights_and_logs_nothing(run, tmp_path, name):
    board = ported(old_board(name, name), tmp_path)
    script = f"modprobe -a pwm_bl panel-lvds panel-edp; load; {WHICH} on; brightness 1; off"
    result = run(board, f"{script}; ls /sys/class/backlight/backlight", held=board.fixed)

    assert bound(result) == [f"panel-auo-{'edp' if board.is_edp else 'lvds'}"]
    assert lightings(result) == 1
    assert duties(result)[0] / 10_000 == pytest.approx(OLD[name][3], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", OLD)
def test_changing_only_the_compatible_says_what_is_left_to_do(run, name):
    board = old_board(name, f"auo,{OLD[name][0]}")
    result = run(board, f"modprobe pwm_bl; load; {WHICH}", says=OLD[name][4], held=board.fixed)

    assert bound(result)[0].startswith("panel-auo")


@pytest.mark.slow
def test_gpio_that_an_overlay_has_set_to_none(run):
    assert lightings(run(Board(LVDS, {"enable-gpios": "<0>"}), "load; on; off")) == 1


@pytest.mark.parametrize("order", ["modprobe panel-lvds; load", "load; modprobe panel-lvds"])
def test_ours_binds_a_node_with_the_fallback_whichever_loads_first(run, order):
    board = behind(c.SUN4I, dts="&vdd { regulator-always-on; };", fixed=("vdd",))
    result = run(board, f"{order}; {WHICH} on; off", held=["vdd"], says=None)

    assert bound(result) == ["panel-auo-lvds"]
    assert lightings(result) == len(result.recording.times("video", 1)) == 1
