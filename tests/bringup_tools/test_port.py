# SPDX-License-Identifier: GPL-2.0-only
import subprocess

import pytest

from bringup import fdt
from commands import doctor, dtc, merged, panel_port
from datasheets import EDP, LVDS, MODES
from host import TOP
from socs import PANEL_EDP, PANEL_LVDS, ours, soc, theirs

DSI83, DSI86, TCON = "ti,sn65dsi83", "ti,sn65dsi86", "allwinner,sun7i-a20-tcon0"
# As Rockchip's own trees have it, down to the endpoint with no port.
VENDOR = """compatible = "simple-panel"; prepare-delay-ms = <100>; bus-format = <0x1011>;
    pinctrl-names = "default"; reset-gpios = <&gpio 5 0>; enable-gpios = <&gpio 4 0>;"""
VENDOR_MORE = """
&panel {
    /delete-node/ port;
    ports { in: endpoint { remote-endpoint = <&source_out>; }; };
    display-timings {
        native-mode = <&native>;
        other { pixelclk-active = <1>; };
        native: native { hactive = <800>; de-active = <0>; pixelclk-active = <0>; };
    };
};
/ { display-subsystem { route { route: route-lvds { connect = <&crtc_out>; }; }; }; };
&source { rockchip,output = "duallvds"; };
"""


@pytest.fixture
def port(tmp_path):
    """Returns our node in the ported tree, and the overlay's words. The doctor has to agree."""

    def run(source, model=LVDS, *args, flags=("-@",), status=0):
        dtb = dtc(source, tmp_path / "board.dtb", *flags)
        result = panel_port("--panel", model, dtb, *args)
        assert result.status == 0, result.err
        after = merged(dtb, result.out, tmp_path)
        assert doctor(after).status == status, doctor(after).out
        [panel] = fdt.read(after.read_bytes()).matching("auo,.*")
        return panel, " ".join(result.out.replace(" * ", " ").split())

    return run


def names(node, prop):
    return [(ref.node.name, *ref.args) for ref in node.references(prop)]


@pytest.mark.parametrize("flags", [["-@"], []], ids=["symbols", "no-symbols"])
@pytest.mark.parametrize(
    ("source", "old", "model", "name"),
    [(DSI83, PANEL_LVDS, LVDS, "panel-auo"), (DSI86, PANEL_EDP, EDP, "panel")],
)
def test_pins_groups_and_the_backlights_name(port, flags, source, old, model, name):
    more = """
        &panel { pinctrl-names = "default"; pinctrl-0 = <&a>; rotation = <90>; };
        &light { pinctrl-names = "sleep", "default"; pinctrl-0 = <&c>; pinctrl-1 = <&a &b>; };
        / { touch { compatible = "x,touch"; panel = <&panel>; }; };
    """
    panel, text = port(theirs(source, old, more, model == EDP), model, flags=flags)

    assert (panel.name, panel.compatible) == (name, [f"auo,{model}"])
    assert names(panel, "pwms") == [("pwm", 0, 1_000_000, 0)]
    assert names(panel, "led-enable-gpios") == [("gpio", 3, 0)]
    assert names(panel, "vled-supply") == [("vled",)]
    assert panel.target("power-supply").number("off-on-delay-us") == 510_000
    assert panel.texts("pinctrl-names") == ["default", "sleep"]
    assert [names(panel, f"pinctrl-{i}") for i in (0, 1)] == [[("a",), ("b",)], [("c",)]]
    assert panel.target("backlight").name == "backlight" and panel.target("backlight").is_off
    assert panel.tree.find("/touch").target("panel") is panel
    assert panel.number("rotation") == 90 and "width-mm" not in panel
    assert ("fits only the very file" in text) == (not flags)
    assert "ADAPT" not in text


def test_vendors_node(port):
    panel, text = port(theirs("rockchip,px30-lvds", VENDOR, VENDOR_MORE))

    timing = panel.children["panel-timing"]
    clock, width, *_ = MODES[LVDS][0]
    wanted = {
        "clock-frequency": clock * 1000,
        "hactive": width,
        "pixelclk-active": 0,
        "de-active": 1,
    }
    assert {name: timing.number(name, -1) for name in wanted} == wanted
    assert panel.text("data-mapping") == "jeida-18"
    assert panel.tree.find("/encoder").text("rockchip,output") == "lvds"
    assert panel.tree.find("/display-subsystem/route/route-lvds").is_off
    assert "ADAPT: Look enable-gpios up" in text and "uses these any more: reset-gpios." in text


@pytest.mark.parametrize(
    ("old", "levels", "pwm"),
    [
        ("<0 10 100>", [0, 10, 100], (1_000_000, 0)),
        ("<0 1 100>", [5, 5.95, 100], (1_000_000, 0)),
        ("<0 100>; num-interpolated-steps = <100>", [5, 100], (1_000_000, 0)),
        ("<100 50 0>", [0, 50, 100], (1_000_000, 1)),
        ("<0 0>; pwms = <&pwm 0 25000 1>", [], (1_000_000, 1)),
        ("<7>; pwms = <&pwm 0 5000000 0>", [], (5_000_000, 0)),
    ],
)
def test_levels_and_period(port, old, levels, pwm):
    more = f"&light {{ default-brightness-level = <200>; brightness-levels = {old}; }};"
    panel, _ = port(theirs(DSI83, PANEL_LVDS, more))

    table = panel.cells("brightness-levels")
    assert [100 * value / max(table) for value in table] == levels
    assert names(panel, "pwms") == [("pwm", 0, *pwm)]
    steps = panel.number("num-interpolated-steps", 1)
    assert panel.cells("default-brightness-level") == [(len(table) - 1) * steps] * bool(table)


@pytest.mark.parametrize(
    ("source", "more", "path", "name", "value"),
    [
        (TCON, "", "", "compatible", b"auo,b156xtn04.3\0panel-lvds\0"),
        (TCON, "", "/vdd", "regulator-always-on", b""),
        (TCON, '&panel { data-mapping = "jeida-24"; };', "", "data-mapping", b"jeida-18\0"),
        (DSI83, "&panel { enable-gpios = <&gpio 3 0>; };", "", "enable-gpios", None),
        ("st,stm32mp25-lvds", "", "", "data-mapping", b"jeida-24\0"),
        (DSI83, '&panel { data-mapping = "jeida-24"; };', "", "data-mapping", b"jeida-24\0"),
        (DSI83, '&pwm { status = "disabled"; };', "/pwm", "status", b"okay\0"),
        (DSI83, "/ { other { x-supply = <&vdd>; }; };", "/vdd", "off-on-delay-us", None),
        (
            "fsl,imx6q-ldb",
            '&source { fsl,data-mapping = "spwg"; fsl,data-width = <24>; };',
            *("/encoder", "fsl,data-width", b"\0\0\0\x12"),
        ),
        ("analogix,anx7625", "&source { interrupts = <1>; };", "", "no-hpd", b""),
        ("mediatek,mt8195-edp-tx", "&panel { no-hpd; };", "", "no-hpd", None),
        ("rockchip,rk3588-edp", "", "/encoder", "force-hpd", b""),
        ("toshiba,tc358767", "", "/vdd", "regulator-always-on", b""),
        (
            DSI86,
            "&panel { hpd-absent-delay-ms = <200>; };",
            "",
            "hpd-absent-delay-ms",
            b"\0\0\0\xd2",
        ),
    ],
)
def test_what_the_controller_needs(port, source, more, path, name, value):
    edp = source == DSI86 or source.endswith(("7625", "edp-tx", "edp", "767"))
    panel, _ = port(
        theirs(source, PANEL_EDP if edp else PANEL_LVDS, more, edp), EDP if edp else LVDS
    )

    assert (panel.tree.find(path) if path else panel).props.get(name) == value


@pytest.mark.parametrize(
    ("source", "more", "mark", "status"),
    [
        (DSI83, "&panel { /delete-property/ backlight; };", "names no backlight", 0),
        (DSI83, "&panel { /delete-property/ power-supply; };", "names no power-supply", 0),
        (DSI83, '&light { compatible = "ti,lp8556"; };', "&light stays as it is", 0),
        (DSI83, "/ { other { backlight = <&light>; }; };", "uses it too", 0),
        (DSI83, "&light { pwm-off-delay-ms = <99>; };", "pwm-off-delay-ms of 99", 0),
        (DSI83, "&vdd { startup-delay-us = <70000>; };", "over the 50 ms", 0),
        (DSI83, "&vdd { regulator-min-microvolt = <5000000>; };", "VDD: &vdd is 5 V", 1),
        (DSI83, "&vled { regulator-min-microvolt = <24000000>; };", "VLED: &vled is 24 V", 0),
        ("lvds-encoder", "", "sets the mapping", 0),
        ("fsl,imx6q-ldb", "&source { fsl,dual-channel; };", "Delete fsl,dual-channel", 1),
    ],
)
def test_what_it_cannot_know_is_marked(port, source, more, mark, status):
    _, text = port(theirs(source, PANEL_LVDS, more), status=status)

    assert mark in text[text.index("ADAPT") : text.index("/dts-v1/")]


def test_disabled_panel_is_ported_if_it_is_named(port):
    off = '&panel { status = "disabled"; }; &source { status = "disabled"; };'

    assert port(theirs(DSI86, PANEL_EDP, off), EDP, "--node", "/panel")[0].enabled


def test_text_from_the_tree_stays_text(port, tmp_path):
    nasty = r"*/ &{/} { evil; }; /* \" \\ \n#include \"x\" ??/ \xff\\"
    more = f'/ {{ model = "{nasty}"; }}; &panel {{ label = "{nasty}"; x-gpios; }};'
    panel, _ = port(theirs(DSI83, PANEL_LVDS, more))

    assert panel.props["label"] == panel.tree.root.props["model"]
    assert "evil" not in panel.tree.root


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("/dts-v1/; / { };", "has no eDP or LVDS panel"),
        (soc(DSI86, PANEL_EDP), "/panel is eDP, but the B156XTN04.3 is LVDS"),
        (soc("x,mipi-dsi", 'compatible = "x,lcd";'), "/panel is DSI"),
        (soc(DSI83, PANEL_LVDS + 'status = "disabled";'), "choose one with --node: /panel"),
        (ours(DSI83), "one of our panels already"),
    ],
)
def test_tree_with_nothing_to_port(tmp_path, source, message):
    result = panel_port("--panel", LVDS, dtc(source, tmp_path / "board.dtb"))

    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


@pytest.mark.parametrize("node", ["/", "&source", "/none"])
def test_node_that_is_no_panel(tmp_path, node):
    dtb = dtc(theirs(DSI83, PANEL_LVDS), tmp_path / "board.dtb", "-@")

    assert "is no panel" in panel_port("--panel", LVDS, "--node", node, dtb).err


def test_command_reads_a_pipe(tmp_path):
    """Like /sys/firmware/fdt, that has no name or size to go by."""
    blob = dtc(theirs(DSI86, PANEL_EDP), tmp_path / "board.dtb").read_bytes()
    command = [TOP / "tools/panel-port", "--panel", "B173HAN04.2", "/dev/stdin"]

    assert b'"auo,b173han04.2"' in subprocess.check_output(command, input=blob, cwd=tmp_path)
