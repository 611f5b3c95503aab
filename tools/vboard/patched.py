# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's drivers with the generic series of make patches, built for the virtual board."""

from collections.abc import Mapping
from pathlib import Path

from host import locked
from upstream.generic import mend_drivers
from upstream.series import Series, Submitter

from .image import Image, pack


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
        source.mkdir(exist_ok=True)
        for name, text in {**sources, "Kbuild": f"obj-m += {objects}\n"}.items():
            if not (source / name).exists() or (source / name).read_text() != text:
                (source / name).write_text(text)
        image.kernel.make(source, "modules")

        modules = [(source / name).with_suffix(".ko") for name in sources]
        stamp = folder / "inputs"
        wanted = str([path.stat().st_mtime_ns for path in (image.initramfs, *modules)])
        if not stamp.exists() or stamp.read_text() != wanted:
            stamp.unlink(missing_ok=True)
            others = image.initramfs.parent.glob("root/lib/modules/*/*.ko")
            pack(image.kernel, [*others, *modules], folder)
            stamp.write_text(wanted)
    return Image(image.kernel, folder / "initramfs.cpio")


def with_series(image: Image) -> Image:
    folder = image.initramfs.parent
    sources = mended_sources(image.kernel.source)
    return with_sources(image, sources, folder.with_name(f"{folder.name}-series"))
