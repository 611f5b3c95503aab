# SPDX-License-Identifier: GPL-2.0-only
"""What each display driver asks of the device tree. Documentation/controllers.rst says why."""

import re
from dataclasses import dataclass

from .tree import Node

EDP, LVDS, DSI = "eDP", "LVDS", "DSI"

CRTCS = (
    r"rockchip,.*-vop.*|qcom,.*(dpu|mdp[45])|fsl,.*(-ipu|lcdif|-dcu|-dcss)|nxp,.*-dcss"
    r"|st,.*-ltdc|nvidia,.*-dc|renesas,(du-.*|.*-du)|allwinner,.*-tcon.*|ti,.*-(dss|tilcdc)"
    r"|samsung,.*(fimd|decon)|atmel,hlcdc-display-controller|amlogic,.*-vpu|xylon,logicvc.*"
    r"|mediatek,.*-disp-.*|vboard,display"
)
# Transmitters with a parallel input, of which lvds-codec drives the first.
CODECS = "lvds-encoder|thine,thc63lvdm83d"


@dataclass(frozen=True)
class Controller:
    driver: str
    compatible: str  # a pattern
    link: str = ""  # what it sends; empty if that may be parallel RGB
    option: str = ""  # the kernel's, without CONFIG_
    outputs: tuple[int, ...] = ()  # the ports on which it looks for a panel
    has_input: bool = True  # the graph has to say what feeds it
    partners: tuple[str, ...] = ()  # compatibles that it needs enabled, outside the graph
    never: str = ""  # why it lights no panel at all
    caveat: str = ""  # a rule that it breaks whatever the tree says
    cuts_picture: bool = False  # a bootloader's
    video_follows_crtc: bool = False


_UNCALLED = "never calls a panel"
_SLOW = "sleeps before it starts the video, for longer than T2 allows"
_VC4 = ("brcm,bcm27.*-vc[56]|brcm,bcm2835-vc4", "brcm,.*-hvs")
_ROCKCHIP = ("rockchip,display-subsystem",)

CONTROLLERS = (
    Controller("msm", "qcom,.*-e?dp", EDP, "DRM_MSM_DP", (1,), cuts_picture=True),
    Controller("anx7625", "analogix,anx7625", EDP, "DRM_ANALOGIX_ANX7625", (1,), cuts_picture=True),
    Controller("ti-sn65dsi86", "ti,sn65dsi86", EDP, "DRM_TI_SN65DSI86", (1,)),
    Controller("parade-ps8640", "parade,ps8640", EDP, "DRM_PARADE_PS8640", (1,), cuts_picture=True),
    Controller(
        "analogix_dp",
        "rockchip,rk3288-dp|rockchip,.*-edp",
        EDP,
        "ROCKCHIP_ANALOGIX_DP",
        (1,),
        partners=_ROCKCHIP,
        cuts_picture=True,
    ),
    Controller("exynos_dp", "samsung,exynos5-dp", EDP, "DRM_EXYNOS_DP", has_input=False),
    Controller("tegra", "nvidia,tegra.*-(sor1?|dpaux)", EDP, "DRM_TEGRA", has_input=False),
    Controller(
        "mtk_dp",
        "mediatek,.*-edp-tx",
        EDP,
        "DRM_MEDIATEK_DP",
        (1,),
        has_input=False,
        cuts_picture=True,
    ),
    Controller(
        "anx6345",
        "analogix,anx6345",
        EDP,
        "DRM_ANALOGIX_ANX6345",
        (1,),
        caveat="enables the panel before the video starts, which breaks T8 and T9",
    ),
    Controller("tc358767", "toshiba,tc(358767|9595)", EDP, "DRM_TOSHIBA_TC358767", (2,)),
    Controller("zynqmp_dp", "xlnx,zynqmp-dpsub.*", EDP, never="looks only for a bridge"),
    Controller("dw-dp", "rockchip,rk35..-dp", EDP, never=_UNCALLED),
    Controller("it6505", "ite,it6505", EDP, never=_UNCALLED),
    Controller("imx-ldb", "fsl,imx(53|6q|6dl)-ldb", LVDS, "DRM_IMX_LDB", (2, 4), cuts_picture=True),
    Controller("lvds-codec", CODECS, LVDS, "DRM_LVDS_CODEC", (1,)),
    Controller("rcar_lvds", "renesas,.*-lvds", LVDS, outputs=(1,)),
    Controller(
        "ti-sn65dsi83", "ti,sn65dsi8[34]", LVDS, "DRM_TI_SN65DSI83", (2,), cuts_picture=True
    ),
    Controller("fsl-ldb", "fsl,imx(6sx|8mp|9.)-ldb", LVDS, "DRM_FSL_LDB", (1, 2)),
    Controller(
        "sun4i",
        "allwinner,.*-tcon.*",
        "",
        "DRM_SUN4I",
        (1,),
        partners=("allwinner,.*-display-engine",),
        video_follows_crtc=True,
    ),
    Controller("tidss", "ti,am6.*-dss", "", "DRM_TIDSS"),
    Controller("stm", "st,stm32mp25.*-lvds", LVDS, "DRM_STM_LVDS", video_follows_crtc=True),
    Controller("logicvc", "xylon,logicvc.*", "", "DRM_LOGICVC", video_follows_crtc=True),
    Controller("tc358775", "toshiba,tc3587[67]5", LVDS, "DRM_TOSHIBA_TC358775", caveat=_SLOW),
    Controller("tc358764", "toshiba,tc358764", LVDS, "DRM_TOSHIBA_TC358764", has_input=False),
    Controller("ptn3460", "nxp,ptn3460", LVDS, "DRM_NXP_PTN3460", caveat=_SLOW),
    Controller("lt9211", "lontium,lt9211", LVDS, "DRM_LONTIUM_LT9211", caveat=_SLOW),
    Controller(
        "ps8622",
        "parade,ps862[25]",
        LVDS,
        "DRM_PARADE_PS8622",
        caveat="sleeps before the panel is unprepared, for longer than T5 allows",
    ),
    Controller("lt8912b", "lontium,lt8912b", LVDS, never=_UNCALLED),
    Controller(
        "mdp4_lcdc",
        "qcom,mdp4",
        LVDS,
        caveat="starts the video after the light and stops it before, which is a white flash",
    ),
    Controller("rockchip_lvds", "rockchip,.*-lvds", LVDS, "ROCKCHIP_LVDS", (1,), True, _ROCKCHIP),
    Controller(
        "vc4_dpi",
        "brcm,bcm2835-dpi",
        "",
        "DRM_VC4",
        has_input=False,
        partners=(*_VC4, "brcm,.*-pixelvalve0"),
    ),
    Controller(
        "vc4_dsi",
        "brcm,.*-dsi1",
        DSI,
        "DRM_VC4",
        has_input=False,
        partners=(*_VC4, "brcm,.*-pixelvalve1"),
    ),
)


def controller_of(node: Node) -> Controller | None:
    """Of a device, or of one of its channels."""
    return next((known for known in CONTROLLERS if node.device.is_a(known.compatible)), None)


def is_crtc(node: Node) -> bool:
    return node.device.is_a(CRTCS)


def is_known(node: Node) -> bool:
    """Whether this very node is a CRTC or a controller, and so no panel."""
    return bool(node.compatible and (controller_of(node) or is_crtc(node)))


def lacks_bandwidth(node: Node) -> bool:
    """For the B156ZAN03.1: anx7625 stops at 300 MHz, and the other two at 2.7 Gb/s a lane."""
    return node.is_a("analogix,anx7625|rockchip,rk3288-dp|rockchip,rk3399-edp")


def is_dsi_host(node: Node) -> bool:
    return node.is_a(".*dsi.*") and not re.search("sn65", node.text("compatible"))
