# SPDX-License-Identifier: GPL-2.0-only
"""What the doctor finds, and how it prints that."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from panelcheck.events import printable

OK, NOTE, UNKNOWN, BROKEN = "ok", "note", "unknown", "BROKEN"
INDENT, WIDTH = 21, 100


class Finding(NamedTuple):
    verdict: str
    text: str
    cure: str = ""


# A link in the chain from the device tree to the light: its name, and what is found about it.
Link = tuple[str, Iterable[Finding]]


def until_broken(links: Iterable[Link]) -> Iterator[tuple[str, Finding]]:
    """Nothing after a broken link is looked at, so each check can count on those before it."""
    for name, findings in links:
        seen = set()
        for finding in findings:
            if finding not in seen:
                yield name, finding
            if finding.verdict == BROKEN:
                return
            seen.add(finding)


def lines(name: str, finding: Finding) -> Iterator[str]:
    texts = [finding.text, *[f"Cure: {finding.cure}"] * bool(finding.cure)]
    wrap = textwrap.TextWrapper(WIDTH - INDENT, break_long_words=False, break_on_hyphens=False).wrap
    head = f"{finding.verdict:9}{name}"
    for line in (line for text in texts for line in wrap(printable(text))):
        yield f"{head:{INDENT}}{line}"
        head = ""
