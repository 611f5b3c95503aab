# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's arm and arm64 boards that have an eDP or LVDS panel, read from a kernel tree."""

import re
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from host import BUILD, locked
from trees import cells, compile_dts, read_nodes

# The first that matches a PWM's compatible names its habits.
HABITS = {
    "cros-ec": "cros-ec",
    "sn65dsi86": "ti-sn65dsi86",
    "disp-pwm": "mediatek",
    "fsl,imx": "imx",
    "qcom,": "qcom-lpg",
    "nvidia,": "tegra",
    "rockchip,": "rockchip",
    "allwinner,|amlogic,": "readable",
    "": "unreadable",
}
FLAGS = re.compile(r"regulator-(always-on|boot-on|enable-ramp-delay)|(startup|off-on)-delay-us")


@dataclass(frozen=True)
class Supply:
    """One regulator, with as much as matters to the rail."""

    number: int  # the same wherever a board uses this regulator
    fixed: bool
    switch: int | None  # likewise for a GPIO that two share; None if it has no switch
    flags: tuple[tuple[str, bytes], ...]
    off_in_suspend: bool


@dataclass(frozen=True)
class Wiring:
    """Boards that are equal in this behave alike."""

    edp: bool
    vdd: tuple[Supply, ...]  # from the panel to the source
    vled: tuple[Supply, ...]
    load_switch: bool
    led_en: bool
    hpd: str  # the property, if any
    habit: str | None
    period: int | None
    inverted: bool


@dataclass
class Sample:
    boards: list[str]
    wiring: Wiring
    panel: dict[str, bytes]  # the first board's two nodes
    backlight: dict[str, bytes]


def _compatibles(tree):
    """Of the panels that panel-edp drives, and of those that panel-simple knows as LVDS."""
    edp, simple = (
        (tree / f"drivers/gpu/drm/panel/panel-{name}.c").read_text() for name in ("edp", "simple")
    )
    descs = dict(re.findall(r"panel_desc (\w+) = (.*?)\n};", simple, re.S))
    lvds = {"panel-lvds"}
    for name, desc in re.findall(r'compatible = "([^"]+)",\s+\.data = &(\w+)', simple):
        if "CONNECTOR_LVDS" in descs.get(desc, ""):
            lvds.add(name)
    return set(re.findall(r'compatible = "([^"]+)"', edp)), lvds


def _sources(tree, compatibles):
    """The boards that name one of these, or include a file that does."""
    roots = [tree / f"arch/{arch}/boot/dts" for arch in ("arm", "arm64")]

    def grep(*args):
        command = ["grep", "-r", "--include=*.dts", "--include=*.dtsi", *args, *roots]
        return subprocess.check_output(command, text=True).splitlines()

    includers = defaultdict(set)
    for line in grep("-oE", r"include.*\.dtsi?\b"):
        includers[re.split(r'[/"<]', line)[-1]].add(Path(line.split(":")[0]))

    found, new = set(), set(map(Path, grep("-lF", *(f'-e"{name}"' for name in compatibles))))
    while new:
        found |= new
        new = {path for included in new for path in includers[included.name]} - found
    return sorted(path for path in found if path.suffix == ".dts")


class _Tree:
    def __init__(self, nodes):
        self.nodes = nodes
        self.paths = {props["phandle"]: path for path, props in nodes.items() if "phandle" in props}
        self.numbers = defaultdict(lambda: len(self.numbers))
        self.switches = defaultdict(lambda: len(self.switches))

    def follow(self, props, name):
        return self.paths.get(props.get(name, b"")[:4])

    def compatible(self, path):
        while "compatible" not in self.nodes[path]:
            path = path.rpartition("/")[0]
        return self.nodes[path]["compatible"].decode().split("\0")

    def chain(self, props, name="power-supply"):
        """A PMIC's own inputs are not followed: only its driver knows which feeds what."""
        path = self.follow(props, name)
        if not path:
            return ()
        node = self.nodes[path]
        fixed = "regulator-fixed" in self.compatible(path)
        switch = node.get("gpio", node.get("gpios", b""))[:-4] if fixed else path
        asleep = self.nodes.get(f"{path}/regulator-state-mem", {})
        supply = Supply(
            self.numbers[path],
            fixed,
            self.switches[switch] if switch else None,
            tuple(sorted((k, v) for k, v in node.items() if FLAGS.fullmatch(k))),
            "regulator-off-in-suspend" in asleep,
        )
        return (supply, *self.chain(node, "vin-supply"))

    def sample(self, name, panel, edp):
        light = self.nodes.get(self.follow(panel, "backlight"), {}) if "backlight" in panel else {}
        habit, spec = None, []
        if pwm := self.follow(light, "pwms"):
            habit = next(v for k, v in HABITS.items() if re.search(k, self.compatible(pwm)[0]))
            spec = cells(light["pwms"])[1 if habit == "ti-sn65dsi86" else 2 :]
        wiring = Wiring(
            edp,
            self.chain(panel),
            self.chain(light),
            "enable-gpios" in panel,
            "enable-gpios" in light or "gpios" in light,
            next((prop for prop in ("no-hpd", "hpd-gpios") if edp and prop in panel), ""),
            habit,
            spec[0] if spec else None,
            spec[1:] == [1],
        )
        return Sample([name], wiring, panel, light)


def compiled(tree, dtc):
    """Each board that may have such a panel. Some need the tree's own dtc."""
    edp, lvds = _compatibles(tree)
    folder = BUILD / "boards" / tree.name

    def make(source):
        compile_dts(tree, source, folder / f"{source.stem}.dtb", dtc)

    with locked(folder), ThreadPoolExecutor(2) as pool:
        if not (folder / "done").exists():
            list(pool.map(make, _sources(tree, edp | lvds)))
            (folder / "done").touch()
    return sorted(folder.glob("*.dtb"))


def panels(tree, dtc):
    """For each board: its file, its nodes, its first such panel's path, and whether that is eDP."""
    edp, lvds = _compatibles(tree)
    for dtb in compiled(tree, dtc):
        board = _Tree(read_nodes(dtb))
        for path, props in board.nodes.items():
            names = set(board.compatible(path)) if "compatible" in props else set()
            if names & (edp | lvds):
                yield dtb, board, path, bool(names & edp)
                break


def census(tree, dtc):
    """One sample for each different wiring."""
    samples = {}
    for dtb, board, path, edp in panels(tree, dtc):
        sample = board.sample(dtb.stem, board.nodes[path], edp)
        if samples.setdefault(sample.wiring, sample) is not sample:
            samples[sample.wiring].boards += sample.boards
    return list(samples.values())
