# SPDX-License-Identifier: GPL-2.0-only
"""The verdict as a table."""

import math
from collections.abc import Sequence

from .events import MS
from .judge import Verdict
from .rules import TOO_CLOSE, Never, Rule, Within


def columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def limit(rule: Rule) -> str:
    if isinstance(rule, Never):
        return "never"
    if rule.least is not None and rule.most is not None:
        text = f"{rule.least:g} to {rule.most:g}"
    else:
        text = f">= {rule.least:g}" if rule.least is not None else f"<= {rule.most:g}"
    text += f" {rule.unit}"
    if isinstance(rule, Within) and rule.slow_hz:
        text += f" ({rule.slow_least:g} % if slow)"
    return text + " (assumed)" * rule.assumed


def figure(rule: Rule, value: float, digits: int = 2) -> str:
    """With as many more digits as it takes to tell a broken rule's value from its limits."""
    limits = {rule.least or 0, rule.most, rule.slow_least if isinstance(rule, Within) else None}
    while rule.breaks and round(value, digits) in limits - {round(value, 9)}:
        digits += 1
    return f"{round(value, digits) + 0:.{digits}f}"


def _measured(rule: Rule) -> str:
    if rule.doubt not in ("", TOO_CLOSE) and not rule.breaks:
        return rule.doubt
    parts = ["out of order"] if rule.disorders else []
    if rule.count > rule.disorders:
        low, high = figure(rule, rule.lowest), figure(rule, rule.highest)
        text = f"{low if low == high else f'{low} to {high}'} {rule.unit}"
        if rule.leeway and not rule.breaks:
            text += f" +/-{math.ceil(round(100 * rule.leeway, 6)) / 100:.2f}"
        parts.append(text)
    return ", ".join(parts) or "-"


def _verdict(rule: Rule) -> str:
    if rule.first_break_ns is None:
        return rule.verdict
    times = f" {rule.breaks}x" * (rule.unit == "ms")  # a level or a duty lasts, and has no count
    return f"{rule.verdict}{times}, first at {rule.first_break_ns / MS:.2f} ms"


def summary(verdict: Verdict) -> str:
    verdicts = [rule.verdict for rule in verdict.rules]
    counts = (f"{verdicts.count(v)} {v.lower()}" for v in ("kept", "BROKEN", "not measured"))
    return f"{verdict.panel.upper()}: {', '.join(counts)}"


def table(verdict: Verdict) -> str:
    rows = [("T", "rule", "limit", "measured", "verdict")]
    rows += [(r.number, r.title, limit(r), _measured(r), _verdict(r)) for r in verdict.rules]
    missed = [f"{r.number} {r.title}".strip() for r in verdict.rules if r.verdict == "not measured"]
    last = summary(verdict) + f" ({', '.join(missed)})" * bool(missed)
    return "\n".join([columns(rows), "", *verdict.notes, last])
