# SPDX-License-Identifier: GPL-2.0-only
"""The overlay that swaps a board's panel for one of ours."""

import re

from . import graph, light, route
from .controllers import CODECS, EDP, LVDS, controller_of, is_crtc, is_dsi_host, is_known
from .demands import (
    JEIDA,
    demands,
    is_too_slow,
    names_one_line_twice,
    short_of_lanes,
    starts_too_slowly,
)
from .overlay import Block, Overlay, source_of
from .panels import (
    LEAST_HPD_DELAYS_MS,
    LIGHT_PINS,
    LVDS_TIMING,
    OFF_TIME_US,
    VDD_VOLTS,
    Model,
    link_of,
    model_of,
    panels_in,
    wrong_volts,
)
from .tree import InputError, Node, Tree, packed, strings

KEPT = "power-supply|enable-gpios|ddc-i2c-bus|label|rotation|backlight"
KEPT_BY_LINK = {EDP: "no-hpd|hpd-gpios", LVDS: "data-mirror|vedid-supply"}
# These may stay in any node.
HARMLESS = re.compile(r"(linux,)?phandle|name|status|bootph-.*")
# These are the old panel's own, and our compatible now gives them.
SUPERSEDED = re.compile(r".*-delay-ms|.*-mm|bpc|bus-format|data-mapping|pinctrl-.*|#.*|enable-gpio")
EDGES = ("pixelclk-active", "syncclk-active")


def choose(tree: Tree, model: Model, path: str) -> tuple[Node, list[Node]]:
    """The panel to replace, and the others that could have been meant."""
    if path:
        node = tree.find(tree.symbols.get(path.removeprefix("&"), path))
        if not node or not node.parent or is_known(node) or not graph.source(node):
            raise InputError(f"{path} is no panel that a display controller feeds")
        found = [node]
    else:
        found = panels_in(tree)

    def link(node: Node) -> str:
        source = graph.source(node)
        return "DSI" if source and is_dsi_host(source) else link_of(node)

    fitting = [node for node in found if link(node) == model.link and graph.source(node)]
    fitting += [node for node in found if not link(node) and graph.source(node)]
    usable = [node for node in fitting if node.enabled or path]
    if usable and model_of(usable[0]):
        raise InputError(f"{usable[0].path} is one of our panels already; run panel-doctor")
    if usable:
        return usable[0], usable[1:]
    if fitting:
        paths = ", ".join(node.path for node in fitting)
        raise InputError(f"its panels are disabled; choose one with --node: {paths}")
    if others := [node for node in found if link(node) not in ("", model.link)]:
        raise InputError(f"{others[0].path} is {link(others[0])}, but the {model} is {model.link}")
    raise InputError(
        "it has no eDP or LVDS panel to replace; start from one of the overlays in "
        "dt-bindings/overlays instead"
    )


class Port:
    """Works out the whole of the new node, and then how an overlay gets there."""

    def __init__(self, old: Node, model: Model) -> None:
        self.old, self.model, self.tree = old, model, old.tree
        self.source = graph.source(old) or old.tree.root
        self.overlay, self.new = Overlay(), Block()
        self.overlay.at(self.tree.root)  # new nodes come first
        self.marks: list[str] = []

        self.new.props["compatible"] = strings(model.compatible)
        kept = re.compile(f"{KEPT}|{KEPT_BY_LINK[model.link]}")
        self.new.props |= {name: data for name, data in old.props.items() if kept.fullmatch(name)}
        if "enable-gpio" in old:
            self.new.props.setdefault("enable-gpios", old.props["enable-gpio"])

        self._port_light()
        self._port_vdd()
        (self._port_edp if model.link == EDP else self._port_lvds)()
        self._meet_demands()
        self._enable_what_it_needs()
        self._mark_the_rest()
        (self._edit if self._can_edit() else self._replace)()

    def _label(self, wanted: str) -> str:
        """One that an earlier overlay has not taken."""
        while wanted in self.tree.symbols:
            wanted += "_"
        return wanted

    def _set(self, node: Node, name: str, value: bytes | str, why: str) -> None:
        block = self.new if node is self.old else self.overlay.at(node)
        block.props[name], block.remarks[name] = value, why

    def _port_light(self) -> None:
        backlight, pin_users = self.old.target("backlight"), [self.old]
        sharers = self.tree.users_of(backlight, "backlight") if backlight else ()
        if not backlight:
            self.new.props.pop("backlight", None)
            self.marks.append(
                "The old node names no backlight, so nothing switches the light. Add pwms, "
                "vled-supply and led-enable-gpios for the pins that are wired."
            )
        elif not backlight.is_a(light.MOVABLE):
            self.marks.append(
                f"{backlight} stays as it is. If it drives the old panel's LEDs directly, it does "
                "not suit this panel, which has its own LED driver and wants VLED, PWM and LED_EN."
            )
        elif others := [node for node, _ in sharers if node is not self.old]:
            self.marks.append(
                f"{backlight} stays as it is, because {others[0]} uses it too. It switches VLED "
                "and the PWM in the wrong order, and does not keep the duty above 5%."
            )
        else:
            self.marks += light.move_pins(backlight, self.new)
            pin_users.append(backlight)
            why = "The panel's driver takes over its pins, and its name in /sys/class/backlight."
            self._set(backlight, "status", strings("disabled"), why)
            if volts := wrong_volts(backlight.target("power-supply"), self.model.vled_volts):
                self.marks.append(f"VLED: {volts}. Check what reaches those pins.")
            self._share_no_gpio()
            if not set(LIGHT_PINS) & set(self.new.props):
                del self.new.props["backlight"]

        states = light.merged_pin_groups(*pin_users)
        if states:
            self.new.props["pinctrl-names"] = strings(*states)
        self.new.props |= {f"pinctrl-{i}": packed(*pins) for i, pins in enumerate(states.values())}

    def _share_no_gpio(self) -> None:
        """An eDP panel may need the line before the light does."""
        if names_one_line_twice(self.new.props):
            dropped = "led-enable-gpios" if self.model.link == EDP else "enable-gpios"
            del self.new.props[dropped]
            self.marks.append(
                f"The panel and its backlight named one GPIO, so {dropped} is left out."
            )

    def _port_vdd(self) -> None:
        supply, switched = self.old.target("power-supply"), "enable-gpios" in self.new.props
        if switched:
            self.marks.append(
                "Look enable-gpios up in the schematic. Under that name it is taken as a switch "
                "in VDD. If it reaches LED_EN, give the panel "
                + source_of(self.old, "led-enable-gpios", self.new.props["enable-gpios"])
                + " and enable-gpios = <0>; which stands for none."
            )
        if not supply:
            label = self._label("auo_vdd")
            rail = self.overlay.at(self.tree.root).child(f"{label}: regulator-auo-vdd")
            rail.props = {"compatible": strings("regulator-fixed")}
            rail.props |= {"regulator-name": strings("auo-vdd"), "regulator-always-on": b""}
            self.new.props["power-supply"] = f"<&{label}>"
            self.marks.append(
                f"The old node names no power-supply, so {label} stands for a 3.3 V that is "
                "always on. If a regulator switches VDD, name that one instead."
            )
            return

        if volts := wrong_volts(supply, VDD_VOLTS):
            self.marks.append(f"VDD: {volts}. Do not connect the panel until that is mended.")
        if starts_too_slowly(supply, self.model):
            self.marks.append(
                f"The startup-delay-us of {supply} is over the 50 ms that may pass from VDD to the "
                "video. Shorten it to the time that the rail really takes."
            )
        has_switch = supply.is_a("regulator-fixed") and {"gpio", "gpios"} & set(supply.props)
        alone = all(user is self.old for user, _ in self.tree.users_of(supply, ".*-supply"))
        wanted = has_switch and alone and "regulator-always-on" not in supply
        if wanted and supply.number("off-on-delay-us") < OFF_TIME_US:
            why = "This vouches for VDD's off time, so that the first power-up need not wait."
            self._set(supply, "off-on-delay-us", packed(OFF_TIME_US), why)

    def _port_edp(self) -> None:
        if "no-hpd" in self.new.props:
            self.new.props.pop("hpd-gpios", None)
        for name, least in LEAST_HPD_DELAYS_MS.items():
            if name in self.old:
                self.new.props[name] = packed(max(least, self.old.number(name)))
        if is_too_slow(self.source, self.model):
            self.marks.append(f"{self.source} is too slow for this panel, and will show nothing.")
        for endpoint in short_of_lanes(self.old, self.model):
            self.marks.append(
                f"The data-lanes of {endpoint} are fewer than the panel's {self.model.lanes}. "
                "Add the others, if the board has them wired."
            )

    def _old_timing(self) -> Node | None:
        if vendors := self.old.children.get("display-timings"):
            return vendors.target("native-mode") or next(iter(vendors.children.values()), None)
        return self.old.children.get("panel-timing")

    def _port_lvds(self) -> None:
        mapping, timing = self.old.props.get("data-mapping"), self._old_timing()
        self.new.props["data-mapping"] = mapping if mapping in JEIDA else JEIDA[0]

        edges = {name: timing.number(name) for name in EDGES if timing and name in timing}
        if edges:
            block = self.new.child("panel-timing")
            block.props = {name: packed(n) for name, n in (LVDS_TIMING | edges).items()}
            block.remarks[next(iter(edges))] = "The board's clock edge, from the old timing."

        parallel = is_crtc(self.source) and not controller_of(self.source)
        if not link_of(self.old):
            self.marks.append(f"The tree does not say that {self.source} sends LVDS. Check that.")
        if (parallel or self.source.is_a(CODECS)) and mapping not in JEIDA:
            self.marks.append(
                "The wiring of the LVDS transmitter's inputs sets the mapping, and no overlay "
                "can. If it is VESA with 24 bits, the colours will be wrong."
            )
        if (parallel or self.source.is_a(CODECS)) and not timing:
            self.marks.append(
                "The old panel's driver may have chosen the clock edge. If the picture sparkles, "
                "add a panel-timing with pixelclk-active."
            )
        if self.source.is_a("fsl,imx8mp-ldb"):
            self.marks.append(
                "The video PLL was set for the old panel. If it cannot give 77 MHz, add a "
                "panel-timing from 66.9 to 80 MHz that it can."
            )

    def _meet_demands(self) -> None:
        for demand in demands(self.old, self.model):
            ours = demand.node is self.old
            value = (self.new.props if ours else demand.node.props).get(demand.name)
            if not isinstance(value, str) and demand.is_met_by(value):
                continue
            if demand.values:
                self._set(demand.node, demand.name, demand.values[0], f"{demand.why}.")
            elif ours:
                del self.new.props[demand.name]
                self.marks.append(f"{demand.name} is dropped: {demand.why}.")
            else:
                self.marks.append(
                    f"Delete {demand.name} from {demand.node} in the board's source, as no overlay "
                    f"can: {demand.why}."
                )

    def _enable_what_it_needs(self) -> None:
        """Some boards describe a panel, and leave its output or its PWM to an overlay."""
        way, endpoint = route.best_way(self.source)
        needed = [*way, *graph.feeders(self.old)[:1], *filter(None, [endpoint])]
        for user in [self.old, *(node.device for node in way)]:
            needed += [ref.node for _, _, ref in route.suppliers(user) if ref.node]
        above = dict.fromkeys(node for one in needed for node in one.lineage())
        for node in above:
            if node.is_off and "status" not in self.overlay.at(node).props:
                self._set(node, "status", strings("okay"), "The panel needs this.")

    def _leftovers(self) -> list[str]:
        return [n for n in self.old.props if n not in self.new.props and not HARMLESS.fullmatch(n)]

    def _mark_the_rest(self) -> None:
        known = (*KEPT.split("|"), *KEPT_BY_LINK[self.model.link].split("|"))
        lost = [n for n in self._leftovers() if not SUPERSEDED.fullmatch(n) and n not in known]
        if lost:
            self.marks.append(f"Nothing uses these any more: {', '.join(lost)}.")
        controller = controller_of(self.source)
        if controller and (fault := controller.never or controller.caveat):
            self.marks.append(f"No overlay mends this: {controller.driver} {fault}.")

    def _can_edit(self) -> bool:
        """An overlay deletes nothing, so the old node serves only if nothing has to go."""
        placed = graph.aux_host(self.old) or self.old.parent is self.tree.root
        simple = set(self.old.children) <= {"port"} and len(graph.feeders(self.old)) <= 1
        return bool(placed) and simple and not self._leftovers() and not self.new.children

    def _edit(self) -> None:
        changed = {k: v for k, v in self.new.props.items() if self.old.props.get(k) != v}
        if self.old.is_off:
            changed["status"] = strings("okay")
        self.overlay.blocks = {self.old: Block(changed, self.new.remarks)} | self.overlay.blocks

    def _replace(self) -> None:
        parent = self.old.parent if graph.aux_host(self.old) and self.old.parent else self.tree.root
        label, port_label = self._label("auo_panel"), self._label("auo_panel_in")
        self.overlay.at(parent).children[f"{label}: panel-auo"] = self.new
        why = "An overlay cannot delete what no longer fits, so a new node takes this one's place."
        self.overlay.at(self.old).props["status"] = strings("disabled")
        self.overlay.at(self.old).remarks["status"] = why

        for user, name in self.tree.users_of(self.old, r"(\w+,)?panel"):
            self.overlay.at(user).props[name] = f"<&{label}>"
        if feeders := graph.feeders(self.old):
            endpoint = self.new.child("port").child(f"{port_label}: endpoint")
            if "phandle" in feeders[0]:
                endpoint.props["remote-endpoint"] = feeders[0].props["phandle"]
            self.overlay.at(feeders[0]).props["remote-endpoint"] = f"<&{port_label}>"
        for second in feeders[1:]:
            self._set(second, "status", strings("disabled"), "This panel has one link.")
            self.marks.append(f"Wire the panel to the link of {graph.owner(feeders[0])}.")


def port(tree: Tree, model: Model, path: str = "") -> Overlay:
    """Its header ends in what the user has to decide, each marked ADAPT."""
    old, others = choose(tree, model, path)
    done = Port(old, model)
    marks = [f"{node.path} is a panel too; --node chooses it instead." for node in others]

    board = tree.root.text("model") or "this board"
    header = [
        f"An AUO {model} in place of {old.text('compatible')} on {board}. Made by panel-port "
        "from the device tree alone: compare the connector's pins with the panel's first."
    ]
    if "<0x" in done.overlay.text():
        header.append(
            "That tree lacks labels, so nodes are named by number. This overlay fits only the "
            "very file that it was made from: make it again whenever that file changes."
        )
    done.overlay.header = header + [f"ADAPT: {mark}" for mark in marks + done.marks]
    return done.overlay
