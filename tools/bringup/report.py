# SPDX-License-Identifier: GPL-2.0-only
"""The file that panel-report writes, which may have come by way of a terminal or a web page."""

import codecs
import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from .fdt import DEEPEST
from .tree import InputError, Node, Tree

TITLE = re.compile(r"panel-auo report (\d+)$", re.M)
FORMAT = "1"


class Device(NamedTuple):
    name: str
    driver: str  # empty if none is bound


def text_of(data: bytes) -> str:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8", errors="replace")
    return "\n".join(line.rstrip() for line in text.splitlines())


class Report:
    def __init__(self, text: str) -> None:
        *_, title = TITLE.finditer(text)
        if title[1] != FORMAT:
            raise InputError(f"this report has format {title[1]}; use a newer panel-doctor")

        self.sections: dict[str, list[str]] = defaultdict(list)
        name = ""
        for line in text[title.end() :].splitlines():
            if line == "== end":
                return
            if line.startswith("== "):
                name = line[3:]
            elif line:
                self.sections[name].append(line)
        raise InputError('the report is cut short: it has no line "== end"')

    @cached_property
    def tree(self) -> Tree:
        if not self.sections["tree"]:
            raise InputError("that machine has no device tree; run this on the board")
        tree = Tree()
        for line in self.sections["tree"]:
            found = re.fullmatch(r"(\S*)/(\S+)(?: ((?:[0-9a-f]{2})+))?", line)
            if not found or line.count("/") > DEEPEST:
                raise InputError(f"a line of the report is damaged: {line[:60]!a}")
            node = tree.root
            for name in found[1].split("/")[1:]:
                node = node.child(name)
            node.props[found[2]] = bytes.fromhex(found[3] or "")
        return tree

    @property
    def release(self) -> str:
        return " ".join(self.sections["kernel"]).split(" ")[0]

    @property
    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall(r"\d+", self.release)[:2]))

    @cached_property
    def options(self) -> set[str]:
        """Those that are on. Empty if the kernel's configuration was not found."""
        return {line.removeprefix("CONFIG_").split("=")[0] for line in self.sections["options"]}

    @cached_property
    def loaded(self) -> set[str]:
        return {line.split(" ")[0].replace("_", "-") for line in self.sections["loaded"]}

    @cached_property
    def _devices(self) -> dict[str, Device]:
        links = dict(line.partition(" ")[::2] for line in self.sections["devices"])
        folders = {
            k.removesuffix("/of_node"): v for k, v in links.items() if k.endswith("/of_node")
        }
        devices = [
            (path, Device(folder.split("/")[-1], links.get(f"{folder}/driver", "")))
            for folder, path in folders.items()
        ]
        # A controller shares its node with the I2C adapter that it makes, which has no driver.
        return dict(sorted(devices, key=lambda item: bool(item[1].driver)))

    def device(self, node: Node) -> Device | None:
        return self._devices.get(node.path)

    @property
    def knows_deferred(self) -> bool:
        return "(end)" in self.sections["deferred"]

    def deferred(self, device: Device) -> str | None:
        """Why it waits, which may be empty; None if it does not, or if that was not readable."""
        rows = (line.split(None, 1) for line in self.sections["deferred"])
        return next((" ".join(row[1:]) for row in rows if row[:1] == [device.name]), None)

    def status(self, device: Device) -> dict[str, str]:
        """The lines of our debugfs file; empty if it could not be read."""
        lines = self.sections[f"panel {device.name}"]
        return dict(line.split(": ", 1) for line in lines if ": " in line)

    def files(self, pattern: str) -> dict[str, str]:
        """The first line of each sysfs file whose path matches."""
        rows = [line.rpartition(":") for line in reversed(self.sections["files"])]
        return {path: value for path, _, value in rows if re.search(pattern, path)}

    def messages(self, device: Device) -> list[str]:
        """What drivers have logged about it."""
        said = (re.search(rf" {re.escape(device.name)}: (.*)", s) for s in self.sections["log"])
        return [found[1] for found in said if found]
