# SPDX-License-Identifier: GPL-2.0-only
"""panel-report in the guest's BusyBox, and panel-doctor on what it gathers."""

import re
from dataclasses import replace

import pytest

from commands import assert_broken, doctor
from datasheets import EDP, LVDS
from host import checksummed, datasheet_edid
from scenario import behind, edges
from vboard import controllers as c
from vboard.board import Board
from vboard.mainline import PWM_BACKLIGHT, panel_timing

pytestmark = pytest.mark.any_kernel

CONFIG = "mkdir /boot; config=/boot/config-$(uname -r); cp /lib/firmware/config $config\n"


@pytest.fixture
def examine(run, image, tmp_path):
    """Returns the run, and what the doctor says of each report in it."""

    def boot(board, script):
        # A tree that is added to a snapshot has no properties in sysfs.
        config = (image.kernel.kdir / ".config").read_bytes()
        board = replace(board, firmware={"config": config}, boots=True)
        result = run(board, CONFIG + script, says=None, maybe=None, held=None)
        reports = re.findall(r"^panel-auo report.*?^== end$", result.output, re.M | re.S)
        for number, text in enumerate(reports):
            (tmp_path / f"{number}.txt").write_text(text)
        return result, [doctor(tmp_path / f"{n}.txt") for n in range(len(reports))]

    return boot


def test_report_of_a_panel_that_works(examine, tmp_path):
    edid = bytearray(datasheet_edid(EDP))
    edid[12:16], edid[72:90] = b"SECR", b"\0\0\0\xff\0SECRET-SERIAL"
    secrets = """/ { serial-number = "SECRET"; chosen { wifi-key = "SECRET"; };
        ethernet { compatible = "x,eth"; local-mac-address = "SECRET"; }; };"""
    script = """
        hostname SECRET; echo "Kernel command line: panel_auo_core.x ip=SECRET" >/dev/kmsg
        load; on; off; on; sleep 3
        note before; panel-report; note after
    """
    result, [said] = examine(Board(EDP, dts=secrets, edid=checksummed(bytes(edid))), script)

    assert said.status == 0, said.out
    assert [line.split()[0] for line in said.said("unknown")] == ["controller", "light"]
    assert edges(result, "before", "after") == []
    text = (tmp_path / "0.txt").read_text()
    assert "SECR" not in text and b"SECR".hex() not in text
    kept = bytes.fromhex(re.search(r"/edid (\w+)", text)[1])
    assert kept[:12] == edid[:12] and kept[90:127] == edid[90:127] and sum(kept) % 256 == 0
    assert 510_000 <= int(re.search(r"^vdd-off .* (\d+)$", text, re.M)[1]) < 512_000

    # As a terminal program or Windows saves it
    for coding in ("utf-8-sig", "utf-16"):
        (tmp_path / "saved").write_text(f"# panel-report\n{text}\n# ", coding, newline="\r\n")
        assert doctor(tmp_path / "saved") == said
    (tmp_path / "saved").write_text(text[:-200])
    assert "cut short" in doctor(tmp_path / "saved").err


FALLBACK = {"compatible": f'"auo,{LVDS}", "panel-lvds"', "data-mapping": '"jeida-18"'}
SIZE = {"width-mm": "<344>", "height-mm": "<193>"}
TIMING = panel_timing((77000, 1366, 1374, 1384, 1572, 768, 771, 772, 816))
WIDE_PORCH = panel_timing((141000, 1920, 2220, 2230, 2240, 1080, 1090, 1100, 1126))
SOFT_PWM = '/ { soft: soft { compatible = "pwm-gpio"; gpios = <&gpio 8 0>; #pwm-cells = <3>; }; };'
RK3399 = '&bridge { compatible = "vboard,rockchip-edp", "rockchip,rk3399-edp"; force-hpd; };'
R = "panel-report"

# A board, a script, and the finding for each report that it makes
CASES = {
    "step-by-step": (
        Board(LVDS),
        f"{R}; driver; {R}; display; {R}; on; brightness 0; {R}; brightness 9; bl_power 4; {R}",
        "modules panel-auo-lvds is installed, but not loaded",
        "connector No driver is bound to .*display",
        "mode Nothing has set a mode",
        "light The brightness is 0",
        "light bl_power is 4",
    ),
    "kernel": (
        Board(EDP),
        f"""display; sed -i /DP_AUX_BUS/d $config; {R}
            rm $config; sed -i /panel-auo-edp/d $KO/modules.dep; {R}; rm $KO/modules.dep; {R}""",
        "kernel .* lacks CONFIG_DRM_DISPLAY_DP_AUX_BUS",
        "modules panel-auo-edp was left out of the build",
        "modules panel-auo-edp is neither loaded nor installed",
    ),
    "unplugged": (
        Board(EDP, pins={"hpd_misses": 99}),
        f"load; on; {R}",
        "panel The last power-up failed: no HPD",
    ),
    "unplugged-no-hpd": (
        Board(EDP, {"no-hpd": ""}, pins={"hpd_misses": 99}),
        f"load; on; {R}",
        "panel The panel has never answered",
    ),
    "powered": (Board(EDP), f"load; aux on; {R}", "mode Nothing has set a mode. VDD is on only"),
    "failing-parts": (
        Board(LVDS, display={"console": "1"}),
        f"""fault vdd 1 1; load; sleep 1; {R}; fb_blank 4; fault vled 1 9; fb_blank 0; {R}
            fault vled 1 0; fb_blank 4; sleep 1; fb_blank 0; fb_blank 4; {R}""",
        "panel The last power-up failed: VDD did not come on",
        "light The light is out: failed to switch VLED on",
        "mode The display is blanked",
    ),
    "pwm-disabled": (
        Board(LVDS, dts='&pwm { status = "disabled"; };'),
        f"load; {R}",
        "suppliers pwms of .* which is disabled",
    ),
    "pwm-driver-missing": (
        Board(LVDS, {"pwms": "<&soft 0 1000000 0>"}, dts=SOFT_PWM),
        f"load; {R}",
        "probe No driver is bound to .*soft.*pwm-gpio",
    ),
    "deferred": (
        Board(LVDS, {"ddc-i2c-bus": "<&bus>"}, dts="/ { bus: bus { }; };"),
        f"load; {R}",
        "probe The probe is deferred: .*waiting for ddc-i2c-bus",
    ),
    "probe-fails": (
        Board(LVDS, {"pwms": "<&pwm 9 1000000 0>"}),
        f"load; {R}",
        "probe The probe has failed: .*failed to get pwms",
    ),
    "old-backlight-left": (
        Board(LVDS, dts=PWM_BACKLIGHT),
        f"modprobe pwm_bl; load; {R}",
        "pads Both .*panel.* and .*backlight",
    ),
    "backlight-not-deleted": (
        Board(LVDS, {"backlight": "<&backlight>"}, dts=PWM_BACKLIGHT),
        f"load; {R}",
        "node It has both pwms and the backlight",
    ),
    "wrong-driver": (
        Board(LVDS, FALLBACK | SIZE, TIMING),
        f"modprobe panel-lvds; load; {R}",
        "probe panel-lvds has bound.* Leave width-mm",
    ),
    "overlay-not-applied": (
        Board(LVDS, {"compatible": '"panel-lvds"'}),
        R,
        "node No node has .* the bootloader has not applied it",
    ),
    "no-modes": (
        behind(c.SN65DSI86, children=WIDE_PORCH),
        f"load; probe; {R}",
        "connector card0-eDP-1 has no mode",
    ),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_broken_board(examine, case):
    board, script, *findings = CASES[case]

    for said, finding in zip(examine(board, script)[1], findings, strict=True):
        assert_broken(said, finding)


@pytest.mark.slow
def test_allwinner_without_the_fallback_has_no_video(examine):
    result, [said] = examine(behind(c.SUN4I, {"compatible": f'"auo,{LVDS}"'}), f"load; on; {R}")

    assert not result.recording.times("video")
    assert_broken(said, "controller Allwinner's TCON")


@pytest.mark.slow
def test_aux_bus_that_this_kernels_controller_does_not_have(examine, image):
    if image.runs(c.ANALOGIX_AUX):
        pytest.skip("this kernel's has one")
    board = behind(replace(c.ANALOGIX, aux_node="bridge"), dts=RK3399)
    _, [said] = examine(board, f"echo CONFIG_ROCKCHIP_ANALOGIX_DP=y >>$config; load; {R}")

    assert_broken(said, "device In Linux .* analogix_dp has no AUX bus")


@pytest.mark.slow
def test_remarks_and_what_cannot_be_told(examine):
    board = Board(EDP, {"width-mm": "<344>"}, edid=datasheet_edid("b173han04.2"))
    script = f"load; on; {R}; umount /sys/kernel/debug; rm $config; {R}"
    _, (said, blind) = examine(board, f"{script}; mount -t debugfs debugfs /sys/kernel/debug")

    assert said.status == blind.status == 0
    assert re.search("ignoring width-mm.*compatible says", "".join(said.said("note")))
    assert {"kernel", "panel"} < {line.split()[0] for line in blind.said("unknown")}


@pytest.mark.slow
def test_connectors_and_rights_that_our_board_lacks(examine, tmp_path):
    """Reports of a panel with no mode set, edited to what other boards would give."""
    examine(Board(LVDS), f"load; probe; {R}")
    text, other = (tmp_path / "0.txt").read_text(), "/sys/class/drm/card1-LVDS-2/status:connected"
    for old, new, finding in [
        (":connected", ":disconnected", "connector The controller finds nothing"),
        ("-LVDS-", "-Unknown-", "connector No display driver has made"),  # simpledrm's
        ("== files", f"== files\n{other}", "mode Nothing has set"),
        (r".*/panel/driver .*|\(end\)", "", "probe No driver has bound.* as root"),
    ]:
        (tmp_path / "edited").write_text(re.sub(old, new, text))
        assert_broken(doctor(tmp_path / "edited"), finding)
