# SPDX-License-Identifier: GPL-2.0-only
"""A mainline board's own panel and backlight nodes, wired to our board."""

import re

from datasheets import EDP
from host import setup
from trees import as_source, cells, compile_dts, node, read_nodes
from vboard.board import NO_LED_PINS, Board

PANEL_WIRES = {"power-supply": "<&vdd>", "backlight": "<&light>", "enable-gpios": "<&gpio 4 0>"}
PANEL_WIRES |= {"hpd-gpios": "<&gpio 5 0>", "ddc-i2c-bus": "<&ddc>"}
LIGHT_WIRES = {"power-supply": "<&vled>", "enable-gpios": "<&gpio 3 0>"}


def _rewired(props, wires):
    """The pin groups belong to the other board."""
    own = as_source({k: v for k, v in props.items() if not re.fullmatch("phandle|pinctrl-.*", k)})
    return own | {name: wire for name, wire in wires.items() if name in props}


def transplant(name, model, folder):
    """Our board, the rails that are always on there, and the backlight's own properties."""
    tree = setup("source.sh", "6.12")
    compile_dts(tree, tree / f"arch/{name}.dts", folder / "theirs.dtb")
    nodes = read_nodes(folder / "theirs.dtb")
    by_phandle = {p["phandle"]: p for p in nodes.values() if "phandle" in p}
    path = next(
        k for k, p in nodes.items() if "compatible" in p and p.get("backlight") in by_phandle
    )
    panel, light = nodes[path], by_phandle[nodes[path]["backlight"]]

    _, *pwm = cells(light["pwms"])
    period, inverted = [*pwm[len(pwm) > 1 :], 0][:2]
    backlight = _rewired(light, LIGHT_WIRES | {"pwms": f"<&pwm 0 {period} {inverted}>"})
    always_on = [rail for rail, p in (("vdd", panel), ("vled", light)) if "power-supply" not in p]
    always_on += ["vedid"] * ("ddc-i2c-bus" in panel and model != EDP)
    switched = "enable-gpios" in panel
    fixed = [r for r in always_on if r == "vled" or (r == "vdd" and not switched)]
    timing = nodes.get(f"{path}/panel-timing")
    board = Board(
        model,
        dict.fromkeys([*PANEL_WIRES, *NO_LED_PINS, "vedid-supply"]) | _rewired(panel, PANEL_WIRES),
        node("panel-timing", as_source(timing)) if timing else "",
        node("/", {}, node("light: backlight", backlight))
        + "".join(f"&{rail} {{ regulator-always-on; }};" for rail in always_on),
        pins={"pwm_inverter": inverted, "load_switch": int(switched)},
        fixed=(*fixed, *["led_en"] * ("enable-gpios" not in light)),
    )
    return board, always_on, light


def default_percent(light):
    """The duty at start-up, by pwm-backlight's binding. With no table, ours is 100%."""
    if "brightness-levels" not in light:
        return 100
    table = cells(light["brightness-levels"])
    [steps] = cells(light.get("num-interpolated-steps", b"\0\0\0\1"))
    index, part = divmod(cells(light["default-brightness-level"])[0], steps)
    rise = table[index + 1] - table[index] if part else 0
    return 100 * (table[index] + rise * part / steps) / max(table)
