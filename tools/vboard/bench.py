# SPDX-License-Identifier: GPL-2.0-only
"""make bench: these drivers and mainline's, one after another on the same board."""

import re
import sys
from pathlib import Path

from host import BUILD, CROSS, ToolError, run
from panelcheck.report import columns

from . import waits
from .board import Board
from .controllers import IDEAL_EDP, IDEAL_LVDS
from .image import Image, get_image
from .machine import Run, boot
from .mainline import EDP, LVDS, SETUPS, Setup, board_for, for_series, ours
from .patched import with_series

OURS = (ours(Board(EDP)), ours(Board(LVDS)))
SERIES = (for_series(EDP), for_series(LVDS))

# In ms. Dark to light is the way down and the wait for video, with VDD left on.
FLOORS = {EDP: (50, 510, 10 + 10 + 50), LVDS: (200, 510, 200 + 200)}


def measure(image: Image, setup: Setup, folder: Path) -> Run:
    script = f"modprobe -a {' '.join(setup.modules)}; display; settle; blink; blink 150; sleep 3"
    return boot(image, setup.board, script, folder)


def times(result: Run) -> tuple[float, float | None, float]:
    """Video to light and the off time of the longer blank, and dark to light of the other."""
    at = result.recording.times
    blank, light = at("#blank")[1], at("led_en", 1)[3]
    off, on = ([t for t in at("vdd", level) if blank < t < light] for level in (0, 1))
    dark = at("led_en", 1)[1] - at("led_en", 0)[0]
    return light - at("video", 1)[3], on[0] - off[0] if off else None, dark


def size(image: Image, modules: tuple[str, ...]) -> int:
    """Bytes of text and data, less the two sections that the module loader discards."""
    folder = image.initramfs.parent / "root/lib/modules" / image.kernel.release
    files = [folder / f"{name}.ko" for name in modules]
    text, data = run(f"{CROSS}size", "-t", *files).splitlines()[-1].split()[:2]
    sections = run(f"{CROSS}size", "-A", *files)
    discarded = re.findall(r"^(?:__versions|\.modinfo) +(\d+)", sections, re.MULTILINE)
    return int(text) + int(data) - sum(map(int, discarded))


def _cell(wait: waits.Wait | None, over_goal: bool) -> str:
    if not wait:
        return "-"
    text = "no gap" if wait.ms is None else f"{wait.ms:.1f}"
    return text + " !" * bool(wait.broken) + " +" * over_goal


def _waits(image: Image, patched: Image) -> tuple[str, bool]:
    """The tables of what a user waits for, and whether we broke a rule on the way."""
    table = [["", *waits.PATHS]]
    steps = [["over the goal", "to VDD", "to video", "to light"]]
    broken = False

    for controller in waits.CONTROLLERS:
        floors = waits.floors(controller)
        table.append([f"{controller}: floor", *(f"{floors[path]:g}" for path in waits.PATHS)])
        setups = list(waits.rivals(controller))
        if controller in (IDEAL_EDP, IDEAL_LVDS):
            setups.append(SERIES[not controller.edp])
        for setup in setups:
            is_ours = setup is setups[0]
            print(f"Running {setup.title} behind {controller}", flush=True)
            folder = BUILD / "bench" / f"{controller}-{setup.title}"
            found = waits.measure(patched if setup in SERIES else image, setup, controller, folder)
            over = [p for p in found if is_ours and (found[p].ms or 0) > waits.goal(floors[p])]
            cells = (_cell(found.get(path), path in over) for path in waits.PATHS)
            table.append([f"  {setup.title}", *cells])
            steps += [
                [f"{controller} {path}", *(f"{ms:.1f}" for ms in found[path].steps)]
                for path in over
                if found[path].steps
            ]
            broken |= is_ours and any(wait.broken for wait in found.values())

    return f"{columns(table)}\n\n{columns(steps)}", broken


def _unplugged(image: Image) -> str:
    listed = Setup("panel-edp, if listed", board_for(EDP, "auo,b116xa01"), SETUPS[0].modules)
    table = [["no panel", "first modeset", "later one", "resume"]]
    for i, setup in enumerate((SETUPS[0], listed, OURS[0])):
        print(f"Running {setup.title} with no panel", flush=True)
        times = waits.unplugged(image, setup, BUILD / "bench" / f"unplugged-{i}")
        table.append([setup.title, *(f"{ms:.0f}" for ms in times)])
    return columns(table)


def bench() -> int:
    image = get_image("debian", borrow=True)
    patched = with_series(image)
    timing = [["", "video to light", "off time", "dark to light"]]
    faults = [["", "KiB", "broken", "rules"]]
    ours_broken = False

    for i, setup in enumerate((*SETUPS[:2], SERIES[0], OURS[0], *SETUPS[2:], SERIES[1], OURS[1])):
        print(f"Running {setup.title}", flush=True)
        used = patched if setup in SERIES else image
        result = measure(used, setup, BUILD / "bench" / str(i))
        pairs = zip(times(result), FLOORS[setup.board.panel], strict=True)
        cells = ["never off" if t is None else f"{t:.1f} {t / floor:.2f}x" for t, floor in pairs]
        timing.append([setup.title, *cells])

        broken = result.verdict.broken
        ours_broken |= setup in OURS and bool(broken or result.splats)
        count = f"{len(broken)}{', WARN' * bool(result.splats)}"
        kib = f"{size(used, setup.modules) / 1024:.1f}"
        faults.append([setup.title, kib, count, ", ".join(broken[:2])])
        faults += [["", "", "", ", ".join(broken[n : n + 2])] for n in range(2, len(broken), 2)]

    unplugged = _unplugged(image)
    waited, broken_on_the_way = _waits(image, patched)
    print(
        f"\nLinux {image.kernel.release} on the virtual board; guest ms, and ratio to the floor\n"
    )
    print(columns(timing), columns(faults), unplugged, waited, sep="\n\n")
    print("\n! breaks a rule; + is over the floor by more than 2% and 2 ms")
    return int(ours_broken or broken_on_the_way)


if __name__ == "__main__":
    try:
        sys.exit(bench())
    except ToolError as error:
        sys.exit(f"error: {error}")
