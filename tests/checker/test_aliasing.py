# SPDX-License-Identifier: GPL-2.0-only
"""A PWM that the samples show badly, or as another one."""

import pytest

from waveforms import EDP_EDGES, moved, pulses, raw, sampled, table

TIMED = ("T14", "T15", "T16", "T17", "PWM frequency", "PWM duty", "PWM without VDD")
ADVICE = "needs at least 40 kS/s"


def capture(edges, hz, duty, step):
    edges = raw(edges, hz, duty)
    return table(edges, sampled(edges, step, 420))


@pytest.mark.parametrize(
    ("hz", "duty", "step"),
    [
        (1000, 50, 1.2),  # a beat of 167 Hz
        (1000, 20, 1),  # no pulse is seen
        (990, 70, 1),  # the pauses of the beat look like stops
        (1002, 10, 0.2),  # bursts of single samples
        (1000, 50, 0.1),  # or 9 kHz, or 19 kHz
        (1000, 100, 0.1),  # or 10 kHz
        (9999, 5, 0.01),  # fast enough for the period, but not for the pulses
    ],
)
def test_a_legal_pwm_that_cannot_be_shown_is_not_judged(check, hz, duty, step):
    answer = check(capture(moved(EDP_EDGES, "pwm", 0, 125.3), hz, duty, step))

    assert (answer.status, ADVICE in answer.out) == (0, True)
    assert [title for title in TIMED if not answer.row(title).endswith("not measured")] == []


def test_the_rate_that_is_named_is_enough(check):
    answer = check(capture(EDP_EDGES, 1000, 50, 0.025))

    assert ADVICE not in answer.out
    assert [title for title in TIMED if not answer.row(title).endswith("kept")] == []


@pytest.mark.parametrize("duty", [1, 5, 50, 95, 99])
@pytest.mark.parametrize("rate", [1, 12.5, 19, 21, 25, 27, 31.25, 40, 50, 70, 125, 250])
def test_20_khz_is_never_kept(check, rate, duty):
    rows = sampled({"pwm": pulses(2.0003, 32, 20_003, duty)}, 1 / rate, 40)

    answer = check(table(["pwm"], rows))
    assert not answer.row("PWM frequency").endswith("kept")
    assert rate < 50 or duty != 50 or answer.broken == ["PWM frequency"]


@pytest.mark.parametrize(
    ("name", "index", "ms", "duty", "rule"),
    [
        ("vled", 0, 124, 10, "VLED on to PWM on"),
        ("vled", 1, 316, 30, "PWM off to VLED off"),
        ("pwm", 0, 155, 50, "PWM on to LED_EN on"),
        ("led_en", 1, 310, 50, "LED_EN off to PWM off"),
    ],
)
def test_a_break_that_no_other_pwm_explains_counts(check, name, index, ms, duty, rule):
    assert check(capture(moved(EDP_EDGES, name, index, ms), 1002, duty, 0.2)).broken == [rule]


@pytest.mark.parametrize(("step", "broken"), [(0.04, ["PWM frequency"]), (0.1, [])])
def test_100_hz_is_broken_unless_it_may_be_the_beat_of_a_legal_pwm(check, step, broken):
    assert check(capture({"pwm": [10, 100]}, 100, 50, step)).broken == broken


def test_a_timescale_is_no_sample_rate(check):
    edges = {"pwm": [100], "led_en": [109]}

    assert check(edges, duty=100, tick_ns=10**6).broken == ["PWM on to LED_EN on"]
    assert check(edges | {"led_en": [110]}, duty=100, tick_ns=10**6).status == 0
    assert check(table(edges, sampled(edges, 1))).status == 2

    beat = {"pwm": [20, 57, 87, 157, 187, 257], "led_en": [40, 250]}
    assert check(beat, duty=100, tick_ns=10**6).status == 2


def test_a_duty_that_is_legal_only_under_1_khz_needs_a_sure_frequency(check):
    rows = sampled({"pwm": pulses(1, 4.5, 999, 3)}, 0.01, 10)

    answer = check(table(["pwm"], rows), panel="b156han02.1")
    assert answer.row("PWM duty").endswith("not measured")
