# SPDX-License-Identifier: GPL-2.0-only
"""CSV as sigrok and PulseView write it, and as spreadsheets save it again."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import chain

from .events import END, Capture, Event, bad_line, quoted
from .text import UNIT_NS, Lines, sample_rate

SIGROK_UNITS = {"milliseconds": "ms", "microseconds": "us", "nanoseconds": "ns"}
SIGROK_UNITS |= {"seconds": "s", "picoseconds": "ps", "femtoseconds": "fs"}
TIME = re.compile(rf"time\b.*|time_.*|samples|{'|'.join(SIGROK_UNITS)}", re.IGNORECASE)
CHANNELS = re.compile(r"channels \(\d+/\d+\):(.*)", re.IGNORECASE)
LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1} | {f"{n}{p}0": n for n in (0, 1) for p in ".,"}


def is_comment(line: str) -> bool:
    return line.lstrip("\"'")[:1] in (";", "#") or line.lstrip('"')[:5].upper() == "META "


def is_blank(line: str) -> bool:
    return not line.strip('",; \t')


class Reader:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.rate: float | None = None
        self.delimiter = ","
        self.names: list[str] = []
        self.unused: set[str] = set()
        self.timed = False
        self.time_column = 0
        self.unit_ns = 0.0

    def _cells(self, number: int, line: str) -> list[str]:
        try:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise bad_line(number, str(error)) from None
        while cells and not cells[-1].strip():
            cells.pop()
        return [cell.strip() for cell in cells]

    def _read_comments(self) -> tuple[int, str]:
        number = 1
        for number, line in self.lines:
            if is_comment(line):
                self.rate = sample_rate(line) or self.rate
                if match := CHANNELS.search(line):
                    names = (name.strip('" \t') for name in re.split("[,;\t]", match[1]))
                    self.names = [name for name in names if name]
            elif not is_blank(line) and not line.lower().startswith("sep="):
                return number, line
        raise bad_line(number, "the file ends before its first sample")

    def _time_unit(self, number: int, label: str) -> float:
        """Nanoseconds per count of the time column."""
        label = re.sub("[\u00b5\u03bc]", "u", label.lower())
        unit = re.search(r"[\[(_/ ]([munpf]?s)[\])]?$", label)
        if unit or label in SIGROK_UNITS:
            return UNIT_NS[unit[1] if unit else SIGROK_UNITS[label]]
        if not self.rate:
            raise bad_line(number, f'column {quoted(label)} has no unit; name it like "time [s]"')
        if label == "samples":
            return 1e9 / self.rate
        # sigrok counts in the largest of ms, us, ns... that is no longer than a sample.
        return next((ns for ns in UNIT_NS.values() if ns <= 1e9 / self.rate), UNIT_NS["fs"])

    def open(self) -> Capture:
        number, line = self._read_comments()
        self.delimiter = next((d for d in "\t;" if d in line), ",")
        labels = self._cells(number, line)

        if all(cell.lower() in LEVELS for cell in labels) and not self._is_header(labels):
            self.lines = chain([(number, line)], self.lines)
            labels = ["logic"] * len(labels)
        elif times := [i for i, label in enumerate(labels) if TIME.fullmatch(label)]:
            self.timed, self.time_column = True, times[0]
            self.unit_ns = self._time_unit(number, labels.pop(times[0]))

        if not any(label.lower() == "logic" for label in labels):
            self.names = labels
        elif len(self.names) != len(labels):
            self.names = [f"D{i}" for i in range(len(labels))]

        if not self.timed:
            if not self.rate:
                raise bad_line(
                    number, 'no time column, and no comment like "; Samplerate: 1 MHz" before it'
                )
            self.unit_ns = 1e9 / self.rate
        return Capture(
            self.names, 1e9 / self.rate if self.rate else 0, self._changes(), self.unused
        )

    def _is_header(self, cells: list[str]) -> bool:
        """sigrok names unnamed channels 0, 1..., which looks like a sample."""
        return cells == self.names

    def _time(self, number: int, cell: str, first: bool) -> int:
        try:
            count = float(cell.replace(",", ".") if self.delimiter != "," else cell)
        except ValueError:
            count = math.nan
        if not math.isfinite(count * self.unit_ns):
            raise bad_line(number, f"{quoted(cell)} is no time")

        # libsigrok 0.5 starts one step in, and rounds its step down: 41 ns at 24 MHz.
        if first and self.rate and count == 1e9 / self.rate // self.unit_ns > 0:
            self.unit_ns = 1e9 / self.rate / count
        return round(count * self.unit_ns)

    def _changes(self) -> Iterator[Event]:
        last_line, last_cells = "", list[str]()
        row, ns = -1, 0
        for number, line in self.lines:
            if line == last_line and not self.timed:
                row += 1
                continue
            if is_comment(line) or is_blank(line):
                continue
            row += 1
            cells = self._cells(number, line)
            width = len(self.names) + self.timed
            if len(cells) > width:
                raise bad_line(number, f"expected {width} values, found {len(cells)}")
            cells += [""] * (width - len(cells))
            if self.timed:
                before, ns = ns, self._time(number, cells.pop(self.time_column), row == 0)
                if row and ns <= before:
                    raise bad_line(number, "time does not advance; export with no time column")
            else:
                ns = round(row * self.unit_ns)

            for i, cell in enumerate(cells):
                if self.names[i] in self.unused or (last_cells and cell == last_cells[i]):
                    continue
                if cell.lower() not in LEVELS:
                    raise bad_line(
                        number, f"{quoted(cell)} is not 0 or 1, in column {quoted(self.names[i])}"
                    )
                yield Event(ns, self.names[i], LEVELS[cell.lower()])
            last_line, last_cells = line, cells
        yield Event(ns if self.timed else round(row * self.unit_ns), END, 0)
