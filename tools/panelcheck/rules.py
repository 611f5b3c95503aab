# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of rule. Each watches the signals go by and keeps only its extremes."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from .events import MS, Event

TOO_COARSE, TOO_CLOSE, MISSING = "sampled too slowly", "too close to tell", "data missing"
MARGIN = 0.02  # of a limit: how far the doubt of a value that is kept may reach beyond it


class Edge(NamedTuple):
    name: str
    level: int


@dataclass
class Signals:
    """The state after one instant. A level held since its data began has no edge."""

    ns: int = 0
    level: dict[str, float] = field(default_factory=dict)
    last: dict[str, Event] = field(default_factory=dict)  # what set each level
    lost: dict[str, int] = field(default_factory=dict)  # since when a wire's data is missing
    changed: set[str] = field(default_factory=set)
    moved: set[str] = field(default_factory=set)  # before this instant

    def at(self, edge: Edge) -> bool:
        return self.level.get(edge.name) == edge.level

    def just(self, edge: Edge) -> bool:
        return edge.name in self.changed and self.at(edge)


class Span(NamedTuple):
    """One measurement, for the drawing. It has no value if its edges were out of order."""

    start_ns: int
    end_ns: int
    value: float | None
    kept: bool = False


def _surely(excess: float, doubt: float) -> bool:
    """Something is over a limit, however it errs. An error is always less than its doubt."""
    return 0 < round(excess, 9) >= round(doubt, 9)


@dataclass(kw_only=True, eq=False)
class Rule:
    key: str
    title: str
    number: str = ""
    assumed: bool = False
    unit: str = "ms"
    least: float | None = None
    most: float | None = None
    margin: float = 1  # in the unit, where that is more than MARGIN
    needs_volts: bool = False  # and is left out of a capture with none
    despite: str = ""  # the signal that may be fixed while this still applies

    applies: bool = True
    fixed: frozenset[str] = frozenset()

    count: int = 0
    breaks: int = 0
    disorders: int = 0
    first_break_ns: int | None = None
    lowest: float = math.inf
    highest: float = -math.inf
    leeway: float = 0  # the largest doubt that lay across a limit
    doubt: str = ""  # why it cannot be called kept
    spans: list[Span] = field(default_factory=list)  # since they were last taken

    def needs(self) -> set[str]:
        raise NotImplementedError

    def watches(self) -> set[str]:
        return self.needs()

    def step(self, now: Signals) -> None:
        raise NotImplementedError

    def stop(self, now: Signals, name: str) -> None:
        """The data of a wire that it watches ends here, for a while or for good."""

    def finish(self) -> None:
        """The capture has ended."""

    def _record(self, span: Span, ns: int) -> None:
        self.count += 1
        if not (span.kept and self.doubt):
            self.spans.append(span)
        if span.value is None:
            self.disorders += 1
        else:
            self.lowest, self.highest = min(self.lowest, span.value), max(self.highest, span.value)
        if not span.kept:
            self.breaks += 1
            if self.first_break_ns is None:
                self.first_break_ns = ns

    def _judge(
        self, span: Span, ns: int, below: float, above: float, least: float | None = None
    ) -> None:
        """Broken if no value within the doubt is legal; kept if none is beyond the margin."""
        assert span.value is not None
        sides = [] if least is None else [(least, least - span.value, above, below)]
        sides += [] if self.most is None else [(self.most, span.value - self.most, below, above)]
        if any(_surely(excess, inward) for _, excess, inward, _ in sides):
            return self._record(span, ns)
        if below + above == math.inf:
            return self._unbounded()

        for limit, excess, inward, outward in sides:
            reach = round(excess + outward, 9)
            if reach > max(MARGIN * limit, self.margin):
                if outward > max(abs(span.value), limit) / 2:
                    return self._cast(TOO_COARSE)
                self._cast(TOO_CLOSE)
            if reach > 0:
                self.leeway = max(self.leeway, inward, outward)
        self._record(span._replace(kept=True), ns)

    def _cast(self, doubt: str) -> None:
        self.doubt = self.doubt or doubt

    def _unbounded(self) -> None:
        """A value with doubt that has no end did not break the rule."""
        self._cast(TOO_COARSE)

    @property
    def verdict(self) -> str:
        if not self.applies:
            return "n/a"
        if self.breaks:
            return "BROKEN"
        return "kept" if self.count and not self.doubt else "not measured"


@dataclass(kw_only=True, eq=False)
class Gap(Rule):
    """`end` comes only while `start` holds, and `least` to `most` ms after it.

    If `start` is undone instead, that may take up to `undone_most` ms.
    """

    start: Edge
    end: Edge
    undone_most: float | None = None
    began: Event | None = None  # the last start
    waiting: bool = False  # which has had no end yet
    early: Event | None = None  # an end that came with no start

    def needs(self) -> set[str]:
        return {self.start.name, self.end.name}

    def _measure(self, start: Event, end: Event) -> None:
        span = Span(min(start.ns, end.ns), end.ns, (end.ns + end.idle - start.ns) / MS)
        more = end.below if end.idle else 0  # the period that gave it was sampled too
        below, above = end.below + start.above + more, end.above + start.below + more
        self._judge(span, end.ns, below / MS, above / MS, self.least or 0)

    def _overdue(self, until: Event, most: float | None) -> None:
        if self.began and self.waiting and most is not None:
            ms, doubt = (until.ns - self.began.ns) / MS, (until.below + self.began.above) / MS
            if _surely(ms - most, doubt):
                self._measure(self.began, until)
                self.waiting = False

    def _settle(self, start: Event) -> None:
        """An early end is out of order, unless its doubt or that of the start covers it."""
        early, self.early = self.early, None
        if early and early.latest <= start.earliest:
            self._record(Span(early.ns, early.ns, None), early.ns)
        elif early:
            self._measure(start, early)

    def step(self, now: Signals) -> None:
        start, end = now.last.get(self.start.name), now.last.get(self.end.name)
        self._settle(start if start and now.just(self.start) else Event(now.ns, "", 0))

        if start and now.just(self.start):
            self.began = start if self.end.name in now.level else start._replace(above=math.inf)
            self.waiting = not now.at(self.end) or now.just(self.end)
            # The capture began with the two already in the wrong order.
            rises = self.least and self.start.level and self.end.level
            first = now.moved.isdisjoint(self.needs())
            if rises and first and end and not self.waiting and end.ns <= start.earliest:
                self._record(Span(now.ns, now.ns, None), now.ns)

        undone = start if now.level.get(self.start.name) == (not self.start.level) else None
        if end and now.just(self.end):
            if undone and undone is not end and undone.latest > end.earliest:
                self._cast(TOO_COARSE)
            elif undone and undone is not end:
                self.early = end
            elif self.began and (self.waiting or self.most is None):
                self._measure(self.began, end)
            self.waiting = False
        elif undone:
            self._overdue(undone, self.undone_most or self.most)
            self.began = None

    def stop(self, now: Signals, name: str) -> None:
        here = Event(now.ns, name, 0)
        self._settle(here)
        self._overdue(here, self.most)
        # From here on the start may come, or come again, unseen. That can only shorten the gap.
        if name == self.start.name and not now.at(self.start):
            self.began, self.waiting = here, True
        self.began = self.began and self.began._replace(above=math.inf)


@dataclass(kw_only=True, eq=False)
class Never(Rule):
    """The signals are never all at these levels. Those of `unless` excuse it, if captured."""

    state: tuple[Edge, ...]
    unless: tuple[Edge, ...] = ()
    most: float | None = 0
    since: Event | None = None
    seen: bool = False

    def needs(self) -> set[str]:
        return {edge.name for edge in self.state}

    def watches(self) -> set[str]:
        return {edge.name for edge in self.state + self.unless}

    def _close(self, until: Event) -> None:
        since, self.since = self.since, None
        if since:
            span = Span(since.ns, until.ns, (until.ns - since.ns) / MS)
            below, above = (until.below + since.above) / MS, (until.above + since.below) / MS
            self._judge(span, since.ns, below, above)

    def step(self, now: Signals) -> None:
        self.seen = self.seen or self.needs() <= now.level.keys()
        edges = [now.last[name] for name in self.watches() & now.level.keys()]
        excused = any(now.at(edge) or edge.name in now.lost for edge in self.unless)
        if excused or not all(map(now.at, self.state)):
            self._close(max(edges, key=lambda edge: (edge.ns, edge.below)))
        elif not self.since:
            earliest, latest = max(e.earliest for e in edges), max(e.latest for e in edges)
            self.since = Event(now.ns, "", 1, now.ns - earliest, max(latest - now.ns, 0))

    def stop(self, now: Signals, name: str) -> None:
        # The last sample shows the state too, so that has lasted for a moment at least.
        self._close(Event(max(now.ns, self.since.ns + 1 if self.since else 0), name, 0))

    def finish(self) -> None:
        if self.seen and not self.count:
            self.count, self.lowest, self.highest = 1, 0, 0


@dataclass(kw_only=True, eq=False)
class Within(Rule):
    """A number stays in range. Below `slow_hz` its minimum is `slow_least` instead."""

    name: str
    margin: float = 0
    slow_hz: float = 0
    slow_least: float = 0
    over: float = -math.inf  # how far it surely went over its maximum, and under its minimum
    under: float = -math.inf

    def needs(self) -> set[str]:
        return {self.name}

    def watches(self) -> set[str]:
        return {self.name, "pwm_hz"} if self.name == "pwm_duty" else {self.name}

    def _unbounded(self) -> None:
        """Such as a ramp that the file cuts off. It casts no doubt on those seen whole."""

    def step(self, now: Signals) -> None:
        if not (event := now.last.get(self.name)):
            return
        least = self.least
        if self.slow_hz and (hz := now.last.get("pwm_hz")):
            # A PWM that is set to just this frequency reads a little to either side of it.
            if hz.value + hz.above < self.slow_hz:
                least = self.slow_least
            elif hz.value - hz.below < self.slow_hz * 0.998 and least and event.value < least:
                event = event._replace(above=event.above + least - self.slow_least)
        if self.unit == "V" and least and self.most:
            self.over = max(self.over, event.value - event.below - self.most)
            self.under = max(self.under, least - event.value - event.above)
        start_ns = now.ns - round(event.value * MS) * (self.unit == "ms")
        self._judge(Span(start_ns, now.ns, event.value), now.ns, event.below, event.above, least)
