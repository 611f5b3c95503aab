#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# need.sh PACKAGE...: install the Debian packages that this machine lacks.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

need "$@"
