# SPDX-License-Identifier: GPL-2.0-only
"""The checkout, its scratch folder, and running other programs."""

import fcntl
import re
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import environ
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[1]
BUILD = TOP / "build"


class Arch(NamedTuple):
    """A row of setup/arches.txt."""

    debian: str
    kbuild: str
    triplet: str
    image: str

    @property
    def cross(self) -> str:
        return f"{self.triplet}-"

    @property
    def make(self) -> tuple[str, str]:
        return f"ARCH={self.kbuild}", f"CROSS_COMPILE={self.cross}"


_ROWS = (TOP / "tools/setup/arches.txt").read_text().splitlines()
BITS64, BITS32 = (Arch(*row.split()) for row in _ROWS if not row.startswith("#"))
CROSS, ARM64 = BITS64.cross, BITS64.make
CROSS32, ARM32 = BITS32.cross, BITS32.make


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


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for any other process that is making something in this folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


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
