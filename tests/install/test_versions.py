# SPDX-License-Identifier: GPL-2.0-only
"""The version that apt, DKMS and modinfo see, however the sources were fetched."""

import shutil

import pytest

from host import TOP, run

NEXT = "1.1.20310203.040506"


def version(tree):
    return run("sh", tree / "tools/version.sh", env={"TZ": "Asia/Tokyo"}).strip()


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """A clone with one more commit, which changes nothing."""
    clone = tmp_path_factory.mktemp("next") / "clone"
    run("git", "clone", "-q", TOP.as_uri(), clone)
    who = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    when = {"GIT_COMMITTER_DATE": "2031-02-03 05:05:06 +0100"}
    run("git", *who, "commit", "-q", "--allow-empty", "-m", "Next", cwd=clone, env=when)
    return clone


def test_a_new_commit_is_a_newer_package(release):
    run("make", "deb", cwd=release)
    [deb] = release.glob("build/*.deb")

    assert run("dpkg-deb", "-f", deb, "Version").strip() == NEXT
    assert f"/usr/src/panel-auo-{NEXT}/dkms.conf" in run("dpkg-deb", "-c", deb)
    run("dpkg", "--compare-versions", version(TOP), "lt", NEXT)
    run("dpkg", "--compare-versions", version(TOP), "gt", "1.0.0")


def test_no_earlier_commit_has_a_later_version():
    """As it would if a commit were made on a machine whose clock is wrong."""
    times = [int(time) for time in run("git", "log", "--format=%ct", cwd=TOP).split()]

    assert times[0] == max(times)


def test_a_shallow_clone_and_an_archive_know_it(release, tmp_path):
    run("git", "clone", "-q", "--depth=1", release.as_uri(), tmp_path / "shallow")
    run("git", "archive", "--prefix=archive/", "-o", tmp_path / "a.tar", "HEAD", cwd=release)
    run("tar", "-xf", "a.tar", cwd=tmp_path)

    assert version(tmp_path / "shallow") == version(tmp_path / "archive") == NEXT


@pytest.mark.parametrize(
    ("folder", "expected"),
    [
        ("panel-auo", "1.1.0"),
        (f"src/panel-auo-{NEXT}", NEXT),
        (f"dkms/panel-auo/{NEXT}/build", NEXT),
    ],
    ids=["plain", "dkms-source", "dkms-build"],
)
def test_a_copy_with_no_history_inside_another_repository(release, folder, expected):
    tree = release / "vendor" / folder
    shutil.copytree(TOP / "tools", tree / "tools")

    assert version(tree) == expected
