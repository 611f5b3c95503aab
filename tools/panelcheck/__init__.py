# SPDX-License-Identifier: GPL-2.0-only
"""Judge a recording of a panel's pins against its datasheet."""
