# SPDX-License-Identifier: GPL-2.0-only
"""Our schemas, and the virtual board's nodes against them."""

import pytest

from bindings import binding_check, errors
from bringup import fdt
from datasheets import EDP, LVDS, PANELS
from vboard.board import NO_LED_PINS, Board
from vboard.controllers import SUN4I
from vboard.machine import compile_tree
from vboard.mainline import PWM_BACKLIGHT, panel_timing

pytestmark = pytest.mark.slow

PORTED = {
    "brightness-levels": "<5 20 100>",
    "num-interpolated-steps": "<1024>",
    "default-brightness-level": "<2000>",
    "post-pwm-on-delay-ms": "<100>",
    "pwm-off-delay-ms": "<50>",
}
OLD_BACKLIGHT = '/ { old: backlight { status = "disabled"; }; };'


def test_dt_binding_check():
    output = binding_check()

    assert output.count(".example.dtb\n") == 2
    assert [line for line in output.splitlines() if "auo,b156" in line and ":" in line] == []


def complaints(board, folder):
    blob = compile_tree(board, folder).read_bytes()
    return "\n".join(errors(blob, [node.path for node in fdt.read(blob).matching("auo,.*")]))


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
        Board(LVDS, controller=SUN4I),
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
        "fallback",
    ],
)
def test_virtual_boards_nodes_are_valid(board, tmp_path):
    assert complaints(board, tmp_path) == ""


@pytest.mark.parametrize(
    ("panel", "props", "message"),
    [
        (EDP, {"power-supply": None}, "'power-supply' is a required property"),
        (LVDS, {"power-supply": None}, "'power-supply' is a required property"),
        (LVDS, {"data-mapping": '"vesa-24"'}, "'vesa-24' is not one of"),
        (LVDS, {"compatible": '"auo,b156xtn04.3", "simple-panel"'}, "'panel-lvds' was expected"),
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
def test_bad_node_fails(panel, props, message, tmp_path):
    assert message in complaints(Board(panel, props, dts=PWM_BACKLIGHT), tmp_path)
