# SPDX-License-Identifier: GPL-2.0-only
"""The verdict as a table."""

from collections.abc import Sequence

from .events import MS
from .judge import Verdict
from .rules import Never, Rule, Within


def columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _limit(rule: Rule) -> str:
    if isinstance(rule, Never):
        return "never"
    if rule.least is not None and rule.most is not None:
        text = f"{rule.least:g} to {rule.most:g} {rule.unit}"
    else:
        text = f">= {rule.least:g} ms" if rule.least is not None else f"<= {rule.most:g} ms"
    if isinstance(rule, Within) and rule.slow_hz:
        text += f" ({rule.slow_least:g} % if slow)"
    return text + " (assumed)" * rule.assumed


def _measured(rule: Rule) -> str:
    parts = ["out of order"] if rule.disorders else []
    if rule.count > rule.disorders:
        low, high = f"{rule.lowest:.2f}", f"{rule.highest:.2f}"
        parts.append(f"{low if low == high else f'{low} to {high}'} {rule.unit}")
    return ", ".join(parts) or "-"


def _verdict(rule: Rule) -> str:
    if rule.first_break_ns is None:
        return rule.verdict
    return f"{rule.verdict} {rule.breaks}x, first at {rule.first_break_ns / MS:.2f} ms"


def summary(verdict: Verdict) -> str:
    verdicts = [rule.verdict for rule in verdict.rules]
    counts = (f"{verdicts.count(v)} {v.lower()}" for v in ("kept", "BROKEN", "not measured"))
    return f"{verdict.panel.upper()}: {', '.join(counts)}"


def table(verdict: Verdict) -> str:
    rows = [("T", "rule", "limit", "measured", "verdict")]
    rows += [(r.number, r.title, _limit(r), _measured(r), _verdict(r)) for r in verdict.rules]
    return f"{columns(rows)}\n\n{summary(verdict)}"
