# SPDX-License-Identifier: GPL-2.0-only
"""The generic series' patches for panel-edp and panel-simple: when VDD comes and goes.

Whatever is new here is asked for by our panels' entries or by a new property, so that no
other panel's sequence changes.
"""

import re
from dataclasses import dataclass

from .series import Block, Series, message
from .small import PANEL_EDP, PANEL_SIMPLE
from .tables import Panel, panels

EDP_BINDING = "Documentation/devicetree/bindings/display/panel/panel-edp.yaml"
EDP_DELAYS = "delay_auo_notebook"

# Both drivers get these. In them, panel_x stands for panel_edp or panel_simple.
STRICT = """/**
 * @{member}strict: Keep the sequence when the system goes down.
 *
 * The power then stays on until the video has stopped, whichever
 * driver goes first, and a reboot waits for the unprepare time.
 */
bool strict;
"""

FORCE_OFF = """/* The driver core holds a runtime PM reference while the system goes down. */
static int panel_x_force_off(struct panel_x *p)
{
\tint ret = pm_runtime_force_suspend(p->base.dev);

\t/* Whatever boots next cannot know when the power went. */
\tif (system_state > SYSTEM_RUNNING)
\t\tpanel_x_wait(p->unprepared_time, p->desc->delay.unprepare);

\treturn ret;
}
"""

OFF_IN_UNPREPARE = """\tif (p->going_down) {
\t\tpm_runtime_put_noidle(panel->dev);
\t\treturn panel_x_force_off(p);
\t}

"""

OFF_IN_SHUTDOWN = """
\tif (panel->desc->delay.strict && system_state > SYSTEM_RUNNING) {
\t\t/* A prepared panel still gets video: leave it to unprepare. */
\t\tpanel->going_down = true;
\t\tif (!panel->base.prepared)
\t\t\tpanel_x_force_off(panel);
\t\treturn;
\t}

"""

SLEEP = """static int panel_x_system_suspend(struct device *dev)
{
\tstruct panel_x *p = dev_get_drvdata(dev);

\t/* A prepared panel still gets video: leave it to unprepare. */
\tp->going_down = p->desc->delay.strict && p->base.prepared;

\treturn p->going_down ? 0 : panel_x_force_off(p);
}

static int panel_x_system_resume(struct device *dev)
{
\tstruct panel_x *p = dev_get_drvdata(dev);
\tbool forced_off = p->forced_off;

\tp->going_down = false;
\tp->forced_off = false;

\treturn forced_off ? pm_runtime_force_resume(dev) : 0;
}
"""

WAKE_IN_PREPARE = """\t/* A display driver that suspended after us resumes before us. */
\tif (to_panel_x(panel)->going_down)
\t\tpanel_x_system_resume(panel->dev);

"""

JUST_OFF = """\t/* The power may only just have gone: requesting the enable GPIO cuts it. */
\tif (desc->delay.{asked} &&
\t    (panel->enable_gpio || regulator_is_enabled(panel->supply) <= 0))
\t\tpanel->unprepared_time = ktime_get_boottime();
"""

OFF_ON_PROPERTY = """  off-on-delay-ms:
    description:
      The longest time for which any panel that might be connected has to stay
      unpowered (T11 and T12 in the diagram above). It applies to the power-on
      that identifies the panel, as the supply may have been cut just before.

"""

EDP_LINGER = """/**
 * @linger: Time to stay powered after unprepare.
 *
 * A prepare within this many milliseconds, as in a mode change, needs
 * no power cycle. Keep it well under T10-max on eDP timing diagrams.
 */
unsigned int linger;
"""

LINGER_IN_UNPREPARE = """\tif (p->desc->delay.linger) {
\t\tpm_runtime_put_noidle(panel->dev);
\t\t/* This is refused only if someone else still needs the power. */
\t\tpm_schedule_suspend(panel->dev, p->desc->delay.linger);
\t\treturn 0;
\t}

"""

NEEDS_POWER = """\t\t/* An autosuspend would stretch the linger time. */
\t\tbool power = !p->drm_edid || !p->desc->delay.linger;

"""

SIMPLE_LINGER = """/**
 * @delay.linger: Time to stay powered after unprepare.
 *
 * In milliseconds, for a panel that may not be left powered
 * without video for as long as the default of one second.
 */
unsigned int linger;
"""


@dataclass(frozen=True)
class _Driver:
    """One of the two drivers, which are alike in all that these methods touch."""

    series: Series
    file: str
    name: str  # the prefix of its functions
    panel: Panel  # one of ours; those of one link have the same limits

    @property
    def is_edp(self) -> bool:
        return self.file == PANEL_EDP

    @property
    def off_time(self) -> int:
        limits = self.panel.limits
        return limits["VDD_FALL"].most_ms + limits["VDD_OFF"].least_ms

    @property
    def delays(self) -> Block:
        """Our panels' initialiser."""
        name = EDP_DELAYS if self.is_edp else re.sub(r"\W", "_", self.panel.compatible)
        return self.series.edit(self.file, name)

    def code(self, text: str) -> str:
        return text.replace("panel_x", self.name)

    def edit(self, block: str) -> Block:
        return self.series.edit(self.file, self.code(block))

    def add_delay(self, declaration: str, setting: str) -> None:
        """Declare a new member of the delays, and set it for our panels."""
        indent, member = ("\t", "") if self.is_edp else ("\t\t", "delay.")
        lines = declaration.format(member=member).splitlines(keepends=True)
        text = "\n" + "".join(indent + line for line in lines)
        if self.is_edp:
            self.edit("panel_delay").before("^};", text)
        else:
            self.edit("panel_desc").before("} delay;", text)
        self.delays.before("^};" if self.is_edp else r"},\s+\.bus_format", f"{indent}.{setting}\n")

    def commit(self, name: str, **values: object) -> None:
        self.series.commit(message(f"{self.name.replace('_', '-')}-{name}", **values))


def _keep_off_time_at_shutdown(driver: _Driver) -> None:
    driver.add_delay(STRICT, "strict = true,")
    driver.edit("panel_x").after("drm_panel base;", "\tbool going_down;\n")
    driver.edit("panel_x_suspend").follow_with(driver.code(FORCE_OFF))

    unprepare = driver.edit("panel_x_unprepare")
    if not unprepare.has("*p = "):
        unprepare.before("int ret;", driver.code("\tstruct panel_x *p = to_panel_x(panel);\n"))
    unprepare.before(r"(?:_mark_last_busy.*\n.*)?= pm_runtime_put", driver.code(OFF_IN_UNPREPARE))
    driver.edit("panel_x_shutdown").before(r"base\.prepared", driver.code(OFF_IN_SHUTDOWN))
    driver.commit("shutdown")


def _outlast_video_in_suspend(driver: _Driver) -> None:
    driver.edit("panel_x").after("going_down;", "\tbool forced_off;\n")
    force_off = driver.edit("panel_x_force_off")
    force_off.before("Whatever boots", "\tp->forced_off = !ret;\n\n")
    force_off.follow_with(driver.code(SLEEP))
    driver.edit("panel_x_prepare").before("pm_runtime_get_sync", driver.code(WAKE_IN_PREPARE))
    driver.edit("panel_x_pm_ops").replace(
        r"SET_SYSTEM_SLEEP\w+\(\w+_force_suspend,\s+\w+_force_resume\)",
        driver.code("SYSTEM_SLEEP_PM_OPS(panel_x_system_suspend, panel_x_system_resume)"),
    )
    driver.commit("suspend")


def _count_edp_ramps(driver: _Driver) -> None:
    limits = driver.panel.limits
    hpd = limits["VDD_RISE"].most_ms + limits["VDD_TO_HPD"].most_ms
    driver.series.insert(
        PANEL_EDP,
        r"^#define (EDP_PANEL_ENTRY)\(",
        bool,
        "/* The supply may take 10 ms to rise (T1) and as long to fall (T11). */\n"
        f"static const struct panel_delay {EDP_DELAYS} = {{\n"
        f"\t.hpd_absent = {hpd},\n"
        f"\t.unprepare = {driver.off_time},\n"
        f"\t.enable = {limits['VIDEO_TO_LED'].least_ms},\n"
        "};\n\n",
    )
    for panel in panels("edp"):
        entry = rf"(?<='U', 'O', {panel.fields['product']}, &)\w+"
        driver.edit("edp_panels").replace(entry, EDP_DELAYS)
    driver.commit("ramps", hpd=hpd, off_time=driver.off_time)


def _keep_edp_off_time_at_probe(driver: _Driver) -> None:
    series = driver.series
    series.refuse(EDP_BINDING, "off-on-delay-ms")
    series.edit(EDP_BINDING, "properties").before("backlight: true", OFF_ON_PROPERTY)
    series.commit(message("panel-edp-binding"))

    driver.edit("generic_edp_panel_probe").after(
        r"\.hpd_absent =",
        '\tof_property_read_u32(dev->of_node, "off-on-delay-ms", &desc->delay.unprepare);\n\n'
        + JUST_OFF.format(asked="unprepare"),
    )
    driver.commit("probe")


def _linger_on_edp(driver: _Driver) -> None:
    driver.add_delay(EDP_LINGER, f"linger = {driver.panel.grace_ms},")
    driver.edit("panel_x_unprepare").before("= pm_runtime_put", LINGER_IN_UNPREPARE)

    get_modes = driver.edit("panel_x_get_modes")
    get_modes.before("_get_sync", NEEDS_POWER)
    get_modes.only_if(r"^.*_get_sync.*\n", "power")
    get_modes.only_if(r"^(?:.*_mark_last_busy.*\n)?.*_put_autosuspend.*\n", "power")
    driver.commit("linger", linger=driver.panel.grace_ms)


def mend_panel_edp(series: Series) -> None:
    driver = _Driver(series, PANEL_EDP, "panel_edp", panels("edp")[0])
    _count_edp_ramps(driver)
    _keep_edp_off_time_at_probe(driver)
    _keep_off_time_at_shutdown(driver)
    _outlast_video_in_suspend(driver)
    _linger_on_edp(driver)


def mend_panel_simple(series: Series) -> None:
    driver = _Driver(series, PANEL_SIMPLE, "panel_simple", panels("lvds")[0])
    driver.delays.replace(r"(?<=\.unprepare = )\d+", str(driver.off_time))
    driver.commit("ramp", off_time=driver.off_time)

    driver.add_delay(SIMPLE_LINGER, f"linger = {driver.panel.grace_ms}, /* assumed */")
    driver.edit("panel_x_probe").replace(
        r"(?<=autosuspend_delay\(dev, )(?=1000\))", "desc->delay.linger ?: "
    )
    driver.commit("linger", linger=driver.panel.grace_ms)

    _keep_off_time_at_shutdown(driver)
    _outlast_video_in_suspend(driver)

    driver.edit("panel_x_probe").before("dev_set_drvdata", JUST_OFF.format(asked="strict") + "\n")
    driver.edit("panel_desc").replace(
        r"for the unprepare time\.\n",
        "for the unprepare time.\n\t\t * So does the first power-on after the probe.\n",
    )
    driver.commit("probe")
