# SPDX-License-Identifier: GPL-2.0-only
"""What the tests expect, typed in from the datasheets."""

EDP, LVDS = "b156han02.1", "b156xtn04.3"
LINKS = [EDP, LVDS]

# Section 10. kHz; then active, sync start, sync end and total, across and down.
MODES = {
    "b156han02.1": [(141000, 1920, 2028, 2076, 2086, 1080, 1090, 1100, 1126)],
    "b156xtn04.3": [(77000, 1366, 1374, 1384, 1572, 768, 771, 772, 816)],
    "b156zan03.1": [(533300, 3840, 3888, 3920, 4000, 2160, 2163, 2168, 2222)],
    "b173han04.2": [
        (144000, 1920, 1936, 1952, 2100, 1080, 1083, 1097, 1142),
        (144000, 1920, 1936, 1952, 2100, 1080, 1083, 1097, 1428),
    ],
}
PANELS = list(MODES)
SIZE = dict.fromkeys(PANELS, "344x193") | {"b173han04.2": "382x215"}
GLASS_BPC = {"b156han02.1": 6, "b156xtn04.3": 6, "b156zan03.1": 8, "b173han04.2": 8}
EDID_BPC = GLASS_BPC | {"b156han02.1": 8}

# Section 6.4, in ms.
VIDEO_TO_LIGHT = dict.fromkeys(PANELS, 50) | {LVDS: 200}
OFF_TIME = 10 + 500
BLIND_HPD = 10 + 200

# How long VDD stays on after the video, by the project's own rule: well inside T10 and T5.
GRACE = dict.fromkeys(PANELS, 100) | {LVDS: 25}
