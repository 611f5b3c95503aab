# SPDX-License-Identifier: GPL-2.0-only
"""Behind mainline's bridge drivers, and behind imitations of the drivers that cannot run here."""

import pytest

from datasheets import EDP, LVDS, MODES, OFF_TIME, VIDEO_TO_LIGHT
from scenario import (
    EARLY_VIDEO,
    behind,
    bridge_holds_panel,
    duties,
    edges,
    first_words,
    lightings,
    modes,
    needs_dpms,
    shows_picture,
)
from vboard import controllers as c
from vboard.board import NO_LED_PINS

EVERY = pytest.mark.parametrize("controller", c.REAL + c.IMITATED, ids=str)
BRIDGE_PWM = {"pwms": "<&bridge 1000000>"}
BRIDGE_HPD = {"hpd-gpios": "<&bridge 2 0>"}

# Each of these drivers cuts the video in its probe or as AUX wakes it, with no call to the panel.
CUT_AT_PROBE = ["light-to-video-off", "light-without-video"]


def start_up(result):
    """From VDD to the DSI host's start, in the last power cycle."""
    return result.recording.times("#link-start")[-1] - result.recording.times("vdd", 1)[-1]


@pytest.mark.each("controller")
@pytest.mark.parametrize(
    ("client", "script"),
    [
        ("kms", "load; blink 150; on; brightness 200; suspend 3"),
        ("console", "load; sleep 1; fb_blank 4; fb_blank 0; fb_blank 4; usleep 150000; fb_blank 0"),
    ],
    ids=["kms", "console"],
)
@EVERY
def test_boot_blank_dim_suspend_and_reboot(run, image, controller, client, script):
    needs_dpms(image, controller)
    console = client == "console"
    board = behind(controller, display={"console": str(int(console))})
    script += "; brightness 200; suspend 3" * console + "; finish_with reboot"
    broken = EARLY_VIDEO if controller is c.SUN4I else []
    result = run(board, script, held=None, broken=broken, says=first_words(controller))

    assert lightings(result) == 4
    assert duties(result) == [pytest.approx(ns, rel=0.001) for ns in (1_000_000, 235_000)]
    assert result.verdict["off-before-reset"].verdict == "kept"
    assert OFF_TIME <= result.verdict["off-time"].lowest <= OFF_TIME + 2
    if not broken:
        # The driver counts from the enable call. These check their link before making it.
        ahead = {"ti-sn65dsi83": 2, "analogix_dp": 11}.get(controller.driver, 0)
        assert result.verdict["video-to-light"].highest <= VIDEO_TO_LIGHT[board.panel] + ahead + 1


@pytest.mark.parametrize(
    ("controller", "broken"),
    [
        (c.SN65DSI86, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.SN65DSI86_NO_REFCLK, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.SN65DSI83, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.LVDS_CODEC, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.SN65DSI86.without("tied-on", "enable-gpios"), []),
        (c.LVDS_CODEC.without("tied-on", "powerdown-gpios"), []),
        (c.FSL_LDB, []),
        (c.MSM, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.MTK_DP, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.IMX_LDB, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.PS8640, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.ANX7625, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.ANX7625_IRQ, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.ANALOGIX, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.ANALOGIX_AUX, [*CUT_AT_PROBE, "video-to-vdd-off"]),
        (c.SUN4I, []),
    ],
    ids=lambda value: "" if isinstance(value, list) else str(value),
)
def test_splash(run, image, controller, broken):
    if controller is c.ANALOGIX and image.kernel.release.startswith("6.1."):
        broken = []  # it is not yet reset before its first modeset
    script = "load; modes; sleep 1; note modeset; on; note done; off"
    board = behind(controller, pins={"splash": 40})
    result = run(board, script, broken=broken, says=first_words(controller))

    assert [e for e in edges(result, "", "modeset") if not e.startswith(("video", "vedid"))] == []
    assert lightings(result) == len(result.recording.times("vdd")) == 1
    assert result.verdict["pwm-duty"].highest == pytest.approx(40, abs=0.1)
    for rule in set(broken) & set(CUT_AT_PROBE):
        assert result.verdict[rule].breaks == 1
        assert result.verdict[rule].first_break_ns / 1e6 < result.recording.times("#modeset")[0]


@pytest.mark.parametrize("controller", [c.SN65DSI86, c.SN65DSI86_NO_REFCLK], ids=str)
def test_sn65dsi86_with_its_own_pwm_and_hpd_gpio(run, image, controller):
    if controller is c.SN65DSI86_NO_REFCLK and image.kernel.has("ARM"):
        pytest.skip("its driver divides by the missing clock, which 32-bit ARM reports")
    script = """
        load; on; brightness 1; suspend 3; brightness 1023; off
        sleep 1; cat /sys/bus/i2c/devices/*-002c/power/runtime_status
        on; finish_with reboot
    """
    board = behind(controller, BRIDGE_PWM | BRIDGE_HPD)
    result = run(board, script, held=None, says=first_words(controller))

    assert lightings(result) == len(result.recording.times("pwm", 1)) == 3
    assert "suspended\n" in result.output
    assert 80 <= start_up(result) <= 82


@pytest.mark.slow
def test_sn65dsi86_pwm_as_the_only_pin_comes_back_from_suspend(run):
    board = behind(c.SN65DSI86, {**NO_LED_PINS, **BRIDGE_PWM}, fixed=("vled", "led_en"))
    result = run(board, "load; on; suspend 3; off")

    assert len(result.recording.times("pwm", 1)) == 2


@pytest.mark.slow
def test_sn65dsi86_gpio_as_led_en(run):
    result = run(behind(c.SN65DSI86, {"led-enable-gpios": "<&bridge 1 0>"}), "load; blink")

    assert lightings(result) == 2


@pytest.mark.slow
def test_sn65dsi86_drops_the_48_hz_mode(run):
    board = behind(c.SN65DSI86)
    board.panel = "b173han04.2"

    assert modes(run(board, "load; modes")) == MODES["b173han04.2"][:1]


def test_aux_that_works_only_while_the_display_is_on(run):
    board = behind(c.SN65DSI86_NO_REFCLK, NO_LED_PINS, fixed=("vled", "pwm"))
    board.pins = {"dpcd_backlight": 1}
    script = "load; on; status; probe; status; off"
    result = run(board, script, says=["no valid EDID"])

    assert result.output.index("edid: none") < result.output.index("edid: AUO")
    assert lightings(result) == 1


@pytest.mark.parametrize("splash", [0, 40])
def test_msm_reads_the_edid_and_can_be_unbound(run, splash):
    script = """
        load; status; on; off
        echo display >/sys/bus/platform/drivers/vboard-display/unbind
        fails ls /sys/bus/dp-aux/devices/*; rmmod panel-auo-edp
    """
    result = run(behind(c.MSM, pins={"splash": splash}), script, broken=CUT_AT_PROBE * bool(splash))

    assert "edid: AUO" in result.output
    assert lightings(result) == 1


@pytest.mark.parametrize("controller", [c.ANALOGIX, c.IDEAL_LVDS, c.SUN4I], ids=str)
def test_supplier_that_goes_under_a_lit_panel(run, image, controller):
    if not bridge_holds_panel(image):
        pytest.skip("on this kernel the display driver is unbound first")
    script = """
        load; on; note unbind; echo pwm >/sys/bus/platform/drivers/vboard-pwm/unbind; note gone
        off; modes; on; off; fails rmmod panel-auo-$LINK
        rmmod vboard-display $BRIDGE; rmmod panel-auo-$LINK panel-auo-core
    """
    # Only the display driver can stop the video, and nothing tells it to.
    broken = ["video-without-vdd", "video-to-vdd-off"] + ["vdd-to-video"] * (not controller.edp)
    # analogix_dp complains of a panel that does not answer.
    result = run(behind(controller), script, broken=broken, says=None if controller.edp else ())

    down = [edge for edge in edges(result, "unbind", "gone") if edge != "hpd-"]
    assert down == ["led_en-", "pwm-", "vled-", "vdd-"]
    assert not [edge for edge in edges(result, "gone") if not edge.startswith(("video", "reset"))]
    assert modes(result) == MODES[EDP if controller.edp else LVDS]


@pytest.mark.slow
def test_tegra_reads_the_dpcd_of_a_panel_that_it_keeps_powered(run):
    script = "driver; share vdd 1; display; on; off; on; note lit; off"
    result = run(behind(c.TEGRA, fixed=("vdd",)), script, held=["vdd"])

    assert shows_picture(result, "lit")


@pytest.mark.slow
def test_controller_that_enables_before_it_prepares_gets_light(run):
    # It starts the video after the one call and stops it before the other.
    broken = ["video-to-light", "light-to-video-off", "light-without-video"]

    assert lightings(run(behind(c.ANX6345), "load; blink", broken=broken)) == 2


@pytest.mark.slow
def test_rotation_where_nobody_asks_for_it(run):
    result = run(behind(c.SUN4I, {"rotation": "<180>"}), "load; modes; cat $VB/info")

    assert "orientation=1" in result.output


@pytest.mark.slow
def test_msm_takes_only_a_node_that_is_named_panel(run):
    node = (
        f'&encoder {{ aux-bus {{ /delete-node/ panel; lcd {{ compatible = "auo,{EDP}"; }}; }}; }};'
    )
    board = behind(c.MSM, dts=f"{node} &display_out {{ /delete-property/ remote-endpoint; }};")

    assert "aux-" not in run(board, "load; ls /sys/bus/dp-aux/devices", says=None).output


@pytest.mark.slow
def test_sun4i_video_ends_before_vdd(run):
    script = "load; blink; on; suspend 3; finish_with reboot"
    result = run(behind(c.SUN4I), script, held=None, broken=EARLY_VIDEO)

    ends = [edge for edge in edges(result) if edge in ("video-", "vdd-")]
    assert ends.count("vdd-") >= 2
    assert result.verdict["video-to-vdd-off"].count == ends.count("vdd-")


@pytest.mark.slow
def test_sun4i_never_drives_a_panel_whose_vdd_is_always_on(run):
    board = behind(c.SUN4I, dts="&vdd { regulator-always-on; };", fixed=("vdd",))

    assert lightings(run(board, "load; blink", held=["vdd"])) == 2


def test_kms_client_lights_a_panel_that_the_console_has_blanked(run):
    script = "load; fb_blank 0; fb_blank 4; note client; blink"
    result = run(behind(c.IDEAL_EDP, display={"console": "1"}), script, held=None)

    assert edges(result, "client").count("led_en+") >= 2


@pytest.mark.parametrize("controller", [c.IMX_LDB], ids=str)
@pytest.mark.parametrize("mapping", [None, "jeida-24"])
def test_data_mapping_reaches_the_register(run, controller, mapping):
    result = run(behind(controller, {"data-mapping": mapping and f'"{mapping}"'}), "load; on; off")

    assert result.recording.times(f"#{mapping or 'jeida-18'}")


@pytest.mark.parametrize("controller", [k for k in c.REAL if k.borrowed], ids=str)
def test_mode_change_keeps_vdd(run, controller):
    board = behind(controller)
    if controller.edp:
        board.panel = "b173han04.2"
    result = run(board, "load; blink mode")

    at = result.recording.times
    assert at("led_en", 1)[1] > at("video", 1)[1] > at("#change")[0]
    assert len(at("vdd", 1)) == 1
    # Its driver resets this one for every modeset, which takes 300 ms, and must be let to.
    assert controller is not c.PS8640 or at("video", 1)[1] - at("video", 0)[0] > 300
