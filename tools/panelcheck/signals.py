# SPDX-License-Identifier: GPL-2.0-only
"""Clean up each signal by itself, and merge all into one stream."""

import heapq
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from operator import attrgetter

from . import edges, pwm, volts
from .events import LABELS, NUMBERS, SUPPLIES, UNKNOWN, US, WIRES, Capture, Event, charged
from .probe import LOUD, SIGMAS, Probe
from .trace import Trace

LOGIC_PINS = ("hpd", "pwm", "led_en")
MEASURED = ("high", "low", "rise", "fall", "rest")  # on a channel in volts


def _events(name: str, trace: Trace, outlasts: float = 0) -> Iterator[Event]:
    """What the line stands for may go on for `outlasts` after each of its falls."""
    for line in trace.stretches():
        for i, (ns, value) in enumerate(line):
            doubt = () if name in NUMBERS else (trace.sample_ns, outlasts if i and not value else 0)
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


def _wire(trace: Trace, probe: Probe | None, inverted: bool) -> Trace:
    if not probe:
        return trace.rewritten(edges.Threshold(0.5, 0.5, inverted))
    trace, noise = probe.quieted()
    room = min(noise, LOUD * probe.swing)
    on, off = 0.5 * probe.swing + 3.5 * room, 0.35 * probe.swing - 1.5 * room
    wire = trace.rewritten(threshold := edges.Threshold(on, off, inverted))
    # Noise moves an edge the more, the slower that is. Loud noise can delay any by a sample.
    samples = threshold.between / max(len(wire) - 2, 1) * SIGMAS * room / (on - off)
    wire.sample_ns += (samples + (noise > 1.2 * room)) * probe.spacing
    return wire


def _pwm(wires: Mapping[str, Trace]) -> tuple[Iterator[Event], bool]:
    """Its events, and whether they may be those of an alias."""
    others = [wires[name] for name in ("vdd", "video", "vled", "led_en") if name in wires]

    def is_cycle(start: float, end: float) -> bool:
        return any(wire.index(end) - wire.index(start) > 1 for wire in others)

    sight = pwm.sight(wires["pwm"], is_cycle)
    decode = partial(pwm.decode, sight=sight, is_cycle=is_cycle)
    return chain.from_iterable(map(decode, wires["pwm"].stretches())), sight.slow or sight.faint


def stream(
    traces: Mapping[str, Trace], inverted: Collection[str], glitch_ns: float, at_rails: bool
) -> Capture:
    raw = {name: trace.bridged(glitch_ns) for name, trace in traces.items() if name in WIRES}
    capture = Capture(set(traces), patchy=_patchy(raw))
    streams = {name: _events(name, trace) for name, trace in traces.items()}
    wires, filtered, noises, enables = {}, [], [], []

    for name, trace in raw.items():
        peak = trace.peak_volts()
        probe = None if peak is None else Probe(name, trace, peak)
        if probe and probe.drowned:
            capture.notes.append(f"{LABELS[name]} is lost in noise; use fewer volts a division.")
            capture.channels.remove(name)
            del streams[name]
            continue
        wire, blanking = _wire(trace, probe, name in inverted), 0
        if name == "video" and any(map(edges.toggles, wire.stretches())):
            blanking = round(max(map(edges.longest_blanking, wire.stretches())))
            wire = wire.rewritten(partial(edges.envelope, blanking=blanking))
            capture.notes.append("The video line toggles, and counts as on while it does.")
        glitches = edges.Filter(glitch_ns, name == "pwm")
        wire = wires[name] = wire.rewritten(glitches)
        if glitches.count and glitch_ns:
            filtered.append(f"{glitches.count} on {LABELS[name]}")
        if not blanking and not _moves(wire):
            capture.still.add(name)
        streams[name] = _events(name, wire, blanking)
        if name == "vdd":
            streams[charged(name)] = _events(charged(name), wire)
            capture.channels.add(charged(name))

        if probe and name not in inverted and name in LOGIC_PINS + SUPPLIES:
            capture.channels.update(f"{name}.{kind}" for kind in MEASURED)
            if probe.sigma >= 0.005:
                noises.append(f"{probe.sigma:.2f} V on {LABELS[name]}")
            measure = partial(volts.logic if name in LOGIC_PINS else volts.supply, probe)
            events = chain.from_iterable(map(measure, wire.stretches()))
            if name in LOGIC_PINS:
                streams[f"{name}.high"] = events
            elif at_rails:
                streams |= {name: events, charged(name): iter(())}
            else:
                enables.append(name)

    if "pwm" in wires and "pwm_hz" not in traces:
        streams["pwm"], capture.aliased = _pwm(wires)
        capture.channels.update(NUMBERS)

    for names, note in (
        (", ".join(noises), "The rms noise is {}."),
        (", ".join(filtered), f"Pulses under {glitch_ns / US:g} us were filtered: {{}}."),
        (_listed(capture.patchy), "Data is missing, or over range, on {}."),
        (_listed(enables), "Volts on {} were taken for an enable input; for a rail, add --rails."),
    ):
        if names:
            capture.notes.append(note.format(names))
    capture.events = heapq.merge(*streams.values(), key=attrgetter("ns"))
    return capture
