# SPDX-License-Identifier: GPL-2.0-only
import pytest

from waveforms import panel_check, vcd


@pytest.fixture
def check(tmp_path):
    """Run panel-check on a file's text or bytes, or on a VCD of these edges."""

    def check(data, *args, panel="b156zan03.1", **shape):
        data = vcd(data, **shape) if isinstance(data, dict) else data
        (tmp_path / "capture").write_bytes(data if isinstance(data, bytes) else data.encode())
        return panel_check(tmp_path / "capture", *args, panel=panel)

    return check
