# SPDX-License-Identifier: GPL-2.0-only
"""PWM controllers that refuse, round or misread what they are told."""

import pytest

from datasheets import EDP, LVDS
from habits import PWMS, with_pwm
from scenario import duties, edges, lightings, shows_picture
from vboard.board import NO_LED_PINS, Board

LIFE = "load; on; brightness 1; latch; note dim; off; on; suspend 3; latch; note up; off"


@pytest.mark.parametrize("splash", [0, 40])
@pytest.mark.parametrize("habit", sorted(set(PWMS) - {"cros-ec"}))
def test_each_habit_lights_and_keeps_every_rule(run, habit, splash):
    result = run(with_pwm(Board(LVDS, pins={"splash": splash}), habit), LIFE)

    assert shows_picture(result, "dim") and shows_picture(result, "up")
    assert lightings(result) == 3


def test_picture_stays_on_a_pwm_that_keeps_its_clock_only_once_it_is_set(run, panel):
    board = with_pwm(Board(panel, pins={"splash": 40}), "mediatek")
    result = run(board, "load; sleep 2; note modeset; on; off")

    assert shows_picture(result, "modeset")


@pytest.mark.parametrize("splash", [0, 40])
def test_real_cros_ec_lights_at_its_own_period_with_no_message(run, panel, splash):
    board = with_pwm(Board(panel, pins={"splash": splash}), "cros-ec")
    result = run(board, LIFE)

    assert shows_picture(result, "dim") and shows_picture(result, "up")
    assert result.verdict["pwm-duty"].lowest == pytest.approx(5, abs=0.01)
    assert result.verdict["pwm-duty"].highest == pytest.approx(splash or 100, abs=0.1)


@pytest.mark.slow
def test_cros_ec_behind_pwm_backlight_gets_no_advice_on_its_period(run):
    light = """/ { backlight: backlight {
        compatible = "pwm-backlight"; pwms = <&ec_pwm 0>; enable-gpios = <&gpio 3 0>;
        brightness-levels = <0 50 100>; default-brightness-level = <2>; post-pwm-on-delay-ms = <15>;
        pwm-off-delay-ms = <10>;
    }; };"""
    board = with_pwm(Board(EDP, dts=light, fixed=("vled",)), "cros-ec")
    board.props = {**NO_LED_PINS, "backlight": "<&backlight>"}

    assert lightings(run(board, "modprobe pwm_bl; load; on; off")) == 1


@pytest.mark.parametrize(
    ("period", "habit", "hz"),
    [(50_000, {"pwm_longest": 60_000}, 20_000), (8_000_000, {"pwm_shortest": 6_000_000}, 125)],
    ids=["fast", "slow"],
)
def test_correction_that_is_refused_is_dropped(run, panel, period, habit, hz):
    board = Board(panel, {"pwms": f"<&pwm 0 {period} 0>"}, pins=habit)
    says = [f"period {period} ns .*; keeping it, as the PWM refuses"]
    result = run(board, LIFE, says=says, broken=["pwm-hz"])

    assert result.verdict["pwm-hz"].lowest == result.verdict["pwm-hz"].highest == hz
    assert lightings(result) == 3


@pytest.mark.slow
def test_passing_fault_is_not_taken_for_a_refusal(run):
    board = Board(EDP, {"pwms": "<&pwm 0 50000 0>"})
    result = run(board, "fault pwm 0 1; load; on; off", says=["; using 10000 Hz"])

    assert result.recording.times("#fault-pwm-0")
    assert result.verdict["pwm-hz"].highest == 10_000


@pytest.mark.parametrize("habit", ["qcom-lpg", "unreadable"])
def test_period_that_is_rounded_below_the_limit_is_lengthened(run, habit):
    board = with_pwm(Board(LVDS, {"pwms": "<&pwm 0 100000 0>"}), habit)

    assert 5000 < run(board, "load; on; off").verdict["pwm-hz"].highest <= 10_000


@pytest.mark.parametrize(
    ("period", "habit"),
    [
        (1_000_000, {"pwm_step": 31_250}),
        (1_500_000, {"pwm_step": 31_250, "pwm_period_step": 1_000_000}),
        (1_000_000, {"pwm_step": 62_500}),
        (1_000_000, {"pwm_step": 31_250, "pwm_reads_late": 1}),
    ],
    ids=["coarse", "shorter-period", "no-pulse", "reads-late"],
)
def test_floor_follows_what_the_pwm_gives(run, period, habit):
    levels = "; ".join(f"brightness {level}" for level in (1, 2, 3, 14, 1023, 1))
    script = f"load; on; brightness 1; usleep 20000; note learnt; {levels}; note end; off"
    # The first request has to go out before it can be found short.
    once = ["pwm-duty", "led-to-pwm-off", "pwm-to-led"]
    result = run(Board(EDP, {"pwms": f"<&pwm 0 {period} 0>"}, pins=habit), script, maybe=once)

    learnt = result.recording.between("learnt", "end")
    assert {event.name for event in learnt} == {"pwm_high"}
    assert min(event.value for event in learnt) == duties(result)[-1] == 62_500
    assert all(result.verdict[rule].breaks <= 1 for rule in once)


@pytest.mark.slow
def test_pwm_that_misreads_keeps_its_floor(run):
    script = "load; on; brightness 1; usleep 50000; note learnt; brightness 2; brightness 1; off"
    result = run(Board(LVDS, pins={"pwm_misreads": 1}), script)

    assert duties(result)[-1] == 50_000
    assert edges(result, "learnt").count("pwm_high") == 2


@pytest.mark.slow
def test_troubleshooting_advice_for_a_coarse_pwm_that_cannot_be_read(run):
    props = {"brightness-levels": "<10 100>", "num-interpolated-steps": "<90>"}
    board = Board(EDP, props, pins={"pwm_step": 31_250, "pwm_unreadable": 1})

    assert 5 <= run(board, "load; on; brightness 1; off").verdict["pwm-duty"].lowest < 11
