# SPDX-License-Identifier: GPL-2.0-only
"""Our overlays, and panel-port's, on the boards of the newest Linux."""

import re
from functools import cache

import pytest

from bindings import new_errors
from bringup import fdt
from commands import assert_broken, doctor, merged, panel_port
from compare.census import panels
from datasheets import EDP, LVDS
from host import TOP, setup
from trees import cells, compile_dts
from vboard.image import get_kernel

EVK, NANOPC, HAWK = "imx8mp-evk-lvds", "rk3399-nanopc-t4-edp", "r8a779g3-sparrow-hawk-sn65dsi86"
ITX, PI, A20 = "rk3588-rock-5-itx-edp", "bcm2711-rpi-sn65dsi83", "sun7i-a20-lvds"
PI_4 = "bcm2711-rpi-4-b"
BOARDS = {
    EVK: ["imx8mp-evk"],
    NANOPC: ["rk3399-nanopc-t4"],
    HAWK: ["r8a779g3-sparrow-hawk"],
    ITX: ["rk3588-rock-5-itx"],
    PI: ["bcm2711-rpi-cm4-io", PI_4],
    "bcm2711-rpi-cm4-sn65dsi86": ["bcm2711-rpi-cm4-io"],
    A20: ["sun7i-a20-olinuxino-lime2"],
}
EACH = pytest.mark.parametrize(
    ("name", "board"),
    [(p.stem, b) for p in sorted(TOP.glob("dt-bindings/overlays/*")) for b in BOARDS[p.stem]],
)


@pytest.fixture(scope="module")
def dtb_of(tmp_path_factory):
    tree, folder = setup("source.sh", "newest"), tmp_path_factory.mktemp("boards")

    @cache
    def build(board):
        compile_dts(tree, max(tree.glob(f"arch/arm*/boot/dts/*/{board}.dts")), folder / board)
        return folder / board

    return build


def overlay(name):
    return (TOP / f"dt-bindings/overlays/{name}.dtso").read_text()


@EACH
def test_overlay_passes_the_doctor(dtb_of, tmp_path, name, board):
    text = overlay(name)
    if board == PI_4:
        assert_broken(doctor(merged(dtb_of(board), text, tmp_path)), "controller A Pi 4 has two")
        text = text.replace("<1 2 3 4>", "<1 2>")
    merged(dtb_of(board), text, tmp_path)
    result = doctor(dtb_of(board), tmp_path / "panel.dtbo")

    assert result.status == 0, result.out
    assert [line.split()[0] for line in result.said("unknown")] == ["pads"] * (name == HAWK)
    assert " * It takes " in overlay(name) and "not run on hardware" in overlay(name)


@EACH
@pytest.mark.slow
def test_overlay_passes_the_bindings(dtb_of, tmp_path, name, board):
    after = merged(dtb_of(board), overlay(name), tmp_path)
    found = new_errors(dtb_of(board).read_bytes(), after.read_bytes())

    # vc4's driver finds a bridge by a port, which mainline's binding has forgotten.
    assert [e for e in found if not re.match(r"/soc/dsi@7e700000: .*'port' was unexp", e)] == []


def test_sparrow_hawks_pin_groups_leave_our_gpios_free(dtb_of):
    """The doctor cannot tell, as only Renesas's driver knows the pads of a group."""
    driver = (setup("source.sh", "newest") / "drivers/pinctrl/renesas/pfc-r8a779g0.c").read_text()
    nodes = fdt.read(dtb_of(BOARDS[HAWK][0]).read_bytes()).nodes
    groups = "|".join(name for node in nodes for name in node.texts("groups"))
    arrays = "".join(re.findall(rf" (?:{groups})_pins\[\] = {{(.*?)}}", driver, re.S))
    taken = set(re.findall(r"RCAR_GP_PIN\((\d+), *(\d+)", arrays))
    ours = set(re.findall(r"<&gpio(\d) (\d+)", overlay(HAWK)))

    assert ("2", "19") in taken and len(ours) == 3
    assert not ours & taken


@pytest.mark.parametrize(
    ("name", "old", "new", "finding"),
    [
        (EVK, "gpio1 5", "gpio3 19", "pads .* claim pin"),
        (EVK, "data-mapping", "ddc-i2c-bus = <&i2c2>; data-mapping", "pads .* 0x50 on &i2c2"),
        (EVK, r"&lcdif2 \{.*?\};", "", "route The way from &lcdif2 "),
        (NANOPC, "gpio1 0", "gpio1 2", "pads .* GPIO1_A2"),
        (NANOPC, "&pwm0", "&pwm1", "pads .* channel 0 of &pwm1"),
        (NANOPC, r"\tforce-hpd;", "", "controller analogix_dp waits for HPD"),
        (NANOPC, r"\tforce-hpd;", "pinctrl-0 = <&edp_hpd>;", "pads .* &hdmi claim pad GPIO4_C7"),
        (HAWK, "gpio0 8", "gpio4 21", "pads Both &panel_vdd and .*hog"),
        (ITX, r"&pwm8 \{.*?\};", "", "suppliers pwms of .* &pwm8, which is disabled"),
        (ITX, r"&hdptxphy0 \{.*?\};", "", "route phys of &edp0 names &hdptxphy0, which is"),
        (ITX, r"&edp0_in \{.*?\n\};|&vp0 \{.*", "", "route Nothing feeds &edp0"),
        (ITX, r"\Z", '&hdmi0 { status = "okay"; };', "pads .* claim the PHY &hdptxphy0"),
        (PI, r"&pwm \{.*?\};", "", "suppliers pwms of .* &pwm, which is disabled"),
        (PI, "gpio 5 ", "gpio 14 ", "pads .* &uart1 claim pad gpio14"),
        (PI, r"\Z", '&vc4 { status = "disabled"; };', "route &dsi1 needs &vc4.*vc4-kms-v3d"),
        (A20, ', "panel-lvds"', "", "controller Allwinner's TCON sends LVDS only"),
        (A20, "pio 7 9 ", "pio 3 9 ", "pads .* &tcon0 claim pad PD9"),
    ],
    ids=lambda value: re.sub(r"\W+", "-", value)[:20],
)
def test_doctor_finds_a_slip_in_an_overlay(dtb_of, tmp_path, name, old, new, finding):
    text = re.sub(old, new, overlay(name), flags=re.S)

    assert text != overlay(name)
    assert_broken(doctor(merged(dtb_of(BOARDS[name][0]), text, tmp_path)), finding)


def check_port(dtb, model, folder):
    """Return the ported tree, and what the doctor says of it."""
    result = panel_port("--panel", model, dtb)
    assert result.status == 0, result.err
    after = merged(dtb, result.out, folder)
    return after, doctor(after)


@pytest.mark.parametrize(
    ("board", "model"), [("rk3588-coolpi-cm5-genbook", EDP), ("sun8i-a83t-tbs-a711", LVDS)]
)
def test_port_of_a_real_board(dtb_of, tmp_path, board, model):
    assert check_port(dtb_of(board), model, tmp_path)[1].status == 0


@pytest.mark.slow
def test_every_board_of_the_comparison_is_ported(tmp_path):
    dtc = get_kernel("newest").kdir / "scripts/dtc/dtc"
    count, faults = 0, {}
    for dtb, board, path, edp in panels(setup("source.sh", "newest"), dtc):
        after, said = check_port(dtb, EDP if edp else LVDS, tmp_path)
        faults[dtb.stem] = sorted(new_errors(dtb.read_bytes(), after.read_bytes()))
        old = fdt.read(after.read_bytes()).find(path)
        assert old.is_off or old.is_a("auo,b156(han02.1|xtn04.3)"), dtb.stem

        # The one true alarm: VDD has to be 3.0 to 3.6 V, and some boards give their panel another.
        vdd = board.nodes.get(board.follow(board.nodes[path], "power-supply"), {})
        volts = [
            uv for m in ("min", "max") for uv in cells(vdd.get(f"regulator-{m}-microvolt", b""))
        ]
        unfit = bool(volts) and (min(volts) > 3_600_000 or max(volts) < 3_000_000)
        faults[dtb.stem] += [f for f in said.said("BROKEN") if not (unfit and "VDD: " in f)]
        assert unfit == ("VDD: " in said.out), dtb.stem
        count += 1

    assert count > 200
    assert {name: found for name, found in faults.items() if found} == {}
