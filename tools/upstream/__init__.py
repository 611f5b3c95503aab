# SPDX-License-Identifier: GPL-2.0-only
"""Turn the current sources into patch series for a kernel tree."""
