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
# With $lines set to the length of output to expect, the heartbeat says how far it is.
step() {
	local title=$1 log start=$SECONDS next=30 pid far=
	shift
	log=$(mktemp)
	say "$title"
	"$@" >"$log" 2>&1 &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.2
		if ((SECONDS - start >= next)); then
			[[ -z ${lines:-} ]] || far=", about $((100 * $(wc -l <"$log") / lines))%"
			say "  $next s$far: $(tail -n 1 "$log" | cut -c 1-70)"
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
	command -v apt-get >/dev/null || die "the virtual board needs a machine with apt, such as Debian or Ubuntu"
	((EUID == 0)) || sudo -v
	step "Reading the package lists" as_root apt-get update
	touch "$cache/apt.read"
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
	# Lists that this cache has read within the hour will do.
	[[ $(find "$cache/apt.read" -mmin -60 2>/dev/null) ]] || update_apt
	((EUID == 0)) || sudo -v
	step "Installing ${missing[*]}" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
	exec 8>&-
}

# need_cross_compiler arm64|armhf: install it, and set $karch, $cross and $image.
need_cross_compiler() {
	# shellcheck disable=SC2034 # for the caller
	read -r _ karch cross image < <(grep "^$1\s" "$setup/arches.txt") || die "no architecture $1"
	need gcc libc6-dev
	[[ $(dpkg --print-architecture) == "$1" ]] || need "gcc-$cross" "libc6-dev-$1-cross"
}

# mirror LABEL: where this machine gets the Debian archive of that label.
mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p
}

# find_mirrors: set $main and $security, from DEBIAN_MIRROR or else from the machine's apt.
find_mirrors() {
	main=${DEBIAN_MIRROR:-} security=
	if [[ -z $main ]]; then
		[[ $(apt-get indextargets) ]] || update_apt
		main=$(mirror Debian) security=$(mirror Debian-Security)
	fi
	[[ $main ]] || die "apt has no Debian mirror here; name one, as in DEBIAN_MIRROR=http://HOST/debian"
	[[ $main =~ ^[a-z+]+:[^[:space:]]+$ ]] || die "DEBIAN_MIRROR is not an address like http://HOST/debian"
	security=${security:-${main%/}-security}
}

# use_suite SUITE ARCH: point "private" at a suite, apart from the machine's own apt state.
# Fails if the mirror does not have that suite.
use_suite() {
	local dir=$cache/apt/$1-$2 key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	local main security
	apt_options=(-o "Dir::Etc::SourceList=$dir/sources.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State::Lists=$dir/lists" -o "Dir::State::Status=$dir/status"
		-o "Dir::Cache=$dir" -o "APT::Architecture=$2" -o "APT::Architectures=$2"
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3)

	find_mirrors
	need debian-archive-keyring
	mkdir -p "$dir/lists/partial"
	: >"$dir/status"
	echo "deb $key $main $1 main" >"$dir/sources.list"
	[[ $1 == *-backports ]] || echo "deb $key $security $1-security main" >>"$dir/sources.list"
	say "Reading Debian $1 for $2"
	# Not every mirror has the security archive, so judge by what came.
	private apt-get update >"$dir/log" 2>&1 || true
	# A mirror that does not answer must not pass for one that has dropped a package.
	if grep -qE '^[EW]: Failed to fetch .*(resolv|connect)' "$dir/log"; then
		die "cannot reach the Debian mirror $main; see $dir/log"
	fi
	offers '.*' >/dev/null
}

# offers PATTERN: the packages of the suite in use whose whole name matches.
offers() {
	private apt-cache pkgnames | grep -xE "$1"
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
