# SPDX-License-Identifier: GPL-2.0-only
"""sigrok's session files, as PulseView saves them: a zip of settings and raw samples."""

import io
import math
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from . import progress
from .events import MS, UNKNOWN, US, CaptureError, printable, quoted
from .text import sample_rate
from .trace import Sample, Trace

MOST_CHANNELS = 1024
MOST_BYTES = 8 << 30
MOST_METADATA = 1 << 20
MOST_VALUES = 50_000_000  # edges or analog samples, on one channel
BLOCK = 1 << 18  # bytes
LEAP = 200 * US  # well under what counts as a pause in toggling video
LEAP_AFTER = 2 * MS  # of toggling, which is longer than any chatter


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise CaptureError(f"the zip is damaged: {printable(str(error)[:80])}") from None


class _Wire:
    """Finds the edges of one bit."""

    def __init__(self, bit: int, trace: Trace, sample_ns: float) -> None:
        self.byte, self.trace, self.sample_ns = bit // 8, trace, sample_ns
        self.table = bytes(value >> bit % 8 & 1 for value in range(256))
        self.level = -1
        self.edge_ns = self.busy_ns = -math.inf

    def edges(self, lane: bytes, offset: int) -> Iterator[Sample]:
        """`lane` has a byte for each sample from `offset` on."""
        bits = lane.translate(self.table)
        at = 0 if self.level < 0 else bits.find(1 - self.level)
        while at >= 0:
            ns, self.level = round((offset + at) * self.sample_ns), bits[at]
            yield ns, self.level
            if self.trace.may_toggle:
                if ns - self.edge_ns > 2 * LEAP:
                    self.busy_ns = ns
                self.edge_ns = ns
                if ns - self.busy_ns > LEAP_AFTER:
                    # On to the last pulse within reach: a clock has too many to follow.
                    last = bits.rfind(1 - self.level, at, at + int(LEAP / self.sample_ns))
                    at = bits.rfind(self.level, at, max(last, at + 1))
            at = bits.find(1 - self.level, at)


class Reader:
    lost_rows = 0

    def __init__(self, raw: io.BufferedReader) -> None:
        if not raw.seekable():
            raise CaptureError("a sigrok session cannot be read from a pipe")
        with _unzipping():
            self.zip = zipfile.ZipFile(raw)
            self.settings = self._read_settings()

        rate = sample_rate(f"samplerate:{self.settings.get('samplerate')}")
        if not rate:
            raise CaptureError("the session has no sample rate")
        self.sample_ns = 1e9 / rate
        self.keys = [key for key in self.settings if re.fullmatch(r"(probe|analog)\d{1,9}", key)]
        if len(self.keys) > MOST_CHANNELS:
            raise CaptureError(f"the session is over the limit of {MOST_CHANNELS} channels")
        self.channels = [(self.settings[k].replace("\\s", " "), i) for i, k in enumerate(self.keys)]
        self.notes: list[str] = []

    def _read_settings(self) -> dict[str, str]:
        # zipfile gives no more of a member than its stated size, but bounds the work of
        # unpacking only for these two methods.
        members = self.zip.infolist()
        if "metadata" not in self.zip.namelist():
            raise CaptureError("this zip is no sigrok session; save as .sr, VCD or CSV")
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise CaptureError("the zip is packed by a method that sigrok does not use")
        if sum(member.file_size for member in members) > MOST_BYTES:
            raise CaptureError(f"the zip unpacks to over the limit of {MOST_BYTES >> 30} GiB")
        if self.zip.getinfo("metadata").file_size > MOST_METADATA:
            raise CaptureError("the session's metadata is over the limit of a megabyte")
        with self.zip.open("metadata") as file:
            text = file.read(MOST_METADATA).decode(errors="replace")
        pairs = (line.partition("=") for line in text.splitlines())
        return {key.strip(): value.strip() for key, _, value in pairs}

    def _chunks(self, stem: str) -> list[zipfile.ZipInfo]:
        """They are numbered from 1; old sessions have a single one with no number."""
        names = set(self.zip.namelist())
        length = sum(name.startswith(f"{stem}-") for name in names)
        chunks = [stem] if stem in names else [f"{stem}-{i + 1}" for i in range(length or 1)]
        if missing := [name for name in chunks if name not in names]:
            raise CaptureError(f"the session lacks its part {quoted(missing[0])}")
        return list(map(self.zip.getinfo, chunks))

    def _blocks(self, chunks: list[zipfile.ZipInfo], unit: int) -> Iterator[bytes]:
        """Whole samples of `unit` bytes."""
        rest, done, total = b"", 0, sum(chunk.file_size for chunk in chunks)
        for chunk in chunks:
            with _unzipping(), self.zip.open(chunk) as file:
                while data := file.read(BLOCK):
                    done += len(data)
                    progress.show(f"reading, {done / total:.0%}")
                    data = rest + data
                    whole = len(data) - len(data) % unit
                    rest = data[whole:]
                    if whole:
                        yield data[:whole]

    def _fill_logic(self, wires: list[_Wire]) -> int:
        text = self.settings.get("unitsize", "")
        unit = int(text) if re.fullmatch("[0-9]{1,3}", text) else 0
        if not all(0 <= wire.byte < unit for wire in wires):
            raise CaptureError(f"the session's channels do not fit its unitsize, {quoted(text)}")

        done = 0
        for data in self._blocks(self._chunks(self.settings.get("capturefile", "")), unit):
            length = len(data) // unit
            if data == data[:unit] * length:
                data = data[:unit]
            lanes = {byte: data[byte::unit] for byte in {wire.byte for wire in wires}}
            for wire in wires:
                wire.trace.extend(wire.edges(lanes[wire.byte], done))
                if len(wire.trace) > MOST_VALUES:
                    raise CaptureError(f"a channel is over the limit of {MOST_VALUES} edges")
            done += length
        return done

    def _fill_analog(self, number: int, trace: Trace) -> int:
        chunks = self._chunks(f"analog-1-{number}")
        if sum(chunk.file_size for chunk in chunks) > 4 * MOST_VALUES:
            raise CaptureError(f"an analog channel is over the limit of {MOST_VALUES} samples")
        index = count()
        for data in self._blocks(chunks, 4):
            trace.extend(
                (round(next(index) * self.sample_ns), volts if math.isfinite(volts) else UNKNOWN)
                for (volts,) in struct.iter_unpack("<f", data)
            )
        return next(index)

    def fill(self, traces: dict[int, Trace]) -> tuple[float, float]:
        wires, lengths = [], {}
        for position, trace in traces.items():
            key = self.keys[position]
            if key.startswith("probe"):
                wires.append(_Wire(int(key.removeprefix("probe")) - 1, trace, self.sample_ns))
            else:
                lengths[trace] = self._fill_analog(int(key.removeprefix("analog")), trace)
        if wires:
            lengths |= dict.fromkeys((wire.trace for wire in wires), self._fill_logic(wires))

        for trace, length in lengths.items():
            trace.add(round(length * self.sample_ns), UNKNOWN)
        return round(max(lengths.values()) * self.sample_ns), self.sample_ns
