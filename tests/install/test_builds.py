# SPDX-License-Identifier: GPL-2.0-only
"""The sources build with no warning wherever a user is likely to take them."""

import re
import shutil

import pytest

from host import ARM32, ARM64, BUILD, CROSS32, TOP, ToolError, run, setup
from installed import NAMES
from vboard.image import copy_sources, get_image, get_kernel

OBJECTS = [f"{name}.o" for name in NAMES]


def build(kdir, folder, *args):
    """What kbuild printed."""
    output = run("make", "-s", "-j2", "-C", kdir, f"M={copy_sources(folder)}", "W=1", *args)
    return [line for line in output.splitlines() if "Skipping BTF" not in line]


def prepared(name, version, off, *args):
    """A kernel that is ready to compile against: the test kernel, less some options."""
    kernel = get_kernel(version)
    out = kernel.kdir.with_name(name)
    out.mkdir(exist_ok=True)
    config = (kernel.kdir / ".config").read_text()
    (out / ".config").write_text(config + "".join(f"# CONFIG_{o} is not set\n" for o in off))
    make = ["make", "-s", "-j2", "-C", setup("source.sh", version), f"O={out}", *ARM64, *args]
    run(*make, "olddefconfig")
    run(*make, "modules_prepare")
    assert not re.search(rf"^CONFIG_({'|'.join(off)})=", (out / ".config").read_text(), re.M)
    return out


@pytest.mark.parametrize("version", ["6.1", "6.12", "newest"])
def test_arm64(version):
    """The modules that the scenarios load."""
    kernel = get_image(version).kernel

    assert (BUILD / kernel.name / "src/warnings.txt").read_text() == ""


@pytest.mark.slow
def test_arm32(tmp_path):
    kdir = setup("debian-kernel.sh", "armhf") / "build"

    assert build(kdir, tmp_path, *ARM32, *OBJECTS) == []

    # Debian's modpost cannot cross to 32 bits, so look for a 64-bit division here.
    known = {line.split()[1] for line in (kdir / "Module.symvers").read_text().splitlines()}
    known |= set(run(f"{CROSS32}nm", "-j", "--defined-only", OBJECTS[0], cwd=tmp_path).split())
    for name in OBJECTS:
        assert set(run(f"{CROSS32}nm", "-ju", name, cwd=tmp_path).split()) - known <= {
            "__this_module"
        }


@pytest.mark.slow
def test_clang(tmp_path):
    setup("need.sh", "clang", "lld", "llvm")
    kdir = prepared("clang", "6.12", ["KASAN"], "LLVM=1")

    assert build(kdir, tmp_path, *ARM64, "LLVM=1", *OBJECTS) == []
    assert b"clang version" in (tmp_path / OBJECTS[0]).read_bytes()


@pytest.mark.slow
def test_without_pm_pwm_regulators_debugfs_and_tracing(tmp_path):
    off = ["PM", "SUSPEND", "HIBERNATION", "PWM", "REGULATOR"]
    off += ["DEBUG_KMEMLEAK", "DEBUG_FS", "FTRACE"]
    kdir = prepared("no-pm", "newest", off)
    # Nothing in this kernel selects what the eDP driver needs, since panel-edp needs PM.
    helpers = ["DRM_DISPLAY_DP_HELPER", "DRM_DISPLAY_DP_AUX_BUS"]

    assert build(kdir, tmp_path, *ARM64, *(f"CONFIG_{o}=m" for o in helpers), *OBJECTS) == []


def test_missing_headers_are_named(tmp_path):
    with pytest.raises(ToolError, match=f"no kernel headers in {tmp_path}; install linux-headers"):
        run("make", f"KDIR={tmp_path}", cwd=TOP)


@pytest.mark.parametrize("version", ["4.19", "5.10", "6.0"])
def test_old_headers_get_one_line(tmp_path, debian, version):
    shutil.copy(TOP / "Makefile", copy_sources(tmp_path))
    major, minor = version.split(".")
    old = (f"VERSION={major}", f"PATCHLEVEL={minor}", "CONFIG_DRM_DISPLAY_DP_HELPER=")

    with pytest.raises(ToolError) as error:
        run("make", "-s", f"KDIR={debian.kernel.kdir}", *ARM64, *old, cwd=tmp_path)
    [line] = [line for line in str(error.value).splitlines() if not line.startswith("make")]
    assert f"Linux 6.1 or later is needed; these headers are for {version}." in line
