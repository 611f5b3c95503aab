# SPDX-License-Identifier: GPL-2.0-only
"""Each rule is kept at its limit, broken just beyond it, and never kept unseen."""

import pytest

from datasheets import LVDS
from waveforms import EDP_EDGES, LVDS_EDGES, moved, pulses, sampled, table


@pytest.mark.parametrize(("panel", "edges"), [("b156zan03.1", EDP_EDGES), (LVDS, LVDS_EDGES)])
def test_a_good_waveform_keeps_every_rule(check, panel, edges):
    answer = check(edges, panel=panel)

    assert (answer.status, answer.broken) == (0, [])
    assert answer.row("PWM frequency").endswith("1000.00 Hz kept")
    assert answer.row("PWM duty").endswith("50.00 % kept")


LONG = {"vdd": [10, 1000], "video": [100, 400]}
SLOW = {"vdd": [10], "hpd": [90]}


@pytest.mark.parametrize(
    ("panel", "edges", "name", "index", "limit", "step", "rule"),
    [
        ("b156zan03.1", SLOW, "hpd", 0, 220, 1, "VDD on to HPD on"),
        ("b156zan03.1", EDP_EDGES, "video", 0, 90, -1, "HPD on to video on"),
        ("b156zan03.1", EDP_EDGES, "led_en", 0, 150, -1, "video on to LED_EN on"),
        ("b156zan03.1", LONG, "vdd", 1, 900, 1, "video off to VDD off"),
        ("b156zan03.1", EDP_EDGES, "vdd", 2, 920, -1, "VDD off to VDD on"),
        ("b156zan03.1", EDP_EDGES, "reset", 0, 1540, -1, "VDD off to reset"),
        ("b156zan03.1", EDP_EDGES, "vled", 0, 105, 1, "VLED on to PWM on"),
        ("b156zan03.1", EDP_EDGES, "pwm", 0, 150, 1, "PWM on to LED_EN on"),
        ("b156zan03.1", EDP_EDGES, "led_en", 1, 305, 1, "LED_EN off to PWM off"),
        ("b156zan03.1", EDP_EDGES, "vled", 1, 325, -1, "PWM off to VLED off"),
        (LVDS, LVDS_EDGES, "video", 0, 20, -1, "VDD on to video on"),
        (LVDS, {"vdd": [10], "video": [25]}, "video", 0, 60, 1, "VDD on to video on"),
        (LVDS, LVDS_EDGES, "led_en", 0, 225, -1, "video on to LED_EN on"),
        (LVDS, LVDS_EDGES, "video", 1, 500, -1, "LED_EN off to video off"),
        (LVDS, LVDS_EDGES, "vdd", 1, 560, 1, "video off to VDD off"),
        (LVDS, {"pwm": [30], "led_en": [50]}, "led_en", 0, 210, 1, "PWM on to LED_EN on"),
        (LVDS, {"pwm": [30, 200], "led_en": [50, 90]}, "pwm", 1, 270, 1, "LED_EN off to PWM off"),
        (LVDS, LVDS_EDGES, "reset", 0, 1030, -1, "VDD off to reset"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_gap_at_its_limit(check, panel, edges, name, index, limit, step, rule):
    def beyond(us):
        return check(moved(edges, name, index, limit + step * us / 1000), panel=panel, duty=100)

    assert beyond(-1).row(rule).endswith("ms kept")
    assert beyond(0).row(rule).endswith("ms +/-0.01 kept")
    assert (beyond(1).status, beyond(1).broken) == (1, [rule])


@pytest.mark.parametrize(
    ("name", "index", "ms", "rules"),
    [
        ("video", 1, 290, ["LED_EN off to video off", "light without video"]),
        ("vled", 0, 130, ["VLED on to PWM on"]),
        ("video", 1, 420, ["video off to VDD off", "video without VDD"]),
        ("pwm", 1, 420, ["PWM off to VLED off", "PWM without VDD"]),
    ],
)
def test_edges_out_of_order(check, name, index, ms, rules):
    assert check(moved(EDP_EDGES, name, index, ms)).broken == rules


@pytest.mark.parametrize(
    ("panel", "ms", "kept"),
    [
        (LVDS, 100, True),
        (LVDS, 101, False),
        ("b156zan03.1", 500, True),
        ("b156zan03.1", 501, False),
    ],
)
def test_video_that_restarts_under_the_same_vdd(check, panel, ms, kept):
    answer = check({"vdd": [10, 1010], "video": [40, 300, 300 + ms, 1000]}, panel=panel)

    assert answer.broken == ([] if kept else ["video off to VDD off"])


def test_vdd_that_is_still_on_when_the_capture_ends(check):
    assert check(LONG | {"vdd": [10]}).broken == ["video off to VDD off"]


@pytest.mark.parametrize(
    ("panel", "hz", "duty", "rules"),
    [
        ("b156zan03.1", 200, 5, []),
        ("b156zan03.1", 10_000, 5, []),
        ("b156zan03.1", 100, 50, ["PWM frequency"]),
        ("b156zan03.1", 40_000, 40, ["PWM frequency"]),
        ("b156zan03.1", 20, 10, ["PWM frequency"]),
        ("b156zan03.1", 62_500, 50, ["PWM frequency"]),
        ("b156zan03.1", 500, 2, ["PWM duty"]),
        ("b156han02.1", 500, 1, []),
        ("b156han02.1", 500, 0.5, ["PWM duty"]),
        ("b156han02.1", 1000, 4, ["PWM duty"]),
    ],
)
def test_raw_pwm(check, panel, hz, duty, rules):
    answer = check({"pwm": [125, 315]}, panel=panel, hz=hz, duty=duty)

    assert answer.broken == rules
    assert f" {hz:.2f} Hz" in answer.row("PWM frequency")
    assert f" {duty:.2f} %" in answer.row("PWM duty")


@pytest.mark.parametrize(
    ("name", "label"), [("vdd", "VDD"), ("video", "video"), ("pwm", "PWM"), ("led_en", "LED_EN")]
)
def test_a_missing_signal_is_never_a_pass(check, name, label):
    answer = check({key: times for key, times in EDP_EDGES.items() if key != name})

    rows = [line for line in answer.out.splitlines()[:-1] if label in line]
    assert len(rows) >= 3
    assert all(row.endswith("not measured") for row in rows)
    assert all(row[5:].split("  ")[0] in answer.last_line for row in rows)
    assert answer.status == 0


def test_nothing_to_measure_is_not_success(check):
    answer = check({"vled": [10]})

    assert answer.status == 2
    assert "no rule could be measured" in answer.err


def test_options_for_other_boards(check):
    tied = {name: times for name, times in EDP_EDGES.items() if name != "led_en"}
    assert check(tied, "--fixed", "LED_EN").broken == ["video on to PWM on"]

    at_the_rail = moved(EDP_EDGES, "vdd", 2, 910)
    assert check(at_the_rail).status == 1
    assert check(at_the_rail, "--rails").status == 0


@pytest.mark.parametrize("name", ["vdd", "hpd", "video", "vled", "pwm", "led_en"])
@pytest.mark.parametrize("level", [[], [0]], ids=["low", "high"])
def test_a_dead_probe_keeps_no_rule(check, name, level):
    answer = check(EDP_EDGES | {name: level}, duty=50 if name != "pwm" else 100)

    rows = [row for row in answer.out.splitlines()[:18] if name in row.lower()]
    if name in ("vled", "pwm", "led_en"):
        rows.append(answer.row("light without video"))
    assert len(rows) >= 2
    assert [row for row in rows if row.endswith("kept")] == []
    assert f"no edge on {name}." in answer.out.lower()


def test_dead_probes_are_no_pass_but_a_fixed_signal_need_not_move(check):
    assert check(dict.fromkeys(EDP_EDGES, []) | {"vled": [200, 337]}, duty=100).status == 2

    always_on = {"vdd": [0], "video": [100, 400]}
    assert check(always_on).row("video without VDD").endswith("no edge not measured")
    assert check(always_on, "--fixed", "vdd").row("video without VDD").endswith("kept")


@pytest.mark.parametrize("hz", [2, 30, 150, 11_000, 20_000, 190_000, 500_000])
@pytest.mark.parametrize("duty", [5, 50, 95])
def test_a_pwm_far_off_is_broken_whatever_its_duty(check, hz, duty):
    end = 10 + max(4000 / hz, 3)
    answer = check({"pwm": [10, end]}, hz=hz, duty=duty, end=end + 10, tick_ns=100)

    assert "PWM frequency" in answer.broken


def test_a_pwm_that_never_repeats_is_measured(check):
    rises = [10 + sum(0.02 + 0.01 * (n % 3) for n in range(i)) for i in range(60)]

    answer = check({"pwm": [t for rise in rises for t in (rise, rise + 0.01)]}, duty=100)
    assert answer.broken == ["PWM frequency"]


def test_a_steady_blink_at_full_duty_is_no_slow_pwm(check):
    assert check(EDP_EDGES | {"reset": [1550, 1551]}, duty=100, repeat=4).broken == []


def test_a_change_of_period_and_a_fade(check):
    steps = [*pulses(10, 20, 1000, 50), *pulses(20, 20.05, 2000, 10), *pulses(20.07, 40, 2000, 50)]
    assert check({"pwm": steps}, duty=100).row("frequency").endswith("1000.00 to 2000.00 Hz kept")

    dip = [*pulses(10, 20, 1000, 9), *pulses(20, 21, 1000, 4), *pulses(21, 40, 1000, 9)]
    assert check({"pwm": dip}, duty=100).broken == ["PWM duty"]


def test_one_dropout_of_a_full_duty_is_a_stop(check):
    answer = check(EDP_EDGES | {"pwm": [125, 200, 215, 315]}, duty=100)

    assert "LED_EN off to PWM off" in answer.broken


@pytest.mark.parametrize(
    ("step", "gap", "ending"),
    [
        (0.1, 50, "50.00 ms +/-0.10 kept"),
        (0.1, 49.9, "49.90 ms BROKEN 1x, first at 79.90 ms"),
        (0.3, 49.8, "49.80 ms +/-0.30 kept"),
        (3, 48, "48.00 ms +/-3.00 not measured"),
        (3, 51, "51.00 ms +/-3.00 not measured"),
        (3, 54, "54.00 ms kept"),
        (10, 40, "40.00 ms BROKEN 1x, first at 70.00 ms"),
        (30, 30, "needs 40 kS/s not measured"),
    ],
)
def test_a_gap_is_off_by_less_than_one_sample(check, step, gap, ending):
    rows = sampled({"video": [30], "led_en": [30 + gap]}, step, 300)

    assert check(table(["video", "led_en"], rows)).row("T8").endswith(ending)


@pytest.mark.parametrize(("ms", "broken"), [(400, 0), (400.001, 2)])
def test_edges_in_one_sample_have_no_order(check, ms, broken):
    answer = check({"video": [100, 400], "led_en": [160, ms]})

    assert answer.broken == ["LED_EN off to video off", "light without video"][:broken]


def test_a_broken_figure_is_never_rounded_to_its_limit(check):
    answer = check({"video": [100, 400], "led_en": [149.9996, 400.0004]}, tick_ns=100)

    assert "49.9996 ms BROKEN" in answer.row("T8")
    assert "0.0004 ms BROKEN" in answer.row("light without video")
