#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# python.sh: make the Python environment for tests and linters, and print its bin folder.

# shellcheck source=tools/setup/lib.sh
. "$(dirname "$0")/lib.sh"

# dtschema builds pylibfdt.
need python3-venv python3-dev gcc swig

venv=$cache/venv
lock python
if ! cmp -s "$setup/requirements.txt" "$venv/requirements.txt"; then
	step "Making a Python environment" /usr/bin/python3 -m venv --clear "$venv"
	step "Installing the test tools" "$venv/bin/pip" install -r "$setup/requirements.txt"
	cp "$setup/requirements.txt" "$venv"
fi
echo "$venv/bin"
