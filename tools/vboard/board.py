# SPDX-License-Identifier: GPL-2.0-only
"""How one scenario wires the panel, and the device tree that says so."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from host import TOP
from panelcheck.limits import EDP

from .controllers import IDEAL_EDP, IDEAL_LVDS, Controller

NO_LED_PINS: Mapping[str, str | None] = dict.fromkeys(("pwms", "vled-supply", "led-enable-gpios"))


@dataclass
class Board:
    """By default every pin is wired, and an eDP panel sits on the AUX bus."""

    panel: str
    # Changes to the panel node: a value in DTS syntax, "" for a flag, None to leave it out.
    props: Mapping[str, str | None] = field(default_factory=dict)
    children: str = ""
    dts: str = ""  # added at the end of the source
    overlay: str = ""  # the source of one, which is applied as a bootloader would
    controller: Controller | None = None  # None for an ideal one
    modules: tuple[str, ...] = ()  # mainline's, to load with the board
    aux_bus: bool = True
    edid: bytes | None = None  # None for the datasheet's
    firmware: Mapping[str, bytes] = field(default_factory=dict)  # files for /lib/firmware
    pins: Mapping[str, int] = field(default_factory=dict)  # vboard.ko's parameters
    display: Mapping[str, str] = field(default_factory=dict)  # vboard-display.ko's
    fixed: tuple[str, ...] = ()  # as panel-check's --fixed
    cpus: int = 1
    mib: int = 256  # of memory for each
    traces: bool = False  # the scenario uses tracefs
    cmdline: str = "kmemleak=off"  # which would double the time of a boot
    boots: bool = False  # from power-on with this tree, and not from a snapshot

    @property
    def is_edp(self) -> bool:
        return self.panel in EDP

    @property
    def source(self) -> Controller:
        return self.controller or (IDEAL_EDP if self.is_edp else IDEAL_LVDS)

    def _node(self) -> str:
        props: dict[str, str | None] = {
            "compatible": f'"auo,{self.panel}"{self.source.fallback}',
            "power-supply": "<&vdd>",
            "vled-supply": "<&vled>",
            "pwms": "<&pwm 0 1000000 0>",
            "led-enable-gpios": "<&gpio 3 0>",
        }
        if not self.is_edp:
            props |= {"ddc-i2c-bus": "<&ddc>", "vedid-supply": "<&vedid>"}
        props.update(self.props)

        lines = [f"{k} = {v};" if v else f"{k};" for k, v in props.items() if v is not None]
        lines += [
            self.children,
            "port { panel_in: endpoint { remote-endpoint = <&display_out>; }; };",
        ]
        return "panel {\n\t" + "\n\t".join(lines) + "\n};"

    def device_tree(self) -> str:
        bus = self.source.aux_node if self.aux_bus else ""
        node = self._node()
        parts = [
            *((TOP / f"tools/vboard/{name}.dts").read_text() for name in ("machine", "board")),
            self.source.dts,
            f"&{bus} {{ aux-bus {{\n{node}\n}}; }};" if bus else f"/ {{\n{node}\n}};",
        ]
        if self.pins.get("splash"):
            parts += [f"&{rail} {{ regulator-boot-on; }};" for rail in ("vdd", "vled")]
        return "\n".join([*parts, self.dts])
