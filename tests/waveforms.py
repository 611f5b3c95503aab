# SPDX-License-Identifier: GPL-2.0-only
"""Ideal waveforms, drawn from the datasheets, for testing the checker."""

import io
import math
import random
import re
import zipfile
from bisect import bisect_right
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from panelcheck import cli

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


def moved(edges, name, index, ms):
    return edges | {name: [ms if i == index else t for i, t in enumerate(edges[name])]}


def pulses(start, end, hz, duty):
    """The edges of a line that toggles from `start` to `end`."""
    period = 1000 / hz
    rises = (start + i * period for i in range(int((end - start) / period + 0.999)))
    return [t for rise in rises for t in (rise, min(rise + period * duty / 100, end))]


def raw(edges, hz=1000, duty=50):
    """With each time that the PWM runs as its pulses."""
    if "pwm" not in edges or duty == 100:
        return edges
    runs = zip(edges["pwm"][::2], edges["pwm"][1::2], strict=True)
    return edges | {"pwm": [t for run in runs for t in pulses(*run, hz, duty)]}


def vcd(edges, hz=1000, duty=50, repeat=1, start=0, end=LENGTH_MS, tick_ns=1000):
    """A VCD of the time from `start` to `end`, with a raw PWM line."""
    lines = [f"$timescale {tick_ns} ns $end".replace("1000 ns", "1 us")]
    first, changes = [], []
    for code, (name, times) in zip("abcdefg", raw(edges, hz, duty).items(), strict=False):
        lines.append(f"$var wire 1 {code} {name} $end")
        times = sorted(t + i * LENGTH_MS for t in times for i in range(repeat))
        first.append(f"{bisect_right(times, start) % 2}{code}")
        changes += [(t, f"{1 - i % 2}{code}") for i, t in enumerate(times)]
    end += (repeat - 1) * LENGTH_MS
    changes = [(start, " ".join(first)), *(c for c in changes if start < c[0] <= end), (end, "")]
    changes.sort(key=lambda change: change[0])
    lines.append("$enddefinitions $end")
    lines += [f"#{round(t * 1e6 / tick_ns)} {change}" for t, change in changes]
    return "\n".join(lines) + "\n"


def sampled(edges, step, end=LENGTH_MS):
    """Rows of the time and of each signal's level, every `step` ms."""
    times = (round(i * step, 9) for i in range(round(end / step) + 1))
    return [(t, *(bisect_right(line, t + 1e-9) % 2 for line in edges.values())) for t in times]


def table(names, rows):
    """A CSV with times in seconds."""
    form = "%.9f" + ",%s" * len(names)
    lines = (form % (t / 1000, *cells) for t, *cells in rows)
    return "\n".join([",".join(["Time [s]", *names]), *lines, ""])


def line(*points):
    """Volts against ms, straight from each point to the next."""

    def volts(t):
        i = min(max(bisect_right(points, (t,)), 1), len(points) - 1)
        (t0, v0), (t1, v1) = points[i - 1], points[i]
        return v0 + (v1 - v0) * min(max((t - t0) / (t1 - t0), 0), 1)

    return volts


def rail(level, rise=2, fall=2, on=5, off=45):
    """`rise` and `fall` are from 10% to 90%."""
    return line((on, 0), (on + rise / 0.8, level), (off, level), (off + fall / 0.8, 0))


@dataclass
class Pin:
    """High from `start` to `stop`, for `duty` of each period and `active` of each 60 Hz frame."""

    level: float
    start: float
    stop: float = math.inf
    hz: float = 1
    duty: float = 1
    active: float = 1

    def _time_high(self, t):
        frames, t = divmod(min(max(t, self.start), self.stop) - self.start, 50 / 3)
        t = frames * 50 / 3 * self.active + min(t, 50 / 3 * self.active)
        periods, part = divmod(t * self.hz / 1000, 1)
        return (periods * self.duty + min(part, self.duty)) * 1000 / self.hz

    def share(self, t, length):
        if t + length <= self.start or t >= self.stop:
            return 0
        if self.duty == 1 and self.start <= t <= self.stop - length:
            return 1
        return round((self._time_high(t + length) - self._time_high(t)) / length, 4)

    def __call__(self, t):
        if not self.start <= t < self.stop or (t - self.start) * 0.06 % 1 > self.active:
            return 0
        return self.level * ((t - self.start) * self.hz / 1000 % 1 < self.duty)


def de(start, stop, pixels=1366, total=1572, lines=768, frame=816):
    """The real one, by default in the mode of the B156XTN04.3's EDID."""
    return Pin(3.3, start, stop, 60 * frame, pixels / total, lines / frame)


def scope(step=0.05, start=0, end=65, noise=0, code=0, seed=1, mode="plain", **channels):
    """A CSV of volts. `noise` is rms, and `code` is the step of the scope's converter.

    The mode is "plain", "average", or for peak detect "min max" or "max min".
    """
    gauss = random.Random(seed).gauss
    times = [start + i * step for i in range(round((end - start) / step))]

    def pair(volts, t):
        if isinstance(volts, Pin):
            share = volts.share(t, 2 * step)
            ends = volts.level * (share == 1), volts.level * (share > 0)
        else:
            ends = volts(t), volts(t + 2 * step)
        low, high = (abs(gauss(2 * noise, noise / 2)) for _ in ends)
        return sorted((min(ends) - low, max(ends) + high), reverse=mode == "max min")

    def column(volts):
        if mode == "plain":
            values = (volts(t) + gauss(0, noise) for t in times)
        elif mode != "average":
            values = (value for t in times[::2] for value in pair(volts, t))
        elif isinstance(volts, Pin):
            values = (volts.level * volts.share(t, step) + gauss(0, noise) for t in times)
        else:
            values = (volts(t + step / 2) + gauss(0, noise) for t in times)
        return [f"{round(value / code) * code if code else value:.3f}" for value in values]

    return table(channels, zip(times, *map(column, channels.values()), strict=False))


def session(settings, parts, method=zipfile.ZIP_DEFLATED):
    """A sigrok session with these lines of metadata, and these members."""
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as out:
        out.writestr("version", "2")
        out.writestr("metadata", "\n".join(["[device 1]", "capturefile=logic-1", *settings]))
        for name, part in parts.items():
            out.writestr(name, part)
    return data.getvalue()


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

    def verdict(self, title):
        found = re.search(f"{title}  .*?(kept|BROKEN|not measured|n/a)", self.out)
        return found[1] if found else "not measured"

    @property
    def last_line(self):
        return self.out.splitlines()[-1]

    @property
    def broken(self):
        at = self.out.index("rule")
        return [line[at:].split("  ")[0] for line in self.out.splitlines() if "BROKEN" in line]


def panel_check(path, *args, panel="b156zan03.1"):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = cli.main(["--panel", panel, *map(str, args), str(path)])
    return Answer(status, out.getvalue(), err.getvalue())
