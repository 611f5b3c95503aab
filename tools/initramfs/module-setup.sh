#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For dracut: add the panel drivers, if this kernel has them, whether or not they are loaded.

check() {
	grep -qs panel-auo-core "${srcmods:-}/modules.dep" || return 1
}

installkernel() {
	hostonly='' instmods panel-auo-edp panel-auo-lvds
}
