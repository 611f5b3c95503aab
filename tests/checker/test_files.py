# SPDX-License-Identifier: GPL-2.0-only
"""Captures as sigrok-cli writes them, as people save them, and broken."""

import re
import subprocess
import zipfile

import pytest

from host import setup
from waveforms import CHANNELS, EDP_EDGES, panel_check, samples, session, vcd

NAMES = ",".join(f"{i}={name}" for i, name in enumerate(CHANNELS))


def sigrok(folder, output, rate=40_000, names=NAMES):
    """Make a session from raw samples and export it, as a user of a real analyser would."""
    (folder / "raw.bin").write_bytes(samples(EDP_EDGES, rate))
    source = f"binary:numchannels={len(CHANNELS)}:samplerate={rate}"
    channels = ["-C", names] if names else []
    subprocess.run(
        ["sigrok-cli", "-i", "raw.bin", "-I", source, *channels, "-o", "s.sr"],
        cwd=folder,
        check=True,
    )
    if output == "session":
        return (folder / "s.sr").read_bytes()
    return subprocess.check_output(
        ["sigrok-cli", "-i", "s.sr", "-O", output], cwd=folder, text=True
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    setup("need.sh", "sigrok-cli")
    return tmp_path_factory.mktemp("captures")


@pytest.fixture(scope="module")
def expected(folder):
    (folder / "ideal.vcd").write_text(vcd(EDP_EDGES))
    answer = panel_check(folder / "ideal.vcd")
    assert "17 kept" in answer.out
    return answer


@pytest.fixture(scope="module")
def exports(folder):
    formats = {"vcd": "vcd", "csv": "csv", "timed": "csv:time=true:label=channel:dedup=true"}
    return {name: sigrok(folder, output) for name, output in formats.items()}


@pytest.mark.parametrize(
    ("output", "rate"),
    [
        ("vcd", 40_000),
        ("vcd", 1_200_000),
        ("session", 40_000),
        ("session", 1_200_000),
        ("csv", 40_000),
        ("csv:label=channel", 40_000),
        ("csv:label=off", 40_000),
        ("csv:value=;", 40_000),
        ("csv:time=true", 40_000),
        ("csv:time=true:label=channel:dedup=true", 48_000),
    ],
)
def test_sigrok_export(check, folder, expected, output, rate):
    assert check(sigrok(folder, output, rate)) == expected


@pytest.mark.parametrize("output", ["vcd", "session", "csv", "csv:label=channel"])
def test_unnamed_channels_are_mapped(check, folder, expected, output):
    text = sigrok(folder, output, names=None)
    mapping = [f"--map={name.upper()}={i}" for i, name in enumerate(CHANNELS)]

    assert check(text, *mapping) == expected
    assert "no panel signal among the channels '0' (@1), '1' (@2)" in check(text).err
    assert "no channel 'D9' for vdd" in check(text, "--map", "vdd=D9").err


def test_inverted_channel_and_the_datasheets_pin_names(check, expected):
    text = vcd(EDP_EDGES).replace("vdd", "PWR_N").replace("led_en", "BL Enable")
    text = re.sub(r"([01])a\b", lambda match: f"{1 - int(match[1])}a", text)

    assert check(text, "--map", "vdd=!pwr_n") == expected


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "latin-1": lambda text: text.replace("libsigrok", "libsigr\xf8k").encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "upper": str.upper,
    "lower": str.lower,
    "blank-lines": lambda text: "\n" + text.replace("\n", " \n\n").rstrip(),
}


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("kind", ["vcd", "csv", "timed"])
def test_saving_it_differently_changes_nothing(check, expected, exports, kind, how):
    assert check(SAVED_AS[how](exports[kind])) == expected


@pytest.mark.parametrize(("scale", "zeros"), [("10ns", 2), ("1 NS", 3), ("100 ps", 4)])
def test_timescale_changes_nothing(check, expected, scale, zeros):
    text = re.sub(r"#\d+", lambda match: match[0] + "0" * zeros, vcd(EDP_EDGES))

    assert check(text.replace("1 us", scale)) == expected


def test_seconds_with_decimal_commas(check, expected, exports):
    rows = [row.split(",") for row in exports["timed"].splitlines() if row[0].isdigit()]
    lines = [";".join([f"{int(t) / 1e6:.6f}".replace(".", ","), *rest]) for t, *rest in rows]

    assert check("\n".join([";".join(["Time [s]", *CHANNELS]), *lines])) == expected


def test_columns_may_be_moved_and_added(check, expected, exports):
    rows = [row.split(",") for row in exports["timed"].splitlines() if row[0].isdigit()]
    lines = [",".join(["3.3 V", *(f"{v}.0" for v in rest), t, ""]) for t, *rest in rows]
    header = ",".join(["A0", *CHANNELS, "time (us)", "notes"])

    assert check("\n".join([header, *lines])) == expected


HEAD = "$timescale 1 us $end\n$var wire 1 ! vdd $end\n$enddefinitions $end\n"
PROBE = ["samplerate=1 MHz", "unitsize=1", "probe1=vdd"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "line 1: the file holds no capture"),
        (b"PK\x03\x04", "the zip is damaged"),
        (b"PK\x05\x06" + bytes(18), "no sigrok session"),
        (session(PROBE[1:], {"logic-1-1": "0"}), "no sample rate"),
        (session(PROBE, {}), "lacks its part 'logic-1-1'"),
        (session(PROBE, {"logic-1-1": "0", "logic-1-3": "0"}), "lacks its part 'logic-1-2'"),
        (session([*PROBE, "probe9=hpd"], {"logic-1-1": "0"}), "do not fit its unitsize"),
        (session(PROBE, {"logic-1-1": "0"}, zipfile.ZIP_BZIP2), "sigrok does not use"),
        (b"\x7fELF\x00", "line 1: this is not text"),
        (HEAD[:30], "line 2: '$var' has no $end"),
        (HEAD.replace("1 us", "soon"), "line 1: 'soon' is no timescale"),
        (HEAD[21:], "line 2: no $timescale"),
        (HEAD + "#5 1!\n#4 0!\n", "line 5: time runs backwards"),
        (HEAD + "#5\n1?\n", "line 5: '1?' changes an undeclared channel"),
        (HEAD + "#5\n\n#five\n", "line 6: '#five' is no time"),
        ("time [ms],vdd\n0,0\n1,on\n", "line 3: 'on' is not 0, 1, X or volts"),
        ("time [ms],vdd\n0,0\n1\n", "line 3: '' is not 0, 1, X or volts, in column 'vdd'"),
        ("time [ms],vdd\n0,0\n1,0,0\n", "line 3: expected 2 values, found 3"),
        ("time [ms],vdd\n0,0\nnan,1\n", "line 3: 'nan' is no time"),
        ('time [ms],vdd\n"0,5",0\n"1,250",1\n', "line 3: '1,250' is no time"),
        ("time [ms],vdd\n0,0\n0,1\n", "line 3: time does not advance"),
        ("time [ms],vdd,VDD\n0,0,0\n", "2 channels could be vdd"),
        ("time,vdd\n", "line 1: no rows of numbers"),
        ("Time,vdd\n(ms),(mV)\n?,0\n.1,0\n.2,0\n.3,0\n", "line 3: '?' is no time"),
        ("x-axis,vdd\nsecond,Volt\n0,0\n1,0\n0,0\n", "line 5: time does not advance; save one"),
        ("Time [s],vdd\n2026-13-01T00:00:00Z,0\n", "line 2: '2026-13-01T00:00:00Z' is no time"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_unreadable_file_gets_one_message(check, data, message):
    answer = check(data)

    assert (answer.status, answer.out, answer.err.count("\n")) == (2, "", 1)
    assert message in answer.err


def test_missing_file(folder):
    answer = panel_check(folder / "none.vcd")

    assert answer.status == 2
    assert "none.vcd: No such file" in answer.err


def test_row_that_a_spreadsheet_spoilt_is_counted_and_casts_doubt(check):
    rows = "time [ms],vdd,video\n0,0,0\n10,1,0\n90,1,1\n{}200,1,0\n210,0,0\n900,0,0\n"
    whole, spoilt = (check(rows.format(row)) for row in ("", "#REF!,0,1\n"))

    assert "data missing" not in whole.out
    assert "error for a time: 1." in spoilt.out
    assert re.search("video without VDD +never +data missing +not measured", spoilt.out)
    assert whole.status == spoilt.status == 0
