# SPDX-License-Identifier: GPL-2.0-only
"""A mainline board's panel and backlight, ported as the manual says and wired to our board."""

import re

from datasheets import BLIND_HPD, EDP, MODES
from host import setup
from trees import as_source, cells, compile_dts, node, read_nodes
from vboard.board import NO_LED_PINS, Board

RENAMED = {"power-supply": "vled-supply", "enable-gpios": "led-enable-gpios"}
WIRES = {
    "power-supply": "<&vdd>",
    "vled-supply": "<&vled>",
    "led-enable-gpios": "<&gpio 3 0>",
    "enable-gpios": "<&gpio 4 0>",
    "hpd-gpios": "<&gpio 5 0>",
    "ddc-i2c-bus": "<&ddc>",
}
# What our bindings have besides, and what every node may have.
KNOWN = re.compile(
    r"compatible|pwms|pwm-names|label|rotation|status|no-hpd|data-mapping|panel-timing|#.*"
    r"|(default-)?brightness-levels?|num-interpolated-steps"
    r"|(post-pwm-on|pwm-off|hpd-absent)-delay-ms"
)


class Transplant:
    """Starts with steps 1 and 2 of the porting page done."""

    def __init__(self, name, panel, folder):
        tree = setup("source.sh", "6.12")
        compile_dts(tree, tree / f"arch/{name}.dts", folder / "theirs.dtb")
        nodes = read_nodes(folder / "theirs.dtb")
        by_phandle = {p["phandle"]: p for p in nodes.values() if "phandle" in p}
        path, light = next(
            (path, by_phandle[props["backlight"]])
            for path, props in nodes.items()
            if "compatible" in props and props.get("backlight") in by_phandle
        )
        assert light["compatible"] == b"pwm-backlight\0"

        self.panel = panel
        props = {RENAMED.get(k, k): v for k, v in light.items()} | nodes[path]
        # The pin groups and the port belong to the other board.
        self.props = {
            k: v for k, v in props.items() if not re.fullmatch("backlight|phandle|pinctrl-.*", k)
        }
        self.children = {
            found[1]: child
            for other, child in nodes.items()
            if (found := re.fullmatch(f"{path}/(?!ports?$)([^/]+)", other))
        }

        _, *pwm = cells(light["pwms"])
        self.period, self.inverted = [*pwm[len(pwm) > 1 :], 0][:2]
        self.always_on = [r for r in ("vdd", "vled") if f"<&{r}>" not in self._wires().values()]
        self.always_on += ["vedid"] * ("ddc-i2c-bus" in self.props and panel != EDP)

    def _wires(self):
        return {name: wire for name, wire in WIRES.items() if name in self.props}

    def _number(self, name, default):
        return cells(self.props[name])[0] if name in self.props else default

    def _unknown(self):
        return [n for n in [*self.props, *self.children] if not (n in WIRES or KNOWN.fullmatch(n))]

    def tidy(self):
        """Steps 3 and 4."""
        self.props = {k: v for k, v in self.props.items() if k not in self._unknown()}
        self.children = {}
        if self.panel != EDP:
            self.props["data-mapping"] = b"jeida-18\0"

    def board(self):
        props = dict.fromkeys([*WIRES, *NO_LED_PINS, "vedid-supply"])
        props |= as_source(self.props) | self._wires()
        props["compatible"] = f'"auo,{self.panel}"'
        props["pwms"] = f"<&pwm 0 {self.period} {self.inverted}>"
        children = " ".join(node(name, as_source(child)) for name, child in self.children.items())
        switched = "enable-gpios" in self.props
        fixed = [r for r in self.always_on if r == "vled" or (r == "vdd" and not switched)]
        return Board(
            self.panel,
            props,
            children,
            "".join(f"&{rail} {{ regulator-always-on; }};" for rail in self.always_on),
            pins={"pwm_inverter": self.inverted, "load_switch": int(switched)},
            fixed=(*fixed, *["led_en"] * ("led-enable-gpios" not in self.props)),
        )

    def _wanted(self):
        """In percent, by pwm-backlight's binding; None with no table."""
        if "brightness-levels" not in self.props:
            return None
        table = cells(self.props["brightness-levels"])
        steps = self._number("num-interpolated-steps", 1)
        pairs = zip(table, table[1:], strict=False)
        values = [a + (b - a) * n // steps for a, b in pairs for n in range(steps)] + table[-1:]
        return [100 * value / max(table) for value in values]

    def _floor(self):
        return 1 if self.panel == EDP and self.period > 1_000_000 else 5

    def percent(self, level=None):
        """The duty at a level, or at start-up."""
        wanted = self._wanted() or [0, self._floor(), 100]
        level = level or self._number("default-brightness-level", len(wanted) - 1)
        return max(wanted[level], self._floor())

    def complaints(self):
        """A part of each message that the node deserves."""
        said = [f"ignoring {name}: " for name in self._unknown()]
        if self.props.get("data-mapping", b"").startswith(b"vesa"):
            said.append("use jeida-18 or jeida-24")
        if "power-supply" not in self.props:
            said.append("supply power not found")
        if not 100_000 <= self.period <= 5_000_000:
            said.append(f"period {self.period} ns")
        if min((self._wanted() or [0, 100])[1:]) < self._floor():
            said.append("lowest levels are under")
        if self._number("hpd-absent-delay-ms", BLIND_HPD) < BLIND_HPD:
            said.append("hpd-absent-delay-ms")
        if "enable-gpios" in self.props and "led-enable-gpios" not in self.props:
            said.append("taken as the VDD switch")
        if timing := self.children.get("panel-timing"):
            assert cells(timing["hactive"]) != [MODES[self.panel][0][1]]
            said.append("panel-timing: hactive")
        return said
