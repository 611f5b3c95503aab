# SPDX-License-Identifier: GPL-2.0-only
"""One line on the terminal that says how far a long run has come."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

PAUSE = 0.5  # seconds before the first line, and between two
WIPE = "\r\x1b[K"

_due = math.inf
_shown = False


def show(text: str) -> None:
    global _due, _shown
    if time.monotonic() >= _due:
        _due, _shown = time.monotonic() + PAUSE, True
        print(f"{WIPE}panel-check: {text}", end="", file=sys.stderr, flush=True)


@contextmanager
def on_terminal() -> Iterator[None]:
    """Outside of this, and without a terminal, nothing is shown."""
    global _due, _shown
    if sys.stderr.isatty():
        _due = time.monotonic() + PAUSE
    try:
        yield
    finally:
        print(WIPE * _shown, end="", file=sys.stderr, flush=True)
        _due, _shown = math.inf, False
