# SPDX-License-Identifier: GPL-2.0-only
"""The porting page's own nodes, and its steps applied to those of mainline's boards."""

import re
import textwrap

import pytest

from datasheets import EDP, LVDS
from host import TOP
from scenario import duties, lightings
from transplant import Transplant
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import VLED_ON

pytestmark = pytest.mark.any_kernel

PAGE = (TOP / "Documentation/porting.rst").read_text().replace("GPIO_ACTIVE_HIGH", "0")
*NODES, WHICH = map(textwrap.dedent, re.findall(r"code-block:: \w+\n\n((?:   .*\n|\n)+)", PAGE))
BARE = dict.fromkeys(("compatible", "power-supply", "ddc-i2c-bus", "vedid-supply", *NO_LED_PINS))


def board_from(panel, source):
    others, body = re.fullmatch(r"(.*)^panel \{(.*)^\};\s*", source, re.S | re.M).groups()
    board = Board(panel, BARE, body, f"/ {{ {others} }};")
    if "&vled" not in source:
        board.dts, board.fixed = board.dts + VLED_ON, ("vled",)
    return board


def bound(result):
    return re.findall(r"/drivers/([^/]+)/", result.output)


@pytest.mark.parametrize(
    ("panel", "source", "percent"),
    list(zip([LVDS, EDP, LVDS], NODES[1::2], [100 * 128 / 255, 100, 100], strict=True)),
    ids=["panel-lvds", "edp-panel", "simple-panel"],
)
def test_ported_node_lights_and_logs_nothing(run, panel, source, percent):
    board = board_from(panel, source)
    result = run(board, f"load; {WHICH} on; brightness 1; off", held=board.fixed)

    assert bound(result) == [f"panel-auo-{'edp' if board.is_edp else 'lvds'}"]
    assert lightings(result) == 1
    assert duties(result)[0] / 10_000 == pytest.approx(percent, abs=0.01)


@pytest.mark.slow
def test_fallback_compatible_lets_mainline_bind_and_leave_the_light_off(run):
    source = NODES[0][NODES[0].index("panel {") :].replace(
        '= "panel', '= "auo,b156xtn04.3", "panel'
    )
    board = Board(LVDS, {"compatible": None, "power-supply": None})
    board.children = board_from(LVDS, source.replace("backlight = <&backlight>;", "")).children
    script = f"modprobe panel-lvds; load; {WHICH} on; sleep 1; off"
    result = run(board, script, broken=["vdd-to-video"])

    assert bound(result) == ["panel-lvds"]
    assert lightings(result) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("panel", "source", "named"),
    [
        (LVDS, NODES[0], ["20000 Hz", "duty of 5%", "width-mm", "height-mm"]),
        (EDP, NODES[2], ["duty of 5%", "hpd-absent-delay-ms 200"]),
        (
            LVDS,
            NODES[4],
            [
                *("40000 Hz", "duty of 5%", "prepare-delay-ms", "enable-delay-ms"),
                *("bus-format", "bpc", "display-timings"),
            ],
        ),
    ],
    ids=["panel-lvds", "edp-panel", "simple-panel"],
)
def test_changing_only_the_compatible_says_what_is_left_to_do(run, panel, source, named):
    source = re.sub(r'"[a-z-]*panel[a-z-]*"', f'"auo,{panel}"', source)
    board = board_from(panel, source)
    result = run(board, f"modprobe pwm_bl; load; {WHICH}", says=named, held=board.fixed)

    assert bound(result)[0].startswith("panel-auo")


# Chosen to differ: in link, table, polarity, frequency and which pins they have.
BOARDS = [
    (LVDS, "arm/boot/dts/allwinner/sun8i-a83t-tbs-a711"),
    (LVDS, "arm/boot/dts/nvidia/tegra20-acer-a500-picasso"),
    (LVDS, "arm/boot/dts/nxp/imx/imx6q-var-dt6customboard"),
    (LVDS, "arm/boot/dts/rockchip/rk3188-bqedison2qc"),
    (LVDS, "arm64/boot/dts/renesas/r8a774a1-beacon-rzg2m-kit"),
    (EDP, "arm/boot/dts/rockchip/rk3288-veyron-jerry"),
    (EDP, "arm/boot/dts/samsung/exynos5800-peach-pi"),
    (EDP, "arm64/boot/dts/freescale/imx8mq-mnt-reform2"),
    (EDP, "arm64/boot/dts/mediatek/mt8195-cherry-tomato-r1"),
    (EDP, "arm64/boot/dts/qcom/sc7180-acer-aspire1"),
]


@pytest.mark.parametrize("steps", [2, 4])
@pytest.mark.parametrize(("panel", "name"), BOARDS, ids=[n.split("/")[-1] for _, n in BOARDS])
@pytest.mark.slow
def test_mainlines_node(run, tmp_path, panel, name, steps):
    node = Transplant(name, panel, tmp_path)
    if steps == 4:
        node.tidy()
    board = node.board()

    script = "load; on; note dim; brightness 1; off"
    result = run(board, script, says=None, held=node.always_on)

    complaints = node.complaints()
    assert len(result.messages) == len(complaints), result.messages
    assert [c for c in complaints if not any(c in line for line in result.messages)] == []
    assert len(result.recording.times("pwm", 1)) == 1
    assert result.verdict["video-to-light"].verdict == "kept"
    assert result.verdict["pwm-duty"].highest == pytest.approx(node.percent(), abs=0.01)
    assert result.verdict["pwm-duty"].lowest == pytest.approx(node.percent(1), abs=0.01)
