# SPDX-License-Identifier: GPL-2.0-only
"""The panel-port command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from .command import FINE, about, board_tree, contents, guarded
from .panels import MODELS
from .port import port


def _print_overlay(args: argparse.Namespace) -> int:
    tree = board_tree(args.board, contents(args.board))
    with about(args.board):
        overlay = port(tree, MODELS[args.panel], args.node)
        print(overlay.text(), end="")
    if marks := sum(line.startswith("ADAPT") for line in overlay.header):
        print(f"panel-port: read the overlay's notes marked ADAPT ({marks})", file=sys.stderr)
    return FINE


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="panel-port",
        description="Print an overlay that swaps a board's eDP or LVDS panel for an AUO one.",
        epilog="Exit status: 0 printed, 2 the file is no device tree or has no such panel.",
    )
    add = parser.add_argument
    add("board", type=Path, metavar="BOARD.dtb", help="or /sys/firmware/fdt, on the board itself")
    add("--panel", required=True, choices=MODELS, type=lambda s: s.lower().removeprefix("auo,"))
    add("--node", default="", metavar="PATH", help="the panel to replace, if there are several")
    args = parser.parse_args(argv)
    return guarded(parser.prog, lambda: _print_overlay(args))
