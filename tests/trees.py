# SPDX-License-Identifier: GPL-2.0-only
import shutil
import struct

import libfdt

from host import run, setup


def linked_copy(name):
    """The newest Linux, copied afresh as hard links: add or replace files, never edit them."""
    source = setup("source.sh", "newest")
    setup("need.sh", "bc", "bison", "flex", "libssl-dev", "device-tree-compiler")
    tree = source.parents[1] / "work" / name / "linux"
    shutil.rmtree(tree, ignore_errors=True)
    tree.parent.mkdir(parents=True, exist_ok=True)
    run("cp", "-al", source, tree)
    return tree


def git_tree(tree, *paths):
    """Tracking just the folders that matter saves hashing a whole kernel."""
    run("git", "init", "-q", cwd=tree)
    run("git", "config", "user.name", "Test User", cwd=tree)
    run("git", "config", "user.email", "test@example.invalid", cwd=tree)
    run("git", "add", "-f", *paths, cwd=tree)
    run("git", "commit", "-qm", "base", cwd=tree)
    return tree


def compile_dts(tree, source, dtb, dtc="dtc"):
    includes = (f"-I{tree}/scripts/dtc/include-prefixes", f"-I{source.parent}")
    text = run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-xassembler-with-cpp", *includes, source)
    run(dtc, "-q", "-@", "-i", source.parent, "-o", dtb, stdin=text)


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


def read_nodes(dtb):
    return dict(_nodes(libfdt.Fdt(dtb.read_bytes())))


def cells(data):
    return [cell for (cell,) in struct.iter_unpack(">I", data)]


def as_source(props):
    """Properties as Board takes them."""
    return {name: f"[{data.hex(' ')}]" if data else "" for name, data in props.items()}


def node(name, props, children=""):
    lines = " ".join(f"{k} = {v};" if v else f"{k};" for k, v in props.items())
    return f"{name} {{ {lines} {children} }};"
