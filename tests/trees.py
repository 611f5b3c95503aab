# SPDX-License-Identifier: GPL-2.0-only
import shutil

from host import run, setup


def linked_copy(name):
    """The newest Linux, copied afresh as hard links: add or replace files, never edit them."""
    source = setup("source.sh", "newest")
    setup("need.sh", "bc", "bison", "flex", "libssl-dev", "device-tree-compiler")
    tree = source.parents[1] / "work" / name / "linux"
    shutil.rmtree(tree, ignore_errors=True)
    tree.parent.mkdir(parents=True, exist_ok=True)
    run("cp", "-al", source, tree)
    return tree


def git_tree(tree, *paths):
    """Tracking just the folders that matter saves hashing a whole kernel."""
    run("git", "init", "-q", cwd=tree)
    run("git", "config", "user.name", "Test User", cwd=tree)
    run("git", "config", "user.email", "test@example.invalid", cwd=tree)
    run("git", "add", "-f", *paths, cwd=tree)
    run("git", "commit", "-qm", "base", cwd=tree)
    return tree
