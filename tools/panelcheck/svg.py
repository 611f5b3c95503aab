# SPDX-License-Identifier: GPL-2.0-only
"""The verdict as a timing diagram. Edges are evenly spaced, as in a datasheet."""

from bisect import bisect_left
from collections.abc import Iterator
from html import escape
from itertools import groupby, pairwise

from .events import LABELS, MS, charged, printable
from .judge import Verdict
from .report import figure, limit, summary
from .rules import Gap, Rule, Span

LEFT, TOP, STEP, ROW, SWING, LANE, LINE = 90, 64, 58, 46, 24, 34, 13
INK, GRID, KEPT, BROKEN = "#1c2733", "#d9dee4", "#1b7437", "#c62828"
CHARACTER = 6.3


def _text(x: float, y: float, text: str, fill: str = INK, anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" fill="{fill}" text-anchor="{anchor}">{escape(text)}</text>'


def _path(d: str, stroke: str, width: float = 1) -> str:
    return f'<path d="{d}" fill="none" stroke="{stroke}" stroke-width="{width:g}"/>'


def _heights(verdict: Verdict, name: str) -> Iterator[tuple[float, float]]:
    """A wire from each instant to the next. Between its 10% and 90%, a rail is on a ramp."""
    levels = (instant.levels for instant in verdict.instants)
    states = (at.get(name, 0) + at.get(charged(name), at.get(name, 0)) for at in levels)
    runs = [(state / 2, len(list(group))) for state, group in groupby(states)]
    for i, (height, count) in enumerate(runs):
        start = end = height
        if height == 0.5 and i:  # in a hump or a dip it goes back to where it came from
            start = runs[i - 1][0]
            end = runs[i + 1][0] if runs[i + 1 :] and runs[i + 1][0] != start else height
        yield from pairwise(start + (end - start) * n / count for n in range(count + 1))


def _wave(verdict: Verdict, name: str, low: int) -> Iterator[str]:
    yield _text(LEFT - 12, low - 8, LABELS[name], anchor="end")
    d, duty, drawn = "", None, -2
    for i, (start, end) in enumerate(_heights(verdict, name)):
        _, levels, serial = verdict.instants[i]
        if name not in levels:
            continue
        x, y = LEFT + i * STEP, low - SWING * start
        d += f"{'L' if drawn == serial - 1 else 'M'}{x} {y:g}"
        d += f"h{STEP}" if start == end else f"l{STEP} {SWING * (start - end):g}"
        drawn = serial
        if levels[name]:
            yield f'<rect x="{x}" y="{y:g}" width="{STEP}" height="{SWING}" fill="#3f7fbf22"/>'
        shown, duty = duty, levels.get("pwm_duty") if levels[name] else None
        if name == "pwm" and duty is not None and duty != shown:
            yield _text(x + STEP / 2, low - 8, f"{duty:.0f} %")
    yield _path(d, INK, 1.8)


def _labels(rule: Rule, span: Span) -> list[str]:
    name = rule.number or (rule.key if isinstance(rule, Gap) else rule.title)
    if span.value is None:
        return [name, "out of order", f"limit: {limit(rule)}"]
    labels = [name, f"{figure(rule, span.value, 1 if rule.unit == 'ms' else 2)} {rule.unit}"]
    return labels if span.kept else [*labels, f"limit: {limit(rule)}"]


def _gaps(verdict: Verdict, top: int, width: int) -> tuple[list[str], int]:
    """Each span as a labelled bar, in the first lane that has room; and the lanes' bottom."""
    times = [instant.ns for instant in verdict.instants]
    lanes: list[list[tuple[float, float]]] = []
    height = LANE + LINE * bool(verdict.broken)
    parts = []
    for rule, span in sorted(verdict.spans, key=lambda item: item[1].end_ns - item[1].start_ns):
        x1, x2 = (LEFT + bisect_left(times, ns) * STEP for ns in (span.start_ns, span.end_ns))
        labels = _labels(rule, span)
        half = max(x2 - x1 - 2, CHARACTER * max(map(len, labels))) / 2
        middle = min(max((x1 + x2) / 2, half), width - half)
        left, right = middle - half, middle + half

        free = (i for i, lane in enumerate(lanes) if all(right < a or b < left for a, b in lane))
        if (lane := next(free, len(lanes))) == len(lanes):
            lanes.append([])
        lanes[lane].append((left, right))

        y, colour = top + lane * height, KEPT if span.kept else BROKEN
        parts.append(_path(f"M{x1} {y - 4}v8m0 -4H{x2}m0 -4v8", colour, 1 if span.kept else 2.5))
        rows = zip((-4 - 2 * (x1 == x2 and not span.kept), 12, 12 + LINE), labels, strict=False)
        parts += [_text(middle, y + below, label, colour) for below, label in rows]
    return parts, top + len(lanes) * height


def draw(verdict: Verdict, source: str) -> str:
    """`source` says where the capture came from, and may be any text."""
    width = max(LEFT + len(verdict.instants) * STEP + 40, 900)
    gaps, bottom = _gaps(verdict, TOP + len(verdict.wires) * ROW + 16, width)
    title = f"{summary(verdict)} ({printable(source)})"
    note = "Times in ms; edges are evenly spaced, not to scale."
    note += " Only the start and each first break are drawn; a thick line is a jump." * verdict.cut

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 16}" '
        'font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<g font-size="14">{_text(12, 22, title, anchor="start")}</g>',
        _text(12, bottom + 6, note, anchor="start"),
    ]
    for i, (ns, _, serial) in enumerate(verdict.instants):
        jump = i and serial > verdict.instants[i - 1].serial + 1
        parts.append(_path(f"M{LEFT + i * STEP} {TOP - 10}V{bottom - 14}", GRID, 8 if jump else 1))
        parts.append(_text(LEFT + i * STEP, TOP - 16, f"{ns / MS:.1f}"))
    for row, name in enumerate(verdict.wires):
        parts += _wave(verdict, name, TOP + row * ROW + SWING + 4)
    return "\n".join([*parts, *gaps, "</svg>\n"])
