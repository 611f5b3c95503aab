# SPDX-License-Identifier: GPL-2.0-only
"""Value change dumps, with wires and real values."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TextIO

from .events import NUMBERS, UNKNOWN, Event, bad_line, quoted
from .text import UNIT_NS, Text, is_meta, lines, sample_rate
from .trace import Trace

MOST_CHANNELS = 1 << 20
LEVELS = {"0": 0, "1": 1, "z": 0, "x": UNKNOWN}  # a floating input is as good as a low one


class Reader:
    lost_rows = 0

    def __init__(self, text: Text) -> None:
        self.line = 1
        self.rate: float | None = None
        self.tick_ns = 0.0
        self.channels: list[str] = []
        self.codes: list[str] = []  # of the channels
        self.buses: list[str] = []
        self.words = self._split(text)
        self._read_declarations()

    def _split(self, text: Text) -> Iterator[str]:
        for self.line, line in lines(text.blocks()):  # noqa: B020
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
            if len(self.codes) + len(self.buses) == MOST_CHANNELS:
                raise bad_line(self.line, f"over the limit of {MOST_CHANNELS} channels")
            if words[1] == "1" or words[0].lower() == "real":
                self.channels.append(" ".join(words[3:]))
                self.codes.append(words[2])
            else:
                self.buses.append(words[2])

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

    def _value(self, word: str) -> tuple[str, float]:
        kind = word[0].lower()
        if kind in LEVELS:
            return word[1:], LEVELS[kind]
        if kind == "b":
            return next(self.words, ""), LEVELS[word[-1].lower()]
        if kind == "r":
            value = float(word[1:])
            return next(self.words, ""), value if math.isfinite(value) else UNKNOWN
        raise ValueError

    def fill(self, traces: Mapping[str, Trace]) -> tuple[float, float]:
        wanted: dict[str, tuple[Trace, ...]] = dict.fromkeys(self.codes + self.buses, ())
        for name, trace in traces.items():
            wanted[self.codes[self.channels.index(name)]] += (trace,)

        ns = 0
        for word in self.words:
            if word[0] == "$":
                if word.lower() == "$comment":
                    self._section(word)
                continue
            try:
                if word[0] == "#":
                    before, ns = ns, round(int(word[1:]) * self.tick_ns)
                    if ns < before:
                        raise bad_line(self.line, f"time runs backwards at {quoted(word)}")
                    continue
                code, value = self._value(word)
            except (ValueError, KeyError, OverflowError):
                raise bad_line(self.line, f"{quoted(word)} is no time and no value") from None
            if code not in wanted:
                raise bad_line(self.line, f"{quoted(word)} changes an undeclared channel")
            for trace in wanted[code]:
                trace.add(ns, value)
        for trace in traces.values():
            trace.sampled = bool(self.rate)
        return ns, max(self.tick_ns, 1e9 / self.rate if self.rate else 0)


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
