# SPDX-License-Identifier: GPL-2.0-only
import os
import pickle

import pytest

from datasheets import LINKS
from host import ToolError
from sampling import pick
from scenario import checked_boot, folder_for
from vboard.image import get_image


def pytest_configure(config):
    """Build once, with progress shown, and hand the result to the workers."""
    if not hasattr(config, "workerinput"):
        tree = os.environ.get("KSRC")
        try:
            name = os.path.abspath(tree) if tree else os.environ.get("KERNEL", "6.12")
            image = get_image(name, borrow=config.getoption("--sample") != "file")
        except ToolError as error:
            pytest.exit(str(error), 2)
        os.environ["VBOARD_IMAGE"] = pickle.dumps(image).hex()


@pytest.fixture
def image():
    return pickle.loads(bytes.fromhex(os.environ["VBOARD_IMAGE"]))


@pytest.fixture
def panel(request, image):
    """Either link, for a scenario about what they share. Another kernel may get the other."""
    return pick(LINKS, request.node.name, image.kernel.name)


@pytest.fixture
def run(request, image):
    folder = folder_for(request, image.kernel.name, "runs")
    return lambda board, script, **expect: checked_boot(image, folder, board, script, **expect)
