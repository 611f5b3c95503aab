# SPDX-License-Identifier: GPL-2.0-only
"""Run QEMU: from power-on, or from a snapshot of a machine that has booted with no board."""

import shlex
import subprocess
import zlib
from pathlib import Path

from host import BITS64, TOP, ToolError, locked, run

from .board import Board
from .image import Image

CPUS = {"arm64": "qemu-system-aarch64 -cpu cortex-a53", "arm": "qemu-system-arm -cpu cortex-a15"}
# Guest time is counted in instructions and sleeps are skipped, so host load changes nothing.
QEMU = (
    "-M virt,gic-version=2,highmem=off -nic none "
    "-nodefaults -display none -no-reboot -icount shift=0,sleep=off -rtc clock=vm"
)
CMDLINE = "console=ttyAMA0 loglevel=5 panic=-1 nokaslr no_console_suspend pty.legacy_count=0"
CMDLINE += " random.trust_bootloader=on"
# What no scenario uses, and takes a quarter of a boot.
UNUSED = (
    "param_sysfs_builtin_init,slab_sysfs_init,slab_late_init,slab_debugfs_init,blake2s_mod_init"
)


def _machine(image: Image, board: Board) -> list[str]:
    skipped = UNUSED if board.traces else f"{UNUSED},tracer_init_tracefs"
    # QEMU runs the CPUs in turn. A 32-bit kernel never yields as it spins, and starves the other.
    cpus = board.cpus if image.kernel.arch == BITS64 else 1
    return [
        *f"{CPUS[image.kernel.arch.kbuild]} {QEMU}".split(),
        *("-smp", "2", "-m", str(board.mib * board.cpus), "-kernel", str(image.kernel.binary)),
        *("-append", f"{CMDLINE} maxcpus={cpus} initcall_blacklist={skipped} {board.cmdline}"),
    ]


def _offer(**values: str) -> list[str]:
    """The files that vboard-graft.ko reads."""
    return [word for k, v in values.items() for word in ("-fw_cfg", f"name=opt/{k},{v}")]


def _take_snapshot(command: list[str], snapshot: Path) -> None:
    """What the machine printed is kept beside it, as the start of each scenario's console."""
    command = ["timeout", "300", *command, "-serial", "mon:stdio"]
    command += _offer(tree="string=-", files="string=-")
    save = "\x01cmigrate_set_parameter max-bandwidth 100G\nmigrate exec:cat>saving\nquit\n"
    console = b""

    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=snapshot.parent, stdin=pipe, stdout=pipe) as qemu:
        for line in qemu.stdout or ():
            console += line
            if b"ready for a snapshot" in line:
                qemu.communicate(save.encode())
                break

    log, saved = snapshot.with_suffix(".txt"), snapshot.with_name("saving")
    log.write_bytes(console)
    if qemu.returncode or not saved.exists():
        raise ToolError(f"QEMU did not save a snapshot; see {log}")
    saved.rename(snapshot)


def _snapshot(image: Image, machine: list[str]) -> tuple[list[str], Path]:
    """One for each kind of machine, taken by the first scenario that needs it."""
    folder = image.snapshots / f"{zlib.crc32(' '.join(machine).encode()):08x}"
    snapshot, dtb = folder / "snapshot", folder / "machine.dtb"
    command = [*machine, "-initrd", str(image.initramfs), "-dtb", str(dtb)]

    with locked(folder):
        if not snapshot.exists():
            run("dtc", "-q", "-o", dtb, TOP / "tools/vboard/machine.dts")
            _take_snapshot(command, snapshot)
    return command, snapshot


def start(image: Image, board: Board, files: bytes, folder: Path, timeout: int) -> str:
    """Run the board.dtb in `folder`, with a cpio archive of `files`. Return the console's text."""
    archive, log = folder / "files.cpio", folder / "console.txt"
    command = _machine(image, board)
    if board.boots:
        archive.write_bytes(image.initramfs.read_bytes() + files)
        command += ["-initrd", archive.name, "-dtb", "board.dtb"]
        log.write_bytes(b"")
    else:
        archive.write_bytes(files)
        command, snapshot = _snapshot(image, command)
        command += _offer(tree="file=board.dtb", files=f"file={archive.name}")
        command += ["-incoming", f"exec:cat {shlex.quote(str(snapshot))}"]
        log.write_bytes(snapshot.with_suffix(".txt").read_bytes())

    try:
        with log.open("ab") as out:
            subprocess.run(
                [*command, "-serial", "stdio"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                timeout=timeout,
                check=True,
            )
    except subprocess.SubprocessError as error:
        raise ToolError(f"QEMU did not finish ({type(error).__name__}); see {log}") from None
    finally:
        archive.unlink()
    return log.read_text(errors="replace", encoding="utf-8").replace("\n\n", "\n")
