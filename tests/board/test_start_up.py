# SPDX-License-Identifier: GPL-2.0-only
"""No wait is made twice or in turn with another, and none is cut short on a guess."""

from dataclasses import replace

import pytest

from datasheets import BLIND_HPD, EDP, LINKS, LVDS, OFF_TIME
from scenario import edges, lightings
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import OFF_ON_DELAY

CONSOLE = {"console": "1"}
LOAD_SWITCH = {"enable-gpios": "<&gpio 4 0>"}
SWITCHED = {"props": LOAD_SWITCH, "pins": {"load_switch": 1}}
SWITCHLESS = {"dts": "&vdd { /delete-property/ gpio; };", "pins": {"switchless_vdd": 1}}
SIBLING = '/ { holder { touch { compatible = "regulator-fixed"; gpios = <&gpio 0 1>; }; }; };'
UNBIND = "echo pwm >/sys/bus/platform/drivers/vboard-pwm/unbind"
FIXED = "/sys/bus/platform/drivers/reg-fixed-voltage"


def with_dts(board, dts):
    return replace(board, dts=dts + board.dts)


def first_power_up(run, panel, more, before):
    """How long after the panel's driver began to load."""
    board = with_dts(Board(panel, aux_bus=False, display=CONSOLE, **more), OFF_ON_DELAY)
    board.boots = before == "true"  # the regulator has only just probed
    script = f"display; {before}; note load; driver; sleep 2; fb_blank 4"
    result = run(board, script)

    assert lightings(result) == 1
    at = result.recording.times
    return at("vdd", 1)[-1] - at("#load")[0], result


@pytest.mark.parametrize("more", [{}, SWITCHED], ids=["regulator", "and-switch"])
def test_off_time_that_the_regulator_has_kept_is_not_waited_for(run, panel, more):
    assert first_power_up(run, panel, more, "sleep 1")[0] < OFF_TIME / 2


@pytest.mark.parametrize(
    ("more", "before", "since"),
    [
        ({}, "true", None),
        ({}, "sleep 1; share vdd 1; usleep 20000; note cut; share vdd 0", "#cut"),
        ({"dts": "&vdd { off-on-delay-us = <500000>; };"}, "sleep 1", "#load"),
        (SWITCHLESS, "sleep 1", "#load"),
        ({**SWITCHED, "dts": "&vdd { regulator-boot-on; };"}, "sleep 1", "#load"),
        ({"dts": SIBLING}, "sleep 1", "#load"),
        (
            {"dts": "/ { /delete-node/ consumer; };"},
            f"echo regulator-vdd >{FIXED}/unbind; suspend 3; note cut; "
            f"echo regulator-vdd >{FIXED}/bind",
            "#cut",
        ),
    ],
    ids=["just-probed", "just-cut", "short", "no-switch", "switch", "shared-gpio", "after-sleep"],
)
def test_off_time_is_kept_where_the_regulator_may_not_have(run, image, panel, more, before, since):
    if more.get("dts") == SIBLING and image.kernel.has("GPIO_SHARED"):
        pytest.skip("this kernel has no proxy for a GPIO that two nodes name")
    _, result = first_power_up(run, panel, {**more, "fixed": ("vdd",)}, before)

    at = result.recording.times
    assert at("vdd", 1)[-1] - (at(since)[0] if since else 0) >= OFF_TIME


@pytest.mark.parametrize(
    ("dts", "more", "ramp"),
    [
        ("startup-delay-us = <4000>;", {}, 10),
        ("startup-delay-us = <10000>;", {}, 10),
        ("startup-delay-us = <15000>;", {}, 15),
        ("startup-delay-us = <10000>; regulator-enable-ramp-delay = <2000>;", {}, 10),
        ("startup-delay-us = <10000>;", SWITCHED, 10),
        ("startup-delay-us = <10000>;", SWITCHLESS, 10),
    ],
    ids=["part", "whole", "slower", "overridden", "load-switch", "no-switch"],
)
def test_regulators_start_up_delay_is_not_waited_for_twice(run, panel, dts, more, ramp):
    board = with_dts(Board(panel, aux_bus=False, **more), f"&vdd {{ {dts} }}; &vled {{ {dts} }};")
    result = run(board, "load; on; off; on; brightness 0; brightness 1; off")

    # The regulator core oversleeps by up to a quarter, and nobody can tell by how much.
    at, late = result.recording.times, ramp / 4 + 0.5
    floor = ramp + (BLIND_HPD - 10) * board.is_edp
    assert floor <= at("video", 1)[-1] - at("vdd", 1)[-1] <= floor + late
    assert ramp + 10 <= at("pwm", 1)[-1] - at("vled", 1)[-1] <= ramp + 10 + late


@pytest.mark.parametrize(
    ("dts", "ms"),
    [("", 10), ("startup-delay-us = <4000>;", 10), ("regulator-always-on;", 0)],
    ids=["switched", "delayed", "always-on"],
)
@pytest.mark.slow
def test_edid_rom_gets_one_ramp_or_none(run, dts, ms):
    script = "load; note ask; probe"
    result = run(Board(LVDS, dts=f"&vedid {{ {dts} }};"), script, held=["vedid"] * (not ms))

    at = result.recording.times
    assert ms <= at("#edid-read")[0] - max(at("vedid", 1) + at("#ask")) <= (ms + 2 if ms else 5)


def test_panel_starts_up_while_the_display_driver_loads(run):
    board = Board(EDP, {"ddc-i2c-bus": "<&ddc>"}, aux_bus=False, display=CONSOLE, dts=OFF_ON_DELAY)
    script = "sleep 1; driver; note probed; usleep 300000; note display; display; fb_blank 4"
    result = run(board, script)

    at = result.recording.times
    assert at("#probed")[0] < at("hpd", 1)[0] < at("#display")[0] < at("#edid-read")[0]
    assert at("video", 1)[0] - at("#display")[0] < BLIND_HPD
    assert lightings(result) == len(at("vdd", 1)) == 1


@pytest.mark.parametrize("panel", LINKS)
def test_probe_waits_for_nothing_and_an_unused_panel_ends_up_off(run, panel):
    result = run(Board(panel, aux_bus=False), "driver; note probed; sleep 3")

    pulse = ["vdd+", "hpd+", "vdd-", "hpd-"] * (panel == EDP)
    assert edges(result, "", "idle") == edges(result, "probed", "idle") == pulse


@pytest.mark.parametrize("ending", ["suspend 3", UNBIND], ids=["suspend", "unbind"])
@pytest.mark.parametrize("wait", ["true", "sleep 1"], ids=["off-time", "powered"])
@pytest.mark.slow
def test_early_start_ends_with_suspend_or_unbind(run, wait, ending):
    result = run(Board(EDP, aux_bus=False), f"driver; {wait}; {ending}; note ended")

    at = result.recording.times
    assert len(at("vdd", 1)) == len(at("vdd", 0)) == 1
    assert at("vdd", 0)[0] < (at("#asleep") or at("#ended"))[0]
    assert at("vdd", 0)[0] - at("vdd", 1)[0] < 1000


def test_early_start_leaves_a_rail_alone_that_may_carry_a_picture(run):
    board = Board(EDP, NO_LED_PINS, aux_bus=False, fixed=("vdd", "vled", "pwm", "led_en"))
    script = "share vdd 1; driver; sleep 1; share vdd 0; note gone"
    result = run(board, script)

    assert result.recording.times("vdd", 0)[0] < result.recording.times("#gone")[0]
