# SPDX-License-Identifier: GPL-2.0-only
"""Which node of a device tree uses which pin, PWM and bus address."""

import re
import struct
from collections import defaultdict

import libfdt

EDID_ADDRESS = 0x50


def _nodes(fdt, offset=0, path=""):
    """The enabled nodes, with their properties."""
    props, at = {}, fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
    while at >= 0:
        prop = fdt.get_property_by_offset(at)
        props[prop.name] = bytes(prop)
        at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
    if props.get("status", b"okay\0") != b"okay\0":
        return
    yield path, props
    at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
    while at >= 0:
        yield from _nodes(fdt, at, f"{path}/{fdt.get_name(at)}")
        at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)


def _cells(data):
    return [cell for (cell,) in struct.iter_unpack(">I", data)]


class Claims:
    """`users` maps a resource like "gpio1 5" to the nodes that use it."""

    def __init__(self, dtb, linux):
        self.linux = linux
        self.nodes = dict(_nodes(libfdt.Fdt(dtb.read_bytes())))
        self.paths = {_cells(p["phandle"])[0]: n for n, p in self.nodes.items() if "phandle" in p}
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
        cells = _cells(data)
        while cells:
            provider = self.paths.get(cells.pop(0))
            if provider:
                yield self._name(provider, cells[0])
                del cells[: _cells(self.nodes[provider][count])[0]]

    def _muxed(self, group):
        """The pins of a pinctrl group, as GPIOs, for the three families that we have boards of."""
        cells = _cells(group.get("rockchip,pins", b""))
        yield from (f"gpio{bank} {pin}" for bank, pin in zip(cells[::4], cells[1::4], strict=True))
        for register in _cells(group.get("fsl,pins", b""))[::6]:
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
                yield self._name(parent, _cells(data)[0])
            elif re.fullmatch(r"(.*-)?(?<!nr-)gpios?", name):
                yield from self._specifiers(data, "#gpio-cells")
            elif name == "interrupts-extended":
                yield from self._specifiers(data, "#interrupt-cells")
            elif name == "interrupts" and "interrupt-parent" in props:
                yield self._name(self.paths[_cells(props["interrupt-parent"])[0]], _cells(data)[0])
            elif name == "pwms":
                yield from self._specifiers(data, "#pwm-cells")
            elif name == "ddc-i2c-bus":
                yield self._name(self.paths[_cells(data)[0]], hex(EDID_ADDRESS))
            elif name == "reg" and re.search(r"/i2c@\w+$", parent):
                yield self._name(parent, hex(_cells(data)[0]))
            elif name == "pinctrl-0":
                groups = tuple(f"{self.paths[phandle]}/" for phandle in _cells(data))
                for node, group in self.nodes.items():
                    yield from self._muxed(group) if f"{node}/".startswith(groups) else ()

    def clashes_since(self, before):
        """What has gained a user, and now has more than one."""
        return {
            resource
            for resource, users in self.users.items()
            if len(users) > 1 and users - before.users[resource]
        }
