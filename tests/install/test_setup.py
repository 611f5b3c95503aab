# SPDX-License-Identifier: GPL-2.0-only
"""The set-up scripts, where Debian's mirror does not give what they ask for."""

import os

import pytest

from host import TOP, ToolError, run


def test_a_kernel_that_debian_has_dropped_says_to_use_ksrc():
    with pytest.raises(ToolError, match=r"Debian does not offer Linux 7\.0; .*KSRC="):
        run(TOP / "tools/setup/source.sh", "7.0")


@pytest.mark.parametrize(
    ("mirror", "message"),
    [("", "apt has no Debian mirror here; .*DEBIAN_MIRROR="), ("a b", "DEBIAN_MIRROR is not an")],
    ids=["none", "malformed"],
)
def test_host_with_no_debian_mirror(tmp_path, mirror, message):
    apt = tmp_path / "apt-get"
    apt.write_text('#!/bin/sh\n[ "$*" != indextargets ] || echo "Label: Ubuntu"\n')
    apt.chmod(0o755)
    env = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "PANEL_AUO_CACHE": str(tmp_path)}

    with pytest.raises(ToolError, match=f"failed:\nerror: {message}[^\n]*$"):
        run(TOP / "tools/setup/source.sh", "6.12", env=env | {"DEBIAN_MIRROR": mirror})
