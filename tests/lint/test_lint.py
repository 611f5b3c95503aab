# SPDX-License-Identifier: GPL-2.0-only
import re
from concurrent.futures import ThreadPoolExecutor
from graphlib import TopologicalSorter

import pytest

from host import BUILD, CROSS, TOP, run, setup
from trees import git_tree, linked_copy
from vboard.image import build_modules, get_kernel

FILES = run("git", "ls-files", "-co", "--exclude-standard", cwd=TOP).splitlines()
KERNEL_STYLE = [name for name in FILES if name.endswith((".c", ".h", ".dts", ".dtso", "Kconfig"))]


def test_checkpatch():
    # It reads the licences, and which CamelCase names exist, through git.
    tree = git_tree(linked_copy("checkpatch"), "LICENSES", "include/uapi/drm")
    # The virtual board's compatibles have no bindings, and ours are not in that tree.
    command = ["scripts/checkpatch.pl", "--strict", "--terse", "--ignore=UNDOCUMENTED_DT_STRING"]

    compat = [TOP / name for name in KERNEL_STYLE if name.startswith("compat/")]
    rest = [TOP / name for name in KERNEL_STYLE if TOP / name not in compat]
    parts = rest[::2], rest[1::2], ["--ignore=LINUX_VERSION_CODE", *compat]

    with ThreadPoolExecutor() as pool:
        assert set(pool.map(lambda part: run(*command, "--file", *part, cwd=tree), parts)) == {""}


def test_layout():
    def text(name):
        return (TOP / name).read_text()

    links = ["panel-auo-edp.c", "panel-auo-lvds.c"]
    assert [name for name in FILES if re.fullmatch(r"[^/]*\.[ch]|\.checkpatch.*", name)] == links
    for name in links:
        assert re.findall(r'#include "(.*)"', text(name)) == ["core/link.h"]

    # Each part owns its state, and the core knows no link.
    code = {
        n: re.sub(r'/\*.*?\*/|".*?"', "", text(n), flags=re.S)
        for n in KERNEL_STYLE
        if n.startswith(("core/", "kunit/"))
    }

    def having(pattern):
        return sorted(name for name in code if re.search(pattern, code[name]))

    assert having(r"\bseq(->|\.(?![ch]\b))\w") == ["core/seq.c"]
    assert having(r"struct auo_panel\b") == ["core/panel.c", "core/panel.h", "core/pm.c"]
    assert having(r"pm_runtime|drm_dp_|vedid|wait_hpd") == []
    assert [name for name in KERNEL_STYLE if re.search(r'\w\\0[\w*"]', text(name))] == []
    assert "vb_glass" not in text("tools/vboard/kernel/recorder.c")
    for name in FILES:
        assert not (name.startswith("tools/upstream/") and "from vboard" in text(name))


def symbols_of(path, which):
    return set(run(f"{CROSS}nm", "-jg", which, path).split()) - {"__this_module"}


def test_sparse(tmp_path):
    """On 6.12, because 7.3 skips a sparse as old as Debian 12's."""
    setup("need.sh", "sparse")
    kernel = get_kernel("6.12")
    build_modules(kernel)
    source = BUILD / kernel.name / "src"
    (tmp_path / "Kbuild").write_text("obj-m += canary.o\n")
    (tmp_path / "canary.c").write_text("int *canary(void);\nint *canary(void) { return 0; }\n")

    output = kernel.make(source, "C=2", "W=1", "CONFIG_DRM_PANEL_AUO_KUNIT_TEST=m", "modules")
    output += kernel.make(source / "tools/vboard/kernel", "C=2", "W=1", "modules")
    output += kernel.make(source / "tools/vboard/borrowed", "C=2", "W=1", "rockchip.o")
    output += kernel.make(tmp_path, "C=2", "canary.o")
    assert len(output.splitlines()) == 1, output
    assert "canary.c" in output
    assert "plain integer as NULL pointer" in output

    # While the objects are at hand: no two files of a module need each other.
    for folder in ("core", "tools/vboard/kernel"):
        objects = [p for p in (source / folder).glob("*.o") if p.with_suffix(".c").exists()]
        symbols = {p.name: (symbols_of(p, "--defined-only"), symbols_of(p, "-u")) for p in objects}
        needs = {a: {b for b in symbols if symbols[a][1] & symbols[b][0]} for a in symbols}
        assert any(needs.values())
        TopologicalSorter(needs).prepare()


def test_shellcheck():
    setup("need.sh", "shellcheck")
    endings = (".sh", "/init", ".ci/run", "/panel-report")
    scripts = [name for name in FILES if name.endswith(endings)]

    assert run("shellcheck", "-x", *scripts, cwd=TOP) == ""


@pytest.mark.parametrize(
    "command",
    [
        "ruff check",
        "ruff format --check",
        "mypy tools/panel-check tools/panel-doctor tools/panel-port tools Documentation/conf.py",
    ],
)
def test_python(command):
    assert run(*command.split(), cwd=TOP).startswith(("All checks", "Success", *"123456789"))


def test_manual_builds_with_no_warning():
    assert run("make", "-s", "docs", cwd=TOP) == "Manual: build/html/index.html\n"
    assert "auo_seq_enable" in (TOP / "build/html/internals.html").read_text()
