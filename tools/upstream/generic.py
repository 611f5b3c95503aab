# SPDX-License-Identifier: GPL-2.0-only
"""The generic series: the small one's entries, and then what mainline's drivers lack."""

from . import backlight, power, small
from .recipients import recipients
from .series import Series, message

TCON = "drivers/gpu/drm/sun4i/sun4i_tcon.c"

IS_LVDS_PANEL = """static bool sun4i_tcon_is_lvds_panel(const struct device_node *node)
{
\tstruct drm_panel *panel = of_drm_find_panel(node);
\tbool lvds;

\tif (IS_ERR(panel))
\t\treturn false;

\tlvds = panel->connector_type == DRM_MODE_CONNECTOR_LVDS;
\tdrm_panel_put(panel);

\treturn lvds;
}

"""


def _mend_tcon(series: Series) -> None:
    # In a tree without this, a look-up takes no reference that could be dropped.
    series.require(TCON, "drm_panel_put(")
    series.refuse(TCON, "connector_type == DRM_MODE_CONNECTOR_LVDS")
    series.insert(TCON, r"^static int (sun4i_tcon_bind)\(", bool, IS_LVDS_PANEL)
    series.edit(TCON, "sun4i_tcon_bind").replace(
        r'(?<="panel-lvds"\))', " ||\n\t\t    (can_lvds && sun4i_tcon_is_lvds_panel(remote))"
    )
    series.commit(message("sun4i"), tested="Only built: this has not run, on a board or in QEMU.")


def mend_drivers(series: Series) -> None:
    """All that the virtual board can run. This much also fits Linux 6.12."""
    small.add_entries(series)
    backlight.mend(series)
    power.mend_panel_edp(series)
    power.mend_panel_simple(series)


def build(series: Series) -> str:
    """Add the commits, and return the cover letter."""
    mend_drivers(series)
    _mend_tcon(series)
    return message("generic-cover", recipients=recipients(series), disclosure=message("disclosure"))
