# SPDX-License-Identifier: GPL-2.0-only
"""From a backlight's node to the properties that give its pins to our panel."""

from collections.abc import Iterator

from .overlay import Block
from .panels import LEAST_DUTY, PERIOD_NS, TYPICAL_PERIOD_NS
from .tree import Node, packed

MOVABLE = "pwm-backlight|gpio-backlight"
RENAMED = {"power-supply": "vled-supply", "pwms": "pwms"}
RENAMED |= dict.fromkeys(("enable-gpios", "enable-gpio", "gpios"), "led-enable-gpios")
DELAYS = ("post-pwm-on-delay-ms", "pwm-off-delay-ms")
MOST_LEVELS = 65536
INVERTED = 1


def period_index(args: tuple[int, ...]) -> int | None:
    """A specifier may lack the channel or the period. No channel is as high as 256."""
    if len(args) > 2:
        return 2 if len(args) > 3 else 1
    return next((i for i, cell in enumerate(args) if cell > 255), None)


def _table(light: Node) -> tuple[list[int], int]:
    """Its values, and the steps between two of them; no values if they make no sense."""
    values, steps = light.cells("brightness-levels"), light.number("num-interpolated-steps") or 1
    usable = 0 < (len(values) - 1) * steps < MOST_LEVELS and 0 < max(values) * 100 < 2**32
    return values if usable else [], steps


def _raised(values: list[int], steps: int) -> list[int]:
    """The same levels, spread from the lowest duty that the panel allows."""
    top = max(values)
    first = values[0] + (values[1] - values[0]) // steps
    if min(first, *values[1:]) * 100 >= top * LEAST_DUTY:
        return values
    scale = 100 // LEAST_DUTY
    return [top + (scale - 1) * value for value in values]


def _port_pwm(light: Node, panel: Block) -> Iterator[str]:
    _, phandle, specifier = light.references("pwms")[0]
    args, at = list(specifier), period_index(specifier)
    values, steps = _table(light)

    if at is not None and args[at] not in PERIOD_NS:
        panel.remarks["pwms"] = f"The period was {args[at]} ns; the panel takes 200 Hz to 10 kHz."
        args[at] = TYPICAL_PERIOD_NS
    if values and values[-1] < values[min(1, len(values) - 2)]:
        values = [max(values) - value for value in values]
        if at is not None and at + 1 < len(args):
            args[at + 1] ^= INVERTED
            yield (
                "The old levels fell, so they now rise and the PWM's polarity is turned over. If "
                "the inverter was in the old panel and not on the board, turn it back."
            )
        else:
            yield "The old levels fell, but this PWM cannot invert. Is there an inverter after it?"
    panel.props["pwms"] = packed(phandle, *args)

    if not values:
        yield from ["The old brightness-levels were not usable."] * ("brightness-levels" in light)
        return
    raised = _raised(values, steps)
    panel.props["brightness-levels"] = packed(*raised)
    if raised != values:
        panel.remarks["brightness-levels"] = f"The same levels, raised to start at {LEAST_DUTY}%."
    if steps > 1:
        panel.props["num-interpolated-steps"] = packed(steps)
    if "default-brightness-level" in light:
        level = min(light.number("default-brightness-level"), (len(values) - 1) * steps)
        panel.props["default-brightness-level"] = packed(level)


def move_pins(light: Node, panel: Block) -> Iterator[str]:
    """Yields what the user has to decide."""
    panel.props |= {new: light.props[old] for old, new in RENAMED.items() if old in light}
    if light.references("pwms"):
        yield from _port_pwm(light, panel)
    for name in DELAYS:
        if light.number(name) > 10:
            yield (
                f"The old {name} of {light.number(name)} is dropped, as the driver keeps the "
                "datasheet's 10 ms. Add it again if the board itself needs it."
            )


def merged_pin_groups(*nodes: Node) -> dict[str, list[int]]:
    """The groups of all these nodes, by the name of the state."""
    states: dict[str, list[int]] = {}
    for node in nodes:
        for index, name in enumerate(node.texts("pinctrl-names") or ["default"]):
            for group in node.cells(f"pinctrl-{index}"):
                groups = states.setdefault(name, [])
                groups += [group] * (group not in groups)
    return states
