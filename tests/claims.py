# SPDX-License-Identifier: GPL-2.0-only
"""Which node of a device tree uses which pin, PWM and bus address."""

import re
from collections import defaultdict

from trees import cells, read_nodes

EDID_ADDRESS = 0x50


class Claims:
    """`users` maps a resource like "gpio1 5" to the nodes that use it."""

    def __init__(self, dtb, linux):
        self.linux = linux
        self.nodes = read_nodes(dtb)
        self.paths = {cells(p["phandle"])[0]: n for n, p in self.nodes.items() if "phandle" in p}
        self.labels = {
            path[:-1].decode(): name for name, path in self.nodes["/__symbols__"].items()
        }
        self.users = defaultdict(set)
        for path in self.nodes.keys() - {"/__symbols__", "/aliases"}:
            for resource in self._used_by(path):
                self.users[resource].add(path)

    def _name(self, path, number):
        return f"{self.labels.get(path, path)} {number}"

    def _specifiers(self, data, count):
        words = cells(data)
        while words:
            provider = self.paths.get(words.pop(0))
            if provider:
                yield self._name(provider, words[0])
                del words[: cells(self.nodes[provider][count])[0]]

    def _muxed(self, group):
        """The pins of a pinctrl group, as GPIOs, for the three families that we have boards of."""
        words = cells(group.get("rockchip,pins", b""))
        yield from (f"gpio{bank} {pin}" for bank, pin in zip(words[::4], words[1::4], strict=True))
        for register in cells(group.get("fsl,pins", b""))[::6]:
            text = (self.linux / "arch/arm64/boot/dts/freescale/imx8mp-pinfunc.h").read_text()
            for bank, pin in re.findall(rf"__GPIO(\d)_IO(\d+)\s+0x{register:03X} ", text):
                yield f"gpio{bank} {int(pin)}"
        for name in group.get("groups", b"").decode().split("\0")[:-1]:
            text = (self.linux / "drivers/pinctrl/renesas/pfc-r8a779g0.c").read_text()
            pins = re.search(rf" {name}_pins\[\] = {{(.*?)}}", text, re.S)
            for bank, pin in re.findall(r"RCAR_GP_PIN\((\d+), *(\d+)", pins[1] if pins else ""):
                yield f"gpio{bank} {pin}"

    def _used_by(self, path):
        props, parent = self.nodes[path], path.rpartition("/")[0]
        for name, data in props.items():
            if "gpio-hog" in props and name == "gpios":
                yield self._name(parent, cells(data)[0])
            elif re.fullmatch(r"(.*-)?(?<!nr-)gpios?", name):
                yield from self._specifiers(data, "#gpio-cells")
            elif name == "interrupts-extended":
                yield from self._specifiers(data, "#interrupt-cells")
            elif name == "interrupts" and "interrupt-parent" in props:
                yield self._name(self.paths[cells(props["interrupt-parent"])[0]], cells(data)[0])
            elif name == "pwms":
                yield from self._specifiers(data, "#pwm-cells")
            elif name == "ddc-i2c-bus":
                yield self._name(self.paths[cells(data)[0]], hex(EDID_ADDRESS))
            elif name == "reg" and re.search(r"/i2c@\w+$", parent):
                yield self._name(parent, hex(cells(data)[0]))
            elif name == "pinctrl-0":
                groups = tuple(f"{self.paths[phandle]}/" for phandle in cells(data))
                for node, group in self.nodes.items():
                    yield from self._muxed(group) if f"{node}/".startswith(groups) else ()

    def clashes_since(self, before):
        """What has gained a user, and now has more than one."""
        return {
            resource
            for resource, users in self.users.items()
            if len(users) > 1 and users - before.users[resource]
        }
