# SPDX-License-Identifier: GPL-2.0-only
"""Build the modules for a kernel, and pack them with the guest's user space."""

import lzma
import os
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from host import BITS32, BITS64, BUILD, TOP, Arch, locked, run, setup

from .controllers import REAL, Controller

SOURCES: tuple[str, ...] = (
    "Kbuild",
    "panel-auo-*.c",
    "core/*.[ch]",
    "compat/**/*",
    "kunit/*",
    "tools/version.sh",
    "tools/vboard/kernel/*",
    "tools/vboard/borrowed/*",
)
# What else an image and its snapshots are made from
PACKED: tuple[str, ...]
PACKED = ("tools/vboard/guest/*", "tools/vboard/*.py", "tools/vboard/*.dts", "tools/setup/*")
PACKED += ("tools/panel-report",)
MAINLINE: tuple[str, ...] = ("fixed", "pwm_bl", "panel-edp", "panel-lvds", "panel-simple")
MAINLINE += ("gpio-pca953x", "pwm-gpio", "pwm-cros-ec", "brd", "evdev", "uinput", "simpledrm")
MAINLINE += tuple(controller.driver for controller in REAL if not controller.borrowed)
# What borrowed/Kbuild builds, under drivers/gpu/drm. Not every kernel has each.
BORROWED: tuple[str, ...] = (
    "bridge/analogix/analogix_dp_*.[ch]",
    "bridge/analogix/anx7625.[ch]",
    "bridge/imx/imx-legacy-bridge.c",
    "bridge/of-display-mode-bridge.c",
    "bridge/parade-ps8640.c",
    "imx/**/imx-drm.h",
    "imx/**/imx-ldb.c",
)


@dataclass(frozen=True)
class Kernel:
    name: str
    kdir: Path
    binary: Path
    modules: Path
    arch: Arch = BITS64

    @property
    def release(self) -> str:
        return (self.kdir / "include/generated/utsrelease.h").read_text().split('"')[1]

    @property
    def source(self) -> Path:
        """Debian's ready-made kernel comes without it, so there it is fetched."""
        if self.name == "debian":
            return setup("source.sh", ".".join(self.release.split(".")[:2]))
        return (self.kdir / "source").resolve()

    def has(self, option: str) -> bool:
        return f"\nCONFIG_{option}=y\n" in (self.kdir / ".config").read_text()

    def make(self, folder: Path, *args: str) -> str:
        jobs = f"-j{os.cpu_count()}"
        return run("make", "-s", jobs, "-C", self.kdir, *self.arch.make, f"M={folder}", *args)


@dataclass(frozen=True)
class Image:
    kernel: Kernel
    initramfs: Path

    @property
    def snapshots(self) -> Path:
        return self.initramfs.with_name("snapshots")

    def has(self, module: str) -> bool:
        return any(self.initramfs.parent.glob(f"root/lib/modules/*/{module}.ko"))

    def runs(self, controller: Controller) -> bool:
        """Whether this kernel's driver is able to."""
        if not controller.needs:
            return True
        header, name = controller.needs
        return name in (self.kernel.source / "include" / header).read_text()


def get_kernel(name: str) -> Kernel:
    """Debian's ready-made kernel for "debian", else a version or a source tree to build.

    A version that ends in -arm is built for 32-bit ARM.
    """
    if name == "debian":
        root = setup("debian-kernel.sh", "arm64")
        return Kernel(name, root / "build", next(root.glob("boot/vmlinuz-*")), root / "lib/modules")
    version = name if "/" in name else name.removesuffix("-arm")
    arch = BITS64 if version == name else BITS32
    kdir = setup("kernel.sh", version, arch.debian)
    binary = kdir / "arch" / arch.kbuild / "boot" / arch.image
    return Kernel(kdir.name, kdir, binary, kdir / "drivers", arch)


def update(path: Path, data: bytes) -> None:
    """Write only what has changed, so that kbuild does no more than it must."""
    if not path.exists() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def copy_sources(folder: Path) -> Path:
    """Kbuild writes beside the sources, so each kernel gets a copy of them."""
    for source in (path for pattern in SOURCES for path in TOP.glob(pattern)):
        if source.is_file() and not source.name.endswith(".mod.c"):
            update(folder / source.relative_to(TOP), source.read_bytes())
    return folder


def build_modules(kernel: Kernel) -> list[Path]:
    """The test kernels' are built with W=1. What they warn of is kept in warnings.txt."""
    folder = BUILD / kernel.name / "src"
    log = folder / "warnings.txt"
    # Or a file that has not changed would not warn again.
    if log.exists() and log.read_text():
        shutil.rmtree(folder)
    copy_sources(folder)

    flags = ["W=1"] * kernel.name[0].isdigit()
    kunit = ["CONFIG_DRM_PANEL_AUO_KUNIT_TEST=m"] if kernel.has("KUNIT") else []
    output = kernel.make(folder, *flags, *kunit, "modules")
    output += kernel.make(folder / "tools/vboard/kernel", *flags, "modules")
    warnings = "".join(line for line in output.splitlines(True) if "Skipping BTF" not in line)
    log.write_text(warnings * bool(flags))
    print(warnings, end="")
    return sorted(path for path in folder.rglob("*.ko") if path.parent.name != "borrowed")


def build_borrowed(kernel: Kernel) -> list[Path]:
    """Mainline's drivers that the kernel lacks, from its own source. Call build_modules() first."""
    board = BUILD / kernel.name / "src/tools/vboard"
    drm = kernel.source / "drivers/gpu/drm"
    for source in (path for pattern in BORROWED for path in drm.glob(pattern)):
        update(board / "borrowed" / source.name, source.read_bytes())
    symbols = f"KBUILD_EXTRA_SYMBOLS={board}/kernel/Module.symvers"
    kernel.make(board / "borrowed", symbols, "modules")
    return sorted(board.glob("borrowed/*.ko"))


def _module_name(file: str) -> str:
    return file.split(".")[0].replace("-", "_")


def _install(kernel: Kernel, modules: Iterable[Path], folder: Path) -> None:
    """Copy the modules, and those of the kernel's own that they or the scenarios need."""
    known = {_module_name(path.name): path for path in kernel.modules.rglob("[!.]*.ko*")}
    ours = {_module_name(path.name): path for path in modules}
    known |= ours
    wanted = [*ours, *map(_module_name, MAINLINE)]

    folder.mkdir(parents=True)
    while wanted:
        path = known.pop(wanted.pop(), None)
        if path:
            copy = folder / path.name.removesuffix(".xz")
            data = path.read_bytes()
            copy.write_bytes(lzma.decompress(data) if path.suffix == ".xz" else data)
            # This drops a signature too. Checking that and BTF would count against mainline.
            run(f"{kernel.arch.cross}strip", "--strip-debug", "-R", ".BTF", copy)
            depends = run("/sbin/modinfo", "-F", "depends", copy).strip()
            wanted += map(_module_name, depends.split(","))


def cpio(folder: Path) -> bytes:
    names = "\n".join(str(path.relative_to(folder)) for path in sorted(folder.rglob("*")))
    command = ["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"]
    return subprocess.check_output(command, cwd=folder, input=names.encode())


def pack(kernel: Kernel, modules: Iterable[Path], folder: Path) -> Image:
    """Make an initramfs in `folder`. Of two modules with one name, the later is used."""
    root = folder / "root"
    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree(setup("guest.sh", kernel.arch.debian), root, symlinks=True)

    guest = TOP / "tools/vboard/guest"
    shutil.copy(guest / "init", root)
    shutil.copy(TOP / "tools/panel-report", root / "bin")
    flags = ("-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror", "-I/usr/include/libdrm")
    for name in ("blink", "keys", "walk"):
        run(
            f"{kernel.arch.cross}gcc",
            *flags,
            "-o",
            root / "bin" / name,
            guest / f"{name}.c",
            guest / "kms.c",
        )

    _install(kernel, modules, root / "lib/modules" / kernel.release)
    run("/sbin/depmod", "-b", root, kernel.release)

    image = Image(kernel, folder / "initramfs.cpio")
    shutil.rmtree(image.snapshots, ignore_errors=True)
    image.initramfs.write_bytes(cpio(root))
    return image


def repack(image: Image, modules: Iterable[Path], folder: Path) -> Image:
    """The same board, with other panel drivers."""
    board = (BUILD / image.kernel.name / "src/tools/vboard/kernel").glob("*.ko")
    return pack(image.kernel, [*board, *modules], folder)


def pack_if_changed(kernel: Kernel, modules: list[Path], folder: Path) -> Image:
    """An image that is not packed again keeps its snapshots too."""
    inputs = [kernel.binary, *modules, *(path for glob in PACKED for path in TOP.glob(glob))]
    inputs += kernel.modules.rglob("*.ko") if kernel.name.startswith("own-") else ()
    stamp, wanted = folder / "inputs", str([(path, path.stat().st_mtime_ns) for path in inputs])
    if not stamp.exists() or stamp.read_text() != wanted:
        stamp.unlink(missing_ok=True)
        pack(kernel, modules, folder)
        stamp.write_text(wanted)
    return Image(kernel, folder / "initramfs.cpio")


def get_image(name: str, borrow: bool = False) -> Image:
    kernel = get_kernel(name)
    folder = BUILD / kernel.name / ("image-borrowed" if borrow else "image")
    print(f"Building the modules for Linux {kernel.release}", flush=True)

    with locked(folder.parent):
        modules = build_modules(kernel) + (build_borrowed(kernel) if borrow else [])
        return pack_if_changed(kernel, modules, folder)
