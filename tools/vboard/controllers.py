# SPDX-License-Identifier: GPL-2.0-only
"""What can stand between the board's display driver and the panel."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace


def _port(label: str, remote: str, more: str = "") -> str:
    return f"{label}: endpoint {{ remote-endpoint = <&{remote}>; {more} }};"


def _bridge(output: int, lanes: str = "") -> str:
    """The ports of a bridge whose output has this number."""
    return f"""ports {{
        #address-cells = <1>; #size-cells = <0>;
        port@0 {{ reg = <0>; {_port("bridge_in", "source_out", lanes)} }};
        port@{output} {{ reg = <{output}>; {_port("display_out", "panel_in")} }};
    }};"""


DIRECT = f"&display {{ port {{ {_port('display_out', 'panel_in')} }}; }};"
PARALLEL = f"&display {{ port {{ {_port('source_out', 'bridge_in')} }}; }};"
ENCODER = """/ { encoder: encoder { compatible = "vboard,encoder"; }; };
&display { vboard,output = <&encoder>; };"""
EDP = f"{ENCODER} &encoder {{ port {{ {_port('display_out', 'panel_in')} }}; }};"
DSI = f"{ENCODER} &encoder {{ port {{ {_port('source_out', 'bridge_in')} }}; }};"


@dataclass(frozen=True)
class Controller:
    name: str
    edp: bool
    dts: str = DIRECT  # ends in an endpoint labelled display_out
    aux_node: str = ""  # the label of the node that has the AUX bus
    driver: str = ""  # the mainline module that runs, over a register model
    imitates: str = "plain"  # the order of calls, from kernel/controllers.c
    pins: Mapping[str, int] = field(default_factory=dict)
    display: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.name

    def without(self, suffix: str, *props: str) -> "Controller":
        """The same bridge, less some properties. An enable pin is then tied high."""
        deleted = " ".join(f"/delete-property/ {name};" for name in props)
        tied = {"bridge_tied_on": 1} if any(name.endswith("-gpios") for name in props) else {}
        dts = f"{self.dts}\n&bridge {{ {deleted} }};"
        return replace(self, name=f"{self.name}-{suffix}", dts=dts, pins={**self.pins, **tied})


IDEAL_EDP = Controller("ideal-edp", True, aux_node="display", imitates="edp")
IDEAL_LVDS = Controller("ideal-lvds", False)
# As on real SoCs, the AUX bus is not on the DRM device itself.
IDEAL_ENCODER = Controller("ideal-encoder", True, EDP, "encoder", imitates="edp")

MSM = Controller("msm", True, EDP, "encoder", imitates="msm", display={"order": "first"})
MTK_DP = Controller("mtk_dp", True, EDP, "encoder", imitates="mtk_dp")
ANALOGIX = Controller("analogix_dp", True, EDP, "encoder", imitates="analogix_dp")
OLD_ANALOGIX = Controller("analogix_dp-6.12", True, imitates="analogix_dp-6.12")
ANX6345 = Controller("anx6345", True, imitates="anx6345")
TEGRA = Controller("tegra", True, EDP, "encoder", imitates="tegra")
SUN4I = Controller("sun4i", False, imitates="sun4i")

SN65DSI86 = Controller(
    "ti-sn65dsi86",
    True,
    f"""{DSI}
/ {{ refclk: refclk {{
    compatible = "fixed-clock"; clock-frequency = <27000000>; #clock-cells = <0>;
}}; }};
&i2c {{ bridge: bridge@2c {{
    compatible = "ti,sn65dsi86"; reg = <0x2c>; enable-gpios = <&gpio 6 0>; no-hpd;
    clocks = <&refclk>; clock-names = "refclk";
    gpio-controller; #gpio-cells = <2>; #pwm-cells = <1>;
    {_bridge(1)}
}}; }};""",
    aux_node="bridge",
    driver="ti-sn65dsi86",
    pins={"atomic_gpios": 1},  # 6.1 sets the enable pin as if it could not sleep
)
SN65DSI86_NO_REFCLK = SN65DSI86.without("no-refclk", "clocks", "clock-names")

SN65DSI83 = Controller(
    "ti-sn65dsi83",
    False,
    f"""{DSI}
&i2c {{ bridge: bridge@2d {{
    compatible = "ti,sn65dsi83"; reg = <0x2d>; enable-gpios = <&gpio 6 0>;
    {_bridge(2, "data-lanes = <1 2 3 4>;")}
}}; }};""",
    driver="ti-sn65dsi83",
)

LVDS_CODEC = Controller(
    "lvds-codec",
    False,
    f"""{PARALLEL}
/ {{ bridge: bridge {{
    compatible = "lvds-encoder"; powerdown-gpios = <&gpio 6 1>;
    {_bridge(1)}
}}; }};""",
    driver="lvds-codec",
)

# The address is that of one of QEMU's unused virtio slots.
FSL_LDB = Controller(
    "fsl-ldb",
    False,
    f"""{PARALLEL}
/ {{
    ldb_clock: ldb-clock {{
        compatible = "fixed-clock"; clock-frequency = <539000000>; #clock-cells = <0>;
    }};
    syscon@a000000 {{
        compatible = "syscon", "simple-mfd"; reg = <0 0xa000000 0 0x200>;
        bridge: bridge {{
            compatible = "fsl,imx8mp-ldb"; clocks = <&ldb_clock>; clock-names = "ldb";
            {_bridge(1)}
        }};
    }};
}};""",
    driver="fsl-ldb",
)

REAL = (SN65DSI86, SN65DSI86_NO_REFCLK, SN65DSI83, LVDS_CODEC, FSL_LDB)
IMITATED = (MSM, MTK_DP, ANALOGIX, OLD_ANALOGIX, SUN4I)
