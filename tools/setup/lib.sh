# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the set-up scripts: the cache, progress messages and Debian packages.
# Messages go to standard error, so that a script's output is just its result.

set -euo pipefail

setup=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
cache=${PANEL_AUO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/panel-auo}
mkdir -p "$cache"
export setup

say() { printf '%s\n' "$*" >&2; }
die() { say "error: $*"; exit 1; }

# lock NAME: wait for any other run that is making the same thing.
lock() {
	exec 9>"$cache/$1.lock"
	flock 9
}

# step TITLE COMMAND...: run quietly with a heartbeat; show the output if it fails.
step() {
	local title=$1 log start=$SECONDS next=30 pid
	shift
	log=$(mktemp)
	say "$title"
	"$@" >"$log" 2>&1 &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.2
		if ((SECONDS - start >= next)); then
			say "  $next s: $(tail -n 1 "$log" | cut -c 1-70)"
			next=$((next + 30))
		fi
	done
	wait "$pid" || { tail -n 30 "$log" >&2; rm "$log"; die "failed: $title"; }
	rm "$log"
}

as_root() {
	if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

update_apt() {
	command -v apt-get >/dev/null || die "the virtual board needs a Debian machine"
	((EUID == 0)) || sudo -v
	step "Reading the package lists" as_root apt-get update
}

# need PACKAGE...: install those that this machine lacks.
need() {
	local package missing=()
	for package; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0
	exec 8>"$cache/apt.lock"
	flock 8
	update_apt
	step "Installing ${missing[*]}" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
	exec 8>&-
}

need_cross_compiler() {
	if [[ $(dpkg --print-architecture) == arm64 ]]; then
		need gcc libc6-dev
	else
		need gcc libc6-dev gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	fi
}

# mirror LABEL: where this machine gets the Debian archive of that label.
mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# use_suite SUITE ARCH: point "private" at a suite, apart from the machine's own apt state.
use_suite() {
	local dir=$cache/apt/$1-$2 key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	apt_options=(-o "Dir::Etc::SourceList=$dir/sources.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State::Lists=$dir/lists" -o "Dir::State::Status=$dir/status"
		-o "Dir::Cache=$dir" -o "APT::Architecture=$2" -o "APT::Architectures=$2"
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3)

	[[ $(mirror Debian) ]] || update_apt
	[[ $(mirror Debian) ]] || die "apt is not set up with a Debian mirror"
	mkdir -p "$dir/lists/partial"
	: >"$dir/status"
	echo "deb $key $(mirror Debian) $1 main" >"$dir/sources.list"
	if [[ $1 != *-backports && $(mirror Debian-Security) ]]; then
		echo "deb $key $(mirror Debian-Security) $1-security main" >>"$dir/sources.list"
	fi
	step "Reading Debian $1 for $2" private apt-get update
}

private() { "$1" "${apt_options[@]}" "${@:2}"; }

# depends PACKAGE PREFIX: its first dependency whose name starts so.
depends() {
	private apt-cache depends "$1" | sed -n "s/^ *|\?Depends: \($2[^ ]*\)/\1/p" | sed -n 1p
}

# unpack DIR PACKAGE...: download from the suite in use, and extract without installing.
unpack() {
	local dir=$1 debs deb
	shift
	debs=$(mktemp -d)
	mkdir -p "$dir"
	(cd "$debs" && step "Fetching $*" private apt-get download "$@")
	for deb in "$debs"/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$debs"
}
