# SPDX-License-Identifier: GPL-2.0-only
"""What `make bench` says of boot, modesets, wake, suspend and reboot, held in guest time."""

import pytest

from datasheets import BLIND_HPD, EDP, GRACE, LVDS, OFF_TIME, VIDEO_TO_LIGHT
from scenario import checked_boot
from vboard import controllers as c
from vboard import waits
from vboard.board import Board
from vboard.image import get_image

UP = ("load", "splash", "mode", "unblank", "resume")
# The ms that are not ours. For a load: two insmods and the console's frame buffer, and the EDID.
OTHERS = {
    # I2C: to train the link, and first to stop it
    c.SN65DSI86.name: {**dict.fromkeys(UP, 21), "load": 13 + 20 + 18, "mode": 22, "suspend": 1},
    # I2C: to poll HPD and to start the video. A load and a mode change also wake the chip.
    c.ANX7625.name: {**dict.fromkeys(UP, 17), "load": 48 + 55, "mode": 17 + 60, "suspend": 5},
    # Its driver sleeps for 350 ms and more as it wakes. At a load that comes before the probe.
    c.PS8640.name: {**dict.fromkeys(UP, 380 - 80), "load": 13 + 380 + 42, "mode": 380},
    # It trains the link, and then watches the video for 11 ms.
    c.ANALOGIX.name: {**dict.fromkeys(UP, 13), "load": 13 + 13},
}


@pytest.fixture(scope="module")
def image():
    return get_image("debian", borrow=True)


@pytest.mark.parametrize("controller", waits.CONTROLLERS, ids=str)
def test_no_wait_is_longer_than_it_has_to_be(image, tmp_path, controller):
    ours, theirs = (
        waits.measure(image, setup, controller, tmp_path / setup.title)
        for setup in waits.rivals(controller)
    )
    settle = VIDEO_TO_LIGHT[EDP if controller.edp else LVDS]
    start = BLIND_HPD if controller in (c.SN65DSI86, c.ANALOGIX) else 80 if controller.edp else 10
    down = 10 if controller.edp else 200
    grace = GRACE[EDP if controller.edp else LVDS]
    up, restart = start + settle, down + settle
    times = [up, restart, restart, OFF_TIME - (grace + 2) + up, up, down, down + OFF_TIME]
    floors = dict(zip(waits.PATHS, times, strict=True))
    assert waits.floors(controller) == floors

    others = OTHERS.get(controller.name, {"load": 13})
    # The off time of an unblank that just misses the grace starts that much later.
    price = {"unblank": grace}
    # With no AUX bus panel-edp does not wait at all, and analogix_dp finds HPD for itself.
    unseen = dict.fromkeys(("load", "unblank", "resume"), BLIND_HPD - 80)
    handicap = unseen if controller is c.ANALOGIX else {}
    assert "splash" not in ours or ours["mode"].ms <= ours["splash"].ms + 2
    for path, wait in ours.items():
        assert not wait.broken
        ms = wait.ms - price.get(path, 0)
        assert floors[path] <= wait.ms, path
        assert ms <= waits.goal(floors[path]) + others.get(path, 0), path
        assert theirs[path].broken or ms - handicap.get(path, 0) <= theirs[path].ms, path


def test_power_domain_is_on_under_a_picture(image, tmp_path):
    """Here, because only Debian's kernel has power domains."""
    board = Board(EDP, {"power-domains": "<&gpio>"}, dts="&gpio { #power-domain-cells = <0>; };")
    at = checked_boot(image, tmp_path, board, "load; sleep 3; on; off").recording.times

    assert at("#domain-on")[0] < at("vdd", 1)[0]
    assert not [t for t in at("#domain-off") if t < at("vdd", 0)[-1]]
