# SPDX-License-Identifier: GPL-2.0-only
"""The generic series' patches for pwm-backlight: the order of supply and PWM, and their gaps."""

from .series import Series, message

PWM_BL = "drivers/video/backlight/pwm_bl.c"
BINDING = "Documentation/devicetree/bindings/leds/backlight/pwm-backlight.yaml"

DARKEN = """/*
 * A disabled PWM may rest at its active level. Unless the enable GPIO keeps
 * the light out, run it at 0% for as long as the supply is up.
 */
static void pwm_backlight_darken(struct pwm_bl_data *pb)
{
\tstruct pwm_state dark;

\tpwm_get_state(pb->pwm, &dark);
\tdark.duty_cycle = 0;
\tdark.enabled = !pb->enable_gpio;
\tpwm_apply_might_sleep(pb->pwm, &dark);
}
"""

APPLY_OR_POWER_ON = """
\t\tif (pb->enabled)
\t\t\tpwm_apply_might_sleep(pb->pwm, &state);
\t\telse
\t\t\tpwm_backlight_power_on(pb, &state);
"""

PROPERTIES = """  post-power-on-delay-ms:
    description:
      Time in ms from switching power-supply on to starting the PWM. It has to
      cover the rise of the supply, unless the regulator already waits for that.

  power-off-delay-ms:
    description:
      Time in ms from stopping the PWM to switching power-supply off.

"""

READ_PROPERTIES = """\tdevice_property_read_u32(&pdev->dev, "post-power-on-delay-ms",
\t\t\t\t &pb->post_power_on_delay);
\tdevice_property_read_u32(&pdev->dev, "power-off-delay-ms",
\t\t\t\t &pb->power_off_delay);
"""


def _restore_order(series: Series) -> None:
    series.edit(PWM_BL, "pwm_bl_data").follow_with(DARKEN)

    on = series.edit(PWM_BL, "pwm_backlight_power_on")
    on.replace(r"\*pb\)", "*pb,\n\t\t\t\t   const struct pwm_state *state)")
    on.before("int err;", "\t/* The bootloader may have left the light on. */\n")
    on.before("int err;", "\tbool running = pwm_is_enabled(pb->pwm);\n")
    on.replace(r"\tif .*enabled\)\n.*return;\n\n", "")
    on.before("regulator_enable", "\t\tif (!running)\n\t\t\tpwm_backlight_darken(pb);\n\n")
    on.before(r"if .*post_pwm_on_delay", "\tpwm_apply_might_sleep(pb->pwm, state);\n\n")

    series.edit(PWM_BL, "pwm_backlight_update_status").replace(
        r"\t\tpwm_apply.*\n\n.*_power_on\(pb\);\n", APPLY_OR_POWER_ON
    )

    off = series.edit(PWM_BL, "pwm_backlight_power_off")
    off.replace(r"(?<=power_supply\))\n", " {\n\t\tpwm_backlight_darken(pb);\n")
    off.after("regulator_disable", "\t}\n")
    series.commit(message("pwm-bl-order"))


def _add_gaps(series: Series) -> None:
    for name in ("post-power-on-delay-ms", "power-off-delay-ms"):
        series.refuse(BINDING, name)
        series.edit(BINDING, "dependencies").before("num-interp", f"  {name}: [power-supply]\n")
    series.edit(BINDING, "properties").before("num-interpolated-steps:", PROPERTIES)
    series.commit(message("pwm-bl-binding"))

    series.insert(
        PWM_BL, r"^#include <linux/(\w+)", lambda h: h == "pwm", "#include <linux/property.h>\n"
    )
    series.edit(PWM_BL, "pwm_bl_data").after(
        "pwm_off_delay",
        "\tunsigned int\t\tpost_power_on_delay;\n\tunsigned int\t\tpower_off_delay;\n",
    )
    series.edit(PWM_BL, "pwm_backlight_power_on").after(
        "dev_err.*;",
        "\n\t\tif (!running && pb->post_power_on_delay)\n\t\t\tmsleep(pb->post_power_on_delay);\n",
    )
    series.edit(PWM_BL, "pwm_backlight_power_off").before(
        "regulator_disable", "\t\tif (pb->power_off_delay)\n\t\t\tmsleep(pb->power_off_delay);\n"
    )
    series.edit(PWM_BL, "pwm_backlight_probe").after("pwm_off_delay =", READ_PROPERTIES)
    series.commit(message("pwm-bl-gaps"))


def mend(series: Series) -> None:
    series.refuse(PWM_BL, "power_off_delay")
    _restore_order(series)
    _add_gaps(series)
