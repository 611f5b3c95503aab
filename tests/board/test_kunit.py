# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites. DEPTH= sets how many events the search puts in a row."""

import os
import re

from datasheets import LVDS
from scenario import kunit_cases
from vboard.board import Board


def test_kunit_suites_pass(run, image):
    # The sequencer is the same on every kernel, so the others only show that the search runs.
    depth = int(os.environ.get("DEPTH") or (5 if image.kernel.name == "6.12" else 3))
    if image.kernel.release.startswith("6.1."):
        depth = 5  # it runs a module's suites before it has read the parameters
    script = f"""
        modprobe -a panel-auo-edp panel-auo-lvds; insmod $KO/panel-auo-test.ko depth={depth}
        cat /sys/kernel/debug/kunit/panel_auo_*/results; dmesg | grep "steps to"
    """
    board = Board(LVDS, cmdline="kmemleak=off kunit.autorun=1")
    result = run(board, script, says=None, timeout=300 + 5**depth // 20)

    assert "not ok" not in result.output, result.output
    passed = re.findall(r"# Totals: pass:(\d+) fail:0 skip:0", result.output)
    assert sum(map(int, passed)) == kunit_cases()
    assert len(re.findall(rf"^\[.* steps to a depth of {depth}$", result.output, re.M)) == 2
