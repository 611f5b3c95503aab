# SPDX-License-Identifier: GPL-2.0-only
"""What the readers produce and the rules consume."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

MS = 1_000_000
END = ""  # the name of the last event, which only says when the capture stopped

WIRES = ("vdd", "hpd", "video", "vled", "pwm", "led_en", "vedid", "reset")
NUMBERS = ("pwm_hz", "pwm_duty")
LIGHT = ("vled", "pwm", "led_en")  # in the order in which they rise
LABELS = {name: name.upper() for name in WIRES} | {"video": "video", "reset": "reset"}


class Event(NamedTuple):
    """A new value. `slack` is how much later the edge, or how far off the number, may be."""

    ns: int
    name: str
    value: float
    slack: float = 0


@dataclass
class Capture:
    """An opened file. Its events are named by channel and can be read once."""

    channels: list[str]
    sample_ns: float
    events: Iterator[Event]
    unused: set[str] = field(default_factory=set)  # channels that may hold anything


class CaptureError(Exception):
    """The capture cannot be judged; the text says why."""


def bad_line(number: int, why: str) -> CaptureError:
    return CaptureError(f"line {number}: {why}")


def quoted(text: str) -> str:
    """A piece of the user's file, safe to print."""
    return ascii(text[:40])
