# SPDX-License-Identifier: GPL-2.0-only
"""The schemas, the virtual board's nodes and the overlays, in a copy of the newest tree."""

import shutil

import pytest

from datasheets import EDP, LVDS, PANELS
from host import ARM64, TOP, run
from trees import linked_copy
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import PWM_BACKLIGHT, panel_timing

BINDINGS = "Documentation/devicetree/bindings"
BOARDS = {
    "imx8mp-evk-lvds": "freescale/imx8mp-evk",
    "rk3399-nanopc-t4-edp": "rockchip/rk3399-nanopc-t4",
    "rk3399-nanopc-t4-sn65dsi86": "rockchip/rk3399-nanopc-t4",
}


@pytest.fixture(scope="module")
def tree():
    tree = linked_copy("bindings")
    for schema in TOP.glob("dt-bindings/*.yaml"):
        shutil.copy(schema, tree / BINDINGS / "display/panel")
    return tree


@pytest.fixture(scope="module")
def binding_check(tree):
    make = ["make", "-j2", "-C", tree, f"O={tree.parent}/out", *ARM64]
    shutil.rmtree(tree.parent / "out" / BINDINGS, ignore_errors=True)
    return run(*make, "--no-print-directory", "dt_binding_check", "DT_SCHEMA_FILES=auo,b156")


@pytest.fixture
def validate(tree, binding_check):
    schema = tree.parent / "out" / BINDINGS / "processed-schema.json"
    return lambda dtb, *args: run("dt-validate", "-s", schema, *args, dtb)


def test_dt_binding_check(binding_check):
    assert binding_check.count(".example.dtb\n") == 2
    assert [line for line in binding_check.splitlines() if "auo,b156" in line and ":" in line] == []


def errors(validate, board, folder):
    run("dtc", "-q", "-o", folder / "board.dtb", stdin=board.device_tree())
    return validate(folder / "board.dtb", "-l", "auo,b156")


@pytest.mark.parametrize(
    "board",
    [
        *map(Board, PANELS),
        Board(EDP, {"hpd-gpios": "<&gpio 5 0>", "enable-gpios": "<&gpio 4 0>"}, aux_bus=False),
        Board(EDP, {**NO_LED_PINS, "backlight": "<&backlight>", "no-hpd": ""}, dts=PWM_BACKLIGHT),
        Board(
            LVDS,
            {"data-mapping": '"jeida-24"', "rotation": "<180>", "default-brightness": "<9>"},
            children=panel_timing((72000, 1366, 1374, 1384, 1456, 768, 771, 772, 824)),
        ),
    ],
    ids=[*PANELS, "gpios", "backlight", "timing"],
)
def test_virtual_boards_nodes_are_valid(validate, board, tmp_path):
    assert errors(validate, board, tmp_path) == ""


@pytest.mark.parametrize(
    ("panel", "props", "message"),
    [
        (EDP, {"power-supply": None}, "'power-supply' is a required property"),
        (LVDS, {"power-supply": None}, "'power-supply' is a required property"),
        (EDP, {"backlight": "<&backlight>"}, "False schema does not allow"),
        (LVDS, {"backlight": "<&backlight>"}, "False schema does not allow"),
        (LVDS, {"data-mapping": '"vesa-24"'}, "'vesa-24' is not one of"),
    ],
    ids=str,
)
def test_bad_node_fails(validate, panel, props, message, tmp_path):
    assert message in errors(validate, Board(panel, props, dts=PWM_BACKLIGHT), tmp_path)


def compile_dts(tree, source, dtb):
    includes = (f"-I{tree}/scripts/dtc/include-prefixes", f"-I{source.parent}")
    text = run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-xassembler-with-cpp", *includes, source)
    run("dtc", "-q", "-@", "-o", dtb, stdin=text)


@pytest.mark.parametrize(
    "overlay", sorted(TOP.glob("dt-bindings/overlays/*")), ids=lambda p: p.stem
)
def test_overlay_applies_and_adds_no_error(tree, validate, overlay, tmp_path):
    dtb, dtbo = tmp_path / "board.dtb", tmp_path / "panel.dtbo"
    compile_dts(tree, tree / f"arch/arm64/boot/dts/{BOARDS[overlay.stem]}.dts", dtb)
    compile_dts(tree, overlay, dtbo)
    before = validate(dtb)

    run("fdtoverlay", "-i", dtb, "-o", dtb, dtbo)
    assert b"auo,b156" in dtb.read_bytes()
    assert set(validate(dtb).splitlines()) <= set(before.splitlines())
