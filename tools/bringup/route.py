# SPDX-License-Identifier: GPL-2.0-only
"""The way from a CRTC to the panel, and the suppliers of each device on it."""

import re
from collections.abc import Iterator

from . import graph
from .controllers import controller_of, is_crtc, is_dsi_host
from .findings import BROKEN, OK, UNKNOWN, Finding
from .panels import LIGHT_PINS, is_panel
from .tree import Node, Reference

SUPPLIERS = re.compile(r".*-supply|(.*-)?(?<!nr-)gpios?|pwms|phys|backlight|ddc-i2c-bus|i2c-parent")
# Their drivers find the CRTC without the graph.
UNGRAPHED_HOSTS = "(mediatek|samsung|nvidia|brcm|hisilicon|qcom|vboard),.*"


def enabling(node: Node) -> str:
    return f'Add {node.disabled_by} {{ status = "okay"; }}; to the overlay.'


def _inputs(node: Node) -> Iterator[tuple[Node, Node]]:
    """Each endpoint of this device that may be an input, with the one at its other end."""
    for endpoint in graph.endpoints(node):
        remote = endpoint.target("remote-endpoint")
        other = graph.owner(remote) if remote else None
        if remote and other and not is_panel(other) and not other.is_a(".*connector"):
            yield endpoint, remote


def _ways(way: list[Node]) -> Iterator[tuple[list[Node], Node | None]]:
    """Each way upstream to a CRTC or a dead end, with the first node on it that is disabled."""
    steps = [] if is_crtc(way[-1]) else list(_inputs(way[-1]))
    steps = [(end, remote) for end, remote in steps if graph.owner(remote) not in way]
    if not steps:
        yield way, None
    for endpoint, remote in steps:
        longer = [*way, graph.owner(remote)]
        if off := next((node for node in (endpoint, remote) if not node.enabled), None):
            yield longer, off
        else:
            yield from _ways(longer)


def best_way(source: Node) -> tuple[list[Node], Node | None]:
    ways = list(_ways([source]))
    return min(ways, key=lambda found: (not is_crtc(found[0][-1]), found[1] is not None))


def _check_links(panel: Node, source: Node) -> Iterator[Finding]:
    controller, feeders = controller_of(source), graph.feeders(panel)
    if not source.enabled or (feeders and not feeders[0].enabled):
        off = feeders[0] if source.enabled else source
        yield Finding(BROKEN, f"{off}, which feeds the panel, is disabled.", enabling(off))
    if not feeders or not controller:
        return
    if controller.outputs and graph.port_number(feeders[0]) not in controller.outputs:
        port = " or ".join(f"port@{number}" for number in controller.outputs)
        text = f"{controller.driver} looks for its panel on {port}, which {feeders[0]} is not in."
        yield Finding(BROKEN, text, "Move that endpoint.")
    if controller.driver == "sun4i" and feeders[0].number("reg"):
        text = f"sun4i looks for its panel on endpoint@0, which {feeders[0]} is not."
        yield Finding(BROKEN, text, "Give it reg = <0>.")


def _check_partners(way: list[Node]) -> Iterator[Finding]:
    for device in way:
        controller = controller_of(device)
        for pattern in controller.partners if controller else ():
            partners = device.tree.matching(pattern)
            if partners and not any(node.enabled for node in partners):
                cure = enabling(partners[0])
                if pattern.startswith("brcm"):
                    cure = (
                        f"On Raspberry Pi OS, put dtoverlay=vc4-kms-v3d in config.txt. Or: {cure}"
                    )
                yield Finding(BROKEN, f"{device} needs {partners[0]}, which is disabled.", cure)


def check_route(panel: Node) -> Iterator[Finding]:
    source = graph.source(panel)
    if not source:
        cure = "Give the controller's output and the panel an endpoint each, which name each other."
        yield Finding(BROKEN, "No display controller's remote-endpoint leads to the panel.", cure)
        return
    yield from _check_links(panel, source)

    way, off = best_way(source)
    last, controller = way[-1], controller_of(way[-1])
    if off:
        yield Finding(BROKEN, f"The way from {last} to the panel is disabled.", enabling(off))
    yield from _check_partners(way)
    for device in way:
        yield from check_suppliers(device.device)

    shown = " -> ".join(map(str, reversed(way)))
    if is_crtc(last) or (controller and controller.partners and not controller.has_input):
        yield Finding(OK, f"{shown} -> the panel")
    elif (
        controller.has_input if controller else is_dsi_host(last) and not last.is_a(UNGRAPHED_HOSTS)
    ):
        cure = "Link its input port to an output of the CRTC, with an endpoint on each side."
        yield Finding(BROKEN, f"Nothing feeds {last}.", cure)
    else:
        yield Finding(
            UNKNOWN, f"{shown} -> the panel. The tree does not say which CRTC feeds that."
        )


def suppliers(node: Node, seen: set[Node] | None = None) -> Iterator[tuple[Node, str, Reference]]:
    """What the node depends on, and so on: each user, its property, and what that names."""
    seen = set() if seen is None else seen
    for user in node.lineage():
        if user in seen or (user is not node and "i2c-parent" not in user):
            continue
        seen.add(user)
        for name in filter(SUPPLIERS.fullmatch, user.props):
            # Our own pins take the place of a backlight, which is then disabled on purpose.
            replaced = set(LIGHT_PINS) & set(user.props)
            for reference in () if name == "backlight" and replaced else user.references(name):
                if reference.phandle:
                    yield user, name, reference
                if reference.node:
                    yield from suppliers(reference.node, seen)


def check_suppliers(node: Node) -> Iterator[Finding]:
    for user, name, (supplier, phandle, _) in suppliers(node):
        if not supplier:
            cure = "If the overlay was made for another build of this tree, make it again."
            yield Finding(BROKEN, f"{name} of {user} names no node ({phandle:#x}).", cure)
        elif not supplier.enabled:
            text = f"{name} of {user} names {supplier}, which is disabled."
            yield Finding(BROKEN, text, enabling(supplier))
