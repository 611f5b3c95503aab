# SPDX-License-Identifier: GPL-2.0-only
"""Turn a raw PWM line into "running or not", a frequency and a duty."""

from collections.abc import Iterable, Iterator

from .events import END, MS, Event

FIRST_PATIENCE = 25 * MS  # with no period known yet; 40 Hz still counts as running
LEAST_PATIENCE = 6 * MS  # longer than the slowest legal period
FEWEST_SAMPLES = 20  # per period; a coarser capture says nothing about the duty
CLOCK_ERROR = 0.001


class Decoder:
    """A low line may be between two pulses, so other events wait until that is settled."""

    def __init__(self, sample_ns: float) -> None:
        self.sample_ns = sample_ns
        self.running: bool | None = None
        self.rose: int | None = None
        self.fell: int | None = None
        self.period = 0
        self.held: list[Event] = []

    def _patience(self) -> int:
        return max(2 * self.period, LEAST_PATIENCE) if self.period else FIRST_PATIENCE

    def _settle(self, running: bool) -> Iterator[Event]:
        if self.fell is not None and running != self.running:
            # The PWM stopped between its last edge and the pulse that did not come.
            due = self.rose + self.period if self.rose is not None else self.fell
            yield Event(self.fell, "pwm", running, max(0, due - self.fell))
            self.running = running
        if not running:
            self.rose, self.period = None, 0
        self.fell = None
        yield from self.held
        self.held.clear()

    def _rise(self, ns: int) -> Iterator[Event]:
        rose, fell, before = self.rose, self.fell, self.period
        yield from self._settle(True)
        if not self.running:
            self.running = True
            yield Event(ns, "pwm", 1)
        self.rose = ns
        if rose is None or fell is None or ns == rose:
            return

        # Only a period that repeats counts: the one in which a setting changes is cut short.
        self.period = period = ns - rose
        steady = abs(period - before) <= 2 * self.sample_ns + period / 50
        if steady and period >= FEWEST_SAMPLES * self.sample_ns:
            error = max(self.sample_ns / period, CLOCK_ERROR)
            yield Event(ns, "pwm_hz", 1e9 / period, error * 1e9 / period)
            yield Event(ns, "pwm_duty", 100 * (fell - rose) / period, 100 * error)

    def decode(self, events: Iterable[Event]) -> Iterator[Event]:
        high = None
        for event in events:
            if self.fell is not None and event.ns - self.fell > self._patience():
                yield from self._settle(False)
            elif high and self.rose is not None and event.ns - self.rose > FIRST_PATIENCE:
                self.rose = None
                yield Event(event.ns, "pwm_duty", 100)

            if event.name == END:
                yield from self._settle(bool(self.running))
                yield event
            elif event.name != "pwm":
                if self.fell is None:
                    yield event
                else:
                    self.held.append(event)
            elif event.value != high:
                high = event.value
                if high:
                    yield from self._rise(event.ns)
                else:
                    self.fell = event.ns
