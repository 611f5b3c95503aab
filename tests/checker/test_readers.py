# SPDX-License-Identifier: GPL-2.0-only
"""Seeded properties: each reader gives back the waveform written, and survives any damage."""

import math
import random
import struct
from datetime import datetime, timedelta, timezone

import pytest

from panelcheck import capture, text, trace
from panelcheck import session as session_reader
from waveforms import sampled, session, table, vcd

STEP, END = 0.01, 6  # ms
NAMES = ["hpd", "led_en"]


def changes(rows):
    return [
        row for i, row in enumerate(rows) if i in (0, len(rows) - 1) or row[1:] != rows[i - 1][1:]
    ]


def logic2_iso(rows, rng):
    zone = timezone(timedelta(minutes=rng.choice([0, -480, 330])))
    start = datetime(2025, 12, 31, 23, 59, 59, 997_000, zone)
    lines = ["Time [s],hpd,led_en"]
    for t, a, b in changes(rows):
        time = (start + timedelta(milliseconds=t)).isoformat(timespec="microseconds")
        lines.append(f"{time[:26]}000{time[26:]},{a},{b}")
    return "\n".join(lines)


def logic_session(rows, rng):
    unit = rng.choice([1, 2, 3])
    a, b = rng.sample(range(8 * unit), 2)
    others = ~(1 << a | 1 << b)
    words = (rng.getrandbits(8 * unit) & others | x << a | y << b for _, x, y in rows)
    data, size = b"".join(word.to_bytes(unit, "little") for word in words), rng.randint(40, 99)
    parts = [(f"logic-1-{i // size + 1}", data[i : i + size]) for i in range(0, len(data), size)]
    rng.shuffle(parts)
    probes = [f"probe{a + 1}=hpd", f"probe{b + 1}=LED\\sEN"]
    return session(["samplerate=100 kHz", f"unitsize={unit}", *probes], dict(parts))


def mixed_session(rows, rng):
    parts = {"logic-1": bytes(row[1] for row in rows)}
    parts["analog-1-9-1"] = b"".join(struct.pack("<f", 3.3 * row[2]) for row in rows)
    return session(["samplerate = 100000", "unitsize = 1", "probe1 = hpd", "analog9=led_en"], parts)


def real_vcd(rows, rng):
    head = "$timescale 10ns $end $var real 64 ! hpd $end $var real 1 % led_en $end\n"
    lines = (f"#{round(t * 1e5)}\nr{3.3 * a} !\nR{2.5 * b:e} %\n" for t, a, b in changes(rows))
    return head + "$enddefinitions $end\n" + "".join(lines)


def wire_vcd(rows, rng):
    times = [[b[0] for a, b in zip(rows, rows[1:], strict=False) if a[i] != b[i]] for i in (1, 2)]
    return vcd(dict(zip(NAMES, times, strict=True)), end=END, tick_ns=rng.choice([1, 100, 1000]))


def scope(head, row):
    """In `row`: i counts; n, s and ms run from a trigger at 1 ms; a and b are volts."""

    def write(rows, rng):
        cells = (
            {"i": i, "s": (t - 1) / 1000, "ms": t - 1, "a": 3.3 * a, "b": 3.3 * b, "mv": 3300 * b}
            | {"n": i - 100}
            for i, (t, a, b) in enumerate(rows)
        )
        lines = [row.format(**each) for each in cells]
        return head + "\r\n".join(line.replace(".", ",") if ";" in row else line for line in lines)

    return write


def tektronix_beside(rows, rng):
    settings = ["Record Length,6.01e+02", "Sample Interval,1e-05", *[","] * 4, "Source,CH{}"]
    settings += [","] * len(rows)
    return "".join(
        "".join(f"{settings[i].format(n)},,{t / 1000:17.12f},{3.3 * row[n]:10.5f}," for n in (1, 2))
        + "\r\n"
        for i, row in enumerate(rows)
        for t in [row[0] - 1]
    )


SIGLENT = "Record Length,Analog:601\nVertical Units,CH1:V,,,\nHorizontal Units,us,,,\n"
TEKTRONIX = "Model,MSO3012\n\nHorizontal Units,s,\nSample Interval,1e-05,\n,,\nLabel,,\n"
NO_HEADER = "Source,CH1,Source,CH2,\nTime,01-Jan-26,Time,01-Jan-26,\nData,,Data,\n"
SAME_NAMES = '"Channel Data","CH 1","CH 2"\n"Time (s)","Voltage (V)","Voltage (V)"\n'
OWON = "Channel\t:,CH1,CH2\nPeriod\t:,T=2ms,T=2ms\nTime interval\t:,10.00uS\n\n"
YOKOGAWA = '"TraceName","CH1  ","CH2  "\n"Date","2026/01/02","2026/01/02"\n"Time","10:00","10:00"\n'
LOGIC = {
    "vcd": wire_vcd,
    "real-vcd": real_vcd,
    "session": logic_session,
    "mixed-session": mixed_session,
    "samples": lambda rows, rng: table(NAMES, rows),
    "untimed": scope("; Samplerate: 100 kHz\nhpd,led_en\n", "{a:.1f},{b:.1f}"),
    "logic2": lambda rows, rng: table(NAMES, [*changes(rows), (END + STEP, "X", "X")]),
    "logic2-iso": logic2_iso,
}
SCOPES = {
    "rigol": scope("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-03,1e-05\n", "{i},{a},{b},"),
    "rigol-uncounted": scope("CH1,CH2,Start,Increment,\nVolt,Volt,-1e-3,1e-5\n", "{a},{b},"),
    "owon": scope(OWON + "index,CH1_Voltage(V),CH2_Voltage(mV)\n", "{n},{a},{mv}"),
    "yokogawa": scope(YOKOGAWA, "{s:.5E}, {a}, {b},"),
    "spaces": scope("  Time (ms) Channel 1  CH2 [mV]\n", "{ms:9.2f} {a}   {mv} "),
    "rigol-timed": scope(",CH1,CH2\nSecond,Volt,Volt\n", "{s:.5e},{a:.2e},{b:.2e}, "),
    "rigol-tabs": scope("\tCH1\tCH2\nSecond\tVolt\tVolt\n", "{s:.5e}\t{a}\t{b}"),
    "rigol-x": scope("X,CH 1 (V),CH 2 (V)\n", "{s:.8f},{a:.2f},{b:.2f}"),
    "rigol-screen": scope("Time(s),CH1V,CH2V\n", "{s:+.6e},{a:+.6e},{b:+.6e}"),
    "rigol-memory": scope("CH1V,CH2V,t0 =-1.0e-03, tInc = 1.0e-05,\n", "{a:+.6e},{b:+.6e},,"),
    "siglent": scope(SIGLENT + "Source,CH1,CH2\nSecond,Volt,Volt\n", "{s: .11f},{a:.5f},{b:.5f}"),
    "siglent-unnamed": scope("Horizontal Scale, 0.001\nSecond,Volt,Volt\n", "{s:.11f},{a},{b},"),
    "tektronix": scope(TEKTRONIX + "TIME,CH1,CH2\n", "{s:.4e},{a:g},{b:g}"),
    "tektronix-beside": tektronix_beside,
    "keysight": scope("x-axis,1,2\nsecond,Volt,Volt\n-1.01E-03,,\n", "{s:+.6E},{a:+.2E},{b:+.2E}"),
    "pico": scope("Time, Channel 1, Channel 2\n(ms), (V), (mV)\n\n", "{ms:.8f}, {a:.3f}, {mv}"),
    "in-s": scope("in s,C1 in V,C2 in mV\n", "{s:.4E},{a:.3f},{mv:.1f}"),
    "titled": scope("Maker,1,Waveform\n#1,01-Jan-2026,0\nTime,CH1,CH2\n", "{s:.4E},{a},{b}"),
    "commented": scope("#Acquisition\n\nTime,CH1,CH2\n", "{s:.5f},{a},{b}"),
    "no-header": scope(NO_HEADER, "{s:.4E},{a},{s:.4E},{b},"),
    "same-names": scope(SAME_NAMES, "{s:.4E},{a},{b}"),
    "counted-too": scope("n,Zeit [ms],CH1,CH2\n", "{i},{ms:.2f},{a},{b}"),
    "pico-french": scope("Temps;CH1;CH2\n(ms);(V);(mV)\n\n", "{ms:.8f};{a:.3f};{mv:.1f}"),
}
WRITERS = LOGIC | SCOPES


def written(kind, rng):
    edges = {name: sorted(t / 100 for t in rng.sample(range(1, 590, 5), 9)) for name in NAMES}
    data = WRITERS[kind](sampled(edges, STEP, END), rng)
    mapping = {"hpd": "CH1", "led_en": "CH2"} if kind in SCOPES else {}
    return edges, data if isinstance(data, bytes) else data.encode(), mapping


@pytest.mark.parametrize("kind", WRITERS)
def test_the_edges_and_volts_come_back(tmp_path, monkeypatch, kind):
    for seed in range(3):
        rng = random.Random(seed)
        for module in (text, trace, session_reader):
            monkeypatch.setattr(module, "BLOCK", rng.choice([3, 50, 4096]))
        edges, data, mapping = written(kind, rng)
        (tmp_path / "in").write_bytes(data)

        events = [
            e for e in capture.read(tmp_path / "in", mapping).events if not math.isnan(e.value)
        ]
        start = -1_000_000 if kind in SCOPES else 0
        for name, times in edges.items():
            expected = [(start + round(t * 1e6), i % 2) for i, t in enumerate([0, *times])]
            assert [(e.ns, e.value) for e in events if e.name == name] == expected, seed
        highs = {round(e.value, 2) for e in events if e.name == "led_en.high"}
        assert highs == {3.3} or kind not in SCOPES


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_file_gets_a_verdict_or_one_line(check, kind):
    rng = random.Random(kind)
    _, data, _ = written(kind, rng)
    args = ["--rails", "--map=vdd=CH1", "--map=pwm=CH2"] if kind in SCOPES else []
    junk = [b"", b"\n", b",", b'"', b"-", b"X", b"e999", b"9" * 30, b"\x1b", b"\xff", b"\0", b"$"]

    assert check(data[:2] + b"\0", *args).status == 2
    for _ in range(10):
        at = rng.randrange(rng.choice([100, len(data)]))
        damaged = data[:at] + rng.choice(junk) + data[at + rng.choice([0, 1, 9, len(data)]) :]
        answer = check(damaged, *args)
        assert answer.err.count("\n") == (answer.status == 2), damaged
        assert (answer.out + answer.err).replace("\n", "").isprintable()


@pytest.mark.parametrize("mhz", [1, 16, 24])
@pytest.mark.parametrize(("samples", "status"), [(0, 0), (2, 1)])
def test_a_list_of_changes_shows_its_sample_rate(check, mhz, samples, status):
    step = 1 / mhz / 1000
    noise = [(1 + n * step, 0, 0, i % 2) for i, n in enumerate((0, 101, 347, 1000))]
    rows = [(0.0001, 0, 0, 0), *noise, (10, 1, 0, 0), (60 - samples * step, 1, 1, 0), (70, 1, 1, 0)]

    answer = check(table(["video", "led_en", "D7"], rows))
    assert (answer.status, "+/-" in answer.row("T8")) == (status, not status)


@pytest.mark.parametrize("high", [1, 3.3])
def test_round_times_in_a_list_of_changes_give_no_long_tolerance(check, high):
    rows = [(0, 0, 0), (10, 1, 0), (59.9, 1, high), (70, 1, 0), (80, 0, 0), (90, 0, 0)]

    assert check(table(["video", "led_en"], rows)).broken == ["video on to LED_EN on"]


def test_a_scope_may_round_its_times_until_they_repeat(check):
    rows = sampled({"vdd": [10.025], "hpd": [70]}, 0.025, 90)
    lines = [f"{t / 1000:.2E},{3.3 * a},{3.3 * b}" for t, a, b in rows]

    answer = check("\n".join(["x-axis,vdd,hpd", "second,Volt,Volt", *lines]))
    assert answer.row("VDD on to HPD on").endswith("60.00 ms kept")
