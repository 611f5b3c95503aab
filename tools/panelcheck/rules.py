# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of rule. Each watches the signals go by and keeps only its extremes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .events import MS, Event


class Edge(NamedTuple):
    name: str
    level: int


@dataclass
class Signals:
    """The state after one instant. A level held since the capture began has no edge."""

    ns: int = 0
    level: dict[str, float] = field(default_factory=dict)
    changed: Mapping[str, Event] = field(default_factory=dict)

    def at(self, edge: Edge) -> bool:
        return self.level.get(edge.name) == edge.level

    def just(self, edge: Edge) -> bool:
        return edge.name in self.changed and self.at(edge)


class Span(NamedTuple):
    """One measured gap, for the drawing."""

    start_ns: int
    end_ns: int
    kept: bool


@dataclass(kw_only=True)
class Rule:
    key: str
    title: str
    number: str = ""
    assumed: bool = False
    applies: bool = True
    unit: str = "ms"
    least: float | None = None
    most: float | None = None

    count: int = 0
    breaks: int = 0
    disorders: int = 0
    first_break_ns: int | None = None
    lowest: float = math.inf
    highest: float = -math.inf

    def needs(self) -> set[str]:
        raise NotImplementedError

    def step(self, now: Signals) -> Span | None:
        raise NotImplementedError

    def finish(self, ns: int) -> None:
        """The capture has ended."""

    def _judge(self, ns: int, kept: bool) -> bool:
        self.count += 1
        if not kept:
            self.breaks += 1
            if self.first_break_ns is None:
                self.first_break_ns = ns
        return kept

    def _measure(self, ns: int, value: float, kept: bool) -> bool:
        self.lowest, self.highest = min(self.lowest, value), max(self.highest, value)
        return self._judge(ns, kept)

    @property
    def verdict(self) -> str:
        if not self.applies:
            return "n/a"
        return "BROKEN" if self.breaks else "kept" if self.count else "not measured"


@dataclass(kw_only=True)
class Gap(Rule):
    """`end` comes only while `start` holds, and `least` to `most` ms after it."""

    start: Edge
    end: Edge
    started_ns: int | None = None  # of a start that has had no end yet
    held_ns: int | None = None

    def needs(self) -> set[str]:
        return {self.start.name, self.end.name}

    def _span(self, start_ns: int, end_ns: int, slack: float = 0) -> Span:
        ms = (end_ns - start_ns + slack) / MS
        kept = (self.least or 0) <= ms <= (math.inf if self.most is None else self.most)
        return Span(start_ns, end_ns, self._measure(end_ns, ms, kept))

    def _overdue(self, ns: int) -> Span | None:
        started, self.started_ns = self.started_ns, None
        if self.most is not None and started is not None and ns - started > self.most * MS:
            return self._span(started, ns)
        return None

    def step(self, now: Signals) -> Span | None:
        span = None
        if now.just(self.start):
            self.held_ns = now.ns
            waiting = not now.at(self.end) or now.just(self.end)
            self.started_ns = now.ns if waiting else None

        if now.just(self.end):
            start_ns = self.held_ns if self.most is None else self.started_ns
            self.started_ns = None
            if self.start.name != self.end.name and now.level.get(self.start.name) == (
                not self.start.level
            ):
                self.disorders += 1
                self._judge(now.ns, False)
            elif start_ns is not None:
                span = self._span(start_ns, now.ns, now.changed[self.end.name].slack)
        elif not now.at(self.start):
            span = self._overdue(now.ns)
        return span

    def finish(self, ns: int) -> None:
        self._overdue(ns)


@dataclass(kw_only=True)
class Never(Rule):
    """The signals are never all at these levels. Those of `unless` excuse it, if captured."""

    state: tuple[Edge, ...]
    unless: tuple[Edge, ...] = ()
    since_ns: int | None = None
    seen: bool = False

    def needs(self) -> set[str]:
        return {edge.name for edge in self.state}

    def _close(self, ns: int) -> Span | None:
        since, self.since_ns = self.since_ns, None
        if since is None:
            return None
        return Span(since, ns, self._measure(since, (ns - since) / MS, False))

    def step(self, now: Signals) -> Span | None:
        self.seen = self.seen or self.needs() <= now.level.keys()
        if not all(map(now.at, self.state)) or any(map(now.at, self.unless)):
            return self._close(now.ns)
        if self.since_ns is None:
            self.since_ns = now.ns
        return None

    def finish(self, ns: int) -> None:
        self._close(ns)
        if self.seen and not self.count:
            self._measure(ns, 0, True)


@dataclass(kw_only=True)
class Within(Rule):
    """A number stays in range. Below `slow_hz` its minimum is `slow_least` instead."""

    name: str
    slow_hz: float = 0
    slow_least: float = 0

    def needs(self) -> set[str]:
        return {self.name}

    def step(self, now: Signals) -> Span | None:
        if self.name in now.changed or "pwm_hz" in now.changed and self.name in now.level:
            value = now.level[self.name]
            slack = now.changed[self.name].slack if self.name in now.changed else 0
            hz = now.changed.get("pwm_hz", Event(0, "", now.level.get("pwm_hz", math.inf)))
            least = self.slow_least if hz.value + hz.slack < self.slow_hz else self.least or 0
            self._measure(now.ns, value, least - slack <= value <= (self.most or 0) + slack)
        return None
