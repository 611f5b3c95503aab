# SPDX-License-Identifier: GPL-2.0-only
"""What slow samples, peak detect and averaging show badly, or as something else."""

import pytest

from waveforms import EDP_EDGES, Pin, de, line, moved, pulses, rail, raw, sampled, scope, table

TIMED = ("T14", "T15", "T16", "T17", "PWM frequency", "PWM duty", "PWM without VDD")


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

    assert answer.status == 0
    assert [t for t in TIMED if not answer.row(t).endswith(" kS/s not measured")] == []


def test_the_rate_that_is_named_is_enough(check):
    answer = check(capture(EDP_EDGES, 1000, 50, 0.025))

    assert "needs 40 kS/s" in check(capture(EDP_EDGES, 1000, 50, 0.05)).row("T14")
    assert [title for title in TIMED if not answer.row(title).endswith("kept")] == []


@pytest.mark.parametrize("duty", [1, 50, 99])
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


def shot(mode, rate, end=20, **channels):
    """At `rate` kS/s, and at 1 V a division."""
    return scope(1 / rate, 0, end, 0.03, 0.04, mode=mode, **channels)


PEAK, BLURRED = "peak detect, needs 800 kS/s not measured", "averaged? needs 400 kS/s not measured"


@pytest.mark.parametrize(
    ("mode", "rate", "volts", "hz", "duty", "title", "ending"),
    [
        ("min max", 250, 3.3, 9000, 0.1, "PWM frequency", PEAK),
        ("min max", 40, 3.3, 10_000, 0.5, "PWM frequency", PEAK),
        ("max min", 10, 3.3, 1000, 0.85, "PWM duty", PEAK),
        ("min max", 800, 3.3, 9000, 0.1, "PWM frequency", "Hz kept"),
        ("max min", 250, 3.3, 1000, 0.5, "PWM duty", "% kept"),
        ("min max", 250, 3.3, 20_000, 0.5, "PWM frequency", "Hz BROKEN"),
        ("max min", 20, 3.3, 150, 0.5, "PWM frequency", "Hz BROKEN"),
        ("min max", 5, 3.3, 10_000, 0.5, "PWM high", PEAK),
        ("min max", 5, 1.8, 10_000, 0.5, "PWM high", "V BROKEN"),
        ("average", 2, 3.3, 10_000, 0.5, "PWM high", BLURRED),
        ("average", 2, 3.3, 10_000, 0.2, "PWM low", BLURRED),
        ("average", 2, 6, 10_000, 0.6, "PWM high", BLURRED),
        ("average", 10, 4.1, 7300, 0.4, "PWM duty", "averaged? not measured"),
        ("average", 100, 2.5, 10_000, 0.96, "PWM high", BLURRED),
        ("average", 2, 6.5, 10_000, 0.9, "PWM high", "V BROKEN"),
        ("average", 10, 1.8, 1000, 0.5, "PWM high", "V BROKEN"),
        ("average", 100, 1.8, 1000, 1, "PWM high", "V BROKEN"),
        ("plain", 10, 1.8, 1000, 0.85, "PWM high", "V BROKEN"),
    ],
)
def test_a_pwm_in_each_mode(check, mode, rate, volts, hz, duty, title, ending):
    end = max(200 / rate, 6000 / hz)
    answer = check(shot(mode, rate, 1.3 * end, pwm=Pin(volts, end / 10, 1.1 * end, hz, duty)))

    assert ending in answer.row(title)
    assert len(answer.broken) == ("BROKEN" in ending)
    assert ("Peak detect was found" in answer.out) == ("max" in mode)


def test_a_list_of_changes_is_no_peak_detect(check):
    rows = [(0, 0), *((10 + i / 2, 3.3 - i % 2 * 3.3) for i in range(200)), (130, 0)]

    assert check(table(["pwm"], rows)).row("PWM frequency").endswith("1000.00 Hz kept")


@pytest.mark.parametrize(("lit", "broken"), [(30, []), (24, ["PWM on to LED_EN on"])])
def test_peak_detect_shows_when_narrow_pulses_begin(check, lit, broken):
    pwm = Pin(3.3, 20, hz=430, duty=0.05)

    assert check(shot("min max", 5, 60, pwm=pwm, led_en=Pin(3.3, lit))).broken == broken


@pytest.mark.parametrize(("before", "name"), [("vled", "pwm"), ("video", "led_en")])
@pytest.mark.parametrize(("ms", "verdict"), [(0.001, "not measured"), (1, "BROKEN")])
def test_peak_detect_does_not_show_how_long_a_spike_was(check, before, name, ms, verdict):
    text = shot("min max", 10, 60, **{before: Pin(3.3, 30), name: Pin(3.3, 10.1, 10.1 + ms)})

    assert check(text).verdict(f"on to {name.upper()} on") == verdict


@pytest.mark.parametrize("mode", ["min max", "max min", "average"])
@pytest.mark.parametrize(("ms", "broken"), [(8, []), (12, ["VDD rise", "VDD fall"])])
def test_a_rail_in_each_mode(check, mode, ms, broken):
    answer = check(shot(mode, 10, 80, vdd=rail(3.55, ms, ms, off=55)), "--rails")

    assert answer.broken == broken
    assert broken or "4 kept" in answer.last_line


@pytest.mark.parametrize("step", [0.1, 3])
def test_the_zigzag_of_peak_detect_is_neither_noise_nor_a_dip(check, step):
    vdd, pwm = rail(3.1, on=31, off=181), Pin(3.3, 60, 150, 250, 0.5)
    answer = check(
        scope(step, 0, 240, 0.15 if step < 1 else 0.01, mode="min max", vdd=vdd, pwm=pwm), "--rails"
    )

    assert (answer.verdict("VDD level"), "lost in noise" in answer.out) == ("kept", False)


# The lines come at 48.96 kHz, so 0.9993 and 24.479 kS/s beat slowly with them.
@pytest.mark.parametrize(
    ("mode", "rate"),
    [("plain", rate) for rate in (0.3, 0.9993, 1, 2.4, 20.011, 24.479, 50.021)]
    + [("average", 0.7), ("average", 10), ("min max", 1), ("max min", 7.3)],
)
def test_a_real_de_at_any_rate(check, mode, rate):
    def judged(lit, dark):
        led_en = Pin(3.3, lit, dark)
        return check(shot(mode, rate, 400, video=de(130.3, 329.3), led_en=led_en))

    assert judged(180.3, 329.3).broken == []
    if rate not in (0.3, 0.9993, 24.479):
        assert judged(50, 390).broken[:2] == ["video on to LED_EN on", "LED_EN off to video off"]


@pytest.mark.parametrize(("mode", "rate"), [("plain", 3), ("average", 5), ("min max", 2)])
def test_small_faults_show_in_a_de_that_does_not_beat_slowly(check, mode, rate):
    first, second = de(30, 129), de(180, 279)
    video = shot(mode, rate, 300, video=first, led_en=Pin(3.3, 60, 120))
    assert check(video).broken == ["video on to LED_EN on"]

    paused = shot(
        "plain", rate, 300, video=lambda t: first(t) + second(t), led_en=Pin(3.3, 90, 270)
    )
    assert "light without video" in check(paused).broken


def test_a_slow_beat_does_not_join_two_times_on(check):
    def twice(a, b):
        return lambda t: a(t) + b(t)

    vdd, video = twice(Pin(3.3, 10, 3040), Pin(3.3, 3600)), twice(de(30, 3029), de(3630, 7000))

    assert check(shot("plain", 0.1003, 6000, vdd=vdd, video=video)).broken == []


def test_a_pause_that_may_be_a_beat_names_the_rate_for_de(check):
    answer = check(shot("plain", 0.99935, 600, video=de(20, 580), led_en=Pin(3.3, 90, 500)))

    assert answer.row("light without video").endswith("DE needs 200 kS/s not measured")


@pytest.mark.parametrize(
    ("step", "ms", "verdict"), [(0.1, 0.1, "BROKEN"), (1, 8, "BROKEN"), (1, 1, "not measured")]
)
def test_a_dropout_of_a_video_level_counts_unless_it_may_be_de(check, step, ms, verdict):
    edges = {"video": [10, 100, 100 + ms, 190], "led_en": [70, 180]}

    assert check(table(edges, sampled(edges, step, 200))).verdict("light without video") == verdict


def test_noise_that_is_averaged_away_may_hide_an_edge_at_the_end(check):
    text = scope(5, 0, 235, 0.4, video=Pin(3.3, 25, 190), led_en=line((174, 3.3), (175, 0)))

    assert check(text).broken == []
