#!/usr/bin/env bats
# The manual tells the truth.
load common

@test "the examples in the manual print what they show" {
	local page failed=0
	for page in "$ROOT"/man/*; do
		mkdir "${page##*/}"
		(cd "${page##*/}" && "$ROOT/t/examples/run" "$page") || failed=1
	done
	[ "$failed" -eq 0 ]
}
