# SPDX-License-Identifier: GPL-2.0-only
"""Properties that come along from other drivers' nodes: honoured, or named as ignored."""

import pytest

from datasheets import BLIND_HPD, EDP, LINKS, LVDS, VIDEO_TO_LIGHT
from scenario import behind, duties, edges, lightings
from vboard.board import NO_LED_PINS, Board
from vboard.controllers import LVDS_CODEC
from vboard.mainline import PWM_BACKLIGHT, VLED_ON

pytestmark = pytest.mark.any_kernel

LEVELS = "load; cat /sys/class/backlight/*/max_brightness /sys/class/backlight/*/brightness; on"
TABLE = {"brightness-levels": "<0 5 10 20 40 70 100>"}


@pytest.mark.parametrize(
    ("value", "ms", "says"),
    [
        ("<300>", 300, []),
        ("<100>", BLIND_HPD, ["hpd-absent-delay-ms 100 is outside 210 to 10000; using 210"]),
        ("<4294968>", 10_000, ["hpd-absent-delay-ms 4294968 is outside"]),
        ("", BLIND_HPD, ["hpd-absent-delay-ms is not a number; using 210"]),
    ],
    ids=["longer", "shorter", "huge", "empty"],
)
def test_hpd_absent_delay(run, value, ms, says):
    result = run(Board(EDP, {"no-hpd": "", "hpd-absent-delay-ms": value}), "load; modes", says=says)

    at = result.recording.times
    assert ms <= at("#edid-read")[0] - at("vdd", 1)[0] <= ms + 1


@pytest.mark.parametrize(
    ("panel", "asked", "used"),
    [
        (EDP, (100, 50), (100, 50)),
        (LVDS, (100, 50), (100, 50)),
        (EDP, (200, 200), (200, 200)),
        (LVDS, (200, 200), (170, 170)),
        (LVDS, (0, 9), (10, 10)),
    ],
    ids=str,
)
def test_pwm_delays(run, panel, asked, used):
    names = ("post-pwm-on-delay-ms", "pwm-off-delay-ms")
    rows = list(zip(names, asked, used, strict=True))
    props = {name: f"<{ms}>" for name, ms, _ in rows} | {"pwms": "<&pwm 0 5000000 0>"}
    says = [f"{name} {ms} is outside .*; using {held}$" for name, ms, held in rows if ms != held]
    result = run(Board(panel, props), "load; on; brightness 0; brightness 9; off", says=says)

    # A change takes up to a period, here 5 ms, to reach the pin.
    on, off = result.verdict["pwm-to-led"], result.verdict["led-to-pwm-off"]
    assert used[0] <= on.lowest <= on.highest <= max(used[0] + 6, 31)
    assert used[1] <= off.lowest <= off.highest <= used[1] + 6
    if panel == LVDS:
        assert result.verdict["video-to-light"].lowest <= VIDEO_TO_LIGHT[panel] + 1


@pytest.mark.parametrize(
    ("props", "levels", "percent", "says"),
    [
        (TABLE | {"default-brightness-level": "<2>"}, [6, 2], {2: 10, 1: 5, 5: 70, 6: 100}, []),
        (TABLE | {"num-interpolated-steps": "<0>"}, [6, 6], {6: 100, 3: 20}, []),
        (
            {"brightness-levels": "<0 400 1000>", "num-interpolated-steps": "<20>"},
            [40, 40],
            {40: 100, 1: 5, 3: 6, 20: 40, 30: 70},
            ["lowest levels are under a duty of 5%; raising them"],
        ),
        (
            {"brightness-levels": "<0x10000000 0xffffffff>", "num-interpolated-steps": "<65535>"},
            [65535, 65535],
            {65535: 100, 1: 6.25, 32768: 53.13},
            [],
        ),
        (
            TABLE | {"default-brightness-level": "<7>"},
            [6, 6],
            {6: 100},
            ["default-brightness-level 7 is outside 0 to 6; using 6"],
        ),
        (
            TABLE | {"default-brightness-level": "<2>", "default-brightness": "<3>"},
            [6, 2],
            {2: 10},
            ["ignoring default-brightness: .*no default-brightness-level"],
        ),
        (
            {"brightness-levels": "<100 80 40 0>", "default-brightness-level": "<1>"},
            [3, 1],
            {1: 80, 2: 40, 3: 5},
            ["brightness-levels fall; .*PWM_POLARITY_INVERTED"],
        ),
    ],
    ids=["table", "no-steps", "interpolated", "largest", "high-default", "two-defaults", "falling"],
)
def test_brightness_levels(run, props, levels, percent, says):
    script = LEVELS + "".join(f"; brightness {level}" for level in percent)
    result = run(Board(EDP, props), f"{script}; note zero; brightness 0; off", says=says)

    assert [int(word) for word in result.output.split()[:2]] == levels
    assert [ns / 10_000 for ns in duties(result)] == pytest.approx([*percent.values()], abs=0.01)
    assert edges(result, "zero")[:3] == ["led_en-", "pwm-", "vled-"]


@pytest.mark.slow
def test_splash_keeps_its_place_in_the_table(run):
    props = TABLE | {"default-brightness-level": "<1>"}
    result = run(Board(LVDS, props, pins={"splash": 43}), f"{LEVELS}; off")

    assert result.output.split()[:2] == ["6", "4"]
    assert duties(result) == [400_000]


@pytest.mark.parametrize(
    ("table", "steps"),
    [
        ("", None),
        ("<9>", None),
        ("<0 0 0>", None),
        ("[00 00 00 00 00 00 00 09 09]", None),
        ("<0 9>", "<65536>"),
        ("<0 1 2>", "<0x80000000>"),
        ("<0 9>", ""),
        (f"<{'7 ' * 65537}>", None),
    ],
    ids=["empty", "one", "dark", "ragged", "many-steps", "overflow", "empty-steps", "long"],
)
@pytest.mark.slow
def test_bad_table_is_refused_and_the_panel_still_lights(run, table, steps):
    props = {"brightness-levels": table, "num-interpolated-steps": steps}
    board = Board(LVDS, props | {"default-brightness-level": "<1>"})
    says = ["ignoring brightness-levels, .* default-brightness-level: .* 2 to 65536 levels"]
    result = run(board, f"{LEVELS}; off", says=says)

    assert result.output.split()[:2] == ["1023", "1023"]
    assert lightings(result) == 1


@pytest.mark.slow
def test_enable_gpios_from_a_backlight_node(run):
    props = {"enable-gpios": "<&gpio 4 0>", "led-enable-gpios": None}
    says = ["enable-gpios is taken as the VDD switch; LED_EN is led-enable-gpios"]
    result = run(Board(LVDS, props, fixed=("led_en",)), "load; on; off", says=says)

    assert len(result.recording.times("pwm", 1)) == 1


# A value, and a word of what the warning has to say.
VENDORS = {
    "reset-gpios": ("<&gpio 8 0>", "led-enable-gpios"),
    "enable-delay-ms": ("<20>", "the compatible"),
    "prepare-delay-ms": ("<20>", "the compatible"),
    "pwm-on-delay-ms": ("<20>", "the compatible"),
    "bpc": ("<8>", "the compatible"),
    "width-mm": ("<344>", "the compatible"),
    "bus-format": ("<0x1011>", "data-mapping"),
    "backlight-supply": ("<&vled>", "vled-supply"),
    "portrait": ("", "not in the binding"),
    "default-brightness-level": ("<3>", "brightness-levels"),
    "num-interpolated-steps": ("<3>", "brightness-levels"),
}
NEEDS_MORE = {
    "default-brightness": ("<1>", "pwms"),
    "brightness-levels": ("<0 9>", "pwms"),
    "post-pwm-on-delay-ms": ("<1>", "pwms and led-enable-gpios"),
    "pwm-off-delay-ms": ("<1>", "pwms and led-enable-gpios"),
    "vedid-supply": ("<&vedid>", "LVDS and ddc-i2c-bus"),
}
OTHER_LINK = {
    EDP: {"data-mapping": ('"jeida-18"', "LVDS"), "hpd-gpios": ("<&gpio 5 0>", "no-hpd")},
    LVDS: {"no-hpd": ("", "eDP"), "hpd-absent-delay-ms": ("<1>", "the compatible")},
}
STANDARD = {
    "status": '"okay"',
    "phandle": "<0x999>",
    "pinctrl-names": '"default"',
    "pinctrl-0": "<>",
    "bootph-all": "",
    "label": '"lid"',
    "#address-cells": "<1>",
}


@pytest.mark.parametrize("pins", [True, False], ids=["vendors", "needs-more"])
@pytest.mark.parametrize("panel", LINKS)
def test_nothing_is_ignored_in_silence(run, panel, pins):
    unused = (VENDORS if pins else NEEDS_MORE) | OTHER_LINK[panel]
    props = {"no-hpd": ""} if panel == EDP else {}
    props |= {} if pins else {**NO_LED_PINS, "ddc-i2c-bus": None}
    props |= STANDARD | {name: value for name, (value, _) in unused.items()}
    children = 'display-timings { t { }; }; backlight { }; spare { status = "disabled"; };'
    board = Board(panel, props, children, fixed=() if pins else ("vled", "pwm", "led_en"))
    result = run(board, "load; on; off", says=None)

    advice = {name: word for name, (_, word) in unused.items()}
    advice |= {"display-timings": "panel-timing", "backlight": "property"}
    said = [message.removeprefix("ignoring ").split(": ") for message in result.messages]
    assert sorted(name for name, _ in said) == sorted(advice)
    assert [(name, text) for name, text in said if advice[name] not in text] == []
    assert len(result.recording.times("video", 1)) == 1


ROUTES = """
/ {
    crtc { port { other: endpoint { remote-endpoint = <&hdmi_in>; }; }; };
    hdmi { port { hdmi_in: endpoint { remote-endpoint = <&other>; }; }; };
    route {
        route-hdmi { connect = <&other>; logo,offset = <0>; };
        route-unconnected { logo,offset = <0>; };
        route-no-logo { connect = <&source_out>; };
        route-off { connect = <&source_out>; logo,offset = <0>; status = "disabled"; };
        route-lvds { connect = <&source_out>; logo,offset = <0>; };
    };
};"""


@pytest.mark.slow
def test_rockchips_logo_route_to_this_panel_is_named(run):
    board = behind(LVDS_CODEC, dts=ROUTES)
    says = ["disable /route/route-lvds: Rockchip's boot logo code"]

    assert lightings(run(board, "load; on; off", says=says)) == 1


@pytest.mark.parametrize(
    ("change", "message", "broken"),
    [
        ("pwms = <&pwm 0 25000 0>;", r"25000 ns \(40000 Hz\) is outside 200 to 10000 Hz", "pwm-hz"),
        ("pwms = <&pwm 0 10000000 0>;", r"\(100 Hz\) is outside .*; use 200 Hz", "pwm-hz"),
        ("brightness-levels = <0 1000>;", "under a duty of 5%; start bright", "pwm-duty"),
        ("/delete-property/ brightness-levels;", "under a duty of 5%", "pwm-duty"),
    ],
    ids=["fast", "slow", "dim", "no-table"],
)
@pytest.mark.slow
def test_outside_backlight_beyond_the_limits(run, change, message, broken):
    dts = f"{PWM_BACKLIGHT} &backlight {{ {change} }}; {VLED_ON}"
    board = Board(EDP, {**NO_LED_PINS, "backlight": "<&backlight>"}, dts=dts, fixed=("vled",))
    script = "modprobe pwm_bl; load; on; brightness 30; usleep 10000; off"
    says = [f"backlight: .*{message}"]
    result = run(board, script, says=says, broken=[broken], maybe=["pwm-to-led"], held=["vled"])

    assert lightings(result) == 1
