# SPDX-License-Identifier: GPL-2.0-only
"""Open the files of a capture, whatever their format, and read the panel's signals."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Protocol

from . import routes, session, signals, table, vcd
from .events import UNKNOWN, Capture, CaptureError
from .layout import Clock
from .text import Text
from .trace import Trace


class Reader(Protocol):
    channels: list[tuple[str, int]]  # names and positions
    notes: list[str]
    lost_rows: int  # samples that the file has, but with no time

    def fill(self, traces: dict[int, Trace]) -> tuple[float, float]:
        """Add these channels' samples, and drop a guessed one that has none.

        Returns the time of the end and of one sample, in ns.
        """


def _open(raw: io.BufferedReader, clock: Clock, epoch: list[int]) -> Reader:
    if raw.peek(4)[:4] in (b"PK\x03\x04", b"PK\x05\x06"):
        return session.Reader(raw)
    text = Text(raw)
    if not (line := text.first[1].lstrip()):
        raise CaptureError("line 1: the file holds no capture")
    return vcd.Reader(text) if line.startswith("$") else table.Reader(text, clock, epoch)


@contextmanager
def _about(path: Path) -> Iterator[None]:
    try:
        yield
    except CaptureError as error:
        error.path = path
        raise


def _whole_ns(sample_ns: float) -> int:
    """Times to the ns are exact. Those that had to be rounded to it may be 1 ns further off."""
    if sample_ns <= 1:
        return 0
    return round(sample_ns) if math.isclose(sample_ns, round(sample_ns)) else int(sample_ns) + 2


def read(
    paths: Path | Sequence[Path],
    mapping: Mapping[str, str],
    glitch_ns: float = 0,
    at_rails: bool = False,
    clock: Clock | None = None,
    scales: Mapping[str, float] | None = None,
) -> Capture:
    """`mapping` gives a signal's channel or !channel. By default no pulse is filtered."""
    traces, notes, holed = dict[str, Trace](), [], set[str]()
    with ExitStack() as files:
        readers, epoch = {}, list[int]()
        for path in [paths] if isinstance(paths, Path) else paths:
            with _about(path):
                readers[path] = _open(files.enter_context(path.open("rb")), clock or Clock(), epoch)
        found, guessed = routes.find({p: each.channels for p, each in readers.items()}, mapping)

        for path, reader in readers.items():
            here = {signal: c for signal, c in found.items() if c.path == path}
            others = {channel for signal, channel in here.items() if signal != "video"}
            columns = {c.position: Trace(c not in others, c in guessed) for c in here.values()}
            with _about(path):
                end_ns, sample_ns = reader.fill(columns) if columns else (0, 0)
            for trace in columns.values():
                trace.add(end_ns, UNKNOWN)
                trace.sample_ns = _whole_ns(sample_ns)
            traces |= {s: columns[c.position] for s, c in here.items() if c.position in columns}
            notes += reader.notes
            if reader.lost_rows:
                holed |= here.keys()
                notes.append(f"Rows with a spreadsheet's error for a time: {reader.lost_rows}.")

    inverted = {signal for signal, channel in mapping.items() if channel.startswith("!")}
    capture = signals.stream(traces, inverted, glitch_ns, at_rails, scales or {})
    capture.patchy |= holed
    capture.notes += dict.fromkeys(notes)
    return capture
