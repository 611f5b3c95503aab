# SPDX-License-Identifier: GPL-2.0-only
"""Choosing a part of the matrix, for --sample."""

import zlib
from collections import defaultdict


def pick(choices, *keys):
    """The same one every time, for the same keys."""
    return choices[zlib.crc32(repr(keys).encode()) // 7 % len(choices)]


def _kind(item, sample):
    """Of the cases that have one kind, one is run. None leaves a case out."""
    params = item.callspec.params if hasattr(item, "callspec") else {}
    controller = params.get("controller")
    if item.get_closest_marker("slow") and sample != "kernel":
        return None
    if item.path.parent.name != "board":
        return item.nodeid
    if sample == "file" and getattr(controller, "borrowed", False):
        return None

    each = item.get_closest_marker("each")
    name, apart = item.originalname, params[each.args[0]] if each else ""
    if sample == "file" or (sample == "kernel" and item.get_closest_marker("any_kernel")):
        name = ""
    if sample == "kernel":
        # Mainline's drivers differ between kernels. Of the long tests, the default kernel runs all
        # but those of a driver that it lacks.
        long = item.get_closest_marker("slow") or item.path.name == "test_walk.py"
        if getattr(controller, "needs" if long else "driver", ""):
            apart = controller
        elif long and name:
            name = "slow"
    return item.path.name, name, str(apart)


def sample_of(items, sample, kernel):
    kinds = defaultdict(list)
    for item in items:
        kinds[_kind(item, sample)].append(item)
    return [pick(cases, kind, kernel) for kind, cases in kinds.items() if kind]
