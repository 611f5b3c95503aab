# SPDX-License-Identifier: GPL-2.0-only
"""Booting a scenario with the checks that hold for all of them, and reading its results."""

import re
import shutil

import pytest

from datasheets import EDP, LINKS, LVDS, PANELS
from host import BUILD, TOP
from panelcheck import report
from vboard.board import Board
from vboard.controllers import ANX7625_IRQ, SN65DSI86_NO_REFCLK
from vboard.machine import boot

# What the kernel itself says, at warning level, about things that the scenarios do on purpose.
KERNEL_SAYS = re.compile(
    r"taints kernel|verification failed|^reboot: |using dummy regulator|failed to disable: "
    r"|Skipping (disable|unprepare) of already|EDID (block \d|is invalid)|\[\d\d\] (BAD|ZERO|GOOD) "
    r"|Fixed dependency cycle|^ready for a snapshot"
    # imx-ldb, at each modeset of any panel that is 1366 wide
    r"|hdisplay does not align to 8 byte"
)

# What a controller breaks if its video follows the CRTC and not the panel.
EARLY_VIDEO = ["vdd-to-video", "video-without-vdd"]

# A GPIO expander on the I2C bus, which switches both rails.
EXPANDER = """
&i2c { expander: gpio@20 {
    compatible = "nxp,pca9554"; reg = <0x20>; gpio-controller; #gpio-cells = <2>;
}; };
&vdd { gpio = <&expander 0 0>; };
&vled { gpio = <&expander 1 0>; };
"""


def behind(controller, *args, **more):
    """A board with the controller, and a panel that fits it."""
    return Board(EDP if controller.edp else LVDS, *args, controller=controller, **more)


def bridge_holds_panel(image):
    """Whether this kernel's panel bridge, and its panel, outlive the panel's driver."""
    return "drm_panel_get(" in (image.kernel.source / "drivers/gpu/drm/bridge/panel.c").read_text()


def can_unload(image, controller):
    """Some of mainline's drivers use freed memory as they go, whatever the panel's driver."""
    if controller is ANX7625_IRQ:
        return False
    counted = "\tdrm_bridge_get\t" in (image.kernel.kdir / "Module.symvers").read_text()
    return counted or controller.driver not in ("imx-ldb", "anx7625", "parade-ps8640")


def needs_dpms(image, controller):
    if controller.driver == "anx7625" and image.kernel.release.startswith("6.1."):
        pytest.skip("this kernel's anx7625 forgets its mode in a blank, whatever the panel")


def first_words(controller):
    return ["no valid EDID"] * (controller is SN65DSI86_NO_REFCLK)


def folder_for(request, *more):
    folder = BUILD.joinpath(*more, re.sub(r"[^\w.]+", "-", request.node.name).strip("-"))
    shutil.rmtree(folder, ignore_errors=True)
    return folder


def checked_boot(
    image, folder, board, script, *, says=(), broken=(), maybe=(), held=(), timeout=120
):
    """No rule is broken, nothing is logged and no rail is held, but for what is named.

    The rules in `maybe` may go either way, and with None all may. With held=None the
    scenario ends at once and the rails are not looked at.
    """
    if not image.runs(board.source):
        pytest.skip(f"this kernel cannot run {board.source}")
    ending = "" if held is None else "\nnote idle; sleep 3; rails"
    result = boot(image, board, script + ending, folder, timeout)

    assert not result.splats, folder
    assert maybe is None or set(result.verdict.broken) - set(maybe) == set(broken), (
        f"{folder}\n{report.table(result.verdict)}"
    )

    after_boot = result.console[result.console.index("taints kernel") :]
    logged = re.findall(r"^\[ *[\d.]+\] (.*)$", after_boot, re.M)
    logged = [line for line in logged if not KERNEL_SAYS.search(line)]
    if says is not None:
        assert len(logged) == len(says), logged
        for line, pattern in zip(logged, says, strict=True):
            assert re.search(pattern, line), logged

    if held is not None:
        users = dict(re.findall(r"^rail (vdd|vled|vedid) (\d+)$", result.output, re.M))
        assert users == {rail: str(int(rail in held)) for rail in ("vdd", "vled", "vedid")}
    return result


def lightings(result):
    return len(result.recording.times("led_en", 1))


def edges(result, first="", last=""):
    """Like ["vdd+", "pwm_high"], between two notes."""
    return [
        event.name + ("" if event.name.startswith("pwm_") else "-+"[int(event.value)])
        for event in result.recording.between(first, last)
    ]


def shows_picture(result, note, tied=()):
    """Whether everything that a picture needs is high at a note, but for what is tied high."""
    levels = dict(result.recording.initial)
    levels |= {event.name: event.value for event in result.recording.between("", note)}
    return all(levels.get(name) for name in {"vdd", "video", "vled", "pwm", "led_en"} - set(tied))


def duties(result):
    return [event.value for event in result.recording.log if event.name == "pwm_high"]


def modes(result):
    """The modes that modetest listed, in the form of datasheets.MODES."""
    rows = re.findall(r"^ *#\d+ \S+ [\d.]+ ((?:\d+ ){8})(\d+) flags", result.output, re.M)
    return [(int(clock), *map(int, numbers.split())) for numbers, clock in rows]


def kunit_cases():
    """How many results KUnit must give: each case runs for each panel, or for each link."""
    sources = "".join(path.read_text() for path in TOP.glob("kunit/*.c"))
    per_panel, per_link = (sources.count(f" {name}_gen_params)") for name in ("sheet", "link"))
    return per_panel * len(PANELS) + per_link * len(LINKS)
