# SPDX-License-Identifier: GPL-2.0-only
"""The recorder's log, as it came over the UART."""

import re
from collections.abc import Iterator
from pathlib import Path

from panelcheck import vcd
from panelcheck.events import MS, NUMBERS, Event


class Recording:
    """Edges and "#notes" from the moment the board was loaded. Times are in ms."""

    def __init__(self, console: str) -> None:
        lines = re.findall(r"^vboard (\d+) (\S+) (\d+)$", console, re.MULTILINE)
        log = [Event(int(ns), name, int(value)) for ns, name, value in lines]
        start = next((i for i, event in enumerate(log) if event.name == "#start"), len(log))
        self.initial = {event.name: event.value for event in log[:start]}
        self.log = [event._replace(ns=event.ns - log[start].ns) for event in log[start + 1 :]]

    def between(self, first: str = "", last: str = "") -> list[Event]:
        """The edges between two notes."""
        names = [event.name for event in self.log]
        start = names.index(f"#{first}") if first else 0
        end = names.index(f"#{last}", start) if last else len(names)
        return [event for event in self.log[start:end] if not event.name.startswith("#")]

    def times(self, name: str, value: int | None = None) -> list[float]:
        return [e.ns / MS for e in self.log if e.name == name and value in (None, e.value)]

    def _events(self, wires: list[str]) -> Iterator[Event]:
        yield from (Event(0, name, self.initial.get(name, 0)) for name in wires)
        log = [Event(0, name, value) for name, value in self.initial.items()] + self.log
        period = 0.0
        for event in log:
            if event.name in wires:
                yield event
            elif event.name == "pwm_period":
                period = event.value
            elif event.name == "pwm_high" and period:
                yield Event(event.ns, "pwm_hz", round(1e9 / period, 6))
                yield Event(event.ns, "pwm_duty", round(100 * event.value / period, 6))

    def write_vcd(self, path: Path, wires: list[str]) -> None:
        with path.open("w") as out:
            # With no numbers the checker measures the line itself, as it must for pwm-gpio.
            timed = "pwm_period" in self.initial or self.times("pwm_period")
            raw = len(self.times("pwm")) > 2 and not timed
            vcd.write(out, [*wires, *(() if raw else NUMBERS)], self._events(wires))
