# shellcheck shell=bash
# A person does not make several commits in one second, which would move the fork.

now=1700000000
git() {
	now=$((now + 60))
	GIT_COMMITTER_DATE="$now +0000" command git "$@"
}
