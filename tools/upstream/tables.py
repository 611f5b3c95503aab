# SPDX-License-Identifier: GPL-2.0-only
"""Read the panels' values out of the drivers' own tables."""

import re
from dataclasses import dataclass

from host import TOP, ToolError


@dataclass(frozen=True)
class Limit:
    least_ms: int
    most_ms: int
    assumed: bool


@dataclass(frozen=True)
class Panel:
    compatible: str
    fields: dict[str, str]  # of its struct auo_desc, as written in C
    mode: str  # the preferred mode's initialisers, one to a line
    limits: dict[str, Limit]  # by enum auo_gap, without the prefix
    grace_ms: int  # how long VDD stays up after the video

    @property
    def model(self) -> str:
        return self.fields["model"].strip('"')


def _body(source: str, name: str) -> str:
    match = re.search(rf" {name}(?:\[\w*\])? = {{\n(.*?)\n}};", source, re.DOTALL)
    if not match:
        raise ToolError(f"found no initialiser for {name} in the driver")
    return match[1]


def _panel(source: str, compatible: str, name: str) -> Panel:
    fields = dict(re.findall(r"^\t\.(\w+) = ([^,{]+),", _body(source, name), re.MULTILINE))
    first_mode = _body(source, fields["modes"]).split("}")[0]
    rows = re.findall(
        r"\[AUO_(\w+)\]\s*= \{ *\d+, \w+, *AUO_(\w+), *(\d+), *(\d+)",
        _body(source, fields["limits"]),
    )
    grace = re.search(r"\.grace_ms = (\d+)", source)
    if not grace:
        raise ToolError("found no grace_ms in the driver")
    return Panel(
        compatible,
        fields,
        "\n".join(re.findall(r"^\t(\t\..*)$", first_mode, re.MULTILINE)),
        {
            gap: Limit(int(least) // 1000, int(most) // 1000, basis == "ASSUMED")
            for gap, basis, least, most in rows
        },
        int(grace[1]),
    )


def panels(link: str) -> list[Panel]:
    source = (TOP / f"panel-auo-{link}.c").read_text()
    entries = re.findall(r'\.compatible = "(.+)", \.data = &(\w+)', source)
    return [_panel(source, compatible, name) for compatible, name in entries]
