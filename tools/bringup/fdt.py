# SPDX-License-Identifier: GPL-2.0-only
"""Flattened device trees, as libfdt reads them. Debian's device-tree-compiler brings it."""

from ctypes import CDLL, POINTER, byref, c_char, c_char_p, c_int, c_size_t, create_string_buffer
from functools import cache

from .tree import InputError, Node, Tree

MAGIC = b"\xd0\x0d\xfe\xed"
HEADER_BYTES = 40
DEEPEST = 64  # as in the kernel


@cache
def _library() -> CDLL:
    try:
        library = CDLL("libfdt.so.1")
    except OSError:
        raise InputError("libfdt is missing; install the package device-tree-compiler") from None
    library.fdt_get_name.restype = library.fdt_strerror.restype = c_char_p
    library.fdt_getprop_by_offset.restype = POINTER(c_char)
    return library


def _why(error: int) -> str:
    return str(_library().fdt_strerror(error).decode())


def _read_properties(blob: bytes, offset: int, node: Node) -> None:
    fdt, name, size = _library(), c_char_p(), c_int()
    at = fdt.fdt_first_property_offset(blob, offset)
    while at >= 0:
        data = fdt.fdt_getprop_by_offset(blob, at, byref(name), byref(size))
        node.props[(name.value or b"").decode("latin-1")] = data[: size.value]
        at = fdt.fdt_next_property_offset(blob, at)


def read(blob: bytes) -> Tree:
    if not blob.startswith(MAGIC):
        hint = "; compile it with dtc first" * (b"/dts-v1/" in blob)
        raise InputError(f"this is no compiled device tree{hint}")
    fdt = _library()
    if len(blob) < HEADER_BYTES:
        raise InputError("the device tree is cut short")
    if error := fdt.fdt_check_full(blob, c_size_t(len(blob))):
        raise InputError(f"the device tree is damaged or cut short ({_why(error)})")

    tree, offset, depth = Tree(), 0, c_int()
    above: list[Node] = []
    while offset >= 0 and depth.value >= 0:
        name = fdt.fdt_get_name(blob, offset, None)
        if name is None or depth.value > DEEPEST:
            raise InputError("the device tree is damaged")
        del above[depth.value :]
        above.append(above[-1].child(name.decode("latin-1")) if above else tree.root)
        _read_properties(blob, offset, above[-1])
        offset = fdt.fdt_next_node(blob, offset, byref(depth))
    return tree


def apply(blob: bytes, overlay: bytes) -> bytes:
    """The tree that a bootloader would make of the two."""
    base, added = read(blob), read(overlay)
    if not added.is_overlay:
        raise InputError("this is no overlay; only the first file may be a whole device tree")

    wanted = added.root.children.get("__fixups__")
    if missing := sorted(set(wanted.props if wanted else ()) - set(base.symbols)):
        cause = "has other labels" if base.symbols else "has none; build it with DTC_FLAGS=-@"
        raise InputError(f"it needs the labels {', '.join(missing)}, but the board's tree {cause}")
    for fragment in added.root.children.values():
        if (path := fragment.text("target-path")).startswith("/") and not base.find(path):
            raise InputError(f"it changes {path}, which the board's tree does not have")

    fdt, merged = _library(), create_string_buffer(len(blob) + 4 * len(overlay))
    error = fdt.fdt_open_into(blob, merged, len(merged))
    if error := error or fdt.fdt_overlay_apply(merged, create_string_buffer(overlay)):
        raise InputError(f"the overlay does not apply ({_why(error)})")
    return merged.raw
