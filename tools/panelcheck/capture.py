# SPDX-License-Identifier: GPL-2.0-only
"""Open a capture of any format, and name its channels after the panel's signals."""

import io
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

from . import session, signals, table, vcd
from .events import NUMBERS, UNKNOWN, WIRES, Capture, CaptureError, quoted
from .text import Text, is_meta
from .trace import Trace

# The datasheets' pin names.
ALIASES = {
    "lcd_vcc": "vdd",
    "bl_pwr": "vled",
    "bl_pwm_dim": "pwm",
    "vpwm_en": "pwm",
    "bl_enable": "led_en",
    "vled_en": "led_en",
}


class Reader(Protocol):
    channels: list[str]
    lost_rows: int  # samples that the file has, but with no time

    def fill(self, traces: Mapping[str, Trace]) -> tuple[float, float]:
        """Add these channels' samples. Returns the time of the end and of one sample, in ns."""


def signal_name(text: str) -> str:
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    return ALIASES.get(name, name)


def _bare(name: str) -> str:
    """With no unit, and with "ch1v", "channel_1" and "c1" all as "1"."""
    name = re.sub(r"_?[\[(][mu]?v[\])]$", "", name)
    return re.sub(r"^(?:channel_|ch_?|c(?=\d))(\d+|[a-h])v?$", r"\1", ALIASES.get(name, name))


def _open(raw: io.BufferedReader) -> Reader:
    if raw.peek(4)[:4] in (b"PK\x03\x04", b"PK\x05\x06"):
        return session.Reader(raw)
    text = Text(raw)
    for _, line in text.peek():
        if not is_meta(line):
            return vcd.Reader(text) if line.lstrip().startswith("$") else table.Reader(text)
    raise CaptureError("line 1: the file holds no capture")


def _routes(channels: list[str], mapping: Mapping[str, str]) -> dict[str, str]:
    """The channel of each signal that has one."""
    routes = {}
    listing = ", ".join(map(quoted, channels[:32]))
    claimed = {signal_name(name.removeprefix("!")) for name in mapping.values()}
    exact = list(map(signal_name, channels))
    bare = list(map(_bare, exact))

    for signal in WIRES + NUMBERS:
        if signal not in mapping and signal in claimed:
            continue
        wanted = signal_name(mapping.get(signal, signal).removeprefix("!"))
        names, wanted = (exact, wanted) if wanted in exact else (bare, _bare(wanted))
        if (found := names.count(wanted)) > 1:
            raise CaptureError(f"{found} channels could be {signal}; rename all but one")
        if found:
            routes[signal] = channels[names.index(wanted)]
        elif signal in mapping:
            missing = quoted(mapping[signal])
            raise CaptureError(f"no channel {missing} for {signal}; there are {listing}")

    if not routes:
        raise CaptureError(f"no panel signal among the channels {listing}; use --map vdd=CHANNEL")
    return routes


def _whole_ns(sample_ns: float) -> int:
    """Times to the ns are exact. Those that had to be rounded to it may be 1 ns further off."""
    if sample_ns <= 1:
        return 0
    return round(sample_ns) if math.isclose(sample_ns, round(sample_ns)) else int(sample_ns) + 2


def read(
    path: Path, mapping: Mapping[str, str], glitch_ns: float = 0, at_rails: bool = False
) -> Capture:
    """`mapping` gives a signal's channel or !channel. By default no pulse is filtered."""
    with path.open("rb") as raw:
        reader = _open(raw)
        routes = _routes(reader.channels, mapping)
        others = {channel for signal, channel in routes.items() if signal != "video"}
        traces = {channel: Trace(channel not in others) for channel in routes.values()}
        end_ns, sample_ns = reader.fill(traces)
    for trace in traces.values():
        trace.add(end_ns, UNKNOWN)
        trace.sample_ns = _whole_ns(sample_ns)

    capture = signals.stream(
        {signal: traces[channel] for signal, channel in routes.items()},
        inverted={signal for signal, channel in mapping.items() if channel.startswith("!")},
        glitch_ns=glitch_ns,
        at_rails=at_rails,
    )
    if reader.lost_rows:
        capture.patchy.update(routes)
        capture.notes.append(f"Rows with a spreadsheet's error for a time: {reader.lost_rows}.")
    return capture
