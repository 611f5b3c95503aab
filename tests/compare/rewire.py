# SPDX-License-Identifier: GPL-2.0-only
"""A real board's supplies, PWM and backlight on the virtual one: as they are, and ported."""

import re
from dataclasses import replace

from datasheets import EDP, LVDS, MODES
from habits import with_pwm
from trees import ported
from vboard.board import NO_LED_PINS, Board
from vboard.controllers import IDEAL_ENCODER, SN65DSI86
from vboard.mainline import listed_edid, panel_timing

FIRST_SPARE_LINE = 9
LEVELS = re.compile(r"(default-)?brightness-levels?|num-interpolated-steps|.*pwm-o(n|ff)-delay-ms")
HPD = re.compile(r"no-hpd|hpd-\w+-delay-ms")


def _as_source(props):
    """Properties as Board takes them."""
    return {name: f"[{data.hex(' ')}]" if data else "" for name, data in props.items()}


def _node(label, props, children=""):
    lines = " ".join(f"{k} = {v};" if v else f"{k};" for k, v in props.items())
    return f"/ {{ {label}: {label} {{ {lines} {children} }}; }};"


def _supply(supply, parent):
    """With its own flags, delays and parent. Only its switch is moved."""
    props = {"compatible": '"regulator-fixed"' if supply.fixed else '"vboard,pmic"'}
    props |= {"regulator-name": f'"supply{supply.number}"'} | _as_source(dict(supply.flags))
    if supply.switch is not None:
        line = FIRST_SPARE_LINE + supply.switch
        gpio = {"gpio": f"<&gpio {line} 0>", "enable-active-high": ""}
        props |= gpio if supply.fixed else {"vboard,line": f"<{line}>"}
    if parent:
        props["vin-supply"] = f"<&supply{parent.number}>"
    asleep = "regulator-state-mem { regulator-off-in-suspend; };" * supply.off_in_suspend
    return _node(f"supply{supply.number}", props, asleep)


def _lines(chain):
    return sum({1 << FIRST_SPARE_LINE + s.switch for s in chain if s.switch is not None})


def _can_be_cut(chain):
    """An always-on regulator holds its parents on too."""
    for supply in chain:
        if "regulator-always-on" in dict(supply.flags):
            return False
        if supply.switch is not None:
            return True
    return False


def tied_high(wiring):
    return ("pwm",) * (not wiring.habit) + ("led_en",) * (not wiring.led_en)


def _board(sample):
    """Return the board with no backlight, and the backlight's properties."""
    wiring = sample.wiring
    props = dict.fromkeys(("power-supply", "ddc-i2c-bus", "vedid-supply", *NO_LED_PINS))
    props |= _as_source({k: v for k, v in sample.panel.items() if HPD.fullmatch(k)})
    light = _as_source({k: v for k, v in sample.backlight.items() if LEVELS.fullmatch(k)})
    for user, chain in ((props, wiring.vdd), (light, wiring.vled)):
        if chain:
            user["power-supply"] = f"<&supply{chain[0].number}>"
    if wiring.load_switch:
        props["enable-gpios"] = "<&gpio 4 0>"
    if wiring.hpd == "hpd-gpios":
        props["hpd-gpios"] = "<&gpio 5 0>"
    if wiring.led_en:
        light["enable-gpios"] = "<&gpio 3 0>"

    parents = {
        s: chain[i + 1 :] for chain in (wiring.vdd, wiring.vled) for i, s in enumerate(chain)
    }
    steady = {"vdd": not (_can_be_cut(wiring.vdd) or wiring.load_switch)}
    steady["vled"] = not _can_be_cut(wiring.vled)
    board = Board(
        EDP if wiring.edp else LVDS,
        props,
        dts="".join(_supply(s, above[0] if above else None) for s, above in parents.items()),
        controller=IDEAL_ENCODER if wiring.edp else None,
        display={"order": "first"},  # mainline's drivers need to sleep last and wake first
        pins={
            "vdd_lines": _lines(wiring.vdd),
            "vled_lines": _lines(wiring.vled),
            "load_switch": int(wiring.load_switch),
            "pwm_inverter": int(wiring.inverted),
        },
        fixed=(*(rail for rail in steady if steady[rail]), *tied_high(wiring)),
    )

    if wiring.habit == "ti-sn65dsi86":
        board.controller, light["pwms"] = SN65DSI86, f"<&bridge {wiring.period}>"
    elif wiring.habit:
        board = with_pwm(board, wiring.habit)
        light["pwms"] = board.props["pwms"] or f"<&pwm 0 {wiring.period} {int(wiring.inverted)}>"
        board.props["pwms"] = None
    return board, light


def for_mainline(sample):
    """panel-edp as if it listed the panel, or panel-lvds; and the board's own kind of backlight."""
    board, light = _board(sample)
    props, dts = dict(board.props), board.dts
    if "pwms" in light:
        dts += _node("backlight", {"compatible": '"pwm-backlight"', **light})
    elif light:
        gpios = {"gpios": light["enable-gpios"], "default-on": ""}
        dts += _node("backlight", {"compatible": '"gpio-backlight"', **gpios})
    if light:
        props["backlight"] = "<&backlight>"

    if board.is_edp:
        # A node that names its panel gets this delay from panel-edp's table.
        blind = {"hpd-absent-delay-ms": "<200>"} if sample.wiring.hpd == "no-hpd" else {}
        props = blind | props | {"compatible": '"edp-panel"'}
        return replace(board, props=props, dts=dts, edid=listed_edid())

    props |= {"compatible": '"panel-lvds"', "data-mapping": '"jeida-18"'}
    props |= {"width-mm": "<344>", "height-mm": "<193>"}
    return replace(board, props=props, dts=dts, children=panel_timing(MODES[LVDS][0]))


def for_us(sample, folder):
    """Mainline's set-up, with panel-port's overlay."""
    return ported(replace(for_mainline(sample), edid=None), folder)
