# SPDX-License-Identifier: GPL-2.0-only
"""From what a probe saw to what the line meant: thresholds, glitches and toggling video."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from .events import MS, UNKNOWN, US
from .pwm import SLOWEST
from .trace import Sample, Stretch

Train = tuple[float, float]  # the first and last edge of a time in which a line keeps toggling

LONGEST_CHATTER = 100  # times the filter's width; a longer burst is a signal
SHORTEST_TRAIN = 8  # so many pulses or edges in a row are no accident
SLOWEST_TOGGLE = 1 * MS
SHORTEST_TOGGLING = 100 * US
SURELY_TOGGLING = 10 * MS
LONGEST_BLANKING = 12 * MS  # B156HAN02.1 v1.0, 6.3: 2000 of 3080 lines at 60 Hz
LONGEST_FRAME = 25 * MS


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


def toggles(line: Stretch) -> bool:
    """It is DE or a clock, and not a level with slow edges."""
    return sum(last - first for first, last in _trains(line)) > SURELY_TOGGLING


def _is_blanking(a: Train, b: Train) -> bool:
    """The pause between them is short, and next to a single frame. A clock has no such pause."""
    return b[0] - a[1] <= LONGEST_BLANKING and min(b[0] - a[0], b[1] - a[1]) <= LONGEST_FRAME


def longest_blanking(line: Stretch) -> float:
    """Or a little more: a pause that is short enough does not part two trains."""
    pauses = (b[0] - a[1] for a, b in pairwise(_trains(line)) if _is_blanking(a, b))
    return max(pauses, default=0) + SLOWEST_TOGGLE


def envelope(line: Stretch, blanking: float) -> Iterator[Sample]:
    """High while the line toggles, and low while it rests at either level."""
    # A rest at either end that is no longer than the blanking may be just that.
    trains = _trains(line)
    last = next(trains, None)
    if not last or last[0] - line.start > blanking:
        yield line.start, 0
    if last:
        yield last[0], 1
        for train in trains:
            if not _is_blanking(last, train):
                yield from ((last[1], 0), (train[0], 1))
            last = train
        yield last[1], 0 if line.end - last[1] > blanking else UNKNOWN
