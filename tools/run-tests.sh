#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run-tests.sh ci|all: run the test targets in turn, and add up their results.
# Each target installs what it needs.

set -uo pipefail
cd "$(dirname "$0")/.." || exit
unset KSRC MAKEFLAGS
export KERNEL=6.12

log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0 skipped=0

if [[ $1 == ci ]]; then
	stages=(test lint
		"test-board KERNEL=6.1 PYTEST=--sample=file"
		"test-board KERNEL=newest PYTEST=--sample=file"
		"test-compare PYTEST=--sample=test"
		"test-install-and-patches PYTEST=--sample=test")
else
	stages=(test-tools lint test-board
		"test-board KERNEL=6.1 PYTEST=--sample=kernel"
		"test-board KERNEL=newest PYTEST=--sample=kernel"
		"test-board KERNEL=6.12-arm PYTEST=--sample=file"
		test-compare test-install-and-patches)
fi

stage() {
	local status p f s
	make --no-print-directory "$@" 2>&1 | tee "$log"
	status=$?
	read -r p f s < <(awk '/^[0-9]+ passed, [0-9]+ failed, [0-9]+ skipped$/ {
		p += $1; f += $3; s += $5 } END { print p + 0, f + 0, s + 0 }' "$log")

	# A stage that dies before it can count is a failure too.
	((f || (status == 0 && p))) || f=1
	passed=$((passed + p)) failed=$((failed + f)) skipped=$((skipped + s))
}

for i in "${!stages[@]}"; do
	echo "=== $((i + 1)) of ${#stages[@]}, at $SECONDS s: make ${stages[i]}"
	read -ra words <<<"${stages[i]}"
	stage "${words[@]}"
done

echo "$skipped skipped, $((SECONDS / 60)) min"
echo "$passed passed, $failed failed"
((failed == 0))
