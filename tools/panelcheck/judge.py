# SPDX-License-Identifier: GPL-2.0-only
"""Run a capture past the rules, in constant memory."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from .events import LABELS, NUMBERS, SUPPLIES, WIRES, Capture, charged, wire_of
from .rules import MISSING, TOO_CLOSE, TOO_COARSE, Gap, Rule, Signals, Span, Within

DRAWN = (*WIRES, *map(charged, SUPPLIES))
DRAWN_INSTANTS = 48
INSTANTS_BEFORE_A_BREAK = 4
LARGEST_OFFSET = 0.5  # V


class Instant(NamedTuple):
    ns: int
    levels: dict[str, float]
    serial: int


@dataclass
class Verdict:
    """The rules with their measurements, and the parts of the capture that are drawn."""

    panel: str
    rules: list[Rule]
    wires: list[str]
    notes: list[str]
    instants: list[Instant] = field(default_factory=list)
    spans: list[tuple[Rule, Span]] = field(default_factory=list)
    recent: deque[Instant] = field(default_factory=lambda: deque(maxlen=INSTANTS_BEFORE_A_BREAK))
    marked: set[Rule] = field(default_factory=set)

    @property
    def broken(self) -> list[str]:
        return [rule.key for rule in self.rules if rule.breaks]

    @property
    def cut(self) -> bool:
        return bool(self.recent) and self.recent[-1].serial >= len(self.instants)

    def __getitem__(self, key: str) -> Rule:
        return next(rule for rule in self.rules if rule.key == key)

    def keep_for_drawing(self, now: Signals, rules: Iterable[Rule]) -> None:
        """The start of the capture, and the first break of each rule."""
        start = len(self.instants) < DRAWN_INSTANTS
        news = False
        for rule in rules:
            for span in rule.spans:
                first = not span.kept and rule not in self.marked
                if first or start and rule.unit == "ms":
                    self.spans.append((rule, span))
                if first:
                    self.marked.add(rule)
                    news = True
            rule.spans.clear()

        last = self.recent[-1] if self.recent else Instant(now.ns - 1, {}, -1)
        duty = abs(now.level.get("pwm_duty", 0) - last.levels.get("pwm_duty", 0))
        moved = any(now.level.get(name) != last.levels.get(name) for name in DRAWN)
        if now.ns > last.ns and (news or moved or duty >= 1):
            self.recent.append(Instant(now.ns, dict(now.level), last.serial + 1))
        if news or start:
            drawn = self.instants[-1].serial if self.instants else -1
            self.instants += [instant for instant in self.recent if instant.serial > drawn]


def _run(verdict: Verdict, capture: Capture, rules: list[Rule]) -> None:
    watchers = defaultdict(list)
    for rule in rules:
        for name in rule.watches():
            watchers[name].append(rule)
    now = Signals()

    # Changes in one sample have no order, so they are applied together.
    for now.ns, group in groupby(capture.events, lambda event: event.ns):  # noqa: B020
        events = list(group)
        latest = {event.name: event for event in events if not math.isnan(event.value)}
        now.changed = {n for n, e in latest.items() if now.last.get(n, e).value != e.value}
        for name in now.lost.keys() & latest.keys():
            missed = now.ns - now.lost.pop(name)
            if name in now.changed:  # the edge lies somewhere in the missing data
                latest[name] = latest[name]._replace(below=missed + now.last[name].below)
                for rule in watchers[name]:
                    rule.doubt = MISSING
        now.last.update(latest)
        now.level.update((name, event.value) for name, event in latest.items())

        for rule in {rule for name in latest for rule in watchers[name]}:
            rule.step(now)
        now.moved.update(now.changed)
        ended = {e.name for e in events if math.isnan(e.value) and e.name not in NUMBERS}
        ended &= now.level.keys()
        for name in ended:
            for rule in watchers[name]:
                rule.stop(now, name)
        verdict.keep_for_drawing(now, (rule for rule in rules if rule.spans))
        for name in ended:
            now.lost[name] = now.ns
            del now.level[name]


def _explain(rule: Rule, capture: Capture, notes: list[str]) -> None:
    """Say what would settle a rule, or what else may have broken it."""
    # The wires that toggle ask the most of the samples.
    wires = sorted(map(wire_of, rule.watches()), key=lambda n: (n not in ("pwm", "video"), n))
    if rule.doubt == TOO_COARSE or rule.doubt == TOO_CLOSE and (rule.unit == "V" or rule.most == 0):
        names = [f"{wires[0]}.level"] if rule.unit == "V" else wires
        rule.doubt = next((capture.needs[n] for n in names if n in capture.needs), rule.doubt)
    if isinstance(rule, Within) and rule.breaks and rule.name.endswith(".high"):
        floor = capture.floors[wires[0]]
        if max(rule.over, -LARGEST_OFFSET) <= floor <= min(-rule.under, LARGEST_OFFSET):
            notes.append(
                f"{LABELS[wires[0]]} reads {floor:.2f} V while it is low. If that is the scope's "
                "offset, its high level is legal; zero the channel and measure again."
            )


def judge(panel: str, capture: Capture, rules: list[Rule]) -> Verdict:
    rules = [rule for rule in rules if not rule.needs_volts or rule.needs() <= capture.channels]
    wires = [name for name in WIRES if name in capture.channels]
    verdict = Verdict(panel, rules, wires, list(capture.notes))
    active = [rule for rule in rules if rule.applies and rule.needs() <= capture.channels]
    for rule in rules if capture.blurred else ():
        lacking = set(map(wire_of, rule.needs() - capture.channels)) - capture.blurred
        blurred = capture.blurred & set(map(wire_of, rule.watches()))
        if rule.applies and blurred and not lacking and rule.unit != "V":
            rule.doubt = TOO_COARSE
    _run(verdict, capture, active)

    dead = set()
    for rule in active:
        rule.finish()
        probes = set(map(wire_of, rule.watches()))
        whole_gaps = isinstance(rule, Gap) and rule.count and rule.doubt != TOO_COARSE
        ends = {capture.ends.get(name) for name in probes & capture.channels}
        if (probes & capture.patchy or len(ends) > 1) and not whole_gaps:
            rule.doubt = MISSING
        if still := probes & capture.still - rule.fixed:
            rule.doubt = TOO_COARSE if still <= capture.blurred else "no edge"
            dead |= still
    for rule in rules if capture.needs or capture.floors else ():
        _explain(rule, capture, verdict.notes)
    if dead:
        verdict.notes.append(f"No edge on {', '.join(LABELS[n] for n in wires if n in dead)}.")
    return verdict
