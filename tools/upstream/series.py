# SPDX-License-Identifier: GPL-2.0-only
"""A series in the making: a scratch repository with just the files that it touches."""

import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from host import ToolError, run

MESSAGES = Path(__file__).parent / "messages"
UNTESTED = "Tested only on a virtual board under QEMU, not on a physical panel."
ASSISTED = "Assisted-by: LLM sparse"


@dataclass(frozen=True)
class Submitter:
    name: str
    email: str
    signs_off: bool

    def __str__(self) -> str:
        return f"{self.name} <{self.email}>"


def message(name: str, **values: object) -> str:
    """A template from messages/, filled in, with its unindented paragraphs wrapped."""
    subject, *body = (MESSAGES / f"{name}.txt").read_text().format(**values).strip().split("\n\n")
    wrapped = (
        text if text[0] in " \t" else textwrap.fill(text, 72, break_on_hyphens=False)
        for text in body
    )
    return "\n\n".join((subject, *wrapped))


class Series:
    def __init__(self, tree: Path, repo: Path, submitter: Submitter) -> None:
        self.tree, self.repo, self.submitter = tree, repo, submitter
        self.files: dict[str, str] = {}
        self.originals: dict[str, str] = {}
        self.commits: list[tuple[str, dict[str, str]]] = []

    def misfit(self, file: str, why: str) -> ToolError:
        return ToolError(f"the series does not fit {self.tree / file}: {why}")

    def read(self, file: str) -> str:
        if file not in self.files:
            try:
                text = (self.tree / file).read_bytes().decode("utf-8", "surrogateescape")
            except OSError as error:
                raise self.misfit(file, str(error.strerror)) from None
            self.files[file] = self.originals[file] = text
        return self.files[file]

    def require(self, file: str, text: str) -> None:
        if text not in self.read(file):
            raise self.misfit(file, f"it lacks {text}; use a tree as new as Linux 7.3")

    def refuse(self, file: str, text: str) -> None:
        if text in self.read(file):
            raise self.misfit(file, f"it already has {text}")

    def create(self, file: str, text: str) -> None:
        if (self.tree / file).exists():
            raise self.misfit(file, "it already exists")
        self.files[file] = text

    def append(self, file: str, text: str) -> None:
        self.files[file] = self.read(file) + text

    def insert(self, file: str, pattern: str, follows: Callable[[str], bool], text: str) -> None:
        """Put `text` before the first match of `pattern` whose group `follows` it."""
        old = self.read(file)
        for match in re.finditer(pattern, old, re.MULTILINE):
            if follows(match[1]):
                self.files[file] = old[: match.start()] + text + old[match.start() :]
                return
        raise self.misfit(file, f"found no place for {text.strip().splitlines()[0].strip()}")

    def commit(self, text: str) -> None:
        trailers = [ASSISTED] + [f"Signed-off-by: {self.submitter}"] * self.submitter.signs_off
        self.commits.append((f"{text}\n\n{UNTESTED}\n\n" + "\n".join(trailers), dict(self.files)))

    def _git(self, *args: str | Path, stdin: str = "") -> str:
        # The user's settings could add a sign-off, run hooks, or change the diff's form.
        env = {"GIT_CONFIG_GLOBAL": "/dev/null", "GIT_CONFIG_NOSYSTEM": "1"}
        env |= {"GIT_DIR": str(self.repo / ".git"), "GIT_WORK_TREE": str(self.repo)}
        for role in ("AUTHOR", "COMMITTER"):
            env[f"GIT_{role}_NAME"] = self.submitter.name
            env[f"GIT_{role}_EMAIL"] = self.submitter.email
        return run("git", *args, cwd=self.repo, stdin=stdin, env=env)

    def write(self, folder: Path, prefix: str, cover: str, base: str | None) -> None:
        self.repo.mkdir()
        self._git("init", "-q")
        for text, files in [("base", self.originals), *self.commits]:
            for file, content in files.items():
                (self.repo / file).parent.mkdir(parents=True, exist_ok=True)
                (self.repo / file).write_bytes(content.encode("utf-8", "surrogateescape"))
            self._git("add", "--force", ".")
            self._git("commit", "-q", "-F", "-", stdin=text)

        options = ("--cover-letter", "--no-signature", f"--subject-prefix={prefix}")
        self._git("format-patch", *options, "-o", folder, f"-{len(self.commits)}")

        subject, body = cover.split("\n\n", 1)
        letter = folder / "0000-cover-letter.patch"
        text = letter.read_text(encoding="utf-8").replace("*** SUBJECT HERE ***", subject)
        text = text.replace("*** BLURB HERE ***", body)
        letter.write_text(text + (f"\nbase-commit: {base}\n" if base else ""), encoding="utf-8")
