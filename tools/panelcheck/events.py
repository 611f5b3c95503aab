# SPDX-License-Identifier: GPL-2.0-only
"""The one stream of edges and measurements that the rules consume."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

US, MS = 1000, 1_000_000
UNKNOWN = math.nan  # the value at which a signal's data stops

WIRES = ("vdd", "hpd", "video", "vled", "pwm", "led_en", "vedid", "reset")
NUMBERS = ("pwm_hz", "pwm_duty")
LIGHT = ("vled", "pwm", "led_en")  # in the order in which they rise
SUPPLIES = ("vdd", "vled")
LABELS = {name: name.upper() for name in WIRES} | {"video": "video", "reset": "reset"}


class Event(NamedTuple):
    """A new value of a wire, or a measurement with a name like "pwm_hz" or "vdd.rise".

    The true time of the edge, or the true number, is less than `below` under the one
    given, and less than `above` over it. The rules know no other doubt.
    """

    ns: int
    name: str
    value: float
    below: float = 0
    above: float = 0
    idle: float = 0  # of a PWM's last edge: the time until the next pulse was due

    @property
    def earliest(self) -> float:
        return self.ns - self.below

    @property
    def latest(self) -> float:
        return self.ns + self.above


@dataclass
class Capture:
    """The signals of the files. The events are in order of time, and can be read once."""

    channels: set[str]
    events: Iterator[Event] = iter(())
    still: set[str] = field(default_factory=set)  # wires with no edge
    patchy: set[str] = field(default_factory=set)  # wires with data missing
    ends: dict[str, float] = field(default_factory=dict)  # of wires whose file ends early
    blurred: set[str] = field(default_factory=set)  # wires whose samples may hide edges
    needs: dict[str, str] = field(default_factory=dict)  # to settle "pwm" or "pwm.level", say
    floors: dict[str, float] = field(default_factory=dict)  # the volts of a wire while it is low
    notes: list[str] = field(default_factory=list)


class CaptureError(Exception):
    """The capture cannot be judged; the text says why."""

    path: Path | None = None  # if it is about one of the files


def charged(supply: str) -> str:
    """In volts, a supply is on above 90% of its level. This wire is high above 10%."""
    return f"{supply}.charged"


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
