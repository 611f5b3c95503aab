# SPDX-License-Identifier: GPL-2.0-only
"""Suspend, reboot, reloading, deferred probes, and rails that are not ours alone."""

import pytest

from datasheets import EDP, LINKS, LVDS, OFF_TIME
from scenario import bridge_holds_panel, edges, lightings
from vboard.board import Board
from vboard.mainline import VLED_ON

ORDERS = ["first", "natural", "last"]
BUSES = pytest.mark.parametrize(
    ("panel", "aux_bus"), [(EDP, True), (EDP, False), (LVDS, False)], ids=["aux", "edp", "lvds"]
)


def at(result, note):
    return result.recording.times(f"#{note}")[0]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("panel", LINKS)
def test_suspend_and_resume(run, panel, order):
    script = """
        load; on; brightness 300; suspend 3; off
        dmesg | awk -F '[][]' '/PM: suspend e/ { t = $2 - t } END { print "awake for", t }'
    """
    result = run(Board(panel, display={"order": order}), script)

    assert lightings(result) == 2
    assert result.verdict["video-to-vdd-off"].lowest <= (5 if order == "first" else 1)
    assert result.verdict["off-time"].lowest > 1500
    assert result.verdict["pwm-duty"].lowest < 35

    # The log's clock stops while asleep. It shows the way down and up, with no off time.
    down_and_up = 200 + 10 + 200 if panel == LVDS else 20 + 80 + 50
    awake = 1000 * float(result.output.split("awake for")[1].split()[0])
    assert down_and_up < awake < down_and_up + OFF_TIME / 2


def test_suspend_disables_pwm_where_no_other_pin_is_wired(run, panel):
    script = """
        load; on; latch; off; fails suspend 3; echo 0 >/sys/class/rtc/rtc0/wakealarm
        echo 1 >/sys/module/panel_auo_core/parameters/suspend_disables_pwm
        suspend 3; on; latch; off
    """
    props = {"vled-supply": None, "led-enable-gpios": None}
    board = Board(panel, props, pins={"pwm_blocks_suspend": 1}, fixed=("vled", "led_en"))
    result = run(board, script, says=None)

    assert len(result.recording.times("pwm", 1)) == 2
    assert not result.messages


@pytest.mark.slow
def test_suspend_ends_aux_access(run):
    result = run(Board(EDP), "load; modes; note sleep; suspend 3; note awake; on; off")

    assert edges(result, "sleep", "awake") == ["vdd-", "hpd-"]


@BUSES
def test_reload_keeps_the_off_time_and_probe_does_not_wait(run, panel, aux_bus):
    script = """
        note insmod; load; note loaded; on; off
        rmmod vboard-display; rmmod panel-auo-$LINK panel-auo-core
        note reload; load; note reloaded; on; off
    """
    result = run(Board(panel, aux_bus=aux_bus), script)

    assert lightings(result) == 2
    assert at(result, "loaded") - at(result, "insmod") < OFF_TIME * 0.8
    first, *_, last = result.recording.times("vdd", 1)
    assert first - at(result, "insmod") >= OFF_TIME
    assert last - at(result, "reload") >= OFF_TIME


@BUSES
def test_removal_under_a_display_driver_is_refused(run, panel, aux_bus):
    script = """
        load; fails rmmod panel-auo-$LINK
        on; note lit; fails rmmod panel-auo-$LINK
        fails ls /sys/bus/*/drivers/panel-auo-$LINK/unbind; note refused
        off; fails rmmod panel-auo-$LINK
        on; off; rmmod vboard-display; rmmod panel-auo-$LINK
    """
    result = run(Board(panel, aux_bus=aux_bus), script)

    assert edges(result, "lit", "refused") == []
    assert lightings(result) == 2


@pytest.mark.parametrize("console", "01")
@pytest.mark.parametrize("panel", LINKS)
def test_unbinding_a_supplier_takes_the_display_down_first(run, image, panel, console):
    if bridge_holds_panel(image):
        pytest.skip("on this kernel the display driver can stay")
    script = f"""
        load; {"" if int(console) else "on; off"}
        echo pwm >/sys/bus/platform/drivers/vboard-pwm/unbind
        fails ls /dev/dri/card0; rmmod panel-auo-$LINK
    """

    assert lightings(run(Board(panel, aux_bus=False, display={"console": console}), script)) == 1


def test_panel_comes_back_with_its_supplier(run, panel):
    script = """
        load; on; off; echo display >/sys/bus/platform/drivers/vboard-display/unbind
        echo pwm >/sys/bus/platform/drivers/vboard-pwm/unbind; rmmod panel-auo-$LINK
        echo pwm >/sys/bus/platform/drivers/vboard-pwm/bind; driver
        echo display >/sys/bus/platform/drivers/vboard-display/bind; on; off
    """

    assert lightings(run(Board(panel, aux_bus=False), script)) == 2


@pytest.mark.parametrize("splash", [0, 40])
def test_deferred_probe(run, panel, splash):
    script = """
        echo pwm >/sys/bus/platform/drivers/vboard-pwm/unbind
        note early; load; grep -c 'failed to get pwms' /sys/kernel/debug/devices_deferred
        echo pwm >/sys/bus/platform/drivers/vboard-pwm/bind; settle; settle
        note bound; on; off
    """
    board = Board(panel, pins={"splash": splash}, cmdline="kmemleak=off fw_devlink=off")
    board.boots = True
    result = run(board, script)

    assert edges(result, "early", "bound") == []
    assert result.recording.times("led_en", 0)


@pytest.mark.parametrize(
    ("order", "ending"), [("first", "reboot"), ("natural", "poweroff"), ("last", "reboot")]
)
@BUSES
def test_shutdown(run, panel, aux_bus, order, ending):
    board = Board(panel, aux_bus=aux_bus, display={"order": order})
    result = run(board, f"load; on; finish_with {ending}", held=None)

    down = [edge for edge in edges(result, "ending") if edge != "hpd-"]
    assert down == ["led_en-", "pwm-", "vled-", "video-", "vdd-", "reset+"]
    assert OFF_TIME <= result.verdict["off-before-reset"].lowest < OFF_TIME + 50


@pytest.mark.slow
def test_shutdown_with_a_display_driver_that_has_no_hook(run, panel):
    # Video runs until the reset, so VDD must too, and there can be no off time.
    board = Board(panel, display={"order": "never"})
    result = run(board, "load; on; finish_with reboot", held=None, broken=["off-before-reset"])

    assert edges(result, "ending") == ["led_en-", "pwm-", "vled-", "reset+"]
    dark = result.recording.times("reset")[0] - result.recording.times("led_en", 0)[0]
    assert dark >= (200 if panel == LVDS else 20)


@pytest.mark.parametrize("how", ["always-on", "undescribed"])
def test_rails_that_never_switch(run, panel, how):
    props = {"power-supply": None, "vled-supply": None} if how == "undescribed" else {}
    dts = "&vdd { regulator-always-on; };" + VLED_ON
    board = Board(panel, props, dts=dts, fixed=("vdd", "vled"))
    result = run(board, "load; on; off; note again; on; off", held=["vdd", "vled"])

    assert lightings(result) == 2
    assert result.recording.times("video", 1)[1] - at(result, "again") < OFF_TIME / 2


def test_enable_gpio_as_a_load_switch(run, panel):
    dts = "&vdd { regulator-always-on; };"
    board = Board(panel, {"enable-gpios": "<&gpio 4 0>"}, dts=dts, pins={"load_switch": 1})
    result = run(board, "load; on; off; on; off", held=["vdd"])

    assert lightings(result) == result.verdict["off-time"].count + 1 == 2
