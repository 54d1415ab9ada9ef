#!/usr/bin/env bats
# The C tests in t/unit/, which name each failed check themselves.
load common

@test "every C unit and property test passes" {
	local source
	for source in "$ROOT"/t/unit/*.c; do
		try "$VERPACK_BUILD/unit/$(basename "$source" .c)"
		expect 0
	done
}
