# SPDX-License-Identifier: GPL-2.0-only
"""What the head of a CSV says about its columns. Documentation/formats.rst has the sources."""

import csv
import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, pairwise
from math import inf
from typing import NamedTuple

from .events import CaptureError, bad_line, quoted
from .text import PREFIXES, UNIT_NS, Text

SIGROK_UNITS = {"milliseconds": "ms", "microseconds": "us", "nanoseconds": "ns"}
SIGROK_UNITS |= {"seconds": "s", "picoseconds": "ps", "femtoseconds": "fs"}
STEP = r"[\s_]?(?:interval|period|step|resolution)"
TIME = re.compile(rf"(?i)time(?!{STEP})(\b|_).*|samples|{'|'.join(SIGROK_UNITS)}")
TIME_UNIT = re.compile(r"(?:^|[\[(_/ ])([munpf]?s)[\])]?$")
ONLY_A_UNIT = re.compile(r"second|sequence|[\[(]?[munp]?s[\])]?")
ONLY_VOLTS = re.compile(r"(volt(age|s)?)? ?([\[(]?[mu]?v[\])]?)?")
NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?")
DATE = re.compile(r"\d{4}-\d\d-\d\d[t ]\d")
LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1} | {f"{n}{p}0": n for n in (0, 1) for p in ".,"}
NAMING = re.compile(r"(source|trace ?name)\W*")
# Between spaces, a name goes on through its unit, as in "Time (s)", and so does "Channel A".
WORD = re.compile(r'(?i)"[^"]*"|[\[(]\S*|(?:ch(?:annel)? (?=\w\b))?\S+(?: [\[(]\S*)?')
# A setting is its label, any unit, a number and any unit: "Time interval :,250.00uS".
SETTING = r"(?:^|[\t#])\s*(?:{})\s*(?:[\[(]([\w/]+)[\])])?[\s:=]+({})[ (]*([^\s),]*)\S*\s*(\S*)"
INTERVAL = rf"(?:sampl(?:e|ing)|time|x|h){STEP}|x?increment|tinc"
RATE, START = r"sampl(?:e|ing)[\s_]?(?:rate|frequency)", r"start|t0|hoffset"
IN_NS = UNIT_NS | dict.fromkeys(("", "sec"), 1e9)
IN_HZ = {p + u: n for p, n in PREFIXES.items() for u in ("", "hz", "s/s", "sa/s", "sps")}


class Clock(NamedTuple):
    """What the user says about a table's time."""

    column: str = ""  # a name, or @ and a position
    unit_ns: float = 0


@dataclass
class Layout:
    first_line: int  # of the samples
    delimiter: str
    names: list[tuple[str, int]]  # of the channels, with their columns; one may have two
    time: int | None = None  # the column; with none, the rows are counted
    unit_ns: float = 1e9
    origin_ns: float = 0
    rate: float | None = None
    volts: dict[int, float] = field(default_factory=dict)  # per unit of a column
    scope: bool = False  # its times may be rounded until they repeat, and cells may be empty
    beside: bool = False  # its settings stand beside the samples, in columns of their own
    notes: list[str] = field(default_factory=list)


class Row(NamedTuple):
    number: int
    delimiter: str
    cells: list[str]

    def cell(self, column: int) -> str:
        """In lower case, and with any micro sign as "u"."""
        text = "".join(self.cells[column : column + 1])
        return re.sub("[\u00b5\u03bc\ufffd]", "u", text.lower())

    def names(self, time: int | None) -> list[tuple[str, int]]:
        return [(name, i) for i, name in enumerate(self.cells) if i != time]

    def has_units(self) -> bool:
        """And no names, like Second,Volt,Volt."""
        return bool(self.cells[1:] and ONLY_A_UNIT.fullmatch(self.cell(0)))

    def has_time(self, column: int) -> bool:
        return bool(NUMBER.fullmatch(self.cell(column)) or DATE.match(self.cell(column)))


def split(number: int, line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [word.strip('" ') for word in WORD.findall(line)]
    cells = line.split(delimiter)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise bad_line(number, str(error)) from None
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip() for cell in cells]


def _setting(head: list[Row], text: Text, label: str, units: dict[str, float] = IN_NS) -> float:
    """What the head states after such a label, or under it; or 0."""
    rows = [re.split(r"[;\t]|,(?!\d+ ?[a-z])", line.replace('"', "")) for line in text.title]
    under = (zip(a.cells, b.cells, strict=False) for a, b in pairwise(head[-2:]))
    for cells in chain(rows, (row.cells for row in head), *under):
        line = Row(0, "", ["\t".join(cells)]).cell(0)
        if found := re.search(SETTING.format(label, NUMBER.pattern), line):
            unit = found[1] or found[5] or found[6] * (found[6] in units)
            value = float(found[2].replace(",", ".")) * units.get(SIGROK_UNITS.get(unit, unit), 0)
            if 1e-6 < abs(value) < 1e18:
                return value
    return 0


def _interval_ns(head: list[Row], text: Text) -> float:
    return abs(_setting(head, text, INTERVAL) or 1e9 / (_setting(head, text, RATE, IN_HZ) or inf))


def _volts(row: Row) -> dict[int, float]:
    """A name like vdd_uv is more likely an undervoltage line than microvolts."""
    units = (
        re.search(r"(?:^|[\[( ]|_(?=m))([mu])v[\])]?$", row.cell(i)) for i in range(len(row.cells))
    )
    return {i: 1e-3 if unit[1] == "m" else 1e-6 for i, unit in enumerate(units) if unit}


def _numbers(rows: list[Row], column: int) -> list[float]:
    cells = (row.cell(column) for row in rows)
    return [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]


def _beside(rows: list[Row]) -> Layout | None:
    """Tektronix's older layout: for each channel, three columns of settings, time and volts."""
    first = next((row for row in rows if row.cell(0) == "record length"), None)
    if not first or not first.has_time(3) or not first.has_time(4):
        return None
    source = next((row.cells for row in rows if row.cell(0) == "source"), [])
    starts = [i for i in range(len(first.cells)) if first.cell(i) == "record length"]
    names = [("".join(source[i + 1 : i + 2]) or f"CH{n + 1}", i + 4) for n, i in enumerate(starts)]
    return Layout(first.number, first.delimiter, names, time=3, scope=True, beside=True)


class _Start(NamedTuple):
    """A table, parted where its samples begin."""

    head: list[Row]
    samples: list[Row]
    time: int | None


def _labelled(rows: list[Row], rate: float | None) -> _Start | None:
    """Under a label that says that a column is the time."""
    for i, row in enumerate(rows):
        head, below = rows[: i + 1], rows[i + 1 :]
        first = 0 if row.cell(0) == "x" and not rate else None
        time = next((n for n, label in enumerate(row.cells) if TIME.fullmatch(label)), first)
        if row.has_units() and not rate:
            return _Start(head, below, 0)
        if time is not None and row.cells[1:] and (below[0].has_time(time) if below else not i):
            return _Start(head, below, time)
    return None


def _numbered(rows: list[Row], time: int, first: int = 0) -> _Start | None:
    """At the first three rows with a time in this column."""
    for i in range(first, len(rows)):
        if len(rows[i].cells) > 1 and all(row.has_time(time) for row in rows[i : i + 3]):
            return _Start(rows[:i], rows[i:], time)
    return None


def _named(rows: list[Row], name: str) -> _Start | None:
    for i, row in enumerate(rows):
        for time, label in enumerate(row.cells):
            if label.lower() == name.lower():
                return _numbered(rows, time, i + 1)
    return _numbered(rows, int(name[1:]) - 1) if re.fullmatch(r"@[1-9]\d{0,8}", name) else None


def _rising(rows: list[Row]) -> _Start | None:
    """In a column that keeps rising; best of all in one whose label has a unit of time."""
    found = []
    for start in filter(None, (_numbered(rows, i) for i in range(min(len(rows[-1].cells), 32)))):
        times = _numbers(start.samples, start.time or 0)
        if len(set(times)) > max(len(times) / 2, 1) and times == sorted(times):
            found.append(start)
    with_unit = (s for s in found if s.head and TIME_UNIT.search(s.head[-1].cell(s.time or 0)))
    return next(with_unit, found[0] if found else None)


def _counted(rows: list[Row]) -> _Start | None:
    """At the first three rows that begin with a value."""
    values = [NUMBER.fullmatch(next(filter(None, row.cells), "").lower()) for row in rows]
    at = next((i for i in range(len(rows)) if all(values[i : i + 3])), None)
    return None if at is None else _Start(rows[:at], rows[at:], None)


def _step(rows: list[Row], column: int) -> float:
    """From row to row, if that is even; or 0."""
    steps = [b - a for a, b in pairwise(_numbers(rows, column))]
    return sum(steps) / len(steps) if steps and max(steps) < 1.9 * min(steps) else 0


def _names(row: Row, above: Row | None, time: int | None) -> list[tuple[str, int]]:
    """A header that holds only units has its names in the row above it, or none."""
    own = row.names(time)
    if above and row.has_units():
        return above.names(time) + own
    nameless = {i for name, i in own if row.has_units() or ONLY_VOLTS.fullmatch(name.lower())}
    others = above.names(time) if above else [(f"CH{i}", i) for i in nameless if row.has_units()]
    return [(name, i) for name, i in others if i in nameless] + own


def _unit_ns(start: _Start, row: Row, text: Text, layout: Layout) -> float:
    """Nanoseconds per count of the time column. It notes in the layout what it learns besides."""
    time, rate = start.time, text.rate
    label = "" if time is None else SIGROK_UNITS.get(row.cell(time), row.cell(time))
    stated = [above.cell(1) for above in start.head if above.cell(0) == "horizontal units"]
    layout.scope |= label == "x" or bool(stated)
    if unit := TIME_UNIT.search(label):
        return UNIT_NS[unit[1]]

    step = 1 if time is None else _step(start.samples, time)
    counts = step == 1 or label == "sequence"
    interval = 0 if rate else _interval_ns(start.head, text)
    if interval and counts:
        layout.origin_ns, layout.scope = _setting(start.head, text, START), True
        return interval
    if label in ("x", "second") or "s" in stated:
        return UNIT_NS["s"]
    if rate:  # sigrok counts samples, or the largest of ms, us, ns... that is no longer than one
        units = [1e9 / rate] if label == "samples" or time is None else UNIT_NS.values()
        return next((ns for ns in units if ns <= 1e9 / rate), UNIT_NS["fs"])
    if not any(NUMBER.match(cell) for sample in start.samples for cell in sample.cells):
        raise bad_line(row.number, "no rows of numbers follow")
    if time is None:
        why = "no time column and no sample interval; give the time between two rows"
        raise bad_line(row.number, f"{why} with --time-unit")

    layout.scope = True
    if fits := [ns for ns in UNIT_NS.values() if 0.9 * interval < ns * step < 1.1 * interval]:
        return fits[0]
    # Instruments write a title, and seconds. A table that someone typed may count anything.
    steps = [b - a for a, b in pairwise(_numbers(start.samples, time))]
    if label in ("time", "") and (text.title or start.head[1:]) and steps and max(steps) < 1:
        layout.notes.append("The time has no unit, and was taken as seconds; see --time-unit.")
    elif steps or not DATE.match(start.samples[0].cell(time)):
        what = "the time between two rows" if counts else "that, such as s, ms or us,"
        why = f"column {quoted(label or f'@{time + 1}')} has no unit; give {what} with --time-unit"
        raise bad_line(row.number, why)
    return UNIT_NS["s"]


def _layout(start: _Start, text: Text, clock: Clock) -> Layout:
    head, samples, time = start
    width = len(samples[0].cells) if samples else 0
    named = [row for row in head if NAMING.fullmatch(row.cell(0)) and len(row.cells) == width]
    row = head[-1] if head else samples[0]
    if row.delimiter == " ":  # where a name of two words would shift the others
        fits = len(row.cells) == width
    elif time is None:  # a setting has a number, and may also stand to the right of the names
        fits = bool(text.rate) or not row.has_time(1) or len(row.cells) > width + 1
    else:
        fits = len(row.cells) >= width or bool(_labelled([row], None))
    if head and fits and (time is None or not row.has_time(time)):
        first_line = row.number + 1
    else:  # there is no header
        names = [f"CH{i + (time is None or i < time)}" for i in range(width)]
        names = named[0].cells if named else names
        cells = ["" if i == time else name for i, name in enumerate(names)]
        row, first_line = samples[0]._replace(cells=cells), samples[0].number
    above = head[-2] if head[1:] and not head[-2].cell(0).startswith("horizontal") else None
    if above and row.has_units() and len(above.cells) == len(row.cells) - 1:
        above = above._replace(cells=["", *above.cells])  # a tab was stripped from its start

    layout = Layout(first_line, row.delimiter, _names(row, above, time), time, rate=text.rate)
    layout.volts, layout.scope = _volts(row), row.has_units()
    # sigrok names unnamed channels 0, 1..., which looks like a sample.
    if all(cell.lower() in LEVELS for cell in row.cells) and row.cells != text.listed:
        layout.first_line, layout.names = row.number, [("logic", i) for _, i in layout.names]
    if any(name.lower() == "logic" for name, _ in layout.names):
        fits = len(text.listed) == len(layout.names)
        columns = enumerate(i for _, i in layout.names)
        layout.names = [(text.listed[n] if fits else f"D{n}", i) for n, i in columns]

    if named and time == 0:
        layout.names[:0] = named[0].names(time)
    if samples and not text.rate and (time is None or row.cell(time) == "sequence"):
        width = max(len(sample.cells) for sample in samples)
        layout.names = [(name, i) for name, i in layout.names if i < width]
    # A refusal offers the first channel, so text and counters go last.
    some = samples[:5]
    layout.names.sort(key=lambda name: not _numbers(some, name[1]) or _step(some, name[1]) == 1)

    if clock.unit_ns and not (time is None and text.rate):
        layout.unit_ns, layout.scope = clock.unit_ns, True
    else:
        layout.unit_ns = _unit_ns(start, row, text, layout)
    return layout


def find(text: Text, clock: Clock) -> Layout:
    """A name or a cell may hold another delimiter, so each is tried until there is a table."""
    head = text.head()
    tables = [
        [Row(number, mark, split(number, line.strip(), mark)) for number, line in head]
        for mark in "\t;,"
        if mark == "," or any(mark in line for _, line in head)
    ]
    if re.fullmatch(r"[^\t;]*[\d\"] +[-+.\d\"][^\t;]*", head[-1][1].strip()):
        tables.append([Row(number, " ", split(number, line, " ")) for number, line in head])
    if clock.column:
        start = next(filter(None, (_named(rows, clock.column) for rows in tables)), None)
        if not start:
            why = f"no column {quoted(clock.column)} holds times; name one that does, or none"
            raise bad_line(head[0][0], why)
        return _layout(start, text, clock)

    for rows in tables:
        if layout := _beside(rows):
            return layout
        if start := _labelled(rows, text.rate):
            return _layout(start, text, clock)
    if not text.rate:
        starts = filter(None, map(_counted, tables))
        counted = max(starts, key=lambda start: len(start.samples), default=None)
        if start := next(filter(None, map(_rising, tables)), None):
            # Beside a stated interval, what rises unevenly and has no unit is a ramp in volts.
            ramp = _interval_ns(start.head, text) and not _step(start.samples, start.time or 0)
            with suppress(*[CaptureError] * bool(ramp)):
                return _layout(start, text, clock)
        if counted and not _labelled(counted.head[:1], None):
            return _layout(counted, text, clock)

    # The samples are only counted, or the first of them is damaged.
    rows = max(tables, key=lambda rows: [len(row.cells) > 1 for row in rows[:2]])
    start = _labelled(rows[:1], text.rate) or _Start(rows[:1], rows[1:], None)
    return _layout(start, text, clock)
