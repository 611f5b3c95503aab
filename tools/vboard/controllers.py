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
SECOND_PORT = f"""&display {{
    #address-cells = <1>; #size-cells = <0>;
    port@1 {{ reg = <1>; {_port("display_out", "panel_in")} }};
}};"""
PARALLEL = f"&display {{ port {{ {_port('source_out', 'bridge_in')} }}; }};"
ENCODER = """/ { encoder: encoder { compatible = "vboard,encoder"; }; };
&display { vboard,output = <&encoder>; };"""
EDP = f"{ENCODER} &encoder {{ port {{ {_port('display_out', 'panel_in')} }}; }};"
COMPONENT = f"{PARALLEL} &display {{ vboard,output = <&bridge>; }};"
DSI = f"{ENCODER} &encoder {{ port {{ {_port('source_out', 'bridge_in')} }}; }};"


@dataclass(frozen=True)
class Controller:
    name: str
    edp: bool
    dts: str = DIRECT  # ends in an endpoint labelled display_out
    aux_node: str = ""  # the label of the node that has the AUX bus
    driver: str = ""  # the mainline module that runs, over a register model
    borrowed: bool = False  # the test kernels lack it, so it is built in borrowed/
    glue: str = ""  # our module that stands for the SoC around it
    needs: tuple[str, ...] = ()  # a header, and a name that older kernels lack there
    sees_hpd: bool = True  # it can tell the panel's driver of HPD
    imitates: str = "plain"  # the order of calls, from kernel/controllers.c
    fallback: str = ""  # what it wants after the panel's own compatible
    pins: Mapping[str, int] = field(default_factory=dict)
    display: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.name

    @property
    def modules(self) -> str:
        """In the order in which they can be removed."""
        return f"{self.glue} {self.driver}".strip()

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
ANX6345 = Controller("anx6345", True, SECOND_PORT, imitates="anx6345")
TEGRA = Controller("tegra", True, EDP, "encoder", imitates="tegra")
SUN4I = Controller(
    "sun4i",
    False,
    SECOND_PORT + '&display { compatible = "vboard,display", "allwinner,sun7i-a20-tcon0"; };',
    imitates="sun4i",
    fallback=', "panel-lvds"',
)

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
    sees_hpd=False,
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

# Addresses and interrupts from here on are those of QEMU's unused virtio slots.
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

IMX_LDB = Controller(
    "imx-ldb",
    False,
    f"""{COMPONENT}
/ {{
    gpr: syscon@a000000 {{ compatible = "syscon"; reg = <0 0xa000000 0 0x200>; }};
    ldb_clock: ldb-clock {{
        compatible = "fixed-clock"; clock-frequency = <77000000>; #clock-cells = <0>;
    }};
    di_mux: di-mux {{
        compatible = "gpio-mux-clock"; clocks = <&apb>, <&ldb_clock>; #clock-cells = <0>;
        select-gpios = <&gpio 9 0>;
    }};
    bridge: bridge {{
        compatible = "fsl,imx6q-ldb"; gpr = <&gpr>; #address-cells = <1>; #size-cells = <0>;
        clocks = <&ldb_clock>, <&ldb_clock>, <&di_mux>; clock-names = "di0_pll", "di0", "di0_sel";
        channel: lvds-channel@0 {{ reg = <0>; {_bridge(4)} }};
    }};
}};""",
    driver="imx-ldb",
    borrowed=True,
    imitates="soc",
)

# Both of these are found on MediaTek's SoCs, whose display goes down first in a suspend.
PS8640 = Controller(
    "parade-ps8640",
    True,
    f"""{DSI}
&i2c {{ bridge: bridge@8 {{
    compatible = "parade,ps8640"; reg = <0x08>;
    reset-gpios = <&gpio 6 1>; powerdown-gpios = <&gpio 9 1>;
    {_bridge(1)}
}}; }};""",
    aux_node="bridge",
    driver="parade-ps8640",
    borrowed=True,
    imitates="dsi",
    pins={"atomic_gpios": 1},
    display={"order": "first"},
)

ANX7625 = replace(
    PS8640,
    name="anx7625",
    dts=f"""{DSI}
&i2c {{ bridge: bridge@58 {{
    compatible = "analogix,anx7625"; reg = <0x58>;
    reset-gpios = <&gpio 6 0>; enable-gpios = <&gpio 9 0>;
    {_bridge(1)}
}}; }};""",
    driver="anx7625",
)
ANX7625_IRQ = replace(
    ANX7625,
    name="anx7625-irq",
    dts=f"""{ANX7625.dts}
/ {{ irq: irq {{ compatible = "vboard,irq"; interrupt-controller; #interrupt-cells = <1>; }}; }};
&bridge {{ interrupts-extended = <&irq 0>; }};""",
    sees_hpd=False,
)

ANALOGIX = Controller(
    "analogix_dp",
    True,
    f"""{COMPONENT}
/ {{ bridge: edp@a000000 {{
    compatible = "vboard,rockchip-edp"; reg = <0 0xa000000 0 0x1000>; interrupts = <0 16 4>;
    clocks = <&apb>; clock-names = "dp";
    {_bridge(1)}
}}; }};""",
    driver="analogix_dp",
    borrowed=True,
    glue="vboard-rockchip",
    sees_hpd=False,
    imitates="soc",
)
ANALOGIX_AUX = replace(
    ANALOGIX,
    name="analogix_dp-aux-bus",
    aux_node="bridge",
    needs=("drm/bridge/analogix_dp.h", "analogix_dp_finish_probe"),
    sees_hpd=True,
)
ANALOGIX_FORCED = replace(
    ANALOGIX_AUX,
    name="analogix_dp-force-hpd",
    dts=f"{ANALOGIX.dts} &bridge {{ force-hpd; }};",
    sees_hpd=False,
)

REAL: tuple[Controller, ...] = (SN65DSI86, SN65DSI86_NO_REFCLK, SN65DSI83, LVDS_CODEC, FSL_LDB)
REAL += (IMX_LDB, PS8640, ANX7625, ANX7625_IRQ, ANALOGIX, ANALOGIX_AUX)
IMITATED = (MSM, MTK_DP, SUN4I)
