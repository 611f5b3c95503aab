# SPDX-License-Identifier: GPL-2.0-only
"""The panel-check command."""

import argparse
import math
import re
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from . import capture, progress, report, svg
from .events import LIGHT, MS, US, WIRES, CaptureError, printable, quoted
from .judge import judge
from .layout import Clock
from .limits import PANELS, rules_for
from .routes import signal_name
from .text import UNIT_NS

KEPT, BROKEN, UNREADABLE, INTERRUPTED = 0, 1, 2, 130
GLITCH_NS = 3 * US  # the shortest legal pulse is 5 us: 5% at 10 kHz


def _route(text: str) -> tuple[str, str]:
    signal, _, channel = text.partition("=")
    if signal_name(signal) not in WIRES or not channel:
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not SIGNAL=CHANNEL with a signal from {', '.join(WIRES)}"
        )
    return signal_name(signal), channel


def _scale(text: str) -> tuple[str, float]:
    match = re.fullmatch(r"(.*)=(-?\d*\.?\d+(e[-+]?\d\d?)?)", text[:40].lower())
    if not match or signal_name(match[1]) not in WIRES or not float(match[2]):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not SIGNAL=FACTOR, like vdd=0.001")
    return signal_name(match[1]), float(match[2])


def _ns(text: str, unit: str = "") -> float:
    """NaN if it is no time. The number may be left out, or the unit if one is given here."""
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+)? ?([munp]?s)?", text.lower().replace("\u00b5", "u"))
    if not match or not match[1 if unit else 2]:
        return math.nan
    return float(match[1] or 1) * UNIT_NS[match[2] or unit]


def _width(text: str) -> float:
    if not _ns(text, "us") <= 10 * MS:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is no width from 0 to 10ms, like 500ns")
    return _ns(text, "us")


def _unit(text: str) -> float:
    if not 0 < _ns(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is no unit of time, like s, ms or 10us")
    return _ns(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="panel-check",
        description="Check a capture of an AUO panel's pins against its datasheet.",
        epilog="Exit status: 0 kept, 1 broken, 2 unreadable or nothing measured.",
    )
    add = parser.add_argument
    many = partial(add, action="append", default=[])
    add("capture", type=Path, nargs="+", help="sigrok sessions, VCDs or tables of one capture")
    add("--panel", required=True, choices=PANELS, type=lambda s: s.lower().removeprefix("auo,"))
    many(
        "--map",
        type=_route,
        metavar="SIGNAL=CHANNEL",
        help="take a signal from NAME, @POSITION, FILE or FILE:CHANNEL; !CHANNEL inverts it",
    )
    many("--scale", type=_scale, metavar="SIGNAL=FACTOR", help="multiply it, by 0.001 for mV")
    add("--time", default="", metavar="COLUMN", help="a table's time column: NAME or @POSITION")
    add("--time-unit", type=_unit, default=0, metavar="UNIT", help="its unit, or a row's: s, 10us")
    many(
        "--fixed",
        type=signal_name,
        choices=("vdd", *LIGHT),
        help="this signal is tied high, always on, or shared",
    )
    add("--rails", action="store_true", help="VDD and VLED were probed behind their switches")
    add(
        "--glitch",
        type=_width,
        default=GLITCH_NS,
        metavar="WIDTH",
        help=f"filter pulses under this width (default: {GLITCH_NS // US}us; 0 for none)",
    )
    add("--svg", type=Path, metavar="FILE", help="draw the waveform")
    return parser


def _check(args: argparse.Namespace) -> int:
    if args.svg and args.svg.exists() and any(map(args.svg.samefile, args.capture)):
        raise CaptureError("--svg would overwrite the capture; name another file")
    with progress.on_terminal():
        clock, scales = Clock(args.time, args.time_unit), dict(args.scale)
        signals = capture.read(args.capture, dict(args.map), args.glitch, args.rails, clock, scales)
        verdict = judge(args.panel, signals, rules_for(args.panel, args.fixed, args.rails))
    print(report.table(verdict), flush=True)
    if args.svg:
        source = ", ".join(path.name for path in args.capture)
        args.svg.write_text(svg.draw(verdict, source), encoding="utf-8")
    if not any(rule.verdict in ("kept", "BROKEN") for rule in verdict.rules):
        raise CaptureError(
            "no rule could be measured; check the probes, or sample longer or faster"
        )
    return BROKEN if verdict.broken else KEPT


def main(argv: Sequence[str] | None = None) -> int:
    # Files may stand between the flags, but argparse loses a "--" when it allows that.
    parser, argv = _parser(), sys.argv[1:] if argv is None else argv
    args = parser.parse_args(argv) if "--" in argv else parser.parse_intermixed_args(argv)
    files = ", ".join(map(str, args.capture))
    try:
        return _check(args)
    except CaptureError as error:
        message = f"{error.path or files}: {error}"
    except OSError as error:
        message = f"{error.filename or files}: {error.strerror}"
    except KeyboardInterrupt:
        return INTERRUPTED
    print(printable(f"panel-check: {message}"), file=sys.stderr)
    return UNREADABLE
