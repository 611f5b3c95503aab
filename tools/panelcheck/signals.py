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


def _events(name: str, trace: Trace) -> Iterator[Event]:
    for line in trace.stretches():
        yield from (Event(int(ns), name, value) for ns, value in line)
        yield Event(int(line.end), name, UNKNOWN)


def _moves(wire: Trace) -> bool:
    return any(line.last > line.first for line in wire.stretches())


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
    sample_ns: int,
    glitch_ns: float,
    at_rails: bool,
) -> Capture:
    raw = {name: trace.bridged(glitch_ns) for name, trace in traces.items() if name in WIRES}
    capture = Capture(set(traces), sample_ns, iter(()), patchy=_patchy(raw))
    wires, analog, filtered = {}, [], []

    for name, trace in raw.items():
        peak = trace.peak_volts()
        on, off = (0.5, 0.5) if peak is None else volts.thresholds(name, peak)
        wire = trace.rewritten(partial(edges.threshold, on=on, off=off, inverted=name in inverted))
        toggles = name == "video" and any(map(edges.toggles, wire.stretches()))
        if toggles:
            capture.blanking_ns = round(max(map(edges.longest_blanking, wire.stretches())))
            wire = wire.rewritten(partial(edges.envelope, blanking=capture.blanking_ns))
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
    if "vdd" in wires:
        streams[CHARGED] = _events(CHARGED, wires["vdd"])
        capture.channels.add(CHARGED)

    if "pwm" in wires and "pwm_hz" not in traces:
        others = [wires[name] for name in ("vdd", "video", "vled", "led_en") if name in wires]

        def is_cycle(start: float, end: float) -> bool:
            return any(wire.index(end) - wire.index(start) > 1 for wire in others)

        decode = partial(pwm.decode, sample_ns=sample_ns, is_cycle=is_cycle)
        streams["pwm"] = chain.from_iterable(map(decode, wires["pwm"].stretches()))
        capture.channels.update(NUMBERS)
        capture.pulses_lost = any(pwm.is_faint(s, sample_ns) for s in wires["pwm"].stretches())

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
