# SPDX-License-Identifier: GPL-2.0-only
"""Clean up each signal by itself, and merge all into one stream."""

import heapq
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from operator import attrgetter

from . import edges, pwm, volts
from .events import LABELS, NUMBERS, SUPPLIES, UNKNOWN, US, WIRES, Capture, Event, charged
from .probe import LOUD, SIGMAS, Probe, probed
from .trace import Trace

LOGIC_PINS = ("hpd", "pwm", "led_en")
MEASURED = ("high", "low", "rise", "fall", "rest")  # on a channel in volts
AVERAGED = "averaged? needs 400 kS/s"


def _events(
    name: str, trace: Trace, early: float = 0, late: float = 0, lag: float = 0
) -> Iterator[Event]:
    """What the line stands for may begin `early` before each rise, and end `late` after a fall.

    A line that was averaged against noise may hide an edge within `lag` of its ends.
    """
    for line in trace.stretches():
        start = max(min(line.start + lag, next(line.edges(), line.end) - 1), line.start)
        below, end = 0 if name in NUMBERS else trace.sample_ns, max(line.end - lag, start)
        yield Event(int(start), name, line.level, below)
        for ns, value in islice(line, 1, None):
            if ns > end:
                end = max(ns - below, start)
                break
            yield Event(int(start := ns), name, value, below + early * value, 0 if value else late)
        yield Event(int(end), name, UNKNOWN)


def _moves(wire: Trace) -> bool:
    return len({level for line in wire.stretches() for _, level in islice(line, 2)}) > 1


def _lacks(capture: Capture, raw: Mapping[str, Trace], files: Mapping[str, float]) -> None:
    """Find the gaps, and what ends more than a trifle before its file or before the other files."""
    end = max((line.end for trace in raw.values() for line in trace.stretches()), default=0)
    for name, trace in raw.items():
        for i, line in enumerate(islice(trace.stretches(), 2)):
            trifle = (line.end - line.start) / 100
            if i or min(end, files[name]) - line.end > trifle:
                capture.patchy.add(name)
            elif end - line.end > trifle:
                capture.ends[name] = line.end


def _listed(names: Iterable[str]) -> str:
    return ", ".join(LABELS[name] for name in WIRES if name in names)


def _wire(trace: Trace, probe: Probe | None, inverted: bool) -> tuple[Trace, bool]:
    """Its levels, and whether it had pulses or pauses that were too short for peak detect."""
    if not probe:
        return trace.rewritten(edges.Threshold(0.5, 0.5, inverted)), False
    trace, noise = probe.quieted()
    room = min(noise, LOUD * probe.swing)
    on, off = 0.5 * probe.swing + 3.5 * room, 0.35 * probe.swing - 1.5 * room
    wire = trace.rewritten(threshold := edges.Threshold(on, off, inverted))
    between = threshold.between / max(len(wire) - 2, 1)
    probe.averaged = between > 0.04  # a pin's edge is too fast for a sample to catch it so often
    pairs = edges.Unzipper(probe.spacing, probe.toggles)
    wire = wire.rewritten(pairs) if probe.paired and trace is probe.trace else wire
    # Noise moves an edge the more, the slower that is. Loud noise can delay any by a sample.
    samples = between * SIGMAS * room / (on - off) + (noise > 1.2 * room) + probe.paired
    wire.sample_ns += samples * probe.spacing
    return wire, pairs.blurred


def _video(capture: Capture, wire: Trace, probe: Probe | None) -> tuple[Trace, float, float]:
    """As a level, and how much earlier and later than that the video may begin and end."""
    video = edges.Video(wire, instants=not (probe and (probe.paired or probe.averaged)))
    if not video.toggles:
        return wire, 0, 0
    more = " Under 200 kS/s its times are rough." * bool(video.early)
    capture.notes.append(f"The video line toggles, and counts as on while it does.{more}")
    capture.needs |= {"video": "DE needs 200 kS/s"} if video.aliased else {}
    capture.blurred |= {"video"} if video.unsure else set()
    return wire.rewritten(video), video.early, round(video.late)


def _pwm(capture: Capture, wires: Mapping[str, Trace], probe: Probe | None) -> Iterator[Event]:
    others = [wires[name] for name in ("vdd", "video", "vled", "led_en") if name in wires]

    def is_cycle(start: float, end: float) -> bool:
        return any(wire.index(end) - wire.index(start) > 1 for wire in others)

    sight = pwm.sight(wires["pwm"], is_cycle, probe, "pwm" in capture.blurred)
    capture.channels.update(NUMBERS)
    capture.blurred |= {"pwm"} if sight.slow or sight.faint else set()
    rate = f"needs {40 if sight.slow and not sight.faint else 400} kS/s"
    capture.needs["pwm"] = "peak detect, needs 800 kS/s" if sight.paired else rate
    if probe and sight.ceiling:
        probe.ceiling = sight.ceiling
        capture.needs.setdefault("pwm.level", capture.needs["pwm"] if sight.paired else AVERAGED)
    decode = partial(pwm.decode, sight=sight, is_cycle=is_cycle)
    return chain.from_iterable(map(decode, wires["pwm"].stretches()))


def stream(
    traces: Mapping[str, Trace],
    inverted: Collection[str],
    glitch_ns: float,
    at_rails: bool,
    scales: Mapping[str, float],
) -> Capture:
    raw = {name: trace.bridged(glitch_ns) for name, trace in traces.items() if name in WIRES}
    capture = Capture(set(traces))
    _lacks(capture, raw, {name: trace.at(len(trace) - 1)[0] for name, trace in traces.items()})
    streams = {name: _events(name, trace) for name, trace in traces.items()}
    wires, filtered, noises, enables, paired = {}, {}, [], [], []

    for name in sorted(raw, key=lambda name: name == "pwm"):  # which needs the others
        probe = probed(name, raw[name], scales.get(name, 1), at_rails)
        if probe and probe.note:
            capture.notes.append(probe.note)
            capture.needs |= {f"{name}.level": "needs --scale"} if probe.gain_error > 1 else {}
        if probe and probe.drowned:
            cure = "use fewer volts a division" + ", and no averaging" * probe.toggles
            capture.notes.append(f"{LABELS[name]} is lost in noise; {cure}.")
            capture.channels.remove(name)
            capture.blurred.add(name)
            capture.needs[name] = "noisy" + ", or averaged?" * probe.toggles
            del streams[name]
            continue
        wire, blurred = _wire(raw[name], probe, name in inverted)
        capture.blurred |= {name} - {"video"} if blurred else set()
        if probe and probe.paired:
            paired.append(name)
            capture.needs[name] = "peak detect, needs more S/s"
        elif wire.sample_ns > pwm.COARSEST_SAMPLE:
            capture.needs[name] = "needs 40 kS/s"
        wire, early, late = _video(capture, wire, probe) if name == "video" else (wire, 0, 0)
        glitches = edges.Filter(glitch_ns, name == "pwm")
        wire = wires[name] = wire.rewritten(glitches)
        filtered[name] = glitches.count * bool(glitch_ns)
        if not late and not _moves(wire):
            capture.still.add(name)
        lag = wire.sample_ns * (wire.sample_ns > 3.5 * raw[name].sample_ns > 0)
        streams[name] = _events(name, wire, early, late, lag)
        if name == "vdd":
            streams[charged(name)] = _events(charged(name), wire, lag=lag)
            capture.channels.add(charged(name))
        if name == "pwm" and "pwm_hz" not in traces:
            streams[name] = _pwm(capture, wires, probe)

        if probe and name not in inverted and name in LOGIC_PINS + SUPPLIES:
            capture.channels.update(f"{name}.{kind}" for kind in MEASURED)
            capture.floors[name] = probe.floor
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

    counts = (f"{filtered[name]} on {LABELS[name]}" for name in WIRES if filtered.get(name))
    for names, note in (
        (", ".join(noises), "The rms noise is {}."),
        (", ".join(counts), f"Pulses under {glitch_ns / US:g} us were filtered: {{}}."),
        (_listed(capture.patchy), "Data is missing, or over range, on {}."),
        (_listed(capture.ends), "The file of {} ends before the others."),
        (_listed(paired), "Peak detect was found on {}; each two samples count as one."),
        (_listed(enables), "Volts on {} were taken for an enable input; for a rail, add --rails."),
    ):
        if names:
            capture.notes.append(note.format(names))
    capture.events = heapq.merge(*streams.values(), key=attrgetter("ns"))
    return capture
