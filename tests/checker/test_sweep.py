# SPDX-License-Identifier: GPL-2.0-only
"""Seeded boards with one fault or none, on 8-bit scopes of every mode, noise and sample rate.

The limits are typed in from B156ZAN03.1 v1.0, sections 5.1.1, 5.1.2, 5.2.2 and 6.4.
SWEEP= sets the number of boards in the long run.
"""

import math
import os
import random
from collections import Counter

import pytest

from waveforms import Pin, de, scope

# By row: the legal values to draw from, both ends included, and the faults.
POWER = {
    "VDD resting level": ((0, 0.15), [0.8, 1.2]),
    "VDD rise": ((0.5, 10), [0.2, 13, 20]),
    "VDD level": ((3.0, 3.6), [2.5, 2.85, 3.8]),
    "VDD on to HPD on": ((20, 200), [210]),
    "HPD high level": ((2.25, 3.6), [2.0, 4.0]),
    "VDD fall": ((0.1, 10), [13, 20]),
    "VDD off to VDD on": ((500, 520), [100, 485]),
}
LIGHT = {
    "VLED rise": ((0.5, 10), [0.2, 13]),
    "VLED level": ((9, 21), [8.4, 22.5]),
    "VLED on to PWM on": ((10, 14), [3, 8]),
    "PWM on to LED_EN on": ((10, 14), [3, 8]),
    "PWM frequency": ((200, 10_000), [150, 12_000, 20_000, 20_000]),
    "PWM duty": ((5, 100), [2, 4]),
    "PWM high level": ((2.5, 5.5), [2.2, 6]),
    "LED_EN high level": ((2.5, 5.5), [2.2, 6]),
    "LED_EN off to PWM off": ((10, 14), [2]),
    "PWM off to VLED off": ((10, 14), [2]),
    "VLED fall": ((0.5, 10), [0.2, 13]),
}
VIDEO = {
    "HPD on to video on": ((0, 20), [-20]),
    "video on to LED_EN on": ((50, 70), [5, 30]),
    "LED_EN off to video off": ((0, 20), [-40]),
}
# The pixels and lines of the four EDIDs' modes, and the longest blanking of the B156HAN02.1.
TIMINGS = [(3840, 4000, 2160, 2222), (1920, 2100, 1080, 1142), (1920, 2086, 1080, 1126)]
TIMINGS += [(1366, 1572, 768, 816), (1920, 2000, 1080, 3080)]
MODES = ["plain", "plain", "average", "average", "min max", "max min"]


def ramp(ms, curved, at_90, rising):
    """From 0 to 1 or back, straight or as an RC does, with `ms` between 10% and 90%."""
    tau = ms / math.log(9)
    lead = (tau * math.log(10 if rising else 1 / 0.9)) if curved else ms * (9 if rising else 1) / 8

    def share(t):
        t = max(t - at_90 + lead, 0)
        done = 1 - math.exp(-t / tau) if curved else min(t * 0.8 / ms, 1)
        return done if rising else 1 - done

    return share


def power(board, rng):
    """VDD comes up, goes down and comes up again. HPD falls as slowly."""
    curved, rise, fall = rng.random() < 0.5, board["VDD rise"], board["VDD fall"]
    on = 30 + rise * 1.2 + rng.random()
    hpd = on + board["VDD on to HPD on"]
    off = max(hpd + 30, on + 6 * rise)
    again = off + fall + board["VDD off to VDD on"] + rise
    up, down = ramp(rise, curved, on, True), ramp(fall, curved, off, False)
    up_again, fades = ramp(rise, curved, again, True), ramp(min(fall, 10), curved, off, False)

    def vdd(t):
        level = board["VDD level"] * (up(t) * down(t) + up_again(t))
        return max(level, board["VDD resting level"] * (t < on))

    channels = {"vdd": vdd, "hpd": lambda t: board["HPD high level"] * (t > hpd) * fades(t)}
    # The file ends before the second HPD is due.
    return channels, again + min(6 * rise + 15, 150), rng.choice([1, 2, 5, 10, 20])


def light(board, rng):
    """The PWM starts with a whole pulse. Its stop is where the judging of T16 and T17 meets."""
    curved, period = rng.random() < 0.5, 1000 / board["PWM frequency"]
    high = period * board["PWM duty"] / 100
    on = 5 + board["VLED rise"] * 1.2 + rng.random()
    start = on + board["VLED on to PWM on"]
    lit = start + board["PWM on to LED_EN on"]
    stop = start + period * math.ceil((lit + 40 - start) / period)
    dark = stop - board["LED_EN off to PWM off"]
    off = stop - period + high + board["PWM off to VLED off"]
    up = ramp(board["VLED rise"], curved, on, True)
    down = ramp(board["VLED fall"], curved, off, False)
    channels = {
        "vled": lambda t: board["VLED level"] * up(t) * down(t),
        "pwm": Pin(board["PWM high level"], start, stop, 1000 / period, high / period),
        "led_en": Pin(board["LED_EN high level"], lit, dark),
    }
    rate = rng.choice([1, 2, 5, 10, 20, 25, 31.25, 50, 100, 100, 250]) * rng.choice([1, 1, 1.0004])
    return channels, off + 2 * board["VLED fall"] + 10, rate


def video(board, rng):
    """A real DE, for whole frames. Some of the rates are close to a fraction of its line rate."""
    start, timing = 25 + rng.random(), rng.choice(TIMINGS)
    stop = start + 50 / 3 * (rng.randint(8, 12) + timing[2] / timing[3])
    lit, dark = start + board["video on to LED_EN on"], stop - board["LED_EN off to video off"]
    channels = {
        "hpd": Pin(3.3, start - board["HPD on to video on"]),
        "video": de(start, stop, *timing),
        "led_en": Pin(3.3, lit, dark),
    }
    beat = timing[3] * 0.06 / rng.choice([2, 2.5, 7, 24, 50]) * rng.uniform(0.999, 1.001)
    rate = rng.choice([0.2, 0.5, 1, 1, 2, 2.5, 5, 10, 20.011, 50.021, beat, beat, beat])
    return channels, stop + 60, rate


def judged(check, seed):
    """The row with the fault, if any, and the verdict of each row."""
    rng = random.Random(seed)
    scene, rows = rng.choice([(power, POWER), (light, LIGHT), (light, LIGHT), (video, VIDEO)])
    board = {
        row: rng.choice([*legal, *(rng.uniform(*legal) for _ in range(4))])
        for row, (legal, _) in rows.items()
    }
    if scene is light and rng.random() < 0.5:
        board["PWM frequency"] = rng.choice([200, 500, 990, 1000, 1002, 2000, 5000])
    fault = rng.choice([*rows, *[None] * (len(rows) // 2)])
    if fault:
        board[fault] = rng.choice(rows[fault][1])
    if fault == "PWM frequency":  # which a line that is always high has not
        board["PWM duty"] = min(board["PWM duty"], 95)

    channels, end, rate = scene(board, rng)
    code = rng.choice([0.5, 1, 2] if scene is power else [1, 2, 5]) / 25  # 25 codes a division
    noise = code * rng.choice([0.3, 0.5, 1, 2, 2])
    mode = rng.choice(MODES)
    answer = check(scope(1 / rate, 0, end, noise, code, seed, mode, **channels), "--rails")

    said = f"seed {seed}: {fault}, {mode}, {rate} kS/s, {noise} V rms, {board}\n{answer.out}"
    return fault, {row: answer.verdict(row) for row in rows}, answer, said


def sweep(check, seeds):
    counts = Counter()
    for seed in seeds:
        fault, verdicts, answer, said = judged(check, seed)
        also = "light without video" * (fault == "LED_EN off to video off")
        assert set(answer.broken) <= {fault, also}, f"a false failure at {said}"
        assert verdicts.get(fault) != "kept", f"a false pass at {said}"
        counts.update(("fault" if row == fault else "legal", v) for row, v in verdicts.items())
    print(f"{len(seeds)} boards:", dict(sorted(counts.items())))

    # A checker that gave up on everything would come this far.
    assert counts["fault", "BROKEN"] > counts["fault", "not measured"]
    assert counts["legal", "kept"] > counts["legal", "not measured"]


def test_no_false_pass_and_no_false_failure(check):
    sweep(check, range(60))


@pytest.mark.slow
def test_the_same_on_many_more_boards(check):
    sweep(check, range(60, 60 + int(os.environ.get("SWEEP", 100))))
