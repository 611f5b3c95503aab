# SPDX-License-Identifier: GPL-2.0-only
"""The command as a whole: its picture, its terminal and its limits."""

import csv
import io
import re
import subprocess
import sys
import tempfile
import tracemalloc
import zipfile
from xml.etree import ElementTree

import pytest

from host import TOP
from panelcheck import cli, probe, progress, session, text, trace
from panelcheck import vcd as vcd_reader
from waveforms import EDP_EDGES, moved, panel_check, pulses, rail, sampled, scope, table, vcd
from waveforms import session as zipped

CASES = TOP.parent / "shared/captures/cases.tsv"
PROBE = ["samplerate=1 MHz", "unitsize=1", "probe1=pwm"]


def texts(path):
    return [e for e in ElementTree.parse(path).iter() if e.tag.endswith("text")]


def red(path):
    return [e.text for e in texts(path) if e.get("fill") == "#c62828"]


def test_svg_labels_the_gaps_and_keeps_a_file_name_as_text(tmp_path):
    path = tmp_path / "<script>&\x01.vcd"
    path.write_text(vcd(moved(EDP_EDGES, "led_en", 0, 140)))

    assert panel_check(path, "--svg", tmp_path / "out.svg").status == 1
    assert "(<script>&?.vcd)" in texts(tmp_path / "out.svg")[0].text
    assert red(tmp_path / "out.svg") == ["T8", "40.0 ms", "limit: >= 50 ms"]
    assert "T12" in [e.text for e in texts(tmp_path / "out.svg")]


BUSY = pulses(1, 5, 10_000, 50)  # more instants than are drawn


@pytest.mark.parametrize("before", [[], BUSY], ids=["early", "late"])
@pytest.mark.parametrize(
    ("edges", "labels"),
    [
        ({"pwm": pulses(10, 90, 100, 50)}, "PWM frequency|100.00 Hz|limit: 200 to 10000 Hz"),
        ({"pwm": pulses(10, 90, 1000, 2)}, "PWM duty|2.00 %|limit: 5 to 100 %"),
        ({"vled": [20], "pwm": [10]}, "T14|out of order|limit: >= 20 ms"),
        ({"vdd": [10], "hpd": []}, "T3|1550.0 ms|limit: <= 210 ms"),
        ({"vdd": [], "led_en": [1500]}, "LED_EN without VDD|60.0 ms|limit: never"),
    ],
    ids=["frequency", "duty", "order", "overdue", "never"],
)
def test_svg_marks_every_kind_of_break_with_its_limit(check, tmp_path, before, edges, labels):
    check(edges | {"vedid": before}, "--svg", tmp_path / "out.svg", duty=100)

    assert red(tmp_path / "out.svg") == labels.split("|")
    assert ("first break" in texts(tmp_path / "out.svg")[1].text) == bool(before)


def test_svg_marks_a_level(check, tmp_path):
    rows = [(t, 5 * high) for t, high in sampled({"hpd": [10]}, 1, 50)]
    check(table(["hpd"], rows), "--svg", tmp_path / "out.svg")

    assert red(tmp_path / "out.svg") == ["HPD high level", "5.00 V", "limit: 2.25 to 3.6 V"]


def test_svg_draws_ramps_and_the_off_time_as_spans(check, tmp_path):
    first, second = rail(3.3, rise=4, fall=12), rail(3.3, rise=8, on=600, off=700)
    capture = scope(0.1, end=630, vdd=lambda t: first(t) + second(t), vled=rail(12, on=20, off=35))
    check(capture, "--rails", "--svg", tmp_path / "out.svg")

    at = {e.text: float(e.get("x")) for e in reversed(texts(tmp_path / "out.svg"))}
    picture = (tmp_path / "out.svg").read_text()
    bars = {(float(a), float(b)) for a, b in re.findall(r'"M(\d+) \d+v8m0 -4H(\d+)', picture)}
    for label, start, end in [
        ("4.0 ms", "5.5", "9.5"),
        ("12.0 ms", "46.5", "58.5"),
        ("542.5 ms", "58.5", "601.0"),
    ]:
        assert (at[start], at[end]) in bars
        assert at[label] == (at[start] + at[end]) / 2
    assert {"T13", "T18"} <= at.keys()
    assert re.search(rf"L{at['5.5']:g} \d+l\d+ -\d", picture)  # the line slopes up
    assert red(tmp_path / "out.svg") == ["T11", "12.0 ms", "limit: <= 10 ms"]


def test_svg_never_overwrites_the_capture(tmp_path):
    path = tmp_path / "in.vcd"
    path.write_text(vcd(EDP_EDGES))
    (tmp_path / "soft").symlink_to(path)
    (tmp_path / "hard").hardlink_to(path)

    for name in ("in.vcd", "soft", "hard"):
        answer = panel_check(path, "--svg", tmp_path / name)
        assert (answer.status, "would overwrite" in answer.err) == (2, True)
        assert path.read_text() == vcd(EDP_EDGES)


def test_the_script_reads_a_pipe_with_only_the_standard_library():
    command = [sys.executable, "-S", TOP / "tools/panel-check", "--panel=b156han02.1", "/dev/stdin"]
    result = subprocess.run(command, input=vcd(EDP_EDGES), capture_output=True, text=True)

    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.endswith("B156HAN02.1: 17 kept, 0 broken, 0 not measured\n")


def test_a_file_name_may_begin_with_a_dash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-in.vcd").write_text(vcd(EDP_EDGES))

    assert panel_check("-in.vcd", "--").status == 0


def test_a_file_name_stays_text_on_the_terminal(tmp_path):
    assert "?[2J?: No such file" in panel_check(tmp_path / "\x1b[2J\n").err


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_is_shown_on_a_terminal_alone_and_wiped(tmp_path, monkeypatch, terminal):
    (tmp_path / "in.vcd").write_text(vcd(EDP_EDGES))
    monkeypatch.setattr(progress, "PAUSE", 0)
    monkeypatch.setattr(sys, "stderr", err := io.StringIO())
    err.isatty = lambda: terminal

    assert cli.main(["--panel=b156han02.1", str(tmp_path / "in.vcd")]) == 0
    assert err.getvalue() == "\r\x1b[Kpanel-check: reading, 100%\r\x1b[K" * terminal


def bomb():
    with zipfile.ZipFile(data := io.BytesIO(zipped(PROBE, {})), "a", zipfile.ZIP_DEFLATED) as out:
        out.writestr("logic-1-1", bytes(1 << 22))
        out.filelist += out.filelist[-1:] * 2048
    return data.getvalue()


@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (lambda: "time [s],vdd\n" + "0," * 2**20, "line 2: the line is over the limit of a mega"),
        (bomb, "limit of 8 GiB"),
        (lambda: zipped([" " * 2**20], {}), "metadata is over the limit of a megabyte"),
        (lambda: zipped(PROBE + [f"probe{i + 2}=D" for i in range(1024)], {}), "1024 channels"),
        (lambda: zipped(PROBE, {"logic-1-1": b"\0\1" * 501}), "limit of 1000 edges"),
        (lambda: zipped([*PROBE, "analog2=vdd"], {"analog-1-2-1": bytes(4004)}), "1000 samples"),
        (lambda: "$var wire 8 ! bus $end\n" * 1001, "line 1001: over the limit of 1000 channels"),
    ],
    ids=["line", "zip", "metadata", "probes", "edges", "analog", "variables"],
)
def test_a_file_over_a_limit_is_refused(check, monkeypatch, write, limit):
    monkeypatch.setattr(session, "MOST_VALUES", 1000)
    monkeypatch.setattr(vcd_reader, "MOST_CHANNELS", 1000)

    answer = check(write())
    assert (answer.status, answer.err.count("\n")) == (2, 1)
    assert limit in answer.err


def test_no_place_for_a_temporary_file(check, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))

    assert "set TMPDIR" in check({"pwm": [1, 500]}, hz=10_000).err


def test_text_files_with_very_many_channels_are_read(check):
    edges, extra = {"vdd": [10], "hpd": [90]}, range(10_000)
    declared = "".join(f"$var wire 1 n{i} D{i} $end\n" for i in extra)
    rows = [(*row, *extra) for row in ((0, 0, 0), (10, 1, 0), (90, 1, 1))]

    for data in (declared + vcd(edges), table([*edges, *(f"D{i}" for i in extra)], rows)):
        assert check(data).row("T3").endswith("80.00 ms kept")


def peak_memory(path, *args):
    tracemalloc.start()
    answer = panel_check(path, *args)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answer.status == 0
    return peak


@pytest.mark.parametrize(
    "write",
    [
        lambda n: vcd({"pwm": [1, n]}, end=n),
        lambda n: table(["pwm"], [(i / 2, i % 2) for i in range(2 * n)]),
        lambda n: table(["vdd"], [(i, 3.3 + i % 3 / 100) for i in range(2 * n)]),
        lambda n: zipped(
            ["samplerate=40000", *PROBE[1:]], {"logic-1": (bytes(20) + b"\1" * 20) * n}
        ),
    ],
    ids=["vcd", "csv", "volts", "session"],
)
def test_memory_does_not_grow_with_the_capture(tmp_path, monkeypatch, write):
    for module, size in ((text, 2048), (trace, 128), (session, 2048)):
        monkeypatch.setattr(module, "BLOCK", size)
    monkeypatch.setattr(probe, "LENGTH", 64)
    monkeypatch.setattr(text, "LONGEST_HEAD", 64)

    peaks = []
    for periods in (300, 300, 3000):
        data = write(periods)
        (tmp_path / "in").write_bytes(data if isinstance(data, bytes) else data.encode())
        peaks.append(peak_memory(tmp_path / "in", "--rails", "--fixed=vdd"))
    assert peaks[2] < peaks[1] * 1.3


@pytest.mark.parametrize("comment", ["; a remark", "META a: b"])
@pytest.mark.parametrize("title", ["", "Title\n"])
def test_comments_do_not_pile_up(tmp_path, monkeypatch, title, comment):
    monkeypatch.setattr(text, "BLOCK", 2048)

    peaks = []
    for count in (1000, 1000, 6000):
        comments = f"{comment}\n" * count
        rows = f"time [ms],vdd,hpd\n{comments}0,0,0\n10,1,0\n90,1,1\n"
        (tmp_path / "in").write_text(title + comments + rows)
        peaks.append(peak_memory(tmp_path / "in"))
    assert peaks[2] < peaks[1] * 1.3


@pytest.mark.skipif(not CASES.exists(), reason="no captures beside the checkout")
@pytest.mark.parametrize(
    "listing", sorted(CASES.parent.rglob(CASES.name)), ids=lambda p: p.parent.name
)
def test_captures_with_a_known_verdict(listing, monkeypatch):
    monkeypatch.chdir(listing.parent)
    cases = list(csv.DictReader(listing.read_text().splitlines(), delimiter="\t"))
    assert cases
    for case in cases:
        path, right = listing.with_name(case["file"]), case["right exit status"]
        answer = panel_check(path, *case["arguments"].split(), panel="b156han02.1")
        if "frequency not measured" in right:
            assert answer.verdict("PWM frequency") != "kept", path
        else:
            assert str(answer.status) in right or "offset" in right and "offset" in answer.out, path
        broken = "".join(line for line in answer.out.splitlines() if "BROKEN" in line)
        assert case.get("broken row", "") in broken, path
