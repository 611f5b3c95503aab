# SPDX-License-Identifier: GPL-2.0-only
"""A channel in volts: its own noise, its mean over any time, and how far that may be off."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, count, islice, pairwise, repeat, tee
from operator import mul, sub, truediv

from .events import US
from .trace import Sample, Stretch, Trace

SIGMAS = 6  # of noise; a long capture has millions of chances to pass fewer
PLACES, LENGTH, FEWEST = 8, 2048, 12  # where the noise is measured, and over how many samples
GROUP = 16  # samples; noise that is slower than one of them shows in their mean
QUIET, LOUD = 0.01, 0.05  # of the swing: noise that leaves a slow edge clean, and a fast one
# And noise that drowns a signal. A PWM cannot be averaged, and a video clock may look like noise.
DROWNING, DROWNING_TOGGLES = 0.25, {"pwm": 0.105, "video": math.inf}
BRIEF = 25 * US  # a mean over this blurs no rule, and tames many samples on one slow edge


def _bends(values: list[float], edge: float) -> list[float]:
    """How far each value is off the line between its neighbours, sorted. They are mostly noise."""
    steps = pairwise(map(sub, values[1:], values))
    return sorted(abs(b - a) / 6**0.5 for a, b in steps if abs(a) < edge > abs(b))


def _noise(values: list[float], edge: float, toggles: bool) -> float:
    """The rms of the white noise that would disturb a mean as much as the noise in these does."""
    if len(bends := _bends(values, edge)) < FEWEST:
        return 0
    usual = bends[: bisect_right(bends, SIGMAS * bends[len(bends) // 2])]
    fast = math.sqrt(sum(map(mul, usual, usual)) / len(usual))

    means = [sum(values[i : i + GROUP]) / GROUP for i in range(0, len(values) - GROUP, GROUP)]
    if toggles or len(bends := _bends(means, edge)) < 2 * FEWEST:
        return fast
    slow = bends[len(bends) // 2] * 1.5 * GROUP**0.5  # the rms of a normal noise is 1.5 medians
    return slow if slow > fast * (1 + 4.5 / len(bends) ** 0.5) else fast  # or it is chance


def _known(values: Sequence[float]) -> Sequence[float]:
    return [0 if math.isnan(v) else v for v in values] if math.isnan(sum(values)) else values


def _sums(trace: Trace) -> Iterator[Iterator[Sample]]:
    """The integral of the volts up to each sample."""
    ns, volts, total = 0.0, 0.0, 0.0
    for block in filter(None, trace.blocks()):
        times, values = block[::2], _known(block[1::2])
        areas = map(mul, chain([volts], values), map(sub, times, chain([ns], times)))
        sums = list(accumulate(areas, initial=total))
        yield zip(times, sums[1:], strict=True)
        ns, volts, total = times[-1], values[-1], sums[-1]


class Probe:
    def __init__(self, name: str, trace: Trace, peak: float) -> None:
        self.name, self.trace = name, trace
        self.toggles = name in DROWNING_TOGGLES  # so that a mean would hide its pulses
        self._sums = Trace()
        self._sums.extend(chain.from_iterable(_sums(trace)))
        self._block: tuple[Sequence[float], ...] = [math.inf], [], []  # times, volts and sums
        self.step = self.sigma = self.rounding = 0.0
        self._measure(peak)
        self.peak = peak - 4 * min(self.sigma, peak / 8)
        # What thresholds are set by. It follows a weak signal down, so that it is seen and judged.
        self.swing = min(max(self.peak, 1.6), max(6 if name == "vled" else 3.3, self.sigma / LOUD))
        self.drowned = self.sigma > DROWNING_TOGGLES.get(name, DROWNING) * self.swing

    def _measure(self, peak: float) -> None:
        places = []
        for first in {len(self.trace) * i // PLACES for i in range(PLACES)}:
            samples = map(self.trace.at, range(first, min(first + LENGTH, len(self.trace))))
            places.append([(v, end - ns) for (ns, v), (end, _) in pairwise(samples) if end > ns])
        # A value that repeats is stored once. In a VCD, values may be many ticks apart.
        lengths = sorted(length for _, length in chain(*places))
        self.step = max(self.trace.sample_ns, 1)
        self.spacing = max(self.step, lengths[len(lengths) // 10] if len(lengths) > 99 else 0)

        for runs in places:
            held = (repeat(v, min(round(length / self.spacing) or 1, LENGTH)) for v, length in runs)
            values = list(islice(chain.from_iterable(held), LENGTH))
            self.sigma = max(self.sigma, _noise(values, max(peak / 2, 1), self.toggles))

        # With too little noise to blur them, the scope's codes show as stairs.
        pairs = chain.from_iterable(map(pairwise, places))
        stairs = [abs(a - b) for (a, m), (b, n) in pairs if min(m, n) > 1.5 * self.step]
        codes = [stair for stair in stairs if 0 < stair < peak / 12]
        if len(codes) > 2:
            self.rounding = max(min(codes) / 2 - self.sigma, 0)

    def _sum(self, ns: float) -> float:
        times, volts, sums = self._block
        if not times[0] <= ns <= times[-1]:
            samples, totals = (each.block_at(ns) for each in (self.trace, self._sums))
            times, volts, sums = self._block = samples[::2], _known(samples[1::2]), totals[1::2]
        i = (bisect_right(times, ns) or 1) - 1
        return sums[i] + volts[i] * (ns - times[i])

    def mean(self, start: float, end: float) -> float:
        return (self._sum(end) - self._sum(start)) / (end - start)

    def means(self, start: float, end: float, window: float) -> Iterator[tuple[float, ...]]:
        """The start, length and mean of equal parts, each at least a window long if it can be."""
        parts = max(int((end - start) / window), 1) * (end > start)
        length = (end - start) / (parts or 1)
        times, later = tee(islice(count(start, length), parts + 1))
        sums, next_sums = tee(map(self._sum, later))
        areas = map(sub, islice(next_sums, 1, None), sums)
        return zip(times, repeat(length), map(truediv, areas, repeat(length)))

    def doubt(self, window: float, sigmas: float = SIGMAS) -> float:
        """How far the mean over that time may be off, in volts."""
        return sigmas * self.sigma / math.sqrt(max(window / self.spacing, 1)) + self.rounding

    def window(self, volts: float) -> float:
        """The time over which a mean has this rms noise."""
        return self.spacing * (self.sigma / volts) ** 2 if self.sigma > volts > 0 else self.step

    def quieted(self) -> tuple[Trace, float]:
        """The trace for thresholds, averaged if it must be and can be, and its rms noise."""
        samples = math.ceil(self.window(LOUD * self.swing) / self.spacing - 0.2)
        if 4 * self.spacing <= (brief := min(self.window(QUIET * self.swing), BRIEF)):
            samples = max(samples, int(brief / self.spacing))
        if samples <= 1 or self.toggles:
            return self.trace, self.sigma

        def averaged(line: Stretch) -> Iterator[Sample]:
            means = self.means(line.start, line.end, samples * self.spacing)
            return ((ns + length * (ns > line.start), mean) for ns, length, mean in means)

        trace = self.trace.rewritten(averaged)
        trace.sample_ns = 2 * samples * self.spacing  # an edge may show one mean late
        return trace, self.sigma / math.sqrt(samples)
