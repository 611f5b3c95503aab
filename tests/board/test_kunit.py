# SPDX-License-Identifier: GPL-2.0-only
import re

from datasheets import LVDS
from scenario import kunit_cases
from vboard.board import Board


def test_kunit_suites_pass(run):
    script = """
        modprobe -a panel-auo-edp panel-auo-lvds panel-auo-test
        cat /sys/kernel/debug/kunit/panel_auo_*/results
    """
    result = run(Board(LVDS, cmdline="kmemleak=off kunit.autorun=1"), script, says=None)

    assert "not ok" not in result.output, result.output
    passed = re.findall(r"# Totals: pass:(\d+) fail:0 skip:0", result.output)
    assert sum(map(int, passed)) == kunit_cases()
