# SPDX-License-Identifier: GPL-2.0-only
"""make patches: reads KSRC, OUT and SIGNOFF from the environment."""

import shutil
import sys
import tempfile
from os import environ
from pathlib import Path

from host import ToolError, run

from . import full, generic, small
from .series import Series, Submitter

SERIES = {
    "small": (small.build, "PATCH"),
    "full": (full.build, "RFC PATCH"),
    "generic": (generic.build, "PATCH"),
}


def _submitter(tree: Path) -> Submitter:
    signoff = environ.get("SIGNOFF") or "0"
    if signoff not in ("0", "1"):
        raise ToolError(f"SIGNOFF={signoff} is neither 1 nor 0")
    try:
        ident = run("git", "-c", "user.useConfigOnly=true", "var", "GIT_AUTHOR_IDENT", cwd=tree)
    except ToolError:
        raise ToolError("git does not know you; set user.name and user.email") from None
    name, rest = ident.splitlines()[-1].split(" <", 1)
    return Submitter(name, rest.split(">")[0], signoff == "1")


def _base_commit(tree: Path) -> str | None:
    if not (tree / ".git").exists():
        return None
    return run("git", "rev-parse", "--revs-only", "HEAD", cwd=tree).strip() or None


def _publish(made: Path, out: Path) -> None:
    """Replace an earlier run's patches, and nothing else."""
    for name in SERIES:
        (out / name).mkdir(parents=True, exist_ok=True)
    for name in SERIES:
        for old in (out / name).glob("[0-9][0-9][0-9][0-9]-*.patch"):
            old.unlink()
        if not (made / name).exists():
            continue
        shutil.copytree(made / name, out / name, dirs_exist_ok=True)
        print(f"{out / name}: a cover letter and {len(list((made / name).iterdir())) - 1} patches")


def main() -> None:
    if not environ.get("KSRC"):
        raise ToolError("say which kernel tree: make patches KSRC=/path/to/linux")
    tree = Path(environ["KSRC"]).expanduser().resolve()
    if not (tree / "MAINTAINERS").is_file():
        raise ToolError(f"{tree} is not a Linux source tree: it has no MAINTAINERS")
    submitter = _submitter(tree)

    with tempfile.TemporaryDirectory() as scratch:
        made = {name: Series(tree, Path(scratch, f"{name}-repo"), submitter) for name in SERIES}
        for name, (build, prefix) in SERIES.items():
            try:
                cover = build(made[name])
            except ToolError as error:
                # This one edits code, and so fits fewer trees. The other two do not need it.
                if name != "generic":
                    raise
                print(f"warning: {name}/ is not written: {error}", file=sys.stderr)
                continue
            made[name].write(Path(scratch, name), prefix, cover, _base_commit(tree))
        _publish(Path(scratch), Path(environ["OUT"]).expanduser())

    if not submitter.signs_off:
        print("Not signed off. Review the patches, then run again with SIGNOFF=1.")


try:
    main()
except (ToolError, OSError) as error:
    sys.exit(f"error: {error}")
