# SPDX-License-Identifier: GPL-2.0-only
"""Run a capture past the rules, in constant memory."""

from dataclasses import dataclass, field
from itertools import groupby

from .events import END, NUMBERS, WIRES, Capture
from .rules import Rule, Signals, Span

DRAWN_INSTANTS = 48


@dataclass
class Verdict:
    """The rules with their measurements, and the start of the capture for drawing."""

    panel: str
    rules: list[Rule]
    wires: list[str]
    instants: list[tuple[int, dict[str, float]]] = field(default_factory=list)
    spans: list[tuple[Rule, Span]] = field(default_factory=list)
    cut: bool = False

    @property
    def broken(self) -> list[str]:
        return [rule.key for rule in self.rules if rule.breaks]

    def __getitem__(self, key: str) -> Rule:
        return next(rule for rule in self.rules if rule.key == key)

    def keep_for_drawing(self, now: Signals, spans: list[tuple[Rule, Span]]) -> None:
        if self.instants:
            before = self.instants[-1][1]
            duty = abs(now.level.get("pwm_duty", 0) - before.get("pwm_duty", 0))
            if duty < 1 and all(now.level.get(name) == before.get(name) for name in WIRES):
                return
        if len(self.instants) == DRAWN_INSTANTS:
            self.cut = True
            return
        self.instants.append((now.ns, dict(now.level)))
        self.spans += spans


def judge(panel: str, capture: Capture, rules: list[Rule]) -> Verdict:
    verdict = Verdict(panel, rules, [name for name in WIRES if name in capture.channels])
    active = [rule for rule in rules if rule.applies and rule.needs() <= set(capture.channels)]
    numeric = [rule for rule in active if rule.needs() <= set(NUMBERS)]
    now = Signals()

    # Changes in one sample have no order, so they are applied together.
    for now.ns, events in groupby(capture.events, lambda event: event.ns):  # noqa: B020
        latest = {event.name: event for event in events if event.name != END}
        now.changed = {
            name: event
            for name, event in latest.items()
            if name in NUMBERS or now.level.get(name, event.value) != event.value
        }
        now.level.update((name, event.value) for name, event in latest.items())

        woken = numeric if all(name in NUMBERS for name in latest) else active
        spans = [(rule, span) for rule in woken if (span := rule.step(now))]
        if latest and not verdict.cut:
            verdict.keep_for_drawing(now, spans)

    for rule in active:
        rule.finish(now.ns)
    return verdict
