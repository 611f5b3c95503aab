# SPDX-License-Identifier: GPL-2.0-only
"""Boot a board in QEMU, run a script on it, and judge the recording."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from host import ToolError, datasheet_edid, run
from panelcheck import capture
from panelcheck.events import WIRES
from panelcheck.judge import Verdict, judge
from panelcheck.limits import rules_for

from . import qemu
from .board import Board
from .image import Image, cpio
from .recording import Recording

SPLAT = re.compile(r"WARNING:|BUG:|Oops|Call trace:|Kernel panic|unreferenced object")


@dataclass
class Run:
    folder: Path
    console: str
    output: str  # of the script
    recording: Recording
    verdict: Verdict

    @property
    def splats(self) -> list[str]:
        return [line for line in self.console.splitlines() if SPLAT.search(line)]

    @property
    def messages(self) -> list[str]:
        """Warnings and errors about the panel's device."""
        return re.findall(r"^\[ *[\d.]+\] panel-auo-\w+ \S+: (.*)$", self.console, re.MULTILINE)


def _guest_script(board: Board, script: str) -> str:
    edid = datasheet_edid(board.panel) if board.edid is None else board.edid
    source = board.source
    pins: dict[str, object] = {} if board.is_edp else {"hpd_ms": 0}
    pins |= {"bridge": source.driver} if source.driver else {}
    pins |= {**source.pins, **board.pins, **({"edid": edid.hex()} if edid else {})}
    display = {"controller": source.imitates, **source.display, **board.display}
    settings = {
        "LINK": "edp" if board.is_edp else "lvds",
        "PINS": " ".join(f"{name}={value}" for name, value in pins.items()),
        "DISPLAY": " ".join(f"{name}={value}" for name, value in display.items()),
        "BRIDGE": source.modules,
        "MODULES": " ".join(board.modules),
    }
    return "".join(f"{k}={shlex.quote(v)}\n" for k, v in settings.items()) + f"board\n{script}\n"


def compile_tree(board: Board, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    dtb, dtbo = folder / "board.dtb", folder / "overlay.dtbo"
    (folder / "board.dts").write_text(board.device_tree())
    run("dtc", "-q", "-o", dtb, folder / "board.dts")
    if board.overlay:
        (folder / "overlay.dtso").write_text(board.overlay)
        run("dtc", "-q", "-o", dtbo, folder / "overlay.dtso")
        run("fdtoverlay", "-i", dtb, "-o", dtb, dtbo)
    return dtb


def boot(image: Image, board: Board, script: str, folder: Path, timeout: int = 120) -> Run:
    """`script` is shell, with the functions of guest/init, and stops at its first failure."""
    (folder / "guest/lib/firmware").mkdir(parents=True, exist_ok=True)
    for name, data in board.firmware.items():
        (folder / "guest/lib/firmware" / name).write_bytes(data)
    (folder / "guest/scenario").write_text(_guest_script(board, script))
    compile_tree(board, folder)

    console = qemu.start(image, board, cpio(folder / "guest"), folder, timeout)
    output = re.search(r"^output begins\n(.*)^output ends, status 0$", console, re.S | re.M)
    recording = Recording(console)
    if not output or not recording.times("reset"):
        shown = [line for line in console.splitlines() if not line.startswith("vboard ")]
        raise ToolError(f"the scenario in {folder} failed:\n" + "\n".join(shown[-60:]))

    absent = "vedid" if board.is_edp else "hpd"
    recording.write_vcd(folder / "pins.vcd", [name for name in WIRES if name != absent])
    rules = rules_for(board.panel, board.fixed)
    verdict = judge(board.panel, capture.read(folder / "pins.vcd", {}), rules)
    return Run(folder, console, output[1], recording, verdict)
