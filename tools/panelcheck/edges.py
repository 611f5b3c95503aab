# SPDX-License-Identifier: GPL-2.0-only
"""From what a probe saw to what the line meant: thresholds, glitches and toggling video."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise

from .events import MS, UNKNOWN, US
from .pwm import SLOWEST
from .trace import Run, Sample, Stretch, Trace

Train = tuple[float, float]  # the first and last edge of a time in which a line keeps toggling
NEVER = math.inf, math.inf

LONGEST_CHATTER = 100  # times the filter's width; a longer burst is a signal
SHORTEST_TRAIN = 8  # so many pulses or edges in a row are no accident
SLOWEST_TOGGLE = 1 * MS
SHORTEST_TOGGLING = 100 * US
SURELY_TOGGLING = 10 * MS
LONGEST_BLANKING = 12 * MS  # B156HAN02.1 v1.0, 6.3: 2000 of 3080 lines at 60 Hz
SHORTEST_FRAME, LONGEST_FRAME = 13 * MS, 25 * MS
SHORTEST_LINE = 7 * US  # B156ZAN03.1 v1.0, 6.3: 4000 pixels at 533.5 MHz
SEES_BLANKING = 200 * US  # a sample that fits twice into that panel's 62 lines between frames


class Threshold:
    """Turns volts into levels, and counts the samples that it found between the two."""

    def __init__(self, on: float, off: float, inverted: bool) -> None:
        self.on, self.off, self.inverted = on, off, inverted
        self.between = 0

    def __call__(self, line: Stretch) -> Iterator[Sample]:
        high, on, off = None, self.on, self.off
        for ns, value in line:
            if off <= value < on and high is not None:
                self.between += 1
            elif high != (value >= on):
                high = value >= on
                yield ns, high != self.inverted


def _joined(spans: Iterable[Train], near: Callable[[Train, Train], bool]) -> Iterator[Run]:
    """Each row of spans that are near the next: its start, its end, and how many there are."""
    start, count = 0.0, 0
    for span, later in pairwise(chain(spans, [NEVER])):
        start, count = start if count else span[0], count + 1
        if not near(span, later):
            yield start, span[1], count
            count = 0


class Unzipper:
    """Peak detect shows a change within a pair as a low and a high sample, in a fixed order.

    This drops the low ones, and starts each pulse a sample later, as samples at half the rate
    would. A pulse within one pair may have had any width. It is a spike, unless it is in a train.
    """

    def __init__(self, step: float, toggles: bool) -> None:
        self.step, self.near, self.blurred = step, (2 * SLOWEST + 4 * step) * toggles, False

    def __call__(self, line: Stretch) -> Iterator[Sample]:
        one = 1.5 * self.step
        yield line.start, line.level or next(line.edges(), math.inf) < line.start + one
        pulses = _joined(line.pulses(), lambda a, b: b[0] - a[1] < one)
        pairs = pairwise(chain([(0, -math.inf, 0)], pulses, [(math.inf, 0, 0)]))
        for (before, (rise, fall, parts)), (_, after) in pairwise(pairs):
            self.blurred |= fall - rise < one or parts > 2  # an edge parts a pulse only once
            if rise > line.start + one:
                train = min(rise - before[1], after[0] - fall) < self.near
                yield min(rise + self.step, fall - (self.step if train else 1)), 1
            if fall < line.end - one:
                yield fall, 0


def _bursts(edges: Iterable[float], width: float) -> Iterator[list[float]]:
    """Edges that are less than `width` apart, together."""
    burst: list[float] = []
    first = last = -math.inf
    for ns in edges:
        if ns - last >= width:
            if burst:
                yield burst
            burst, first = [], ns
        burst.append(ns)
        last = ns
        if ns - first > LONGEST_CHATTER * width:
            yield from ([edge] for edge in burst)
            burst = []
    if burst:
        yield burst


def _pwm_bursts(edges: Iterable[float], width: float) -> Iterator[list[float]]:
    """The same, but spikes that keep coming are the pulses of a duty near 0 or 100%.

    They are looked for at twice the width, as sampling makes some wider than others.
    """
    held: list[list[float]] = []
    train, last = 0, -math.inf
    for burst in _bursts(edges, 2 * width):
        if train and (len(burst) % 2 or burst[0] - last > SLOWEST):
            yield from _bursts(chain(*held), width)
            held, train = [], 0
        if len(burst) == 1:
            yield burst
        elif len(burst) % 2:
            yield from _bursts(burst, width)
        else:
            held.append(burst)
            train, last = train + 1, burst[0]
            if train >= SHORTEST_TRAIN:
                yield from (part for pulse in held for part in (pulse[:-1], pulse[-1:]))
                held = []
    yield from _bursts(chain(*held), width)


class Filter:
    """Takes out the pulses under a width, and counts them. A burst keeps its first edge."""

    def __init__(self, width_ns: float, is_pwm: bool) -> None:
        self.width_ns = width_ns
        self.bursts = _pwm_bursts if is_pwm else _bursts
        self.count = 0

    def __call__(self, line: Stretch) -> Iterator[Sample]:
        level = line.level
        yield line.start, level
        # Even with no filter, two edges at one instant are none.
        for burst in self.bursts(line.edges(), max(self.width_ns, 0.5)):
            self.count += len(burst) // 2
            if len(burst) % 2:
                level = 1 - level
                yield burst[0], level


def _trains(line: Stretch) -> Iterator[Train]:
    first, last, count = 0.0, -math.inf, 0
    for ns in chain(line.edges(), [math.inf]):
        if ns - last > SLOWEST_TOGGLE:
            if count >= SHORTEST_TRAIN and last - first > SHORTEST_TOGGLING:
                yield first, last
            first, count = ns, 0
        last, count = ns, count + 1


def _is_blanking(a: Train, b: Train) -> bool:
    """The pause between them is short, and next to a single frame. A clock has no such pause."""
    framed = min(b[0] - a[0], b[1] - a[1]) <= LONGEST_FRAME
    return b[0] - a[1] <= (LONGEST_BLANKING if framed else 1.05 * SLOWEST_TOGGLE)


class Video:
    """Makes a level of DE or a clock: high while it toggles, and low while it rests.

    The video may begin `early` before each rise of that level, and end `late` after each fall.
    `instants` says that the samples are no means or peaks, so all may fall between two lines.
    """

    def __init__(self, wire: Trace, instants: bool) -> None:
        step, self.short = wire.sample_ns, LONGEST_BLANKING + 2 * wire.sample_ns
        toggling, blanking, pause, signs, stuck = 0.0, 0.0, 0.0, 0, False
        for line in wire.stretches():
            for a, b in pairwise(chain(_trains(line), [NEVER])):
                toggling += a[1] - a[0]
                blanking = max(blanking, (b[0] - a[1]) if _is_blanking(a, b) else 0)
            # Samples that miss the ends of lines leave long pulses, or just a rare short pause.
            pulses = line.pulses() if wire.sampled and step else ()
            for (rise, fall), (again, _) in pairwise(chain(pulses, [NEVER])):
                stuck |= fall - rise > 2 * LONGEST_FRAME and step < SEES_BLANKING
                if again - fall <= self.short:
                    pause = max(pause, again - fall)
                    signs += fall - rise > SLOWEST_TOGGLE or step > SHORTEST_LINE
        self.unsure = step >= SEES_BLANKING and (1 < signs < 4 or signs == 1 and pause < 3.5 * step)
        self.aliased = not stuck and signs >= 4 or self.unsure
        self.toggles = self.aliased or toggling > SURELY_TOGGLING
        self.early, self.late = 0.0, pause + step if self.aliased else blanking + SLOWEST_TOGGLE

        if self.aliased and instants and step > SHORTEST_LINE:
            # Lines and samples may beat slowly. In the high part of a beat only the pauses between
            # frames show. The low part is under a quarter as long; but that needs a whole beat.
            def unbroken(a: Train, b: Train) -> bool:
                return b[0] - a[1] <= self.short and b[0] - a[0] >= SHORTEST_FRAME

            parts = chain.from_iterable(_joined(s.pulses(), unbroken) for s in wire.stretches())
            longest, _, third, *_ = *heapq.nlargest(3, (b - a for a, b, _ in parts)), 0, 0
            self.early = pause + longest * (1 / 4 if third > longest / 4 else 1)
            self.late = self.early + step

    def __call__(self, line: Stretch) -> Iterator[Sample]:
        times = _joined(_trains(line), _is_blanking)
        if self.aliased:
            times = _joined(line.pulses(), lambda a, b: b[0] - a[1] <= self.short)
            times = (each for each in times if each[1] - each[0] > SHORTEST_TOGGLING)
        # A rest at either end that is no longer than a pause may be just that.
        first = next(times, None)
        if not first or first[0] - line.start > self.late:
            yield line.start, 0
        for on, later in pairwise(chain([first], times, [None])):
            if on:
                yield on[0], 1
                yield on[1], 0 if later or line.end - on[1] > self.late else UNKNOWN
