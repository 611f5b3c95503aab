# SPDX-License-Identifier: GPL-2.0-only
"""The verdict as a timing diagram. Edges are evenly spaced, as in a datasheet."""

from bisect import bisect_left
from collections.abc import Iterator
from html import escape

from .events import LABELS, MS
from .judge import Verdict
from .report import summary
from .rules import Gap

LEFT, TOP, STEP, ROW, SWING, LANE = 90, 64, 58, 46, 24, 34
INK, GRID, KEPT, BROKEN = "#1c2733", "#d9dee4", "#1b7437", "#c62828"
CHARACTER = 6.3


def _text(x: float, y: float, text: str, fill: str = INK, anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" fill="{fill}" text-anchor="{anchor}">{escape(text)}</text>'


def _path(d: str, stroke: str, width: float = 1) -> str:
    return f'<path d="{d}" fill="none" stroke="{stroke}" stroke-width="{width:g}"/>'


def _wave(verdict: Verdict, name: str, low: int) -> Iterator[str]:
    yield _text(LEFT - 12, low - 8, LABELS[name], anchor="end")
    d, duty = "", None
    for i, (_, levels) in enumerate(verdict.instants):
        if name not in levels:
            continue
        x, y = LEFT + i * STEP, low - SWING * levels[name]
        d += f"{'L' if d else 'M'}{x} {y:g}h{STEP}"
        if levels[name]:
            yield f'<rect x="{x}" y="{y:g}" width="{STEP}" height="{SWING}" fill="#3f7fbf22"/>'
        shown, duty = duty, levels.get("pwm_duty") if levels[name] else None
        if name == "pwm" and duty is not None and duty != shown:
            yield _text(x + STEP / 2, low - 8, f"{duty:.0f} %")
    yield _path(d, INK, 1.8)


def _gaps(verdict: Verdict, top: int) -> tuple[list[str], int]:
    """Each gap as a labelled bar, in the first lane that has room; and the lanes' bottom."""
    times = [ns for ns, _ in verdict.instants]
    lanes: list[list[tuple[float, float]]] = []
    parts = []
    for rule, span in sorted(verdict.spans, key=lambda item: item[1].end_ns - item[1].start_ns):
        x1, x2 = (LEFT + bisect_left(times, ns) * STEP for ns in (span.start_ns, span.end_ns))
        name = rule.number or (rule.key if isinstance(rule, Gap) else rule.title)
        length = f"{(span.end_ns - span.start_ns) / MS:.1f} ms"
        middle = (x1 + x2) / 2
        half = max(x2 - x1 - 2, CHARACTER * max(len(name), len(length))) / 2
        left, right = middle - half, middle + half

        free = (lane for lane in lanes if all(right < a or b < left for a, b in lane))
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append((left, right))

        y, colour = top + lanes.index(lane) * LANE, KEPT if span.kept else BROKEN
        parts += [
            _path(f"M{x1} {y - 4}v8m0 -4H{x2}m0 -4v8", colour, 1 if span.kept else 2.5),
            _text(middle, y - 4, name, colour),
            _text(middle, y + 12, length, colour),
        ]
    return parts, top + len(lanes) * LANE


def draw(verdict: Verdict, source: str) -> str:
    """`source` says where the capture came from, and may be any text."""
    gaps, bottom = _gaps(verdict, TOP + len(verdict.wires) * ROW + 16)
    width = max(LEFT + len(verdict.instants) * STEP + 40, 900)
    source = "".join(c if c.isprintable() else "?" for c in source)
    note = "Times in ms; edges are evenly spaced, not to scale."
    note += " Only the start of the capture is drawn." * verdict.cut

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 16}" '
        'font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<g font-size="14">{_text(12, 22, f"{summary(verdict)} ({source})", anchor="start")}</g>',
        _text(12, bottom + 6, note, anchor="start"),
    ]
    for i, (ns, _) in enumerate(verdict.instants):
        parts.append(_path(f"M{LEFT + i * STEP} {TOP - 10}V{bottom - 14}", GRID))
        parts.append(_text(LEFT + i * STEP, TOP - 16, f"{ns / MS:.1f}"))
    for row, name in enumerate(verdict.wires):
        parts += _wave(verdict, name, TOP + row * ROW + SWING + 4)
    return "\n".join([*parts, *gaps, "</svg>\n"])
