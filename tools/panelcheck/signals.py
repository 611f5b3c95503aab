# SPDX-License-Identifier: GPL-2.0-only
"""Clean up each signal by itself, and merge all into one stream."""

import heapq
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from operator import attrgetter

from . import edges, pwm, volts
from .events import CHARGED, LABELS, NUMBERS, SUPPLIES, UNKNOWN, US, WIRES, Capture, Event
from .trace import Trace

LOGIC_PINS = ("hpd", "pwm", "led_en")


def _events(name: str, trace: Trace, outlasts: float = 0) -> Iterator[Event]:
    """What the line stands for may go on for `outlasts` after each of its falls."""
    for line in trace.stretches():
        for i, (ns, value) in enumerate(line):
            doubt = (trace.sample_ns, outlasts * (not value)) if i and name not in NUMBERS else ()
            yield Event(int(ns), name, value, *doubt)
        yield Event(int(line.end), name, UNKNOWN)


def _moves(wire: Trace) -> bool:
    return len({level for line in wire.stretches() for _, level in islice(line, 2)}) > 1


def _patchy(traces: Mapping[str, Trace]) -> set[str]:
    """Those with a gap, or that end more than a trifle before the others."""
    heads = {name: list(islice(trace.stretches(), 2)) for name, trace in traces.items()}
    end = max((line.end for trace in traces.values() for line in trace.stretches()), default=0)
    return {
        name
        for name, head in heads.items()
        if len(head) > 1 or any(end - line.end > (end - line.start) / 100 for line in head)
    }


def _listed(names: Iterable[str]) -> str:
    return ", ".join(LABELS[name] for name in WIRES if name in names)


def stream(
    traces: Mapping[str, Trace],
    inverted: Collection[str],
    glitch_ns: float,
    at_rails: bool,
) -> Capture:
    raw = {name: trace.bridged(glitch_ns) for name, trace in traces.items() if name in WIRES}
    capture = Capture(set(traces), patchy=_patchy(raw))
    wires, analog, filtered, blanking = {}, [], [], 0
    sample_ns = max(trace.sample_ns for trace in traces.values())

    for name, trace in raw.items():
        peak = trace.peak_volts()
        on, off = (0.5, 0.5) if peak is None else volts.thresholds(name, peak)
        wire = trace.rewritten(partial(edges.threshold, on=on, off=off, inverted=name in inverted))
        toggles = name == "video" and any(map(edges.toggles, wire.stretches()))
        if toggles:
            blanking = round(max(map(edges.longest_blanking, wire.stretches())))
            wire = wire.rewritten(partial(edges.envelope, blanking=blanking))
            capture.notes.append("The video line toggles, and counts as on while it does.")
        glitches = edges.Filter(glitch_ns, name == "pwm")
        wires[name] = wire.rewritten(glitches)
        if glitches.count and glitch_ns:
            filtered.append(f"{glitches.count} on {LABELS[name]}")
        if not toggles and not _moves(wires[name]):
            capture.still.add(name)
        if peak is not None and name not in inverted:
            analog.append(name)

    streams = {name: _events(name, trace) for name, trace in {**traces, **wires}.items()}
    if blanking:
        streams["video"] = _events("video", wires["video"], blanking)
    if "vdd" in wires:
        streams[CHARGED] = _events(CHARGED, wires["vdd"])
        capture.channels.add(CHARGED)

    if "pwm" in wires and "pwm_hz" not in traces:
        others = [wires[name] for name in ("vdd", "video", "vled", "led_en") if name in wires]

        def is_cycle(start: float, end: float) -> bool:
            return any(wire.index(end) - wire.index(start) > 1 for wire in others)

        sight = pwm.sight(wires["pwm"], is_cycle)
        decode = partial(pwm.decode, sight=sight, is_cycle=is_cycle)
        streams["pwm"] = chain.from_iterable(map(decode, wires["pwm"].stretches()))
        capture.channels.update(NUMBERS)
        capture.aliased = sight.slow or sight.faint

    for name in analog:
        lines = raw[name].stretches(), wires[name].stretches()
        if name in LOGIC_PINS:
            capture.channels.update((f"{name}.high", f"{name}.low"))
            measure = partial(volts.logic, name, sample_ns=sample_ns)
            streams[f"{name}.high"] = chain.from_iterable(map(measure, *lines))
        elif name in SUPPLIES:
            capture.channels.update((f"{name}.high", f"{name}.rise", f"{name}.fall"))
            if at_rails:
                measure = partial(volts.supply, name, sample_ns=sample_ns)
                streams[name] = chain.from_iterable(map(measure, *lines))
                if name == "vdd":
                    del streams[CHARGED]

    enables = [] if at_rails else [name for name in analog if name in SUPPLIES]
    for names, note in (
        (", ".join(filtered), f"Pulses under {glitch_ns / US:g} us were filtered: {{}}."),
        (_listed(capture.patchy), "Data is missing, or over range, on {}."),
        (_listed(enables), "Volts on {} were taken for an enable input; for a rail, add --rails."),
    ):
        if names:
            capture.notes.append(note.format(names))
    capture.events = heapq.merge(*streams.values(), key=attrgetter("ns"))
    return capture
