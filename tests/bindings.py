# SPDX-License-Identifier: GPL-2.0-only
"""The newest Linux's bindings with ours among them, and checking a device tree against them."""

import shutil
from functools import cache

import dtschema

from bringup import fdt
from host import ARM64, TOP, locked, run, setup
from trees import linked_copy

BINDINGS = "Documentation/devicetree/bindings"


def _work():
    return setup("source.sh", "newest").parents[1] / "work/bindings"


def binding_check():
    """What dt_binding_check printed. It is run again only if a schema has changed."""
    ours, out = sorted(TOP.glob("dt-bindings/*.yaml")), _work() / "out"
    wanted = str(setup("source.sh", "newest")) + "".join(path.read_text() for path in ours)
    stamp, log = out / "ours.txt", out / "log.txt"
    with locked(out):
        if not stamp.exists() or stamp.read_text() != wanted:
            tree = linked_copy("bindings")
            for schema in ours:
                shutil.copy(schema, tree / BINDINGS / "display/panel")
            # The generic binding has a list of the panels that have one of their own.
            edit = r"/^ *- advantech,idk-2121wr$/{p;s/advantech.*/auo,b156xtn04.3/}"
            run("sed", "-i", edit, tree / BINDINGS / "display/panel/panel-lvds.yaml")
            shutil.rmtree(out / BINDINGS, ignore_errors=True)
            make = ["make", "-j2", "--no-print-directory", "-C", tree, f"O={out}", *ARM64]
            log.write_text(run(*make, "dt_binding_check", "DT_SCHEMA_FILES=auo,b156"))
            stamp.write_text(wanted)
    return log.read_text()


@cache
def _validator():
    binding_check()
    return dtschema.DTValidator([str(_work() / "out" / BINDINGS / "processed-schema.json")])


def errors(blob, paths):
    """What all the bindings say of these nodes, as far as the tree has them."""
    found, decoded = set(), _validator().decode_dtb(blob)[0]
    for path in paths:
        node = decoded
        for name in path.split("/")[1:]:
            node = node.get(name, {})
        named = {**node, "$nodename": [path.rpartition("/")[2]]}
        for error in _validator().iter_errors(named) if node else ():
            found.add(f"{path}: {error.message}")
    return found


def new_errors(before, after):
    """Of each enabled node that an overlay has changed, and of the device that it is part of."""
    old = {node.path: node.props for node in fdt.read(before).nodes}
    changed = [node for node in fdt.read(after).nodes if old.get(node.path) != node.props]
    nodes = {n for node in changed for n in (node, node.parent, node.device) if n.parent}
    paths = [node.path for node in nodes if node.enabled]
    found = errors(after, paths)
    return found and found - errors(before, paths)
