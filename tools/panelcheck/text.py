# SPDX-License-Identifier: GPL-2.0-only
"""Lines and units, however the file was saved."""

import codecs
import io
import re
from collections.abc import Iterator
from pathlib import Path

from .events import CaptureError, bad_line

Lines = Iterator[tuple[int, str]]

LONGEST_LINE = 1 << 20
UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3, "fs": 1e-6}
RATE = re.compile(r"(?:samplerate:|channels at)\s*(\d+(?:\.\d+)?)\s*(?:([kmg]?)hz)?", re.IGNORECASE)


def read_lines(path: Path) -> Lines:
    """Numbered, stripped, non-empty lines."""
    with path.open("rb") as raw:
        start = raw.peek(4)[:4]
        if start == b"PK\x03\x04":
            raise CaptureError("this is a sigrok session or another archive; export VCD or CSV")
        wide = start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        text = io.TextIOWrapper(raw, "utf-16" if wide else "utf-8-sig", errors="replace")
        for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE), ""), 1):
            if "\0" in line:
                raise bad_line(number, "this is not text; save it as UTF-8 VCD or CSV")
            if len(line) == LONGEST_LINE:
                raise bad_line(number, "the line is over a megabyte long")
            if stripped := line.strip():
                yield number, stripped


def sample_rate(comment: str) -> float | None:
    """The rate in Hz, if this is one of the comments in which sigrok gives it."""
    match = RATE.search(comment)
    if not match:
        return None
    scale = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[(match[2] or "").lower()]
    return float(match[1]) * scale or None
