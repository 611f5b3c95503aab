# SPDX-License-Identifier: GPL-2.0-only
"""Each rule is kept at its limit and broken just beyond it."""

import tracemalloc
from xml.etree import ElementTree

import pytest

from panelcheck import capture
from panelcheck.judge import judge
from panelcheck.limits import rules_for
from waveforms import EDP_EDGES, LVDS_EDGES, panel_check, vcd

LVDS = "b156xtn04.3"


@pytest.fixture
def check(tmp_path):
    def check(edges, *args, panel="b156zan03.1", **pwm):
        (tmp_path / "in.vcd").write_text(vcd(edges, **pwm))
        return panel_check(tmp_path / "in.vcd", *args, panel=panel)

    return check


def moved(edges, name, index, ms):
    return edges | {name: [ms if i == index else t for i, t in enumerate(edges[name])]}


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
    assert check(moved(edges, name, index, limit), panel=panel, duty=100).status == 0

    answer = check(moved(edges, name, index, limit + step / 1000), panel=panel, duty=100)
    assert (answer.status, answer.broken) == (1, [rule])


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


def test_vdd_that_is_still_on_when_the_capture_ends(check):
    assert check(LONG | {"vdd": [10]}).broken == ["video off to VDD off"]


@pytest.mark.parametrize(
    ("panel", "hz", "duty", "rules"),
    [
        ("b156zan03.1", 200, 5, []),
        ("b156zan03.1", 10_000, 5, []),
        ("b156zan03.1", 100, 50, ["PWM frequency"]),
        ("b156zan03.1", 40_000, 40, ["PWM frequency"]),
        ("b156zan03.1", 500, 2, ["PWM duty"]),
        ("b156han02.1", 500, 1, []),
        ("b156han02.1", 500, 0.5, ["PWM duty"]),
        ("b156han02.1", 1000, 4, ["PWM duty"]),
    ],
)
def test_raw_pwm(check, panel, hz, duty, rules):
    answer = check(EDP_EDGES, panel=panel, hz=hz, duty=duty)

    assert answer.broken == rules
    assert f" {hz:.2f} Hz" in answer.row("PWM frequency")
    assert f" {duty:.2f} %" in answer.row("PWM duty")


@pytest.mark.parametrize(
    ("name", "label"), [("vdd", "VDD"), ("video", "video"), ("pwm", "PWM"), ("led_en", "LED_EN")]
)
def test_a_missing_signal_is_never_a_pass(check, name, label):
    answer = check({key: times for key, times in EDP_EDGES.items() if key != name})

    rows = [line for line in answer.out.splitlines() if label in line]
    assert len(rows) >= 3
    assert all(row.endswith("not measured") for row in rows)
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


def test_svg_labels_the_gaps_and_keeps_a_file_name_as_text(tmp_path):
    path = tmp_path / "<script>&\x01.vcd"
    path.write_text(vcd(moved(EDP_EDGES, "led_en", 0, 140)))

    assert panel_check(path, "--svg", tmp_path / "out.svg").status == 1
    texts = [e for e in ElementTree.parse(tmp_path / "out.svg").iter() if e.tag.endswith("text")]
    assert "(<script>&?.vcd)" in texts[0].text
    colour = {e.text: e.get("fill") for e in texts}
    assert colour["T8"] == colour["40.0 ms"] != colour["T12"]


def test_memory_does_not_grow_with_the_capture(tmp_path):
    peaks = []
    for repeat in (5, 5, 50):
        path = tmp_path / "long.vcd"
        path.write_text(vcd(EDP_EDGES | {"reset": [1550, 1551]}, repeat=repeat))
        tracemalloc.start()
        verdict = judge("b156zan03.1", capture.read(path, {}), rules_for("b156zan03.1"))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert verdict["video-to-light"].count == repeat

    assert peaks[2] < peaks[1] * 1.2
