# SPDX-License-Identifier: GPL-2.0-only
"""PWMs, GPIOs and supplies that behave as real ones do, some with mainline's own drivers."""

from itertools import pairwise
from statistics import median

import pytest

from datasheets import EDP, LVDS, OFF_TIME
from habits import MUTE, pmic
from scenario import EXPANDER, behind, duties, edges, lightings
from vboard import controllers as c
from vboard.board import NO_LED_PINS, Board

PWM_ONLY = {**NO_LED_PINS, "pwms": "<&pwm 0 1000000 0>"}
LOAD_SWITCH = {"enable-gpios": "<&gpio 4 0>"}
ALWAYS_ON = "&vdd { regulator-always-on; };"
DOWN = ["led_en-", "pwm-", "vled-"]

SWITCHED_EXPANDER = """
/ { expander_vcc: regulator-expander {
    compatible = "regulator-fixed"; regulator-name = "expander"; regulator-boot-on;
    gpio = <&gpio 8 0>; enable-active-high;
}; };
&expander { vcc-supply = <&expander_vcc>; };
"""
SOFT_PWM = (
    '/ { soft_pwm: soft-pwm { compatible = "pwm-gpio"; gpios = <&gpio 7 0>; #pwm-cells = <3>; }; };'
)
LIFE = "load; on; brightness 300; off; on; suspend 3; finish_with reboot"


def on_expander(controller, dts="", **more):
    props = {"led-enable-gpios": "<&expander 3 0>"}
    return behind(controller, props, dts=EXPANDER + dts, modules=("gpio-pca953x",), **more)


@pytest.mark.parametrize("splash", [0, 40])
@pytest.mark.parametrize("controller", [c.IDEAL_ENCODER, c.IDEAL_LVDS], ids=str)
def test_pca953x(run, controller, splash):
    result = run(on_expander(controller, pins={"splash": splash}), LIFE, held=None)

    assert lightings(result) == 3
    assert result.verdict["off-time"].highest > 1500


@pytest.mark.slow
def test_pca953x_that_loses_power_pulses_its_pins_as_it_resumes(run):
    # Its driver restores the directions first, while the outputs are still at their default of 1.
    pulse = ["video-to-light", "off-time", "pwm-to-led", "led_en-without-vdd"]
    result = run(on_expander(c.MTK_DP, SWITCHED_EXPANDER), LIFE, held=None, broken=pulse)

    rises, falls = (result.recording.times("led_en", level) for level in (1, 0))
    assert [fall - rise < 1 for rise, fall in zip(rises, falls, strict=True)].count(True) == 1
    assert lightings(result) == 4


@pytest.mark.parametrize("controller", [c.IDEAL_ENCODER, c.IDEAL_LVDS], ids=str)
@pytest.mark.slow
def test_pca953x_with_a_splash_that_is_suspended(run, controller):
    script = "load; modes; note sleep; suspend 3; note up; on; off"
    result = run(on_expander(controller, pins={"splash": 40}), script)

    assert [edge for edge in edges(result, "", "sleep") if "vedid" not in edge] == []
    assert [e for e in edges(result, "sleep", "up") if e != "hpd-"] == [*DOWN, "video-", "vdd-"]
    assert result.verdict["off-time"].lowest > 1500


@pytest.mark.slow
def test_pca953x_that_sleeps_before_a_display_that_never_read_the_modes(run):
    # The switch-off lands only at resume, and the off time has to count from there.
    board = on_expander(c.IDEAL_LVDS, pins={"splash": 40})
    result = run(board, "load; suspend 3; on; off", broken=["video-to-vdd-off"])

    assert OFF_TIME <= result.verdict["off-time"].lowest < 1500


@pytest.mark.parametrize("splash", [0, 100])
@pytest.mark.slow
def test_pwm_gpio(run, image, panel, splash):
    if not image.has("pwm-gpio"):
        pytest.skip("this kernel has no pwm-gpio")
    props = {"pwms": "<&soft_pwm 0 2000000 0>", "default-brightness": "<512>"}
    pins = {"atomic_gpios": 1, "splash": splash, "splash_gpio": 1}
    board = Board(panel, props, dts=SOFT_PWM, modules=("pwm-gpio",), pins=pins)
    result = run(board, LIFE, held=None)

    assert lightings(result) == 3
    # Software makes these edges, so single periods are off by as long as interrupts were masked.
    periods = [b - a for a, b in pairwise(result.recording.times("pwm", 1))]
    assert median(periods) == pytest.approx(2, rel=0.005)


@pytest.mark.parametrize(
    ("unwired", "order"),
    [(None, "last"), ("vled-supply", "first"), ("led-enable-gpios", "natural")],
)
def test_pwm_that_blocks_suspend_needs_no_parameter(run, unwired, order):
    fixed = {None: (), "vled-supply": ("vled",), "led-enable-gpios": ("led_en",)}[unwired]
    board = Board(EDP, {unwired: None} if unwired else {}, fixed=fixed, display={"order": order})
    board.pins = {"pwm_blocks_suspend": 1}
    result = run(board, "load; on; suspend 3; off")

    assert len(result.recording.times("pwm", 1)) == 2


def test_pwm_that_alone_keeps_the_light_out_is_never_left_to_float(run):
    board = Board(LVDS, PWM_ONLY, pins={"pwm_floats": 1}, fixed=("vled", "led_en"))
    result = run(board, "load; on; latch; off; on; latch; suspend 3; brightness 1; off")

    assert len(result.recording.times("pwm", 1)) == 3
    assert duties(result) == [1_000_000, 50_000]


def test_inverted_pwm_is_disabled_for_suspend_alone(run):
    board = Board(EDP, {"pwms": "<&pwm 0 1000000 1>"}, pins={"pwm_inverter": 1})
    script = "load; on; off; note sleep; suspend 3; on; off"
    result = run(board, script, broken=["pwm-without-vdd", "vled-to-pwm"])

    assert result.verdict["pwm-without-vdd"].breaks == 1
    assert (
        result.verdict["pwm-without-vdd"].first_break_ns / 1e6 > result.recording.times("#sleep")[0]
    )
    assert lightings(result) == 2


def test_splash_on_gpios_that_read_back_low(run, panel):
    pins = {"splash": 40, "load_switch": 1, "blind_outputs": 1}
    result = run(Board(panel, LOAD_SWITCH, pins=pins), "load; sleep 1; note modeset; on; off")

    assert edges(result, "", "modeset") == []
    assert lightings(result) == len(result.recording.times("vdd")) == 1


@pytest.mark.slow
def test_gpios_that_read_back_low_with_no_pwm_to_tell_go_down_in_order(run):
    pins = {"splash": 40, "load_switch": 1, "blind_outputs": 1, "pwm_unreadable": 1}
    board = Board(EDP, LOAD_SWITCH, pins=pins)
    result = run(
        board, "load; note modeset; on; off", broken=["video-to-vdd-off", "video-without-vdd"]
    )

    assert edges(result, "", "modeset") == [*DOWN, "vdd-", "hpd-"]
    assert lightings(result) == 1


@pytest.mark.parametrize("props", [{}, LOAD_SWITCH], ids=["regulator", "switch"])
def test_led_en_with_a_pull_up_is_driven_low_at_once(run, props):
    board = Board(EDP, props, dts=ALWAYS_ON * bool(props))
    board.pins = {"led_pull_up": 1, "load_switch": int(bool(props))}
    script = "load; note loaded; on; off"
    result = run(board, script, broken=["led_en-without-vdd"], held=["vdd"] * bool(props))

    assert edges(result, "", "loaded") == ["led_en-"]
    assert not result.recording.times("#led-forced")


def test_regulator_with_no_switch_behind_a_parent_that_is_off(run, panel):
    dts = "&vdd { /delete-property/ gpio; };"
    board = Board(panel, dts=dts, pins={"switchless_vdd": 1})
    result = run(board, "load; sleep 1; note modeset; on; off; on; off")

    assert edges(result, "", "modeset") == []
    assert lightings(result) == 2


@pytest.mark.parametrize("rail", ["vdd", "vled"])
def test_regulator_that_cannot_tell_its_state_at_first(run, panel, rail):
    assert lightings(run(Board(panel, dts=pmic(rail, MUTE)), LIFE, held=None)) == 3


def test_switch_that_comes_on_at_its_second_try_gets_the_whole_start_up(run):
    board = Board(EDP, {"no-hpd": ""}, dts=pmic("vdd", "vboard,stutters;"))
    result = run(board, "load; on; off; on; off", broken=["off-time"])

    at = result.recording.times
    assert result.verdict["off-time"].breaks == lightings(result) == 2
    assert at("video", 1)[-1] - at("vdd", 1)[-1] >= 210


@pytest.mark.parametrize(("supply", "kept"), [("vdd_in", True), ("vdd", False)])
def test_shared_parent_is_followed_only_if_the_node_names_it(run, supply, kept):
    dts = "&vdd { /delete-property/ gpio; }; / { consumer { vdd-supply = <&vdd_in>; }; };"
    board = Board(LVDS, {"power-supply": f"<&{supply}>"}, dts=dts, fixed=("vdd",))
    board.pins = {"switchless_vdd": 1}
    script = "load; on; share vdd 1; off; sleep 1; share vdd 0; on; off"

    assert lightings(run(board, script, broken=["off-time"] * (not kept))) == 2
