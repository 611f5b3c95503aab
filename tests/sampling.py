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

    whole_file = sample == "file" or (sample == "kernel" and item.get_closest_marker("any_kernel"))
    each = item.get_closest_marker("each")
    apart = params[each.args[0]] if each else ""
    if sample == "kernel" and getattr(controller, "driver", ""):
        apart = controller
    return item.path.name, "" if whole_file else item.originalname, str(apart)


def sample_of(items, sample, kernel):
    kinds = defaultdict(list)
    for item in items:
        kinds[_kind(item, sample)].append(item)
    return [pick(cases, kind, kernel) for kind, cases in kinds.items() if kind]
