# SPDX-License-Identifier: GPL-2.0-only
"""Running panel-port and panel-doctor, in this process."""

import io
import re
import subprocess
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from bringup import doctor_cli, port_cli


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def said(self, verdict):
        """The doctor's findings of one kind, each as one line that starts with its link."""
        findings = re.findall(rf"^{verdict} +(.*(?:\n +.*)*)", self.out, re.M)
        return [" ".join(finding.split()) for finding in findings]


def _call(main, args):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main([*map(str, args)])
    return Result(status, out.getvalue(), err.getvalue())


def panel_port(*args):
    return _call(port_cli.main, args)


def doctor(*args):
    return _call(doctor_cli.main, args)


def dtc(source, path, *flags):
    subprocess.run(["dtc", "-q", *flags, "-o", path], input=source.encode(), check=True)
    return path


def merged(dtb, overlay, folder):
    """As the manual has it done."""
    dtbo, result = dtc(overlay, folder / "panel.dtbo", "-@"), folder / "merged.dtb"
    subprocess.run(["fdtoverlay", "-i", dtb, "-o", result, dtbo], check=True)
    return result


def assert_broken(result, pattern):
    assert result.status == 1, result
    [finding] = result.said("BROKEN")
    assert re.match(pattern, finding), finding
    assert "Cure: " in finding
