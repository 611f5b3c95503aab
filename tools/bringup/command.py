# SPDX-License-Identifier: GPL-2.0-only
"""What the two commands share: reading the user's files, and saying why one is of no use."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from panelcheck.events import printable

from . import fdt
from .tree import InputError, Tree

FINE, BROKEN, UNREADABLE, INTERRUPTED = 0, 1, 2, 130
LARGEST = 16 << 20


@contextmanager
def about(path: Path) -> Iterator[None]:
    """Put the file's name before whatever is wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder; the running tree is /sys/firmware/fdt") from None
    except OSError as error:
        hint = "; run this as root" * isinstance(error, PermissionError)
        raise InputError(f"{path}: {error.strerror}{hint}") from None


def contents(path: Path) -> bytes:
    with about(path), path.open("rb") as file:
        data = file.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise InputError("this is too large for a device tree")
    return data


def board_tree(path: Path, blob: bytes, overlays: Sequence[Path] = ()) -> Tree:
    with about(path):
        tree = fdt.read(blob)
        if tree.is_overlay:
            raise InputError("this is an overlay; the board's own .dtb has to come first")
    for overlay in overlays:
        added = contents(overlay)
        with about(overlay):
            blob = fdt.apply(blob, added)
    with about(path):
        return fdt.read(blob) if overlays else tree


def guarded(program: str, work: Callable[[], int]) -> int:
    try:
        return work()
    except InputError as error:
        print(printable(f"{program}: {error}"), file=sys.stderr)
        return UNREADABLE
    except KeyboardInterrupt:
        return INTERRUPTED
