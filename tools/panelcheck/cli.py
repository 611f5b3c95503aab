# SPDX-License-Identifier: GPL-2.0-only
"""The panel-check command."""

import argparse
import sys
from pathlib import Path

from . import capture, report, svg
from .events import LIGHT, WIRES, CaptureError, quoted
from .judge import judge
from .limits import PANELS, rules_for

KEPT, BROKEN, UNREADABLE = 0, 1, 2


def _route(text: str) -> tuple[str, str]:
    signal, _, channel = text.partition("=")
    if capture.signal_name(signal) not in WIRES or not channel:
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not SIGNAL=CHANNEL with a signal from {', '.join(WIRES)}"
        )
    return capture.signal_name(signal), channel


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="panel-check",
        description="Check a logic analyser's capture against an AUO panel's datasheet.",
        epilog="Exit status: 0 kept, 1 broken, 2 unreadable.",
    )
    add = parser.add_argument
    add("capture", type=Path, help="a VCD or CSV file")
    add("--panel", required=True, choices=PANELS, type=lambda s: s.lower().removeprefix("auo,"))
    add(
        "--map",
        action="append",
        default=[],
        type=_route,
        metavar="SIGNAL=CHANNEL",
        help="take a signal from this channel, or from !CHANNEL inverted",
    )
    add(
        "--fixed",
        action="append",
        default=[],
        type=capture.signal_name,
        choices=("vdd", *LIGHT),
        help="this signal is tied high, always on, or shared",
    )
    add("--rails", action="store_true", help="VDD and VLED were probed behind their switches")
    add("--svg", type=Path, metavar="FILE", help="draw the waveform")
    return parser


def main() -> int:
    args = _parser().parse_args()
    try:
        rules = rules_for(args.panel, args.fixed, args.rails)
        verdict = judge(args.panel, capture.read(args.capture, dict(args.map)), rules)
        print(report.table(verdict))
        if args.svg:
            args.svg.write_text(svg.draw(verdict, args.capture.name), encoding="utf-8")
        if not any(rule.count for rule in rules):
            raise CaptureError("no rule could be measured; capture more signals, or for longer")
    except CaptureError as error:
        print(f"panel-check: {args.capture}: {error}", file=sys.stderr)
        return UNREADABLE
    except OSError as error:
        print(f"panel-check: {error.filename or args.capture}: {error.strerror}", file=sys.stderr)
        return UNREADABLE
    return BROKEN if verdict.broken else KEPT
