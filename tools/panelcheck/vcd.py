# SPDX-License-Identifier: GPL-2.0-only
"""Value change dumps, read as a stream."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TextIO

from .events import END, NUMBERS, Capture, Event, bad_line, quoted
from .text import UNIT_NS, Lines, sample_rate

# A floating input is as good as a low one. An unknown one changes nothing.
LEVELS = {"0": 0, "1": 1, "z": 0, "x": None}


class Reader:
    def __init__(self, lines: Lines) -> None:
        self.line = 1
        self.rate: float | None = None
        self.tick_ns = 0.0
        self.names: dict[str, list[str]] = {}
        self.words = self._split(lines)

    def _split(self, lines: Lines) -> Iterator[str]:
        for self.line, text in lines:  # noqa: B020
            if text[:5].upper() == "META ":
                self.rate = sample_rate(text) or self.rate
            else:
                yield from text.split()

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
            names = self.names.setdefault(words[2], [])
            if words[1] == "1" or words[0].lower() == "real":
                names.append(" ".join(words[3:]))

    def open(self) -> Capture:
        for word in self.words:
            keyword = word.lower()
            if not keyword.startswith("$"):
                raise bad_line(self.line, f"expected a VCD declaration, found {quoted(word)}")
            self._declare(keyword, self._section(word))
            if keyword == "$enddefinitions":
                if not self.tick_ns:
                    raise bad_line(self.line, "no $timescale before $enddefinitions")
                sample_ns = max(self.tick_ns, 1e9 / self.rate if self.rate else 0)
                return Capture(list(chain(*self.names.values())), sample_ns, self._changes())
        raise bad_line(self.line, "the file ends before $enddefinitions")

    def _value(self, word: str) -> tuple[str, float | None]:
        kind = word[0].lower()
        if kind in LEVELS:
            return word[1:], LEVELS[kind]
        if kind == "b":
            return next(self.words, ""), LEVELS[word[-1].lower()]
        if kind == "r" and math.isfinite(float(word[1:])):
            return next(self.words, ""), float(word[1:])
        raise ValueError

    def _changes(self) -> Iterator[Event]:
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
            if code not in self.names:
                raise bad_line(self.line, f"{quoted(word)} changes an undeclared channel")
            if value is not None:
                for name in self.names[code]:
                    yield Event(ns, name, value)
        yield Event(ns, END, 0)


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
