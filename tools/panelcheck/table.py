# SPDX-License-Identifier: GPL-2.0-only
"""The rows of a CSV. They are read a block at a time and by column, which is much faster."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import chain, compress, repeat
from operator import mul, ne, sub

from . import layout
from .events import UNKNOWN, US, CaptureError, bad_line, quoted
from .text import SPREADSHEET_ERROR, Text, is_sample, lines
from .trace import Trace

Columns = Mapping[int, Sequence[str]]

ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[-+]\d\d:?\d\d)?")
THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")  # or a decimal comma
WORDS = layout.LEVELS | dict.fromkeys(("x", "\u221e", "-\u221e"), UNKNOWN)
OVER_RANGE = 1e30
COARSEST_GRID = 2 * US


@lru_cache(4)
def _epoch_ns(second: str, zone: str) -> int:
    zone = f"{zone[:3]}:{zone[-2:]}" if zone.strip("Z") else "+00:00"
    return int(datetime.fromisoformat(second + zone).timestamp()) * 10**9


def _iso_ns(cell: str) -> int:
    match = ISO_TIME.fullmatch(cell.strip().upper())
    if not match:
        raise ValueError
    second, fraction, zone = match.groups("")
    return _epoch_ns(second, zone) + int(fraction[:9].ljust(9, "0"))


def _grid(steps: set[int]) -> float:
    """The longest sample period that fits a list of changes.

    Round numbers fit a long one by chance, so no more than a little is believed.
    """
    # The periods of 12, 16 and 24 MHz are no whole number of ns.
    ticks = {step: round(step * 0.048) for step in steps}
    fits = all(abs(count / 0.048 - step) <= 1 for step, count in ticks.items())
    return min(max(math.gcd(*steps), fits * math.gcd(*ticks.values()) / 0.048), COARSEST_GRID)


class Reader:
    def __init__(self, text: Text, clock: layout.Clock, epoch: list[int]) -> None:
        """The files of a capture share `epoch`, which gets the first date that one of them has."""
        self.text, self.epoch = text, epoch
        self.layout = layout.find(text, clock)
        self.channels, self.notes = self.layout.names, self.layout.notes
        self.width = max([*(i for _, i in self.channels), self.layout.time or 0]) + 1
        self.traces: dict[int, Trace] = {}
        self.used: list[int] = []
        self.last: dict[int, str] = {}
        self.epoch_ns: int | None = None
        self.rows = self.lost_rows = self.ns = 0
        self.shortest, self.longest = math.inf, 0  # step
        self.steps: set[int] = set()

    def _number(self, cell: str) -> float:
        if self.layout.delimiter == "," and THOUSANDS.fullmatch(cell):
            raise ValueError
        return float(cell.replace(",", "."))

    def _time(self, cell: str) -> int:
        if self.epoch_ns is not None:
            return _iso_ns(cell) - self.epoch_ns
        return round(self._number(cell) * self.layout.unit_ns + self.layout.origin_ns)

    def _value(self, cell: str) -> float:
        word = cell.strip().lower()
        if word in WORDS or not word and self.layout.scope:
            return WORDS.get(word, UNKNOWN)
        value = self._number(word)
        return value if abs(value) < OVER_RANGE else UNKNOWN

    @staticmethod
    def _each(
        parse: Callable[[str], float], cells: Sequence[str], numbers: Sequence[int], why: str
    ) -> list[float]:
        values = []
        for number, cell in zip(numbers, cells, strict=True):
            try:
                values.append(parse(cell))
            except (ValueError, OverflowError):
                raise bad_line(number, f"{quoted(cell)} {why}") from None
        return values

    def _first_time(self, cell: str) -> None:
        unit_ns, rate = self.layout.unit_ns, self.layout.rate
        with suppress(ValueError):
            self.epoch.append(_iso_ns(cell))
            self.epoch_ns = self.epoch[0]
        with suppress(ValueError):
            # libsigrok 0.5 starts one step in, and rounds its step down: 41 ns at 24 MHz.
            if rate and self._number(cell) == 1e9 / rate // unit_ns > 0:
                self.layout.unit_ns = 1e9 / rate / self._number(cell)

    def _times(self, cells: Sequence[str], numbers: Sequence[int]) -> list[int]:
        if not self.rows:
            self._first_time(cells[0])
        if self.epoch_ns is None and not self.layout.origin_ns:
            with suppress(ValueError, OverflowError):
                return list(map(round, map(mul, map(float, cells), repeat(self.layout.unit_ns))))
        return list(map(int, self._each(self._time, cells, numbers, "is no time")))

    def _values(self, column: int, cells: Sequence[str], numbers: Sequence[int]) -> list[float]:
        try:
            values = list(map(float, cells))
            if not sum(map(abs, values)) < OVER_RANGE:
                raise ValueError
        except ValueError:
            name = next(name for name, i in self.channels if i == column)
            why = f"is not 0, 1, X or volts, in column {quoted(name)}"
            values = self._each(self._value, cells, numbers, why)
        scale = self.layout.volts.get(column)
        return [value * scale for value in values] if scale else values

    def _take(self, columns: Columns, numbers: Sequence[int]) -> None:
        """All of these rows, or none."""
        shape, rows = self.layout, range(self.rows, self.rows + len(numbers))
        times, steps = [], []
        if shape.time is not None:
            times = self._times(columns[shape.time], numbers)
            steps = list(map(sub, times, chain([self.ns], times)))[not self.rows :]
            if min(steps, default=1) < (least := 0 if shape.scope else 1):
                at = next(i for i, step in enumerate(steps) if step < least) - len(steps)
                advice = "export with no time column" if shape.rate else "save one sweep"
                raise bad_line(numbers[at], f"time does not advance; {advice}")

        def counted(i: int) -> int:
            return round(rows[i] * shape.unit_ns + shape.origin_ns)

        time: Callable[[int], int] = times.__getitem__ if times else counted
        changes = {}
        for column in self.traces:
            cells, last = columns[column], self.last.get(column)
            if cells.count(last) < len(cells):
                found = list(compress(range(len(rows)), map(ne, cells, chain([last], cells))))
                values = self._values(
                    column, [cells[i] for i in found], [numbers[i] for i in found]
                )
                changes[column] = zip(map(time, found), values, strict=True)

        for column, samples in changes.items():
            self.traces[column].extend(samples)
            self.last[column] = columns[column][-1]
        self.rows, self.ns = rows.stop, time(-1)
        if distinct := set(steps):
            self.shortest = min(self.shortest, *distinct)
            self.longest = max(self.longest, *distinct)
            if len(self.steps) < 1000:
                self.steps.update(steps[1:-1])  # an export may begin and end between samples

    def _take_regular(self, first: int, block: str) -> bool:
        """A block with nothing but rows of the same width."""
        delimiter = self.layout.delimiter
        if any(mark in block for mark in ('"', "#", "\n;", "\n\t")) or block[0] in ";\t":
            return False
        if delimiter == " ":
            block = "\n".join(map(" ".join, map(str.split, block.split("\n"))))
        if delimiter != ",":
            block = block.replace(",", ".")
        cells = f"{block}\n".replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)[:-1]
        rows, stride = block.count("\n") + 1, cells.index("\n") + 1
        if stride <= self.width or cells[stride - 1 :: stride] != ["\n"] * rows:
            return False
        if any("".join(cells[i::stride]).strip() for i in range(self.width, stride - 1)):
            return False
        try:
            self._take({i: cells[i::stride] for i in self.used}, range(first, first + rows))
        except CaptureError:
            return False
        return True

    def _take_lines(self, first: int, block: str) -> None:
        rows, beside = {}, self.layout.beside
        for number, line in lines([(first, block)]):
            if line.strip('",; \t') if beside else is_sample(line):
                cells = layout.split(
                    number, line if beside else line.strip(), self.layout.delimiter
                )
                # Cells beyond the header are harmless only as the rest of a remark.
                unused = cells[max(self.used) + 1 : self.width]
                if len(cells) > self.width and all(map(layout.NUMBER.match, unused)):
                    raise bad_line(number, f"expected {self.width} values, found {len(cells)}")
                rows[number] = cells
            elif SPREADSHEET_ERROR.match(line):
                self.lost_rows += 1
        if rows:
            columns = {i: [r[i] if i < len(r) else "" for r in rows.values()] for i in self.used}
            for column in [column for column, trace in self.traces.items() if trace.guessed]:
                try:
                    self._values(column, columns[column], list(rows))
                except CaptureError as error:
                    self.notes.append(f"A channel was left out, as on {error}.")
                    del self.traces[column]
            self._take(columns, list(rows))

    def _sample_ns(self) -> float:
        if self.layout.rate:
            return 1e9 / self.layout.rate
        if self.layout.time is None:
            return self.layout.unit_ns
        traces = self.traces.values()
        # Rows are samples if they are evenly spaced, and not just the edges of a square wave.
        even = self.longest <= 2 * self.shortest or not self.shortest
        volts = any(trace.peak_volts() is not None for trace in traces)
        quiet = self.rows - sum(map(len, traces)) > min(self.rows / 2, 8)
        return self.longest if even and (volts or quiet) else _grid(self.steps)

    def fill(self, traces: dict[int, Trace]) -> tuple[float, float]:
        self.traces = traces
        self.used = [i for i in (*self.traces, self.layout.time) if i is not None]
        for first, block in self.text.blocks(self.layout.first_line):
            if block and not self._take_regular(first, block):
                self._take_lines(first, block)
        return self.ns, self._sample_ns()
