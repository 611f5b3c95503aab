# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's drivers on the same board, set up as well as a careful user could."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from host import checksummed, datasheet_edid

from .board import NO_LED_PINS, Board
from .controllers import Controller

EDP, LVDS = "b156han02.1", "b156xtn04.3"

# Both delays set, and no level under 5%.
PWM_BACKLIGHT = """
/ { backlight: backlight {
    compatible = "pwm-backlight";
    pwms = <&pwm 0 1000000 0>;
    power-supply = <&vled>;
    enable-gpios = <&gpio 3 0>;
    post-pwm-on-delay-ms = <10>;
    pwm-off-delay-ms = <10>;
    brightness-levels = <50 1000>;
    num-interpolated-steps = <950>;
    default-brightness-level = <950>;
}; };
"""

# The regulator core can keep the ramp and the off time on a panel driver's behalf.
OFF_ON_DELAY = "&vdd { off-on-delay-us = <510000>; };"
STARTUP_DELAY = "&vdd { startup-delay-us = <10000>; };"
VLED_ON = "&vled { regulator-always-on; };"


@dataclass(frozen=True)
class Setup:
    title: str
    board: Board
    modules: tuple[str, ...]


def ours(board: Board) -> Setup:
    link = f"panel-auo-{'edp' if board.is_edp else 'lvds'}"
    return Setup(link, board, ("panel-auo-core", link))


def panel_timing(mode: Sequence[int]) -> str:
    """A node for: kHz; then active, sync start, sync end and total, across and down."""
    values = {"clock-frequency": mode[0] * 1000}
    for axis, (active, start, end, total) in (("h", mode[1:5]), ("v", mode[5:9])):
        values[f"{axis}active"] = active
        values[f"{axis}front-porch"] = start - active
        values[f"{axis}sync-len"] = end - start
        values[f"{axis}back-porch"] = total - end
    return "panel-timing { " + " ".join(f"{k} = <{v}>;" for k, v in values.items()) + " };"


def board_for(panel: str, compatible: str) -> Board:
    props = {**NO_LED_PINS, "compatible": f'"{compatible}"', "backlight": "<&backlight>"}
    props |= {"ddc-i2c-bus": None, "vedid-supply": None}
    return Board(panel, props, dts=PWM_BACKLIGHT + OFF_ON_DELAY + STARTUP_DELAY)


def listed_edid() -> bytes:
    """panel-edp lists B133UAN02.1, product 0x1e9b, with the delays that ours would get."""
    edid = bytearray(datasheet_edid(EDP))
    edid[0x0A:0x0C] = 0x1E9B.to_bytes(2, "little")
    return checksummed(bytes(edid))


def _listed() -> Board:
    return replace(board_for(EDP, "edp-panel"), edid=listed_edid())


def _generic_lvds(backlight_ms: int) -> Board:
    board = board_for(LVDS, "panel-lvds")
    size = {"width-mm": "<344>", "height-mm": "<193>", "data-mapping": '"jeida-18"'}
    board.props = {**board.props, **size}
    board.children = panel_timing((77000, 1366, 1374, 1384, 1572, 768, 771, 772, 816))
    delays = (f"{name}-delay-ms = <{backlight_ms}>;" for name in ("post-pwm-on", "pwm-off"))
    board.dts += f"&backlight {{ {' '.join(delays)} }};"
    return board


SETUPS = (
    Setup("panel-edp today", board_for(EDP, "edp-panel"), ("panel-edp", "pwm_bl")),
    Setup("panel-edp, if listed", _listed(), ("panel-edp", "pwm_bl")),
    Setup("panel-lvds", _generic_lvds(10), ("panel-lvds", "pwm_bl")),
    Setup("panel-lvds, slow backlight", _generic_lvds(200), ("panel-lvds", "pwm_bl")),
    Setup("panel-simple as B116XW03", board_for(LVDS, "auo,b116xw03"), ("panel-simple", "pwm_bl")),
)


def best_mainline(controller: Controller) -> Setup:
    """The one that keeps the most rules soonest."""
    if not controller.edp:
        return Setup("panel-lvds", _generic_lvds(200), ("panel-lvds", "pwm_bl"))
    board = _listed()
    if not controller.aux_node:
        # With no EDID it needs a compatible. This has our delays, and leaves HPD to the controller.
        board = board_for(EDP, "auo,b116xa01")
    if controller.sees_hpd or not controller.aux_node:
        board.dts = board.dts.replace(STARTUP_DELAY, "")
    else:
        board.props = {**board.props, "no-hpd": "", "hpd-absent-delay-ms": "<200>"}
    return Setup("panel-edp", board, ("panel-edp", "pwm_bl"))


# The datasheets' gaps, with 10 ms for VLED's rise, and one period for the PWM to follow.
BACKLIGHT_GAPS = """&backlight {
    post-power-on-delay-ms = <20>;
    post-pwm-on-delay-ms = <11>;
    power-off-delay-ms = <11>;
};"""


def for_series(panel: str, controller: Controller | None = None) -> Setup:
    """For an image from patched.py: the nodes of upstream.rst, and no help from a regulator."""
    board = replace(board_for(panel, f"auo,{panel}"), dts=PWM_BACKLIGHT + BACKLIGHT_GAPS)
    board.controller = controller
    driver = "panel-edp" if board.is_edp else "panel-simple"
    if board.is_edp:
        board.props = {**board.props, "compatible": '"edp-panel"', "off-on-delay-ms": "<510>"}
        if not board.source.sees_hpd:
            board.props = {**board.props, "no-hpd": "", "hpd-absent-delay-ms": "<210>"}
    return Setup(f"{driver} + series", board, (driver, "pwm_bl"))
