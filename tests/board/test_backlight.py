# SPDX-License-Identifier: GPL-2.0-only
import pytest

from datasheets import EDP, LINKS, LVDS, VIDEO_TO_LIGHT
from scenario import duties, edges, lightings, shows_picture
from vboard.board import NO_LED_PINS, Board
from vboard.mainline import PWM_BACKLIGHT, VLED_ON

UP = ["vled+", "pwm_high", "pwm+", "led_en+"]
DOWN = ["led_en-", "pwm-", "vled-"]


def test_brightness(run, panel):
    script = """
        load; cat /sys/class/backlight/*/max_brightness; on
        note dim; brightness 1
        note zero; brightness 0
        note back; brightness 1023
        note blank; bl_power 4
        note cycle; off; on
        note unblank; bl_power 0; off
        note while-off; brightness 0; brightness 512; bl_power 4; bl_power 0
        note again; on; off
    """
    result = run(Board(panel, {"default-brightness": "<512>"}), script)

    assert result.output.startswith("1023\n")
    assert duties(result) == [525_000, 50_000, 1_000_000, 525_000]
    assert edges(result, "dim", "zero") == ["pwm_high"]
    assert edges(result, "zero", "back") == edges(result, "blank", "cycle") == DOWN
    assert edges(result, "back", "blank") == UP
    assert not {"vled+", "pwm+", "led_en+"} & set(edges(result, "cycle", "unblank"))
    assert edges(result, "while-off", "again") == []
    assert lightings(result) == 4


@pytest.mark.parametrize(("panel", "percent"), [(EDP, 1), ("b173han04.2", 5)])
@pytest.mark.slow
def test_lowest_duty_of_a_slow_pwm(run, panel, percent):
    result = run(Board(panel, {"pwms": "<&pwm 0 2000000 0>"}), "load; brightness 1; on; off")

    assert result.verdict["pwm-duty"].highest == percent


def test_inverted_pwm(run, panel):
    board = Board(panel, {"pwms": "<&pwm 0 1000000 1>"}, pins={"pwm_inverter": 1})
    result = run(board, "load; on; brightness 1; brightness 0; brightness 1023; off")

    assert duties(result) == [1_000_000, 50_000, 1_000_000]


@pytest.mark.parametrize("pin", ["vled", "pwm", "led_en"])
@pytest.mark.slow
def test_any_one_pin_will_do(run, panel, pin):
    names = {"vled": "vled-supply", "pwm": "pwms", "led_en": "led-enable-gpios"}
    fixed = tuple(other for other in names if other != pin)
    board = Board(panel, {names[other]: None for other in fixed}, fixed=fixed)
    script = "load; cat /sys/class/backlight/*/max_brightness; on; brightness 0; brightness 1; off"
    result = run(board, script)

    assert result.output.startswith("1023\n" if pin == "pwm" else "1\n")
    assert len(result.recording.times(pin, 1)) == 2
    # A PWM that idles enabled changes only as its period ends.
    period = 1 if pin == "pwm" else 0
    assert result.verdict["video-to-light"].lowest <= VIDEO_TO_LIGHT[panel] + 1 + period


@pytest.mark.parametrize("panel", LINKS)
def test_outside_backlight(run, panel):
    props = {**NO_LED_PINS, "backlight": "<&backlight>"}
    dts = PWM_BACKLIGHT + VLED_ON
    board = Board(panel, props, dts=dts, fixed=("vled",))
    script = "modprobe pwm_bl; load; bl_power 0; ls /sys/class/backlight; on; off; on"
    result = run(board, script, held=None)

    assert result.output.startswith("backlight\n")
    assert lightings(result) == 2


@pytest.fixture
def tells_of_blanks(image):
    header = (image.kernel.source / "include/linux/fb.h").read_text()
    if "fb_bl_notify_blank" in header and not image.kernel.has("FB_BACKLIGHT"):
        pytest.skip("without CONFIG_FB_BACKLIGHT this kernel tells no backlight of a blank")


def test_frame_buffer_blank_lasts_until_an_unblank_or_a_modeset(run, panel, tells_of_blanks):
    script = """
        load; sleep 1; fb_blank 0; blink 0 & usleep 500000
        note dark; fb_blank 4; brightness 7
        note light; fb_blank 0
        note again; fb_blank 4; sleep 2; brightness 9; note modeset
    """
    result = run(Board(panel, display={"console": "1"}), script, held=None)

    assert edges(result, "dark", "light") == DOWN
    assert edges(result, "light", "again") == UP
    assert edges(result, "again")[:3] == DOWN
    assert shows_picture(result, "modeset")


@pytest.mark.slow
def test_frame_buffer_blank_with_simpledrm_alone(run, tells_of_blanks):
    memory = "reg = <0 0x4fe00000 0 0x10000>;"
    dts = f"""/ {{
        reserved-memory {{
            #address-cells = <2>; #size-cells = <2>; ranges; fb@4fe00000 {{ {memory} no-map; }};
        }};
        framebuffer@4fe00000 {{
            compatible = "simple-framebuffer"; {memory}
            width = <128>; height = <128>; stride = <512>; format = "x8r8g8b8";
        }};
    }};"""
    script = """
        modprobe simpledrm; driver; sleep 1; fb_blank 0
        note dark; fb_blank 4; note light; fb_blank 0; latch; note end
    """
    board = Board(LVDS, dts=dts, pins={"splash": 40}, boots=True)
    result = run(board, script, held=None, maybe=["off-before-reset"])

    assert edges(result, "dark", "light") == DOWN
    assert edges(result, "light", "end") == UP


@pytest.mark.slow
def test_backlight_takes_the_name_of_the_disabled_node_that_it_replaces(run, panel):
    dts = '/ { old: backlight { compatible = "pwm-backlight"; status = "disabled"; }; };'
    board = Board(panel, {"backlight": "<&old>"}, dts=dts)
    result = run(board, "load; on; echo 1 >/sys/class/backlight/backlight/brightness; latch; off")

    assert duties(result) == [1_000_000, 50_000]


def test_dpcd_backlight(run):
    board = Board(EDP, NO_LED_PINS, pins={"dpcd_backlight": 1}, fixed=("vled", "pwm"))
    script = """
        load; on; ls /sys/class/backlight; brightness 77; off; brightness 99; on; off
        rmmod vboard-display; rmmod panel-auo-edp
    """
    result = run(board, script)

    assert "dp_aux_backlight" in result.output
    assert lightings(result) == 2
    assert duties(result) == [255, 77, 99]


@pytest.mark.slow
def test_dpcd_backlight_yields_to_the_device_tree(run):
    result = run(Board(EDP, pins={"dpcd_backlight": 1}), "load; on; ls /sys/class/backlight; off")

    assert "aux-display" in result.output
    assert "dp_aux_backlight" not in result.output
