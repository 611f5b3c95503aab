# SPDX-License-Identifier: GPL-2.0-only
"""Time panel-check on long captures, and on files over its limits.

Given the path of another version's panel-check, it times that on the logic text files too.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from multiprocessing import Process
from pathlib import Path

from host import TOP

from .report import columns

CYCLE = 2000  # ms; in each, a signal is on between its two times
ON = {
    "vdd": (100, 1500),
    "hpd": (180, 1500),
    "video": (200, 1490),
    "vled": (210, 1480),
    "pwm": (240, 1460),
    "led_en": (260, 1440),
}
PWM_US = 100  # the period, at a duty of 50%
DE, CLOCK = [1] * 331 + [0] * 29, [1, 0, 1]  # at 24 MHz


def levels(us: int) -> list[int]:
    high = {name: on <= us // 1000 % CYCLE < off for name, (on, off) in ON.items()}
    high["pwm"] &= us % PWM_US < PWM_US // 2
    return list(map(int, high.values()))


def steps(seconds: int) -> Iterator[tuple[int, list[int]]]:
    return ((us, levels(us)) for us in range(0, seconds * 10**6, PWM_US // 2))


def session(seconds: int, video: list[int], path: Path) -> None:
    @cache
    def samples(byte: int, phase: int) -> bytes:
        mask = (0xFB | video[(phase + i) % len(video)] << 2 for i in range(12 * PWM_US))
        return bytes(byte & each for each in mask)

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as out:
        probes = "".join(f"probe{i + 1}={name}\n" for i, name in enumerate(ON))
        out.writestr("version", "2")
        head = "[device 1]\ncapturefile=logic-1\nsamplerate=24 MHz\nunitsize=1\n"
        out.writestr("metadata", head + probes)
        parts = [
            samples(sum(high << bit for bit, high in enumerate(row)), 24 * us % len(video))
            for us, row in steps(CYCLE // 1000)
        ]
        for chunk in range(seconds * 10):
            first = chunk * 2000 % len(parts)
            out.writestr(f"logic-1-{chunk + 1}", b"".join(parts[first : first + 2000]))


def timed_csv(seconds: int, every_us: int, path: Path) -> None:
    """A row for each sample; with `every_us` at 0, a row for each change."""
    with path.open("w") as out:
        out.write(f"Time [s],{','.join(ON)}\n")
        last = None
        for us, row in steps(seconds):
            cells = ",".join(map(str, row))
            times = range(us, us + PWM_US // 2, every_us) if every_us else [us] * (row != last)
            out.writelines(f"{t / 1e6:.6f},{cells}\n" for t in times)
            last = row


def dump(seconds: int, path: Path) -> None:
    with path.open("w") as out:
        out.write("$timescale 1 us $end\n")
        out.writelines(f"$var wire 1 {name[:2]} {name} $end\n" for name in ON)
        out.write("$enddefinitions $end\n")
        last = [-1] * len(ON)
        for us, row in steps(seconds):
            changes = zip(ON, row, last, strict=True)
            out.writelines(f"#{us} {new}{name[:2]}\n" for name, new, old in changes if new != old)
            last = row


def scope_csv(seconds: int, path: Path) -> None:
    noise = partial(random.Random(0).gauss, 0, 0.02)
    with path.open("w") as out:
        out.write("x-axis,vdd,hpd\nsecond,Volt,Volt\n")
        for us in range(0, seconds * 10**6, 20):
            ms = us / 1000 % CYCLE
            vdd = 3.3 * min(max(min(ms - ON["vdd"][0], ON["vdd"][1] + 2 - ms) / 2, 0), 1)
            out.write(f"{us / 1e6:.6E},{vdd + noise():.2E},{3 * levels(us)[1] + noise():.2E}\n")


def many_channels(path: Path) -> None:
    with path.open("w") as out:
        out.writelines(f"$var wire 1 {i} c{i} $end\n" for i in range(2_000_000))


def endless_line(path: Path) -> None:
    with path.open("w") as out:
        out.writelines("0," * 10**6 for _ in range(50))


def zip_bomb(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as out:
        out.writestr("metadata", "")
        out.writestr("logic-1-1", bytes(1 << 24))
        out.filelist += out.filelist[-1:] * 60_000  # each of them unpacks the same bytes


# The title, the writer, the right exit status, and whether the other version is timed.
CASES: list[tuple[str, Callable[[Path], None], int, bool]] = [
    (".sr, 24 MHz, 10 s", partial(session, 10, [1]), 0, False),
    (".sr, 24 MHz, 100 s", partial(session, 100, [1]), 0, False),
    (".sr, 24 MHz, 10 s, DE as video", partial(session, 10, DE), 0, False),
    (".sr, 24 MHz, 10 s, a clock as video", partial(session, 10, CLOCK), 0, False),
    ("timed CSV, 1 million rows", partial(timed_csv, 10, 10), 0, False),
    ("timed CSV, 10 million rows", partial(timed_csv, 10, 1), 0, True),
    ("CSV of changes, 10 s", partial(timed_csv, 10, 0), 0, False),
    ("CSV of changes, 100 s", partial(timed_csv, 100, 0), 0, True),
    ("VCD, 10 s", partial(dump, 10), 0, False),
    ("VCD, 100 s", partial(dump, 100), 0, True),
    ("scope CSV, 2 channels, 200,000 rows", partial(scope_csv, 4), 0, False),
    ("scope CSV, 2 channels, 2 million rows", partial(scope_csv, 40), 0, False),
    ("refused: 2 million channels", many_channels, 2, False),
    ("refused: a line of 100 MB", endless_line, 2, False),
    ("refused: a zip of 1 TB", zip_bomb, 2, False),
]


def measure(program: Path, path: Path, expected: int) -> tuple[float, float, float]:
    """Seconds of CPU, seconds on the clock, and MiB of memory."""
    command: list[str | Path] = [sys.executable, program, "--panel=b156han02.1", "--rails", path]
    with tempfile.TemporaryFile("w+") as log:
        start = time.monotonic()
        child = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        said = log.read()
    if child.returncode != expected or (expected and "limit" not in said):
        sys.exit(f"error: {program} gave status {child.returncode}:\n{said}")
    return usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024


def bench(other: Path | None) -> None:
    rows = [["", "CPU s", "wall s", "MiB", "other's CPU s" if other else ""]]
    for title, write, status, compared in CASES:
        print(f"Running {title}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            # A child's peak memory starts from its parent's, so this process must stay small.
            path = Path(folder, "capture")
            writer = Process(target=write, args=[path])
            writer.start()
            writer.join()
            ours = measure(TOP / "tools/panel-check", path, status)
            theirs = measure(other, path, status)[0] if other and compared else 0
        ratio = f"{theirs:.1f} ({theirs / ours[0]:.1f}x)" if theirs else ""
        rows.append([title, *(f"{value:.1f}" for value in ours), ratio])
    print(f"\n{columns(rows)}")


if __name__ == "__main__":
    bench(Path(sys.argv[1]) if sys.argv[1:] else None)
