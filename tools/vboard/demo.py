# SPDX-License-Identifier: GPL-2.0-only
"""make demo: light one panel on Debian's kernel, and show the verdict."""

import sys

from host import BUILD, TOP, ToolError
from panelcheck import report, svg
from panelcheck.limits import PANELS

from .board import Board
from .image import get_image
from .machine import boot

SCRIPT = "load; pattern; sleep 1; brightness 200; sleep 1; off; pattern; sleep 1; off"


def demo(panel: str) -> int:
    panel = panel.lower().removeprefix("auo,")
    if panel not in PANELS:
        raise ToolError(f"no panel {panel!r}; use PANEL= with one of {', '.join(PANELS)}")

    image = get_image("debian")
    print(f"Booting the board with a {panel.upper()}: on, dim, off, on, power off", flush=True)
    result = boot(image, Board(panel, boots=True), SCRIPT, BUILD / "demo" / panel)
    (result.folder / "pins.svg").write_text(svg.draw(result.verdict, "virtual board"))

    print(f"\n{report.table(result.verdict)} (virtual board, not a physical panel)")
    print(*result.messages, *result.splats, sep="\n")
    print(f"Waveform: {result.folder.relative_to(TOP)}/pins.vcd and pins.svg")
    lit = len(result.recording.times("led_en", 1))
    if lit != 2:
        raise ToolError(f"the panel lit {lit} times, not twice; see {result.folder}/console.txt")
    return int(bool(result.verdict.broken or result.splats))


if __name__ == "__main__":
    try:
        sys.exit(demo(sys.argv[1]))
    except ToolError as error:
        sys.exit(f"error: {error}")
