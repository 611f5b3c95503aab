# SPDX-License-Identifier: GPL-2.0-only
"""The schemas, the virtual board's nodes and the overlays, in a copy of the newest tree."""

import shutil

import pytest

from claims import Claims
from datasheets import EDP, LVDS, PANELS
from host import ARM64, TOP, run
from trees import compile_dts, linked_copy
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import PWM_BACKLIGHT, panel_timing

BINDINGS = "Documentation/devicetree/bindings"
PORTED = {
    "brightness-levels": "<5 20 100>",
    "num-interpolated-steps": "<1024>",
    "default-brightness-level": "<2000>",
    "post-pwm-on-delay-ms": "<100>",
    "pwm-off-delay-ms": "<50>",
}
OLD_BACKLIGHT = '/ { old: backlight { status = "disabled"; }; };'
BOARDS = {
    "imx8mp-evk-lvds": "freescale/imx8mp-evk",
    "rk3399-nanopc-t4-edp": "rockchip/rk3399-nanopc-t4",
    "r8a779g3-sparrow-hawk-sn65dsi86": "renesas/r8a779g3-sparrow-hawk",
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


@pytest.mark.slow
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
        Board(EDP, {"hpd-reliable-delay-ms": "<15>"}),
        Board(EDP, {**NO_LED_PINS, "backlight": "<&backlight>", "no-hpd": ""}, dts=PWM_BACKLIGHT),
        Board(
            LVDS,
            {"data-mapping": '"jeida-24"', "rotation": "<180>", "default-brightness": "<9>"},
            children=panel_timing((72000, 1366, 1374, 1384, 1456, 768, 771, 772, 824)),
        ),
        Board(EDP, PORTED | {"no-hpd": "", "hpd-absent-delay-ms": "<300>"}),
        Board(LVDS, PORTED | {"data-mirror": "", "backlight": "<&old>"}, dts=OLD_BACKLIGHT),
        Board(LVDS, PORTED | {"default-brightness-level": None, "default-brightness": "<2000>"}),
    ],
    ids=[
        *PANELS,
        "gpios",
        "hpd",
        "backlight",
        "timing",
        "edp-ported",
        "lvds-ported",
        "many-levels",
    ],
)
@pytest.mark.slow
def test_virtual_boards_nodes_are_valid(validate, board, tmp_path):
    assert errors(validate, board, tmp_path) == ""


@pytest.mark.parametrize(
    ("panel", "props", "message"),
    [
        (EDP, {"power-supply": None}, "'power-supply' is a required property"),
        (LVDS, {"power-supply": None}, "'power-supply' is a required property"),
        (LVDS, {"data-mapping": '"vesa-24"'}, "'vesa-24' is not one of"),
        (LVDS, {"compatible": '"auo,b156xtn04.3", "panel-lvds"'}, "is too long"),
        (EDP, {"compatible": '"auo,b156han02.1", "edp-panel"'}, "is too long"),
        (EDP, {"hpd-absent-delay-ms": "<100>"}, "less than the minimum of 210"),
        (LVDS, {"pwm-off-delay-ms": "<200>"}, "greater than the maximum of 170"),
        (EDP, {"default-brightness": "<1024>"}, "greater than the maximum of 1023"),
        (LVDS, {"default-brightness-level": "<1>"}, "'brightness-levels' is a dependency"),
        (EDP, PORTED | {"led-enable-gpios": None}, "'led-enable-gpios' is a dependency"),
        (LVDS, {"width-mm": "<344>"}, "'width-mm' do"),
    ],
    ids=str,
)
@pytest.mark.slow
def test_bad_node_fails(validate, panel, props, message, tmp_path):
    assert message in errors(validate, Board(panel, props, dts=PWM_BACKLIGHT), tmp_path)


def applied(tree, name, folder, old="", new=""):
    """The board's device tree without and with one of our overlays, which may be edited."""
    base, dtbo, merged = (folder / file for file in ("base.dtb", "panel.dtbo", "merged.dtb"))
    text = (TOP / f"dt-bindings/overlays/{name}.dtso").read_text()
    assert old in text
    (folder / "panel.dtso").write_text(text.replace(old, new))

    compile_dts(tree, tree / f"arch/arm64/boot/dts/{BOARDS[name]}.dts", base)
    compile_dts(tree, folder / "panel.dtso", dtbo)
    run("fdtoverlay", "-i", base, "-o", merged, dtbo)
    assert b"auo,b156" in merged.read_bytes()
    return base, merged


def clashes(tree, base, merged):
    return Claims(merged, tree).clashes_since(Claims(base, tree))


OVERLAYS = sorted(path.stem for path in TOP.glob("dt-bindings/overlays/*"))


@pytest.mark.parametrize("name", OVERLAYS)
@pytest.mark.slow
def test_overlay_applies_and_adds_no_error(tree, validate, name, tmp_path):
    base, merged = applied(tree, name, tmp_path)
    before = validate(base).replace(base.name, merged.name)

    assert set(validate(merged).splitlines()) <= set(before.splitlines())


@pytest.mark.parametrize("name", OVERLAYS)
def test_overlay_takes_nothing_that_the_board_uses(tree, name, tmp_path):
    assert clashes(tree, *applied(tree, name, tmp_path)) == set()


@pytest.mark.parametrize(
    ("name", "old", "new", "clash"),
    [
        ("imx8mp-evk-lvds", "gpio1 5", "gpio3 19", "gpio3 19"),
        ("imx8mp-evk-lvds", "data-mapping", "ddc-i2c-bus = <&i2c2>; data-mapping", "i2c2 0x50"),
        ("rk3399-nanopc-t4-edp", "gpio1 RK_PA0", "gpio1 RK_PA2", "gpio1 2"),
        ("rk3399-nanopc-t4-edp", "pwm0", "pwm1", "pwm1 0"),
        ("r8a779g3-sparrow-hawk-sn65dsi86", "gpio0 8", "gpio2 19", "gpio2 19"),
        ("r8a779g3-sparrow-hawk-sn65dsi86", "gpio0 8", "gpio4 21", "gpio4 21"),
    ],
    ids=["muxed", "address", "interrupt", "pwm", "group", "hog"],
)
def test_a_clash_is_found(tree, name, old, new, clash, tmp_path):
    assert clashes(tree, *applied(tree, name, tmp_path, old, new)) == {clash}
