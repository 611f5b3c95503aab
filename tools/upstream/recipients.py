# SPDX-License-Identifier: GPL-2.0-only
"""Who gets which patch, by the tree's own MAINTAINERS."""

import re
from itertools import groupby

from .series import Series

# Each entry of MAINTAINERS that is closest to a patch, and the files that are its.
SECTIONS = {
    "DRM PANEL DRIVERS": r"/panel/",
    "DRM DRIVER FOR GENERIC EDP PANELS": r"/panel-edp\.",
    "BACKLIGHT CLASS/SUBSYSTEM": r"/backlight/",
    "DRM DRIVERS FOR ALLWINNER A10": r"/sun4i/",
    "OPEN FIRMWARE AND FLATTENED DEVICE TREE BINDINGS": r"/bindings/",
}


def _ranges(numbers: list[int]) -> str:
    """Like "1-3, 7"."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _addresses(series: Series, section: str) -> list[str]:
    entry = re.search(rf"^{re.escape(section)}\n((?:.+\n)+)", series.read("MAINTAINERS"), re.M)
    if not entry:
        raise series.misfit("MAINTAINERS", f"it has no entry {section}")
    return re.findall(r"^[MRL]:.*?([\w.+-]+@[\w.-]+)", entry[1], re.M)


def recipients(series: Series) -> str:
    """An indented list, for a cover letter."""
    touched, before = [], series.originals
    for _, files in series.commits:
        touched.append(" ".join(name for name in files if files[name] != before[name]))
        before = before | files

    lines = []
    for section, pattern in SECTIONS.items():
        numbers = [n for n, names in enumerate(touched, 1) if re.search(pattern, names)]
        lines.append(f"  {_ranges(numbers)}: {section}")
        lines += [f"      {address}" for address in _addresses(series, section)]
    return "\n".join(lines)
