# SPDX-License-Identifier: GPL-2.0-only
"""panel-doctor on device trees, and both commands on files that are none."""

import random
import re

import pytest

from commands import assert_broken, doctor, dtc, panel_port
from datasheets import EDP, LVDS
from socs import LIGHT, PANEL_LVDS, ours, soc, theirs

DSI83, DSI86, OFF = "ti,sn65dsi83", "ti,sn65dsi86", '{ status = "disabled"; };'
ZAN = "b156zan03.1"


@pytest.fixture
def examine(tmp_path):
    return lambda source: doctor(dtc(source, tmp_path / "board.dtb", "-@"))


def lvds(more):
    return ours(DSI83, more=more)


BROKEN = {
    "node No node has .* is panel-lvds": theirs(DSI83, PANEL_LVDS),
    "node &panel is disabled": lvds(f"&panel {OFF}"),
    "node It has both pwms and the backlight": lvds(LIGHT + "&panel { backlight = <&light>; };"),
    "node data-mapping .vesa-24": lvds('&panel { data-mapping = "vesa-24"; };'),
    "node Its ports are those of a dual": lvds("&in_port { dual-lvds-odd-pixels; };"),
    "node The probe refuses its rotation": lvds("&panel { rotation = <45>; };"),
    "node An LVDS panel has no AUX": ours(DSI83, aux_bus=True),
    "node The kernel makes no device": ours(DSI86, EDP, aux_bus=True).replace("aux-bus", "bus"),
    "suppliers gpio of &vdd names &gpio, which is disabled": lvds(f"&gpio {OFF}"),
    "suppliers vled-supply of &panel names no node": lvds("&panel { vled-supply = <99>; };"),
    "suppliers VDD: &vdd is 1.8 V": lvds(
        "&vdd { regulator-min-microvolt = <1800000>; regulator-max-microvolt = <1800000>; };"
    ),
    "route No display controller's": lvds("&source_out { /delete-property/ remote-endpoint; };"),
    "route &source, which feeds": lvds(f"&source {OFF}"),
    "route The way from &crtc .* Add &source_in": lvds(f"&source_in {OFF}"),
    "route ti-sn65dsi83 looks for its panel on port@2": lvds("&out { reg = <1>; };"),
    "route Nothing feeds &source": lvds("&source_in { /delete-property/ remote-endpoint; };"),
    "pads Both &panel and &light claim": lvds(LIGHT),
    "controller &source sends eDP": ours(DSI86),
    "controller it6505 never": ours("ite,it6505", EDP),
    "controller msm takes a panel only": ours("qcom,sc7280-edp", EDP),
    "controller msm tells": ours("qcom,sc7280-edp", EDP, aux_bus=True).replace(": panel", ": lcd"),
    "controller mtk_dp reads": ours("mediatek,mt8195-edp-tx", EDP, "&panel { no-hpd; };", True),
    "controller Tegra": ours("nvidia,tegra124-sor", EDP, "&panel { enable-gpios = <&gpio 4 0>; };"),
    "controller anx7625 is too slow": ours("analogix,anx7625", ZAN, aux_bus=True),
    "controller analogix_dp is too slow": ours("rockchip,rk3399-edp", ZAN),
    "node enable-gpios and led-enable": lvds("&panel { enable-gpios = <&gpio 3 1>; };"),
    "controller .* too few data-lanes": ours(DSI86, ZAN, "&source_out { data-lanes = <0 1>; };"),
    "controller Rockchip's LVDS": ours("rockchip,px30-lvds"),
    "controller vc4's DPI": ours("brcm,bcm2835-dpi"),
}
NO_PINS = "&panel { /delete-property/ vled-supply; /delete-property/ led-enable-gpios; };"
NO_PWM = "&panel { /delete-property/ pwms; };"
REMARKS = {
    "note node Nothing switches the light": lvds(NO_PINS + NO_PWM),
    "note node The PWM is the light's only pin": lvds(NO_PINS),
    "note node &light switches VLED": soc(
        DSI83, f'compatible = "auo,{LVDS}"; backlight = <&light>;'
    )
    + LIGHT,
    "note node The PWM's period of 25000": lvds("&panel { pwms = <&pwm 0 25000 0>; };"),
    "note suppliers The startup-delay-us": lvds("&vdd { startup-delay-us = <70000>; };"),
    "note controller .* a bootloader's video": lvds("&vdd { regulator-boot-on; };"),
    "note controller ptn3460 sleeps": ours("nxp,ptn3460"),
    "unknown suppliers &pwm has no pin group": lvds('&pwm { compatible = "brcm,bcm2835-pwm"; };'),
    "unknown route .* which CRTC": lvds('&crtc { compatible = "x,y"; };'),
    "unknown controller Nothing is known of what x,y": ours("x,y"),
}


def test_sound_tree_has_nothing_but_ok(examine):
    result = examine(lvds('/ { twin { compatible = "regulator-fixed"; gpio = <&gpio 0 0>; }; };'))

    assert (result.status, result.err) == (0, "")
    assert [line.split()[:2] for line in result.out.splitlines()] == [
        ["ok", link] for link in ("node", "suppliers", "route", "pads", "controller")
    ]


@pytest.mark.parametrize("finding", BROKEN)
def test_broken_link(examine, finding):
    assert_broken(examine(BROKEN[finding]), finding)


@pytest.mark.parametrize("remark", REMARKS)
def test_remark_is_no_alarm(examine, remark):
    verdict, pattern = remark.split(" ", 1)
    result = examine(REMARKS[remark])

    assert result.status == 0
    assert [bool(re.match(pattern, said)) for said in result.said(verdict)] == [True]


def test_only_the_first_broken_link_is_named(examine):
    assert_broken(examine(lvds(f"&pwm {OFF} &crtc {OFF}")), "suppliers pwms")


@pytest.mark.parametrize(
    ("flags", "target", "message"),
    [
        (["-@"], "&i2c_csi_dsi", "needs the labels i2c_csi_dsi, but the board's tree has other"),
        ([], "&pwm", "has none; build it with DTC_FLAGS=-@"),
        ([], "&{/soc}", "changes /soc, which the board's tree does not have"),
    ],
)
def test_overlay_that_does_not_fit(tmp_path, flags, target, message):
    dtbo = dtc(f"/dts-v1/; /plugin/; {target} {OFF}", tmp_path / "x.dtbo")
    result = doctor(dtc(lvds(""), tmp_path / "board.dtb", *flags), dtbo)

    assert result.status == 2 and message in result.err
    assert "this is an overlay" in doctor(dtbo).err


@pytest.mark.parametrize("command", [doctor, lambda path: panel_port("--panel", LVDS, path)])
def test_file_that_is_of_no_use_gets_one_message(tmp_path, command):
    blob = dtc("/dts-v1/; / { };", tmp_path / "board.dtb").read_bytes()
    cases = {b"": "no compiled device", b"/dts-v1/;": "compile it with dtc", blob: "has no "}
    cases |= {blob[:9]: "cut short", blob[:-9]: "cut short"}
    for data, message in cases.items():
        (tmp_path / "file").write_bytes(data)
        result = command(tmp_path / "file")
        assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
        assert message in result.err

    assert "No such file" in command(tmp_path / "none").err
    assert "is a folder" in command(tmp_path).err


def test_no_damage_to_a_tree_ends_in_a_traceback(tmp_path):
    dice, path = random.Random(1), tmp_path / "board.dtb"
    blobs = [
        dtc(source, path, "-@").read_bytes() for source in (lvds(""), theirs(DSI83, PANEL_LVDS))
    ]
    seen = set()
    for _ in range(150):
        data = bytearray(dice.choice(blobs))
        for _ in range(3):
            data[dice.randrange(len(data))] = dice.choice([0, 1, 2, 3, 9, 47, 255])
        path.write_bytes(data)
        seen |= {doctor(path).status, panel_port("--panel", LVDS, path).status}

    assert seen == {0, 1, 2}
