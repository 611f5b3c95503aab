# SPDX-License-Identifier: GPL-2.0-only
"""The one stream of edges and measurements that the rules consume."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

US, MS = 1000, 1_000_000
UNKNOWN = math.nan  # the value at which a signal's data stops

WIRES = ("vdd", "hpd", "video", "vled", "pwm", "led_en", "vedid", "reset")
NUMBERS = ("pwm_hz", "pwm_duty")
LIGHT = ("vled", "pwm", "led_en")  # in the order in which they rise
SUPPLIES = ("vdd", "vled")
LABELS = {name: name.upper() for name in WIRES} | {"video": "video", "reset": "reset"}

# In volts, a supply is on above 90% of its level, but its off time is spent below 10%.
CHARGED = "vdd.charged"


class Event(NamedTuple):
    """A new value of a wire, or a measurement with a name like "pwm_hz" or "vdd.rise"."""

    ns: int
    name: str
    value: float
    slack: float = 0  # how much later the edge, or how far off the number, may be
    partial: bool = False  # only a part was seen, so the true value is this or more


@dataclass
class Capture:
    """A file's signals. The events are in order of time, and can be read once."""

    channels: set[str]
    sample_ns: int
    events: Iterator[Event]
    still: set[str] = field(default_factory=set)  # wires with no edge
    patchy: set[str] = field(default_factory=set)  # wires with data missing
    blanking_ns: int = 0  # how long the video may outlast the last edge of its DE
    pulses_lost: bool = False  # some of the PWM's may have fallen between two samples
    notes: list[str] = field(default_factory=list)


class CaptureError(Exception):
    """The capture cannot be judged; the text says why."""


def wire_of(name: str) -> str:
    """The wire on which something is measured."""
    return "pwm" if name in NUMBERS else name.partition(".")[0]


def bad_line(number: int, why: str) -> CaptureError:
    return CaptureError(f"line {number}: {why}")


def quoted(text: str) -> str:
    """A piece of the user's file, safe to print."""
    return ascii(text[:40])


def printable(text: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in text)
