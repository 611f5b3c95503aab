# SPDX-License-Identifier: GPL-2.0-only
"""make bench: these drivers and mainline's, one after another on the same board."""

import re
import sys
from pathlib import Path

from host import BUILD, CROSS, ToolError, run
from panelcheck.report import columns

from .board import Board
from .image import Image, get_image
from .machine import Run, boot
from .mainline import EDP, LVDS, SETUPS, Setup

OURS = (
    Setup("panel-auo-edp", Board(EDP), ("panel-auo-core", "panel-auo-edp")),
    Setup("panel-auo-lvds", Board(LVDS), ("panel-auo-core", "panel-auo-lvds")),
)

# In ms. Dark to light is the way down, the off time, the start-up and the wait for video.
FLOORS = {
    EDP: (50, 510, 10 + 10 + 510 + 80 + 50),
    LVDS: (200, 510, 200 + 510 + 10 + 200),
}


def measure(image: Image, setup: Setup, folder: Path) -> Run:
    script = f"modprobe -a {' '.join(setup.modules)}; display; settle; blink; sleep 3"
    return boot(image, setup.board, script, folder)


def times(result: Run) -> tuple[float, float | None, float]:
    """Video to light, off time, and dark to light, of the quick off/on cycle."""
    at = result.recording.times
    dark, light = at("led_en", 0)[0], at("led_en", 1)[1]
    off, on = ([t for t in at("vdd", level) if dark < t < light] for level in (0, 1))
    return light - at("video", 1)[1], on[0] - off[0] if off else None, light - dark


def size(image: Image, modules: tuple[str, ...]) -> int:
    """Bytes of text and data, less the two sections that the module loader discards."""
    folder = image.initramfs.parent / "root/lib/modules" / image.kernel.release
    files = [folder / f"{name}.ko" for name in modules]
    text, data = run(f"{CROSS}size", "-t", *files).splitlines()[-1].split()[:2]
    sections = run(f"{CROSS}size", "-A", *files)
    discarded = re.findall(r"^(?:__versions|\.modinfo) +(\d+)", sections, re.MULTILINE)
    return int(text) + int(data) - sum(map(int, discarded))


def bench() -> int:
    image = get_image("debian")
    timing = [["", "video to light", "off time", "dark to light"]]
    faults = [["", "KiB", "broken", "rules"]]
    ours_broken = False

    for i, setup in enumerate((*SETUPS[:2], OURS[0], *SETUPS[2:], OURS[1])):
        print(f"Running {setup.title}", flush=True)
        result = measure(image, setup, BUILD / "bench" / str(i))
        pairs = zip(times(result), FLOORS[setup.board.panel], strict=True)
        cells = ["never off" if t is None else f"{t:.1f} {t / floor:.2f}x" for t, floor in pairs]
        timing.append([setup.title, *cells])

        broken = result.verdict.broken
        ours_broken |= setup in OURS and bool(broken or result.splats)
        count = f"{len(broken)}{', WARN' * bool(result.splats)}"
        kib = f"{size(image, setup.modules) / 1024:.1f}"
        faults.append([setup.title, kib, count, ", ".join(broken[:2])])
        faults += [["", "", "", ", ".join(broken[n : n + 2])] for n in range(2, len(broken), 2)]

    print(
        f"\nLinux {image.kernel.release} on the virtual board; guest ms, and ratio to the floor\n"
    )
    print(columns(timing), columns(faults), sep="\n\n")
    return int(ours_broken)


if __name__ == "__main__":
    try:
        sys.exit(bench())
    except ToolError as error:
        sys.exit(f"error: {error}")
