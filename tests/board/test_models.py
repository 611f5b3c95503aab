# SPDX-License-Identifier: GPL-2.0-only
"""The register models themselves, judged with mainline's panel drivers and none of ours."""

from dataclasses import replace

import pytest

from scenario import shows_picture
from vboard import controllers as c
from vboard.mainline import best_mainline

MODELS = [controller for controller in c.REAL if controller.borrowed]
# What mainline's drivers do to the panel is not the subject here.
ANYTHING = {"maybe": None, "says": None, "held": None}


def with_mainline(controller, **more):
    setup = best_mainline(controller)
    load = f"modprobe -a {' '.join(setup.modules)}; display; sleep 3"
    return replace(setup.board, controller=controller, **more), load


@pytest.mark.parametrize("controller", MODELS, ids=str)
@pytest.mark.slow
def test_mainline_gets_a_picture(run, controller):
    board, load = with_mainline(controller)
    script = f"{load}; on; note lit; off; note dark; on; suspend 3; note woken; off"
    result = run(board, script, **ANYTHING)

    assert shows_picture(result, "lit")
    assert not shows_picture(result, "dark", tied=["vdd", "vled", "pwm", "led_en"])
    assert shows_picture(result, "woken")
    assert "*ERROR*" not in result.console
    assert bool(result.recording.times("#edid-read")) == bool(controller.aux_node)
    assert bool(result.recording.times("#interrupt")) == (controller is c.ANX7625_IRQ)


@pytest.mark.parametrize("controller", [model for model in MODELS if model.edp], ids=str)
@pytest.mark.slow
def test_no_video_reaches_a_panel_that_does_not_answer(run, controller):
    board, load = with_mainline(controller)
    script = f"{load}; on; off; sleep 3; tune hpd_misses 99; note dead; on"
    result = run(board, script, **ANYTHING)

    at = result.recording.times
    assert at("video", 1)
    assert max(at("video", 1)) < at("#dead")[0] < max(at("vdd", 1))
