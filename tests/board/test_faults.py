# SPDX-License-Identifier: GPL-2.0-only
"""Each regulator, GPIO and PWM call fails in turn."""

import pytest

from datasheets import EDP, LINKS, LVDS
from scenario import edges, lightings, shows_picture
from vboard.board import Board

PARTS = {"vdd": "VDD", "enable": "VDD", "vled": "VLED", "pwm": "PWM", "led_en": "LED_EN"}


def board(panel):
    return Board(panel, {"enable-gpios": "<&gpio 4 0>"}, pins={"load_switch": 1})


@pytest.mark.parametrize("panel", LINKS)
@pytest.mark.slow
def test_failure_to_switch_on_leaves_it_dark_until_the_next_modeset(run, panel):
    script = "load; on; off\n" + "".join(
        f"fault {part} 1 1; note {part}; on; note {part}-dark; off; on; note {part}-lit; off\n"
        for part in PARTS
    )
    # The panel bridge ignores a failed prepare, so an LVDS controller sends video regardless.
    unpowered = ["video-without-vdd", "vdd-to-video"] if panel == LVDS else []
    says = [f"failed to switch {name} on: " for name in PARTS.values()]
    result = run(board(panel), script, says=says, broken=unpowered)

    for part in PARTS:
        assert "led_en+" not in edges(result, part, f"{part}-dark")
        assert "led_en+" in edges(result, f"{part}-dark", f"{part}-lit")
    assert [result.verdict[key].breaks for key in unpowered] == [2] * len(unpowered)


@pytest.mark.slow
def test_passing_failure_to_switch_off_breaks_no_rule(run, panel):
    script = "load\n" + "".join(f"on; fault {part} 0 2; off\n" for part in PARTS)
    says = [f"failed to switch {name} off: .*; a retry worked" for name in PARTS.values()]
    result = run(board(panel), script + "on; fault vdd-in 0 1; off; on; off", says=[*says, says[0]])

    assert lightings(result) == len(PARTS) + 2


@pytest.mark.parametrize(
    ("part", "broken"),
    [
        ("vdd", ["video-to-vdd-off"]),
        ("vled", []),
        ("pwm", ["pwm-to-vled-off", "pwm-without-vdd"]),
        ("led_en", ["led-to-pwm-off", "light-to-video-off", "led_en-without-vdd"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.slow
def test_stuck_pin_breaks_only_its_own_rules_and_recovers(run, panel, part, broken):
    script = f"load; on; fault {part} 0 99; off; sleep 1; fault {part} 0 0; note cured; on; off"
    late = ["led-to-pwm-off"] * (panel == LVDS and part == "pwm")
    result = run(Board(panel), script, says=None, broken=broken + late)

    assert result.messages
    assert all(f"failed to switch {PARTS[part]} off" in line for line in result.messages)
    assert "led_en+" in edges(result, "cured")


def test_failed_brightness_write_is_reported_and_can_be_repeated(run, panel):
    script = """
        load; on; note dim; fault pwm 1 1; fails brightness 5; note again; brightness 5; note end
        brightness 0; fault led_en 1 1; fails brightness 5; brightness 5; off
    """
    result = run(Board(panel), script, says=["switch PWM on", "switch LED_EN on"])

    assert edges(result, "dim", "again") == []
    assert edges(result, "again", "end") == ["pwm_high"]
    assert lightings(result) == 2


def test_failing_edid_supply(run):
    script = "load; fault vedid 1 1; on; status; fault vedid 0 1; probe; probe; status; off"
    result = run(Board(LVDS), script, says=["switch VEDID on", "switch VEDID off"])

    assert result.output.index("edid: none") < result.output.index("edid: AUO")


@pytest.mark.parametrize(
    ("fault", "says"),
    [
        ("enable 0 1", ["switch VDD off: .*; a retry worked"]),
        ("led_en 0 3", ["switch LED_EN off: [^;]*$"]),
        ("pwm 0 1", ["switch the idle PWM"]),
        ("read 1 1", []),
    ],
    ids=["enable", "led_en", "pwm", "read"],
)
def test_failure_at_probe_does_not_fail_it(run, fault, says):
    result = run(board(EDP), f"fault {fault}; note probe; load; note loaded; on; off", says=says)

    assert result.recording.times(f"#fault-{'-'.join(fault.split()[:2])}")
    assert edges(result, "probe", "loaded") == []
    assert lightings(result) == 1


@pytest.mark.slow
def test_pin_that_reports_a_failure_and_moves_all_the_same_gives_light(run, panel):
    script = "load; fault led_en-late 1 1; on; note lit; off"

    assert shows_picture(run(Board(panel), script, says=["switch LED_EN on"]), "lit")
