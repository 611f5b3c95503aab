# SPDX-License-Identifier: GPL-2.0-only
"""Wherever mainline's drivers show a picture ours do, and break no rule that theirs keep."""

import math
import os
import re

import pytest

from compare.rewire import for_mainline, for_us, tied_high
from habits import PWMS
from panelcheck import report
from scenario import folder_for, shows_picture
from trees import cells
from vboard.machine import boot

MOMENTS = ("lit", "dim", "unblanked", "resumed")
TRUE_WARNINGS = "taken as the VDD switch|start-up delay of"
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


def default_percent(light):
    """The duty at start-up, by pwm-backlight's binding. With no table, ours is 100%."""
    if "brightness-levels" not in light:
        return 100
    table = cells(light["brightness-levels"])
    [steps] = cells(light.get("num-interpolated-steps", b"\0\0\0\1"))
    index, part = divmod(cells(light["default-brightness-level"])[0], steps)
    rise = table[index + 1] - table[index] if part else 0
    return 100 * (table[index] + rise * part / steps) / max(table)


def test_the_census_finds_both_links_and_every_habit(samples):
    assert sum(len(sample.boards) for sample in samples) > 200
    assert {sample.wiring.edp for sample in samples} == {True, False}
    assert {sample.wiring.habit for sample in samples} >= set(PWMS)


def test_never_worse_than_mainline(request, image, sample):
    folder = folder_for(request, "compare", "runs")
    folder.mkdir(parents=True)
    (folder / "broken.txt").write_text(f"{len(sample.boards)} boards\n")

    def judged(name, board, load):
        result = boot(image, board, f"{load}; {LIFE}", folder / name)
        tied = tied_high(sample.wiring)
        assert [note for note in MOMENTS if not shows_picture(result, note, tied)] == [], folder
        with (folder / "broken.txt").open("a") as file:
            print(f"{name}:", *result.verdict.broken, file=file)
        return result

    ours = judged("ours", for_us(sample, folder), "driver")
    assert not ours.splats, folder
    assert [line for line in ours.messages if not re.search(TRUE_WARNINGS, line)] == []

    # The port keeps the brightness. Levels that began under 5% are spread from there to 100%.
    if sample.wiring.habit:
        pwm = ours.recording.initial | {e.name: e.value for e in ours.recording.between("", "lit")}
        duty, old = 100 * pwm["pwm_high"] / pwm["pwm_period"], default_percent(sample.backlight)
        slack = 0.5 if sample.wiring.habit == "tegra" else 0.05  # its steps are 0.4%
        assert duty in [pytest.approx(new, abs=slack) for new in (old, 5 + 0.95 * old)], folder

    # Where we break no rule we cannot be worse. If mainline's show no picture, our model is wrong.
    if broken_by(ours) or os.environ.get("WIRINGS") == "all":
        drivers = f"pwm_bl gpio_backlight panel-{'edp' if sample.wiring.edp else 'lvds'}"
        theirs = judged("mainline", for_mainline(sample), f"modprobe -a {drivers}")
        assert broken_by(ours) <= broken_by(theirs), f"{folder}\n{report.table(ours.verdict)}"
