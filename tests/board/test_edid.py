# SPDX-License-Identifier: GPL-2.0-only
import re

import pytest

from datasheets import EDP, GLASS_BPC, GRACE, LINKS, LVDS, MODES, PANELS, SIZE
from host import TOP, checksummed, datasheet_edid
from scenario import edges, lightings, modes
from vboard.board import Board

FIELD = TOP.parent / "shared/edid/field"
NO_DDC = {"ddc-i2c-bus": None, "vedid-supply": None}
SHOW = "load; modes; cat $VB/info; status"


DAMAGE = {
    "absent": lambda edid: b"\xff" * 128,
    "naked": lambda edid: b"",
    "truncated": lambda edid: edid[:64],
    "lacks-extension": lambda edid: checksummed(edid[:126] + b"\x01"),
    "checksum": lambda edid: edid[:56] + b"\x00" + edid[57:],
}


@pytest.mark.parametrize(
    ("panel", "damage"),
    [(panel, "naked") for panel in PANELS]
    + [(LINKS[i % 2], damage) for i, damage in enumerate(DAMAGE) if damage != "naked"],
)
def test_bad_edid_gives_the_tables_modes_and_one_warning(run, panel, damage):
    board = Board(panel, edid=DAMAGE[damage](datasheet_edid(panel)))
    result = run(board, f"{SHOW}; modes >/dev/null", says=["no valid EDID"])

    assert modes(result) == MODES[panel]
    assert f"bpc={GLASS_BPC[panel]} " in result.output
    assert f"\t{SIZE[panel]}\t" in result.output
    assert "edid: none" in result.output
    # With its ROM silent, an eDP panel still answers on AUX.
    assert f"answered: {'never' if (panel, damage) == (LVDS, 'naked') else 'yes'}" in result.output


@pytest.mark.parametrize(
    "board",
    [Board(EDP), Board(EDP, {"ddc-i2c-bus": "<&ddc>"}, aux_bus=False), Board(LVDS)],
    ids=["aux", "edp-ddc", "lvds"],
)
def test_edid_is_read_once(run, board):
    result = run(board, f"note first; {SHOW}; sleep 3; note again; modes; modes")

    powered = ["vdd+", "hpd+", "vdd-", "hpd-"] if board.is_edp else ["vedid+", "vedid-"]
    assert edges(result, "first", "again") == powered
    assert edges(result, "again", "idle") == []
    assert max(result.recording.times("#edid-read")) < result.recording.times("#again")[0]
    assert f'"{board.panel.upper()}"' in result.output


@pytest.mark.slow
def test_panel_that_never_starts_is_not_cycled_for_each_probe(run):
    board = Board(EDP, pins={"hpd_misses": 99})
    result = run(board, "load; probe; probe; probe", says=["no HPD"], broken=["vdd-to-hpd"])

    assert len(result.recording.times("vdd", 1)) == 4


@pytest.mark.slow
def test_lvds_needs_no_edid(run):
    result = run(Board(LVDS, NO_DDC), f"{SHOW}; on; off")

    assert modes(result) == MODES[LVDS]
    assert lightings(result) == 1


def test_edid_rom_on_the_vdd_rail_does_not_pulse_it(run):
    result = run(Board(LVDS, {"vedid-supply": "<&vdd>"}), SHOW, says=["no valid EDID"])

    assert not result.recording.times("vdd")


def test_first_read_on_a_lit_panel_does_not_delay_the_power_off(run):
    # The fault spoils the read that comes before the modeset.
    script = """
        load; sleep 3; fault vdd 1 1; on
        status; probe; status; off
    """
    result = run(Board(EDP), script, says=["failed to switch VDD on"])

    assert re.findall(r"^edid: (\w+)", result.output, re.M) == ["none", "AUO"]
    assert lightings(result) == 1
    assert result.verdict["video-to-vdd-off"].highest <= GRACE[EDP] + 1


@pytest.mark.slow
def test_another_vendors_panel_is_named_in_printable_text(run):
    edid = datasheet_edid(EDP).replace(b"\x06\xaf", b"\x09\xe5").replace(b"B156", b"\x1b%s\xe9")
    says = [r'compatible says B156HAN02.1 but the EDID says BOE 0x21ed "\?%s\?HAN02.1"']
    result = run(Board(EDP, edid=checksummed(edid)), SHOW, says=says)

    assert "(another model)" in result.output


def reclocked(panel, khz):
    """The datasheet's EDID at another pixel clock, and its mode."""
    edid = datasheet_edid(panel)
    edid = checksummed(edid[:54] + (khz // 10).to_bytes(2, "little") + edid[56:])
    return edid, (khz, *MODES[panel][0][1:])


def resized(panel, width, height):
    edid = bytearray(datasheet_edid(panel))
    edid[56], edid[58] = width & 0xFF, width >> 8 << 4 | edid[58] & 0x0F
    edid[59], edid[61] = height & 0xFF, height >> 8 << 4 | edid[61] & 0x0F
    return checksummed(bytes(edid))


def in_displayid(panel, mode):
    """The datasheet's EDID with no timing of its own, and this one in a DisplayID 1.2 block."""
    base = bytearray(datasheet_edid(panel))
    base[54:72], base[126] = bytes([0, 0, 0, 0x10]).ljust(18, b"\0"), 1
    timing = (mode[0] // 10 - 1).to_bytes(3, "little") + b"\x80"
    for active, start, end, total in (mode[1:5], mode[5:9]):
        for value in (active, total - active, start - active, end - start):
            timing += (value - 1).to_bytes(2, "little")
    section = bytes([0x12, 23, 0, 0, 0x03, 0, 20]) + timing
    extension = b"\x70" + section + bytes([-sum(section) % 256])
    return checksummed(bytes(base)) + checksummed(extension.ljust(128, b"\0"))


@pytest.mark.slow
def test_timing_that_is_only_in_a_displayid_block(run):
    mode = (138_000, *MODES[EDP][0][1:])
    result = run(Board(EDP, edid=in_displayid(EDP, mode)), SHOW)

    assert modes(result) == [mode]
    assert "bpc=8 " in result.output


@pytest.mark.parametrize(
    ("edid", "size"),
    [
        (resized(EDP, 1920, 1200), "1920x1200"),
        (resized(EDP, 2560, 1080), "2560x1080"),
        # It also offers 1920x1080, as a standard timing.
        (checksummed(resized(EDP, 1920, 1200).replace(b"\x01" * 4, b"\xd1\xc0\1\1", 1)), "x1200"),
        (in_displayid(EDP, (154_000, 1920, 1968, 2000, 2080, 1200, 1203, 1209, 1235)), "1920x1200"),
    ],
    ids=["height", "width", "with-ours", "displayid"],
)
@pytest.mark.slow
def test_edid_that_differs_in_one_dimension(run, edid, size):
    result = run(Board(EDP, edid=edid), SHOW, says=[f"{size}; ignoring it"])

    assert modes(result) == MODES[EDP]


FIRMWARE = "kmemleak=off drm.edid_firmware=panel.bin"
NO_ROM = [
    pytest.param(EDP, {"edid": b""}, id="edp-silent"),
    pytest.param(LVDS, {"edid": b""}, id="lvds-silent"),
    pytest.param(EDP, {"aux_bus": False}, id="edp-no-ddc"),
    pytest.param(LVDS, {"props": NO_DDC}, id="lvds-no-ddc"),
]


@pytest.mark.parametrize(("panel", "more"), NO_ROM)
@pytest.mark.slow
def test_edid_firmware_needs_no_rom(run, panel, more):
    edid, mode = reclocked(panel, 70_000)
    board = Board(panel, firmware={"panel.bin": edid}, cmdline=FIRMWARE, **more)
    result = run(board, f"{SHOW}; on; off")

    assert modes(result) == [mode]
    assert lightings(result) == 1


@pytest.mark.parametrize(("panel", "more"), [*NO_ROM, pytest.param(EDP, {}, id="good-rom")])
@pytest.mark.slow
def test_debugfs_override_comes_and_goes(run, panel, more):
    edid, mode = reclocked(panel, 70_000)
    script = """
        load; modes; O=$(echo /sys/kernel/debug/dri/0/*/edid_override)
        cat /lib/firmware/good >$O; modes
        cat /lib/firmware/small >$O; modes; modes
        printf reset >$O; modes; wc -c /sys/class/drm/card0-*/edid
    """
    board = Board(panel, firmware={"good": edid, "small": resized(panel, 1024, 768)}, **more)
    says = ["no valid EDID"] * ("edid" in more) + ["1024x768; ignoring it"]
    result = run(board, script, says=says)

    assert modes(result) == [*MODES[panel], mode, *MODES[panel] * 3]
    assert f"\n{0 if more else 128} /sys/class/drm" in result.output


@pytest.mark.parametrize("source", ["rom", "firmware"])
def test_edid_of_another_size_gives_a_warning_and_the_tables_mode(run, panel, source):
    board = Board(panel, edid=resized(panel, 1024, 768))
    if source == "firmware":
        board = Board(panel, firmware={"panel.bin": board.edid}, cmdline=FIRMWARE)
    result = run(board, f"{SHOW}; on; off", says=["EDID says AUO .*, 1024x768; ignoring it"])

    assert modes(result) == MODES[panel]
    assert f"\t{SIZE[panel]}\t" in result.output
    assert lightings(result) == 1


@pytest.mark.parametrize(
    ("name", "panel", "hertz", "bpc"),
    [
        ("AUO21ED-0DB4F440FC11", EDP, [60, 48], 6),
        ("AUO21ED-358D786A4981", EDP, [60], 8),
        ("AUO21ED-7322E5E5CE7B", EDP, [60, 40], None),
        ("AUO2E8D-9F308339E24E", EDP, [90, 60], None),
        ("AUO71AE-82260EC5B2BD", EDP, [60, 60], None),
        ("AUO429D-13621A1DECAC", "b173han04.2", [60, 40], None),
        ("AUO429D-494FFD8B4FA4", "b173han04.2", [60, 48], None),
        ("AUO31EB-EF6D53ACABDA", "b156zan03.1", [60], None),
        ("AUO43EC-D7021341F212", LVDS, [60, 40], None),
        *[("AUO403D-023FA473395D", panel, [60], None) for panel in PANELS],
    ],
    ids=str,
)
@pytest.mark.slow
def test_field_unit(run, name, panel, hertz, bpc):
    if not FIELD.is_dir():
        pytest.skip("the field EDIDs are not beside the checkout")
    edid = (FIELD / f"{name}.bin").read_bytes()
    says = [f'{panel.upper()} but the EDID says AUO 0x403d "B140HAN04.0"'] * ("403D" in name)
    result = run(Board(panel, edid=edid), SHOW, says=says)

    found = modes(result)
    if says and MODES[panel][0][1] != 1920:
        assert found == MODES[panel]
        return
    assert found[0][0] == int.from_bytes(edid[54:56], "little") * 10
    assert [round(m[0] * 1000 / m[4] / m[8]) for m in found] == hertz
    assert not bpc or f"bpc={bpc} " in result.output
