# SPDX-License-Identifier: GPL-2.0-only
"""Lines and units, however the file was saved."""

import codecs
import io
import math
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from . import progress
from .events import bad_line

Lines = Iterator[tuple[int, str]]

LONGEST_LINE = 1 << 20
LONGEST_HEAD = 1000  # lines before the samples, not counting comments
BLOCK = 1 << 16  # characters
UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
RATE = re.compile(r"(?:samplerate:|channels at)\s*(\d+(?:\.\d+)?)\s*(?:([kmg]?)hz)?", re.IGNORECASE)
CHANNELS = re.compile(r"channels \(\d+/\d+\):(.*)", re.IGNORECASE)
COMMENT = re.compile(r"""\s*["']*(?:[;#]|sep=)""", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r'\s*"?#(DIV/0!|N/A|NUM!|REF!|VALUE!)"?[,;\t]')
# Rows that look like comments: those, and the ones that begin with three empty cells.
LIKE_A_COMMENT = re.compile(rf'{SPREADSHEET_ERROR.pattern}|(["\s]*;){{3}}["\s]*[-+.,\d]')


def lines(blocks: Iterable[tuple[int, str]]) -> Lines:
    """Those that are not empty, with their numbers."""
    for first, block in blocks:
        for number, line in enumerate(block.split("\n"), first):
            if line and not line.isspace():
                yield number, line


class Text:
    """A file or a pipe as blocks of whole lines, each with the number of its first."""

    def __init__(self, raw: io.BufferedReader) -> None:
        self.rate: float | None = None  # from the comments at the start
        self.listed: list[str] = []  # the channels that those name
        self.title: list[str] = []  # the first of those comments
        self._seen: list[tuple[int, str]] = []
        self._rest = self._read(raw)
        self._head = self._peek()
        self.first = next(self._head, (1, ""))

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

    def _peek(self) -> Lines:
        """The lines that are no comments. Only the blocks that hold one are kept for later."""
        for block in self._rest:
            for number, line in lines([block]):
                if is_sample(line) or self._seen and LIKE_A_COMMENT.match(line):
                    if not self._seen or self._seen[-1] is not block:
                        self._seen.append(block)
                    yield number, line
                elif not self._seen:
                    self.rate = sample_rate(line) or self.rate
                    self.title += [line[:200]] * (len(self.title) < 100)
                    if match := CHANNELS.search(line):
                        names = (name.strip('" \t') for name in re.split("[,;\t]", match[1]))
                        self.listed = [name for name in names if name]

    def head(self) -> list[tuple[int, str]]:
        """The first lines that are no comments, without using them up."""
        head, size = [self.first], 0
        for number, line in islice(self._head, LONGEST_HEAD):
            head += [(number, line)] * is_sample(line)
            if (size := size + len(line)) > LONGEST_LINE and len(head) > 64:
                break
        return head

    def blocks(self, start: int = 1) -> Lines:
        """All that there is from that line on, once."""
        for number, block in chain(self._seen, self._rest):
            skipped = max(start - number, 0)
            if rest := block.split("\n", skipped)[skipped:]:
                yield number + skipped, rest[0]


def is_meta(line: str) -> bool:
    """sigrok-cli writes such lines ahead of any format."""
    return line.lstrip().lstrip('"')[:5].upper() == "META "


def is_sample(line: str) -> bool:
    """It is not a comment, and not blank."""
    return not (COMMENT.match(line) or is_meta(line)) and bool(line.strip('",; \t'))


def sample_rate(comment: str) -> float | None:
    """The rate in Hz, if this is one of the comments in which sigrok gives it."""
    match = RATE.search(comment)
    if not match:
        return None
    rate = float(match[1]) * PREFIXES[(match[2] or "").lower()]
    return rate if 1e-9 < rate < math.inf else None
