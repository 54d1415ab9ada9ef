# shellcheck shell=bash
# Made by `make completions` from each command's --help; do not edit.

_verpack() {
	local word=$2 before=$3 kind=-f words=
	[ "$word" != = ] || word=
	[ "$before" != = ] || before=${COMP_WORDS[COMP_CWORD - 2]}
	case "${1##*/} $before $word" in
	'semver-cmp '*' -'*) kind='' words='--diff -i --ignore-case --strict --help --version' ;;
	esac
	mapfile -t COMPREPLY < <(compgen ${kind:+"$kind"} -W "$words" -- "$word")
}

complete -o filenames -F _verpack semver-cmp
