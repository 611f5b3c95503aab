# SPDX-License-Identifier: GPL-2.0-only
"""Which channel of which file carries each of the panel's signals."""

import re
import shlex
from collections.abc import Callable, Container, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from .events import NUMBERS, WIRES, CaptureError, quoted

# The datasheets' pin names.
ALIASES = {
    "lcd_vcc": "vdd",
    "bl_pwr": "vled",
    "bl_pwm_dim": "pwm",
    "vpwm_en": "pwm",
    "bl_enable": "led_en",
    "vled_en": "led_en",
}

Files = Mapping[Path, list[tuple[str, int]]]  # their channels' names and positions


class Channel(NamedTuple):
    path: Path
    position: int


def signal_name(text: str) -> str:
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    return ALIASES.get(name, name)


def _bare(text: str) -> str:
    """With no unit, and with "ch1v", "channel_1" and "c1" all as "1"."""
    name = re.sub(r"(_voltage)?_?[\[(][mu]?v[\])]$|_in_[mu]?v$", "", signal_name(text))
    return re.sub(r"^(?:channel_|ch_?|c(?=\d))(\d+|[a-h])v?$", r"\1", ALIASES.get(name, name))


def _index(files: Files, form: Callable[[str], str]) -> dict[str, list[Channel]]:
    index: dict[str, list[Channel]] = {}
    for path, names in files.items():
        for name, position in names:
            index.setdefault(form(name), []).append(Channel(path, position))
    return index


def _find(files: Files, wanted: str) -> set[Channel]:
    """By name or position; in any file, or in the one that is named before a colon."""
    for form in (signal_name, _bare):
        if found := _index(files, form).get(form(wanted)):
            return set(found)
    found = [
        Channel(p, i) for p, names in files.items() for _, i in names if wanted in ("", f"@{i + 1}")
    ]
    for path in files:
        for name in {str(path), path.name}:
            if f"{wanted.removeprefix('./')}:".startswith(f"{name}:"):
                found += _find({path: files[path]}, wanted.removeprefix("./")[len(name) + 1 :])
    return set(found)


def find(files: Files, mapping: Mapping[str, str]) -> tuple[dict[str, Channel], set[Channel]]:
    """The channel of each signal that has one; and those that a like name alone suggests."""

    def spelled(channel: Channel) -> str:
        return f"{f'{channel.path}:' * (len(files) > 1)}@{channel.position + 1}"

    def advice(signal: str, choice: Iterable[Channel], taken: Container[Channel] = ()) -> str:
        flags = (shlex.quote(f"{signal}={spelled(c)}") for c in choice if c not in taken)
        return next((f"; choose one, like --map {flag}" for flag in flags), "")

    labels: dict[Channel, str] = {}
    for path, names in files.items():
        for name, position in names[:32]:
            labels.setdefault(Channel(path, position), name)
    listing = ", ".join(f"{quoted(name)} ({spelled(channel)})" for channel, name in labels.items())
    if not labels:
        raise CaptureError("the capture has no channel")

    exact, alike = _index(files, signal_name), _index(files, _bare)
    routes, guessed = dict[str, Channel](), set()
    for signal in sorted(WIRES + NUMBERS, key=lambda signal: signal not in mapping):
        if signal in mapping:
            if not (found := _find(files, mapping[signal].removeprefix("!"))):
                missing = f"no channel {quoted(mapping[signal])} for {signal}"
                taken = {c for name in mapping.values() for c in _find(files, name.lstrip("!"))}
                raise CaptureError(f"{missing}; there are {listing}{advice(signal, labels, taken)}")
        else:
            found = set(exact.get(signal) or alike.get(signal) or ())
            found -= {routes[mapped] for mapped in mapping}
            if signal not in exact:
                found = found if len(found) == 1 else set()
                guessed |= found
        if len(found) > 1:
            many = f"{len(found)} channels could be {signal}"
            raise CaptureError(many + advice(signal, [c for c in labels if c in found] or found))
        if found:
            routes[signal] = found.pop()

    if not routes:
        raise CaptureError(f"no panel signal among the channels {listing}{advice('vdd', labels)}")
    return {signal: routes[signal] for signal in WIRES + NUMBERS if signal in routes}, guessed
