# SPDX-License-Identifier: GPL-2.0-only
"""Who claims which pad, PWM channel, PHY and I2C address, and where two claims collide."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from .light import period_index
from .tree import Node, Tree, count_property

EDID_ADDRESS = 0x50
# A pad is claimed as a GPIO or an interrupt, or by a pin group: for a GPIO, or another function.
GPIO, INTERRUPT, GPIO_GROUP, FUNCTION, WHOLE = (
    "gpio",
    "interrupt",
    "gpio group",
    "function",
    "whole",
)
COLLIDING = [{GPIO}, {GPIO, INTERRUPT}, {GPIO, FUNCTION}, {GPIO_GROUP, FUNCTION}, {FUNCTION}]
COLLIDING += [{GPIO_GROUP}, {WHOLE}]


class Claim(NamedTuple):
    thing: str
    how: str
    user: Node


def _pad(bank: Node, args: tuple[int, ...]) -> str:
    """A GPIO line, by the name that pin groups give it."""
    line = args[0]
    if bank.is_a("allwinner,.*") and len(args) > 2:
        first = "L" if bank.is_a(".*-r-pinctrl") else "A"
        return f"pad P{chr(ord(first) + line % 26)}{args[1]}"
    if bank.is_a("brcm,bcm2.*-gpio"):
        return f"pad gpio{line}"
    if bank.is_a("rockchip,.*gpio-bank.*") and bank.parent:
        banks = [node for node in bank.parent.children.values() if "gpio-controller" in node]
        return _rockchip_pad(sum(node.cells("reg") < bank.cells("reg") for node in banks), line)
    ranges = bank.cells("gpio-ranges")
    for at in range(0, len(ranges) - 3, 4):
        phandle, offset, base, count = ranges[at : at + 4]
        if (owner := bank.tree.phandles.get(phandle)) and offset <= line < offset + count:
            return f"pin {base + line - offset} of {owner}"
    return f"line {line} of {bank}"


def _rockchip_pad(bank: int, line: int) -> str:
    return f"pad GPIO{bank}_{'ABCD'[line // 8 % 4]}{line % 8}"


def _muxed(group: Node) -> Iterator[tuple[str, bool]]:
    """Each pad of a group, and whether it is made a GPIO. One that is only biased is free."""
    chip = next((n for n in group.lineage() if n.compatible), group)
    cells = group.cells("rockchip,pins")
    for bank, line, function in zip(cells[::4], cells[1::4], cells[2::4], strict=False):
        yield _rockchip_pad(bank, line), function == 0

    # A GPIO is mode 5, or on the newer chips mode 0 of some pads.
    cells = group.cells("fsl,pins") if chip.is_a("fsl,imx[5-9].*-iomuxc") else []
    for register, mode in zip(cells[::6], cells[3::6], strict=False):
        either = mode & 7 == 0 and not chip.is_a("fsl,imx[56].*") and register < 0x60
        yield f"pin {register // 4} of {chip}", mode & 7 == 5 or either or chip.is_a("fsl,imx9.*")

    functions = group.cells("brcm,function")
    for i, line in enumerate(group.cells("brcm,pins") if functions else []):
        yield f"pad gpio{line}", functions[min(i, len(functions) - 1)] in (0, 1)

    for cell in group.cells("pinmux") if chip.is_a("(mediatek|st),.*") else []:
        yield f"pin {cell >> 8} of {chip}", cell & 0xFF == 0

    if use := group.text("function"):
        for name in group.texts("pins") if chip.is_a("(allwinner|brcm),.*") else []:
            yield f"pad {name}", use.startswith("gpio") or use == "irq"
        for name in group.texts("pins") if chip.is_a("qcom,.*-(tlmm|pinctrl)") else []:
            yield f"pin {name.removeprefix('gpio')} of {chip}", use == "gpio"


def _is_bank(node: Node) -> bool:
    """Whether its interrupts are its GPIO lines, which those of a PMIC are not."""
    return "gpio-controller" in node and node.name.startswith(("gpio", "pinctrl"))


def _claims(node: Node) -> Iterator[tuple[str, str]]:
    if "gpio-hog" in node and node.parent and node.cells("gpios"):
        yield _pad(node.parent, tuple(node.cells("gpios")[:3])), GPIO
    for name in node.props:
        for other, _, args in node.references(name):
            if not other:
                continue
            if count_property(name) == "#gpio-cells" and args:
                yield _pad(other, args), GPIO
            elif name == "interrupts-extended" and _is_bank(other) and args:
                yield _pad(other, args), INTERRUPT
            elif name == "pwms":
                channel = args[0] if args and period_index(args) != 0 else 0
                yield f"channel {channel} of {other}", WHOLE
            elif name == "phys":
                yield " ".join([f"the PHY {other}", *map(str, args)]), WHOLE
            elif name == "ddc-i2c-bus":
                yield f"address {EDID_ADDRESS:#x} on {other}", WHOLE
            elif name == "pinctrl-0":
                for pad, is_gpio in (pin for group in other.walk() for pin in _muxed(group)):
                    yield pad, GPIO_GROUP if is_gpio else FUNCTION

    bank = node.target("interrupt-parent")
    if bank and _is_bank(bank) and node.cells("interrupts"):
        yield _pad(bank, tuple(node.cells("interrupts")[:3])), INTERRUPT
    if (
        node.parent
        and re.match(r"i2c(@|$)", node.parent.name)
        and node.compatible
        and "reg" in node
    ):
        yield f"address {node.number('reg'):#x} on {node.parent}", WHOLE


def unreadable_group(tree: Tree) -> Node | None:
    """A group in use that names its pads in a way that only the chip's driver understands."""
    users = (node for node in tree.nodes if "pinctrl-0" in node and node.enabled)
    groups = [ref.node for user in users for ref in user.references("pinctrl-0") if ref.node]
    readable = any(pad for group in groups for node in group.walk() for pad in _muxed(node))
    return groups[0] if groups and not readable else None


def collisions(tree: Tree, ours: Collection[Node]) -> Iterator[tuple[Claim, Claim]]:
    """Those in which one of our nodes has a part; its claim comes first."""
    claims = defaultdict(list)
    for node in tree.nodes:
        if node.enabled:
            for thing, how in _claims(node):
                claims[thing].append(Claim(thing, how, node))

    for same in claims.values():
        for mine, other in ((a, b) for a in same if a.user in ours for b in same):
            # The regulator core lets regulators share an enable line.
            shared = {mine.how, other.how} == {GPIO} and all(
                claim.user.is_a("regulator-fixed") for claim in (mine, other)
            )
            if mine.user is not other.user and {mine.how, other.how} in COLLIDING and not shared:
                yield mine, other
