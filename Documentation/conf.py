# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings. "make docs" sets KERNEL_TREE, whose kernel-doc extension is used."""

import os
import sys
from pathlib import Path

tree = Path(os.environ["KERNEL_TREE"])
sys.dont_write_bytecode = True
sys.path += [str(tree / "Documentation/sphinx"), str(tree / "tools/lib/python")]

project = "panel-auo"
extensions = ["kerneldoc"]
highlight_language = "none"
html_show_copyright = False
kerneldoc_srctree = os.environ["srctree"] = str(Path(__file__).resolve().parents[1])  # noqa: SIM112
