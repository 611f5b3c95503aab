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

    def edit(self, file: str, within: str) -> "Block":
        return Block(self, file, within)

    def commit(self, text: str, tested: str = UNTESTED) -> None:
        trailers = [ASSISTED] + [f"Signed-off-by: {self.submitter}"] * self.submitter.signs_off
        self.commits.append((f"{text}\n\n{tested}\n\n" + "\n".join(trailers), dict(self.files)))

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


@dataclass(frozen=True)
class Block:
    """A function, struct or table of a C file, or a top-level key of a binding, by its name.

    An anchor is a short pattern. It has to match exactly once there, or the tree does not fit.
    """

    series: Series
    file: str
    name: str

    def _find(self) -> re.Match[str]:
        if self.file.endswith(".yaml"):
            pattern = rf"^{self.name}:\n(?:(?: .*)?\n)+"
        else:
            head = rf"^(?:static .*\b{self.name}(?:\([^;{{]*|(?:\[\])? = )|struct {self.name} )"
            pattern = rf"{head}{{\n(?s:.*?)^}};?\n"
        found = re.search(pattern, self.series.read(self.file), re.MULTILINE)
        if not found:
            raise self.series.misfit(self.file, f"it has no {self.name}")
        return found

    def _put(self, start: int, end: int, text: str) -> None:
        old = self.series.read(self.file)
        self.series.files[self.file] = old[:start] + text + old[end:]

    def _span(self, anchor: str) -> tuple[int, int]:
        block = self._find()
        hits = list(re.finditer(anchor, block[0], re.MULTILINE))
        if len(hits) != 1:
            why = f"{self.name} has {len(hits)} places that match {anchor}, and should have one"
            raise self.series.misfit(self.file, why)
        return block.start() + hits[0].start(), block.start() + hits[0].end()

    def has(self, text: str) -> bool:
        return text in self._find()[0]

    def replace(self, anchor: str, text: str) -> None:
        self._put(*self._span(anchor), text)

    def before(self, anchor: str, text: str) -> None:
        """Add lines before the one in which the anchor begins."""
        at = self.series.read(self.file).rfind("\n", 0, self._span(anchor)[0]) + 1
        self._put(at, at, text)

    def after(self, anchor: str, text: str) -> None:
        """Add lines after the one in which the anchor ends."""
        at = self.series.read(self.file).index("\n", self._span(anchor)[1] - 1) + 1
        self._put(at, at, text)

    def only_if(self, anchor: str, condition: str) -> None:
        """Make the whole lines that the anchor matches depend on a condition."""
        start, end = self._span(anchor)
        lines = self.series.read(self.file)[start:end]
        indent = lines.removesuffix(lines.lstrip("\t"))
        opening, closing = (" {", f"{indent}}}\n") if lines.count("\n") > 1 else ("", "")
        body = textwrap.indent(lines, "\t")
        self._put(start, end, f"{indent}if ({condition}){opening}\n{body}{closing}")

    def follow_with(self, text: str) -> None:
        """Add another block after this one."""
        at = self._find().end()
        self._put(at, at, f"\n{text}")
