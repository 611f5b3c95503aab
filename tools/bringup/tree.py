# SPDX-License-Identifier: GPL-2.0-only
"""A device tree's nodes, and the references between them."""

import re
import struct
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

# Properties that name other nodes, and where each such node says how many cells follow.
REFERENCES = {
    r"(.*-)?(?<!nr-)gpios?": "#gpio-cells",
    r"pwms": "#pwm-cells",
    r"phys": "#phy-cells",
    r"clocks|assigned-clocks|assigned-clock-parents": "#clock-cells",
    r"power-domains": "#power-domain-cells",
    r"interrupts-extended": "#interrupt-cells",
    r".*-supply|pinctrl-\d+|remote-endpoint|backlight|ddc-i2c-bus|i2c-parent|(\w+,)?panel": "",
}
LABEL = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


class InputError(Exception):
    """A file cannot be used; the text says why."""


class Reference(NamedTuple):
    node: "Node | None"  # None if the tree has no such phandle
    phandle: int
    args: tuple[int, ...]


def packed(*cells: int) -> bytes:
    return struct.pack(f">{len(cells)}I", *cells)


def strings(*texts: str) -> bytes:
    return b"".join(text.encode("latin-1") + b"\0" for text in texts)


@cache
def count_property(name: str) -> str | None:
    """None if a property of this name holds no reference."""
    return next((count for names, count in REFERENCES.items() if re.fullmatch(names, name)), None)


class Node:
    def __init__(self, tree: "Tree", parent: "Node | None", name: str) -> None:
        self.tree, self.parent, self.name = tree, parent, name
        self.path: str = f"{parent.path.rstrip('/')}/{name}" if parent else "/"
        self.props: dict[str, bytes] = {}
        self.children: dict[str, Node] = {}

    def __contains__(self, name: str) -> bool:
        return name in self.props

    def __str__(self) -> str:
        """As an overlay would name it."""
        label = self.tree.labels.get(self.path)
        return f"&{label}" if label else f"&{{{self.path}}}"

    def child(self, name: str) -> "Node":
        """It is added if it is not there."""
        if name not in self.children:
            self.children[name] = Node(self.tree, self, name)
        return self.children[name]

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def lineage(self) -> Iterator["Node"]:
        """This node, and each one above it."""
        yield self
        yield from self.parent.lineage() if self.parent else ()

    def cells(self, name: str) -> list[int]:
        data = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(data) // 4}I", data))

    def number(self, name: str, default: int = 0) -> int:
        return [*self.cells(name), default][0]

    def texts(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode("latin-1").split("\0")[:-1]

    def text(self, name: str) -> str:
        return [*self.texts(name), ""][0]

    @property
    def compatible(self) -> list[str]:
        return self.texts("compatible")

    def is_a(self, pattern: str) -> bool:
        return any(re.fullmatch(pattern, name) for name in self.compatible)

    @property
    def device(self) -> "Node":
        """The nearest node that has a compatible, such as the PMIC of a regulator."""
        return next((node for node in self.lineage() if node.compatible), self.tree.root)

    @property
    def is_off(self) -> bool:
        """By its own status."""
        return self.text("status") not in ("", "ok", "okay")

    @property
    def disabled_by(self) -> "Node | None":
        """The node, this or one above it, whose status keeps this one out of use."""
        return next((node for node in self.lineage() if node.is_off), None)

    @property
    def enabled(self) -> bool:
        return not self.disabled_by

    def references(self, name: str) -> list[Reference]:
        count, cells, found = count_property(name), self.cells(name), []
        while cells and count is not None and "gpio-hog" not in self:
            phandle, *cells = cells
            node = self.tree.phandles.get(phandle)
            # A phandle of 0 is a gap in the list. After an unknown one, nothing can be told apart.
            size = node.number(count) if node else len(cells) if phandle and count else 0
            found.append(Reference(node, phandle, tuple(cells[:size])))
            cells = cells[size:]
        return found

    def target(self, name: str) -> "Node | None":
        return self.tree.phandles.get(self.number(name)) if name in self.props else None


class Tree:
    """Add all nodes before asking for the phandles, the labels or the list of nodes."""

    def __init__(self) -> None:
        self.root = Node(self, None, "")

    @cached_property
    def nodes(self) -> list[Node]:
        """Those that describe hardware."""
        tops = [node for name, node in self.root.children.items() if not _is_index(name)]
        return [self.root, *(node for top in tops for node in top.walk())]

    @cached_property
    def phandles(self) -> dict[int, Node]:
        names = ("linux,phandle", "phandle")
        return {node.number(name): node for node in self.nodes for name in names if name in node}

    @cached_property
    def symbols(self) -> dict[str, str]:
        table = self.root.children.get("__symbols__")
        return {label: table.text(label) for label in table.props} if table else {}

    @cached_property
    def labels(self) -> dict[str, str]:
        """By path. An overlay can use a label only if its node has a phandle."""
        known = {node.path for node in self.phandles.values()}
        usable = (item for item in self.symbols.items() if LABEL.fullmatch(item[0]))
        return {path: label for label, path in reversed(list(usable)) if path in known}

    @property
    def is_overlay(self) -> bool:
        return any("__overlay__" in node.children for node in self.root.children.values())

    def find(self, path: str) -> Node | None:
        node: Node | None = self.root
        for name in filter(None, path.split("/")):
            node = node.children.get(name) if node else None
        return node

    def matching(self, pattern: str) -> list[Node]:
        return [node for node in self.nodes if node.is_a(pattern)]

    def users_of(self, target: Node, pattern: str) -> Iterator[tuple[Node, str]]:
        """Each enabled node that names the target in such a property, with that property."""
        for node in self.nodes:
            for name in node.props:
                if re.fullmatch(pattern, name) and node.target(name) is target and node.enabled:
                    yield node, name


def _is_index(name: str) -> bool:
    return name.startswith("__") or name == "aliases"
