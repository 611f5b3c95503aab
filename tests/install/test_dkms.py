# SPDX-License-Identifier: GPL-2.0-only
"""The .deb's sources through DKMS itself, in folders of the test's own."""

import re
import subprocess

import pytest

from host import TOP, run, setup
from installed import edited_headers, has_the_commands, lights_by_alias

SKIPPED = 77


@pytest.fixture
def dkms(tmp_path):
    """Runs DKMS for one kernel, and returns its exit status."""
    setup("need.sh", "dkms")
    run("tools/make-deb.sh", tmp_path, cwd=TOP)
    [deb] = tmp_path.glob("*.deb")
    run("dpkg-deb", "-x", deb, tmp_path)
    version = run("dpkg-deb", "-f", deb, "Version").strip()
    (tmp_path / "state").mkdir()

    def call(action, release, kdir):
        (tmp_path / "lib/modules" / release).mkdir(parents=True, exist_ok=True)
        command = [
            *("/usr/sbin/dkms", action, f"panel-auo/{version}", "--no-depmod"),
            *("-k", f"{release}/aarch64", "--kernelsourcedir", kdir),
            *("--sourcetree", tmp_path / "usr/src", "--dkmstree", tmp_path / "state"),
            *("--installtree", tmp_path / "lib/modules"),
        ]
        return subprocess.run(command, check=False).returncode

    return call


def without(option, debian, folder):
    """Debian's headers, less an option."""
    line = re.compile(rf"^CONFIG_{option}=.*\n", re.M)
    names = [".config", "include/config/auto.conf"]
    return edited_headers(debian.kernel.kdir, folder, names, lambda text: line.sub("", text))


@pytest.mark.slow
def test_deb_lights_a_panel(dkms, debian, tmp_path):
    assert dkms("install", debian.kernel.release, debian.kernel.kdir) == 0
    lights_by_alias(debian, tmp_path / "lib/modules", tmp_path)


def test_deb_has_the_commands(dkms, tmp_path):
    has_the_commands(tmp_path / "usr")
    assert "pre: panel-auo-lvds" in (tmp_path / "lib/modprobe.d/panel-auo.conf").read_text()


def test_each_option_that_the_build_insists_on_is_a_skip(dkms, debian, tmp_path):
    text = (TOP / "compat/compat.mk").read_text()
    options = re.findall(r"\w+", re.search(r"auo-lacks := \$\(call auo-unset,([^)]*)", text)[1])

    assert "DRM_PANEL" in options
    for option in options:
        kdir = without(option, debian, tmp_path / option)
        assert dkms("build", debian.kernel.release, kdir) == SKIPPED, option


def test_only_a_kernel_before_6_1_is_a_skip(dkms, tmp_path):
    """With no headers, the others get as far as to miss those."""
    old = ["4.19.0-27-arm64", "5.15.0-1055-raspi", "6.0.19"]
    new = ["6.1.0", "6.10.3-rockchip64", "7.0.0-rc1", "10.0.0"]

    assert [name for name in old + new if dkms("build", name, tmp_path / "none") == SKIPPED] == old


@pytest.mark.slow
def test_kernel_with_no_dp_helpers_gets_the_lvds_driver(dkms, debian, tmp_path):
    kdir = without("DRM_DISPLAY_DP_HELPER", debian, tmp_path / "headers")

    assert dkms("install", debian.kernel.release, kdir) == 0
    installed = (tmp_path / "lib/modules").rglob("*.ko*")
    assert sorted(path.name.split(".")[0] for path in installed) == [
        "panel-auo-core",
        "panel-auo-lvds",
    ]
