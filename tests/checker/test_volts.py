# SPDX-License-Identifier: GPL-2.0-only
"""Ramps and levels. The limits are typed in from sections 5.1.1, 5.1.2, 5.2.2 and 6.4."""

import math
import random
import re

import pytest

from datasheets import EDP, LVDS
from waveforms import Pin, line, rail, scope, table


@pytest.mark.parametrize(
    ("panel", "name", "kind", "number", "least"),
    [
        (EDP, "vdd", "rise", "T1", 0.5),
        (EDP, "vdd", "fall", "T11", None),
        (EDP, "vled", "rise", "T13", 0.5),
        (EDP, "vled", "fall", "T18", 0.5),
        (LVDS, "vdd", "rise", "T1", 0.5),
        (LVDS, "vled", "rise", "T12", 0.5),
    ],
)
def test_ramp(check, panel, name, kind, number, least):
    title = f"{name.upper()} {kind}"
    for ms, broken in [(0.4, bool(least)), (0.5, False), (10, False), (10.1, True)]:
        volts = rail(3.3 if name == "vdd" else 12, **{kind: ms})
        answer = check(scope(**{name: volts}), "--rails", panel=panel)

        assert answer.broken == [title] * broken
        assert answer.row(title).startswith(f"{number} {title}")
        assert f" {ms:.2f} ms" in answer.row(title)
        assert ("assumed" in answer.row(title)) == (panel == LVDS)


@pytest.mark.parametrize(
    ("panel", "name", "title", "least", "most"),
    [
        ("b156han02.1", "vdd", "VDD level", 3.0, 3.6),
        ("b156xtn04.3", "vdd", "VDD level", 3.0, 3.6),
        ("b156han02.1", "vled", "VLED level", 5, 21),
        ("b156zan03.1", "vled", "VLED level", 9, 21),
        ("b173han04.2", "vled", "VLED level", 6, 21),
        ("b156xtn04.3", "vled", "VLED level", 6, 21),
        ("b156zan03.1", "hpd", "HPD high level", 2.25, 3.6),
        ("b156han02.1", "pwm", "PWM high level", 2.5, 5.5),
        ("b156xtn04.3", "led_en", "LED_EN high level", 2.5, 5.5),
        ("b173han04.2", "pwm", "PWM high level", 3.0, 3.3),
        ("b173han04.2", "led_en", "LED_EN high level", 3.0, 3.3),
    ],
)
def test_level(check, panel, name, title, least, most):
    for volts in (least / 2, least * 0.98, least, most, most * 1.02):
        signal = Pin(volts, 5, 45, 250, 0.5) if name == "pwm" else rail(volts)
        answer = check(scope(0.1, **{name: signal}), "--rails", panel=panel)

        assert answer.broken == [title] * (not least <= volts <= most)
        shown = answer.row(title).split(" V ")[1]
        assert float(shown) == pytest.approx(volts, abs=0.011)


@pytest.mark.parametrize(
    ("name", "volts", "factor", "first"),
    [("vdd", 3.3, 1000, 0), ("vdd", 3.3, 10, 0), ("vled", 12, 10, 0), ("vled", 12, 0.1, 1)],
)
def test_a_wrong_unit_or_probe_factor_is_named_with_its_cure(check, name, volts, factor, first):
    text = scope(0.1, noise=factor / 50, **{name: rail(volts * factor)})
    title, answer = f"{name.upper()} level", check(text, "--rails", f"--scale={name}=2")
    assert first or answer.row(title).endswith("needs --scale not measured")
    assert (answer.status, answer.verdict(f"{name.upper()} rise")) == (first, "kept")

    flags = re.search(r"add (--scale) (\S+)", check(text, "--rails").out).groups()
    shown = check(text, "--rails", *flags).row(title).split()
    assert (float(shown[-3]), shown[-1]) == (pytest.approx(volts, rel=0.01), "kept")


def test_what_a_fault_of_the_board_could_give_is_a_verdict(check):
    assert check(scope(vdd=rail(21)), "--rails").broken == ["VDD level"]
    assert "--scale" not in check(scope(vdd=lambda t: 50 if t == 20 else 3.3), "--rails").out
    for bad in ("vdd", "vdd=0", "vdd=nan", "vcc=10"):
        with pytest.raises(SystemExit, match="2"):
            check("", "--scale", bad)


@pytest.mark.parametrize(
    ("volts", "offset", "said"), [(3.3, 0.08, 1), (3.0, -0.1, 1), (3.5, 0.08, 0), (3.5, -0.1, 0)]
)
def test_an_offset_that_explains_a_broken_level_is_named(check, volts, offset, said):
    pin = Pin(volts, 10, 50)
    answer = check(scope(noise=0.02, led_en=lambda t: pin(t) + offset), panel="b173han04.2")

    assert answer.broken == ["LED_EN high level"]
    assert (f"LED_EN reads {offset:.2f} V while it is low" in answer.out) == said


@pytest.mark.parametrize(("low", "broken"), [(0.5, []), (0.7, ["PWM low level"])])
def test_low_level_of_a_pwm_that_rings(check, low, broken):
    def pwm(t):
        sample = round(t * 100) % 100
        return {0: 5.9, 30: 1.0}.get(sample, 3.3 if sample < 30 else low)

    answer = check(scope(0.01, end=10, pwm=pwm))
    assert answer.broken == broken
    assert answer.row("PWM high level").endswith("3.30 V kept")
    assert answer.row("PWM duty").endswith("30.00 % kept")


@pytest.mark.parametrize(("ms", "broken"), [(9.6, []), (10.6, ["VDD rise", "VDD fall"])])
def test_noise_neither_shortens_nor_lengthens_a_curved_ramp(check, ms, broken):
    def vdd(t):
        charge = 1 - math.exp(-max(t - 5, 0) * math.log(9) / ms)
        return 3.3 * charge * math.exp(-max(t - 95, 0) * math.log(9) / ms)

    assert check(scope(0.02, end=130, noise=0.04, vdd=vdd), "--rails").broken == broken


@pytest.mark.parametrize(
    ("volts", "broken"),
    [(3.05, ""), (2.8, "VDD level"), (4.2, "VDD level"), (0.8, "VDD off to VDD on")],
)
def test_a_short_dip_or_surge(check, volts, broken):
    vdd = line((5, 0), (7, 3.3), (30, 3.3), (30.6, volts), (31, volts), (31.6, 3.3))

    assert check(scope(vdd=vdd), "--rails").broken == [broken] * bool(broken)


def test_a_rail_that_never_runs_down(check):
    vdd = line((5, 0), (7, 3.3), (30, 3.3), (32, 0.6))

    assert check(scope(vdd=vdd), "--rails").broken == ["VDD fall"]


def test_vled_may_step_between_battery_and_adapter(check):
    vled = line((5, 0), (7.5, 9.5), (80, 9.5), (85, 20), (300, 20), (305, 0))

    answer = check(scope(0.1, end=320, vled=vled), "--rails")
    assert answer.row("VLED level").endswith("9.50 to 20.00 V kept")
    assert answer.row("VLED rise").endswith("2.00 ms kept")
    assert answer.row("VLED fall").endswith("4.00 ms kept")


def test_gaps_run_from_90_percent_and_the_off_time_from_10(check):
    def cycle(off_time):
        """From 10% on the way down, at 39 ms, to 10% on the way up."""
        up = 39 + off_time - 1
        vdd = line((5, 0), (15, 3.3), (30, 3.3), (40, 0), (up, 0), (up + 10, 3.3))
        hpd = line((23.9, 0), (24, 3), (29, 3), (29.1, 0))
        return check(scope(0.2, end=570, vdd=vdd, hpd=hpd), "--rails")

    assert cycle(500).row("VDD on to HPD on").endswith("10.00 ms kept")
    assert re.search(r" 500.00 ms \+/-0.4\d kept$", cycle(500).row("VDD off to VDD on"))
    assert cycle(499).broken == ["VDD off to VDD on"]


def test_a_ramp_that_the_file_cuts_is_not_kept(check):
    vdd = rail(3.3, rise=8, fall=8, on=5, off=45)
    for cut in (6, 9, 11, 13, 14.5):
        for part, title in (({"end": cut}, "VDD rise"), ({"start": 60 - cut}, "VDD fall")):
            answer = check(scope(0.1, **part, vdd=vdd), "--rails")
            assert (answer.broken, answer.row(title)[-12:]) == ([], "not measured"), part

    assert check(scope(0.1, start=8, end=52, vdd=vdd), "--rails").broken == []
    assert check(scope(0.1, end=20, vdd=rail(3.3, rise=20)), "--rails").broken == ["VDD rise"]


def test_a_step_between_two_slow_samples_is_not_kept(check):
    answer = check(scope(1, vdd=rail(3.3, rise=0.01)), "--rails")

    assert answer.row("VDD rise").endswith("needs 40 kS/s not measured")


def test_a_flat_line_keeps_its_level_only_if_it_is_fixed(check):
    def flat(volts, *args):
        return check(scope(noise=0.02, vled=lambda t: volts), "--rails", *args).status

    assert [flat(0), flat(12), flat(12, "--fixed", "vled"), flat(24)] == [2, 2, 0, 1]


def test_crosstalk_on_a_dead_probe_is_no_signal(check):
    hpd = line((29.99, 0), (30, 1.1), (30.01, 0))

    assert check(scope(vdd=rail(3.3), hpd=hpd), "--rails").broken == ["HPD high level"]


def test_an_enable_input_is_not_judged_as_a_rail(check):
    answer = check(scope(vdd=rail(1.8, 0.01, 0.01), hpd=rail(3, 0.01, 0.01, on=30)))

    assert answer.row("VDD on to HPD on").endswith("25.00 ms kept")
    assert (answer.status, "add --rails" in answer.out) == (0, True)
    assert "VDD level" in answer.last_line


@pytest.mark.parametrize("mark", ["\u221e", "Infinity", "9.9E+37"])
def test_a_level_that_goes_over_range_is_not_kept(check, mark):
    vdd = line((5, 0), (7, 3.3), (30, 3.3), (30.01, 9), (40, 9), (40.01, 3.3))

    answer = check(scope(vdd=vdd).replace(",9.000", f",{mark}"), "--rails")
    assert answer.row("VDD level").endswith("data missing not measured")


@pytest.mark.parametrize(("fed", "broken"), [(0.2, []), (1.0, ["VDD off to VDD on"])])
def test_vdd_that_is_fed_back_during_its_off_time(check, fed, broken):
    on, again, hump = rail(3.3), rail(3.3, on=565, off=700), rail(fed, on=150, off=500)
    capture = scope(0.2, end=620, noise=0.02, vdd=lambda t: on(t) + hump(t) + again(t))

    assert check(capture, "--rails").broken == broken


@pytest.mark.parametrize(("volts", "broken"), [(3.325, []), (3.4, ["LED_EN high level"])])
def test_level_between_two_steps_of_a_scope(check, volts, broken):
    rng, pin = random.Random(1), rail(volts, 0.01, 0.01)
    capture = scope(led_en=lambda t: round((pin(t) + rng.gauss(0, 0.04)) / 0.08) * 0.08)

    assert check(capture, panel="b173han04.2").broken == broken


def test_noise_is_not_averaged_for_longer_than_the_level_lasts(check):
    on, again = Pin(3.4, 30, 80), Pin(3.4, 580)
    text = scope(4, end=596, noise=0.25, vdd=lambda t: on(t) + again(t))

    assert check(text, "--rails").broken == []


def test_a_glimpse_of_a_ramp_shows_no_level(check):
    assert check(scope(0.01, start=51, end=52.1, vdd=rail(3.3, fall=8)), "--rails").broken == []


def test_undervoltage_line_is_not_in_microvolts(check):
    capture = table(["vdd_uv"], [(0, 0), (10, 1), (100, 0), (700, 1), (800, 1)])

    assert check(capture, "--map", "vdd=vdd_uv").row("VDD off to VDD on").endswith("600.00 ms kept")


@pytest.mark.parametrize("step", [0.1, 0.005])
@pytest.mark.parametrize(
    ("level", "ms", "broken"),
    [(3.1, 8, []), (2.9, 8, ["VDD level"]), (3.3, 12.5, ["VDD rise", "VDD fall"])],
)
def test_two_codes_of_noise_at_2_volts_a_division(check, step, level, ms, broken):
    vdd = rail(level, ms, ms, off=55)
    answer = check(scope(step, end=80, noise=0.16, code=0.08, vdd=vdd), "--rails")

    assert answer.broken == broken
    assert broken or {answer.verdict(f"VDD {row}") for row in ("rise", "level", "fall")} == {"kept"}
    assert float(answer.out.split("noise is ")[1][:4]) == pytest.approx(0.16, abs=0.04)


def test_a_value_that_noise_leaves_open_is_shown_with_its_doubt(check):
    answer = check(scope(0.1, noise=0.16, vdd=rail(3.3, rise=10.3)), "--rails")

    assert re.search(r"ms \+/-\d\.\d\d not measured$", answer.row("VDD rise"))


def test_noise_hides_no_deep_dip(check):
    vdd = line((5, 0), (7, 3.3), (30, 3.3), (30.1, 2.4), (31, 2.4), (31.1, 3.3))

    assert check(scope(noise=0.16, vdd=vdd), "--rails").broken == ["VDD level"]


def test_noise_that_is_slower_than_the_samples(check):
    rng, vdd, noise = random.Random(1), rail(3.05, off=150), [0]

    def filtered(t):
        noise[0] += rng.gauss(0, 0.1) - noise[0] / 5
        return vdd(t) + noise[0]

    assert check(scope(0.02, end=160, code=0.08, vdd=filtered), "--rails").broken == []


def test_noise_on_a_slow_edge_of_a_pin_makes_no_pulses(check):
    capture = scope(0.001, 0, 30, 0.16, vdd=line((5, 3.3), (5.1, 0)), hpd=line((5, 3.3), (17, 0)))

    assert check(capture, "--glitch", "0").broken == []


def test_a_quiet_scope_may_be_half_a_code_off(check):
    answer = check(scope(0.01, code=0.16, vdd=rail(3.601, 8, 8)), "--rails")

    assert answer.row("VDD level").endswith("3.68 V +/-0.12 not measured")


def test_a_pwm_that_is_lost_in_noise_is_not_judged(check):
    answer = check(scope(0.01, noise=0.45, pwm=lambda t: 2.5 * (t % 1 < 0.5), led_en=rail(3.3)))

    assert (answer.broken, answer.verdict("PWM frequency")) == ([], "not measured")
    assert "PWM is lost in noise" in answer.out


def test_nor_is_a_rail(check):
    answer = check(scope(noise=1.2, vdd=rail(3.3)), "--rails")

    assert (answer.status, "VDD is lost in noise" in answer.out) == (2, True)


@pytest.mark.parametrize("noise", [0, 0.16])
@pytest.mark.parametrize(("rest", "verdict"), [(0.2, "kept"), (0.8, "BROKEN"), (1.4, "BROKEN")])
def test_vdd_rests_near_zero_before_it_rises(check, noise, rest, verdict):
    answer = check(scope(noise=noise, vdd=line((20, rest), (22, 3.3))), "--rails")

    assert answer.verdict("VDD resting level") == verdict
    assert answer.broken == ["VDD resting level"] * (verdict == "BROKEN")
