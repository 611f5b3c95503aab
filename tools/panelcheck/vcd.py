# SPDX-License-Identifier: GPL-2.0-only
"""Value change dumps, with wires and real values."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import TextIO

from .events import NUMBERS, UNKNOWN, Event, bad_line, quoted
from .text import UNIT_NS, Text, is_meta, lines, sample_rate
from .trace import Trace

MOST_CHANNELS = 1 << 20
# A floating input is as good as a low one. VHDL adds weak levels, and more kinds of unknown.
LEVELS = {"0": 0, "1": 1, "z": 0, "l": 0, "h": 1} | dict.fromkeys("xuw-", UNKNOWN)


class Reader:
    lost_rows = 0

    def __init__(self, text: Text) -> None:
        self.line = 1
        self.rate = text.rate
        self.tick_ns = 0.0
        self.notes: list[str] = []
        self.names: list[str] = []  # of all variables; empty for one that is no wire and no real
        self.codes: list[str] = []
        self.words = self._split(text)
        self._read_declarations()
        self.positions = {code: i for i, code in enumerate(dict.fromkeys(self.codes))}
        variables = zip(self.names, self.codes, strict=True)
        self.channels = [(name, self.positions[code]) for name, code in variables if name]

    def _split(self, text: Text) -> Iterator[str]:
        for self.line, line in lines(text.blocks(text.first[0])):  # noqa: B020
            if line[0] != "#" and is_meta(line):
                self.rate = sample_rate(line) or self.rate
            else:
                yield from line.split()

    def _section(self, keyword: str) -> list[str]:
        start, words = self.line, list[str]()
        for word in self.words:
            if word.lower() == "$end":
                return words
            if len(words) < 100:
                words.append(word)
        raise bad_line(start, f"{quoted(keyword)} has no $end")

    def _declare(self, keyword: str, words: list[str]) -> None:
        if keyword == "$comment":
            self.rate = self.rate or sample_rate(" ".join(words))
        elif keyword == "$timescale":
            match = re.fullmatch(r"([1-9]\d{0,8})([munpf]?s)", "".join(words).lower())
            if not match:
                raise bad_line(self.line, f"{quoted(' '.join(words))} is no timescale like 1 us")
            self.tick_ns = int(match[1]) * UNIT_NS[match[2]]
        elif keyword == "$var":
            if len(words) < 4:
                raise bad_line(self.line, "$var needs a type, a size, a code and a name")
            if len(self.codes) == MOST_CHANNELS:
                raise bad_line(self.line, f"over the limit of {MOST_CHANNELS} channels")
            kind = words[0].lower()
            usable = kind == "real" or words[1] == "1" and kind != "string"
            self.names.append(" ".join(words[3:]) if usable else "")
            self.codes.append(words[2])

    def _read_declarations(self) -> None:
        for word in self.words:
            keyword = word.lower()
            if not keyword.startswith("$"):
                raise bad_line(self.line, f"expected a VCD declaration, found {quoted(word)}")
            self._declare(keyword, self._section(word))
            if keyword == "$enddefinitions":
                if not self.tick_ns:
                    raise bad_line(self.line, "no $timescale before $enddefinitions")
                return
        raise bad_line(self.line, "the file ends before $enddefinitions")

    def fill(self, traces: dict[int, Trace]) -> tuple[float, float]:
        wanted = {code: traces.get(position) for code, position in self.positions.items()}
        ns = 0
        for word in self.words:
            kind = word[0]
            try:
                if kind == "#":
                    before, ns = ns, round(int(word[1:]) * self.tick_ns)
                    if ns < before:
                        raise bad_line(self.line, f"time runs backwards at {quoted(word)}")
                elif kind != "$":
                    code = next(self.words, "") if kind in "bBrRsS" else word[1:]
                    if code not in wanted:
                        raise bad_line(self.line, f"{quoted(word)} changes an undeclared channel")
                    if (trace := wanted[code]) is not None:
                        trace.add(ns, LEVELS[kind] if kind in LEVELS else _value(word.lower()))
                elif word.lower() == "$comment":
                    self._section(word)
            except (ValueError, KeyError, OverflowError):
                raise bad_line(self.line, f"{quoted(word)} is no time and no value") from None
        for trace in traces.values():
            trace.sampled = bool(self.rate)
        return ns, max(self.tick_ns, 1e9 / self.rate if self.rate else 0)


def _value(word: str) -> float:
    if word[0] != "r":
        return LEVELS[word[-1] if word[0] == "b" else word[0]]
    return value if math.isfinite(value := float(word[1:])) else UNKNOWN


def write(out: TextIO, names: list[str], events: Iterable[Event]) -> None:
    """Dump the named signals, with a timescale of one nanosecond."""
    codes = {name: chr(ord("a") + i) for i, name in enumerate(names)}
    out.write("$timescale 1 ns $end\n$scope module connector $end\n")
    for name, code in codes.items():
        out.write(f"$var {'real 64' if name in NUMBERS else 'wire 1'} {code} {name} $end\n")
    out.write("$upscope $end\n$enddefinitions $end\n")

    ns = None
    for event in events:
        if event.ns != ns:
            ns = event.ns
            out.write(f"#{ns}\n")
        if event.name in codes:
            value = f"r{event.value} " if event.name in NUMBERS else str(int(event.value))
            out.write(f"{value}{codes[event.name]}\n")
