# SPDX-License-Identifier: GPL-2.0-only
import shutil
import struct
from dataclasses import replace

from bringup import fdt
from bringup.panels import MODELS
from bringup.port import port
from host import run, setup
from vboard.machine import compile_tree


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


def ported(board, folder):
    """A board that has another panel's node, with the overlay that panel-port makes for it."""
    tree = fdt.read(compile_tree(board, folder).read_bytes())
    return replace(board, overlay=port(tree, MODELS[board.panel]).text())


def read_nodes(dtb):
    """The enabled nodes by path, with their properties. The root's path is empty."""
    nodes = fdt.read(dtb.read_bytes()).nodes
    return {node.path.rstrip("/"): node.props for node in nodes if node.enabled}


def cells(data):
    return [cell for (cell,) in struct.iter_unpack(">I", data)]
