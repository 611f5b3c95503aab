# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's drivers with the generic series, on the virtual board and the newest Linux."""

import re
from dataclasses import replace

import pytest

from datasheets import EDP, GRACE, LINKS, LVDS, MODES, OFF_TIME, PANELS
from host import TOP
from panelcheck import report
from scenario import EARLY_VIDEO, edges, folder_for, lightings, modes, shows_picture
from vboard import controllers as c
from vboard.image import get_image
from vboard.machine import boot
from vboard.mainline import BACKLIGHT_GAPS, for_series
from vboard.patched import with_series

slow = pytest.mark.slow

# Someone cuts VDD just before the probe, as a bootloader might.
JUST_OFF = "share vdd 1; share vdd 0"
# The board imitates Allwinner's TCON as it is without the series.
WITH_FALLBACK = {**for_series(LVDS).board.props, "compatible": f'"auo,{LVDS}"{c.SUN4I.fallback}'}
LIFE = """
    modes; blink; blink mode; blink 150
    on; brightness 1; note dim; brightness 0; brightness 500
    suspend 3; note resumed; finish_with reboot
"""


@pytest.fixture(scope="module")
def image(request):
    return with_series(get_image("newest", borrow=not request.config.getoption("--sample")))


@pytest.fixture
def run(request, image):
    def inner(setup, script, first="true", **changes):
        load = f"{first}; modprobe -a {' '.join(setup.modules)}; display"
        ready = "for try in $(seq 50); do [ -e /dev/dri/card0 ] || settle; done"
        folder = folder_for(request, "patches-runs")
        result = boot(image, replace(setup.board, **changes), f"{load}; {ready}; {script}", folder)
        assert not result.splats, folder
        return result

    return inner


def assert_keeps_every_rule(result):
    verdicts = {rule.verdict for rule in result.verdict.rules if not rule.needs_volts}
    assert verdicts == {"kept"}, f"{result.folder}\n{report.table(result.verdict)}"
    assert lightings(result) == 9
    assert shows_picture(result, "dim") and shows_picture(result, "resumed")

    change = result.recording.times("#change")[0]
    lit = next(t for t in result.recording.times("led_en", 1) if t > change)
    assert not [t for t in result.recording.times("vdd") if change < t < lit]


def test_the_manual_gives_the_nodes_that_are_tested():
    def props(text):
        return dict(re.findall(r"([\w-]+) = (.*?);", text))

    manual = (TOP / "Documentation/upstream.rst").read_text()
    light, *panels = map(props, re.findall(r"^   [\w: ]+{\n(.*?)^   };", manual, re.S | re.M))
    for panel, node in zip(LINKS, panels, strict=True):
        board = for_series(panel).board
        assert light == props(board.dts)
        assert node == {"power-supply": "<&vdd>"} | {k: v for k, v in board.props.items() if v}


@pytest.mark.parametrize(
    "panel", [pytest.param(p, marks=[slow] * (p not in LINKS)) for p in PANELS]
)
def test_no_rule_is_broken(run, panel):
    """The panel goes down before the display driver here, which is the harder order."""
    result = run(for_series(panel), LIFE, JUST_OFF)

    assert_keeps_every_rule(result)
    assert modes(result) == MODES[panel]


@slow
@pytest.mark.parametrize(
    "controller",
    [c.SN65DSI86, c.ANX7625, c.PS8640, c.ANALOGIX_AUX, c.SN65DSI83, c.IMX_LDB],
    ids=str,
)
def test_no_rule_is_broken_behind_a_real_driver(run, controller):
    setup = for_series(EDP if controller.edp else LVDS, controller)
    assert_keeps_every_rule(run(setup, LIFE, JUST_OFF))


@slow
def test_no_rule_is_broken_if_the_display_goes_first(run):
    """The drivers of the two eDP bridges for MediaTek, above, have this order too."""
    assert_keeps_every_rule(run(for_series(LVDS), LIFE, JUST_OFF, display={"order": "first"}))


@slow
def test_reading_the_modes_does_not_keep_vdd_up(run):
    script = 'on; exec 3>&-; wait "$client"; note off; probe; probe; sleep 2; note end'
    result = run(for_series(EDP), script)

    at = result.recording.times
    assert edges(result, "off", "end") == ["vdd-", "hpd-"]
    assert at("vdd", 0)[-1] - at("video", 0)[-1] == pytest.approx(GRACE[EDP], abs=5)


@slow
def test_the_off_time_is_kept_when_the_probe_opens_a_load_switch(run):
    """VDD's regulator is on, so only the GPIO tells the driver that the panel may be off."""
    setup = for_series(EDP)
    result = run(
        setup,
        "on; off",
        "share vdd 1; note load",
        props={**setup.board.props, "enable-gpios": "<&gpio 4 0>"},
        pins={"load_switch": 1},
    )

    at = result.recording.times
    assert at("vdd", 1)[0] - at("#load")[0] >= OFF_TIME


@slow
def test_a_pwm_that_rests_high_flashes_no_light(run):
    """With no enable pin, only a PWM that runs at 0% keeps the light out while VLED is up."""
    setup = for_series(EDP)
    dts = setup.board.dts + "&backlight { /delete-property/ enable-gpios; };"
    result = run(
        setup,
        "on; off; note up; on; latch; note down; off; note end",
        dts=dts,
        pins={"pwm_floats": 1},
        fixed=("led_en",),
    )

    def light(*notes):
        return [edge for edge in edges(result, *notes) if re.fullmatch("(pwm|vled)[-+]", edge)]

    assert light("up", "down") == ["pwm-", "vled+", "pwm+"]
    assert light("down", "end") == ["pwm-", "vled-", "pwm+"]


@slow
def test_the_order_is_restored_with_no_new_property(run):
    setup = for_series(EDP)
    result = run(setup, "on; off", dts=setup.board.dts.replace(BACKLIGHT_GAPS, ""))

    for rule in ("vled-to-pwm", "pwm-to-vled-off"):
        assert not result.verdict[rule].disorders
        assert 0 <= result.verdict[rule].highest < 1


@slow
@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"pins": {"splash": 40}}, {"led-to-pwm-off", "light-to-video-off", "light-without-video"}),
        ({"display": {"order": "never"}}, {"off-before-reset"}),
        ({"controller": c.SUN4I, "props": WITH_FALLBACK}, {*EARLY_VIDEO, "video-to-vdd-off"}),
    ],
    ids=["splash", "never-stops", "sun4i"],
)
def test_the_rules_that_the_manual_says_remain(run, changes, broken):
    result = run(for_series(LVDS), "on; suspend 3; note up; finish_with reboot", **changes)

    assert shows_picture(result, "up")
    assert set(result.verdict.broken) == broken
