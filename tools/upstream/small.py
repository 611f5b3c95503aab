# SPDX-License-Identifier: GPL-2.0-only
"""The small series: entries for mainline's generic drivers."""

import re

from host import datasheet_edid

from .series import Series, message
from .tables import Panel, panels

PANEL_EDP = "drivers/gpu/drm/panel/panel-edp.c"
PANEL_SIMPLE = "drivers/gpu/drm/panel/panel-simple.c"
BINDING = "Documentation/devicetree/bindings/display/panel/panel-simple.yaml"

# Each of panel-simple's delays, and the gap whose minimum it is.
SIMPLE_DELAYS = {
    "prepare": "VDD_TO_VIDEO",
    "enable": "VIDEO_TO_LED",
    "disable": "LED_TO_VIDEO_OFF",
    "unprepare": "VDD_OFF",
}

DESCRIPTOR = """static const struct drm_display_mode {name}_mode = {{
{mode}
}};

static const struct panel_desc {name} = {{
\t.modes = &{name}_mode,
\t.num_modes = 1,
\t.bpc = {bpc},
\t.size = {{
\t\t.width = {width_mm},
\t\t.height = {height_mm},
\t}},
\t.delay = {{
{delays}
\t}},
\t.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
\t.bus_flags = DRM_BUS_FLAG_DE_HIGH,
\t.connector_type = DRM_MODE_CONNECTOR_LVDS,
}};

"""


def _edid_dump(panel: Panel) -> str:
    edid = datasheet_edid(panel.model)
    return "\n".join(f"  {edid[i : i + 16].hex(' ')}" for i in range(0, len(edid), 16))


def _shared_delays(series: Series, wanted: dict[str, int]) -> str:
    """The name of panel-edp's set of exactly these delays."""
    sets = re.findall(r"struct panel_delay (\w+) = \{(.*?)\};", series.read(PANEL_EDP), re.S)
    for name, body in sets:
        if {key: int(ms) for key, ms in re.findall(r"\.(\w+) = (\d+)", body)} == wanted:
            return str(name)
    raise series.misfit(PANEL_EDP, f"it has no struct panel_delay with {wanted}")


def _add_edp(series: Series, panel: Panel) -> None:
    delays = {
        "hpd_absent": panel.limits["VDD_TO_HPD"].most_ms,
        "unprepare": panel.limits["VDD_OFF"].least_ms,
        "enable": panel.limits["VIDEO_TO_LED"].least_ms,
    }
    product = panel.fields["product"]
    identity = f"'A', 'U', 'O', {product}"
    series.refuse(PANEL_EDP, identity)
    series.insert(
        PANEL_EDP,
        r"^\tEDP_PANEL_ENTRY2?\(('A', 'U', 'O', 0x\w+)",
        lambda other: other.lower() > identity.lower(),
        f'\tEDP_PANEL_ENTRY({identity}, &{_shared_delays(series, delays)}, "{panel.model}"),\n',
    )
    series.commit(
        message("panel-edp", model=panel.model, product=product, edid=_edid_dump(panel), **delays)
    )


def _add_lvds(series: Series, panel: Panel) -> None:
    compatible = panel.compatible
    size = "x".join(re.findall(r"\.[hv]display = (\d+)", panel.mode))

    series.refuse(BINDING, compatible)
    series.insert(
        BINDING,
        r"(?:^ {8}#.*\n)+ {6}- (\w+,.*)$",
        lambda other: other > compatible,
        f"        # AU Optronics Corporation {panel.model} ({size}) LVDS TFT LCD panel\n"
        f"      - {compatible}\n",
    )
    series.commit(message("panel-simple-binding", model=panel.model, size=size))

    name = re.sub(r"\W", "_", compatible)
    limits = {key: panel.limits[gap] for key, gap in SIMPLE_DELAYS.items()}
    delays = "\n".join(
        f"\t\t.{key} = {limit.least_ms},{' /* assumed */' * limit.assumed}"
        for key, limit in limits.items()
    )
    series.refuse(PANEL_SIMPLE, compatible)
    series.insert(
        PANEL_SIMPLE,
        r"^static const struct (?:drm_display_mode|display_timing) (auo_\w+)",
        lambda other: other > name,
        DESCRIPTOR.format(name=name, mode=panel.mode, delays=delays, **panel.fields),
    )
    series.insert(
        PANEL_SIMPLE,
        r'^\t\t\.compatible = "(auo,.*)"',
        lambda other: other > compatible,
        f'\t\t.compatible = "{compatible}",\n\t\t.data = &{name},\n\t}}, {{\n',
    )
    values = {key: limit.least_ms for key, limit in limits.items()}
    series.commit(message("panel-simple", model=panel.model, edid=_edid_dump(panel), **values))


def add_entries(series: Series) -> None:
    for panel in panels("edp"):
        _add_edp(series, panel)
    for panel in panels("lvds"):
        _add_lvds(series, panel)


def build(series: Series) -> str:
    """Add the commits, and return the cover letter."""
    add_entries(series)
    return message("small-cover", disclosure=message("disclosure"))
