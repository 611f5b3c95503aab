# SPDX-License-Identifier: GPL-2.0-only
"""A channel in volts: its own noise, its mean over any time, and how far that may be off."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, count, islice, pairwise, repeat, tee
from operator import mul, sub, truediv

from .events import LABELS, US
from .trace import Sample, Stretch, Trace

SIGMAS = 6  # of noise; a long capture has millions of chances to pass fewer
PLACES, LENGTH, FEWEST = 8, 2048, 12  # where the noise is measured, and over how many samples
GROUP = 16  # samples; noise that is slower than one of them shows in their mean
QUIET, LOUD = 0.01, 0.05  # of the swing: noise that leaves a slow edge clean, and a fast one
# And noise that drowns a signal. A PWM cannot be averaged, and a video clock may look like noise.
DROWNING, DROWNING_TOGGLES = 0.25, {"pwm": 0.105, "video": math.inf}
GAIN_ERROR = 0.01
DEADLY = 24  # V, and twice that on VLED: more than a fault of a board could put on a pin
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


def _pairs(values: list[float]) -> int:
    """How many steps zigzag as the pairs of peak detect do, less many for each that does not."""
    steps = [b - a for a, b in pairwise(values)]
    turns = [a * b < 0 > b * c for (a, b), (_, c) in pairwise(pairwise(steps))]
    wrong = [min(sum(s > 0 for s in steps[i::2]), sum(s < 0 for s in steps[i::2])) for i in (1, 0)]
    return max(turns[i::2].count(True) - 32 * wrong[i] for i in (0, 1))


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
        self.gain_error, self.note = GAIN_ERROR, ""
        self.averaged = False  # each sample is the mean of its time
        self.ceiling = 0.0  # how high pulses may be, if the samples run them together
        self._measure(peak)
        self.peak = peak - 4 * min(self.sigma, peak / 8)
        # What thresholds are set by. It follows a weak signal down, so that it is seen and judged.
        self.swing = min(max(self.peak, 1.6), max(6 if name == "vled" else 3.3, self.sigma / LOUD))
        self.drowned = self.sigma > DROWNING_TOGGLES.get(name, DROWNING) * self.swing

    def _measure(self, peak: float) -> None:
        places = []
        for first in {len(self.trace) * i // PLACES for i in range(PLACES)}:
            samples = Stretch(self.trace, first, min(first + LENGTH, len(self.trace)) - 1, 0, 0)
            places.append([(v, end - ns) for (ns, v), (end, _) in pairwise(samples) if end > ns])
        # A value that repeats is stored once. In a VCD, values may be many ticks apart.
        lengths = sorted(length for _, length in chain(*places))
        self.step = max(self.trace.sample_ns, 1)
        self.spacing = max(self.step, lengths[len(lengths) // 10] if len(lengths) > 99 else 0)

        pairs, seen = 0, list[float]()
        for runs in places:
            held = (repeat(v, min(round(length / self.spacing) or 1, LENGTH)) for v, length in runs)
            values = list(islice(chain.from_iterable(held), LENGTH))
            self.sigma = max(self.sigma, _noise(values, max(peak / 2, 1), self.toggles))
            pairs += _pairs(values[: LENGTH // 8])
            seen += values[::3]
        # Peak detect stores a minimum and a maximum by turns; a list of changes only looks so.
        self.paired = pairs >= FEWEST and self.trace.sampled and self.spacing == self.step
        self.sigma /= 3 if self.paired else 1  # that zigzag has no long tail, as noise has
        self.smear = 3 * self.step * self.paired  # a pair does not say when each value came

        # The two levels. Most of what is over half the peak reaches the top, whatever dips it has.
        seen.sort()
        high, low = seen[bisect_right(seen, peak / 2) :], seen[: bisect_right(seen, peak / 4)]
        self.top = high[len(high) * 3 // 4] if high else peak
        low = [v for v in low if abs(v - low[len(low) // 2]) <= 3 * self.sigma]
        self.floor = sum(low) / len(low) if low else 0

        # With too little noise to blur them, the scope's codes show as stairs.
        steps = chain.from_iterable(map(pairwise, places))
        stairs = [abs(a - b) for (a, m), (b, n) in steps if min(m, n) > 1.5 * self.step]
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


def probed(name: str, trace: Trace, scale: float, rail: bool) -> Probe | None:
    """None for logic. Volts that are far too high are scaled by a guess, which serves for times."""

    def scaled(factor: float) -> Trace:
        return trace.rewritten(lambda line: ((ns, value * factor) for ns, value in line))

    trace = trace if scale == 1 else scaled(scale)
    if (peak := trace.peak_volts()) is None:
        return None
    factor = 10 ** round(math.log10((12 if rail and name == "vled" else 3.3) / max(peak, 1e-9)))
    reads, flag = f"{LABELS[name]} reads {peak:.2f} V", f"add --scale {name}={scale * factor:g}"
    most = DEADLY * (2 if name == "vled" else 1)
    times = (b - a for line in trace.stretches() for a, b, volts in line.runs() if volts > most)
    if peak > most and sum(times) > 4 * trace.sample_ns:
        probe = Probe(name, scaled(factor), peak * factor)
        probe.note = f"{reads}, which no panel survives: its unit or probe factor is wrong; {flag}"
        probe.gain_error = 1 / factor
        return probe
    probe = Probe(name, trace, peak)
    clear = probe.top - probe.floor > max(peak / 2, 10 * probe.sigma)
    if factor == 10 and clear and not probe.toggles:  # what toggles may be low by averaging
        probe.note = f"{reads} at most; if its probe divides by 10, {flag}"
    return probe
