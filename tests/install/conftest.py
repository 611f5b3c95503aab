# SPDX-License-Identifier: GPL-2.0-only
import pytest

from vboard.image import get_image


@pytest.fixture(scope="session")
def debian():
    return get_image("debian")
