# SPDX-License-Identifier: GPL-2.0-only
"""From a clone, outside the checkout, to a lit panel and back."""

import re
import shutil
import textwrap

import pytest

from datasheets import PANELS
from host import ARM64, TOP, ToolError, run, setup
from installed import NAMES, edited_headers, has_the_commands, lights_by_alias
from vboard.image import copy_sources, get_kernel


@pytest.fixture(scope="module")
def built(debian, tmp_path_factory):
    """A clone, built against headers that have Ubuntu's second line in utsrelease.h."""
    folder = tmp_path_factory.mktemp("ubuntu")
    edited_headers(
        debian.kernel.kdir,
        folder / "headers",
        ["include/generated/utsrelease.h"],
        lambda text: f"{text}#define UTS_UBUNTU_RELEASE_ABI 27\n",
    )

    run("git", "clone", "-q", TOP.as_uri(), folder / "clone")
    run("make", "-j2", f"KDIR={folder}/headers", *ARM64, cwd=folder / "clone")
    return (folder / "clone").rename(folder / "built")


@pytest.fixture
def clone(built):
    """A copy for each test, at the path where it was built, so that kbuild has nothing to redo."""
    folder = built.with_name("clone")
    run("cp", "-a", built, folder)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def make(clone, tmp_path):
    common = [f"KDIR={clone.parent}/headers", f"INSTALL_MOD_PATH={tmp_path}/root", *ARM64]
    return lambda *args: run("make", "-j2", *common, *args, cwd=clone)


@pytest.fixture
def modules(debian, tmp_path):
    return tmp_path / "root/lib/modules" / debian.kernel.release


def modinfo(field, modules):
    return run("/sbin/modinfo", "-F", field, *sorted(modules.rglob("*.ko*"))).splitlines()


def test_install_and_uninstall(clone, make, modules, debian, tmp_path):
    assert sorted(str(path.relative_to(clone))[:-3] for path in clone.rglob("*.ko")) == NAMES

    output = make("install")
    assert "SSL" not in output
    assert "jobserver" not in output
    assert output.count("the modules are not signed") == 1
    assert all(f"Cauo,{panel} " in (modules / "modules.alias").read_text() for panel in PANELS)
    assert modinfo("version", modules) == [run(clone / "tools/version.sh").strip()] * 3
    assert run("git", "status", "--porcelain", cwd=clone) == ""
    lights_by_alias(debian, modules, tmp_path)
    has_the_commands(tmp_path / "root/usr/local")

    # Real modprobe, which BusyBox's is not, and the order in which it would load them
    run("cp", next(debian.kernel.modules.rglob("panel-lvds.ko*")), modules)
    where = (tmp_path / "root", debian.kernel.release)
    run("/sbin/depmod", "-b", *where)
    modprobe = ["/sbin/modprobe", "-C", where[0] / "etc/modprobe.d", "-d", where[0], "-S", where[1]]
    order = re.findall(r"([\w-]+-lvds)\.ko", run(*modprobe, "--show-depends", "panel-lvds"))
    assert order == ["panel-auo-lvds", "panel-lvds"]
    next(modules.glob("panel-lvds.ko*")).unlink()

    make("uninstall")
    assert not list(tmp_path.glob("root/**/*panel*"))
    assert not list(modules.rglob("*.ko*"))
    assert "auo" not in (modules / "modules.alias").read_text()
    assert "nothing is installed" in make("uninstall")


def test_an_earlier_install_that_is_compressed_otherwise_goes(make, modules):
    (modules / "updates").mkdir(parents=True)
    for suffix in ("", ".gz"):
        (modules / f"updates/panel-auo-edp.ko{suffix}").touch()

    make("install")
    assert sorted(path.name.split(".")[0] for path in modules.rglob("*.ko*")) == NAMES


def test_another_copy_that_would_be_loaded_is_an_error(clone, make, modules):
    (modules / "updates/dkms").mkdir(parents=True)
    shutil.copy(clone / "panel-auo-core.ko", modules / "updates/dkms")

    for target in ("install", "uninstall"):
        with pytest.raises(ToolError, match='dkms/panel-auo-core.ko is not from "make install"'):
            make(target)
    assert len(list(modules.rglob("*.ko*"))) == 1


def test_relative_root_is_taken_from_the_checkout(clone, make, debian):
    make("install", "INSTALL_MOD_PATH=build/root")

    installed = clone / "build/root/lib/modules" / debian.kernel.release / "updates"
    assert len(list(installed.iterdir())) == 3
    make("uninstall", "INSTALL_MOD_PATH=build/root")
    assert not list(installed.iterdir())


def test_modlib_only_stages_the_modules(make, tmp_path):
    make("install", f"MODLIB={tmp_path}/stage")
    assert len(list(tmp_path.glob("stage/updates/*.ko*"))) == 3

    make("uninstall", f"MODLIB={tmp_path}/stage")
    assert not list(tmp_path.rglob("*.ko*"))


def test_signing_as_the_manual_says(clone, make, modules, debian, tmp_path):
    setup("need.sh", "openssl")
    key, certificate = tmp_path / "MOK.priv", tmp_path / "MOK.der"
    request = "req -new -x509 -newkey rsa:2048 -nodes -outform DER -subj /CN=board/"
    run("openssl", *request.split(), "-keyout", key, "-out", certificate)
    for path in clone.glob("*.ko"):
        run(debian.kernel.kdir / "scripts/sign-file", "sha256", key, certificate, path)

    assert "not signed" not in make("install")
    assert modinfo("signer", modules) == ["board"] * 3


def test_missing_options_are_named(clone, make):
    with pytest.raises(ToolError, match="this kernel lacks CONFIG_OF CONFIG_DRM_PANEL;"):
        make("CONFIG_OF=", "CONFIG_DRM_PANEL=")

    for path in clone.glob("*.ko"):
        path.unlink()
    output = make("CONFIG_DRM_DISPLAY_DP_AUX_BUS=")
    warning = "not building panel-auo-edp: this kernel lacks CONFIG_DRM_DISPLAY_DP_AUX"
    assert output.count(warning) == 1
    assert sorted(path.stem for path in clone.glob("*.ko")) == [NAMES[0], NAMES[2]]

    make("clean")
    assert not list(clone.glob("*.ko"))


@pytest.mark.slow
@pytest.mark.parametrize("version", ["6.1", "newest"])
def test_source_tree_in_the_home_folder_with_its_build_elsewhere(tmp_path, version):
    """With no git history, and with the ~ left as dash leaves it."""
    kernel = get_kernel(version)
    (tmp_path / "linux").symlink_to(kernel.source)
    run("git", "clone", "-q", TOP.as_uri(), tmp_path / "copy")
    shutil.rmtree(tmp_path / "copy/.git")

    def make(*args):
        command = ["make", "-j2", "KDIR=~/linux", "INSTALL_MOD_PATH=~/root", *ARM64, *args]
        return run(*command, cwd=tmp_path / "copy", env={"HOME": str(tmp_path)})

    modules = tmp_path / "root/lib/modules" / kernel.release
    make("install", f"O={kernel.kdir}")
    assert modinfo("version", modules) == ["1.1.0"] * 3

    with pytest.raises(ToolError, match="is not built; if it was built with O="):
        make("uninstall")
    make("uninstall", f"O={kernel.kdir}")
    assert not list(modules.rglob("*.ko*"))


BUILDROOT = """
KCONFIG_ENABLE_OPT = echo $(1)=y >>.config
include panel-auo.mk
configure:
\t$(PANEL_AUO_LINUX_CONFIG_FIXUPS)
\techo $(PANEL_AUO_MODULE_MAKE_OPTS) >options
"""


@pytest.mark.slow
def test_buildroot_recipe_of_the_manual(debian, tmp_path):
    """Buildroot is not at hand, so this takes the steps that it would."""
    manual = (TOP / "Documentation/install.rst").read_text()
    recipe = re.search(r"^   PANEL_AUO_SITE =.*generic-package\)\)", manual, re.S | re.M)[0]
    recipe = textwrap.dedent(recipe).replace(8 * " ", "\t").replace("/path/to/panel-auo", str(TOP))
    (tmp_path / "panel-auo.mk").write_text(recipe + "\n")
    run("make", "-f", "-", cwd=tmp_path, stdin=BUILDROOT)

    # From a kernel that has nothing but a display driver
    config, out = tmp_path / ".config", tmp_path / "linux"
    config.write_text(config.read_text() + "CONFIG_DRM_PL111=y\n")
    kconfig = ["-C", setup("source.sh", "6.12"), f"O={out}", f"KCONFIG_ALLCONFIG={config}"]
    run("make", *kconfig, *ARM64, "allnoconfig")
    options = manual[manual.index("Always  ") : manual.index("Several of these")]
    for option in set(re.findall(r"``(\w+)``", options)) - {"DRM_DP_AUX_BUS"}:
        assert f"CONFIG_{option}=y" in (out / ".config").read_text()

    copy = copy_sources(tmp_path / "panel-auo-custom")
    debian.kernel.make(copy, (tmp_path / "options").read_text().strip(), "core/panel.o")
    version = run(TOP / "tools/version.sh").strip()
    assert f"version={version}".encode() in (copy / "core/panel.o").read_bytes()
