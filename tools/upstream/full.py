# SPDX-License-Identifier: GPL-2.0-only
"""The full series: these drivers, as they would sit in the kernel's tree."""

import json
import re

from host import TOP

from .series import Series, message
from .tables import panels

PANELS = "drivers/gpu/drm/panel"
DRIVER = f"{PANELS}/auo"
BINDINGS = "Documentation/devicetree/bindings/display/panel"
MANUAL = "Documentation/gpu/panel-auo"
PAGES = ("edp", "lvds", "backlight", "debugging", "internals")
SECTION = "DRM DRIVER FOR AUO NOTEBOOK PANELS"
SPDX = "# SPDX-License-Identifier: GPL-2.0-only\n"

# What the sources use and an older tree lacks.
NEEDS = {
    "include/drm/drm_of.h": "drm_of_get_panel_orientation",
    "include/drm/drm_panel.h": "int devm_drm_panel_add(",
}


def _ours(file: str) -> str:
    return (TOP / file).read_text()


def _maintain(series: Series, line: str) -> None:
    """Add a line to our entry. F: and K: lines sort as MAINTAINERS wants them."""
    before, after = series.read("MAINTAINERS").split(f"{SECTION}\n")
    entry, rest = after.split("\n\n", 1)
    lines = [*entry.splitlines(), line]
    entry = "\n".join(lines[:3] + sorted(lines[3:]))
    series.files["MAINTAINERS"] = f"{before}{SECTION}\n{entry}\n\n{rest}"


def _wire_up(series: Series, symbol: str) -> None:
    """Add one symbol's part of our Kconfig and Kbuild."""
    entry = next(e for e in _ours("Kconfig").split("\n\n") if e.startswith(f"config {symbol}\n"))
    rule = next(line for line in _ours("Kbuild").splitlines() if f"(CONFIG_{symbol})" in line)
    series.append(f"{DRIVER}/Kconfig", f"\n{entry.rstrip()}\n")
    series.append(f"{DRIVER}/Makefile", f"{rule}\n")


def _add_bindings(series: Series) -> None:
    series.refuse("MAINTAINERS", SECTION)
    series.insert(
        "MAINTAINERS",
        r"^(DRM DRIVER FOR .*)$",
        lambda other: other.upper() > SECTION,
        f"{SECTION}\nM:\t{series.submitter}\nL:\tdri-devel@lists.freedesktop.org\n"
        "S:\tMaintained\n\n",
    )

    maintainer = str(series.submitter)
    if not re.fullmatch(r"\w[\w .<>@+'-]*", maintainer):
        maintainer = json.dumps(maintainer, ensure_ascii=False)
    for link, title in (("edp", "eDP"), ("lvds", "LVDS")):
        found = panels(link)
        file = f"{found[0].compatible}.yaml"
        text = re.sub(
            r"(?<=maintainers:\n  - ).*", lambda _: maintainer, _ours(f"dt-bindings/{file}")
        )
        series.create(f"{BINDINGS}/{file}", text)
        if "const: panel-lvds" in text:
            # The generic binding passes over the panels that have one of their own.
            series.insert(
                f"{BINDINGS}/panel-lvds.yaml",
                r"^ {12}- ([\w,.-]+)$",
                lambda other: other > "auo,",
                f"{' ' * 12}- {found[0].compatible}\n",
            )
        _maintain(series, f"F:\t{BINDINGS}/{file}")
        series.commit(message("binding", link=title, models=", ".join(p.model for p in found)))


def _add_core(series: Series) -> None:
    kbuild = _ours("Kbuild")
    objects = kbuild[kbuild.index("panel-auo-core-y") : kbuild.index("obj-")]
    for path in sorted(TOP.glob("core/*.[ch]")):
        series.create(f"{DRIVER}/core/{path.name}", path.read_text())

    series.create(f"{DRIVER}/Kconfig", SPDX)
    series.create(f"{DRIVER}/Makefile", f"{SPDX}\n{objects}")
    _wire_up(series, "DRM_PANEL_AUO_CORE")
    series.insert(
        f"{PANELS}/Kconfig",
        r"^config DRM_PANEL_(\w+)",
        lambda other: other > "AUP",
        f'source "{DRIVER}/Kconfig"\n\n',
    )
    series.insert(
        f"{PANELS}/Makefile",
        r"^obj-\$\(CONFIG_DRM_PANEL_(\w+)",
        lambda other: other > "AUO_CORE",
        "obj-$(CONFIG_DRM_PANEL_AUO_CORE) += auo/\n",
    )
    _maintain(series, f"F:\t{DRIVER}/*")
    _maintain(series, f"F:\t{DRIVER}/core/")
    series.commit(message("core"))


def _add_driver(series: Series, link: str) -> None:
    series.create(f"{DRIVER}/panel-auo-{link}.c", _ours(f"panel-auo-{link}.c"))
    _wire_up(series, f"DRM_PANEL_AUO_{link.upper()}")
    _maintain(series, "K:\t" + "|".join(re.escape(panel.compatible) for panel in panels(link)))
    series.commit(message(link))


def _add_tests(series: Series) -> None:
    for path in sorted((TOP / "kunit").glob("panel-auo-test*.[ch]")):
        if not path.name.endswith(".mod.c"):
            series.create(f"{DRIVER}/kunit/{path.name}", path.read_text())
    series.create(f"{DRIVER}/kunit/.kunitconfig", _ours("kunit/.kunitconfig"))
    series.create(f"{DRIVER}/kunit/Makefile", _ours("kunit/Kbuild"))
    _wire_up(series, "DRM_PANEL_AUO_KUNIT_TEST")
    _maintain(series, f"F:\t{DRIVER}/kunit/")
    series.commit(message("kunit", folder=f"{DRIVER}/kunit"))


def _add_manual(series: Series) -> None:
    for page in PAGES:
        text = _ours(f"Documentation/{page}.rst")
        series.create(f"{MANUAL}/{page}.rst", text.replace("doc:: core", f"doc:: {DRIVER}/core"))
    series.create(
        f"{MANUAL}/index.rst",
        ".. SPDX-License-Identifier: GPL-2.0-only\n\nAUO notebook panels\n===================\n\n"
        ".. toctree::\n   :maxdepth: 1\n\n" + "".join(f"   {page}\n" for page in PAGES),
    )
    series.insert(
        "Documentation/gpu/drivers.rst",
        r"^   (\w[\w/-]*)$",
        lambda other: other > "panel-auo",
        "   panel-auo/index\n",
    )
    _maintain(series, f"F:\t{MANUAL}/")
    series.commit(message("manual"))


def _benchmark() -> str:
    """The figures, from the one place where they stand."""
    block = _ours("Documentation/benchmark.rst").split(".. code-block:: none\n\n")[1]
    # Whoever reads this cover letter has not been sent the generic series.
    return re.sub(r".* \+ series .*\n", "", re.split(r"\n\n(?=\S)", block)[0])


def build(series: Series) -> str:
    """Add the commits, and return the cover letter."""
    for file, text in NEEDS.items():
        series.require(file, text)

    _add_bindings(series)
    _add_core(series)
    _add_driver(series, "edp")
    _add_driver(series, "lvds")
    _add_tests(series)
    _add_manual(series)
    return message("full-cover", benchmark=_benchmark(), disclosure=message("disclosure"))
