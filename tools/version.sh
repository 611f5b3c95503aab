#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# version.sh: print the version of these sources, 1.1.DATE.TIME.
#
# It is when their last commit was made, in UTC. Unlike a count of commits, that is
# known to a shallow clone and to an archive too.

top=$(cd "$(dirname "$0")/.." && pwd -P) || exit

# "git archive" fills this in; see .gitattributes.
# shellcheck disable=SC2016
archived='$Format:%ct$'

# With --git-dir, git asks no repository that we merely lie in, and root may ask a user's.
seconds=$(git --git-dir="$top/.git" rev-list -1 --timestamp HEAD 2>/dev/null) || seconds=$archived
seconds=${seconds%% *}

case $seconds in
[0-9]*)
	date -u -d "@$seconds" +1.1.%Y%m%d.%H%M%S
	;;
*)
	# DKMS copies the sources without git's files, to folders that it names by the version.
	printf '%s\n' "$top" | sed -nE 's,.*/panel-auo[-/](1\.1\.[0-9.]+)(/build)?$,\1,p' | grep . ||
		echo 1.1.0
	;;
esac
