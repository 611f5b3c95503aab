# SPDX-License-Identifier: GPL-2.0-only
"""The links that the device tree alone shows, in order."""

from collections.abc import Iterator

from . import graph, pads, route
from .controllers import DSI, EDP, LVDS, controller_of, is_dsi_host
from .demands import (
    JEIDA,
    demands,
    is_too_slow,
    names_one_line_twice,
    short_of_lanes,
    starts_too_slowly,
)
from .findings import BROKEN, NOTE, OK, UNKNOWN, Finding, Link
from .light import period_index
from .overlay import source_of
from .panels import LIGHT_PINS, PERIOD_NS, VDD_VOLTS, Model, wrong_volts
from .tree import Node

BUSES = "simple-bus|simple-mfd|simple-pm-bus"


def _check_place(panel: Node, model: Model) -> Iterator[Finding]:
    parent = panel.parent
    if not panel.enabled:
        yield Finding(BROKEN, f"{panel.disabled_by} is disabled.", route.enabling(panel))
    if graph.aux_host(panel) and parent:
        if model.link == LVDS:
            yield Finding(BROKEN, "An LVDS panel has no AUX bus.", "Move it to the top level.")
        for other in (n for n in parent.children.values() if n.enabled and n is not panel):
            text = f"An AUX bus has room for one device, but {other} is enabled too."
            yield Finding(BROKEN, text, f'Add {other} {{ status = "disabled"; }};')
    elif parent and parent is not panel.tree.root and not parent.is_a(BUSES):
        cure = "Move it to the top level, or on eDP into the controller's aux-bus."
        yield Finding(BROKEN, f"The kernel makes no device of a node in {parent}.", cure)

    rivals = [name for name in panel.compatible if name in ("edp-panel", "simple-panel")]
    if rivals:
        text = f'With "{rivals[0]}" in compatible, whichever driver loads first binds.'
        yield Finding(NOTE, text, f'Leave only "{model.compatible}".')
    if "panel-lvds" in panel.compatible and {"width-mm", "height-mm"} <= set(panel.props):
        text = "Mainline's panel-lvds accepts this node too, and binds if it is built in."
        yield Finding(NOTE, text, "Leave out width-mm and height-mm, without which it declines.")


def _check_light(panel: Node, model: Model) -> Iterator[Finding]:
    pins, other = [name for name in LIGHT_PINS if name in panel], panel.target("backlight")
    if pins and other and other.enabled:
        cure = f'Add {other} {{ status = "disabled"; }}; as an overlay cannot delete a property.'
        yield Finding(BROKEN, f"It has both {pins[0]} and the backlight {other}.", cure)
    if not pins and other and other.is_a("pwm-backlight"):
        text = f"{other} switches VLED and the PWM in the wrong order, and may flash as it loads."
        yield Finding(NOTE, text, "Move its pins into the panel's node.")
    if not {"pwms", "led-enable-gpios", "backlight"} & set(panel.props):
        flash = ", so each modeset flashes white" if model.link == LVDS else ", unless AUX does"
        cure = "Describe pwms or led-enable-gpios, if they are wired."
        yield Finding(NOTE, f"Nothing switches the light{flash}.", cure)
    if pins == ["pwms"]:
        text = "The PWM is the light's only pin. Some PWM drivers then refuse a suspend, with -16."
        yield Finding(NOTE, text, "If so, see suspend_disables_pwm in backlight.rst.")
    for _, _, args in panel.references("pwms"):
        if (at := period_index(args)) is not None and args[at] not in PERIOD_NS:
            text = f"The PWM's period of {args[at]} ns is outside 200 Hz to 10 kHz."
            yield Finding(NOTE, text, "Make it 1000000.")


def _check_node(panel: Node, model: Model) -> Iterator[Finding]:
    yield from _check_place(panel, model)
    if panel.number("rotation") not in (0, 90, 180, 270):
        yield Finding(BROKEN, "The probe refuses its rotation.", "Make it 0, 90, 180 or 270.")
    if model.link == LVDS and panel.props.get("data-mapping", JEIDA[0]) not in JEIDA:
        text = f'data-mapping "{panel.text("data-mapping")}" gives wrong colours on three pairs.'
        yield Finding(BROKEN, text, 'Make it "jeida-18" or "jeida-24".')
    if any(name.startswith("dual-lvds-") for node in panel.walk() for name in node.props):
        text = "Its ports are those of a dual-link panel, so every other pixel would be missing."
        yield Finding(BROKEN, text, "Keep one port, with no dual-lvds property.")
    if names_one_line_twice(panel.props):
        cure = "Keep one. In an overlay, a value of <0> stands for none."
        yield Finding(BROKEN, "enable-gpios and led-enable-gpios name the same line.", cure)
    yield from _check_light(panel, model)
    yield Finding(OK, f"{model} at {panel.path}")


def _check_suppliers(panel: Node, model: Model) -> Iterator[Finding]:
    vdd = panel.target("power-supply")
    yield from route.check_suppliers(panel)
    if not vdd:
        yield Finding(NOTE, "There is no power-supply, so VDD is taken to be always on.")
    if volts := wrong_volts(vdd, VDD_VOLTS):
        # The switch may be the enable pin of a converter.
        verdict = UNKNOWN if "enable-gpios" in panel else BROKEN
        yield Finding(
            verdict, f"VDD: {volts}.", "Do not connect the panel before you have measured."
        )
    if volts := wrong_volts(panel.target("vled-supply"), model.vled_volts):
        text = f"VLED: {volts}. Trees often name a rail that only enables the real one."
        yield Finding(UNKNOWN, text, "Measure VLED at the connector.")
    if vdd and starts_too_slowly(vdd, model):
        text = f"The startup-delay-us of {vdd} is over the 50 ms allowed from VDD to the video."
        yield Finding(NOTE, text, "Shorten it.")
    for pwm, _, _ in panel.references("pwms"):
        if pwm and pwm.is_a("(brcm|allwinner|rockchip|fsl),.*") and not pwm.cells("pinctrl-0"):
            text = (
                f"{pwm} has no pin group, so it reaches a pad only if the bootloader saw to that."
            )
            yield Finding(UNKNOWN, text, "Give it pinctrl-0.")
    yield Finding(OK, "All that the panel names is enabled.")


def chain(panel: Node) -> list[Node]:
    """The devices from the panel back to the CRTC."""
    source = graph.source(panel)
    return [panel, *(node.device for node in route.best_way(source)[0])] if source else [panel]


def _check_pads(panel: Node) -> Iterator[Finding]:
    ours = set(chain(panel))
    ours |= {ref.node for node in list(ours) for _, _, ref in route.suppliers(node) if ref.node}
    for mine, other in pads.collisions(panel.tree, ours):
        cure = f"Disable {other.user}, or move one of the two."
        yield Finding(BROKEN, f"Both {mine.user} and {other.user} claim {mine.thing}.", cure)
    yield Finding(OK, "No GPIO, PWM, PHY or I2C address is named twice.")
    if group := pads.unreadable_group(panel.tree):
        yield Finding(UNKNOWN, f"Only its driver knows which pads a group like {group} takes.")


def _check_demands(panel: Node, model: Model) -> Iterator[Finding]:
    for demand in demands(panel, model):
        if not demand.is_met_by(demand.node.props.get(demand.name)):
            cure = f"Delete {demand.name} from {demand.node}."
            if demand.values:
                cure = f"Add {demand.node} {{ {source_of(panel, demand.name, demand.values[0])} }};"
            yield Finding(BROKEN if demand.vital else NOTE, f"{demand.why}.", cure)


def _check_edp(panel: Node, model: Model, driver: str) -> Iterator[Finding]:
    host = graph.aux_host(panel)
    if driver in ("msm", "mtk_dp") and not host:
        text = f"{driver} takes a panel only from its AUX bus."
        yield Finding(BROKEN, text, "Move the node into the controller's aux-bus.")
    bus = panel.parent.children if host and panel.parent else {"panel": panel}
    if driver in ("msm", "anx7625") and not any(n.split("@")[0] == "panel" for n in bus):
        text = f"{driver} tells eDP from DisplayPort by a node named panel in its aux-bus."
        yield Finding(BROKEN, text, "Rename the node.")
    if driver == "analogix_dp" and host:
        text = "analogix_dp has an AUX bus only from Linux 6.16. An older kernel ignores this node."
        yield Finding(NOTE, text, "For an older one, put the node at the top level.")
    if is_too_slow(graph.source(panel) or panel, model):
        text = f"{driver} is too slow here for the 533 MHz of the {model}."
        yield Finding(BROKEN, text, "Use another panel, or another controller.")
    for endpoint in short_of_lanes(panel, model):
        text = f"{endpoint} has too few data-lanes: the {model} needs {model.lanes}."
        yield Finding(BROKEN, text, "Wire and name them all.")


def _check_pi(panel: Node, bridge: Node) -> Iterator[Finding]:
    if panel.tree.root.is_a("raspberrypi,4-model-b"):
        inputs = (end for end in graph.endpoints(bridge) if graph.port_number(end) == 0)
        if bridge.is_a("ti,sn65dsi86"):
            text = "A Pi 4 has two DSI lanes, and ti-sn65dsi86 always uses four."
            yield Finding(BROKEN, text, "Use a CM4.")
        if any(len(end.cells("data-lanes")) > 2 for end in inputs):
            yield Finding(
                BROKEN, "A Pi 4 has two DSI lanes.", "Give the bridge data-lanes = <1 2>."
            )
        yield Finding(NOTE, "Two DSI lanes give no clock that is within the panel's limits.")
    elif "panel-timing" not in panel.children:
        text = "vc4's DSI raises the clock to the next that it can make, which may be too fast."
        yield Finding(NOTE, text, "Give a panel-timing, as the Raspberry Pi overlays do.")


def _check_controller(panel: Node, model: Model) -> Iterator[Finding]:
    source = graph.source(panel) or panel
    controller = controller_of(source)
    link = controller.link if controller else DSI if is_dsi_host(source) else ""
    if link not in ("", model.link):
        cure = f"Put a bridge to {model.link} in between."
        yield Finding(BROKEN, f"{source} sends {link}, but the {model} takes {model.link}.", cure)
    if not controller:
        yield Finding(
            UNKNOWN, f"Nothing is known of what {source.device.text('compatible')} needs."
        )
        return

    driver, vdd = controller.driver, panel.target("power-supply")
    if controller.never:
        yield Finding(
            BROKEN, f"{driver} {controller.never}.", "Use another of the board's outputs."
        )
    if driver == "vc4_dpi":
        yield Finding(BROKEN, "vc4's DPI takes no LVDS format.", "Put an lvds-encoder in between.")
    if model.link == EDP:
        yield from _check_edp(panel, model, driver)
    yield from _check_demands(panel, model)

    if controller.caveat:
        yield Finding(NOTE, f"{driver} {controller.caveat}.")
    if controller.cuts_picture and vdd and "regulator-boot-on" in vdd:
        text = f"{driver} stops a bootloader's video as it loads, and the light stays on over that."
        yield Finding(NOTE, text, "Turn the bootloader's picture off.")
    if any(node.is_a("brcm,.*-dsi1") for node in chain(panel)):
        yield from _check_pi(panel, source)
    yield Finding(OK, f"{driver} has what it needs.")


def links(panel: Node, model: Model) -> Iterator[Link]:
    yield "node", _check_node(panel, model)
    yield "suppliers", _check_suppliers(panel, model)
    yield "route", route.check_route(panel)
    yield "pads", _check_pads(panel)
    yield "controller", _check_controller(panel, model)
