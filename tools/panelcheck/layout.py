# SPDX-License-Identifier: GPL-2.0-only
"""What the head of a CSV says about its columns. Documentation/formats.rst has the sources."""

import csv
import math
import re
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import NamedTuple

from .events import bad_line, quoted
from .text import UNIT_NS, Lines, is_meta, sample_rate

LONGEST_HEAD = 64  # lines, after any comments
SIGROK_UNITS = {"milliseconds": "ms", "microseconds": "us", "nanoseconds": "ns"}
SIGROK_UNITS |= {"seconds": "s", "picoseconds": "ps", "femtoseconds": "fs"}
TIME = re.compile(rf"time\b.*|time_.*|samples|{'|'.join(SIGROK_UNITS)}", re.IGNORECASE)
CHANNELS = re.compile(r"channels \(\d+/\d+\):(.*)", re.IGNORECASE)
COMMENT = re.compile(r"""\s*["']*[;#]""")
NUMBER = re.compile(r"[-+]?[.,]?\d")
LEVELS = {"0": 0, "1": 1, "false": 0, "true": 1} | {f"{n}{p}0": n for n in (0, 1) for p in ".,"}


@dataclass
class Layout:
    first_line: int  # of the samples
    delimiter: str
    names: dict[int, str]  # of the channels, by column
    time: int | None = None  # the column; with none, the rows are counted
    unit_ns: float = 1e9
    origin_ns: float = 0
    rate: float | None = None
    volts: dict[int, float] = field(default_factory=dict)  # per unit of a column
    scope: bool = False  # its times may be rounded until they repeat, and cells may be empty
    beside: bool = False  # its settings stand beside the samples, in columns of their own


class Row(NamedTuple):
    number: int
    delimiter: str
    cells: list[str]

    def cell(self, column: int) -> str:
        """In lower case, and with any micro sign as "u"."""
        text = "".join(self.cells[column : column + 1])
        return re.sub("[\u00b5\u03bc\ufffd]", "u", text.lower())

    def names(self, time: int | None = None, end: int | None = None) -> dict[int, str]:
        return {i: name for i, name in enumerate(self.cells[:end]) if i != time}


def is_sample(line: str) -> bool:
    """It is not a comment, and not blank."""
    return not (COMMENT.match(line) or is_meta(line)) and bool(line.strip('",; \t'))


def split(number: int, line: str, delimiter: str) -> list[str]:
    cells = line.split(delimiter)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise bad_line(number, str(error)) from None
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip() for cell in cells]


def _row(number: int, line: str) -> Row:
    delimiter = next((d for d in "\t;" if d in line), ",")
    return Row(number, delimiter, split(number, line, delimiter))


def _seconds(row: Row, text: str) -> float:
    """A setting, in ns."""
    try:
        ns = float(text.replace(",", ".")) * 1e9
    except ValueError:
        ns = math.nan
    if not abs(ns) < 1e18:
        raise bad_line(row.number, f"{quoted(text)} is no time in seconds")
    return ns


def _stepped(layout: Layout, row: Row, start: str, step: str) -> Layout:
    """Rigol counts samples, and says when they start and how far apart they are."""
    layout.origin_ns, layout.unit_ns = _seconds(row, start), _seconds(row, step)
    if layout.unit_ns <= 0:
        raise bad_line(row.number, f"{quoted(step)} is no time between samples")
    layout.scope = True
    return layout


def _volts(row: Row) -> dict[int, float]:
    """A name like vdd_uv is more likely an undervoltage line than microvolts."""
    units = (
        re.search(r"(?:^|[\[( ]|_(?=m))([mu])v[\])]?$", row.cell(i)) for i in range(len(row.cells))
    )
    return {i: 1e-3 if unit[1] == "m" else 1e-6 for i, unit in enumerate(units) if unit}


def _beside(rows: list[Row]) -> Layout | None:
    """Tektronix's older layout: for each channel, three columns of settings, time and volts."""
    first = next((row for row in rows if row.cell(0) == "record length"), None)
    if not first or not NUMBER.match(first.cell(3)) or not NUMBER.match(first.cell(4)):
        return None
    source = next((row.cells for row in rows if row.cell(0) == "source"), [])
    starts = [i for i in range(len(first.cells)) if first.cell(i) == "record length"]
    names = {i + 4: "".join(source[i + 1 : i + 2]) or f"CH{n + 1}" for n, i in enumerate(starts)}
    return Layout(first.number, first.delimiter, names, time=3, scope=True, beside=True)


def _with_units(above: Row, row: Row) -> Layout | None:
    """A row of names, and one of units: Rigol, Siglent, Keysight and PicoScope."""
    unit = re.fullmatch(r"second|sequence|[\[(]?([munp]?s)[\])]?", row.cell(0))
    if not unit:
        return None
    if above is row or above.cell(0).startswith("horizontal"):  # early Siglents name no channel
        above = row._replace(cells=[f"CH{i}" for i in range(len(row.cells))])
    elif len(above.cells) == len(row.cells) - 1:  # no name for the time, so a tab was stripped
        above = above._replace(cells=["", *above.cells])
    layout = Layout(row.number + 1, row.delimiter, above.names(0), time=0, volts=_volts(row))
    layout.unit_ns, layout.scope = UNIT_NS[unit[1] or "s"], True
    if unit[0] != "sequence":
        return layout
    labels = list(pairwise(map(str.lower, above.cells)))
    if ("start", "increment") not in labels:
        raise bad_line(above.number, "the samples are counted, but have no Start and Increment")
    start = labels.index(("start", "increment"))
    layout.names = {i: name for i, name in layout.names.items() if i - start not in (0, 1)}
    return _stepped(layout, row, row.cell(start), row.cell(start + 1))


def _with_increment(row: Row) -> Layout | None:
    """Rigol's newer layout: CH1V,CH2V,t0 =-2e-03, tInc = 4e-07."""
    end = len(row.cells) - 2
    (t0, _, start), (inc, _, step) = (row.cell(i).partition("=") for i in (end, end + 1))
    if (t0.strip(), inc.strip()) != ("t0", "tinc"):
        return None
    return _stepped(Layout(row.number + 1, row.delimiter, row.names(end=end)), row, start, step)


def _time_column(row: Row, rate: float | None) -> int | None:
    found = (i for i, label in enumerate(row.cells) if TIME.fullmatch(label))
    return next(found, 0 if row.cell(0) == "x" and not rate else None)


def _time_unit(row: Row, label: str, rate: float | None) -> float:
    """Nanoseconds per count of the time column."""
    unit = re.search(r"[\[(_/ ]([munpf]?s)[\])]?$", label)
    if unit or label in SIGROK_UNITS:
        return UNIT_NS[unit[1] if unit else SIGROK_UNITS[label]]
    if not rate:
        raise bad_line(row.number, f'column {quoted(label)} has no unit; name it like "time [s]"')
    if label == "samples":
        return 1e9 / rate
    # sigrok counts in the largest of ms, us, ns... that is no longer than a sample.
    return next((ns for ns in UNIT_NS.values() if ns <= 1e9 / rate), UNIT_NS["fs"])


def _plain(rows: list[Row], row: Row, rate: float | None, listed: list[str]) -> Layout:
    """One row of names, or none: sigrok, Saleae, newer Tektronix, and spreadsheets."""
    time = _time_column(row, rate)
    layout = Layout(row.number + 1, row.delimiter, row.names(time), time, volts=_volts(row))
    layout.rate = rate
    # sigrok names unnamed channels 0, 1..., which looks like a sample.
    if all(cell.lower() in LEVELS for cell in row.cells) and row.cells != listed:
        layout.first_line, layout.names = row.number, dict.fromkeys(layout.names, "logic")
    if any(name.lower() == "logic" for name in layout.names.values()):
        if len(listed) != len(layout.names):
            listed = [f"D{i}" for i in range(len(layout.names))]
        layout.names = dict(zip(layout.names, listed, strict=True))

    if time is None:
        if not rate:
            why = 'no time column, and no comment like "; Samplerate: 1 MHz" before it'
            raise bad_line(row.number, why)
        layout.unit_ns = 1e9 / rate
    elif row.cell(time) == "x" or any(r.cell(0) == "horizontal units" for r in rows):
        layout.scope = True
    else:
        layout.unit_ns = _time_unit(row, row.cell(time), rate)
    return layout


def find(lines: Lines) -> Layout:
    number, rate, listed = 1, None, list[str]()
    for number, line in lines:  # noqa: B007
        if is_sample(line) and not line.strip().lower().startswith("sep="):
            break
        rate = sample_rate(line) or rate
        if match := CHANNELS.search(line):
            names = (name.strip('" \t') for name in re.split("[,;\t]", match[1]))
            listed = [name for name in names if name]
    else:
        raise bad_line(number, "the file ends before its first sample")

    head = chain([(number, line)], islice(lines, LONGEST_HEAD))
    rows = [_row(number, line.strip()) for number, line in head if is_sample(line)]
    if layout := _beside(rows):
        return layout
    for above, (row, below) in zip([rows[0], *rows], pairwise(rows), strict=False):
        time = _time_column(row, rate)
        if time is not None and NUMBER.match(below.cell(time)):
            return _plain(rows, row, rate, listed)
        if not rate and (layout := _with_units(above, row) or _with_increment(row)):
            return layout
    return _plain(rows, rows[0], rate, listed)
