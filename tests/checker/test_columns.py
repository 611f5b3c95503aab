# SPDX-License-Identifier: GPL-2.0-only
"""Tables of any layout, captures in several files, and what a file holds besides."""

import shlex

import pytest

from waveforms import panel_check, rail, sampled, scope, table, vcd

EDGES = {"video": [100], "led_en": [170]}
ROWS = sampled(EDGES, 10, 200)  # ms, video and LED_EN


def written(head, row):
    cells = ({"ms": ms, "s": ms / 1000, "n": round(ms / 10), "a": a, "b": b} for ms, a, b in ROWS)
    return head + "".join(f"{row.format(**each)}\n" for each in cells)


def is_right(answer):
    return answer.status == 0 and answer.row("T8").endswith(" 70.00 ms kept")


def advice(answer, *truth):
    """The flags that a refusal ends with, and the `truth` if the last of them lacks its value."""
    assert (answer.status, answer.err.count("\n")) == (2, 1)
    flags = shlex.split(answer.err[answer.err.index(" --") :])
    return flags + list(truth) * (len(flags) == 1)


@pytest.mark.parametrize(
    ("head", "row", "flags"),
    [
        ("time,video,led_en\n", "{ms},{a},{b}", "--time-unit ms"),
        ("time [s],video,led_en\n", "{ms},{a},{b}", "--time-unit ms"),
        ("video;Tick;led_en\n", "{a};{n};{b}", "--time tick --time-unit 10ms"),
        ("video,t_ms,led_en,u_ms\n", "{a},{n},{b},{ms}", "--time u_ms"),
        ("a,b,c\nV,V,ms\n", "{a},{b},{ms}", "--time c --map video=a --map led_en=@2"),
        (
            "Log\nPoints,4\n",
            "{a},{b},{ms}",
            "--time @3 --map video=@1 --map led_en=@2 --time-unit=ms",
        ),
        pytest.param(
            "a,b\n" * 900 + "t,video,led_en\n", "{ms},{a},{b}", "--time-unit ms", id="long"
        ),
        ("", "{s},{a},{b}", "--time-unit s --map video=CH1 --map led_en=@3"),
        ("time [ms],led_en,video\n", "{ms},{a},{b}", "--map video=@2 --map led_en=@3"),
    ],
)
def test_flags_read_any_table(check, head, row, flags):
    assert is_right(check(written(head, row), *flags.split()))


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Sample Interval,0.01\nvideo,led_en\n", "{a},{b}"),
        ("Sampling Period (ms);10,0\nn;video;led_en\n", "{n};{a};{b}"),
        ("#Sample rate: 0.1 kSa/s\nvideo,led_en\n", "{a},{b}"),
        ("SampleRate,100,Hz\nTraceName,video,led_en\n", ",{a},{b}"),
        ("Time step = 10 ms\nindex video led_en\n", "{n} {a} {b}"),
        ("Horizontal Units,s\nSample Interval,0.01\nX,video,led_en\n", "{n},{a},{b}"),
        ("Sample Interval,0.01\nt,video,led_en\n", "{ms},{a},{b}"),
        ("Sample Interval,5\ntime [ms],video,led_en\n", "{ms},{a},{b}"),
    ],
)
def test_the_head_may_state_the_interval(check, head, row):
    assert is_right(check(written(head, row)))


@pytest.mark.parametrize(
    ("head", "row", "unit", "flags"),
    [
        ("time,video,led_en\n", "{s},{a},{b}", "s", ""),
        ("video,Zeit,led_en\n", "{a},{ms},{b}", "ms", ""),
        ("index,video,led_en\n", "{n},{a},{b}", "10ms", ""),
        ("video,led_en\n", "{a},{b}", "10ms", ""),
        ("Sample Interval,3 ticks\nvideo,led_en\n", "{a},{b}", "10ms", ""),
        ("X,video,led_en,Start,Increment\nSequence,Volt,Volt,0,0\n", "{n},{a},{b}", "10ms", ""),
        ("time [s],video,led_en,VIDEO\n", "{s},{a},{b},0", "", ""),
        ("time [s],video,video,led_en\n", "{s},off,{a},{b}", "", ""),
        ("time [s],n,note,A,B\n", "{s},{n},ok,{b},{a}", "", "--map led_en=A --map video=CH9"),
        ("time [s] a name video led_en\n", "{s} {b} {a} 0", "s", "--map led_en=@2 --map video=x"),
    ],
)
def test_the_advice_of_each_refusal_reads_the_file(check, head, row, unit, flags):
    text, flags = written(head, row), flags.split()
    flags += advice(check(text, *flags), unit)
    if (answer := check(text, *flags)).status == 2:  # it needs a unit and a channel
        answer = check(text, *flags, *advice(answer))

    assert is_right(answer)


def test_millivolts_with_no_label_and_no_header(check):
    text = written("#timebase=20000000000(ps),#voltbase=1000000(uV)\n\n", "{s},{a}e3,{b}e3")
    flags = ["--map=video=CH1", "--map=led_en=CH2"]

    assert "add --scale video=0.01" in check(text, *flags).out
    assert "--scale" not in (answer := check(text, *flags, "--scale=video=0.0033")).out
    assert is_right(answer)


def test_a_ramp_is_no_time_column(check):
    ramp = "".join(f"{3.3 * min(max(i - 50, 0) / 20, 1) + i / 1e4}\n" for i in range(200))
    answer = check("Time interval,100us\nvdd,hpd\n" + ramp.replace("\n", ",0\n"), "--rails")

    assert answer.verdict("VDD level") == "kept"


def test_seconds_are_assumed_only_under_a_title_and_not_in_silence(check):
    seconds, ms = (
        written("# Log\nTime,video,led_en\n", f"{t},{{a}},{{b}}") for t in ("{s}", "{ms}")
    )

    assert is_right(check(seconds))
    assert "was taken as seconds" in check(seconds).out
    assert "'time' has no unit" in check(ms).err
    assert "has no unit" in check(written("Horizontal Units,ms\n", "{ms},{a},{b}")).err
    assert "'msec' has no unit" in check(seconds.replace("Time", "msec")).err


def test_a_time_column_that_is_not_there(check):
    answer = check(written("time [s],video,led_en\n", "{s},{a},{b}"), "--time", "@9")

    assert answer.err.endswith("no column '@9' holds times; name one that does, or none\n")
    with pytest.raises(SystemExit, match="2"):
        check("", "--time-unit", "0s")


def test_a_mapped_channel_is_no_longer_what_its_name_says(check):
    answer = check(written("time [ms],video,hpd\n", "{ms},{a},{b}"), "--map", "led_en=@3")

    assert is_right(answer)
    assert answer.verdict("HPD on to video on") == "not measured"


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("time [ms],video,led_en,vdd (V)\n", "{ms},{a},{b},n/a"),
        ("time [ms],video,led_en,vdd (V),vdd (mV)\n", "{ms},{a},{b},3.3,3300"),
        ("time [ms],video,led_en,note; remark\n", "{ms},{a},{b},a; b"),
        ("time [ms],a\tb,video,led_en\n", "{ms},c\td,{a},{b}"),
        ("time [ms],video,led_en,note\n", "{ms},{a},{b},one, two, three"),
    ],
)
def test_an_unused_column_never_refuses_a_table(check, head, row):
    answer = check(written(head, row))

    assert is_right(answer)
    assert ("left out, as on line 2: 'n/a'" in answer.out) == ("n/a" in row)


def test_a_column_that_is_asked_for_must_hold_values(check):
    text = written("time [ms],video,vdd (V)\n", "{ms},{a},n/a")

    assert "'n/a' is not 0, 1" in check(text, "--map", "vdd=vdd (V)").err


def test_an_unused_variable_never_refuses_a_vcd(check):
    declared = "$var reg 2 c bus $end $var string 1 d reset $end $var wire 1 e pin $end\n"
    text = declared + vcd(EDGES).replace("#0 ", "#0 bUU c sIDLE d Ue We -e r? e ")

    assert is_right(check(text))
    assert is_right(check(text.replace("1a", "Ha").replace("0b", "Lb")))
    assert "'sIDLE' is no time and no value" in check(text.replace("sIDLE d", "sIDLE a")).err


@pytest.fixture
def files(tmp_path):
    """A file for each channel, with the same name in both and a sample rate of its own."""
    paths = [tmp_path / "it's C1.csv", tmp_path / "C2.csv"]
    paths[0].write_text(scope(0.05, Ampl=rail(3.3)))
    paths[1].write_text(scope(0.1, 2, Ampl=lambda t: 3 * (27.25 < t < 44)))
    return paths


def test_a_file_for_each_channel(files, tmp_path):
    flags = ["--rails", "--map", f"vdd={files[0]}", files[0], "--map", "hpd=C2.csv:Ampl"]
    answer = panel_check(files[1], *flags, "--svg", tmp_path / "out.svg")

    assert answer.row("T3").endswith("20.05 ms kept")
    assert answer.row("T1 ").endswith("2.00 ms kept")
    assert "would overwrite" in panel_check(files[1], *flags, "--svg", files[1]).err


@pytest.mark.parametrize("flags", [[], ["--map=vdd=Ampl"]])
def test_the_flags_for_several_files_are_quoted(files, flags):
    refusal = panel_check(files[1], files[0], *flags)
    answer = panel_check(files[1], files[0], "--rails", *advice(refusal))

    assert answer.verdict("VDD level") == "kept"


def test_a_message_names_the_file_that_it_is_about(files):
    files[1].write_text("time [s],hpd\n0,0\n1,high\n")

    assert panel_check(files[1], files[0]).err.startswith(f"panel-check: {files[1]}: line 3")


def test_files_with_dates_share_one_clock(tmp_path):
    for name, times in (("video", (0, 100, 300)), ("led_en", (50, 170, 300))):
        rows = (f"2026-01-01T00:00:00.{ms:03}Z,{min(i, 1)}\n" for i, ms in enumerate(times))
        (tmp_path / name).write_text(f"Time [s],{name}\n" + "".join(rows))

    assert is_right(panel_check(tmp_path / "video", tmp_path / "led_en"))


def test_a_file_that_ends_early_leaves_open_only_what_spans_both_files(tmp_path):
    (tmp_path / "a").write_text(scope(0.1, vdd=rail(3.3)))
    (tmp_path / "b").write_text(scope(0.1, end=200, led_en=rail(3.3, on=20, off=30)))

    answer = panel_check(tmp_path / "a", tmp_path / "b", "--rails")
    assert [answer.verdict(f"VDD {row}") for row in ("rise", "level", "fall")] == ["kept"] * 3
    assert answer.row("LED_EN without VDD").endswith("data missing not measured")


def test_an_edge_is_not_overdue_after_its_file_has_ended(tmp_path):
    for name, times, end in (("vdd", [100], 500), ("hpd", [0, 20], 50)):
        (tmp_path / name).write_text(table([name], sampled({name: times}, 1, end)))

    answer = panel_check(tmp_path / "vdd", tmp_path / "hpd")
    assert answer.row("T3").endswith("data missing not measured")
