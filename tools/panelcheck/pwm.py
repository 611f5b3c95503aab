# SPDX-License-Identifier: GPL-2.0-only
"""Turn a raw PWM line into "running or not", a frequency and a duty."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from .events import MS, UNKNOWN, Event
from .trace import Stretch

SLOWEST = 6 * MS  # longer than the slowest legal period
MOST_PERIODS = 100  # in one measurement
FEWEST_UNEVEN = 8  # fewer may be a change of setting, which cuts a period short
CLOCK_ERROR = 0.001


@dataclass(slots=True)
class _Run:
    """Periods that are measured together, so that one sample of error is shared by all."""

    ns: float
    steady: bool
    first_period: float
    first_high: float
    count: int = 0
    length: float = 0
    high: float = 0

    def events(self, sample_ns: float) -> Iterator[Event]:
        if self.length and (self.steady or self.count >= FEWEST_UNEVEN):
            hz, error = 1e9 * self.count / self.length, sample_ns / self.length
            duty_error = max(error * self.count, CLOCK_ERROR)
            yield Event(int(self.ns), "pwm_hz", hz, hz * max(error, CLOCK_ERROR))
            yield Event(int(self.ns), "pwm_duty", 100 * self.high / self.length, 100 * duty_error)


def is_faint(line: Stretch, sample_ns: float) -> bool:
    """It has pulses of one sample. Others like them may be missing, and look like a stop."""
    single = (1 for rise, fall, level in line.runs() if level and fall - rise < 1.5 * sample_ns)
    return sum(islice(single, 3)) == 3  # the first and the last may be cut short


def decode(
    line: Stretch, sample_ns: float, is_cycle: Callable[[float, float], bool]
) -> Iterator[Event]:
    """`is_cycle` says whether the panel or its light went off and on between two times."""

    def alike(a: float, b: float) -> bool:
        shorter = a if a < b else b
        return abs(a - b) <= 2 * sample_ns + shorter / (5 if shorter > SLOWEST else 50)

    pulses = ((rise, fall) for rise, fall, level in line.runs() if level)
    never = [(math.inf, math.inf)] * 2
    running, run = None, None
    before, period = math.nan, 0.0  # the last period, and the last that repeated

    for ((rise, fall), (again, _)), (_, (later, _)) in pairwise(pairwise(chain(pulses, never))):
        length = again - rise if rise > line.start else math.nan
        steady = alike(length, before) or alike(length, later - again)
        steady = steady and (length <= SLOWEST or not is_cycle(rise, again))
        stops = not steady and again - fall > max(2 * period, SLOWEST)
        full = not steady and fall - rise > SLOWEST
        before, period = length, length if steady else period

        if run and (
            stops
            or full
            or steady != run.steady
            or run.count == MOST_PERIODS
            or (steady and not alike(length, run.first_period))
            or (steady and abs(fall - rise - run.first_high) > sample_ns + length / 1000)
        ):
            yield from run.events(sample_ns)
            run = None

        if not running:
            # A low start that fits between two pulses does not show whether the PWM ran.
            low = again - fall + 2 * sample_ns if steady or length <= SLOWEST else 0
            if running is None and rise - line.start > low:
                yield Event(int(line.start), "pwm", 0)
            yield Event(int(rise), "pwm", 1)
            running = True
        if full:
            yield Event(int(rise), "pwm_duty", 100)
        elif not stops and rise > line.start:
            run = run or _Run(rise, steady, length, fall - rise)
            run.count += 1
            run.length += length
            run.high += fall - rise

        if stops:
            # Nor does an end before the next pulse is due show whether it stopped.
            due = rise + (period * 1.02 + 2 * sample_ns if period else SLOWEST)
            if again == math.inf and (line.end <= due or line.level(line.end)):
                yield Event(int(fall), "pwm", UNKNOWN)
                return
            # It stopped between its last edge and the pulse that did not come.
            yield Event(int(fall), "pwm", 0, max(0, rise + period - fall))
            running, period = False, 0

    if running is None:
        yield Event(int(line.start), "pwm", 0)
    yield Event(int(line.end), "pwm", UNKNOWN)
