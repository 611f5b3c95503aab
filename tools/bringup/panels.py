# SPDX-License-Identifier: GPL-2.0-only
"""Our four panels, and finding a board's panel in its tree."""

import re
from dataclasses import dataclass

from panelcheck.limits import LEAST_VLED

from . import graph
from .controllers import EDP, LVDS, controller_of, is_known
from .tree import Node, Tree

# Sections 5.1.1 and 5.2.2 of each datasheet, version 1.0
VDD_VOLTS = (3.0, 3.6)
MOST_VLED = 21
PERIOD_NS = range(100_000, 5_000_001)
TYPICAL_PERIOD_NS = 1_000_000
LEAST_DUTY = 5  # percent
# Section 6.4, with the rail's ramp. For LVDS these are assumed.
OFF_TIME_US = 510_000
LEAST_HPD_DELAYS_MS = {"hpd-absent-delay-ms": 210, "hpd-reliable-delay-ms": 10}
MOST_VDD_TO_VIDEO_US = 50_000

# Section 10.1 of B156XTN04.3 v1.0
LVDS_TIMING = {"clock-frequency": 77_000_000}
LVDS_TIMING |= {"hactive": 1366, "hfront-porch": 8, "hsync-len": 10, "hback-porch": 188}
LVDS_TIMING |= {"vactive": 768, "vfront-porch": 3, "vsync-len": 1, "vback-porch": 44}
LVDS_TIMING |= {"hsync-active": 0, "vsync-active": 0, "de-active": 1}

LIGHT_PINS = ("pwms", "vled-supply", "led-enable-gpios")


@dataclass(frozen=True)
class Model:
    name: str
    link: str
    lanes: int = 0

    def __str__(self) -> str:
        return self.name.upper()

    @property
    def compatible(self) -> str:
        return f"auo,{self.name}"

    @property
    def driver(self) -> str:
        return f"panel-auo-{self.link.lower()}"

    @property
    def vled_volts(self) -> tuple[float, float]:
        return LEAST_VLED[self.name], MOST_VLED


MODELS = {
    model.name: model
    for model in (
        Model("b156han02.1", EDP, 2),
        Model("b156zan03.1", EDP, 4),
        Model("b173han04.2", EDP, 2),
        Model("b156xtn04.3", LVDS),
    )
}


def model_of(node: Node) -> Model | None:
    return next((m for m in MODELS.values() if m.compatible in node.compatible), None)


def is_panel(node: Node) -> bool:
    """By its shape, as there are hundreds of compatibles."""
    if not node.compatible or "reg" in node or is_known(node) or node.is_a(".*connector"):
        return False
    if node.is_a(".*panel.*"):
        return bool(graph.endpoints(node) or graph.source(node))
    named = re.search("panel|lcd|display", node.name) or "backlight" in node
    return bool(named) and "clocks" not in node and bool(graph.source(node))


def link_of(panel: Node) -> str:
    """Empty if the tree does not say, as where a parallel output has a transmitter with no node."""
    source = graph.source(panel)
    controller = controller_of(source) if source else None
    if graph.aux_host(panel) or panel.is_a("edp-panel"):
        return EDP
    if panel.is_a("panel-lvds") or "data-mapping" in panel:
        return LVDS
    return controller.link if controller else ""


def panels_in(tree: Tree) -> list[Node]:
    return [node for node in tree.nodes if model_of(node) or is_panel(node)]


def wrong_volts(supply: Node | None, allowed: tuple[float, float]) -> str:
    """The voltage that the tree gives a regulator, if all of its range is outside the allowed."""
    low, high = (supply.number(f"regulator-{m}-microvolt") if supply else 0 for m in ("min", "max"))
    if low > allowed[1] * 1e6 or 0 < high < allowed[0] * 1e6:
        return (
            f"{supply} is {low / 1e6:g} V, but the panel takes {allowed[0]:g} to {allowed[1]:g} V"
        )
    return ""
