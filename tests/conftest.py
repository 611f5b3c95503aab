# SPDX-License-Identifier: GPL-2.0-only
"""Choosing a part of the matrix, and the closing line."""

import os
import zlib
from collections import defaultdict

import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--sample",
        choices=["test", "file"],
        help="leave out the slow tests, and boot one case of each scenario, or of each file",
    )


def _kind(item, sample):
    """Of the cases that have one kind, one is run. Those marked `each` differ by a parameter."""
    each = item.get_closest_marker("each")
    apart = item.callspec.params[each.args[0]] if each else None
    return item.path.name, item.originalname if sample == "test" else "", str(apart or "")


def _borrows(item):
    """Whether it needs one of the drivers that a sample by file does not build."""
    params = item.callspec.params.values() if hasattr(item, "callspec") else ()
    return any(getattr(value, "borrowed", False) for value in params)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    sample = config.getoption("--sample")
    if not sample:
        return

    kinds = defaultdict(list)
    for item in items:
        if not item.get_closest_marker("slow") and not (sample == "file" and _borrows(item)):
            boots = item.path.parent.name == "board"
            kinds[_kind(item, sample) if boots else item.nodeid].append(item)

    # Each kernel gets another case, and the same one every time.
    kernel = os.environ.get("KERNEL", "")
    chosen = [
        cases[zlib.crc32(f"{kind}{kernel}".encode()) % len(cases)] for kind, cases in kinds.items()
    ]
    config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
    # The longest goes first, so that no core idles at the end.
    items[:] = sorted(chosen, key=lambda item: item.path.name != "test_walk.py")


def pytest_unconfigure(config):
    """End on the line that .ci/run adds up."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (
            len(reporter.stats.get(kind, [])) for kind in ("passed", "failed", "error", "skipped")
        )
        print(f"{passed} passed, {failed + errors} failed, {skipped} skipped")
