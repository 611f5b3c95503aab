# SPDX-License-Identifier: GPL-2.0-only
import os

import pytest

from host import TOP, ToolError, run
from vboard.image import get_image

SUDO = ["sudo"] * (os.geteuid() != 0)

# $1 is an empty folder, $2 the checkout, $3 Debian's kernel and $4 the script. Only /ccache lasts.
THROWAWAY = """
    mount -t tmpfs tmpfs "$1"; cd "$1"; mkdir upper work root
    mount -t overlay -o lowerdir=/,upperdir=upper,workdir=work overlay root
    for d in /dev /proc /sys; do mount --rbind $d root$d; done
    for d in "$2" "$3"; do mkdir -p "root$d"; mount --bind -r "$d" "root$d"; done
    mkdir root/ccache; mount --bind "$3/ccache" root/ccache
    cp -L --remove-destination /etc/resolv.conf root/etc || true
    exec chroot root sh -ec "$4" sh "$2" "$3"
"""


@pytest.fixture(scope="session")
def debian():
    return get_image("debian")


@pytest.fixture
def throwaway(debian, tmp_path):
    """Runs a script as root in a copy of this machine. $1 is the checkout, $2 Debian's kernel."""
    root = debian.kernel.kdir.parent
    (root / "ccache").mkdir(exist_ok=True)

    def inside(script):
        # No other test may install a package under the copy.
        wrappers = (*SUDO, "flock", "-s", root.parents[1] / "apt.lock", "unshare", "--mount")
        return run(*wrappers, "sh", "-ec", THROWAWAY, "sh", tmp_path, TOP, root, script)

    try:
        inside("true")
    except ToolError:
        pytest.skip("this machine does not let us mount an overlay")
    return inside
