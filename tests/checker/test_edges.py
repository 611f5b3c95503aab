# SPDX-License-Identifier: GPL-2.0-only
"""Edges as a real probe sees them, and files that begin or end at an awkward time."""

import random

import pytest

from panelcheck import capture
from panelcheck.judge import judge
from panelcheck.limits import rules_for
from waveforms import EDP_EDGES, moved, pulses, raw, sampled, session, table, vcd


def rows(answer):
    return answer.out.split("\n\n")[0]


def added(edges, name, *times):
    return edges | {name: sorted([*edges[name], *times])}


def test_ringing_on_every_edge_changes_only_the_notes(check):
    clean = raw(EDP_EDGES)
    ringing = {n: [t + i / 2000 for t in times for i in range(5)] for n, times in clean.items()}

    answer = check(ringing, duty=100, tick_ns=100)
    assert rows(answer) == rows(check(clean, duty=100))
    assert "under 3 us were filtered: 8 on VDD, 8 on HPD, 4 on video, 4 on VLED, 760" in answer.out


def test_the_width_of_the_filter(check):
    spike = added(EDP_EDGES, "led_en", 600, 600.002)
    wider = added(EDP_EDGES, "led_en", 600, 600.003)

    assert check(spike).status == 0
    assert "LED_EN without VDD" in check(wider).broken
    assert check(wider, "--glitch", "4").status == 0
    assert check(spike, "--glitch", "1500ns").status == 1
    assert check(added(EDP_EDGES, "led_en", 600, 600.001), "--glitch", "0").status == 1
    with pytest.raises(SystemExit, match="2"):
        check(spike, "--glitch", "nan")


def test_the_library_filters_nothing_and_takes_nanoseconds_as_exact(tmp_path):
    edges = {"vdd": [10], "video": [100, 300, 300.000001], "led_en": [149.999999]}
    (tmp_path / "pins.vcd").write_text(vcd(edges, tick_ns=1))

    signals = capture.read(tmp_path / "pins.vcd", {})
    verdict = judge("b156han02.1", signals, rules_for("b156han02.1"))
    assert verdict.broken == ["video-to-light", "light-to-video-off", "light-without-video"]


def test_a_spike_does_not_stand_in_for_a_late_edge(check):
    assert check({"vdd": [10], "hpd": [25, 25.001, 270]}).broken == ["VDD on to HPD on"]


def test_an_oscillation_that_lasts_is_no_glitch(check):
    answer = check(added(EDP_EDGES, "led_en", *pulses(600, 601, 500_000, 50)))

    assert "LED_EN without VDD" in answer.broken


def test_crosstalk_in_every_period_is_filtered(check):
    spikes = pulses(125.25, 314, 1000, 0.1)
    edges = added(added(raw(EDP_EDGES), "pwm", *spikes), "vdd", *spikes)

    assert rows(check(edges, duty=100)) == rows(check(EDP_EDGES))


@pytest.mark.parametrize(
    ("hz", "duty", "rules"),
    [(1000, 0.2, ["PWM duty"]), (20_000, 95, ["PWM frequency"]), (10_000, 98, [])],
)
def test_pulses_as_narrow_as_a_spike_are_still_a_pwm(check, hz, duty, rules):
    answer = check({"pwm": [10.0003, 40]}, hz=hz, duty=duty)

    assert answer.broken == rules
    assert f" {hz:.2f} Hz" in answer.row("PWM frequency")


@pytest.mark.parametrize("lead", [1, 5, 24])
def test_a_pwm_that_starts_soon_after_the_file_does_has_started(check, lead):
    answer = check({"vled": [100 + lead - 0.5], "pwm": [100 + lead, 200]}, start=100)

    assert "0.50 ms BROKEN" in answer.row("VLED on to PWM on")


def test_a_pwm_that_runs_before_vled_and_before_the_file(check):
    assert check({"vled": [120], "pwm": [50, 200]}, start=100.2).broken == ["VLED on to PWM on"]


def test_a_file_that_ends_soon_after_the_pwm_stops(check):
    for duty in (50, 100):
        answer = check(moved(EDP_EDGES, "vled", 1, 316), duty=duty, end=317)
        assert answer.broken == ["PWM off to VLED off"]


@pytest.mark.parametrize(("hz", "duty"), [(1000, 50), (200, 5), (1000, 100)])
def test_no_part_of_a_legal_cycle_breaks_a_rule(check, hz, duty):
    rng = random.Random(hz + duty)
    near = [t + off for times in EDP_EDGES.values() for t in times for off in (-0.7, -0.001, 0, 2)]
    edges = moved(EDP_EDGES, "led_en", 1, 290)

    for start, end in [(200.7, 250.7), *(sorted(rng.sample(near, 2)) for _ in range(25))]:
        assert check(edges, hz=hz, duty=duty, start=start, end=end).broken == [], (start, end)


def frames(start, end, blanking):
    """DE at 60 Hz. A line takes 400 us here, to keep the files small."""
    tops = (start + i * 50 / 3 for i in range(round((end - start) * 0.06)))
    return [t for top in tops for t in pulses(top, top + 50 / 3 - blanking, 2500, 90)]


@pytest.mark.parametrize("blanking", [0.5, 10])
def test_de_serves_as_video(check, blanking):
    edges = EDP_EDGES | {"video": [50, 50.001, 95, 95.001, *frames(100, 400, blanking)]}

    answer = check(edges)
    assert "17 kept" in answer.last_line
    assert answer.row("T8").endswith("60.00 ms kept")
    assert answer.row("T10").endswith(f"{410 - edges['video'][-1]:.2f} ms kept")
    assert check(edges, start=216.5, end=283.2).broken == []
    assert check(moved(edges, "led_en", 0, 140)).broken == ["video on to LED_EN on"]

    lost = edges | {"video": [t for t in edges["video"] if not 199.99 < t < 216.66]}
    assert "light without video" in check(lost).broken


@pytest.mark.parametrize("rest", [0, 1])
def test_a_clock_in_a_session_serves_as_video(check, rest):
    """At 2 MHz: VDD is bit 0, and the clock is bit 1."""
    off, on = bytes([2 * rest]), bytes([1 + 2 * rest])
    data = off * 20_000 + on * 30_000 + b"\x03\x01\x01" * 100_001 + on * 61_000 + off * 20_000
    settings = ["samplerate=2 MHz", "unitsize=1", "probe1=vdd", "probe2=video"]

    answer = check(session(settings, {"logic-1-1": data}), panel="b156xtn04.3")
    assert answer.row("VDD on to video on").endswith("15.00 ms kept")
    assert answer.row("video off to VDD off").endswith("30.50 ms kept")
    assert answer.status == 0


def test_a_short_pause_in_a_clock_is_no_blanking(check):
    clock = [*pulses(100, 200, 2500, 50), *pulses(205, 400, 2500, 50)]

    assert "light without video" in check(EDP_EDGES | {"video": clock}).broken


def test_chatter_on_a_video_level_is_not_toggling(check):
    answer = check(added(EDP_EDGES, "video", *pulses(100.001, 100.2, 500_000, 50)))

    assert rows(answer) == rows(check(EDP_EDGES))


def test_what_happens_in_a_gap_of_the_data_is_not_kept(check):
    edges = {"vdd": [10, 410, 930, 1500], "video": [100, 400, 1000, 1490]}

    def without(start, end):
        cells = [(t, "X", "X") if start <= t < end else (t, *r) for t, *r in sampled(edges, 1)]
        return check(table(edges, cells))

    assert without(200, 250).row("T10").endswith("10.00 ms kept")
    assert without(200, 250).row("video without VDD").endswith("data missing not measured")
    assert without(1480, 1520).row("T10").endswith("data missing not measured")
    assert "missing, or over range, on VDD, video" in without(200, 250).out
    assert without(0, 5) == without(1550, 1561) == without(0, 0)


def test_a_moment_of_x_in_a_vcd_hides_no_edge(check):
    text = vcd({"video": [100], "led_en": [140]}).replace("#140000", "#139999 xb\n#140000")

    assert check(text).broken == ["video on to LED_EN on"]


@pytest.mark.parametrize(
    ("edges", "gap", "ending"),
    [
        ({"vdd": [0, 100, 200]}, (110, 120), "100.00 ms BROKEN 1x, first at 200.00 ms"),
        ({"vdd": [0, 100, 200]}, (95, 120), "80.00 ms BROKEN 1x, first at 200.00 ms"),
        ({"vdd": [0, 100, 200]}, (190, 210), "110.00 ms BROKEN 1x, first at 210.00 ms"),
        ({"vdd": [0, 100, 700]}, (110, 120), "data missing not measured"),
        ({"vdd": [0, 100, 700]}, (95, 300), "data missing not measured"),
        ({"vdd": [10], "hpd": [400]}, (300, 310), "290.00 ms BROKEN 1x, first at 300.00 ms"),
        ({"vdd": [10], "hpd": [400]}, (100, 110), "data missing not measured"),
        ({"video": [100], "led_en": [105]}, (90, 110), "0.00 ms BROKEN 1x, first at 110.00 ms"),
        ({"video": [100], "led_en": [165]}, (90, 170), "data missing not measured"),
    ],
)
def test_a_rule_is_broken_if_no_missing_data_could_keep_it(check, edges, gap, ending):
    rows = [(t, *("X" if gap[0] <= t < gap[1] else v for v in r)) for t, *r in sampled(edges, 1)]
    number = "T3" if "hpd" in edges else "T8" if "video" in edges else "T12"

    assert check(table(edges, rows)).row(number).endswith(ending)


def test_two_pulses_do_not_show_when_the_pwm_started(check):
    edges = {"pwm": [100, 300], "led_en": [121]}

    assert check(edges, hz=500, start=119.2, end=123).broken == []


@pytest.mark.parametrize(("dark", "broken"), [(300, []), (303, ["LED_EN off to video off"])])
def test_video_may_stop_in_its_blanking(check, dark, broken):
    edges = {"video": frames(25 - 25 / 3, 500, 0.9), "led_en": [230, dark]}

    assert edges["video"][-1] < 499.5
    assert check(edges, panel="b156xtn04.3").broken == broken
