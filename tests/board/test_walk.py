# SPDX-License-Identifier: GPL-2.0-only
"""A seeded random walk on two CPUs, on parts drawn at random. STEPS= and SEED= change it."""

import os
import random
import re
from dataclasses import replace

import pytest

from habits import MUTE, PWMS, pmic, with_pwm
from scenario import EARLY_VIDEO, behind, can_unload, first_words, lightings, needs_dpms
from vboard import controllers as c

SEED = int(os.environ.get("SEED") or 1)
STEPS = int(os.environ.get("STEPS") or 200)


@pytest.mark.parametrize(
    "controller",
    (c.IDEAL_EDP, c.IDEAL_LVDS, *c.IMITATED, *c.REAL),
    ids=lambda controller: f"{controller}-SEED={SEED}-STEPS={STEPS}",
)
def test_walk(run, image, controller):
    needs_dpms(image, controller)
    dice = random.Random(f"{SEED} {controller}")
    pwm = dice.choice(sorted(PWMS))
    supplies = dice.choice(
        ["", pmic("vdd"), pmic("vled", MUTE), "&vdd { startup-delay-us = <5000>; };"]
    )
    bridge = f"rmmod {controller.modules};" * bool(controller.driver)
    unload = f"""
        echo display >/sys/bus/platform/drivers/vboard-display/unbind; {bridge}
        rmmod vboard-display; rmmod panel-auo-$LINK panel-auo-core
    """
    # The scan takes longer than the walk, and what we allocate depends only on the panel's bus.
    scan = controller in (c.IDEAL_EDP, c.IDEAL_LVDS, c.ANALOGIX)
    script = f"""
        load; fault vdd 1 1; on; off; fault none 0 0
        walk {SEED} {STEPS}; fault none 0 0
        {unload * can_unload(image, controller)}
        {"leaks" * scan}
        grep debug_locks: /proc/lockdep_stats
    """
    # An LVDS controller sends video even after a failed prepare: once for each such fault.
    unpowered = ["video-without-vdd", "vdd-to-video"] * (not controller.edp)
    board = behind(controller, pins={"capacity": 4096 + 40 * STEPS}, cpus=2, cmdline="")
    board = with_pwm(replace(board, dts=supplies), pwm)
    # If a PWM that cannot be read fails to start, LED_EN rises all the same.
    habitual = ["pwm-to-led", "led-to-pwm-off"] * ("pwm_unreadable" in board.pins)
    # A runtime PM reference that is taken in the grace lasts until this bridge has woken.
    held_on = ["video-to-vdd-off"] * (controller is c.PS8640)
    result = run(
        board,
        script,
        says=None,
        broken=EARLY_VIDEO if controller is c.SUN4I else unpowered,
        maybe=habitual + held_on,
        timeout=300 + STEPS,
    )

    for key in unpowered * (controller is not c.SUN4I):
        assert result.verdict[key].breaks == len(result.recording.times("#fault-vdd-1"))

    for key in held_on:
        assert result.verdict[key].highest < 500 + 400

    for key in habitual:
        assert result.verdict[key].breaks <= len(result.recording.times("#fault-pwm-1"))

    faults = [event for event in result.recording.log if event.name.startswith("#fault")]
    messages = [
        line
        for line in result.messages
        if not line.startswith(("Skipping", *first_words(controller)))
        # If VDD fails in a resume, the PM core repeats the error that we return to it.
        and not re.fullmatch(r"PM: .*resume.* -5", line)
    ]
    assert len(messages) == len(faults)
    assert all(line.startswith("failed to switch") for line in messages)

    ran = [int(count) for count in re.findall(r"^ran \w+ (\d+)$", result.output, re.M)]
    assert sum(ran) == STEPS
    assert min(ran) > 0
    assert lightings(result) > STEPS / 20
    assert re.search(r"debug_locks: +1", result.output), "lockdep gave up"
