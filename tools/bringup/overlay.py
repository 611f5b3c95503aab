# SPDX-License-Identifier: GPL-2.0-only
"""Writing an overlay's source, which needs no preprocessor. Text from a tree stays text."""

import re
import struct
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .tree import InputError, Node, count_property

NAME = re.compile(r"[A-Za-z0-9,._+*#?@/-]+")  # of a property, or a path
TEXTS = re.compile(rb"([ -~\x80-\xff\t\n]+\0)+")
TEXT_NAMES = re.compile(r"compatible|label|status|data-mapping|rockchip,output|.*-names?")
WIDTH = 88

# A property's bytes as the board's tree would hold them, or its source as we have written it.
Value = bytes | str


@dataclass
class Block:
    props: dict[str, Value] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)  # by property
    children: dict[str, "Block"] = field(default_factory=dict)  # by name, with any label

    def child(self, name: str) -> "Block":
        return self.children.setdefault(name, Block())


def _comment(text: str) -> str:
    """Nothing in it can end the comment, or the line."""
    plain = "".join(c if " " <= c <= "~" and c != "\\" else "?" for c in text)
    return plain.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?")


def _quoted(text: bytes) -> str:
    safe = (chr(c) if 32 <= c < 127 and chr(c) not in '"\\?' else f"\\{c:03o}" for c in text)
    return f'"{"".join(safe)}"'


def _checked(name: str) -> str:
    if not NAME.fullmatch(name) or "*" in name:
        raise InputError(f"{name!a} is not a name that an overlay can use")
    return name


def _references(context: Node, name: str, data: bytes) -> str:
    """By label. A tree with no labels gets phandles, which hold for that very file."""
    holder = Node(context.tree, None, "")
    holder.props[name] = data
    groups = []
    for node, phandle, args in holder.references(name):
        if node and node.path in node.tree.labels:
            first = str(node)
        else:
            first = f"{phandle:#x}" + (f" /* {_comment(node.path)} */" if node else "")
        groups.append(f"<{' '.join([first, *map(str, args)])}>")
    return ", ".join(groups)


def source_of(context: Node, name: str, value: Value) -> str:
    """A property as a line of source. `context` is any node of the board's tree."""
    if isinstance(value, str):
        text = value
    elif not value:
        return f"{_checked(name)};"
    elif TEXT_NAMES.fullmatch(name) and TEXTS.fullmatch(value):
        text = ", ".join(map(_quoted, value.split(b"\0")[:-1]))
    elif len(value) % 4:
        text = f"[{value.hex(' ')}]"
    elif count_property(name) is not None:
        text = _references(context, name, value)
    else:
        numbers = " ".join(str(cell) for (cell,) in struct.iter_unpack(">I", value))
        text = "<" + "\n\t".join(textwrap.wrap(numbers, WIDTH - 32)) + ">"
    return f"{_checked(name)} = {text};"


def _paragraphs(texts: Sequence[str], width: int) -> list[str]:
    """The lines of a comment. A word is never broken, as it may be a path."""
    wrap = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False).wrap
    lines = [line for text in texts for line in ["", *wrap(_comment(text))]][1:]
    if len(lines) == 1:
        return [f"/* {lines[0]} */"]
    return ["/*", *(f" * {line}".rstrip() for line in lines), " */"]


class Overlay:
    def __init__(self) -> None:
        self.header: list[str] = []
        self.blocks: dict[Node, Block] = {}

    def at(self, node: Node) -> Block:
        return self.blocks.setdefault(node, Block())

    def _lines(self, context: Node, head: str, block: Block, depth: int = 1) -> Iterator[str]:
        body = []
        for name, value in block.props.items():
            if name in block.remarks:
                body += _paragraphs([block.remarks[name]], WIDTH - 8 * depth)
            body += source_of(context, name, value).splitlines()
        for name, child in block.children.items():
            body += [""] * bool(body)
            body += self._lines(context, name, child, depth + 1)
        yield from (f"{head} {{", *(f"\t{line}".rstrip() for line in body), "};")

    def text(self) -> str:
        lines = [*_paragraphs(self.header, WIDTH), "", "/dts-v1/;", "/plugin/;"]
        for node, block in self.blocks.items():
            _checked(node.path)
            if block.props or block.children:
                lines += ["", *self._lines(node, str(node), block)]
        return "\n".join(lines) + "\n"
