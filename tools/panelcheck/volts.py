# SPDX-License-Identifier: GPL-2.0-only
"""What only volts can show: the ramps of the supplies, and the levels of all."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from .events import CHARGED, MS, UNKNOWN, US, Event
from .trace import Run, Stretch

ERROR = 0.01  # of a voltage
STEP = 0.01  # V, of a histogram
FEWEST_SAMPLES = 4  # for a level
WEAK = 2  # V; under any legal high level
SUPPLY_WINDOW = 100 * US
LOGIC_WINDOW = 20 * MS
SETTLING = 10 * MS
NEAR = 30 * MS
EMPTY, FED = 0.33, 0.45  # V; 10% of VDD, and clearly over that
CODES = 0.2  # V; a few steps of an 8-bit scope

Dwell = list[tuple[float, float]]  # volts in rising order, and the time spent at each


def thresholds(name: str, peak: float) -> tuple[float, float]:
    """On and off. They follow a weak signal down, so that it is seen and judged."""
    swing = min(max(peak, 1.6), 6 if name == "vled" else 3.3)
    return 0.5 * swing, 0.35 * swing


def _dwell(part: Stretch) -> Dwell:
    times: dict[int, float] = defaultdict(float)
    for start, end, volts in part.runs():
        times[round(volts / STEP)] += end - start
    return [(steps * STEP, times[steps]) for steps in sorted(times)]


def _quantile(dwell: Dwell, share: float) -> float:
    sums = list(accumulate(time for _, time in dwell))
    return next(v for (v, _), time in zip(dwell, sums, strict=True) if time >= share * sums[-1])


def _top(part: Stretch) -> float:
    """The level of its plateau, whatever noise, ramps and overshoot come with it."""
    dwell = _dwell(part)
    high = _quantile(dwell, 0.9)
    return _quantile([item for item in dwell if abs(item[0] - high) <= abs(high) / 10], 0.5)


def _top_near(on: Stretch, ns: float) -> float:
    """The plateau next to one edge: VLED has another once the mains adapter comes or goes."""
    near, wider = (_top(on.cut(ns - reach, ns + reach)) for reach in (NEAR, 2 * NEAR))
    return wider if abs(near - wider) <= 2 * ERROR * wider else _top(on)


def _time_below(part: Stretch, limit: float, sample_ns: float) -> float:
    """This finds a crossing in noise, where the first and the last one are both biased."""
    time = sum(end - start for start, end, volts in part.runs() if volts < limit)
    for (start, was), (end, volts) in pairwise(part):
        if (was < limit) != (volts < limit):  # on a straight line over the last sample
            after = min(sample_ns, end - start) * (volts - limit) / (volts - was)
            time += after if volts < limit else -after
    return time


class Ramp(NamedTuple):
    low_ns: float  # at 10%
    high_ns: float  # at 90%
    whole: bool

    @property
    def length(self) -> float:
        return abs(self.high_ns - self.low_ns)


def _ramp(volts: Stretch, run: Run, top_ns: float, top: float, sample_ns: float) -> Ramp:
    """Between the plateau at `top_ns` and the time off that comes before or after it."""
    off, rising = volts.cut(*run[:2]), run[0] < top_ns
    lowest = min(value for _, value in off)
    whole = lowest <= 0.1 * top
    feet = (ns for ns, value in off if value <= max(lowest, 0.05 * top))
    foot = (max(feet) if rising else next(feet)) if whole else max(off.end - 1, off.start)
    part = volts.cut(min(foot, top_ns), max(foot, top_ns))
    low, high = (_time_below(part, share * top, sample_ns) for share in (0.1, 0.9))
    return Ramp(foot + low, foot + high, whole) if rising else Ramp(foot - low, foot - high, whole)


def _means(part: Stretch, window: float) -> Iterator[tuple[float, float]]:
    since, area = part.start, 0.0
    for start, end, volts in part.runs():
        area += volts * (end - start)
        if end - since >= window:
            yield area / (end - since), since
            since, area = end, 0


def _extremes(part: Stretch, sample_ns: float) -> set[tuple[float, float]]:
    lowest, highest = (math.inf, 0.0), (-math.inf, 0.0)
    for mean in _means(part, max(FEWEST_SAMPLES * sample_ns, SUPPLY_WINDOW)):
        lowest = mean if mean[0] < lowest[0] else lowest
        highest = mean if mean[0] > highest[0] else highest
    return {mean for mean in (lowest, highest) if math.isfinite(mean[0])}


def _time_on(
    name: str, volts: Stretch, before: Run | None, run: Run, after: Run | None, sample_ns: float
) -> Iterator[Event]:
    """One time on, between two times off that the capture may lack."""
    on = volts.cut(*run[:2])
    first, last = _top_near(on, on.start), _top_near(on, on.end)
    reached = next(ns for ns, value in on if value >= first - STEP)
    left = max(max(a, b - sample_ns) for a, b, value in on.runs() if value >= last - STEP)
    rise = before and _ramp(volts, before, reached, first, sample_ns)
    fall = after and _ramp(volts, after, left, last, sample_ns)

    # A plateau that the file cuts off, before it has lasted as long as the ramp, may be none.
    start, end = rise.high_ns if rise else on.start, fall.high_ns if fall else on.end
    lengths = [ramp.length if ramp else 0 for ramp in (rise, fall)]
    cut = not (rise and fall) and end - start < (max(lengths) or SETTLING)

    for ramp, level, kind in ((rise, 1, "rise"), (fall, 0, "fall")):
        if ramp:
            began, partial = round(min(ramp.low_ns, ramp.high_ns)), cut or not ramp.whole
            doubt = sample_ns / MS, math.inf if partial else sample_ns / MS
            yield Event(began, f"{name}.{kind}", ramp.length / MS, *doubt)
            yield Event(round(ramp.high_ns), name, level, sample_ns)
            # A rail that comes back before it is down to 10% has had an off time of 1 ns.
            if name == "vdd" and (ramp.whole or level or after and after[1] < volts.end):
                yield Event(round(ramp.low_ns) + (level and not ramp.whole), CHARGED, level)

    start = min(reached, start + max(lengths[0], SETTLING))
    end = max(left, end - max(lengths[1], SETTLING), start)
    for mean, ns in _extremes(volts.cut(start, end), sample_ns):
        error = ERROR * abs(mean)
        yield Event(round(ns), f"{name}.high", mean, error, math.inf if cut else error)


def _humps(off: Stretch, sample_ns: float) -> Iterator[Event]:
    """Where VDD comes back part of the way while it is off, as when an input feeds it."""
    empty, rose = False, None
    for mean, ns in _means(off, max(FEWEST_SAMPLES * sample_ns, MS)):
        if mean < EMPTY:
            if rose is not None:
                yield from (Event(round(rose), CHARGED, 1), Event(round(ns), CHARGED, 0))
            empty, rose = True, None
        elif mean > FED and empty and rose is None:
            rose = ns


def supply(name: str, volts: Stretch, wire: Stretch, sample_ns: float) -> Iterator[Event]:
    """A rail's edges, ramps and level. `wire` says roughly when it was on."""
    names = (name, CHARGED) if name == "vdd" else (name,)
    ns = round(wire.start)
    yield from (Event(ns, each, wire.level(wire.start)) for each in names)
    for (before, run), (_, after) in pairwise(pairwise(chain([None], wire.runs(), [None]))):
        events: Iterable[Event] = ()
        if run and run[2]:
            events = sorted(_time_on(name, volts, before, run, after, sample_ns))
        elif run and name == "vdd":
            events = _humps(volts.cut(*run[:2]), sample_ns)
        for event in events:
            ns = max(ns, event.ns)
            yield event._replace(ns=ns)
    yield from (Event(round(wire.end), each, UNKNOWN) for each in names)


def _level(part: Stretch) -> float:
    """The median ignores edges and ringing. The mean around it sees between a scope's steps."""
    dwell = _dwell(part)
    median = _quantile(dwell, 0.5)
    near = [(v, time) for v, time in dwell if abs(v - median) <= CODES]
    return sum(v * time for v, time in near) / sum(time for _, time in near)


def logic(name: str, volts: Stretch, wire: Stretch, sample_ns: float) -> Iterator[Event]:
    """The level of each pulse and pause, or of each window of a long one."""
    # A weak line's pulses are judged however short, or crosstalk could pass for a signal.
    fewest = FEWEST_SAMPLES * any(value > WEAK for _, value in volts)
    for start, end, level in wire.runs():
        cut = start == wire.start or end == wire.end  # so it may be all edge
        if end - start > max(fewest * sample_ns, cut * SETTLING / 2):
            count = int(min(max((end - start) / LOGIC_WINDOW, 1), 10_000))
            for a, b in pairwise(start + (end - start) * i / count for i in range(count + 1)):
                value = _level(volts.cut(a, b))
                kind = "high" if level else "low"
                yield Event(round(a), f"{name}.{kind}", value, *[ERROR * abs(value)] * 2)
