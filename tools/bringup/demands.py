# SPDX-License-Identifier: GPL-2.0-only
"""What a panel and its controller need of the tree, for both panel-port and panel-doctor."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from . import graph
from .controllers import LVDS, controller_of, lacks_bandwidth
from .panels import MOST_VDD_TO_VIDEO_US, Model
from .tree import Node, packed, strings

FLAG = (b"",)
ABSENT = ()
JEIDA = (strings("jeida-18"), strings("jeida-24"))


@dataclass(frozen=True)
class Demand:
    node: Node
    name: str
    values: tuple[bytes, ...]  # any will do, and the first is best; none if it must be absent
    why: str
    vital: bool = True  # or else there is a picture without it

    def is_met_by(self, value: bytes | None) -> bool:
        return value in self.values if self.values else value is None


def _of_edp(panel: Node, source: Node, driver: str) -> Iterator[Demand]:
    supply = panel.target("power-supply")
    if driver == "mtk_dp":
        why = "mtk_dp reads the link's capabilities only in its own wait for HPD"
        yield from (Demand(panel, name, ABSENT, why) for name in ("no-hpd", "hpd-gpios"))
    if driver == "anx7625" and {"interrupts", "interrupts-extended"} & set(source.props):
        why = "anx7625 cannot report HPD while it has an interrupt"
        yield from [Demand(panel, "no-hpd", FLAG, why, vital=False)] * ("hpd-gpios" not in panel)
    if driver == "analogix_dp" and not {"hpd-gpios", "pinctrl-0"} & set(source.props):
        why = "analogix_dp waits for HPD, and has neither a pin group nor a GPIO for it"
        yield Demand(source, "force-hpd", FLAG, why)
    if driver == "tegra":
        why = "Tegra wants HPD before it prepares the panel, so VDD cannot be behind a switch"
        yield Demand(panel, "enable-gpios", ABSENT, why)
    if driver == "tc358767" and supply:
        yield Demand(
            supply, "regulator-always-on", FLAG, "tc358767 reads the DPCD before a prepare"
        )


def _of_lvds(panel: Node, model: Model, source: Node, driver: str) -> Iterator[Demand]:
    one_link = "this panel has one link"
    if driver == "sun4i":
        why = "Allwinner's TCON sends LVDS only to a panel-lvds, and otherwise parallel RGB"
        yield Demand(panel, "compatible", (strings(model.compatible, "panel-lvds"),), why)
    if driver == "sun4i" and "data-mapping" in panel:
        yield Demand(panel, "data-mapping", JEIDA[:1], "sun4i has no setting for jeida-24")
    if driver == "stm":
        yield Demand(panel, "data-mapping", JEIDA[1:], "ST's LVDS driver cannot send jeida-18")
    if driver == "rockchip_lvds":
        yield Demand(panel, "data-mapping", JEIDA, "Rockchip's LVDS driver otherwise sends VESA")
        yield Demand(source, "rockchip,output", (strings("lvds"),), one_link)
    if driver == "imx-ldb":
        yield Demand(source.device, "fsl,dual-channel", ABSENT, one_link)
    if driver == "imx-ldb" and source.text("fsl,data-mapping").lower() == "spwg":
        why = "imx-ldb prefers its own mapping to the panel's, and spwg with 18 bits is jeida-18"
        yield Demand(source, "fsl,data-width", (packed(18),), why)


def _of_logo(source: Node) -> Iterator[Demand]:
    """Rockchip's own kernels have a route for each output that may show the boot logo."""
    why = "Rockchip's boot logo code takes any panel for its own panel-simple, and may crash"
    for route in source.tree.nodes:
        start = route.target("connect") if route.name.startswith("route") else None
        end = start.target("remote-endpoint") if start else None
        if end and graph.owner(end) is source and route.enabled:
            yield Demand(route, "status", (strings("disabled"),), why)


def demands(panel: Node, model: Model) -> Iterator[Demand]:
    """`panel` may still be the old panel's node."""
    source, supply = graph.source(panel), panel.target("power-supply")
    controller = controller_of(source) if source else None
    if not source or not controller:
        return
    if model.link == LVDS:
        yield from _of_lvds(panel, model, source, controller.driver)
    else:
        yield from _of_edp(panel, source, controller.driver)
    if controller.video_follows_crtc and supply:
        why = f"{controller.driver} starts the video before it asks for VDD"
        yield Demand(supply, "regulator-always-on", FLAG, why, vital=False)
    yield from _of_logo(source)


def is_too_slow(source: Node, model: Model) -> bool:
    return model.lanes > 2 and lacks_bandwidth(source)


def short_of_lanes(panel: Node, model: Model) -> list[Node]:
    """The endpoints that feed the panel, and name fewer lanes than it has."""
    return [end for end in graph.feeders(panel) if 0 < len(end.cells("data-lanes")) < model.lanes]


def starts_too_slowly(vdd: Node, model: Model) -> bool:
    return model.link == LVDS and vdd.number("startup-delay-us") > MOST_VDD_TO_VIDEO_US


def names_one_line_twice(props: Mapping[str, bytes | str]) -> bool:
    """A driver can request a GPIO only once, whatever the flags in its last cell."""
    switch, led_en = (props.get(name, b"")[:-4] for name in ("enable-gpios", "led-enable-gpios"))
    return bool(switch) and switch == led_en
