# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's drivers with the generic series of make patches, built for the virtual board."""

from collections.abc import Mapping
from pathlib import Path

from host import locked
from upstream.generic import mend_drivers
from upstream.series import Series, Submitter

from .image import Image, pack_if_changed, update


def mended_sources(tree: Path) -> dict[str, str]:
    """The C files that the series changes in this tree, by name. Nothing is written."""
    series = Series(tree, Path(), Submitter("", "", signs_off=False))
    mend_drivers(series)
    return {Path(name).name: text for name, text in series.files.items() if name.endswith(".c")}


def with_sources(image: Image, sources: Mapping[str, str], folder: Path) -> Image:
    """The same image, with these in place of the kernel's modules. It is kept between runs."""
    source = folder / "src"
    objects = " ".join(name.removesuffix(".c") + ".o" for name in sources)

    with locked(folder):
        for name, text in {**sources, "Kbuild": f"obj-m += {objects}\n"}.items():
            update(source / name, text.encode())
        image.kernel.make(source, "modules")

        modules = sorted(image.initramfs.parent.glob("root/lib/modules/*/*.ko"))
        modules += [(source / name).with_suffix(".ko") for name in sources]
        return pack_if_changed(image.kernel, modules, folder)


def with_series(image: Image) -> Image:
    folder = image.initramfs.parent
    sources = mended_sources(image.kernel.source)
    return with_sources(image, sources, folder.with_name(f"{folder.name}-series"))
