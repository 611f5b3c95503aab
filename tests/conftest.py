# SPDX-License-Identifier: GPL-2.0-only
"""The order of the tests, --sample, and the closing line."""

import os

import pytest

from sampling import sample_of


def pytest_addoption(parser):
    parser.addoption(
        "--sample",
        choices=["kernel", "test", "file"],
        help="boot what can differ between kernels; or, with no slow test, one case of each "
        "scenario or of each file",
    )


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if sample := config.getoption("--sample"):
        chosen = sample_of(items, sample, os.environ.get("KERNEL", ""))
        config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
        items[:] = chosen
    # The longest go first, so that no core idles at the end.
    items.sort(key=lambda item: item.path.name not in ("test_walk.py", "test_kunit.py"))


def pytest_unconfigure(config):
    """End on the line that .ci/run adds up."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (
            len(reporter.stats.get(kind, [])) for kind in ("passed", "failed", "error", "skipped")
        )
        print(f"{passed} passed, {failed + errors} failed, {skipped} skipped")
