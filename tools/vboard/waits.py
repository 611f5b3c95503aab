# SPDX-License-Identifier: GPL-2.0-only
"""The times that a user waits for: from boot to reboot, by way of modesets and a sleep."""

from dataclasses import dataclass, replace
from pathlib import Path

from . import controllers as c
from .board import Board
from .image import Image
from .machine import Run, boot
from .mainline import EDP, LVDS, OFF_ON_DELAY, VLED_ON, Setup, best_mainline, ours

PATHS = ("load", "splash", "mode", "unblank", "resume", "suspend", "reboot")
CONTROLLERS: tuple[c.Controller, ...] = (c.IDEAL_EDP, c.SN65DSI86, c.ANX7625, c.PS8640, c.ANALOGIX)
CONTROLLERS += (c.IDEAL_LVDS, c.LVDS_CODEC)

LIFE = "sleep 3; note sleep; suspend 3; sleep 3; finish_with reboot"

UNPLUGGED = "on; note first; off; note later; on; note done; suspend 3; note up"


@dataclass(frozen=True)
class Wait:
    ms: float | None  # None if the light never went out
    broken: tuple[str, ...]  # the rules that were broken on the way
    # Of a way to the light: until VDD, from there until video, and from there until light.
    steps: tuple[float, ...] = ()


def pause(controller: c.Controller) -> int:
    """How long a blank lasts, in ms, that just misses our grace."""
    return (100 if controller.edp else 25) + 2


def floors(controller: c.Controller) -> dict[str, float]:
    """In ms. The board's HPD takes 80; where it cannot be seen, T1 + T3 stands in."""
    if controller.edp:
        start, settle, down = 80 if controller.sees_hpd else 10 + 200, 50, 10
    else:
        start, settle, down = 10, 200, 200
    up, restart, off = start + settle, down + settle, 10 + 500
    times = (up, restart, restart, off - pause(controller) + up, up, down, down + off)
    return dict(zip(PATHS, times, strict=True))


def goal(floor: float) -> float:
    return floor + max(2, 0.02 * floor)


def rivals(controller: c.Controller) -> tuple[Setup, Setup]:
    """Ours is as the README has it, but for a VLED that is always on, as mainline needs."""
    props = dict.fromkeys(("vled-supply", "ddc-i2c-bus", "vedid-supply"))
    board = Board(EDP if controller.edp else LVDS, props, dts=OFF_ON_DELAY)
    return ours(board), best_mainline(controller)


def _boot(image: Image, setup: Setup, board: Board, script: str, folder: Path) -> Run:
    """The panel's driver comes last, once any bridge sleeps. The console makes the modeset."""
    first = [name for name in setup.modules if not name.startswith("panel")]
    board = replace(
        board,
        display={"console": "1", "order": "first"},
        dts=board.dts + VLED_ON,
        fixed=("vled",),
    )
    load = "; ".join(f"insmod $KO/{name}.ko" for name in setup.modules if name not in first)
    before = "".join(f"modprobe {name}; " for name in first)
    return boot(image, board, f"{before}display; sleep 3; note load; {load}; {script}", folder)


def _wait(result: Run, start: float, end: float, ms: float | None, *steps: float) -> Wait:
    """A rule counts against the path that first broke it."""
    at = {rule.key: (rule.first_break_ns or 0) / 1e6 for rule in result.verdict.rules}
    return Wait(ms, tuple(key for key in result.verdict.broken if start <= at[key] <= end), steps)


def _next(result: Run, name: str, level: int, start: float) -> float:
    return next(t for t in result.recording.times(name, level) if t > start)


def _to_light(result: Run, start: float) -> Wait:
    """VDD may have stayed up: runtime PM's timer can be a quarter late, and miss a short blank."""
    video, light = (_next(result, name, 1, start) for name in ("video", "led_en"))
    vdd = next((t for t in result.recording.times("vdd", 1) if start < t < light), start)
    return _wait(result, start, light, light - start, vdd - start, video - vdd, light - video)


def measure(image: Image, setup: Setup, controller: c.Controller, folder: Path) -> dict[str, Wait]:
    cold = _boot(image, setup, replace(setup.board, controller=controller), LIFE, folder / "cold")
    at = cold.recording.times
    asleep, reset = at("#asleep")[0], at("reset")[0]
    dark = at("led_en", 0)
    waits = {
        "load": _to_light(cold, at("#load")[0]),
        "resume": _to_light(cold, at("#awake")[0]),
        "suspend": _wait(cold, at("#sleep")[0], asleep, asleep - dark[0]),
        "reboot": _wait(cold, at("#ending")[0], reset + 1, reset - dark[1]),
    }

    script = f"sleep 3; blink mode; sleep 3; blink {pause(controller)}"
    used = _boot(image, setup, replace(setup.board, controller=controller), script, folder / "used")
    start = used.recording.times("#change")[0]
    went, came = (_next(used, "led_en", level, start) for level in (0, 1))
    waits["mode"] = _wait(used, start, came, came - went)
    waits["unblank"] = _to_light(used, used.recording.times("#unblank")[0])

    # A bridge's probe cuts the picture, unless its enable pin is tied high. These have no such way.
    if controller.borrowed:
        return waits
    if controller.driver:
        controller = controller.without("tied-on", "enable-gpios", "powerdown-gpios")
    board = replace(setup.board, controller=controller, pins={"splash": 40})
    splash = _boot(image, setup, board, "sleep 3", folder / "splash")
    at = splash.recording.times
    start, end = at("#load")[0], at("#ending")[0]
    dark, light = ([t for t in at("led_en", level) if start < t < end] for level in (0, 1))
    waits["splash"] = _wait(splash, start, end, light[-1] - dark[0] if dark else None)
    return waits


def held_up(result: Run) -> tuple[float, float, float]:
    """By UNPLUGGED: the first modeset from VDD's first rise, a later one, and a resume."""
    at = result.recording.times
    spans = ((at("vdd", 1), "first"), (at("#later"), "done"), (at("#awake"), "up"))
    first, later, resume = (at(f"#{end}")[0] - start[0] for start, end in spans)
    return first, later, resume


def unplugged(image: Image, setup: Setup, folder: Path) -> tuple[float, float, float]:
    board = replace(setup.board, pins={"hpd_misses": 99}, display={"order": "first"})
    script = f"modprobe -a {' '.join(setup.modules)}; display; {UNPLUGGED}"
    return held_up(boot(image, board, script, folder))
