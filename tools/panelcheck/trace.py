# SPDX-License-Identifier: GPL-2.0-only
"""One channel's changes, kept on disk so that they can be read again in flat memory."""

import math
import os
import tempfile
import weakref
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from operator import itemgetter
from typing import IO

from . import progress
from .events import MS, UNKNOWN, CaptureError

Sample = tuple[float, float]  # ns, and the value that holds from then on
Run = tuple[float, float, float]  # from when to when a value holds, and the value

BLOCK = 4096  # samples


class Trace:
    """Samples in order of time. A finished trace ends with UNKNOWN, and may have it inside."""

    def __init__(self, may_toggle: bool = False, guessed: bool = False) -> None:
        self.may_toggle = may_toggle  # so a reader may skip edges while it keeps toggling
        self.guessed = guessed  # from a name that is only like a signal's, so it may be none
        self.sample_ns = 0.0  # an edge came less than this before its time; 0 if that is exact
        self.sampled = True  # and not just timed to that step, so whole pulses may be missing
        self._file: IO[bytes] | None = None
        self._starts: list[float] = []  # of the blocks in the file
        self._tail = array("d")
        self._cached = -1, self._tail

    def __len__(self) -> int:
        return len(self._starts) * BLOCK + len(self._tail) // 2

    def _spill(self) -> bool:
        if len(self._tail) < 2 * BLOCK:
            return False
        try:
            if not self._file:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            self._file.seek(0, os.SEEK_END)
            self._file.write(self._tail)
        except OSError as error:
            raise CaptureError(f"no temporary file: {error.strerror}; set TMPDIR") from None
        self._starts.append(self._tail[0])
        self._tail = array("d")
        return True

    def add(self, ns: float, value: float) -> None:
        self._tail.fromlist([ns, value])
        if len(self._tail) == 2 * BLOCK:
            self._spill()

    def extend(self, samples: Iterable[Sample]) -> None:
        numbers = chain.from_iterable(samples)
        while True:
            self._tail.extend(islice(numbers, 2 * BLOCK - len(self._tail)))
            if not self._spill():
                return

    def block(self, number: int) -> "array[float]":
        """Times and values by turns."""
        if not self._file or number == len(self._starts):
            return self._tail
        if self._cached[0] != number:
            self._file.seek(16 * BLOCK * number)
            self._cached = number, array("d", self._file.read(16 * BLOCK))
            progress.show(f"measuring, at {self._starts[number] / MS:.0f} ms")
        return self._cached[1]

    def _number(self, ns: float) -> int:
        if self._tail and ns >= self._tail[0]:
            return len(self._starts)
        return max(bisect_right(self._starts, ns) - 1, 0)

    def block_at(self, ns: float) -> "array[float]":
        return self.block(self._number(ns))

    def index(self, ns: float) -> int:
        """Of the last sample at or before that time."""
        return self._number(ns) * BLOCK + bisect_right(memoryview(self.block_at(ns))[::2], ns) - 1

    def at(self, index: int) -> Sample:
        block, at = self.block(index // BLOCK), 2 * (index % BLOCK)
        return block[at], block[at + 1]

    def blocks(self) -> Iterator["array[float]"]:
        return map(self.block, range(len(self._starts) + 1))

    def peak_volts(self) -> float | None:
        """The highest value, or None for a channel of zeros and ones."""
        peak, logic = -math.inf, True
        for block in self.blocks():
            values = {value for value in set(block[1::2]) if not math.isnan(value)}
            peak, logic = max([peak, *values]), logic and values <= {0, 1}
        return None if logic else peak

    def stretches(self) -> Iterator["Stretch"]:
        first, start = None, 0.0
        for number, block in enumerate(self.blocks()):
            if first is not None and not math.isnan(sum(block)):
                continue
            for i, value in enumerate(block[1::2]):
                if first is None and not math.isnan(value):
                    first, start = number * BLOCK + i, block[2 * i]
                elif first is not None and math.isnan(value):
                    last = number * BLOCK + i - 1
                    yield Stretch(self, min(self.index(start), last), last, start, block[2 * i])
                    first = None

    def _blank(self) -> "Trace":
        trace = Trace()
        trace.sample_ns, trace.sampled = self.sample_ns, self.sampled
        return trace

    def rewritten(self, how: Callable[["Stretch"], Iterable[Sample]]) -> "Trace":
        trace = self._blank()
        for stretch in self.stretches():
            trace.extend(how(stretch))
            trace.add(stretch.end, UNKNOWN)
        return trace

    def bridged(self, width_ns: float) -> "Trace":
        """With the last value held through each gap of up to that width."""
        if not any(b.start - a.end <= width_ns for a, b in pairwise(self.stretches())):
            return self
        trace = self._blank()
        for stretch, later in pairwise(chain(self.stretches(), [None])):
            assert stretch
            trace.extend(stretch)
            if not later or later.start - stretch.end > width_ns:
                trace.add(stretch.end, UNKNOWN)
        return trace


@dataclass(slots=True)
class Stretch:
    """A part of a trace with no data missing. Its first sample is the level, not an edge."""

    trace: Trace
    first: int
    last: int
    start: float
    end: float

    def _parts(self) -> Iterator[Iterable[Sample]]:
        for number in range(self.first // BLOCK, self.last // BLOCK + 1):
            first, last = self.first - number * BLOCK, self.last - number * BLOCK
            part = self.trace.block(number)[2 * max(first, 0) : 2 * last + 2]
            yield zip(part[::2], part[1::2], strict=True)

    def __iter__(self) -> Iterator[Sample]:
        return chain.from_iterable(self._parts())

    @property
    def level(self) -> float:
        return self.trace.at(self.first)[1]

    def edges(self) -> Iterator[float]:
        return map(itemgetter(0), islice(self, 1, None))

    def pulses(self) -> Iterator[tuple[float, float]]:
        """The rise and fall of each time that a wire is high."""
        times = chain([self.start] * bool(self.level), self.edges(), [self.end])
        return zip(times, times, strict=False)

    def runs(self) -> Iterator[Run]:
        for (start, value), (end, _) in pairwise(chain(self, [(self.end, UNKNOWN)])):
            yield start, end, value
