# SPDX-License-Identifier: GPL-2.0-only
"""Lines and units, however the file was saved."""

import codecs
import io
import math
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from . import progress
from .events import bad_line

Lines = Iterator[tuple[int, str]]

LONGEST_LINE = 1 << 20
BLOCK = 1 << 16  # characters
UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
RATE = re.compile(r"(?:samplerate:|channels at)\s*(\d+(?:\.\d+)?)\s*(?:([kmg]?)hz)?", re.IGNORECASE)


def lines(blocks: Iterable[tuple[int, str]]) -> Lines:
    """Those that are not empty, with their numbers."""
    for first, block in blocks:
        for number, line in enumerate(block.split("\n"), first):
            if line and not line.isspace():
                yield number, line


class Text:
    """A file or a pipe as blocks of whole lines, each with the number of its first."""

    def __init__(self, raw: io.BufferedReader) -> None:
        self._seen: list[tuple[int, str]] = []
        self._rest = self._read(raw)

    @staticmethod
    def _read(raw: io.BufferedReader) -> Lines:
        wide = raw.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        size, number = os.fstat(raw.fileno()).st_size, 1
        with io.TextIOWrapper(raw, "utf-16" if wide else "utf-8-sig", errors="replace") as text:
            while block := text.read(BLOCK):
                block = (block + text.readline(LONGEST_LINE)).removesuffix("\n")
                if "\0" in block:
                    number += block.count("\n", 0, block.index("\0"))
                    raise bad_line(number, "this is not text; save it as .sr, VCD or CSV")
                last = number + block.count("\n")
                if len(block) - block.rfind("\n") > LONGEST_LINE:
                    raise bad_line(last, "the line is over the limit of a megabyte")
                progress.show(f"reading, {raw.tell() / size:.0%}" if size else f"at line {last}")
                yield number, block
                number = last + 1

    def peek(self) -> Lines:
        """The lines from the start, without using them up."""
        yield from lines(self._seen)
        for block in self._rest:
            self._seen.append(block)
            yield from lines([block])

    def blocks(self, start: int = 1) -> Lines:
        """All that there is from that line on, once."""
        for number, block in chain(self._seen, self._rest):
            skipped = max(start - number, 0)
            if rest := block.split("\n", skipped)[skipped:]:
                yield number + skipped, rest[0]


def is_meta(line: str) -> bool:
    """sigrok-cli writes such lines ahead of any format."""
    return line.lstrip().lstrip('"')[:5].upper() == "META "


def sample_rate(comment: str) -> float | None:
    """The rate in Hz, if this is one of the comments in which sigrok gives it."""
    match = RATE.search(comment)
    if not match:
        return None
    rate = float(match[1]) * {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[(match[2] or "").lower()]
    return rate if 1e-9 < rate < math.inf else None
