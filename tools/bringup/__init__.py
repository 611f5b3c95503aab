# SPDX-License-Identifier: GPL-2.0-only
"""From a board's device tree to a picture: panel-port and panel-doctor."""
