# SPDX-License-Identifier: GPL-2.0-only
"""Turn a raw PWM line into "running or not", a frequency and a duty."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from typing import NamedTuple

from .events import MS, UNKNOWN, US, Event
from .probe import DEADLY, Probe
from .trace import Stretch, Trace

SLOWEST = 6 * MS  # longer than the slowest legal period
FASTEST_HZ, SHORTEST_PULSE = 10_000, 5 * US  # that are legal
COARSEST_SAMPLE = 25 * US  # that shows 20 kHz, the commonest wrong frequency
MOST_PERIODS = 100  # in one measurement
FEWEST_UNEVEN = 8  # fewer may be a change of setting, which cuts a period short
CLOCK_ERROR = 0.001


class Sight(NamedTuple):
    """How well the samples show a PWM. What they show is real, but there may be more."""

    sample_ns: float
    slow: bool  # the pulses may be the beat of a faster PWM with the samples
    faint: bool  # any number of pulses may have fallen between the samples
    paired: bool  # by peak detect, which misses no pulse, but may run them together
    ceiling: float  # in volts, if a pulse may be the mean of several and of their pauses

    def unseen(self, period: float) -> float:
        """How long a PWM may have run before or after pulses of this period."""
        if self.paired:
            return 2 * self.sample_ns * self.faint
        if self.faint or self.slow and not period:
            return math.inf
        return period if self.slow else 0


def sight(
    wire: Trace, is_cycle: Callable[[float, float], bool], probe: Probe | None, blurred: bool
) -> Sight:
    def pulses() -> Iterator[tuple[float, float]]:
        return chain.from_iterable(line.pulses() for line in wire.stretches())

    def some(count: int, high: bool, least: float = 0, most: float = math.inf) -> bool:
        """There are so many pulses or pauses, of a width between these numbers of samples."""
        runs = pulses() if high else ((a[1], b[0]) for a, b in pairwise(pulses()))
        least, most = least * step, most * (step or 1e-9)
        return sum(islice((1 for a, b in runs if least <= b - a < most), count)) == count

    # The first and the last pulse may be cut short. With none, a legal one may still hide.
    step, coarse = wire.sample_ns, wire.sample_ns > COARSEST_SAMPLE
    faint = some(3, True, most=1.5) or step > SHORTEST_PULSE and not some(1, True, 1.5)
    # A timescale is no sample rate, so a line that is high once in each cycle is just that.
    level = not wire.sampled and all(is_cycle(a[0], b[0]) for a, b in pairwise(pulses()))

    if not probe or not wire.sampled:
        return Sight(step, coarse and not level, faint, False, 0)

    # Is there a sample within a pulse, in case each is a mean? A coarse mean ripples, and the
    # ripple looks like pulses; but not with long pauses too, and not at full height.
    sharp = not probe.averaged and probe.peak >= probe.swing or some(3, False, 3.5)
    full = some(3, True, 3.5) and sharp if coarse else some(1, True, 2.5)
    full |= probe.paired and not all(line.level for line in wire.stretches())
    flat = blurred or not some(1, False, 1.5) or some(3, False, most=1.5)
    faint |= blurred or probe.averaged and not full
    ceiling = probe.top * flat if full else DEADLY
    return Sight(step, coarse and not probe.paired, faint, probe.paired, ceiling)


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

    def events(self, sight: Sight) -> Iterator[Event]:
        if not self.length or not self.steady and self.count < FEWEST_UNEVEN:
            return
        hz, duty = 1e9 * self.count / self.length, 100 * self.high / self.length
        error = sight.sample_ns / max(self.length - sight.sample_ns, 1)
        below = above = hz * max(error, CLOCK_ERROR)
        pauses_lost = self.length - self.high < 1.5 * sight.sample_ns * self.count
        may_be_beat = (hz + FASTEST_HZ) * sight.sample_ns >= 1e9 and not sight.paired
        if sight.faint or pauses_lost or may_be_beat:
            above += 2 * FASTEST_HZ
        yield Event(int(self.ns), "pwm_hz", hz, below, above)

        below = above = max(error * (100 * self.count + duty), 100 * CLOCK_ERROR)
        if sight.faint:  # pulses of under two samples, as often as is legal
            above = max(above, 100 * 2 * sight.sample_ns * FASTEST_HZ / 1e9)
        yield Event(int(self.ns), "pwm_duty", duty, below, min(above, 100 - duty))


def decode(
    line: Stretch, sight: Sight, is_cycle: Callable[[float, float], bool]
) -> Iterator[Event]:
    """`is_cycle` says whether the panel or its light went off and on between two times."""
    sample_ns = sight.sample_ns

    def alike(a: float, b: float) -> bool:
        shorter = a if a < b else b
        return abs(a - b) <= 2 * sample_ns + shorter / (5 if shorter > SLOWEST else 50)

    never = [(math.inf, math.inf)] * 2
    running, run = None, None
    before, period = math.nan, 0.0  # the last period, and the last that repeated

    pulses = chain(line.pulses(), never)
    for ((rise, fall), (again, _)), (_, (later, _)) in pairwise(pairwise(pulses)):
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
            yield from run.events(sight)
            run = None

        if not running:
            # A low start that fits between two pulses does not show whether the PWM ran.
            low = again - fall + 2 * sample_ns if steady or length <= SLOWEST else 0
            unseen = sight.unseen(later - again if later - again <= SLOWEST else 0)
            if running is None and rise - line.start > low:
                yield Event(int(line.start), "pwm", 0, 0, unseen if unseen == math.inf else 0)
            yield Event(int(rise), "pwm", 1, sample_ns + unseen)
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
            if again == math.inf and (line.end <= due or fall == line.end):
                yield Event(int(fall), "pwm", UNKNOWN)
                return
            idle = max(0, rise + period - fall)
            yield Event(int(fall), "pwm", 0, sample_ns, sight.unseen(period), idle)
            running, period = False, 0

    if running is None:
        yield Event(int(line.start), "pwm", 0, 0, sight.unseen(0))
    yield Event(int(line.end), "pwm", UNKNOWN)
