# SPDX-License-Identifier: GPL-2.0-only
import os
import pickle

import pytest

from compare.census import census
from host import BUILD, ToolError, setup
from vboard.image import get_image, get_kernel
from vboard.patched import with_sources

FOLDER = BUILD / "compare"


def _image():
    """Our modules, and mainline's gpio-backlight, which the test kernel lacks."""
    source = setup("source.sh", "6.12") / "drivers/video/backlight/gpio_backlight.c"
    return with_sources(get_image("6.12", borrow=True), {source.name: source.read_text()}, FOLDER)


def pytest_configure(config):
    """Build and read the tree once, and hand the result to the workers."""
    if not hasattr(config, "workerinput"):
        try:
            dtc = get_kernel("newest").kdir / "scripts/dtc/dtc"
            image, samples = _image(), census(setup("source.sh", "newest"), dtc)
        except ToolError as error:
            pytest.exit(str(error), 2)
        print(f"{sum(len(s.boards) for s in samples)} boards, in {len(samples)} wirings")
        (FOLDER / "shared.pickle").write_bytes(pickle.dumps((image, samples)))


def _shared():
    return pickle.loads((FOLDER / "shared.pickle").read_bytes())


def _specimens():
    """The commonest wiring for each link and each set of pins that a pwm-backlight can have."""
    samples = sorted(_shared()[1], key=lambda sample: len(sample.boards))
    if os.environ.get("WIRINGS") == "all":
        return samples
    kinds = {}
    for sample in samples:
        wiring = sample.wiring
        backlight = wiring.habit and (bool(wiring.vled), wiring.led_en)
        kinds[wiring.edp, backlight] = sample
    return list(kinds.values())


def pytest_generate_tests(metafunc):
    """With --sample, the commonest wiring for each link and kind of PWM."""
    if "specimen" in metafunc.fixturenames:
        metafunc.parametrize("specimen", _specimens(), ids=lambda sample: sample.boards[0])
    if "sample" in metafunc.fixturenames:
        samples = sorted(_shared()[1], key=lambda sample: len(sample.boards))
        if metafunc.config.getoption("--sample"):
            samples = {(s.wiring.edp, s.wiring.habit): s for s in samples}.values()
        metafunc.parametrize("sample", samples, ids=lambda sample: sample.boards[0])


@pytest.fixture
def image():
    return _shared()[0]


@pytest.fixture
def samples():
    return _shared()[1]
