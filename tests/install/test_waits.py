# SPDX-License-Identifier: GPL-2.0-only
"""What `make bench` says of boot, modesets, wake, suspend and reboot, held in guest time."""

import pytest

from datasheets import BLIND_HPD, EDP, GRACE, LVDS, OFF_TIME, VIDEO_TO_LIGHT
from vboard import waits
from vboard.controllers import SN65DSI86


@pytest.mark.parametrize("controller", waits.CONTROLLERS, ids=str)
def test_no_wait_is_longer_than_it_has_to_be(debian, tmp_path, controller):
    ours, theirs = (
        waits.measure(debian, setup, controller, tmp_path / setup.title)
        for setup in waits.rivals(controller)
    )
    settle = VIDEO_TO_LIGHT[EDP if controller.edp else LVDS]
    start = BLIND_HPD if controller is SN65DSI86 else 80 if controller.edp else 10
    down = 10 if controller.edp else 200
    grace = GRACE[EDP if controller.edp else LVDS]
    up, restart = start + settle, down + settle
    floors = [up, restart, restart, OFF_TIME - (grace + 2) + up, up, down, down + OFF_TIME]
    assert [waits.floors(controller)[path] for path in waits.PATHS] == floors

    # Not ours: two insmods and the console's frame buffer; and that bridge's I2C traffic.
    others = {"load": 13}
    if controller is SN65DSI86:
        others = {"load": 13 + 20 + 18, "suspend": 1}
        others |= dict.fromkeys(("splash", "unblank", "resume"), 21)
        others["mode"] = 1 + 21  # it stops the link first
    # The off time of an unblank that just misses the grace starts that much later.
    price = {"unblank": grace}
    assert ours["mode"].ms <= ours["splash"].ms + 2
    for path, floor in zip(waits.PATHS, floors, strict=True):
        assert not ours[path].broken
        ms = ours[path].ms - price.get(path, 0)
        assert floor <= ours[path].ms and ms <= waits.goal(floor) + others.get(path, 0), path
        assert theirs[path].broken or ms <= theirs[path].ms, path
