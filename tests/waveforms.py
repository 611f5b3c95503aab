# SPDX-License-Identifier: GPL-2.0-only
"""Ideal waveforms, drawn from the datasheets, for testing the checker."""

import subprocess
from dataclasses import dataclass

from host import TOP

CHANNELS = ["vdd", "hpd", "video", "vled", "pwm", "led_en", "reset"]

# ms. One cycle: on, lit, off, on again without video, off, reset. Every limit is kept.
EDP_EDGES = {
    "vdd": [10, 410, 930, 1030],
    "hpd": [90, 410, 1010, 1030],
    "video": [100, 400],
    "vled": [101, 330],
    "pwm": [125, 315],
    "led_en": [160, 300],
    "reset": [1550],
}
LVDS_EDGES = {
    "vdd": [10, 520],
    "video": [25, 510],
    "vled": [30, 330],
    "pwm": [55, 315],
    "led_en": [230, 300],
    "reset": [1550],
}
LENGTH_MS = 1560


def vcd(edges, hz=1000, duty=50, repeat=1):
    """A VCD with a raw PWM line, timescale 1 us."""
    changes = []
    for code, (name, times) in zip("abcdefg", edges.items(), strict=False):
        times = [round(t * 1000) for t in times]
        if name == "pwm" and duty < 100:
            period = round(1e6 / hz)
            rises = [
                t for a, b in zip(times[::2], times[1::2], strict=True) for t in range(a, b, period)
            ]
            times = [t for rise in rises for t in (rise, rise + round(period * duty / 100))]
        changes += [(t, f"{1 - i % 2}{code}") for i, t in enumerate(times)]
    changes.sort(key=lambda change: change[0])

    lines = ["$timescale 1 us $end"]
    lines += [f"$var wire 1 {c} {name} $end" for c, name in zip("abcdefg", edges, strict=False)]
    lines += ["$enddefinitions $end", "#0 " + " ".join(f"0{c}" for c in "abcdefg"[: len(edges)])]
    for i in range(repeat):
        lines += [f"#{t + i * LENGTH_MS * 1000} {change}" for t, change in changes]
    return "\n".join([*lines, f"#{repeat * LENGTH_MS * 1000}\n"])


def samples(edges, rate):
    """One byte a sample, a bit for each of CHANNELS; the PWM runs at 1 kHz and 50%."""
    data = bytearray()
    for half_ms in range(LENGTH_MS * 2):
        high = {name: sum(t <= half_ms / 2 for t in edges[name]) % 2 for name in CHANNELS}
        high["pwm"] &= 1 - half_ms % 2
        byte = sum(high[name] << bit for bit, name in enumerate(CHANNELS))
        data += bytes([byte]) * (rate // 2000)
    return data


@dataclass
class Answer:
    status: int
    out: str
    err: str

    def row(self, title):
        return " ".join(next(line for line in self.out.splitlines() if title in line).split())

    @property
    def broken(self):
        at = self.out.index("rule")
        return [line[at:].split("  ")[0] for line in self.out.splitlines() if "BROKEN" in line]


def panel_check(path, *args, panel="b156zan03.1"):
    command = [TOP / "tools/panel-check", "--panel", panel, *args, path]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return Answer(result.returncode, result.stdout, result.stderr)
