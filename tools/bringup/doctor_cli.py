# SPDX-License-Identifier: GPL-2.0-only
"""The panel-doctor command."""

import argparse
import subprocess
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from . import command, fdt, findings, live_checks, tree_checks
from .command import about, board_tree, contents, guarded
from .findings import BROKEN, Finding, Link
from .panels import model_of, panels_in
from .report import TITLE, Report, text_of
from .tree import InputError, Tree

GATHERER = Path(__file__).resolve().parents[1] / "panel-report"
NOT_BOOTED = "If you have an overlay, the bootloader has not applied it; see bring-up.rst. "


def _chains(tree: Tree, report: Report | None) -> Iterator[Iterator[Link]]:
    """One for each of our panels."""
    panels = panels_in(tree)
    ours = [(node, model) for node in panels if (model := model_of(node))]
    others = [node for node in panels if node.enabled]
    if not ours and not others and not report:
        raise InputError("it has no panel; to check an overlay, name its .dtbo after the .dtb")
    if not ours:
        cure = "Run panel-port." if others else "Start from dt-bindings/overlays."
        found = f" {others[0].path} is {others[0].text('compatible')}." if others else ""
        text = f"No node has one of our compatibles.{found}"
        yield iter([("node", [Finding(BROKEN, text, NOT_BOOTED * bool(report) + cure)])])

    for panel, model in [item for item in ours if item[0].enabled] or ours[:1]:
        live = live_checks.links(panel, model, report) if report else ()
        yield chain(tree_checks.links(panel, model), live)


def _print(tree: Tree, report: Report | None) -> int:
    status = command.FINE
    for number, links in enumerate(_chains(tree, report)):
        print(end="\n" * bool(number))
        for name, finding in findings.until_broken(links):
            print(*findings.lines(name, finding), sep="\n")
            if finding.verdict == BROKEN:
                status = command.BROKEN
    return status


def _examine(files: list[Path]) -> int:
    if not files:
        gathered = subprocess.run(["sh", GATHERER], stdout=subprocess.PIPE, check=False).stdout
        if not TITLE.search(text_of(gathered)):
            raise InputError(f"{GATHERER} did not run")
        report = Report(text_of(gathered))
        return _print(report.tree, report)

    first, *overlays = files
    data = contents(first)
    if data.startswith(fdt.MAGIC) or not TITLE.search(text_of(data)):
        tree = board_tree(first, data, overlays)
        with about(first):
            return _print(tree, None)
    with about(first):
        if overlays:
            raise InputError("an overlay goes with a .dtb, and not with a report")
        report = Report(text_of(data))
        return _print(report.tree, report)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="panel-doctor",
        description="Name the first broken link between the device tree and an AUO panel's light. "
        "With no file, examine the board that this runs on; that needs root.",
        epilog="Exit status: 0 nothing found broken, 1 broken, 2 unreadable or no panel.",
    )
    what = "a board's .dtb and any .dtbo to apply to it, or what panel-report has written"
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help=what)
    args = parser.parse_args(argv)
    return guarded(parser.prog, lambda: _examine(args.files))
