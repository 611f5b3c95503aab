# SPDX-License-Identifier: GPL-2.0-only
"""The checkout, its scratch folder, and running other programs."""

import re
import subprocess
from collections.abc import Mapping
from os import environ
from pathlib import Path

TOP = Path(__file__).resolve().parents[1]
BUILD = TOP / "build"
CROSS = "aarch64-linux-gnu-"
ARM64 = ("ARCH=arm64", f"CROSS_COMPILE={CROSS}")
CROSS32 = "arm-linux-gnueabihf-"
ARM32 = ("ARCH=arm", f"CROSS_COMPILE={CROSS32}")


class ToolError(Exception):
    """A step failed; the text says which."""


def run(
    *command: str | Path,
    cwd: Path | None = None,
    stdin: str | None = None,
    env: Mapping[str, str] | None = None,
) -> str:
    """Run a program, apart from any make that runs us, and return all that it printed."""
    clean = {k: v for k, v in environ.items() if k not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS")}
    result = subprocess.run(
        command,
        cwd=cwd,
        input=stdin or "",
        env=clean | dict(env or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if result.returncode:
        raise ToolError(f"{' '.join(map(str, command))} failed:\n{result.stdout[-6000:].rstrip()}")
    return result.stdout


def setup(script: str, *args: str) -> Path:
    """Run a set-up script, with its progress shown, and return the folder that it made."""
    command = [str(TOP / "tools/setup" / script), *args]
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if result.returncode:
        raise ToolError(f"tools/setup/{script} failed")
    return Path(result.stdout.strip())


def datasheet_edid(panel: str) -> bytes:
    """The EDID appendix of a panel's datasheet, from the project's one copy."""
    text = (TOP / "kunit/panel-auo-test-edids.h").read_text()
    array = re.search(rf"{panel.lower().replace('.', '_')}_edid\[\w*\] = {{(.*?)}}", text, re.S)
    if not array:
        raise ToolError(f"kunit/panel-auo-test-edids.h has no EDID for {panel}")
    return bytes(int(byte, 16) for byte in re.findall(r"0x(\w\w)", array[1]))


def checksummed(edid: bytes) -> bytes:
    """An EDID's first block, with its last byte put right."""
    return edid[:127] + bytes([-sum(edid[:127]) % 256])
