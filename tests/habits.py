# SPDX-License-Identifier: GPL-2.0-only
"""What real PWM controllers and supplies do, from their drivers in Linux 7.3, for our board."""

from dataclasses import replace

# vboard.ko's parameters. The steps follow from each SoC's usual clock, which is assumed.
PWMS = {
    "mediatek": {"pwm_step": 38, "pwm_normal_only": 1, "pwm_keeps_running": 1}
    | {"pwm_toggles": 1, "pwm_loses_clock": 1},
    "imx": {"pwm_step": 15, "pwm_reads_late": 1, "pwm_keeps_running": 1},
    "qcom-lpg": {"pwm_counts": 511, "pwm_normal_only": 1, "pwm_keeps_running": 1},
    "tegra": {"pwm_shares": 256, "pwm_shortest": 5334, "pwm_normal_only": 1, "pwm_unreadable": 1},
    "rockchip": {"pwm_step": 42, "pwm_rests_inactive": 1},
    "readable": {"pwm_step": 42},
    "unreadable": {"pwm_step": 26, "pwm_unreadable": 1},
    "cros-ec": {"splash_ec": 1},  # the real driver, over a model of the controller
}

EC = """/ { ec {
    compatible = "vboard,ec";
    ec_pwm: pwm { compatible = "google,cros-ec-pwm"; #pwm-cells = <1>; };
}; };"""


def with_pwm(board, habit):
    board = replace(board, pins={**board.pins, **PWMS[habit]})
    if habit == "cros-ec":
        board.props = {**board.props, "pwms": "<&ec_pwm 0>"}
        board.dts += EC
        board.modules += ("pwm-cros-ec",)
    return board


def pmic(rail, more=""):
    """Makes one of the board's regulators an output of a PMIC."""
    line = ["vdd", "vled"].index(rail)
    return f"""&{rail} {{
        compatible = "vboard,pmic"; /delete-property/ gpio; vboard,line = <{line}>; {more}
    }};"""


MUTE = "vboard,mute;"
OFF_IN_SUSPEND = "regulator-always-on; regulator-state-mem { regulator-off-in-suspend; };"
