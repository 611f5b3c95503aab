# SPDX-License-Identifier: GPL-2.0-only
"""The links that only a running board shows, in order. They come after those of the tree."""

import re
from collections import defaultdict
from collections.abc import Iterator

from . import graph, route
from .controllers import EDP, controller_of
from .findings import BROKEN, NOTE, OK, UNKNOWN, Finding, Link
from .panels import Model
from .report import Device, Report
from .tree import Node
from .tree_checks import chain

ALWAYS: tuple[str, ...] = ("MODULES", "OF", "GPIOLIB", "DRM", "DRM_PANEL", "BACKLIGHT_CLASS_DEVICE")
ALWAYS += ("VIDEOMODE_HELPERS",)
FOR_EDP = ("DRM_KMS_HELPER", "DRM_DISPLAY_DP_HELPER", "DRM_DISPLAY_DP_AUX_BUS")
BY_PROPERTY = {"power-supply": "REGULATOR", "vled-supply": "REGULATOR", "pwms": "PWM"}
REBUILD = 'Rebuild the kernel; see "Kernels that need a rebuild" in install.rst.'
AS_ROOT = "Run this as root, with debugfs mounted on /sys/kernel/debug."
# Other links deal with these messages.
HANDLED = re.compile(r"no HPD after|no valid EDID, and|failed to switch|Skipping|Fixed dependency")


def _check_kernel(panel: Node, model: Model, report: Report) -> Iterator[Finding]:
    if report.version < (6, 1):
        yield Finding(BROKEN, f"Linux {report.release} is too old.", "Use 6.1 or later.")
    if not report.options:
        yield Finding(UNKNOWN, f"The configuration of Linux {report.release} is not on the board.")
        return

    have = report.options | ({FOR_EDP[-1]} if "DRM_DP_AUX_BUS" in report.options else set())
    needed = [*ALWAYS, *FOR_EDP * (model.link == EDP)]
    needed += [option for name, option in BY_PROPERTY.items() if name in panel]
    # A vendor's kernel may drive a controller under another option, so a bound driver counts.
    for node in chain(panel)[1:]:
        controller, device = controller_of(node), report.device(node)
        if controller and controller.option and not (device and device.driver):
            needed.append(controller.option)
    if lacking := [f"CONFIG_{option}" for option in dict.fromkeys(needed) if option not in have]:
        yield Finding(BROKEN, f"Linux {report.release} lacks {', '.join(lacking)}.", REBUILD)
    yield Finding(OK, f"Linux {report.release} has the options.")


def _unbound(node: Node, report: Report) -> Finding | None:
    """Of a device that the panel needs. A node that has become no device tells nothing."""
    device = report.device(node.device)
    if not device or device.driver:
        return None
    if (why := report.deferred(device)) is not None:
        text = f"The probe of {node.device} is deferred: {why or 'it gives no reason'}"
        return Finding(BROKEN, text, "Enable what it waits for, and load that driver.")
    cure = f'Load or build the driver for "{node.device.text("compatible")}", and look in dmesg.'
    return Finding(BROKEN, f"No driver is bound to {node.device}.", cure)


def _check_device(panel: Node, report: Report) -> Iterator[Finding]:
    host, device = graph.aux_host(panel), report.device(panel)
    if device:
        return
    if not host:
        yield Finding(
            BROKEN, "The kernel has made no device of the node.", "Put it at the top level."
        )
        return
    controller = controller_of(host)
    if controller and controller.driver == "analogix_dp" and report.version < (6, 16):
        text = f"In Linux {report.release} analogix_dp has no AUX bus, so the node is ignored."
        yield Finding(BROKEN, text, "Move it from aux-bus to the top level, or use 6.16 or later.")
    cure = "Look in dmesg for that driver. If it has no AUX bus, put the node at the top level."
    yield _unbound(host, report) or Finding(BROKEN, f"{host} has not set up its AUX bus.", cure)


def _check_modules(model: Model, device: Device, report: Report) -> Iterator[Finding]:
    installed, driver = report.sections["installed"], model.driver
    if driver in report.loaded or device.driver == driver:
        yield Finding(OK, f"{driver} is loaded.")
    elif any(re.search("is rejected|unsigned module", line) for line in report.sections["log"]):
        text = f"{driver} is not loaded, and the kernel has refused a module for its signature."
        yield Finding(BROKEN, text, 'Sign the modules; see "Signing" in install.rst.')
    elif driver in installed:
        yield Finding(BROKEN, f"{driver} is installed, but not loaded.", f"modprobe {driver}")
    elif "panel-auo-core" in installed:
        text = f"{driver} was left out of the build, as it is when the kernel has no DP AUX bus."
        yield Finding(BROKEN, text, REBUILD)
    else:
        text = f"{driver} is neither loaded nor installed for Linux {report.release}."
        yield Finding(BROKEN, text, "make && sudo make install")


def _check_probe(panel: Node, model: Model, device: Device, report: Report) -> Iterator[Finding]:
    said = [line for line in report.messages(device) if not HANDLED.match(line)]
    if device.driver and device.driver != model.driver:
        cure = "Leave only our compatible."
        if "panel-lvds" in panel.compatible:
            cure = "Leave width-mm and height-mm out of the node; panel-lvds then declines it."
        yield Finding(BROKEN, f"{device.driver} has bound, and not {model.driver}.", cure)
    if not device.driver:
        waiting = (_unbound(ref.node, report) for _, _, ref in route.suppliers(panel) if ref.node)
        yield from filter(None, waiting)
        if (why := report.deferred(device)) is not None:
            text = f"The probe is deferred: {why or 'it gives no reason'}"
            yield Finding(BROKEN, text, "Load the driver of what it waits for.")
        if not report.knows_deferred:
            yield Finding(
                BROKEN, "No driver has bound. Whether the probe waits is unknown.", AS_ROOT
            )
        causes = [line for line in said if not line.startswith("probe ")] or ["dmesg has no cause"]
        cure = "Something else holds that pin." if re.search("EBUSY|-16", causes[-1]) else ""
        yield Finding(BROKEN, f"The probe has failed: {causes[-1]}", cure or "Mend the node.")

    ours = (line for line in report.sections["log"] if f"{model.driver} {device.name}: " in line)
    for line in said if any(ours) else ():
        if not re.search(r"problems parsing panel-timing|^probe (with|of)", line):
            yield Finding(NOTE, f"The driver said: {line}")
    yield Finding(OK, f"{model.driver} has bound {device.name}.")


def _has_video(status: dict[str, str]) -> bool:
    return status.get("state") in ("lit", "dark")


def _connectors(model: Model, report: Report) -> dict[str, dict[str, str]]:
    """The files of each that may be ours. Some display drivers give the output another type."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for kinds in (model.link, "DPI|DSI|LVDS|eDP"):
        for path, value in report.files(rf"^/sys/class/drm/card\d+-({kinds})-\d+/").items():
            *_, name, file = path.split("/")
            found[name][file] = value
        if found:
            break
    return found


def _connector_fault(name: str, files: dict[str, str]) -> Finding | None:
    if files.get("status") == "disconnected":
        cure = "Check the cable and HPD. Some controllers need force-hpd if that is not wired."
        return Finding(BROKEN, f"The controller finds nothing on {name}.", cure)
    if files.get("status") == "connected" and "modes" not in files:
        cure = "Try a panel-timing that it can make. The B156ZAN03.1 needs four lanes at 5.4 Gb/s."
        return Finding(BROKEN, f"{name} has no mode: the controller has refused the panel's.", cure)
    return None


def _check_connector(
    panel: Node, model: Model, status: dict[str, str], report: Report
) -> Iterator[Finding]:
    connectors = _connectors(model, report)
    faults = [_connector_fault(name, files) for name, files in sorted(connectors.items())]
    if _has_video(status):
        yield Finding(OK, "A display driver has taken the panel.")
    elif not connectors:
        yield from filter(None, (_unbound(node, report) for node in reversed(chain(panel)[1:])))
        cure = "Look in dmesg for the display driver; it waits for all of its outputs."
        yield Finding(BROKEN, f"No display driver has made an {model.link} connector.", cure)
    elif all(faults):
        yield from filter(None, faults)
    elif len(connectors) > 1:
        yield Finding(UNKNOWN, f"It may be any of {', '.join(sorted(connectors))}.")
    else:
        yield Finding(OK, next(iter(connectors)))


def _check_panel(panel: Node, model: Model, status: dict[str, str]) -> Iterator[Finding]:
    fault, answered = status.get("power-up failed", ""), status.get("answered")
    if fault.startswith("no HPD"):
        cure = "Check the cable, and measure VDD. If HPD is not wired, add no-hpd."
        yield Finding(BROKEN, f"The last power-up failed: {fault}", cure)
    if fault:
        cure = "Look in dmesg for that regulator or GPIO. The next modeset tries again."
        yield Finding(BROKEN, f"The last power-up failed: {fault}", cure)

    if answered == "never" and model.link == EDP and _has_video(status):
        yield Finding(BROKEN, "The panel has never answered on AUX.", "Check the cable and VDD.")
    elif answered == "never":
        # An LVDS panel needs no EDID, and some bridges have no AUX until there is video.
        cure = "Check the cable, and " + ("VDD." if model.link == EDP else "VEDID.")
        yield Finding(NOTE, "The panel has not answered so far.", cure)
    elif answered == "yes":
        edid = status.get("edid", "")
        yield Finding(NOTE if "another model" in edid else OK, f"It has answered. EDID: {edid}")
    else:
        yield Finding(UNKNOWN, "Nothing has asked the panel anything, so it may be unplugged.")


def _check_mode(model: Model, status: dict[str, str], report: Report) -> Iterator[Finding]:
    state = status.get("state")
    in_use = [f for f in _connectors(model, report).values() if f.get("enabled") == "enabled"]
    if _has_video(status):
        yield Finding(OK, "There is video.")
    elif any(files.get("dpms") == "Off" for files in in_use):
        yield Finding(BROKEN, "The display is blanked.", "Press a key, or wake the compositor.")
    elif in_use and state:
        text = f"A mode is set, but the display driver has left the panel {state}."
        yield Finding(BROKEN, text, "Look in dmesg for that driver, and see controllers.rst.")
    elif in_use:
        yield Finding(OK, "A mode is set.")
    else:
        how = {"powered": " VDD is on only for a moment.", "inherited": " VDD was found on."}
        cure = "Start a compositor or a console, or try modetest -s CONNECTOR:MODE."
        yield Finding(BROKEN, f"Nothing has set a mode.{how.get(state or '', '')}", cure)


def _check_light(panel: Node, device: Device, report: Report) -> Iterator[Finding]:
    old, status = panel.target("backlight"), report.status(device)
    names = "|".join(map(re.escape, [device.name, "dp_aux_backlight", *[old.name if old else ""]]))
    if old and (other := report.device(old)):
        names += f"|{re.escape(other.name)}"
    for path, value in sorted(report.files(f"^/sys/class/backlight/({names})/").items()):
        if path.endswith("/brightness") and value == "0":
            yield Finding(BROKEN, "The brightness is 0.", f"Write a higher one to {path}")
        if path.endswith("/bl_power") and value != "0":
            yield Finding(BROKEN, f"bl_power is {value}.", f"Write 0 to {path}")

    failed = [line for line in report.messages(device) if line.startswith("failed to switch")]
    if status.get("state") == "dark" and failed:
        cure = "Look in dmesg for that regulator, GPIO or PWM. The next modeset tries again."
        yield Finding(BROKEN, f"The light is out: {failed[-1]}", cure)
    if status.get("state") == "dark":
        cure = "Write 0 to /sys/class/graphics/fb0/blank, or set a mode."
        yield Finding(BROKEN, "The light is out, as after a frame buffer's blank.", cure)
    if status:
        yield Finding(
            OK, f"The driver has it lit. Not wired: {status.get('not wired', 'unknown')}."
        )
    yield Finding(
        UNKNOWN,
        "Software cannot see the light itself. If the screen is black, measure VLED, PWM and "
        "LED_EN at the connector. An inverter in the PWM line needs PWM_POLARITY_INVERTED.",
    )


def links(panel: Node, model: Model, report: Report) -> Iterator[Link]:
    device = report.device(panel) or Device("", "")
    status = report.status(device)

    yield "kernel", _check_kernel(panel, model, report)
    yield "device", _check_device(panel, report)
    yield "modules", _check_modules(model, device, report)
    yield "probe", _check_probe(panel, model, device, report)
    yield "connector", _check_connector(panel, model, status, report)
    if status:
        yield "panel", _check_panel(panel, model, status)
    else:
        yield "panel", [Finding(UNKNOWN, "The driver's debugfs file was not readable.", AS_ROOT)]
    yield "mode", _check_mode(model, status, report)
    yield "light", _check_light(panel, device, report)
