# SPDX-License-Identifier: GPL-2.0-only
"""The ports and endpoints along which the video goes."""

import re

from .tree import Node

PORT = re.compile(r"ports?(@.*)?")


def owner(endpoint: Node) -> Node:
    """The device, or the channel of one, whose endpoint this is."""
    above = (node for node in endpoint.lineage() if node is not endpoint)
    return next((node for node in above if not PORT.fullmatch(node.name)), endpoint.tree.root)


def endpoints(node: Node) -> list[Node]:
    ports = [child for child in node.children.values() if PORT.fullmatch(child.name)]
    return [end for port in ports for end in port.walk() if "remote-endpoint" in end]


def port_number(endpoint: Node) -> int:
    return endpoint.parent.number("reg") if endpoint.parent else 0


def aux_host(panel: Node) -> Node | None:
    return panel.parent.parent if panel.parent and panel.parent.name == "aux-bus" else None


def feeders(panel: Node) -> list[Node]:
    """The endpoints that name one of the panel's, which is the way that display drivers look.

    Of a dual link, the one for the odd pixels comes first.
    """
    ours = {end for child in panel.children.values() for end in child.walk()}

    def is_second(endpoint: Node) -> bool:
        remote = endpoint.target("remote-endpoint")
        return bool(remote and remote.parent and "dual-lvds-even-pixels" in remote.parent)

    found = [node for node in panel.tree.nodes if node.target("remote-endpoint") in ours]
    return sorted(found, key=lambda endpoint: (is_second(endpoint), not endpoint.enabled))


def source(panel: Node) -> Node | None:
    """What sends the panel its video. Some controllers name it in a property, with no graph."""
    named = (
        node
        for node in panel.tree.nodes
        if panel in (node.target("nvidia,panel"), node.target("fsl,panel"))
        or (node.target("panel") is panel and node.is_a("samsung,exynos5-dp"))
    )
    return next(map(owner, feeders(panel)), None) or next(named, None)
