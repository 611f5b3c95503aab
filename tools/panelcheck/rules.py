# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of rule. Each watches the signals go by and keeps only its extremes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .events import MS, Event

TOO_COARSE = "sampled too slowly"


class Edge(NamedTuple):
    name: str
    level: int


@dataclass
class Signals:
    """The state after one instant. A level held since its data began has no edge."""

    ns: int = 0
    level: dict[str, float] = field(default_factory=dict)
    changed: Mapping[str, Event] = field(default_factory=dict)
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
    kept: bool


@dataclass(kw_only=True, eq=False)
class Rule:
    key: str
    title: str
    number: str = ""
    assumed: bool = False
    unit: str = "ms"
    least: float | None = None
    most: float | None = None
    needs_volts: bool = False  # and is left out of a capture with none
    despite: str = ""  # the signal that may be fixed while this still applies

    applies: bool = True
    fixed: frozenset[str] = frozenset()
    sample_ns: int = 0

    count: int = 0
    breaks: int = 0
    disorders: int = 0
    first_break_ns: int | None = None
    lowest: float = math.inf
    highest: float = -math.inf
    leeway: float = 0  # the largest tolerance that a kept value needed
    doubt: str = ""  # why it cannot be called kept
    spans: list[Span] = field(default_factory=list)  # since they were last taken

    def needs(self) -> set[str]:
        raise NotImplementedError

    def watches(self) -> set[str]:
        return self.needs()

    def step(self, now: Signals) -> None:
        raise NotImplementedError

    def stop(self, ns: int) -> None:
        """The data of a signal that it needs ends here, for a while or for good."""

    def finish(self) -> None:
        """The capture has ended."""

    def _record(self, span: Span, ns: int) -> None:
        self.count += 1
        self.spans.append(span)
        if span.value is None:
            self.disorders += 1
        else:
            self.lowest, self.highest = min(self.lowest, span.value), max(self.highest, span.value)
        if not span.kept:
            self.breaks += 1
            if self.first_break_ns is None:
                self.first_break_ns = ns

    def _keeps(self, value: float, slack: float, least: float | None) -> bool | None:
        """None if the value is too near a limit for so coarse a measurement to tell."""
        under = -math.inf if least is None else least - value
        over = -math.inf if self.most is None else value - self.most
        excess, limit = (under, least) if under > over else (over, self.most)
        excess, slack = round(excess, 9), round(slack, 9)
        if excess > slack:
            return False
        if excess > -slack and slack > (limit or 1) / (10 if excess > 0 else 5):
            self.doubt = TOO_COARSE
            return None
        if excess > 0:
            self.leeway = max(self.leeway, slack)
        return True

    def _exceeds(self, value: float, slack: float) -> bool:
        return self.most is not None and round(value - self.most - slack, 9) > 0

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
    started_ns: int | None = None  # of a start that has had no end yet
    held_ns: int | None = None
    early_ns: int | None = None  # of an end whose start may be one sample behind

    def needs(self) -> set[str]:
        return {self.start.name, self.end.name}

    def _measure(self, start_ns: int, end_ns: int, later: float = 0) -> None:
        ms = (end_ns - start_ns + later) / MS
        kept = self._keeps(ms, self.sample_ns / MS, self.least or 0)
        if kept is not None:
            self._record(Span(min(start_ns, end_ns), end_ns, ms, kept), end_ns)

    def _disorder(self, ns: int | None) -> None:
        if ns is not None:
            self._record(Span(ns, ns, None, False), ns)

    def _overdue(self, ns: int, most: float | None = None) -> None:
        started, self.started_ns = self.started_ns, None
        slack = self.sample_ns / MS + (most - self.most if most and self.most else 0)
        if started is not None and self._exceeds((ns - started) / MS, slack):
            self._measure(started, ns)

    def step(self, now: Signals) -> None:
        early, self.early_ns = self.early_ns, None
        if early is not None and now.just(self.start) and now.ns - early <= self.sample_ns:
            self._measure(now.ns, early)
        else:
            self._disorder(early)

        if now.just(self.start):
            self.held_ns = now.ns
            waiting = not now.at(self.end) or now.just(self.end)
            self.started_ns = now.ns if waiting else None
            # The capture began with the two already in the wrong order.
            rises = self.least and self.start.level and self.end.level
            if rises and not waiting and now.moved.isdisjoint(self.needs()):
                self._disorder(now.ns)

        if now.just(self.end):
            start_ns = self.held_ns if self.most is None else self.started_ns
            self.started_ns = None
            if self.start.name != self.end.name and now.level.get(self.start.name) == (
                not self.start.level
            ):
                self.early_ns = now.ns
            elif start_ns is not None:
                self._measure(start_ns, now.ns, now.changed[self.end.name].slack)
        elif not now.at(self.start):
            self._overdue(now.ns, self.undone_most)

    def stop(self, ns: int) -> None:
        self._disorder(self.early_ns)
        self._overdue(ns)
        self.early_ns = self.held_ns = None


@dataclass(kw_only=True, eq=False)
class Never(Rule):
    """The signals are never all at these levels. Those of `unless` excuse it, if captured."""

    state: tuple[Edge, ...]
    unless: tuple[Edge, ...] = ()
    most: float | None = 0
    since_ns: int | None = None
    cause: frozenset[str] = frozenset()
    seen: bool = False

    def needs(self) -> set[str]:
        return {edge.name for edge in self.state}

    def watches(self) -> set[str]:
        return {edge.name for edge in self.state + self.unless}

    def _close(self, ns: int, may_be_skew: bool) -> None:
        since, self.since_ns = self.since_ns, None
        if since is not None:
            ms = (ns - since) / MS
            kept = may_be_skew and self._keeps(ms, self.sample_ns / MS, None)
            if kept is not None:
                self._record(Span(since, ns, ms, kept), since)

    def step(self, now: Signals) -> None:
        self.seen = self.seen or self.needs() <= now.level.keys()
        if not all(map(now.at, self.state)) or any(map(now.at, self.unless)):
            # One sample between two signals is within tolerance, but a pulse on one is real.
            self._close(now.ns, self.cause.isdisjoint(now.changed))
        elif self.since_ns is None:
            self.since_ns, self.cause = now.ns, frozenset(now.changed)

    def stop(self, ns: int) -> None:
        self._close(ns + self.sample_ns * (ns == self.since_ns), False)

    def finish(self) -> None:
        if self.seen and not self.count:
            self.count, self.lowest, self.highest = 1, 0, 0


@dataclass(kw_only=True, eq=False)
class Within(Rule):
    """A number stays in range. Below `slow_hz` its minimum is `slow_least` instead."""

    name: str
    slow_hz: float = 0
    slow_least: float = 0

    def needs(self) -> set[str]:
        return {self.name}

    def watches(self) -> set[str]:
        return {self.name, "pwm_hz"} if self.name == "pwm_duty" else {self.name}

    def step(self, now: Signals) -> None:
        if self.name not in now.level:
            return
        event = now.changed.get(self.name, Event(0, "", now.level[self.name]))
        hz = now.changed.get("pwm_hz", Event(0, "", now.level.get("pwm_hz", math.inf)))
        least = self.slow_least if hz.value + hz.slack < self.slow_hz else self.least
        if not event.partial or self._exceeds(event.value, event.slack):
            kept = self._keeps(event.value, event.slack, least)
            if kept is not None:
                self._record(Span(now.ns, now.ns, event.value, kept), now.ns)

    def finish(self) -> None:
        # With under two samples to the shortest legal period, any frequency may be an alias.
        if self.unit == "Hz" and self.count and 2 * self.sample_ns * (self.most or 0) > 1e9:
            self.doubt = TOO_COARSE
