# SPDX-License-Identifier: GPL-2.0-only
"""The checker's own copy of the limits, typed in from the datasheets. Times are in ms.

eDP: section 6.4 of B156HAN02.1 v1.0, B156ZAN03.1 v1.0 and B173HAN04.2 v1.0.
LVDS: section 6.4.1 of B156XTN04.3 v1.0 for T3; the rest is assumed from B116XW03 V0 v0.3, 6.5.
VDD: section 5.1.1 of all four. HPD: section 5.1.2. VLED, LED_EN and PWM: section 5.2.2.
"""

from collections.abc import Collection

from .events import LABELS, LIGHT, charged, wire_of
from .rules import Edge, Gap, Never, Rule, Within
from .volts import FED

EDP = ("b156han02.1", "b156zan03.1", "b173han04.2")
LVDS = ("b156xtn04.3",)
PANELS = EDP + LVDS

FASTEST_RAMP, SLOWEST_RAMP = 0.5, 10
LEAST_VLED = {"b156han02.1": 5, "b156zan03.1": 9, "b173han04.2": 6, "b156xtn04.3": 6}


def _gap(key: str, number: str, start: str, end: str, **limits: float) -> Gap:
    """`start` and `end` are like "vdd+" for a rise and "vdd-" for a fall."""
    edges = [Edge(text[:-1], int(text[-1] == "+")) for text in (start, end)]
    title = " to ".join(f"{LABELS[e.name]} {'on' if e.level else 'off'}" for e in edges)
    if start == "vdd-":
        edges = [Edge(charged("vdd"), e.level) if e.name == "vdd" else e for e in edges]
    return Gap(
        key=key,
        number=number,
        title=title.replace("reset on", "reset"),
        start=edges[0],
        end=edges[1],
        least=limits.get("least"),
        most=limits.get("most"),
        undone_most=limits.get("undone_most"),
        despite="vdd" * (key == "off-time"),  # a shared VDD may still cycle
    )


def _edp(ramp: float, gate: str) -> list[Gap]:
    return [
        _gap("vdd-to-hpd", "T3", "vdd+", "hpd+", most=200 + ramp),
        _gap("hpd-to-video", "T4", "hpd+", "video+", least=0),
        _gap("video-to-light", "T8", "video+", f"{gate}+", least=50),
        _gap("light-to-video-off", "T9", f"{gate}-", "video-", least=0),
        _gap("video-to-vdd-off", "T10", "video-", "vdd-", most=500),
        _gap("off-time", "T12", "vdd-", "vdd+", least=500 + ramp),
        _gap("off-before-reset", "T12", "vdd-", "reset+", least=500 + ramp),
        _gap("vled-to-pwm", "T14", "vled+", "pwm+", least=10 + ramp),
        _gap("pwm-to-led", "T15", "pwm+", "led_en+", least=10),
        _gap("led-to-pwm-off", "T16", "led_en-", "pwm-", least=10),
        _gap("pwm-to-vled-off", "T17", "pwm-", "vled-", least=10),
    ]


def _lvds(ramp: float, gate: str) -> list[Gap]:
    gaps = [
        _gap("vdd-to-video", "T2", "vdd+", "video+", least=ramp, most=50),
        _gap("video-to-light", "T3", "video+", f"{gate}+", least=200),
        _gap("light-to-video-off", "T4", f"{gate}-", "video-", least=200),
        # Video that restarts under the same VDD has had T5 to stop, and T2 to start.
        _gap("video-to-vdd-off", "T5", "video-", "vdd-", most=50, undone_most=50 + 50),
        _gap("off-time", "T7", "vdd-", "vdd+", least=500 + ramp),
        _gap("off-before-reset", "T7", "vdd-", "reset+", least=500 + ramp),
        _gap("vled-to-pwm", "T8", "vled+", "pwm+", least=10 + ramp),
        _gap("pwm-to-led", "T9", "pwm+", "led_en+", least=10, most=180),
        _gap("led-to-pwm-off", "T10", "led_en-", "pwm-", least=10, most=180),
        _gap("pwm-to-vled-off", "T11", "pwm-", "vled-", least=10),
    ]
    for gap in gaps:
        gap.assumed = gap.number != "T3"
    return gaps


def _in_volts(name: str, what: str, least: float | None, most: float, number: str = "") -> Within:
    wire, kind = name.split(".")
    return Within(
        key=f"{wire}-{kind}",
        number=number,
        title=f"{LABELS[wire]} {what}",
        name=name,
        unit="V" if "level" in what else "ms",
        least=least,
        most=most,
        needs_volts=True,
        despite=wire if kind == "high" or wire == "vdd" else "",
    )


def _electrical(panel: str) -> list[Within]:
    numbers = ("T1", "T11", "T13", "T18") if panel in EDP else ("T1", "T6", "T12", "")
    rules = [
        _in_volts("vdd.rise", "rise", FASTEST_RAMP, SLOWEST_RAMP, numbers[0]),
        _in_volts("vdd.fall", "fall", None, SLOWEST_RAMP, numbers[1]),
        _in_volts("vled.rise", "rise", FASTEST_RAMP, SLOWEST_RAMP, numbers[2]),
        _in_volts("vled.fall", "fall", FASTEST_RAMP, SLOWEST_RAMP, numbers[3]),
    ]
    rules.append(_in_volts("vdd.rest", "resting level", None, FED))
    for rule in rules:
        rule.assumed = panel in LVDS or rule.unit == "V"

    rules.append(_in_volts("vdd.high", "level", 3.0, 3.6))
    rules.append(_in_volts("vled.high", "level", LEAST_VLED[panel], 21))
    if panel in EDP:
        rules.append(_in_volts("hpd.high", "high level", 2.25, 3.6))
    high = (3.0, 3.3) if panel == "b173han04.2" else (2.5, 5.5)
    for name in ("pwm", "led_en"):
        rules.append(_in_volts(f"{name}.high", "high level", *high))
        rules.append(_in_volts(f"{name}.low", "low level", None, 0.5))
    return rules


def rules_for(panel: str, fixed: Collection[str] = (), at_rails: bool = False) -> list[Rule]:
    """Fresh rules for a panel.

    `fixed` names the signals that the board holds high by itself. With `at_rails` the
    supplies were probed behind their switches, so no ramp is added to the limits.
    """
    light = [name for name in LIGHT if name not in fixed] or ["led_en"]
    gaps = (_edp if panel in EDP else _lvds)(0 if at_rails else SLOWEST_RAMP, light[-1])

    rules: list[Rule] = [
        *gaps,
        Within(
            key="pwm-hz", title="PWM frequency", name="pwm_hz", unit="Hz", least=200, most=10_000
        ),
        Within(
            key="pwm-duty",
            title="PWM duty",
            name="pwm_duty",
            unit="%",
            least=5,
            most=100,
            margin=0.2,
            slow_hz=1000 if panel == "b156han02.1" else 0,
            slow_least=1,
        ),
        Never(
            key="light-without-video",
            title="light without video",
            state=(Edge(light[-1], 1), Edge("video", 0)),
            unless=tuple(Edge(name, 0) for name in light[:-1]),
        ),
    ]
    rules += [
        Never(
            key=f"{name}-without-vdd",
            title=f"{LABELS[name]} without VDD",
            state=(Edge(name, 1), Edge("vdd", 0)),
            despite="vdd",
        )
        for name in ("video", "pwm", "led_en")
    ]
    rules += _electrical(panel)

    for rule in rules:
        rule.fixed = frozenset(fixed)
        rule.applies = rule.fixed.isdisjoint(set(map(wire_of, rule.needs())) - {rule.despite})
    return rules
