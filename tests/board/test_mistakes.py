# SPDX-License-Identifier: GPL-2.0-only
"""Device-tree mistakes: one message each, with the property, its value and what is allowed."""

import pytest

from datasheets import EDP, LINKS, LVDS, MODES
from scenario import edges, lightings, modes
from vboard.board import Board
from vboard.mainline import PWM_BACKLIGHT, panel_timing

pytestmark = pytest.mark.any_kernel

# The typical timings of section 6.3, which differ from the EDIDs'.
TYPICAL = {
    EDP: (141000, 1920, 2028, 2076, 2104, 1080, 1090, 1100, 1116),
    LVDS: (72000, 1366, 1374, 1384, 1456, 768, 771, 772, 824),
}


@pytest.mark.parametrize(
    ("panel", "period", "asked", "used"), [(EDP, 25_000, 40_000, 10_000), (LVDS, 10**7, 100, 200)]
)
def test_pwm_runs_at_the_nearest_legal_frequency(run, panel, period, asked, used):
    says = [rf"pwms: period {period} ns \({asked} Hz\) is outside 200 to 10000 Hz; using {used} Hz"]
    board = Board(panel, {"pwms": f"<&pwm 0 {period} 0>"})
    result = run(board, "load; on; brightness 1; off", says=says)

    assert result.verdict["pwm-hz"].lowest == result.verdict["pwm-hz"].highest == used


@pytest.mark.parametrize("panel", LINKS)
def test_panel_timing_replaces_the_modes(run, panel):
    result = run(Board(panel, children=panel_timing(TYPICAL[panel])), "load; modes; on; off")

    assert modes(result) == [TYPICAL[panel]]
    assert lightings(result) == 1


@pytest.mark.parametrize(
    ("panel", "index", "value", "why"),
    [
        (EDP, 4, 2400, "H total 2400 is outside 2000 to 2320"),
        (LVDS, 0, 85000, "clock-frequency 85000000 is outside 66900000 to 80000000"),
    ],
    ids=LINKS,
)
def test_panel_timing_out_of_range_gives_the_default(run, panel, index, value, why):
    timing = (*TYPICAL[panel][:index], value, *TYPICAL[panel][index + 1 :])
    says = [f"panel-timing: {why}; using the default mode"]
    result = run(Board(panel, children=panel_timing(timing)), "load; modes", says=says)

    assert modes(result) == MODES[panel]


@pytest.mark.parametrize(
    ("more", "flags", "says"),
    [
        ("pixelclk-active = <1>; de-active = <1>;", 0x6, []),
        ("pixelclk-active = <0>;", 0xA, []),
        ("de-active = <0>;", 0x1, ["needs de-active = <1>"]),
        ("pixelclk-active = <0>; interlaced;", 0xA, ["using the default mode"]),
    ],
    ids=["rising", "falling", "de-low", "refused-mode"],
)
def test_panel_timing_gives_the_bus_its_edges(run, more, flags, says):
    timing = panel_timing(TYPICAL[LVDS]).replace("{", "{ " + more)
    result = run(Board(LVDS, children=timing), "load; modes; cat $VB/info", says=says)

    # Less the sync's edge, which follows the pixels'.
    assert int(result.output.split("bus_flags=")[1].split()[0], 16) & 0x3F == flags


@pytest.mark.slow
def test_vesa_mapping_gets_a_warning_and_a_picture(run):
    board = Board(LVDS, {"data-mapping": '"vesa-24"', "data-mirror": ""})
    says = ['data-mapping "vesa-24" .*jeida-18 or jeida-24']
    result = run(board, "load; on; cat $VB/info; off", says=says)

    assert "bus_format=0x1012 bus_flags=0x22 " in result.output
    assert lightings(result) == 1


@pytest.mark.slow
def test_ports_of_a_dual_link_panel(run):
    dts = """/ { panel { /delete-node/ port; ports {
        #address-cells = <1>; #size-cells = <0>;
        port@0 { reg = <0>; dual-lvds-odd-pixels;
                 panel_in: endpoint { remote-endpoint = <&display_out>; }; };
        port@1 { reg = <1>; dual-lvds-even-pixels; endpoint { }; };
    }; }; };"""

    assert lightings(run(Board(LVDS, dts=dts), "load; on; off", says=["has one link"])) == 1


@pytest.mark.slow
def test_lvds_regulator_that_starts_too_slowly_for_t2(run):
    board = Board(LVDS, dts="&vdd { startup-delay-us = <70000>; };")
    says = ["start-up delay of 70000 us is over the 50000 us allowed"]

    assert lightings(run(board, "load; on; off", says=says, broken=["vdd-to-video"])) == 1


@pytest.mark.slow
def test_default_brightness_too_high(run):
    says = ["default-brightness 4096 is outside 0 to 1023"]
    result = run(Board(EDP, {"default-brightness": "<4096>"}), "load; on; off", says=says)

    assert result.verdict["pwm-duty"].lowest == 100


# Linux 7.3 takes a GPIO that two nodes name for a shared one, so LED_EN is left to the backlight.
BOTH = {"backlight": "<&backlight>", "led-enable-gpios": None}
CONFLICT = "backlight = <&/backlight> conflicts with pwms; give either"


@pytest.mark.parametrize(
    ("panel", "props", "message"),
    [
        (LVDS, {"rotation": "<45>"}, "rotation 45 is not 0, 90, 180 or 270"),
        (LVDS, BOTH, CONFLICT),
        (EDP, BOTH, CONFLICT),
    ],
    ids=["rotation", "lvds-backlight", "edp-backlight"],
)
def test_probe_is_refused(run, panel, props, message):
    board = Board(panel, props, dts=PWM_BACKLIGHT * ("backlight" in props))
    script = "modprobe pwm_bl; note probe; load; fails ls /dev/dri/card0"
    result = run(board, script, says=[message, "probe .*failed with error -22"])

    assert edges(result, "probe", "idle") == []
