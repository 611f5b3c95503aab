# SPDX-License-Identifier: GPL-2.0-only
"""What only volts can show: the ramps of the supplies, and the levels of all."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from .events import MS, UNKNOWN, US, Event, charged
from .probe import DEADLY, GAIN_ERROR, Probe
from .trace import Run, Stretch

CLEAR = GAIN_ERROR / 2  # of a level: noise that hardly adds to that
FEWEST_SAMPLES = 4  # for a level
WEAK = 2  # V; under any legal high level
SUPPLY_WINDOW, LOGIC_WINDOW = 100 * US, 20 * MS
SETTLING = 10 * MS
EMPTY, FED = 0.33, 0.45  # V; 10% of VDD, and clearly over that
FEW_SIGMAS = 4  # a ramp, or the mean of a whole level, gives noise few chances


def _in_order(events: Iterable[Event]) -> Iterator[Event]:
    """None earlier than the one before it, and no two of one name at the same time."""
    ns, last = -math.inf, dict[str, float]()
    for event in events:
        ns = last[event.name] = max(ns, event.ns, last.get(event.name, -math.inf) + 1)
        yield event._replace(ns=int(ns))


def _level(name: str, probe: Probe, means: Iterable[tuple[float, ...]]) -> Iterator[Event]:
    """The mean of all, and the extremes. An extreme that noise may explain can only break."""
    lowest, highest = (math.inf, 0.0, 0.0, 0.0), (-math.inf, 0.0, 0.0, 0.0)
    first, time, area, doubt, before = math.inf, 0.0, 0.0, 0.0, 0.0
    for ns, length, mean in means:
        if length != before:
            first, doubt, before = min(first, ns), probe.doubt(length), length
        time, area = time + length, area + mean * length
        if mean + doubt < lowest[0]:
            lowest = mean + doubt, ns, mean, doubt
        if mean - doubt > highest[0]:
            highest = mean - doubt, ns, mean, doubt
    if time:
        whole = 0, first, area / time, probe.doubt(time, FEW_SIGMAS)
        for side, (_, ns, mean, doubt) in zip((0, -1, 1), (whole, lowest, highest), strict=True):
            side *= doubt > CLEAR * abs(mean)
            doubt += probe.gain_error * abs(mean)
            below, above = (math.inf if side == way else doubt for way in (-1, 1))
            # In a mean of pulses and pauses, the true levels lie further out.
            if name.endswith("high"):
                above = max(above, probe.ceiling - mean)
            elif probe.ceiling == DEADLY:
                below = max(below, mean)
            yield Event(round(ns), name, mean, below, above)


def _top(probe: Probe, start: float, end: float) -> float:
    """The level of a plateau, whatever ramps and overshoot come with it."""
    start, end = sorted((start, end))
    means = sorted(mean for *_, mean in probe.means(start, end, abs(end - start) / 32))
    high = means[len(means) * 9 // 10]
    near = [mean for mean in means if abs(mean - high) <= abs(high) / 10]
    return near[len(near) // 2]


def _top_near(probe: Probe, edge: float, far: float) -> float:
    """The plateau next to one edge: VLED has another once the mains adapter comes or goes."""
    reach, top = math.copysign(3 * SETTLING, far - edge), math.nan
    while abs(reach) < abs(far - edge):
        nearer, top = top, _top(probe, edge, edge + reach)
        if abs(top - nearer) <= 2 * GAIN_ERROR * top + probe.doubt(abs(reach) / 4):
            return top
        reach *= 2
    return _top(probe, edge, far)


def _reach(
    probe: Probe, line: Stretch, start: float, end: float, window: float, volts: float, way: int
) -> float:
    """When, from `start` towards `end`, a moving mean first goes over (1) or under (-1) `volts`.

    It is `end` if never. Over a window of one sample, that mean joins the samples by lines.
    """
    half = min(window, line.end - line.start) / 2
    first, last = line.start + half - probe.step / 2, line.end - half - probe.step / 2
    ns, before, short = min(max(start, first), last), math.nan, math.nan
    while True:
        middle = ns + probe.step / 2
        over = way * (probe.mean(middle - half, middle + half) - volts) if half else 0
        if over >= 0:
            return ns if math.isnan(before) else ns + (before - ns) * over / (over - short)
        before, short = ns, over
        ns += math.copysign(min(max(half, abs(ns - start) / 32), abs(end - ns)), end - start)
        if (ns := min(max(ns, first), last)) == before or (ns - before) * (end - start) <= 0:
            return end


class _Ramp(NamedTuple):
    """The moments at 10% and at 90%, and the way between them."""

    foot: Event
    head: Event
    length: Event
    settled: float  # when the plateau is reached, or left


def _ramp(probe: Probe, line: Stretch, edge: float, on_end: float, off_end: float) -> _Ramp:
    """Around a rough `edge`, between the far ends of a time on and a time off."""
    rising, step = int(on_end > edge), probe.step
    top = max(_top_near(probe, edge, on_end), EMPTY)
    edge -= rising * min(line.trace.sample_ns, edge - off_end)

    def up(share: float, doubt: float = 0) -> float:
        return _reach(probe, line, edge, on_end, window, share * top + doubt, 1)

    def down(share: float, doubt: float = 0) -> float:
        return _reach(probe, line, head, off_end, window, share * top - doubt, -1)

    # A wide mean has less noise, but rounds the ramp's corners. Narrow it until the two are even.
    widest = max(abs(on_end - edge) / 4, step)
    window, narrowest = min(widest, SETTLING), min(probe.window(top / 60), widest)
    while True:
        window = max(window * 0.7, narrowest)
        head = up(0.9)
        size = min(abs(head - down(0.1)), 4 * abs(head - down(0.5)))
        noise = probe.doubt(window, FEW_SIGMAS)
        if window == narrowest or window <= size * min(math.sqrt(3 * noise / top) + 0.01, 0.25):
            break
    blur = (window - step) * window / size / 3 if window <= size / 4 else window
    blur += probe.smear

    def moment(name: str, *times: float) -> Event:
        ns = times[0]
        return Event(round(ns), name, rising, ns - min(times), max(times) - ns)

    foot = moment(charged(probe.name), down(0.1), down(0.1, noise), down(0.1, -noise))
    top_edge = moment(probe.name, head, up(0.9, noise), up(0.9, -noise))
    first, last = (foot, top_edge) if rising else (top_edge, foot)
    below = math.hypot(first.above, last.below) + step + blur
    above = math.hypot(first.below, last.above) + step
    if foot.ns == round(off_end):  # it may go on; and what came before a rise is no part of it
        above, first = math.inf, first._replace(ns=round(down(0.5))) if rising else first
    kind = f"{probe.name}.{'rise' if rising else 'fall'}"
    length = Event(last.ns, kind, max(last.ns - first.ns, 0) / MS, below / MS, above / MS)

    window = max(min(probe.window(CLEAR * top), 2 * widest), min(SUPPLY_WINDOW, size / 8))
    foot, top_edge = (
        each._replace(below=each.below + step + blur, above=each.above + step + blur)
        for each in (foot, top_edge)
    )
    return _Ramp(foot, top_edge, length, up(1 - CLEAR / 2))


def _rest(probe: Probe, since: float, rise: _Ramp) -> Iterator[Event]:
    """VDD just before it rises, unless the file begins on the way up."""
    end = rise.head.earliest - rise.length.value * MS * (3 if rise.foot.ns <= since else 1.25)
    start = max(since, end - LOGIC_WINDOW)
    if end - start > FEWEST_SAMPLES * probe.step:
        early, late = probe.means(start, end, (end - start) / 2.5)
        if late[2] - early[2] <= FED / 10 + probe.doubt(late[1]):
            yield from _level("vdd.rest", probe, [late])


def _time_on(
    probe: Probe, line: Stretch, before: Run | None, run: Run, after: Run | None, since: float
) -> Iterator[Event]:
    """One time on, between two times off that the capture may lack. It is empty `since`."""
    rise = _ramp(probe, line, run[0], run[1], before[0] if before else run[0])
    fall = _ramp(probe, line, run[1], run[0], after[1] if after else run[1])
    if before and probe.name == "vdd":
        yield from _rest(probe, since, rise)

    # A plateau that the file cuts off, before it has lasted as long as the ramp, may be none.
    start, end = rise.head.ns if before else run[0], fall.head.ns if after else run[1]
    lengths = [ramp.length.value * MS * bool(off) for ramp, off in ((rise, before), (fall, after))]
    cut = not (before and after) and end - start < (max(lengths) or SETTLING)

    numbers = []
    for ramp, off in ((rise, before), (fall, after)):
        if off:
            yield from (ramp.foot, ramp.head)
            numbers.append(ramp.length)

    # A deep dip shows in a short mean, and a shallow one only in a long mean.
    start = min(rise.settled, start + max(lengths[0], SETTLING)) + probe.smear
    end = max(fall.settled, end - max(lengths[1], SETTLING)) - probe.smear
    window = max(FEWEST_SAMPLES * probe.step, SUPPLY_WINDOW)
    while window <= end - start:
        numbers += _level(f"{probe.name}.high", probe, probe.means(start, end, window))
        window = 4 * window if probe.doubt(window) > CLEAR * abs(numbers[-1].value) else math.inf
    yield from (each._replace(above=math.inf) if cut else each for each in numbers)


def _humps(probe: Probe, start: float, end: float) -> Iterator[Event]:
    """Where VDD comes back part of the way while it is off, as when an input feeds it."""
    window = max(FEWEST_SAMPLES * probe.step, MS, probe.window(FED / 30))
    empty, rose, fed = False, None, FED + probe.doubt(window)
    for ns, length, mean in probe.means(start, end, window):
        if mean < EMPTY:
            if rose is not None:
                yield Event(round(rose), charged("vdd"), 1, length, length)
                yield Event(round(ns), charged("vdd"), 0, length, length)
            empty, rose = True, None
        elif mean > fed and empty and rose is None:
            rose = ns


def supply(probe: Probe, wire: Stretch) -> Iterator[Event]:
    """A rail's edges, ramps and level. `wire` says roughly when it was on."""

    def events() -> Iterator[Event]:
        names, since = (probe.name, charged(probe.name)), round(wire.start)
        yield from (Event(since, name, wire.level) for name in names)
        runs = (run for run in wire.runs() if run[1] > run[0])
        for (before, run), (_, after) in pairwise(pairwise(chain([None], runs, [None]))):
            if run and run[2]:
                for event in sorted(_time_on(probe, wire, before, run, after, since)):
                    since = event.ns
                    yield event
            elif run and probe.name == "vdd":
                yield from _humps(probe, *run[:2])
        yield from (Event(round(wire.end), name, UNKNOWN) for name in names)

    return _in_order(events())


def logic(probe: Probe, wire: Stretch) -> Iterator[Event]:
    """The level in the middle of each pulse and pause, or in each window of a long one."""
    # A weak line's pulses are judged however short, or crosstalk could pass for a signal.
    shortest = FEWEST_SAMPLES * wire.trace.sample_ns * (probe.peak > WEAK)
    late = wire.trace.sample_ns - probe.trace.sample_ns  # what noise adds to an edge's doubt

    def means(wanted: int) -> Iterator[tuple[float, ...]]:
        for start, end, level in wire.runs():
            cut = start == wire.start or end == wire.end  # so it may be all edge
            if level == wanted and end - start > max(shortest, cut * SETTLING / 2):
                edge = min((end - start) / 4, max(SETTLING, 2 * probe.step)) + late
                window = max(LOGIC_WINDOW, (end - start) / 10_000)
                yield from probe.means(start + edge, end - edge, window)

    kinds = enumerate((f"{probe.name}.low", f"{probe.name}.high"))
    return _in_order(sorted(e for level, name in kinds for e in _level(name, probe, means(level))))
