# SPDX-License-Identifier: GPL-2.0-only
"""Open a capture of either format, and name its channels after the panel's signals."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path

from . import pwm, table, vcd
from .events import END, NUMBERS, WIRES, Capture, CaptureError, Event, quoted
from .text import read_lines

# The datasheets' pin names.
ALIASES = {
    "lcd_vcc": "vdd",
    "bl_pwr": "vled",
    "bl_pwm_dim": "pwm",
    "vpwm_en": "pwm",
    "bl_enable": "led_en",
    "vled_en": "led_en",
}


def signal_name(text: str) -> str:
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    return ALIASES.get(name, name)


def _open(path: Path) -> Capture:
    lines = read_lines(path)
    start = []
    for number, line in lines:
        start.append((number, line))
        if line[:5].upper() != "META ":
            reader = vcd.Reader if line.startswith("$") else table.Reader
            return reader(chain(start, lines)).open()
    raise CaptureError("line 1: the file holds no capture")


def _routes(channels: list[str], mapping: Mapping[str, str]) -> dict[str, list[tuple[str, bool]]]:
    """For each channel, the signals that it carries and whether it is inverted."""
    routes: dict[str, list[tuple[str, bool]]] = {}
    listing = ", ".join(map(quoted, channels[:32]))
    claimed = {signal_name(name.removeprefix("!")) for name in mapping.values()}

    for signal in WIRES + NUMBERS:
        if signal not in mapping and signal in claimed:
            continue
        wanted = mapping.get(signal, signal)
        found = [c for c in channels if signal_name(c) == signal_name(wanted.removeprefix("!"))]
        if len(found) > 1:
            raise CaptureError(f"{len(found)} channels could be {signal}; rename all but one")
        if found:
            routes.setdefault(found[0], []).append((signal, wanted.startswith("!")))
        elif signal in mapping:
            raise CaptureError(f"no channel {quoted(wanted)} for {signal}; there are {listing}")

    if not routes:
        raise CaptureError(f"no panel signal among the channels {listing}; use --map vdd=CHANNEL")
    return routes


def read(path: Path, mapping: Mapping[str, str]) -> Capture:
    """The capture with signals for channels. `mapping` gives a signal's channel or !channel."""
    raw = _open(path)
    routes = _routes(raw.channels, mapping)
    raw.unused.update(set(raw.channels) - routes.keys())
    signals = [signal for route in routes.values() for signal, _ in route]

    def renamed() -> Iterator[Event]:
        for event in raw.events:
            if event.name == END:
                yield event
            for signal, inverted in routes.get(event.name, ()):
                yield Event(event.ns, signal, 1 - event.value if inverted else event.value)

    if "pwm" in signals and "pwm_hz" not in signals:
        decoded = pwm.Decoder(raw.sample_ns).decode(renamed())
        return Capture([*signals, *NUMBERS], raw.sample_ns, decoded)
    return Capture(signals, raw.sample_ns, renamed())
