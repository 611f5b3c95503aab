# SPDX-License-Identifier: GPL-2.0-only
"""Wherever mainline's drivers show a picture ours do, and break no rule that theirs keep."""

import math

from compare.rewire import for_mainline, for_us, tied_high
from habits import PWMS
from panelcheck import report
from scenario import folder_for, shows_picture
from vboard.machine import boot

MOMENTS = ("lit", "dim", "unblanked", "resumed")
LIFE = """
    share_of_max() {
        for b in /sys/class/backlight/*/max_brightness; do
            [ ! -e $b ] || brightness $((($(cat $b) + $1 - 1) / $1))
        done
    }
    see() { latch; latch; note $1; }
    display; for try in $(seq 50); do [ -e /dev/dri/card0 ] || settle; done
    on; see lit; share_of_max 3; see dim; share_of_max 99999; latch; share_of_max 1
    off; on; see unblanked; suspend 3; see resumed; off; sleep 3
"""


def broken_by(result):
    """The checker times the PWM's lead once for each start, so it misses one that never stops."""
    at = result.recording.times
    starts = [max((t for t in at("pwm", 1) if t < lit), default=lit) for lit in at("led_en", 1)]
    most = result.verdict["pwm-to-led"].most or math.inf
    long_lead = any(lit - start > most for start, lit in zip(starts, at("led_en", 1), strict=True))
    return set(result.verdict.broken) | ({"pwm-to-led"} if long_lead else set())


def test_the_census_finds_both_links_and_every_habit(samples):
    assert sum(len(sample.boards) for sample in samples) > 200
    assert {sample.wiring.edp for sample in samples} == {True, False}
    assert {sample.wiring.habit for sample in samples} >= set(PWMS)


def test_never_worse_than_mainline(request, image, sample):
    folder = folder_for(request, "compare", "runs")
    link = "edp" if sample.wiring.edp else "lvds"
    drivers = f"modprobe -a pwm_bl gpio_backlight panel-{link}"
    theirs = boot(image, for_mainline(sample), f"{drivers}; {LIFE}", folder / "mainline")
    ours = boot(image, for_us(sample, folder), f"driver; {LIFE}", folder / "ours")

    def pictures(result):
        return {note for note in MOMENTS if shows_picture(result, note, tied_high(sample.wiring))}

    # These boards work. If mainline's drivers show no picture, our model of one is wrong.
    assert pictures(theirs) == set(MOMENTS), folder
    assert pictures(ours) == set(MOMENTS), folder
    assert not ours.splats, folder
    assert broken_by(ours) <= broken_by(theirs), f"{folder}\n{report.table(ours.verdict)}"
    (folder / "broken.txt").write_text(
        f"{len(sample.boards)} boards\nmainline: {' '.join(theirs.verdict.broken)}\n"
        f"ours: {' '.join(ours.verdict.broken)}\n"
    )
